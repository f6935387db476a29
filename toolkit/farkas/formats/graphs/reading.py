"""The choice of a reader for a graph file."""

from farkas.formats.graphs.dimacs import is_dimacs, read_dimacs
from farkas.formats.graphs.edge_list import read_edge_list
from farkas.formats.text.opening import parse_file
from farkas.model.files import FilePath
from farkas.model.graph import Graph


def read_graph(path: FilePath) -> Graph:
    """Read a DIMACS graph or a table of `u,v,w`; the content says which it is."""
    return parse_file(path, lambda text: (read_dimacs if is_dimacs(text) else read_edge_list)(text))
