"""The names that tools and people give to columns, in any case and punctuation."""

from __future__ import annotations

import re
from collections.abc import Sequence

_COORDINATE_NAMES = {
    "id": "id node nodeid nodename nodelabel vertex vertexid name label asn",
    "r": "r radius radial rho hyprad infhyprad hyperbolicradius radialcoordinate",
    "theta": "theta θ phi φ angle angular inftheta angularcoordinate",
    "kappa": "kappa κ infkappa hiddendegree",
}
_ROLES = {name: role for role, names in _COORDINATE_NAMES.items() for name in names.split()}
_UNIT = re.compile(r"(?:in)?(deg(?:rees?)?|rad(?:ians?)?)$")

_END = "(?:node|vertex)?(?:id|name|label|as)?"
_SOURCE = re.compile(f"(?:node|id)?(?:source|src|from|origin|sender|start(?=.)){_END}")
_TARGET = re.compile(
    f"(?:node|id)?(?:target|tgt|trg|dst|dest|destination|to|receiver|recipient|end(?=.)){_END}"
)
_LIKELY_PAIRS = [
    {"u", "v"}, {"i", "j"}, {"s", "t"}, {"head", "tail"}, {"parent", "child"}, {"ego", "alter"},
    {"provider", "customer"}, {"pre", "post"},
]  # fmt: skip
_NUMBERED_END = re.compile("(?:node|vertex)[12ab](?:id|name|label|key|pub|pubkey)")
_LAYER = re.compile("layer(?:id|name)?")
_AMOUNT = re.compile("w|weights?|value|count|distance|length|cost")
_LENGTH = re.compile(
    "w|len|dist|km|tq|n?lq|ett|rtt|(?:source|target)tq|tq(?:ab|ba)|(?:base)?fees?(?:base|rate|prop).*"
    "|fees?|.*(?:weight|length|distance|cost|metric|quality|etx|latency|delay)s?(?:km|ms|m|ab|ba)?"
)
_QUALITY = re.compile(".*quality|n?lq|(?:source|target)tq")
_ATTRIBUTE = re.compile(
    f"|id|edge(?:id)?|index|key|type|label|time(?:stamp)?|date|{_AMOUNT.pattern}|{_LAYER.pattern}"
)


def plain(name: str) -> str:
    """A name without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", name).casefold()


def coordinate_role(name: str) -> str | None:
    """Which of id, r, theta and kappa a column of this name holds, if any."""
    name = plain(name)
    if name in _ROLES:
        return _ROLES[name]
    return "theta" if _ROLES.get(_UNIT.sub("", name)) == "theta" else None


def angle_unit(name: str) -> str | None:
    """The unit that a name such as "theta (deg)" states."""
    unit = _UNIT.search(plain(name))
    return unit and ("degrees" if unit[1].startswith("deg") else "radians")


def names_coordinates(names: Sequence[str]) -> bool:
    """Whether a row is the header of a coordinate table."""
    roles = {coordinate_role(name) for name in names}
    return "theta" in roles and bool(roles & {"r", "kappa"})


def is_blaesius_header(names: Sequence[str]) -> bool:
    """Whether a row is the first of a map from the embedder of Bläsius et al."""
    return [name.lower() for name in names] == ["n", "r", "alpha", "t"]


def end_columns(names: Sequence[str]) -> list[int]:
    """The columns named as a link's source or target, if there is one of each at least."""
    sources, targets = _matching(_SOURCE, names), _matching(_TARGET, names)
    return sources + targets if sources and targets else []


def likely_end_columns(names: Sequence[str]) -> list[int]:
    """Two columns named like `u v` or `node1 node2`, which could also be nodes' names."""
    names = [plain(name) for name in names]
    pairs = _LIKELY_PAIRS + [
        {name, name[:-1] + second}
        for name in names
        for first, second in ("12", "ab", "ij", "uv")
        if name.endswith(first) and name[:-1].isalpha()
    ]
    found = [sorted(map(names.index, pair)) for pair in pairs if pair.issubset(names)]
    # After another pair, these two are a link's times.
    if {"start", "end"}.issubset(names):
        span = sorted(map(names.index, ("start", "end")))
        found.insert(len(found) if found and found[0] < span else 0, span)
    if found:
        return found[0]
    numbered = _matching(_NUMBERED_END, names)
    return numbered if len(numbered) == 2 else []


def could_be_attributes(names: Sequence[str], ends: Sequence[int]) -> bool:
    """Whether two columns with such names may hold times or ports, after the link's true ends."""
    chosen = {plain(names[end]) for end in ends}
    is_sure = bool(end_columns(names)) and chosen != {"from", "to"}
    is_sure |= all(map(_NUMBERED_END.fullmatch, chosen))
    return not is_sure and len(other_than_attributes(names[: min(ends)])) >= 2


def names_a_node(name: str) -> bool:
    """Whether a column of this name holds a node's name or number."""
    return coordinate_role(name) == "id" or plain(name) in ("index", "idx")


def layer_column(names: Sequence[str]) -> int | None:
    """The column named as a link's layer."""
    return next(iter(_matching(_LAYER, names)), None)


def is_amount(name: str) -> bool:
    """Whether a column of this name holds a link's weight or length."""
    return _AMOUNT.fullmatch(plain(name)) is not None


def is_length(name: str) -> bool:
    """Whether an attribute of this name may well be what routers add up, or a link's quality."""
    return _LENGTH.fullmatch(plain(name[:100])) is not None


def is_quality(name: str) -> bool:
    """Whether an attribute of this name is higher for a better link."""
    return _QUALITY.fullmatch(plain(name[:100])) is not None


def other_than_attributes(names: Sequence[str]) -> list[int]:
    """The columns not named as a link's weight, time, id or the like."""
    attributes = set(_matching(_ATTRIBUTE, names))
    return [column for column in range(len(names)) if column not in attributes]


def _matching(pattern: re.Pattern[str], names: Sequence[str]) -> list[int]:
    return [column for column, name in enumerate(names) if pattern.fullmatch(plain(name))]
