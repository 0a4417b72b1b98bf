"""Makes a page's figures again by running its examples here.

python docs/images/from_page.py docs/stepping.md
"""

import contextlib
import re
import sys
from pathlib import Path

if __name__ == "__main__":
    blocks = re.findall(r"^```python\n(.*?)^```$", Path(sys.argv[1]).read_text(), re.M | re.S)
    with contextlib.chdir(Path(__file__).parent):
        exec("\n".join(blocks), {})
