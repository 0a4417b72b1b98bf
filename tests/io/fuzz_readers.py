"""Coverage-guided fuzzing of the readers. Needs atheris; pytest does not run it.

Run as `python tests/io/fuzz_readers.py -max_total_time=300`, and keep what it finds as a test.
The first byte of an input chooses the options; the rest is the file.
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["pgr_rs"]):
    from test_arbitrary_bytes import COORDINATE_OPTIONS, EDGE_OPTIONS, SOUND_FILES, check


def main(folder):
    def read(data):
        if data:
            edge, coordinate = divmod(data[0], len(COORDINATE_OPTIONS))
            options = EDGE_OPTIONS[edge % len(EDGE_OPTIONS)], COORDINATE_OPTIONS[coordinate]
            check(folder, data[1:], *options)

    (corpus := folder / "corpus").mkdir()
    for number, content in enumerate(SOUND_FILES):
        (corpus / str(number)).write_bytes(b"\0" + content)
    atheris.Setup([*sys.argv, str(corpus)], read)
    atheris.Fuzz()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
