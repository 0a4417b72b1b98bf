"""Takes the picture of the widget in docs/notebooks.md. It needs what `make test-browser` needs."""

import re
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "tests/browser"))

if __name__ == "__main__":
    from programs import Notebook, chromium, jupyterlab

    page = (HERE.parent / "notebooks.md").read_text(encoding="utf-8")
    opening, steering, *_ = re.findall(r"^```python\n(.*?)^```$", page, re.M | re.S)
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        jupyterlab(Path(folder)) as address,
    ):
        widget = Notebook(browser, address).run(f"{opening}{steering}widget")
        widget.locator(".pgr-explorer").screenshot(path=HERE / "explore.png")
