"""An earlier release, built beside the current code."""

import functools
import subprocess
import sys
from pathlib import Path

COMMIT = "211080c"
_ROOT = Path(__file__).parents[1]


@functools.cache
def site() -> Path:
    """The folder that holds the release's package. It is built once, under `target`."""
    folder = _ROOT / "target" / f"release-{COMMIT}"
    if not (folder / "site" / "pgr_rs").is_dir():
        print(f"Building commit {COMMIT}.", file=sys.stderr)
        (folder / "source").mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", COMMIT], cwd=_ROOT)
        subprocess.run(["tar", "-x", "-C", folder / "source"], input=archive, check=True)
        install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target"]
        subprocess.run([*install, folder / "site", folder / "source"], check=True)
    return folder / "site"
