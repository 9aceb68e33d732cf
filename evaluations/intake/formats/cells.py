"""A sheet of cells: what every file format is turned into before its layout is worked out."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import accumulate, islice, takewhile

from evaluations.datasheet.unit_words import is_unit
from evaluations.intake import limits


@dataclass(frozen=True)
class Formatted:
    """A number whose cell format shows a unit after it."""

    value: float
    unit: str


@dataclass(frozen=True)
class Unusable:
    """A cell that is filled, but with nothing that can be read."""

    reason: str

    def __str__(self) -> str:
        return "(unreadable)"


class Verbatim(str):
    """Text that the spreadsheet marks as text: a model called "N/A" is then no missing value."""

    __slots__ = ()


# An empty cell is "".
Cell = str | float | bool | Formatted | Unusable


@dataclass(frozen=True)
class Revised:
    """What is left of a cell, and the text that was struck out of it. A sheet keeps the two apart."""

    cell: Cell
    struck: str


# A cell with its row and column.
Placed = tuple[int, int, Cell | Revised]
# First row, first column, last row, last column, counted from 0.
Range = tuple[int, int, int, int]

UNCOMPUTED = Unusable("is a formula that was never computed; open the file in a spreadsheet and save it again")
DATE = Unusable(
    "holds a date or time, which a spreadsheet makes of 1.12 or 2-3/8; format the cell as a number and retype it"
)

# As the binary formats number them.
ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

_NAMED_FORMATS = {"percent": "0%"} | dict.fromkeys(
    ("general number", "fixed", "scientific", "currency", "euro currency", "yes/no", "true/false", "on/off"), "General"
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad\u202a\u202c"))
_QUALIFYING = re.compile(r'(?i)^"(?P<bound>[<>≤≥]=?) ?"|[0#?] ?" ?(?P<after>[^"]*(?:stage|[x×] ?10)[^"]*)"')
_LITERALS = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].')


def clean(text: str) -> str:
    return (text if text.isascii() else text.translate(_INVISIBLE)).strip()


def error_cell(code: str) -> Unusable:
    return Unusable(f"holds the error {code[:20]} where its formula should give a value")


def numbered_error(number: int) -> Unusable:
    return error_cell(ERROR_CODES.get(number, "#N/A"))


def in_named_format(value: float, code: str) -> Cell:
    """As `in_format`, for HTML and XML, which give the usual formats by name."""
    return in_format(value, _NAMED_FORMATS.get(code.casefold(), code))


def in_format(value: float, code: str) -> Cell:
    """A number as its format code presents it: a date, a percentage, with a unit, or with words that qualify it.

    >>> in_format(61.0, '0.0" in-1"'), in_format(2980.0, "#,##0")
    (Formatted(value=61.0, unit='in-1'), 2980.0)
    """
    if remark := _qualifying(code):
        return f"{remark['bound']} {value:.15g}" if remark["bound"] else f"{value:.15g} {remark['after']}"
    unit = _shown_with(code)
    if unit == "%":
        return Formatted(float(f"{value * 100:.15g}"), unit)
    return DATE if unit is None else Formatted(value, unit) if unit else value


@lru_cache(maxsize=1024)
def _qualifying(code: str) -> re.Match[str] | None:
    return _QUALIFYING.search(code[:255])


@lru_cache(maxsize=1024)
def _shown_with(code: str) -> str | None:
    """The unit in a number format, "" if it has none, and None if it is a date's."""
    code = re.split(r';(?=(?:[^"]*"[^"]*")*[^"]*$)', code[:255])[0]
    symbols = re.sub("(?i)general|standard", "", _LITERALS.sub("", code))
    if re.search("[dmyhs]|e(?![-+0])", symbols, re.IGNORECASE):
        return None
    # The unit follows the last place for a digit; a sign such as Ø may stand before the first.
    masked = _LITERALS.sub(lambda literal: "_" * len(literal[0]), code)
    start = max((place.end() for place in re.finditer("(?i)general|standard|[#0?]", masked)), default=0)
    unit = _LITERALS.sub(lambda literal: "".join(filter(None, literal.groups())), code[start:].lstrip(",.")).strip()
    return "%" if "%" in symbols else unit if unit != "%" and is_shown_unit(unit) else ""


def is_shown_unit(text: str) -> bool:
    """An unknown unit, such as gal/h, is handed on to be refused: passed over, it would become the label's unit."""
    return is_unit(text) or bool(re.fullmatch(r"[^\W\d][\w .]{0,12}/ ?[^\W\d]\w{0,8}", text))


def column_name(column: int) -> str:
    """
    >>> column_name(0), column_name(27)
    ('A', 'AB')
    """
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


