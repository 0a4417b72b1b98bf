"""Another platform's Python on x86-64 Linux: ARM under qemu-user, and Windows under Wine."""

import os
import shlex
import subprocess
from pathlib import Path


class Arm:
    rust_target = "aarch64-unknown-linux-gnu"
    conda_platform = "linux-aarch64"
    wheel_platforms = ("manylinux_2_28_aarch64", "manylinux_2_27_aarch64", "manylinux2014_aarch64")
    site_packages = "lib/python3.11/site-packages"
    extra_requirements = ()
    compiler = "aarch64-linux-gnu-gcc"
    programs = ("qemu-aarch64", compiler)
    debian_packages = "qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross"

    def __init__(self, prefix):
        self.prefix = prefix
        self.python = [prefix / "bin/emulated-python"]
        self.environment = {}

    def prepare(self):
        """A script that passes for the interpreter, so that a child process is emulated too."""
        query = [self.compiler, "-print-file-name=libc.so.6"]
        libraries = Path(subprocess.check_output(query, text=True).strip()).resolve().parents[1]
        words = shlex.join(["-L", str(libraries), str(self.prefix / "bin/python3.11")])
        self.python[0].write_text(f'#!/bin/sh\nexec qemu-aarch64 -0 "$0" {words} "$@"\n')
        self.python[0].chmod(0o755)


class Windows:
    rust_target = "x86_64-pc-windows-gnu"
    conda_platform = "win-64"
    wheel_platforms = ("win_amd64",)
    site_packages = "Lib/site-packages"
    # pip judges a dependency's conditions by the platform that it runs on.
    extra_requirements = ("colorama", "tzdata")
    compiler = "x86_64-w64-mingw32-gcc"
    programs = ("wine", compiler)
    debian_packages = "wine wine64 gcc-mingw-w64-x86-64-win32"

    def __init__(self, prefix):
        self.prefix = prefix
        self.python = ["wine", prefix / "python.exe"]
        self.environment = {
            "WINEPREFIX": str(prefix.with_name("wine")),
            "WINEDEBUG": "-all",
            # Microsoft's own C library; no offer to fetch .NET or a browser; no desktop entries.
            "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe=",
            "WINEPATH": f"{prefix};{prefix / 'Library/bin'}",
        }

    def prepare(self):
        source, library = Path(__file__).with_name("process_prng.c"), "bcryptprimitives.dll"
        build = [self.compiler, "-shared", source, "-ladvapi32", "-o", self.prefix / library]
        subprocess.run(build, check=True)
        # Wine poses as Windows 7 unless told otherwise, and Python needs a later one.
        version = ["wine", "winecfg", "-v", "win10"]
        subprocess.run(version, env=os.environ | self.environment, check=True)


EMULATORS = {"arm": Arm, "windows": Windows}
