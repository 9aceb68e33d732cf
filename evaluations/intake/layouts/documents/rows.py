"""The row that a figure stands in: its label, the cells beside it, and which of their units is its own."""

import re
from dataclasses import dataclass, field

from evaluations.datasheet import units
from evaluations.datasheet.labels import is_qualifier
from evaluations.intake.layouts.documents.label_text import unit_in
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.neighbours import Neighbours, gap
from evaluations.intake.layouts.documents.senses import ROLES
from evaluations.intake.layouts.documents.stems import is_a_role, stem_above
from evaluations.intake.layouts.documents.tokens import Kind, Token
from evaluations.intake.layouts.documents.written_units import GRAVITY, Unit

# In letter heights: the widest gap after a label, and between two of its values.
FURTHEST, APART = 45, 14


@dataclass
class Row:
    """A label, and what follows it up to the next label."""

    label: Token
    cells: list[Token] = field(default_factory=list)
    doubt: str = ""

    @property
    def values(self) -> list[Token]:
        return [one for one in self.cells if one.kind in (Kind.FIGURE, Kind.BLANK)]

    @property
    def parts(self) -> int:
        """How many values a label such as "Rated / max." has. A revision's mark may follow their unit."""
        kinds = [one.kind for one in self.cells]
        is_marked = Kind.SLASH in kinds and kinds[-2:] == [Kind.UNIT, Kind.FIGURE] and kinds.count(Kind.UNIT) == 1
        return len(self.values) - is_marked


def row_of(near: Neighbours, figure: Token) -> Row | None:
    cells, last = [figure], figure
    for token in near.before(figure)[:14]:
        if gap(token, last) > FURTHEST or (token.kind is Kind.FIGURE and _are_apart(near, token, last)):
            return None
        if token.kind is Kind.TEXT:
            return Row(token, cells + rest_of_row(near, figure))
        cells, last = [token, *cells], token
    return None


def rest_of_row(near: Neighbours, figure: Token) -> list[Token]:
    cells: list[Token] = []
    last = figure
    for token in near.after(figure)[:12]:
        if token.kind is Kind.TEXT or (_are_apart(near, last, token) and not _ends_its_row(near, token, cells)):
            break
        if token.kind is Kind.UNIT and token.text.endswith(":"):
            return cells  # the next label, as in "V: 400  RPM: 2955"
        cells.append(last := token)
    if not cells and not figure.unit:
        off = near.after(figure, 1.1)[:1]
        return [one for one in off if one.kind is Kind.UNIT and gap(figure, one) < 8]
    return cells


def _are_apart(near: Neighbours, left: Token, right: Token) -> bool:
    """Columns that are headed "Rated" and "Max." may be wider than others."""
    if not APART < gap(left, right) < 2 * APART:
        return gap(left, right) > APART
    lines = [{round(one.middle) for one in near.above(cell, 14) if is_qualifier(one.text)} for cell in (left, right)]
    return not lines[0] & lines[1]


def _ends_its_row(near: Neighbours, token: Token, cells: list[Token]) -> bool:
    """A unit in a table's last column may stand far from its figure; in brackets, also in a block's last column."""
    column = (*near.above(token, 5), *near.below(token, 5))
    if token.kind is not Kind.UNIT or not any(one.kind is Kind.UNIT for one in column):
        return False
    after = near.after(token)[:1]
    if token.text.startswith("(") and not any(one.unit for one in cells):
        return all(one.kind is Kind.TEXT for one in after)
    return not cells and not after


def is_in_a_later_column(near: Neighbours, figure: Token, row: Row) -> bool:
    """Whether its row's first column is empty, as the rows around it show. It may be another pump's or case's."""
    if figure.unit or row.values[0] is not figure:
        return False
    for other in (*near.above(figure, 6), *near.below(figure, 6)):
        if other.kind is Kind.FIGURE and (theirs := row_of(near, other)):
            first, is_flush = theirs.values[0], abs(theirs.label.left - row.label.left) < figure.size
            if is_flush and first.right < figure.left and not first.unit and not unit_after(first, theirs):
                return True
    return False


def is_in_the_margin(near: Neighbours, figure: Token) -> bool:
    """A digit in a column headed "Rev.", or one of the numbers that count the lines at their ends."""
    if figure.unit or len(figure.text) > 2 or not figure.text.isdecimal():
        return False
    if len(figure.text) == 2:
        counted = {str(int(figure.text) + step) for step in (-2, -1, 1, 2)}
        lines = near.between(figure.middle - 4.5 * figure.size, figure.middle + 4.5 * figure.size)
        ends = {one.text for one in lines if one.text in counted and not one.unit and not near.after(one)}
        return len(ends) > 1 and not near.after(figure)
    return any(re.fullmatch(r"(?i)rev\.?", one.text) for one in near.above(figure, 100, margin=0.5))


