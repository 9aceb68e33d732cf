"""Whether a file is a table of bids, which is read whole or refused, or a document, which yields proposals."""

import re
from collections import defaultdict

from evaluations.intake.formats.cells import Sheet
from evaluations.intake.layouts.labelled_cells import KEY_FIELDS, Record, is_figure

_LOOKUPS = re.compile(
    r"(?i)lists|(?:(?:list|table) (?:of )?)?units|.*(?:look[ _-]?up|drop[ _-]?down|pull[ _-]?down|pick[ _-]?list).*"
    r"|(?:units? )?conversions?(?: factors)?"
)


def is_table(records: list[Record]) -> bool:
    """Several named bids side by side, or one whose tag and vendor stand in a row with its figures.

    A form's own small tables, such as its operating cases or its revisions, name no bids.
    """
    for rows in _tables(records):
        filled = [one for one in rows if len(_figures(one)) > 2 or len(_figures(one) & KEY_FIELDS) > 1]
        names = {(one.key("tag"), one.key("vendor"), one.key("alternative")) for one in filled}
        # A chart's scale beside a list is a column of bare numbers under a symbol.
        if len({name for name in names if re.search(r"[^\W\d]", "".join(name))}) > 1:
            return True
        named = (one for one in rows if {"tag", "vendor"} <= one.fields and _figures(one))
        if any(len({entry.row for entry in one.entries}) == 1 for one in named):
            return True
    return False


def compares_bids(records: list[Record]) -> bool:
    """Whether a table has figures for several tags, or for several vendors."""
    filled = ([one for one in rows if _gives_a_pump(one)] for rows in _tables(records))
    return any(len({one.key(name) for one in rows} - {""}) > 1 for rows in filled for name in ("tag", "vendor"))


def in_plausible_tables(records: list[Record]) -> list[Record]:
    """Without the records of a form's or a calculation's cells that only happen to line up as a table's do.

    In a table of bids, at least half of those that give anything give a pump's figures where the labels ask for them.
    """
    plausible = []
    for rows in _tables(records):
        # A cell that is merged over several columns is still one.
        filled = {cells: one for one in rows if (cells := _measured_cells(one))}
        if (
            filled
            and 2 * sum(map(_gives_a_pump, filled.values())) >= len(filled)
            and not is_lookup(rows[0].sheet, rows)
        ):
            plausible += rows
    return plausible


def is_lookup(sheet: Sheet, records: list[Record]) -> bool:
    """Whether it is the sheet that a form's drop-down lists and conversions draw on."""
    own = (one for one in records if one.sheet is sheet)
    return bool(_LOOKUPS.fullmatch(sheet.name.strip())) and not any(_figures(one) & KEY_FIELDS for one in own)


def gives_a_shaft_or_bep(records: list[Record]) -> bool:
    return any(_figures(one) & KEY_FIELDS for one in records)


def compares_points(records: list[Record]) -> bool:
    """Whether the columns that were taken for vendors are a test's points: each gives a flow again, and no shaft."""
    columns = [[entry.label.field for entry in one.entries] for one in records if one.table is not None]
    repeating = sum(fields.count("rated_flow") > 1 for fields in columns)
    return 2 * repeating > len(columns) and not any(KEY_FIELDS.intersection(fields) for fields in columns)


def _tables(records: list[Record]) -> list[list[Record]]:
    tables = defaultdict(list)
    for record in records:
        if record.table is not None:
            tables[id(record.table)].append(record)
    return list(tables.values())


def _measured_cells(record: Record) -> frozenset[tuple[int, int]]:
    entries = (one for one in record.entries if one.label.spec.measured and not one.is_blank)
    return frozenset(one.sheet.origin(one.row, one.column) for one in entries)


def _gives_a_pump(record: Record) -> bool:
    figures = _figures(record)
    worded = {one.label.field for one in record.entries if one.label.spec.measured and not one.is_blank} - figures
    is_telling = figures & KEY_FIELDS or (len(figures) > 1 and figures & {"rated_flow", "rated_head"})
    return bool(is_telling) and len(figures) > len(worded)


def _figures(record: Record) -> set[str]:
    entries = (one for one in record.entries if one.label.spec.measured and one.cell != "")
    return {one.label.field for one in entries if is_figure(one.cell)}
