"""The marks by which the start of a file gives away its format."""

from __future__ import annotations

import re
from pathlib import PurePath

from ..._support.mistakes import marked
from .errors import fault

TABLE = "table"

_START_BYTES = 2**18


def _mark(pattern: bytes) -> re.Pattern[bytes]:
    return re.compile(pattern, re.IGNORECASE | re.DOTALL)


_COMMENTS = rb"(?:\s|[#%][^\n]*+)*+"
_INI_COMMENTS = rb"(?:\s|[#;][^\n]*+)*+"
_C_COMMENTS = rb"(?:\s|(?:#|//)[^\n]*+|/\*.*?\*/)*+"
_XML_PROLOG = rb"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*+)?>)*+"
_SCALAR = rb'(?:"(?:[^"\\\n]|\\.)*+"|[-+\d.e]++|null|true|false)'
# A bracket alone is no mark: tables have names such as [a], [::1]:80, [[Rome]] and {3F25-04E0}.
_JSON = (
    rb'(?:\[\s*+)*+\{\s*+(?:"|\}\s*+[,\]]|\}\s*+\Z)'
    rb"|(?!\[[^\[\]\n]*+\] *+[\t;|])(?:\[\s*+)++(?:" + _SCALAR + rb"\s*+,|\]|\Z)"
)

# The first that matches counts.
_READ = {
    "gexf": _mark(_XML_PROLOG + rb"<(?:\w+:)?gexf[\s>]"),
    # Any other XML too, which that reader refuses by the name of its root.
    "graphml": _mark(
        rb"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|html"
        rb"|[\w:.-]++(?:\s++[\w:.-]++=[\"']|>(?:\n\s*+)?<))"
    ),
    "json": _mark(rb"\s*+(?:" + _JSON + rb")"),
    "mtx": _mark(rb"\s*+%[^\w\n]*+MatrixMarket\W++matrix\W"),
    "gml": re.compile(
        _COMMENTS + rb'(?:[A-Za-z_]\w*+\s++(?:"[^"]*+"|[^\s"\[\]]++)\s++' + _COMMENTS + rb"){0,9}"
        rb"graph\s*+\[(?=" + _COMMENTS + rb"(?:\w++[\s\[\"]|\]|\Z))"
    ),
    "pajek": _mark(
        _COMMENTS + rb"\*(?:network|vertices|partition|vector|permutation|cluster|hierarchy)\s"
    ),
    "minindn": _mark(
        _INI_COMMENTS + rb"(?:\[(?:nodes|switches|stations|accessPoints|links)\][ \t]*+\n"
        rb"(?=" + _INI_COMMENTS + rb"(?:\[|[^\s:,]++(?::|[ \t]*+\n|[ \t]++(?:_\s|[\w-]++=))))"
        rb"|[^\s:,]++:[^\s:,]++[ \t]++(?:delay|bw|loss|jitter|max_queue_size)=)"
    ),
}

_EXPORT = "export the network as GraphML, or its links as CSV"
_AS_CSV = "save the sheet as CSV or .xlsx"
_UNPACK = "unpack it, and read the network's file"
_VIA_NETWORKX = "load it with networkx.{}, and save it with networkx.write_graphml"
_VIA_IGRAPH = "load it with igraph's Graph.{}, and save it with write_graphml"
_VIA_PANDAS = "load it with pandas.{}, and save the links with to_csv(index=False)"
_GRAPH6 = "graph6 or sparse6", _VIA_NETWORKX.format("read_graph6 or read_sparse6")
_TGF = "Trivial Graph Format", "save the rows below its '#' on their own"
_FIRST_WORD = re.compile(rb"^[ \t]*+([^\s#%]\S*+)", re.MULTILINE)
_TWO_WORDS = re.compile(_FIRST_WORD.pattern + rb"[ \t]++(\S++)", re.MULTILINE)
_PICKLE = "a Python pickle, which could run any code", f"if you trust it, load it and {_EXPORT}"

