"""The one table of formats.

Detection, the values of `format=`, the refusals by name and the manual's lists follow from it.
Where several marks match, one of a format that is not read counts first, and then the earlier.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ..._support.mistakes import marked
from . import patterns
from .patterns import C_COMMENTS, COMMENTS, INI_COMMENTS, JSON, XML_PROLOG

#: It takes a file's name and its content.
Mark = Callable[[str, bytes], object]


@dataclass(frozen=True)
class Format:
    #: As in "this is ...".
    name: str
    #: None for the layouts of tables, which only their rows can show.
    mark: Mark | None = None
    #: Its name for `format=`, if it is read.
    key: str | None = None
    #: How to convert it, if it is not read.
    way_out: str = ""
    #: What the mark is tried on: decoded text, raw bytes, or an archive's names, one a line.
    sought_in: Literal["text", "bytes", "members"] = "text"
    #: Whether it is often written without any line breaks.
    free_of_lines: bool = False


def _starts(pattern: bytes, flags: int = re.IGNORECASE) -> Mark:
    # Compiled when first needed, and then kept by `re`.
    return lambda _, text: re.match(pattern, text[: patterns.START_BYTES], re.DOTALL | flags)


def _text(name: str, mark: bytes | Mark, way_out: str) -> Format:
    return Format(name, _starts(mark) if isinstance(mark, bytes) else mark, way_out=way_out)


def _binary(name: str, magic: bytes, way_out: str) -> Format:
    return Format(name, _starts(magic, 0), way_out=way_out, sought_in="bytes")


def _zipped(name: str, member: bytes, way_out: str) -> Format:
    return Format(name, lambda _, names: re.search(member, names, re.M), None, way_out, "members")


_EXPORT = "export the network as GraphML, or its links as CSV"
_AS_CSV = "save the sheet as CSV or .xlsx"
_AS_LINKS = "save {} as CSV, under the header source,target"
_UNPACK = "unpack it, and read the network's file"
_REPACK = "decompress it, or use gzip or bzip2"
_NETDIFF = "convert it to NetJSON with the Python package netdiff"
_VIA_NETWORKX = "load it with networkx.{}, and save it with networkx.write_graphml"
_VIA_IGRAPH = "load it with igraph's Graph.{}, and save it with write_graphml"
_VIA_PANDAS = "load it with pandas.{}, and save the links with to_csv(index=False)"
_GRAPH6 = "graph6 or sparse6"
_FROM_GRAPH6 = _VIA_NETWORKX.format("read_graph6 or read_sparse6")

FORMATS = (
    Format("an edge list", key="edgelist"),
    Format("an adjacency list", key="adjlist"),
    Format("an adjacency matrix", key="matrix"),
    Format("a METIS graph", key="metis"),
    Format("GEXF", _starts(XML_PROLOG + rb"<(?:\w+:)?gexf[\s>]"), "gexf", free_of_lines=True),
    # Its reader refuses any other XML by the name of its root.
    Format("GraphML or other XML", key="graphml", free_of_lines=True, mark=_starts(
        rb"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|html"
        rb"|[\w:.-]++(?:\s++[\w:.-]++=[\"']|>(?:\n\s*+)?<))")),
    Format("JSON", _starts(rb"\s*+(?:" + JSON + rb")"), "json", free_of_lines=True),
    Format("Matrix Market", _starts(rb"\s*+%[^\w\n]*+MatrixMarket\W++matrix\W"), "mtx"),
    Format("GML", key="gml", free_of_lines=True, mark=_starts(
        COMMENTS + rb'(?:[A-Za-z_]\w*+\s++(?:"[^"]*+"|[^\s"\[\]]++)\s++' + COMMENTS + rb"){0,9}"
        rb"graph\s*+\[(?=" + COMMENTS + rb"(?:\w++[\s\[\"]|\]|\Z))", flags=0)),
    Format("Pajek", key="pajek", mark=_starts(
        COMMENTS + rb"\*(?:network|vertices|partition|vector|permutation|cluster|hierarchy)\s")),
    Format("Mini-NDN", key="minindn", mark=_starts(
        INI_COMMENTS + rb"(?:\[(?:nodes|switches|stations|accessPoints|links)\][ \t]*+\n"
        rb"(?=" + INI_COMMENTS + rb"(?:\[|[^\s:,]++(?::|[ \t]*+\n|[ \t]++(?:_\s|[\w-]++=))))"
        rb"|[^\s:,]++:[^\s:,]++[ \t]++(?:delay|bw|loss|jitter|max_queue_size)=)")),

    _text(_GRAPH6, patterns.is_bare_graph6, _FROM_GRAPH6),
    _text(_GRAPH6, rb">>(?:graph|sparse)6<<", _FROM_GRAPH6),
    _text("Graphviz DOT",
          C_COMMENTS + rb'(?:strict\s++)?(?:di)?graph(?:\s++(?:"[^"]*+"|[^\s{"]++))?\s*+\{'
          rb"(?!['\"][^\n]*\}[ \t]*+\n[^\n}]*+\}|\}\n\S)",  # networkx's `graph theory {}`
          _VIA_NETWORKX.format("nx_pydot.read_dot")),
    _text("XGMML", XML_PROLOG + rb"<graph\s[^>]*xgmml|.{0,200}<!DOCTYPE[^>]*xgmml", _EXPORT),
    _text("GXL", XML_PROLOG + rb"<gxl[\s>]", _EXPORT),
    _text("an XML spreadsheet", XML_PROLOG + rb"<(?:Workbook|office:document)\s", _AS_CSV),
    _text("LEDA", COMMENTS + rb"LEDA\.GRAPH\s*\n", _VIA_NETWORKX.format("read_leda")),
    _text("UCINET DL",
          rb"\s*+dl[\s,]++(?:(?:n[rcm]?|format)\s*+=|n\s++\d++[\s,]++(?:format|labels|data))",
          _VIA_IGRAPH.format("Read_DL")),
    _text("Netdraw VNA", rb"\s*+\*(?:node|tie) data\s", _EXPORT),
    _text("GUESS GDF", rb"\s*+nodedef>", _EXPORT),
    _text("DIMACS", rb"(?:\s|c(?:[ \t][^\n]*+)?\n)*+p +[a-z]++ +\d++ +\d++\s++[acen]\s",
          marked("save its 'a' or 'e' lines alone, and pass `edge_columns=(1, 2)`")),
    _text("Tulip TLP", rb'\s*+\(tlp\s++"', _EXPORT),
    _text("LGL", patterns.is_lgl, _VIA_IGRAPH.format("Read_Lgl")),
    _text("BRITE", rb"\s*+Topology: \( \d+ Nodes", "save the links' From and To as CSV"),
    _text("SNDlib",
          rb"\s*+\?SNDlib native|" + XML_PROLOG + rb"<network(?:\s[^>]*+)?>.*?<networkStructure",
          "take the network's JSON file from TopoHub, or " + _AS_LINKS.format("its links' ends")),
    _text("an ndnSIM topology", COMMENTS + rb"router[ \t]*+\n.*\nlink[ \t]*+\n",
          "save the first two columns of its 'link' section on their own"),
    _text("a TNTP road network",
          rb"(?:\s|~[^\n]*+)*+<(?:NUMBER OF (?:ZONES|NODES|LINKS)|FIRST THRU NODE)>",
          _AS_LINKS.format("its columns init_node and term_node")),
    _text("a Repetita topology", rb"\s*+NODES[ \t]++\d++\s*?\n\s*+label[ \t]++x[ \t]++y\s",
          "save the lines below 'EDGES' on their own, with their header"),
    _text("OLSR's txtinfo",
          rb"\s*+(?:HTTP/1.{0,500}?\n\n\s*+)?"
          rb"Table: (?:Links|Neighbors|Topology|HNA|MID|Routes)\s*?\n",
          "ask the router's jsoninfo plugin instead, or " + _NETDIFF),
    _text("guifi.net's CNML", XML_PROLOG + rb"<cnml[\s>]", _NETDIFF),
    _text("BMX6's list of links",
          rb'\s*+\[\s*+\{[^\[\]]*?"links"\s*+:\s*+\[(?:\s*+\][^\[\]]*+\[)*+\s*+\{[^{}]*?"[rt]xRate"',
          _NETDIFF),
    _text("the map data of Freifunk Berlin",
          rb'\s*+\{[^\[]*?"rows"\s*+:\s*+\[(?=.*?"latlng"\s*+:)(?=.*?"links"\s*+:)',
          _AS_LINKS.format("each row's id beside the id of each of its links")),
    _text("GeoJSON",
          rb'\s*+\{(?:[^{\[]*?"type"\s*+:\s*+"FeatureCollection"|[^\[]*?"features"\s*+:\s*+\[\s*+\{'
          rb'[^\[]*?"(?:geometry|Feature)")',
          _AS_LINKS.format("the two properties that name each line's ends")),
    _text("JSON Lines", rb'\s*+(?:\{"[^\n]*\}[ \t]*+\n\s*+\{"|\[[^\[\]\n]*,[^\[\]\n]*+\]\n\[)',
          "if each line is a link, join them into one list (jq --slurp .)"),
    _text("YAML", COMMENTS + rb"(?:---\n)?(?:\w++:[^\n]*+\n){0,9}(?:nodes|links|edges):\n\s*+- ",
          "load it with yaml.safe_load, and save it with json.dump"),
    _text("JavaScript", C_COMMENTS + rb"(?:var|let|const)\s++\w++\s*+=\s*+[\[{]",
          "save the value alone, with JSON.stringify"),
    _text("a printed Python value, not JSON",
          rb"\s*+(?:\w+View\()?(?:\[\s*+(?:\([^()\n]*+[()]\s*+,|[\[{]')|\{(?:'[^'\n]*+'|\d++): )",
          "write the list of links with json.dump"),
    _text("JSON below a comment or a code fence",
          rb"(?:\s*+(?:(?:#|//|```)[^\n]*+|/\*.*?\*/))++\s*+(?:" + JSON + rb")",
          "remove what is not JSON"),
    _text("networkx's multiline_adjlist", patterns.is_multiline_adjlist,
          "save the graph with write_adjlist or write_graphml"),
    _text("Trivial Graph Format", patterns.is_tgf, "save the rows below its '#' on their own"),

    _binary("a Python pickle, which could run any code",
            rb"\x80[\x02-\x05]|ccopy_reg\r?\n|\([ld]p0\r?\n",
            f"if you trust it, load it and {_EXPORT}"),
    _binary("an .xls spreadsheet, or one with a password", rb"\xd0\xcf\x11\xe0", _AS_CSV),
    _binary("an OpenDocument file (.ods)", rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis",
            _AS_CSV),
    _binary("Parquet", rb"PAR1\x15", _VIA_PANDAS.format("read_parquet")),
    _binary("Feather", rb"ARROW1\0", _VIA_PANDAS.format("read_feather")),
    _binary("a NumPy array (.npy)", rb"\x93NUMPY", "save its links, one a row, with numpy.savetxt"),
    _binary("MATLAB's .mat", rb"MATLAB \d\.\d MAT-file",
            "save its adjacency matrix, made sparse, with scipy.io.mmwrite"),
    _binary("HDF5 or netCDF", rb"\x89HDF\r\n|CDF[\x01\x02]",
            f"open a result with load, or {_EXPORT}"),
    _binary("graph-tool's .gt", rb"\xe2\x9b\xbe gt", "save it from graph-tool as GraphML"),
    _binary("R data", rb"(?:RDX\d\n)?X\n\0\0\0", _EXPORT),
    _binary("an SQLite database", rb"SQLite format 3\0", "export the table of links as CSV"),
    _binary("a tar archive", rb".{257}ustar(?:\0|  \0)", _UNPACK),
    _binary("a 7z or RAR archive", rb"7z\xbc\xaf\x27\x1c|Rar!\x1a\x07", _UNPACK),
    _binary("a file compressed with xz", rb"\xfd7zXZ", _REPACK),
    _binary("a file compressed with zstd", rb"\x28\xb5\x2f\xfd", _REPACK),
    _binary("a file compressed twice", rb"\x1f\x8b", "decompress it first"),

    _zipped("NumPy's .npz", rb"\A(?:.*\.npy\n)++\Z",
            "save a sparse matrix with scipy.io.mmwrite, or rows of links with numpy.savetxt"),
    _zipped("an .xlsb spreadsheet", rb"^xl/workbook\.bin$", _AS_CSV),
    _zipped("a Numbers spreadsheet", rb"^Index/Document\.iwa$", "export the sheet as CSV or .xlsx"),
    _zipped("a Word document", rb"^word/document\.xml$", "save the links as plain text"),
    _zipped("a Gephi project", rb"^Project_xml$", "export the graph as GEXF"),
    _zipped("a Cytoscape session", rb"^CytoscapeSession[^/\n]*/", "export the network as GraphML"),
)  # fmt: skip

READ = {each.key: each for each in FORMATS if each.key}
