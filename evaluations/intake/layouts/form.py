"""The datasheet form: labels scattered over a sheet, each with its value and unit to its right."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from evaluations.datasheet.flat_fields import IDENTITY, SINGLE_VALUES
from evaluations.datasheet.labels import Meaning, Rank, is_heading, is_qualifier, is_unit, recognise
from evaluations.datasheet.numbers import split_unit
from evaluations.datasheet.units import LENGTH
from evaluations.datasheet.vocabulary import says_nothing, words
from evaluations.intake.formats.cells import Cell, Sheet
from evaluations.intake.layouts.labelled_cells import DUTY, Entry, Record, as_text, is_figure, is_numeric, label_at
from evaluations.intake.layouts.printed_columns import DANGLING
from evaluations.intake.layouts.tabulation_search import role
from evaluations.intake.remarks import Interview

# Fields that a datasheet gives in several columns, for each impeller or operating point.
_BY_COLUMN = ("bep_flow", "bep_head", "rated_flow", "rated_head", "impeller_diameter")
_GOES_ON = re.compile(r"to|[+~x×]")
_QUALIFIES = re.compile(r"(?i)[x×] ?10.*|(?:/ ?|per )stage|\(imp\.?\)|imperial")
_A_BOUND = re.compile(r"(?i)\(?max\.?\)?|or (?:less|more)")
_TITLES = {spec.label for spec in SINGLE_VALUES.values()}


class Piece(NamedTuple):
    """A cell, or the label or the value of a cell that holds both."""

    column: int
    cell: Cell

    @property
    def text(self) -> str:
        return self.cell if isinstance(self.cell, str) else ""


def read_form(sheet: Sheet, rows: range, interview: Interview) -> list[Record]:
    """A record for each form in these rows: a new one starts where the tag or the vendor is asked for again."""
    form = _Form(sheet, rows, interview)
    records: list[Record] = []
    asked: set[str] = set()
    has_values = False
    for row in rows:
        entries = list(form.entries(row))
        names = {entry.label.field for entry in entries if entry.label.field in IDENTITY}
        if entries and (not records or (has_values and names & asked)):
            records.append(Record(sheet, sheet.place(row)))
            asked, has_values = set(), False
        if entries:
            records[-1].entries += entries
            asked |= names
            has_values = has_values or any(entry.label.spec.measured for entry in entries)
    return records


class _Form:
    def __init__(self, sheet: Sheet, rows: range, interview: Interview) -> None:
        self.sheet, self.rows, self.interview = sheet, rows, interview
        self.headings: dict[int, str] = {}
        filled = {row: [sheet.text(row, at) for at in sheet.filled(row)] for row in rows}
        self.section_rows = {row for row, texts in filled.items() if len(texts) == 1 and is_heading(texts[0])}
        self.has_header = any(role(text) == "labels" for texts in filled.values() for text in texts[:3])
        self.label_columns = {at for row in rows for at in sheet.filled(row) if self.is_numeric_label(row, at)}

    def is_numeric_label(self, row: int, column: int) -> bool:
        """But not one in a row of headings, which says nothing of where the form's labels are."""
        text = self.sheet.text(row, column)
        return is_numeric(recognise(text)) and not is_unit(text) and not recognise(self.sheet.text(row, column - 1))

    def entries(self, row: int) -> Iterator[Entry]:
        pieces = self.pieces(row)
        index, stem = 0, ""
        while index < len(pieces):
            label, index = pieces[index], index + 1
            if not label.text or is_figure(label.cell) or says_nothing(label.text):
                continue
            run = _run(label, pieces[index:])
            following = pieces[index + len(run) : index + len(run) + 2]
            if not run and self.note_heading(row, label, following):
                stem = label.text
                continue
            unit = next((piece.text for piece in run if is_unit(piece.text)), "") or next(
                (split_unit(piece.text)[1] for piece in run), ""
            )
            heading = self.heading(label.column)
            meaning = recognise(label.text, heading, unit)
            # "Impeller dia. rated" after a flow is a label of its own, as its unit shows.
            whole = meaning and meaning.field.endswith("diameter") and LENGTH.find(unit) in ("mm", "in")
            if stem and not whole and (is_qualifier(label.text) or words(label.text) in (("flow",), ("head",))):
                # "Impeller dia.: rated 310, max. 330" and "BEP: flow 940, head 172"
                heading = (
                    stem
                    if is_qualifier(label.text)
                    else " ".join(word for word in words(stem) if word not in ("flow", "head"))
                )
                meaning = recognise(f"{heading} {label.text}", self.heading(label.column), unit)
            else:
                stem = label.text if not is_qualifier(label.text) or not run else ""
                stem = (
                    " ".join(word for word in words(stem) if word not in ("rated", "normal", "min", "max"))
                    if run and "bep" not in words(stem)
                    else stem
                )
            if meaning and not is_numeric(meaning):
                value, used = self.word_value(row, label, pieces[index:])
                if value or meaning.field not in IDENTITY:
                    yield from self.entry(row, label, meaning, value or Piece(label.column, ""))
                index += used
                continue
            if meaning and not _values(run) and following and self.is_misspelt_value(label, run, following):
                run = [*run, following[0]]
            yield from self.numbers(row, label, heading, meaning, _with_its_qualifier(run, following, meaning))
            index += len(run)

    def pieces(self, row: int) -> list[Piece]:
        pieces = []
        filled = self.sheet.filled(row)
        for at in filled:
            cell = self.sheet.cell(row, at)
            if not self.is_line_number(row, at):
                followed = is_figure(self.sheet.cell(row, at + 1))
                parts = _split(cell, followed) if isinstance(cell, str) and len(cell) < 300 else [cell]
                pieces += [Piece(at, part) for part in parts if part not in ("", ":", "=")]
        return pieces

    def is_line_number(self, row: int, column: int) -> bool:
        text = as_text(self.sheet.cell(row, column))
        if not (text.isascii() and text.isdigit() and len(text) < 4):
            return False
        steps = [
            step for step in (-2, -1, 1, 2) if as_text(self.sheet.cell(row + step, column)) == str(int(text) + step)
        ]
        return len(steps) > 1

    def note_heading(self, row: int, label: Piece, following: list[Piece]) -> bool:
        """A section's heading holds from its column to the next heading in its row."""
        beside = following[0] if following else None
        if not is_heading(label.text):
            return False
        if beside and not is_heading(beside.text) and (recognise(label.text) or beside.column <= label.column + 1):
            return False  # "Casing | Double volute" is a label with its value
        if is_qualifier(label.text) and (
            any(at < label.column and not self.is_line_number(row, at) for at in self.sheet.filled(row))
            or (beside and is_qualifier(beside.text))
        ):
            return False  # "Rated | Max." head columns, not a section
        alone = len([at for at in self.sheet.filled(row) if not self.is_line_number(row, at)]) == 1
        # A centred heading starts to the right of its labels.
        column = max((at for at in self.label_columns if at <= label.column), default=0)
        if alone and column <= min(self.label_columns, default=0) and len(self.headings) < 2:
            self.headings = {}
        self.headings[column] = label.text
        return True

    def heading(self, column: int) -> str:
        return self.headings.get(max((at for at in self.headings if at <= column), default=-1), "")

    def column_heading(self, row: int, column: int) -> str:
        """The "Rated", "Required" or "Remarks" above a value: in its section, or in a header for the whole form."""
        for above in range(row - 1, max(row - 40, self.rows.start - 1), -1):
            text = as_text(self.sheet.seen(above, column))
            heads = text and not is_figure(text) and role(text) in ("qualifier", "required", "aside")
            if heads and self.sheet.origin(above, column)[1] > 0:
                return text
            if above in self.section_rows and not self.has_header:
                break
        return ""

    def word_value(self, row: int, label: Piece, rest: list[Piece]) -> tuple[Piece | None, int]:
        """The text after a label, unless that is the next label; and how many pieces it took."""
        skipped = 0
        while (
            len(rest) > skipped + 1
            and (
                rest[skipped].text in ("-", "–", "—")
                or role(self.column_heading(row, rest[skipped].column)) == "required"
            )
            and rest[skipped + 1].column == rest[skipped].column + 1
            and rest[skipped + 1].column not in self.label_columns
        ):
            skipped += 1
        if not rest:
            return None, 0
        value = rest[skipped]
        apart = (
            value.column > label.column + 1
            and self.sheet.origin(row, value.column - 1) != (row, label.column)
            and not skipped
        )
        if recognise(value.text) and value.column != label.column and not re.fullmatch("(?i)alt.*|option", value.text):
            return None, 0
        has_own = is_figure(self.sheet.cell(row, value.column + 1)) and not self.is_line_number(row, value.column + 1)
        if value.text.endswith(":") or (apart and (value.column in self.label_columns or has_own)):
            return None, 0
        return value, skipped + 1

    def is_misspelt_value(self, label: Piece, run: list[Piece], following: list[Piece]) -> bool:
        """Words where a number belongs are refused, not passed over; but they may be the next label."""
        piece = following[0]
        if (
            piece.column > (run or [label])[-1].column + 1
            or piece.column in self.label_columns - {label.column}
            or piece.text.endswith(":")
        ):
            return False
        return (
            not recognise(piece.text)
            and not is_qualifier(piece.text)
            and not any(is_figure(one.cell) for one in following[1:])
        )

    def numbers(
        self, row: int, label: Piece, heading: str, meaning: Meaning | None, run: list[Piece]
    ) -> Iterator[Entry]:
        values = _values(run)
        leading = run[0].text if run and is_unit(run[0].text) else ""
        if not values and meaning:
            yield from self.entry(row, label, meaning, Piece(label.column, ""))
        for value in values:
            after = run[run.index(value) + 1 :]
            before = [piece.text for piece in run[: run.index(value)] if is_unit(piece.text)]
            unit = (
                before[-1]
                if leading and not is_unit(run[-1].text)
                else next((piece.text for piece in after if is_unit(piece.text)), leading)
            )
            if not unit and not after:
                unit = self.unknown_unit(row, value)
            above = self.column_heading(row, value.column)
            own = meaning
            if role(above) == "qualifier" and (len(values) > 1 or not meaning or meaning.field in _BY_COLUMN):
                own = recognise(label.text, above, unit)
            elif role(above) == "required" and meaning:
                own = (
                    Meaning(meaning.field, Rank.LOOSE, meaning.unit)
                    if meaning.field in DUTY and len(values) == 1
                    else None
                )
            elif (role(above) == "aside" and value != values[0]) or (
                len(values) > 2 and meaning and meaning.rank == Rank.LOOSE
            ):
                own = None
            if own or is_figure(value.cell):
                yield from self.entry(row, label, own, value, unit, f" ({above})" if own != meaning and above else "")

    def unknown_unit(self, row: int, value: Piece) -> str:
        """A short word after a number is its unit, though none that is known: the message should name it."""
        text = self.sheet.text(row, value.column + 1)
        return text if "/" in text and len(text) < 12 and not is_figure(text) and not recognise(text) else ""

    def entry(
        self, row: int, label: Piece, meaning: Meaning | None, value: Piece, unit: str = "", which: str = ""
    ) -> Iterator[Entry]:
        place = self.sheet.place(row, label.column) + which
        if as_text(self.sheet.cell(row, label.column)) != label.text:
            place += f" ({label.text[:30].rstrip(':')})"
        if found := label_at(self.interview, place, label.text, meaning):
            yield Entry(found, value.cell, self.sheet, row, value.column, unit)


