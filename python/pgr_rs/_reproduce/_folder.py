"""The output folder: its layout, and the record that keeps different runs from mixing."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import xarray as xr

from .._results.provenance import STREAM_VERSION
from .._results.storage import load, save
from .._support.atomic import atomic_path, check_writable
from .._support.mistakes import named, warn, wrong_value
from ._plan import Plan

FORMAT_VERSION = 1
_RECORD = "reproduction.json"
_FOLDERS = ("data", "figures", "checkpoints")
_FILES = ("report.md", "summary.json")


@dataclass(frozen=True)
class Folder:
    """Where a reproduction keeps its files."""

    root: Path

    def claim(self, *, quick: bool, seed: int, plan: Plan, ipv6: str | None) -> None:
        """Take the folder for these settings, or refuse it untouched. `ipv6` is a digest."""
        wanted = {
            "format_version": FORMAT_VERSION,
            "stream_version": STREAM_VERSION,
            "quick": quick,
            "seed": str(seed),
            "ipv6": ipv6,
            "plan": json.loads(json.dumps(asdict(plan))),
        }
        if self.root.exists() and not self.root.is_dir():
            raise NotADirectoryError(
                named("output") + f" must be a folder, but {self.root} is a file"
            )
        if (self.root / _RECORD).exists():
            self._require_same(self._record(), wanted)
        else:
            self._require_unused()
        self.root.mkdir(parents=True, exist_ok=True)
        check_writable(self.root / _RECORD)
        self.write(_RECORD, json.dumps(wanted, indent=1) + "\n")
        for name in _FOLDERS:
            (self.root / name).mkdir(exist_ok=True)

    def require_outside(self, ipv6: Path) -> None:
        """Refuse an input that lies where the outputs go."""
        ours = [(self.root / name).resolve() for name in (_RECORD, *_FILES, *_FOLDERS)]
        if any(ipv6.resolve().is_relative_to(path) for path in ours):
            raise wrong_value(f"ipv6 file {ipv6} could be overwritten there; move it elsewhere")

    def write(self, name: str, text: str) -> Path:
        """Write a text file atomically."""
        with atomic_path(self.root / name) as temporary:
            Path(temporary).write_text(text, encoding="utf-8")
        return self.root / name

    def stored(self, name: str, compute: Callable[[], xr.Dataset]) -> xr.Dataset:
        """The result kept under this name, which is computed first if it is not there."""
        path = self.root / "data" / f"{name}.nc"
        if path.exists():
            try:
                return load(path)
            except (OSError, ValueError) as error:
                warn(f"{path} is damaged and is computed again ({error})")
        result = compute()
        save(result, path)
        return result

    def _record(self) -> dict[str, Any]:
        path = self.root / _RECORD
        try:
            record = json.loads(path.read_bytes())
        except ValueError:
            record = None
        if not isinstance(record, dict) or not isinstance(record.get("format_version"), int):
            raise wrong_value(f"{path} is not the record of a reproduction; choose another folder")
        if record["format_version"] > FORMAT_VERSION:
            raise wrong_value(
                f"{path} has format version {record['format_version']}, and this pgr-rs reads up "
                f"to {FORMAT_VERSION}; upgrade it, or choose another folder"
            )
        return record

    def _require_same(self, found: dict[str, Any], wanted: dict[str, Any]) -> None:
        sizes = {True: "quick", False: "full"}
        if found.get("quick") != wanted["quick"]:
            held = f"a {sizes[not wanted['quick']]} run, not a {sizes[wanted['quick']]} one"
        elif found.get("seed") != wanted["seed"]:
            held = f"a run with seed {found.get('seed')}, not seed {wanted['seed']}"
        elif found.get("ipv6") not in (None, wanted["ipv6"]):
            # The Internet half can be added to a folder, but not swapped or left out.
            held = f"a run with {'another' if wanted['ipv6'] else 'an'} ipv6 graph"
        elif any(found.get(key) != wanted[key] for key in ("plan", "stream_version")):
            raise wrong_value(
                f"{self.root} holds a run from a version of pgr-rs with other grids or random "
                "numbers; delete it, or choose another folder"
            )
        else:
            return
        raise wrong_value(
            f"{self.root} holds {held}; repeat its arguments to resume it, or choose another folder"
        )

    def _require_unused(self) -> None:
        for name in (*_FILES, *_FOLDERS):
            if (self.root / name).exists():
                raise FileExistsError(
                    f"{self.root / name} exists and is not part of a reproduction; "
                    "choose a new or empty folder"
                )
