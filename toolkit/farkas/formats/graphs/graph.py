"""What the readers of graphs share."""

from gmpy2 import mpq

from farkas.formats.text.table import Record, Table
from farkas.model.wording import more_like_it


def edge_weights(table: Table, rows: list[Record], column: int) -> list[mpq]:
    """The weights in a column; a missing one is 1, with a warning if others are given."""
    missing = [row.line for row in rows if not row.cell(column)]
    if 0 < len(missing) < len(rows):
        more = more_like_it(len(missing))
        table.warnings.append((missing[0], f"this edge has no weight and is given 1{more}"))
    return table.numbers([(row.line, row.cell(column) or "1") for row in rows], "the weight")