def _run(label: Piece, rest: list[Piece]) -> list[Piece]:
    """The figures, units and dashes that follow a label. "RPM" before a figure may be the next label."""
    for index, piece in enumerate(rest):
        if is_unit(piece.text):
            own = recognise(piece.text)
            quantity = "speed" if own and own.field == "speed" else "power"
            if (
                own
                and rest[index + 1 :]
                and is_figure(rest[index + 1].cell)
                and quantity not in words(label.text)
                and index
            ):
                return rest[:index]
        elif not is_figure(piece.cell) and not (piece.text and says_nothing(piece.text)):
            return rest[:index]
    return rest


def _with_its_qualifier(run: list[Piece], following: list[Piece], meaning: Meaning | None) -> list[Piece]:
    """A "per stage" or a "to" in the next cell goes with the figure, which is then refused as it would be in one."""
    values = [piece for piece in _values(run) if is_figure(piece.cell)]
    if not values or not following or following[0].column != run[-1].column + 1:
        return run
    text, rest = following[0].text, following[1:]
    is_an_operation = _GOES_ON.fullmatch(text) and rest and is_figure(rest[0].cell)
    # With anything after it, or beside a rated value, "Max." is the next label.
    is_a_bound = meaning and meaning.field == "l3_d4" and not rest and _A_BOUND.fullmatch(text)
    if not (is_an_operation or is_a_bound or _QUALIFIES.fullmatch(text)):
        return run
    last = values[-1]
    return [last._replace(cell=f"{as_text(last.cell)} {text}") if piece is last else piece for piece in run]


