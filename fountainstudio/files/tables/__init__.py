"""One reader for every table that users bring: text files, spreadsheets and pasted cells."""

from .cells import Cell
from .headings import Dimension, Heading
from .reading import parse_table, read_table
from .table import Table

__all__ = ["Cell", "Dimension", "Heading", "Table", "parse_table", "read_table"]
