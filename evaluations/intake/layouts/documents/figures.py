"""Each figure on a page, with the label that it belongs to: beside it, on two lines around it, or above it."""

import re
from collections.abc import Iterator
from dataclasses import replace

from evaluations.datasheet import units
from evaluations.datasheet.labels import recognise
from evaluations.intake.layouts.documents import statements
from evaluations.intake.layouts.documents.caveats import Caveats
from evaluations.intake.layouts.documents.conditions import condition_of, in_its_section, temperature_for
from evaluations.intake.layouts.documents.duty_columns import in_its_column
from evaluations.intake.layouts.documents.label_text import column_heading, lines_of, parted, tag_over, unit_in
from evaluations.intake.layouts.documents.lexicon import FOREIGN, said
from evaluations.intake.layouts.documents.neighbours import Neighbours, gap
from evaluations.intake.layouts.documents.other_fields import OtherFields
from evaluations.intake.layouts.documents.plant_tags import PLANT_TAG
from evaluations.intake.layouts.documents.rows import (
    APART,
    FURTHEST,
    Row,
    is_in_a_later_column,
    is_in_the_margin,
    rest_of_row,
    row_around,
    row_of,
    unit_after,
    unit_in_row,
    with_unit_after,
)
from evaluations.intake.layouts.documents.sections import ELSEWHERE, Section, Sections
from evaluations.intake.layouts.documents.senses import MOTORS, QUANTITIES, ROLES, STATES, Ideas, sense_of
from evaluations.intake.layouts.documents.statements import GUESS, USUAL, WEAK, Sense, Statement
from evaluations.intake.layouts.documents.stems import is_a_role, stem_of
from evaluations.intake.layouts.documents.tokens import Kind, Token
from evaluations.intake.layouts.documents.unlabelled import by_its_unit
from evaluations.intake.layouts.documents.written_units import Unit

_OF_A_POINT = ("flow", "head", "impeller_diameter")
_WITH_THE_POINT = ("power", "maximum_flow", "minimum_flow", "liquid_density")
_A_FULL_STOP = re.compile(r"(?<=[a-z]{5})\. (?=[A-Z][a-z]+ )")


