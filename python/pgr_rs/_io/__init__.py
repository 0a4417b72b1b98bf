"""Network files: reading what people have, and writing what reads back exactly."""

from ._contents import EdgeList
from ._errors import MissingCoordinates
from ._read import read_edges, read_network
from ._write import write_network

__all__ = ["EdgeList", "MissingCoordinates", "read_edges", "read_network", "write_network"]
