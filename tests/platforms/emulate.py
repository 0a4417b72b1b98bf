"""Builds the wheel for another platform, and runs tests on it under emulation.

    python tests/platforms/emulate.py arm|windows [ARGUMENTS OF PYTEST]

What it downloads and builds stays in target/platforms, for the next run.
"""

import os
import platform
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

from emulators import EMULATORS

ROOT = Path(__file__).resolve().parents[2]
KEPT = ROOT / "target/platforms"
TEST_REQUIREMENTS = ("hypothesis", "igraph", "pandas", "pip", "pytest")
# The rest of the suite would take hours under emulation.
SELECTION = [
    # known answers
    "tests/game/test_seeds.py",
    "tests/game/test_stepping.py::test_the_seeded_numbers_of_each_rule_are_pinned",
    "tests/maps/test_embed_runs.py::test_the_seeded_map_is_pinned",
    "tests/maps/test_tree_map.py::test_a_seed_gives_one_map_with_a_fit",
    "tests/routing/test_known_answers.py",
    # stored formats
    "tests/game/test_rules_value.py::test_rules_pickle_and_those_of_format_version_1_still_open",
    "tests/networks/test_objects.py",
    "tests/reproduce/test_reproduce.py::test_stored_record_opens_and_a_newer_one_is_refused",
    "tests/studies/test_checkpoint.py",
    "tests/routing/test_every_use.py::test_pickles_keep_the_routing_and_what_is_known_of_the_nodes",
    "tests/results/test_result_samples.py",
    "tests/results/test_storage.py",
    # readers and writers
    "tests/io",
    "tests/support/test_mounts.py",
]
# Beside those. The command's files, streams and signals depend on the system, not the processor.
FOR_ONE = {
    "windows": ["tests/cli"],
    "arm": [
        "tests/cli/test_cli_games.py",
        "tests/cli/test_cli_networks.py",
        "tests/cli/test_cli_routing.py",
        "tests/cli/test_cli_process.py::test_the_installed_command",
        # qemu ignores the caps on memory that these set.
        "--ignore-glob=tests/io/*_limits.py",
        # These read thousands of damaged files, and qemu is ten times slower than Wine.
        "--ignore-glob=tests/io/test_arbitrary_*.py",
        "-k not cut_anywhere",
    ],
}


def run(*words, **more):
    subprocess.run(words, check=True, cwd=ROOT, **more)


def run_python(emulator, *words):
    """Through a pipe: under Wine, Python fails to start if its output goes straight to a file."""
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    command, environment = [*emulator.python, *words], os.environ | emulator.environment
    with subprocess.Popen(command, cwd=ROOT, env=environment, **streams) as process:
        while chunk := process.stdout.read1():
            sys.stdout.buffer.write(chunk)
            sys.stdout.flush()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)


def what_is_missing(emulator):
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        yield "x86-64 Linux to run on"
    if absent := [name for name in emulator.programs if not shutil.which(name)]:
        yield f"{' and '.join(absent)}; on Debian: apt-get install {emulator.debian_packages}"
    if not emulator.prefix.exists() and not shutil.which("micromamba"):
        yield "micromamba, to fetch that platform's Python; see https://mamba.readthedocs.io"
    if not shutil.which("rustc"):
        yield "Rust; see https://rustup.rs"
        return
    query = ["rustc", "--print", "target-libdir", "--target", emulator.rust_target]
    if not Path(subprocess.check_output(query, text=True).strip()).exists():
        yield f"Rust's library for it: rustup target add {emulator.rust_target}"


def fetch_python(emulator):
    """The interpreter and the dependencies, unless they are there for the same requirements."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    requirements = [*project["dependencies"], *TEST_REQUIREMENTS, *emulator.extra_requirements]
    # The scripts in a moved environment would name its old place.
    record, wanted = emulator.prefix / "fetched.txt", [str(emulator.prefix), *requirements]
    if record.exists() and record.read_text().splitlines() == wanted:
        return
    shutil.rmtree(emulator.prefix, ignore_errors=True)
    run(
        *("micromamba", "create", "--quiet", "--yes", "--prefix", emulator.prefix),
        *("--platform", emulator.conda_platform, "--override-channels", "--channel=conda-forge"),
        *("--no-pyc", "python=3.11"),
    )
    # conda's own pip lands here even for Windows, where Wine would take it for Lib.
    shutil.rmtree(emulator.prefix / "lib/python3.11/site-packages")
    if emulator.site_packages.startswith("Lib"):
        shutil.rmtree(emulator.prefix / "lib")
    run(
        *(sys.executable, "-m", "pip", "install", "--quiet", "--only-binary=:all:"),
        *("--python-version=3.11", "--target", emulator.prefix / emulator.site_packages),
        *(f"--platform={each}" for each in emulator.wheel_platforms),
        *requirements,
    )
    emulator.prepare()
    record.write_text("\n".join(wanted))


def build_wheel(emulator):
    folder = emulator.prefix.with_name("wheel")
    shutil.rmtree(folder, ignore_errors=True)
    linker = f"CARGO_TARGET_{emulator.rust_target.upper().replace('-', '_')}_LINKER"
    environment = os.environ | {linker: emulator.compiler, "PYO3_NO_PYTHON": "1"}
    environment.pop("PYO3_PYTHON", None)
    run(
        *(sys.executable, "-m", "maturin", "build", "--locked", "--profile=quick"),
        *("--target", emulator.rust_target, "--target-dir", KEPT / "build", "--out", folder),
        *("--compatibility=linux", "--auditwheel=skip"),
        env=environment,
    )
    (wheel,) = folder.iterdir()
    return wheel


def main(name, *arguments):
    emulator = EMULATORS[name](KEPT / name / "python")
    if missing := list(what_is_missing(emulator)):
        return "\n  ".join([f"make test-{name} needs:", *missing])
    fetch_python(emulator)
    wheel = build_wheel(emulator).relative_to(ROOT)
    alone = ["--no-index", "--no-deps", "--force-reinstall", "--no-compile"]
    run_python(emulator, "-m", "pip", "install", "-qq", *alone, wheel)
    chosen = any(each.startswith("tests") for each in arguments)
    cache = emulator.prefix.with_name("pytest-cache").relative_to(ROOT)
    tests = ["-o", f"cache_dir={cache}", *([] if chosen else SELECTION + FOR_ONE[name]), *arguments]
    run_python(emulator, "-m", "pytest", *tests)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in EMULATORS:
        sys.exit(__doc__)
    try:
        sys.exit(main(*sys.argv[1:]))
    except subprocess.CalledProcessError as error:  # the program has said why
        sys.exit(error.returncode)
