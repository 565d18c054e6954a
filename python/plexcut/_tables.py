"""pandas tables, which are written out and read by the code that reads any file.

So a table has no rules of its own. What is here only spells its cells, and finds the caller's own
objects again from the ids that come back.
"""

import re
import unicodedata
from collections.abc import Hashable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._options import FileOptions

_ROWS_AT_ONCE = 100_000
"""So many rows are held as text at a time."""


@dataclass(frozen=True)
class Table:
    """What the reader made of a table."""

    core: _core.Network
    nodes: list[Hashable]
    """The caller's own object for each node."""
    summary: str
    notes: list[str]


def read_table(table: Any, options: FileOptions) -> Table:
    """Read `table` as its CSV file would be read."""
    table = _one_layer_a_row(table, options)
    speller = _Speller()
    columns = [speller.column(table.iloc[:, at]) for at in range(table.shape[1])]
    # pandas makes up these headings where a file has none.
    headings = [re.sub(r"^Unnamed: \d+$", "", _text(name)) for name in table.columns]
    with TemporaryDirectory(prefix="plexcut-") as folder:
        path = Path(folder, "table.csv")
        _write(path, headings, columns, rows=min(len(table), 1000))
        is_numbered = list(table.columns) == list(range(len(columns)))
        has_header = not is_numbered and (
            _names_a_column(options, headings) or _core.has_header(path)
        )
        if not has_header:
            options = _by_position(options, table.columns)
        _write(path, headings if has_header else None, columns, rows=len(table))

        def reworded(message: str) -> str:
            def row(line: re.Match[str]) -> str:
                at = int(line[1]) - 1 - has_header
                return f"row {table.index[at]}" if 0 <= at < len(table) else line[0]

            message = re.sub(r"\bline (\d+)", row, message.replace(str(path), "the table"))
            return _core.as_keywords(message)

        # Two columns are the ends of edges, even where a few rows would pass for a matrix.
        form = "edges" if len(columns) == 2 and not has_header else None
        try:
            core = _core.Network.read([path], asdict(replace(options, format=form)))
        except ValueError as error:
            raise ValueError(reworded(str(error))) from None
    # A view of one layer has the reader's notes without those on how the layers meet.
    notes = core.view(f"layer:{core.layers()[0][0]}").notes()
    nodes = _own_nodes(core.ids(), columns)
    return Table(core, nodes, reworded(core.summary()), [reworded(note) for note in notes])


@dataclass(frozen=True)
class _Column:
    values: list[Any]
    """Each distinct value."""
    ids: list[str]
    """What the reader will call each."""
    cells: NDArray[np.object_]
    """How each is written, and then an empty cell."""
    codes: NDArray[np.intp]
    """For each row, the position of its cell."""


class _Speller:
    """Spells text and numbers as a file would, and any other object as no other is spelled."""

    def __init__(self) -> None:
        self._objects: dict[Hashable, str] = {}
        self._taken: set[str] = set()

    def column(self, series: Any) -> _Column:
        try:
            codes, distinct = series.factorize()
        except TypeError:  # Lists and dicts are no nodes, so their text will do.
            codes, distinct = series.map(str).factorize()
        values = distinct.tolist()
        if series.dtype.kind in "iu":
            ids = cells = list(map(str, values))
        else:
            ids = list(map(self._spell, values))
            cells = [
                text if isinstance(value, int | float | np.number) else _quoted(text)
                for value, text in zip(values, ids, strict=True)
            ]
        return _Column(values, ids, np.array([*cells, ""], dtype=object), codes)

    def _spell(self, value: Any) -> str:
        if isinstance(value, bool | np.bool_):
            return str(int(value))
        if isinstance(value, float | np.floating):
            return str(int(value)) if value.is_integer() else str(value)
        if isinstance(value, str | int | np.integer):
            return _text(value)
        if value not in self._objects:
            text = _text(value)
            self._objects[value] = f"{text} #{len(self._objects)}" if text in self._taken else text
            self._taken.add(text)
        return self._objects[value]


def _text(value: object) -> str:
    """Undecodable file names hold surrogates, and UTF-8 cannot."""
    return str(value).encode(errors="backslashreplace").decode()


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _write(path: Path, headings: list[str] | None, columns: list[_Column], rows: int) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        if headings is not None:
            file.write(",".join(map(_quoted, headings)) + "\n")
        for start in range(0, rows, _ROWS_AT_ONCE):
            part = slice(start, min(start + _ROWS_AT_ONCE, rows))
            cells = [column.cells[column.codes[part]].tolist() for column in columns]
            file.write("\n".join(map(",".join, zip(*cells, strict=True))) + "\n")


def _one_layer_a_row(table: Any, options: FileOptions) -> Any:
    """A cell can hold a list of an edge's layers, as a file's cannot. Each then gets a row."""
    for name, kind in table.dtypes.items():
        is_layer = str(name) == options.layer_column or "layer" in str(name).lower()
        may_list = is_layer and kind == np.dtype(object) and table.columns.is_unique
        if may_list and any(isinstance(cell, list | set) for cell in table[name]):
            return table.explode(name)
    return table


def _named(options: FileOptions) -> list[str]:
    single = options.source_column, options.target_column, options.layer_column
    lists = (name for names in options.layer_columns for name in names.split(","))
    return [name for name in (*single, options.weight_column, *lists) if name]


def _names_a_column(options: FileOptions, headings: list[str]) -> bool:
    return any(name in headings and not name.isdigit() for name in _named(options))


def _by_position(options: FileOptions, headings: Any) -> FileOptions:
    """The options for the table without its headings, which say nothing to the reader."""
    if len(headings) > 2 and not _named(options) and not all(map(str.isdigit, map(str, headings))):
        raise ValueError(
            f"the headings {list(headings)} do not tell which columns are the ends of an edge; "
            "give source_column= and target_column="
        )
    position = {str(name): str(at) for at, name in enumerate(headings, 1)}
    changes: dict[str, Any] = {
        key: position.get(name, name)
        for key, name in asdict(options).items()
        if key.endswith("_column")
    }
    each = [position.get(name, name) for name in options.layer_columns]
    return replace(options, **changes, layer_columns=each)


def _own_nodes(ids: list[str], columns: list[_Column]) -> list[Hashable]:
    """The cell that each id was read from. A weight may be spelled as a node is, so the columns
    that hold the most ids come first."""
    wanted = set(ids)
    own: dict[str, Hashable] = {}
    for column in sorted(columns, key=lambda column: len(wanted.intersection(column.ids))):
        own.update(zip(column.ids, column.values, strict=True))
    if not wanted <= own.keys():
        # The reader trims an id, and composes its accents.
        own = {unicodedata.normalize("NFC", id.strip()): at for id, at in own.items()} | own
    return [own.get(id, id) for id in ids]