class Figures:
    def __init__(self, near: Neighbours, sections: Sections) -> None:
        self.near, self.sections, self.blurred = near, sections, near.page.scanned
        self.caveats, self.others = Caveats(near), OtherFields(near, sections)

    def statements(self) -> Iterator[Statement]:
        for figure in self.near.tokens:
            # "01" is a revision's mark.
            if figure.kind is not Kind.FIGURE or re.match(r"0\d", figure.text) or is_in_the_margin(self.near, figure):
                continue
            yield from self._speed_range(figure) or filter(None, [self._statement(figure)])

    def _speed_range(self, figure: Token) -> list[Statement]:
        ends = re.split(r" ?(?:[-–~]|\.{2,3}|to) ?", figure.text)
        row = row_of(self.near, figure) if len(ends) == 2 else None
        if not row or not re.match(r"(?i)(?:operating )?speed range|drehzahlbereich", row.label.text):
            return []
        unit, doubt = unit_in_row(self.near, figure, row, row.label.text), "it may be the range of the design"
        return [
            Statement(Sense(field, USUAL, doubt), row.label.text, end, figure, self.near.page, *unit)
            for field, end in zip(("minimum_speed", "maximum_speed"), ends, strict=True)
        ]

    def _statement(self, figure: Token) -> Statement | None:
        level, around = row_of(self.near, figure), row_around(self.near, figure)
        found = next((one for row in (around, level) if row and (one := self._in_row(figure, row))), None)
        row = around or level
        if found and row and (found.sense.rank >= WEAK or is_a_role(row.label)):
            return found
        others = (found, self._after_its_unit(figure), self._under_heading(figure, row))
        best = max(filter(None, others), key=lambda one: one.sense.rank, default=None)
        is_its_rows = found and best and found.sense.field != best.sense.field and found.sense.rank > -1
        return found if is_its_rows else best or by_its_unit(self.near, self.sections, figure, row)

    def _in_row(self, figure: Token, row: Row) -> Statement | None:
        if row.label.text.casefold().strip(" :") == "to":
            return None  # the end of a range, whose label stands before its start
        values = row.values
        place = values.index(figure)
        is_named = is_a_role(row.label) and len(values) == 1
        heading = None if is_named else column_heading(self.near, figure, row.label)
        if heading and heading.is_aside:
            return None
        found: list[tuple[Sense, str, Unit | None, str]] = []
        for text in lines_of(self.near, row.label, figure):
            own, is_parted = parted(text, place, row.parts if place < row.parts else len(values))
            unit, unit_text = unit_in_row(self.near, figure, row, own if is_parted else text)
            if not unit and is_parted:
                unit, unit_text = unit_in(text, self.blurred)
            if not unit and heading:
                unit, unit_text = unit_in(heading.text, self.blurred)
            ideas = heading.ideas if heading and not is_parted else frozenset()
            if sense := self._sense(own, unit, row, figure, ideas):
                if heading and heading.is_required and len(values) > 1 and not sense.field.startswith("rated"):
                    return None
                if not is_parted and not ideas and not (heading and heading.is_offered):
                    sense = self._among_others(sense, figure, row, unit)
                found.append((sense, text, unit, unit_text))
            elif said(own).ideas & QUANTITIES and not said(own).unknown:
                return None  # in the other language too, it is then another quantity
        if not found:
            return None
        sense, text, unit, unit_text = max(found, key=lambda one: (not one[0].doubt, one[0].rank))
        if len({one[0].field for one in found if one[0].rank >= USUAL}) > 1:
            sense = replace(sense, doubt="the labels above and below it differ")
        if heading and heading.is_required and not sense.field.startswith("rated"):
            sense = Sense(sense.field, GUESS, "it is what the buyer asks, not what is offered")
        if heading and heading.is_another_speeds and not sense.field.endswith("speed"):
            sense = Sense(sense.field, min(sense.rank, WEAK), f"it stands in the column headed '{heading.text}'")
        if unit and unit.second and place and values[place - 1].again == figure.text:
            return None  # the figure before it, in the second unit
        if not heading and not is_named and is_in_a_later_column(self.near, figure, row):
            sense = Sense(sense.field, min(sense.rank, WEAK + 0.5), sense.doubt or "it stands in a second column")
        bare = {one.text for one in values[: row.parts] if one.kind is Kind.FIGURE and not one.unit}
        if not heading and len(bare) > 3:
            sense = Sense(sense.field, min(sense.rank, GUESS + 0.4), sense.doubt or "it is one of a row of figures")
        if not is_named and not sense.doubt:
            sense = in_its_column(sense, self.near, self.sections, figure, row, is_read=bool(heading))
        sense = replace(sense, doubt=sense.doubt or row.doubt or self.caveats.on(sense.field, figure, row, text))
        unit, unit_text = with_unit_after(figure, row, unit) or (unit, unit_text)
        statement = Statement(sense, text.strip(" :="), figure.text, figure, self.near.page, unit, unit_text)
        return replace(statement, at_kelvin=temperature_for(figure, row))

    def _among_others(self, sense: Sense, figure: Token, row: Row, unit: Unit | None) -> Sense:
        """A later figure of a row is its label's only if it is of the same kind, as one in other units is."""
        first = next(one for one in row.values if one.kind is Kind.FIGURE)
        if first is figure:
            return sense
        if figure.unit and figure.unit.factor != 1 and first.again == figure.text:
            return replace(sense, rank=min(sense.rank, WEAK))  # "(1.4 MGD)" is rounded far more
        if figure.unit or (unit and unit_after(figure, row)):
            return sense
        is_near = gap(first, figure) < 10 * len(row.values)
        is_a_mark = len(figure.text) < 3 and figure.text.isdigit() and len(first.text) > len(figure.text)
        if tag_over(self.near, figure):
            return replace(sense, doubt=sense.doubt or statements.IN_A_COLUMN)
        return sense if is_near and not is_a_mark and not first.unit else Sense(sense.field, -1, "it is no label's")

    def _sense(self, label: str, unit: Unit | None, row: Row, figure: Token, column: Ideas) -> Sense | None:
        name = unit_in(label, self.blurred, keep_name=True)[1]
        ideas, unknown = said(name, self.blurred)
        if not unit and (
            len(name) > 60 or not re.search(r"[^\W\d]{2}|[\u2e80-\ud7ff]|[Ss]\. ?[Gg]|[LD]\W?[134³]", name)
        ):
            return None  # a lone letter is a symbol only where a unit says so
        section = self.sections.of(row.label, figure)
        if not figure.said_after - ROLES and (other := self.others.sense(label, name, unit, section, row.label)):
            return other
        stem = stem_of(self.near, row.label, ideas, unknown)
        ideas |= figure.said_after
        if "case" in column:
            sense = self._sense(label, unit, row, figure, frozenset())
            return sense and Sense(sense.field, min(sense.rank, GUESS + 0.3), ELSEWHERE["case"])
        if state := condition_of(ideas | stem | column, unit, f"{name} {section.heading}"):
            if section.subject in ("utility", "component") and not (ideas | stem) & {"liquid", "pump", "suction"}:
                return None
            is_one_of_several = bool(column or stem) or len(row.values) > 1
            return in_its_section(state, section, unknown, is_one_of_several, name)
        # A label above that is of another quantity is only the line before.
        is_another = unit and stem & (QUANTITIES | STATES) and not stem & {"utility", "component"}
        ideas |= frozenset() if is_another and not sense_of(ideas | stem, unit) else stem
        if "bep" in ideas and "rated" in ideas and "speed" in ideas:
            ideas -= {"rated"}
        sense = sense_of(ideas, unit)
        if sense and column and not ideas & ROLES - {"bep"}:
            is_of_a_point = sense.field.endswith(_OF_A_POINT) or len(row.values) > 1
            in_column = sense_of(ideas | column, unit)
            is_a_limit = sense.field == "liquid_density" and column & {"min", "max"}
            sense = in_column if is_of_a_point or is_a_limit or in_column == sense else replace(sense, rank=WEAK + 0.9)
        elif sense and section.qualifiers and not ideas & ROLES - {"bep"} and sense.field.endswith(_OF_A_POINT):
            if "bep" not in ideas | section.qualifiers:
                sense = sense_of(ideas | section.qualifiers & ROLES, unit)
            elif section.qualifiers & {"bep", "impeller"}:
                sense = sense_of(ideas | section.qualifiers, unit)
        if not sense and unit and len(name) > 45 and len(sentences := _A_FULL_STOP.split(name)) > 1:
            last = self._sense(sentences[-1], unit, row, figure, column)
            return last and Sense(last.field, min(last.rank, WEAK), last.doubt or statements.IN_A_SENTENCE)
        if not sense and len(unknown) + len(ideas) > 3 and unit and not ideas & {*FOREIGN, "utility", "component"}:
            tail = said(" ".join(name.split()[-3:]), self.blurred).ideas
            sense = sense_of(tail, unit) if tail & QUANTITIES else None
        is_a_stretch = unknown and (not unit or (not ideas & (QUANTITIES | ROLES) and len(unknown) > 3))
        if not sense or (unknown and "diameter" in sense.field and "impeller" not in ideas):
            return None
        # On a drawing, "dia" is any hole's, and what cannot be read is no label.
        if (
            self.blurred
            and not ideas & (QUANTITIES | ROLES | {"shaft", "p2"})
            and sense.field.endswith(("power", "diameter"))
        ):
            return None
        if is_a_stretch and not (len(unknown) < 3 and ideas & {"sg", "density"}):
            return None
        if unknown:
            rank = min(sense.rank, WEAK + 0.5) - min(len(unknown), 8) / 10
            sense = Sense(sense.field, rank, sense.doubt or f"its label also says '{unknown[0]}'")
        return self._in_section(sense, section, row.label, ideas)

    def _in_section(self, sense: Sense, section: Section, label: Token, ideas: Ideas) -> Sense | None:
        is_the_pumps = ("pump" in ideas and section.subject != "existing") or sense.field == "line_frequency"
        if sense.field.endswith(("speed", "power", statements.EFFICIENCY)) and not is_the_pumps:
            is_shafts = sense.field == "power" and "shaft" in ideas and "rated" not in ideas
            if section.subject == "motor" and not is_shafts:
                return Sense("speed", GUESS, MOTORS) if sense.field == "speed" else None
            if section.subject in ("motor", "component", "continued") or self.sections.is_among_electrics(label):
                return Sense(sense.field, min(sense.rank, WEAK + is_shafts), MOTORS)
        if section.subject in ("utility", "component") and not is_the_pumps and "impeller" not in ideas:
            is_exact = sense.rank > USUAL + 0.5 or "bep" in ideas
            return Sense(
                sense.field, min(sense.rank, WEAK if is_exact else GUESS), f"it stands under '{section.heading}'"
            )
        if section.subject == "phase" and sense.field == "liquid_density":
            return Sense(sense.field, GUESS, f"it stands under '{section.heading}'")
        is_off_duty = section.qualifiers & {"min", "max", "normal"} and "rated" not in section.qualifiers | ideas
        if is_off_duty and sense.field in _WITH_THE_POINT and "stable" not in ideas:
            return Sense(sense.field, min(sense.rank, WEAK), sense.doubt or f"it stands under '{section.heading}'")
        is_the_duty = section.subject == "test" and ideas & {"rated", "requested"}
        if not is_the_duty and (doubt := ELSEWHERE.get(section.subject)):
            return Sense(sense.field, min(sense.rank, WEAK) - 0.5, doubt)
        return sense

    def _after_its_unit(self, figure: Token) -> Statement | None:
        """ "RPM 2975", where the unit is all the label that there is."""
        label = next(iter(self.near.before(figure, 0.9)), None)
        if not label or label.kind is not Kind.UNIT or not label.unit or figure.unit or gap(label, figure) > FURTHEST:
            return None
        earlier = next(iter(self.near.before(label)), None)
        own = next((one for one in self.near.after(figure)[:1] if one.kind is Kind.UNIT), None)
        if earlier and earlier.kind is Kind.FIGURE and own and not own.text.endswith(":") and gap(figure, own) < 4:
            return None  # "90 kW 3600 RPM"
        is_a_label = earlier and earlier.kind is Kind.TEXT and not re.search(r"\d\d", earlier.text)
        ideas = said(label.text).ideas or frozenset({"speed"} if label.unit.dimension is units.SPEED else ())
        theirs = said(earlier.text).ideas if earlier and is_a_label else frozenset()
        is_among_units = any(one.kind is Kind.UNIT for one in (*self.near.above(label, 4), *self.near.below(label, 4)))
        is_its_own = is_among_units or theirs & {*ideas, *ROLES, "utility", "component", "motor"}
        is_a_labels_unit = earlier and is_a_label and (is_its_own or gap(earlier, label) < APART)
        if is_a_labels_unit and theirs & {*QUANTITIES, *FOREIGN, "motor", "utility", "component"}:
            return None
        if not ideas & QUANTITIES or not (sense := sense_of(ideas, label.unit)):
            return None
        if (earlier and earlier.kind is Kind.FIGURE and gap(earlier, label) < gap(label, figure)) or is_a_labels_unit:
            sense = Sense(sense.field, WEAK, "its only label is a unit, which may be another figure's")
        if not (placed := self._in_section(sense, self.sections.of(label, figure), label, ideas)):
            return None
        return Statement(placed, label.text, figure.text, figure, self.near.page, label.unit, label.unit_text)

    def _under_heading(self, figure: Token, row: Row | None) -> Statement | None:
        """In a table, or in a form whose labels stand above their boxes."""
        is_labelled = row and gap(row.label, figure) < 30 and not PLANT_TAG.fullmatch(row.label.text)
        beside = said(row.label.text).ideas if row and is_labelled else frozenset()
        # Text before it is a cell like itself if it has a heading of its own, and nothing under it.
        is_a_cell = (
            row
            and self.near.above(row.label, 2.6)
            and all(one.kind is Kind.TEXT for one in self.near.above(figure, 2.6))
        )
        if beside & (QUANTITIES | {"utility", "electrics", "temperature"}) or (beside & FOREIGN and not is_a_cell):
            return None
        if row and re.search(r"\D:$", row.label.text) and gap(row.label, row.cells[0]) < APART:
            return None
        corner = self.near.corner_of(figure)
        column = [corner, *self.near.above(corner, 2)] if corner else self.near.above(figure, 12, margin=0.5)
        rows_above = next((at for at, one in enumerate(column) if one.kind in (Kind.TEXT, Kind.UNIT)), None)
        if rows_above is None or rows_above > 4:
            return None
        heading = [column[rows_above]]
        if (column[rows_above - 1] if rows_above else figure).middle - heading[0].middle > 3.6 * figure.size:
            return None
        for token in column[rows_above + 1 : rows_above + 4]:
            reach = 3.2 if heading[0].kind is Kind.UNIT and said(token.text).ideas & QUANTITIES else 2
            if token.kind not in (Kind.TEXT, Kind.UNIT) or heading[0].middle - token.middle > reach * token.size:
                break
            heading.insert(0, token)
        # A label with a figure of its own beside it heads nothing.
        if any(one.kind is Kind.FIGURE for line in heading for one in self.near.after(line)[:1]):
            return None
        # "RPM" and "BHP" name their quantity. Any other unit alone heads a chart's scale.
        is_in_a_table = corner or sum(one.kind is Kind.TEXT for one in self.near.before(heading[0])) > 1
        lines = [one for one in heading if one.kind is Kind.TEXT] or [
            one for one in heading[:1] if is_in_a_table and said(one.text).ideas & QUANTITIES
        ]
        if not lines:
            return None
        text = " ".join(one.text for one in lines)
        own = [figure, *rest_of_row(self.near, figure)[:1], *(one for one in heading if one.kind is Kind.UNIT)]
        has_it = next((one for one in own if one.unit and (one is figure or one.kind is Kind.UNIT)), None)
        unit = (has_it.unit, has_it.unit_text) if has_it else unit_in(text, self.blurred)
        above = Row(lines[-1], [figure])
        ideas = said(unit_in(text, self.blurred, keep_name=True)[1], self.blurred).ideas
        if not ideas & {*QUANTITIES, *STATES, "diameter"} and not recognise(text):
            return None
        sense = self._sense(text, unit[0], above, figure, beside & ROLES)
        if not sense and len(lines) > 1:
            sense = self._sense(text := lines[-1].text, unit[0], above, figure, beside & ROLES)
        if not sense:
            return None
        more = any(one.kind is Kind.FIGURE for one in self.near.below(figure, 2.6)[:1])
        # The first row may be empty in this column.
        skipped = self.near.between(heading[-1].middle + 0.8 * figure.size, figure.middle - 0.8 * figure.size)
        more = more or sum(one.kind is Kind.FIGURE for one in skipped) > 1
        across = {idea for one in self.near.before(heading[-1], 2) for idea in said(one.text).ideas}
        is_named = row and not self.near.above(row.label, 3.5)
        if rows_above or more or "case" in beside | across or beside & ROLES - {"rated"} or (is_named and not beside):
            rank = min(sense.rank, WEAK + ("rated" in beside) / 2) - rows_above / 10
            sense = Sense(sense.field, rank, sense.doubt or "it is one line of a table")
        if corner or (beside & FOREIGN and figure.unit):
            sense = replace(sense, doubt=sense.doubt or "its label may be another one")
        return Statement(sense, text, figure.text, figure, self.near.page, *unit)