def row_around(near: Neighbours, figure: Token) -> Row | None:
    """A label that is nearer than any on the figure's own line, and has no figure on its own."""
    level = near.before(figure)
    own = [figure]
    while level and level[0].kind is not Kind.TEXT and gap(level[0], own[0]) < 5 and level[0].kind is not Kind.FIGURE:
        own.insert(0, level.pop(0))
    off = [one for one in near.before(own[0], 1.25) if one.right < figure.left + figure.size]
    units_off = [one for one in off[:2] if one.kind is Kind.UNIT and one not in level]
    off = [one for one in off if one not in units_off]
    if not off or off[0].kind is not Kind.TEXT or (level and level[0].right > off[0].left):
        return None
    stacked = [one for one in off if one.kind is Kind.TEXT and (one is off[0] or one.right > off[0].left)]
    label = min(stacked, key=lambda one: abs(one.middle - figure.middle))
    beside = near.after(label)[:1]
    if gap(label, own[0]) > FURTHEST or any(one.left < figure.right and one not in units_off for one in beside):
        return None
    is_clear = len(stacked) > 1 or abs(label.middle - figure.middle) < 0.75 * figure.size
    cells = [*units_off[:1], *own, *rest_of_row(near, figure)]
    return Row(label, cells, "" if is_clear else "it is not level with its label")


def unit_after(figure: Token, row: Row) -> Token | None:
    return next(iter(one for one in row.cells[row.cells.index(figure) + 1 :][:1] if one.kind is Kind.UNIT), None)


def unit_in_row(near: Neighbours, figure: Token, row: Row, label: str) -> tuple[Unit | None, str]:
    """Its own, or that of its row. A row has its units either before their figures or after them."""
    if figure.unit:
        return figure.unit, figure.unit_text
    if said(label).ideas & {"sg", "density"}:
        # In "Specific gravity @ … °C" and "SG / viscosity", the unit is the other value's.
        others = (units.TEMPERATURE, units.VISCOSITY)
        row = Row(row.label, [one for one in row.cells if not (one.unit and one.unit.dimension in others)])
    at = row.cells.index(figure)
    before = [one for one in row.cells[:at] if one.kind is Kind.UNIT]
    after = [one for one in row.cells[at + 1 :] if one.unit]
    in_label = unit_in(label, near.page.scanned)
    is_leading = row.cells[0].kind is Kind.UNIT
    if is_leading and (row.cells[-1].kind is not Kind.UNIT or not after or gap(figure, after[0]) > 3):
        return before[-1].unit, before[-1].unit_text
    if in_label[0] and not (after and after[0].kind is Kind.UNIT and gap(figure, after[0]) < 3):
        return in_label
    # "1,000 / 1,100 gpm", but not "1450 | 50 Hz".
    if after and (after[0].kind is Kind.UNIT or row.cells[at + 1].kind is Kind.SLASH):
        return after[0].unit, after[0].unit_text
    return in_label if in_label[0] else _shared_unit(near, figure, row)


def with_unit_after(figure: Token, row: Row, taken: Unit | None) -> tuple[Unit, str] | None:
    """Both units, if one ends the figure's row and is not the one that was taken for it. That one is the likelier."""
    rest = [one for one in row.cells[row.cells.index(figure) + 1 :] if one.kind is not Kind.SLASH]
    if figure.unit or not taken or taken.second or any(one.kind is not Kind.UNIT for one in rest):
        return None
    for token, unit in ((one, one.unit) for one in rest if one.unit and one.unit[:3] != taken[:3]):
        if unit.dimension is taken.dimension or (taken.name in ("m", "ft") and unit.pascals):
            return unit._replace(second=taken), token.unit_text
    return None


def _shared_unit(near: Neighbours, figure: Token, row: Row) -> tuple[Unit | None, str]:
    """ "Dia.: rated 312, max. 330, min. 265 mm" has one unit for all, at its end or with its first label."""
    if stem := stem_above(near, row.label):
        beside = next((one for one in near.after(stem)[:1] if one.kind is Kind.UNIT), None)
        if (above := (beside.unit, beside.unit_text) if beside else unit_in(stem.text, near.page.scanned))[0]:
            return above
        if "sg" in said(stem.text).ideas:
            return GRAVITY, ""
    if not said(row.label.text).ideas & ROLES:
        return None, ""
    for side, last in ((near.after(figure), figure), (near.before(row.label), row.label)):
        for token in side[:8]:
            if max(gap(last, token), gap(token, last)) > APART:
                break
            if token.unit:
                return token.unit, token.unit_text
            if token.kind is Kind.TEXT and not is_a_role(token):
                if token.left < figure.left and (found := unit_in(token.text, near.page.scanned))[0]:
                    return found
                break
            last = token
    return None, ""
