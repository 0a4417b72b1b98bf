"""Coverage-guided fuzzing of the readers of unmarked text. Needs atheris; pytest does not run it.

Run as `python tests/io/fuzz_tables.py READER -max_total_time=300`, where READER is matrix, adjlist,
metis, edgelist or nodes, and keep what it finds as a test. The first byte of an input chooses the
options; the rest is the file.
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["pgr_rs"]):
    from test_arbitrary_tables import SEEDS, check


def main(folder, reader):
    def read(data):
        if data:
            check(folder, reader, data[0], data[1:])

    (corpus := folder / "corpus").mkdir()
    for number, content in enumerate(SEEDS[reader]):
        for choice in (0, 1):
            (corpus / f"{number}-{choice}").write_bytes(bytes([choice]) + content)
    atheris.Setup([sys.argv[0], *sys.argv[2:], str(corpus)], read)
    atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in SEEDS:
        sys.exit(f"the first argument must be one of {', '.join(SEEDS)}")
    with tempfile.TemporaryDirectory() as name:
        main(Path(name), sys.argv[1])