_TEXT_NOT_READ = [
    (
        _mark(
            _C_COMMENTS + rb'(?:strict\s++)?(?:di)?graph(?:\s++(?:"[^"]*+"|[^\s{"]++))?\s*+\{'
            rb"(?!['\"][^\n]*\}[ \t]*+\n[^\n}]*+\}|\}\n\S)"  # networkx's `graph theory {}`
        ),
        ("Graphviz DOT", _VIA_NETWORKX.format("nx_pydot.read_dot")),
    ),
    (_mark(_XML_PROLOG + rb"<graph\s[^>]*xgmml|.{0,200}<!DOCTYPE[^>]*xgmml"), ("XGMML", _EXPORT)),
    (_mark(_XML_PROLOG + rb"<gxl[\s>]"), ("GXL", _EXPORT)),
    (_mark(_XML_PROLOG + rb"<(?:Workbook|office:document)\s"), ("an XML spreadsheet", _AS_CSV)),
    (_mark(rb">>(?:graph|sparse)6<<"), _GRAPH6),
    (_mark(_COMMENTS + rb"LEDA\.GRAPH\s*\n"), ("LEDA", _VIA_NETWORKX.format("read_leda"))),
    (
        _mark(rb"\s*+dl[\s,]++(?:(?:n[rcm]?|format)\s*+=|n\s++\d++[\s,]++(?:format|labels|data))"),
        ("UCINET DL", _VIA_IGRAPH.format("Read_DL")),
    ),
    (_mark(rb"\s*+\*(?:node|tie) data\s"), ("Netdraw VNA", _EXPORT)),
    (_mark(rb"\s*+nodedef>"), ("GUESS GDF", _EXPORT)),
    (
        _mark(rb"(?:\s|c(?:[ \t][^\n]*+)?\n)*+p +[a-z]++ +\d++ +\d++\s++[acen]\s"),
        ("DIMACS", marked("save its 'a' or 'e' lines alone, and pass `edge_columns=(1, 2)`")),
    ),
    (_mark(rb'\s*+\(tlp\s++"'), ("Tulip TLP", _EXPORT)),
    (_mark(rb"\s*+Topology: \( \d+ Nodes"), ("BRITE", "save the links' From and To as CSV")),
    (_mark(rb"\s*+\?SNDlib native"), ("SNDlib", "save the links' two ends as CSV")),
    (
        _mark(_COMMENTS + rb"router[ \t]*+\n.*\nlink[ \t]*+\n"),
        ("an ndnSIM topology", "save the first two columns of its 'link' section on their own"),
    ),
    (
        _mark(_COMMENTS + rb"(?:---\n)?(?:\w++:[^\n]*+\n){0,9}(?:nodes|links|edges):\n\s*+- "),
        ("YAML", "load it with yaml.safe_load, and save it with json.dump"),
    ),
    (
        _mark(_C_COMMENTS + rb"(?:var|let|const)\s++\w++\s*+=\s*+[\[{]"),
        ("JavaScript", "save the value alone, with JSON.stringify"),
    ),
    (
        _mark(
            rb"\s*+(?:\w+View\()?(?:\[\s*+(?:\([^()\n]*+[()]\s*+,|[\[{]')|\{(?:'[^'\n]*+'|\d++): )"
        ),
        ("a printed Python value, not JSON", "write the list of links with json.dump"),
    ),
    (
        _mark(rb"(?:\s*+(?:(?:#|//|```)[^\n]*+|/\*.*?\*/))++\s*+(?:" + _JSON + rb")"),
        ("JSON below a comment or a code fence", "remove what is not JSON"),
    ),
    (re.compile(rb"ccopy_reg\n|\([ld]p0\n"), _PICKLE),
]

_BINARY_NOT_READ = [
    (rb"\xd0\xcf\x11\xe0", ("an .xls spreadsheet, or one with a password", _AS_CSV)),
    (rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", ("an OpenDocument file (.ods)", _AS_CSV)),
    (rb"PAR1\x15", ("Parquet", _VIA_PANDAS.format("read_parquet"))),
    (rb"ARROW1\0", ("Feather", _VIA_PANDAS.format("read_feather"))),
    (rb"\x80[\x02-\x05]", _PICKLE),
    (rb"\x93NUMPY", ("a NumPy array (.npy)", "save its links, one a row, with numpy.savetxt")),
    (
        rb"MATLAB \d\.\d MAT-file",
        ("MATLAB's .mat", "save its adjacency matrix, made sparse, with scipy.io.mmwrite"),
    ),
    (rb"\x89HDF\r\n|CDF[\x01\x02]", ("HDF5 or netCDF", f"open a result with load, or {_EXPORT}")),
    (rb"\xe2\x9b\xbe gt", ("graph-tool's .gt", "save it from graph-tool as GraphML")),
    (rb"(?:RDX\d\n)?X\n\0\0\0", ("R data", _EXPORT)),
    (rb"SQLite format 3\0", ("an SQLite database", "export the table of links as CSV")),
    (rb".{257}ustar(?:\0|  \0)", ("a tar archive", _UNPACK)),
    (rb"7z\xbc\xaf\x27\x1c|Rar!\x1a\x07", ("a 7z or RAR archive", _UNPACK)),
]


def recognise(start: bytes) -> str:
    """The format of a text that starts so: one of the marked ones that are read, or `TABLE`."""
    return next((name for name, mark in _READ.items() if mark.match(start)), TABLE)


def other_text(file: str, text: bytes) -> tuple[str, str] | None:
    """The name of a text format that is not read and the way out, if the text has its mark."""
    start = text[:_START_BYTES]
    # Without its optional header, graph6 is a run of letters and signs that has no mark.
    if PurePath(file).suffix in (".g6", ".s6") and re.fullmatch(rb"[:?-~\n]+", start):
        return _GRAPH6
    by_mark = next((refusal for mark, refusal in _TEXT_NOT_READ if mark.match(start)), None)
    return by_mark or (_TGF if _is_tgf(text) else None)


def _is_tgf(text: bytes) -> bool:
    """Whether a lone `#` parts a row for each node from rows that link those nodes."""
    end = text.find(b"\n#\n", 0, text.rfind(b"#") + 2)  # One byte is far quicker to find.
    if end < 0:
        return False
    nodes = set()
    for name in _FIRST_WORD.finditer(text, 0, end):
        if name[1] in nodes:
            return False
        nodes.add(name[1])
    links = _TWO_WORDS.findall(text, end, end + _START_BYTES)
    # The last row may be cut short.
    return bool(links) and all(map(nodes.issuperset, links[:-1] or links))


def refuse_other_text(file: str, text: bytes) -> None:
    """Refuse the text formats that are not read, some of which would pass for a table."""
    if refusal := other_text(file, text):
        raise not_read(file, *refusal)


def refuse_other_binary(file: str, start: bytes) -> None:
    """Refuse the binary formats that people keep networks in."""
    for magic, refusal in _BINARY_NOT_READ:
        if re.match(magic, start, re.DOTALL):
            raise not_read(file, *refusal)


def not_read(file: str, name: str, way_out: str) -> ValueError:
    """The error for a format that is known but not read."""
    return fault(file, f"this is {name}: that format is not read; " + way_out)
