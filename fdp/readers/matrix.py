"""A labelled table of driving times or distances, as routing services give, as a map."""

from pathlib import Path

import networkx as nx

from .cells import read_numbers
from .load import Source, is_frame, load_table
from .notes import some
from .suggest.forms import decimal_mark
from .table import Rows

MAX_PLACES = 1_000
_SHAPE = "a matrix must be a table that names the places in its first row and its first column"


def read_matrix(source: Source, decimal: str | None) -> nx.DiGraph:
    """Rows are origins and columns destinations. An empty cell means that no direct way leads.

    The weights are the matrix's own numbers. The graph's "corner" may tell what they count.
    """
    if is_frame(source) and source.shape[0] == source.shape[1]:
        source = source.reset_index(allow_duplicates=True).rename_axis(None)
    if isinstance(source, str | Path) and Path(source).suffix.lower() == ".json":
        raise ValueError(f"{source} is JSON, but {_SHAPE}")
    table = load_table(source, lambda names: sum(map(bool, names[1:])) > 1)
    origins, *columns = table.columns
    columns = [column for column in columns if not column.name.startswith("(column ")]
    ends = [column.name for column in columns]
    rows = Rows(table, {})
    if sorted(origins.texts) != sorted(ends) or len(ends) > MAX_PLACES:
        raise rows.error(
            f"{_SHAPE}: the same {MAX_PLACES:,} or fewer, each once (pivot a list of pairs first). "
            f"On one side only: {some(sorted({*ends} ^ {*origins.texts}))}"
        )
    graph = nx.DiGraph(matrix=table.source, corner=origins.name)
    decimal = decimal or decimal_mark(table, columns)
    for column in columns:
        values = read_numbers(column.cells, decimal)
        given = (column.cells != "") & (origins.texts != column.name)
        rows.reject(given & ~(values >= 0), "which is no driving time or distance", column)
        ways = zip(origins.texts[given], values[given].tolist(), strict=True)
        graph.add_weighted_edges_from((origin, column.name, value) for origin, value in ways)
    rows.refuse_faults()
    return graph
