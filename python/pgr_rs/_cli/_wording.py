"""Rewrites the Python in a library message: `columns=('id', 'r')` becomes `--columns id,r`."""

import re
import shlex
from collections.abc import Iterable, Mapping

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_NUMBER_OR_WORD = r"[\w+-]+(?:[.,][\w+-]+)*"
_VALUE = rf"\.\.\.|\((?:{_QUOTED}|[^()'\"])*\)|{_QUOTED}|{_NUMBER_OR_WORD}"
# A message about one argument starts with its name and one of these.
_AFTER_SUBJECT = r" (?:must|may|needs|repeats|lists|has|is|and|goes)\b| '"

_PHRASES = {
    "must be below rounds =": "must be below --rounds",
    "with navigability()": "with pgr route",
    "network=, the Network that this run was played on": "--edges, as given to pgr simulate",
    "pass the network that was given to simulate": "repeat the network flags of that run",
    "pass the network that was given to recruit": "repeat the network flags of that advice",
    "or use embed": "or use pgr embed",
    "The edge file comes first and the other is": "The edge file is --edges and the other is",
}


def reword(message: str, flags: Mapping[str, str], paths: Iterable[str]) -> str:
    """`flags` maps keywords to flags. The user's `paths`, and quoted text, stay as they are."""
    names = "|".join(flags)
    # Where a path is as plain as a keyword, only the colon or comma after it tells them apart.
    kept = [
        re.escape(path) + ("(?=[:,])" if path.isidentifier() else "")
        for path in sorted(paths, key=len, reverse=True)
    ]
    pattern = re.compile(
        rf"(?<![\w/-])(?:{'|'.join([*kept, _QUOTED])}"
        rf"|(?P<phrase>{'|'.join(map(re.escape, _PHRASES))})"
        rf"|(?P<keyword>{names})=(?P<value>{_VALUE})?"
        rf"|(?:^|(?<=^each of ))(?P<subject>{names})(?={_AFTER_SUBJECT}))"
    )

    def replace(found: re.Match[str]) -> str:
        if found["keyword"]:
            return _as_typed(flags[found["keyword"]], found["value"])
        if found["subject"]:
            return flags[found["subject"]]
        return _PHRASES[found["phrase"]] if found["phrase"] else found[0]

    return pattern.sub(replace, message)


def _as_typed(flag: str, value: str | None) -> str:
    if value in (None, "...", "True"):
        return flag
    if value == "False":
        return flag.replace("--", "--no-", 1)
    assert value is not None
    if value[0] not in "('\"":
        return f"{flag} {value}"
    items = (item.strip("'\"") for item in re.findall(rf"{_QUOTED}|[\w.+-]+", value))
    return f"{flag} {shlex.quote(','.join(items))}"