def _values(run: list[Piece]) -> list[Piece]:
    return [piece for piece in run if not is_unit(piece.text) and not re.fullmatch("[-–—]", piece.text)]


def _split(text: str, followed: bool) -> list[Cell]:
    """Part "Tag: P-101  Vendor: A" or "Speed 2975 rpm" into labels and values."""
    if recognise(text) and (followed or text in _TITLES or not re.search(r"[:=]\s*\S|\s\d", text)):
        return [text]
    label, *rest = re.split(r"\s*[:=]\s*(?![^()]*\))", text)
    if not rest or not rest[0]:
        return [text] if followed else _split_figure(text)
    parts: list[Cell] = [f"{label}:"]
    for middle in rest[:-1]:
        said = middle.split()
        known = [
            at
            for at in range(len(said))
            if not is_figure(said[at])
            and not (at and is_unit(said[at]) and is_figure(said[at - 1]))
            and recognise(" ".join(said[at:]))
        ]
        at = next(iter(known), max(len(said) - 1, 0))
        parts += [" ".join(said[:at]).rstrip(",;"), " ".join(said[at:]) + ":"]
    return [*parts, rest[-1]]


def _split_figure(text: str) -> list[Cell]:
    for gap in re.finditer(r" (?=\d)", text):
        label, figure = text[: gap.start()], text[gap.end() :]
        unit = split_unit(figure)[1]
        if (
            not DANGLING.search(label)
            and is_figure(figure)
            and (not unit or is_unit(unit))
            and is_numeric(recognise(label))
        ):
            return [label, figure]
    return [text]
