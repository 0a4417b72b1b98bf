"""The interface that a program can rely on, as lines of text.

At a release, add the new lines to the list of released ones:

    python tests/helpers/interface.py > tests/released-interface.txt
"""

import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
import warnings
from pathlib import Path

import pgr_rs as pgr
from pgr_rs._cli import main
from pgr_rs._cli._app import app

GAME = "--rounds 6 --realizations 2 --seed 1"
COMMANDS = [
    "generate --n 99 --calibrate --keep giant --seed 1 -o links.txt --coordinates nodes.txt",
    "embed --edges links.txt",
    "route --edges links.txt --pairs 50 --seed 1",
    "route --edges links.txt --source 1 --target 2",
    f"simulate --edges links.txt --b 30 --c0 0.5 {GAME} -o run.nc",
    f"simulate --n 99 --calibrate --b 30 --c0 0.5 {GAME}",
    f"sweep --edges links.txt --b 30 --c0 0,1 {GAME}",
    f"sweep --n 99 --calibrate --b 30 --c0 0,1 {GAME}",
    f"sweep links.txt --b 30 --cooperators names.txt {GAME}",
    f"sweep links.txt --b 30 --c0 0,1 --vary fee=2,3 {GAME}",
    "recruit links.txt --b 1,60 --goal 0.5 --rounds 6 --seed 1",
    "plot run.nc -o run.png",
]


def _arguments(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name != "self":
            yield f"python {name}({parameter.name}=)"
            if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                yield f"python {name}({parameter.name}=) at place {place}"
            if parameter.default is not parameter.empty:
                yield f"python {name}({parameter.name}=) is optional"


def _names(prefix, holder, names):
    for name in sorted(name for name in names if not name.startswith("_")):
        path, thing = f"{prefix}.{name}", getattr(holder, name, None)
        yield f"python {path}"
        if inspect.ismodule(thing):
            yield from _names(path, thing, thing.__all__)
        elif inspect.isclass(thing):
            fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
            ours = [vars(each) for each in thing.__mro__ if each.__module__.startswith("pgr_rs")]
            yield from _names(path, thing, {field.name for field in fields}.union(*ours))
            if not issubclass(thing, Exception):
                yield from _arguments(path, thing)
        elif inspect.isfunction(thing) or inspect.ismethod(thing):
            yield from _arguments(path, thing)


def _flags():
    for name, command in app.commands.items():
        for parameter in command.params:
            for flag in (*parameter.opts, *parameter.secondary_opts):
                yield f"flag {name} {flag}"
                if not parameter.required:
                    yield f"flag {name} {flag} is optional"
                for choice in getattr(parameter.type, "choices", ()):
                    yield f"flag {name} {flag} {choice}"


def _fields(path, value):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _fields(f"{path}.{key}", item)
    elif isinstance(value, list):
        for item in value:
            yield from _fields(f"{path}[]", item)


def _json_fields():
    Path("names.txt").write_text("1\n2\n")
    for command in map(str.split, COMMANDS):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            assert main([*command, "--json"]) == 0
        yield from _fields(f"json {command[0]}", json.loads(printed.getvalue()))


def _variables():
    network = pgr.H2(n=99, calibrate=True).generate(seed=1)
    run = pgr.simulate(network, b=9, c0=0.5, rounds=2, snapshots=[0], seed=1)
    grid = pgr.sweep(network, b=9, c0=[0, 1], rounds=2, realizations=2, seed=1)
    advice = pgr.recruit(network, b=60, goal=0.5, rounds=6, stress=True, seed=1)
    derived = (pgr.critical_mass(grid), pgr.angular_concentration(run), pgr.earnings(network, b=9))
    for result in (run, grid, advice, *derived):
        kind = result.attrs["kind"]
        yield from (f"result {kind}.{name}{result[name].dims}" for name in result.variables)
        yield from (f"result {kind}.attrs.{name}" for name in result.attrs)
        yield from _fields(f"result {kind}.parameters", json.loads(result.attrs["parameters"]))


def interface():
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(Path(folder)),
        warnings.catch_warnings(action="ignore"),
    ):
        return {*_names("pgr", pgr, pgr.__all__), *_flags(), *_json_fields(), *_variables()}


if __name__ == "__main__":
    print("\n".join(sorted(interface())))