@lru_cache(maxsize=4096)
def column_number(name: str) -> int:
    """
    >>> column_number("A"), column_number("AB")
    (0, 27)
    """
    return int(name[-1], 36) - 10 + (26 * (column_number(name[:-1]) + 1) if name[:-1] else 0)


@dataclass(eq=False)
class Sheet:
    """`rows` may be ragged. `separator` is set for delimited text, and `lines`, which names each row, for a PDF.

    `struck` is the text that was struck out, by row and column. It is not in `rows`. `notes` are for the reader.
    """

    name: str
    rows: list[list[Cell]]
    merges: list[Range] = field(default_factory=list)
    separator: str = ""
    lines: list[str] = field(default_factory=list)
    hidden: bool = False
    continues: bool = False
    struck: dict[tuple[int, int], str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else ""

    def text(self, row: int, column: int) -> str:
        cell = self.cell(row, column)
        return cell if isinstance(cell, str) else ""

    def filled(self, row: int) -> list[int]:
        return [column for column, cell in enumerate(self.rows[row]) if cell != ""]

    def window(self, start: int) -> range:
        """The rows from `start` on in which labels are sought, so that a sheet of other figures is soon done with."""
        sizes = accumulate(len(row) + 5 for row in islice(self.rows, start, None))
        return range(start, start + sum(1 for _ in takewhile(lambda size: size <= limits.SOUGHT_CELLS, sizes)))

    def origin(self, row: int, column: int) -> tuple[int, int]:
        """The cell that holds what is seen here: the top left of a merged range."""
        return self._origins.get((row, column), (row, column))

    def seen(self, row: int, column: int) -> Cell:
        return self.cell(*self.origin(row, column))

    def place(self, row: int, column: int | None = None) -> str:
        if self.lines:
            return self.lines[row] + ("" if column is None else f", column {column + 1}")
        where = f"row {row + 1}" if column is None else f"row {row + 1}, cell {column_name(column)}{row + 1}"
        return f"sheet '{self.name}', {where}" if self.name else where

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @cached_property
    def _origins(self) -> dict[tuple[int, int], tuple[int, int]]:
        # Ranges are cut to the filled part of the sheet: one range may cover seventeen billion cells.
        ranges = [
            (range(top, min(bottom + 1, len(self.rows))), range(left, min(right + 1, self.width)))
            for top, left, bottom, right in self.merges
            if self.cell(top, left) != ""
        ]
        limits.check_count(
            sum(len(rows) * len(columns) for rows, columns in ranges), limits.MERGED_CELLS, "merged cells"
        )
        return {(row, column): (rows[0], columns[0]) for rows, columns in ranges for row in rows for column in columns}


class Allowance:
    """Counts a workbook's cells, up to each row's last filled one, and refuses them once they pass the limits."""

    def __init__(self) -> None:
        self.used = self.unfilled = 0

    def count_row(self, row: int, width: int) -> None:
        """For a survey, which counts without building."""
        if width:
            self.used += width
            self._check(row, width - 1)

    def count_unfilled(self, cells: int) -> None:
        """Cells that have only a border or a colour take time as well."""
        self.unfilled += cells
        limits.check_count(self.unfilled, limits.FORMATTED_CELLS, "formatted cells")

    def sheet(self, name: str, cells: Iterable[Placed], merges: list[Range], hidden: bool = False) -> Sheet:
        struck: dict[tuple[int, int], str] = {}

        def standing() -> Iterator[tuple[int, int, Cell]]:
            for row, column, cell in cells:
                if isinstance(cell, Revised):
                    struck[row, column] = cell.struck
                    limits.check_count(len(struck), limits.CELLS, "cells")
                    self._check(row, column)
                yield row, column, cell.cell if isinstance(cell, Revised) else cell

        return Sheet(name, self.rows(standing()), merges, hidden=hidden, struck=struck)

    def rows(self, cells: Iterable[tuple[int, int, Cell]]) -> list[list[Cell]]:
        rows: list[list[Cell]] = []
        for row, column, cell in cells:
            if cell == "":
                continue
            if row >= len(rows):
                self.used += row - len(rows)
                self._check(row, column)
                rows.extend([] for _ in range(row + 1 - len(rows)))
            gap = column + 1 - len(rows[row])
            self.used += max(gap, 1)
            self._check(row, column)
            rows[row].extend([""] * gap)
            rows[row][column] = cell
        return rows

    def _check(self, row: int, column: int) -> None:
        if row >= limits.ROWS or column >= limits.COLUMNS or self.used > limits.CELLS:
            limits.check_count(row + 1, limits.ROWS, f"rows on a sheet ({limits.BIDS:,} bids)")
            limits.check_count(column + 1, limits.COLUMNS, "columns")
            limits.check_count(self.used, limits.CELLS, "cells")
