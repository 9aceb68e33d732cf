"""A statement's text as the values that it could be, in the form that the bid document takes."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from evaluations.datasheet import units
from evaluations.datasheet.bid import Bid
from evaluations.datasheet.flat_fields import SINGLE_VALUES
from evaluations.datasheet.numbers import readings
from evaluations.datasheet.problems import InputError, validated
from evaluations.datasheet.units import RPM, Dimension
from evaluations.intake.formats.placed_words import Page
from evaluations.intake.layouts.documents import statements
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.plant_tags import as_printed
from evaluations.intake.layouts.documents.statements import Statement
from evaluations.intake.layouts.documents.tokens import A_BOUND, Token
from evaluations.intake.layouts.documents.written_units import GRAVITY, PERCENT, Unit
from evaluations.intake.proposals import Candidate, Origin

FROM_PIXELS = "it was read from a picture"
NO_UNIT = "no unit is written beside it"
WATER = 1000.0
_A_RANGE, _WHICH_DATUM = "it is a range", "it does not say whether it is gauge or absolute"
# Our own bounds, in SI, for any centrifugal pump. A figure outside them is some other thing's.
_SPANS = {
    "flow": (0.01 / 3600, 200_000 / 3600),
    "head": (0.2, 8000.0),
    "speed": (100 * RPM, 40_000 * RPM),
    "power": (1.0, 6e7),
    "liquid_density": (250.0, 3500.0),
    "impeller_diameter": (0.02, 6.0),
    "line_frequency": (45.0, 65.0),
    "suction_pressure": (-units.ATMOSPHERE, 7e7),
    "pumping_temperature": (3.0, 900.0),
    "l3_d4": (1.0, 2e5),
    "overhang": (0.01, 5.0),
    "seal_diameter": (0.005, 0.6),
    "span_diameter": (0.005, 0.8),
    "bearing_span": (0.02, 10.0),
    statements.EFFICIENCY: (0.03, 0.96),
}
_DIMENSIONS = {
    statements.SOME_BEP_FLOW: units.FLOW,
    statements.SOME_BEP_HEAD: units.HEAD,
    statements.HYDRAULIC_POWER: units.POWER,
}
_RANGE = re.compile(r"(?<=\d) ?(?:[-–~]|\.{2,3}|to) ?(?=\d)(?!\d+/)", re.IGNORECASE)
_SIGNED = ("pumping_temperature", "suction_pressure")
# Those who use these write a decimal point.
_US_UNITS = ("in", "ft", "USgpm")
_ABSOLUTE, _GAUGE = re.compile(r"(?i)\babs|\(a\)"), re.compile(r"(?i)\bgauge|\(g\)")
_CASINGS = {
    "single_volute": r"single(?: volute)?",
    "double_volute": r"(?:double|dual|twin)(?: volute)?",
    "diffuser": "diffuser",
}


@dataclass(frozen=True)
class Found:
    """A candidate, with the rank of its label and the statement that it came from.

    It `is_bound_in` if its page is not one of the pump's own.
    """

    field: str
    rank: float
    candidate: Candidate
    statement: Statement | None = None
    is_bound_in: bool = False

    @property
    def is_blurred(self) -> bool:
        """Whether it was read from pixels."""
        return bool(self.statement and self.statement.page.scanned)

    def doubted(self, doubt: str, rank: float | None = None) -> "Found":
        earlier = self.candidate.doubt
        candidate = replace(self.candidate, doubt=doubt if earlier in ("", FROM_PIXELS) else earlier)
        return replace(self, candidate=candidate, rank=self.rank if rank is None else min(rank, self.rank))


class Readings:
    """The document's own figures show its decimal mark. `unread` lists what had a known label but no usable value."""

    def __init__(self, figures: Iterable[Token]) -> None:
        shown: Counter[str] = Counter()
        bare: Counter[str] = Counter()
        for figure in figures:
            with suppress(ValueError):
                found = readings(figure.text)
                if (found.point is None) != (found.comma is None):
                    (shown if figure.unit else bare)["comma" if found.point is None else "point"] += 1
        # Where the units have a column of their own. A bare 5.1 may be a clause, so it takes several.
        shown = shown or (bare if bare.total() > 2 else shown)
        likeliest, count = next(iter(shown.most_common(1)), ("", 0))
        self.mark, self.is_mixed = likeliest, count < 0.9 * shown.total()
        self.unread: list[tuple[str, str]] = []

    def of(self, statement: Statement) -> list[Found]:
        sense, origin = statement.sense, origin_of(statement.page, statement.value)
        unit = re.sub(r"^[(\[](.*)[)\]]$", r"\1", statement.unit_text)
        written = f"{statement.value.bound}{statement.text} {unit}".strip()
        found: list[Found] = []
        for given, value, doubt in self._figure(statement) if statement.is_figure else _worded(statement):
            if any(word.unseen for word in statement.value.words):
                doubt = doubt or "it is hidden or partly struck out on the page"
            if statement.page.scanned:
                doubt = doubt or sense.doubt or FROM_PIXELS
            text = given if doubt == NO_UNIT else written if statement.is_figure else statement.text
            candidate = Candidate(text, given, value, statement.label, origin, sense.doubt or doubt)
            if _is_valid(sense.field, given):
                rank = min(sense.rank, statements.WEAK) if doubt in (A_BOUND, _A_RANGE) else sense.rank
                rank -= len(found) / 100 + (doubt == NO_UNIT) / 4
                found.append(Found(sense.field, rank, candidate, statement))
        if not found and sense.rank >= statements.USUAL and sense.field in SINGLE_VALUES:
            self.unread.append((origin.place, f"'{written[:40]}' beside '{statement.label[:60]}' cannot be its value"))
        return found

    def _figure(self, statement: Statement) -> Iterator[tuple[Any, Any, str]]:
        """Under "m3/h (gpm)", a figure is in the first unit if the same follows in the second."""
        unit, again = statement.unit, statement.value.again
        if not unit or not unit.second:
            yield from self._signed(statement)
            return
        first = list(self._signed(statement))
        converted = [one[1] for one in self._signed(replace(statement, unit=unit.second, text=again))] if again else []
        if agreeing := [one for one in first if any(math.isclose(one[1], other, rel_tol=0.03) for other in converted)]:
            yield agreeing[0]
            return
        second = list(self._signed(replace(statement, unit=unit.second)))
        # In "BHP (kW)", the first is more often only the quantity's name.
        for given, value, _ in second + first if re.match(r"(?i)[ -]*bhp ", statement.unit_text) else first + second:
            yield given, value, "it has two units"

    def _signed(self, statement: Statement) -> Iterator[tuple[Any, Any, str]]:
        if not statement.value.follows_a_dash or statement.sense.field not in _SIGNED:
            yield from self._numbers(statement)
            return
        for text in (f"-{statement.text}", statement.text):
            for given, value, _ in self._numbers(replace(statement, text=text)):
                yield given, value, "the dash before it may be a minus sign"

    def _numbers(self, statement: Statement) -> Iterator[tuple[Any, Any, str]]:
        field, unit = statement.sense.field, statement.unit
        spec = SINGLE_VALUES.get(field)
        dimension = spec.measured.dimension if spec and spec.measured else _DIMENSIONS.get(field)
        ends = [statement.text] if "e" in statement.text.lower() else _RANGE.split(statement.text)
        doubt = _A_RANGE if len(ends) > 1 else A_BOUND if statement.value.bound else statement.value.doubt
        if re.search(r"\d \d{3}", statement.text) and dimension is not units.SPEED:
            doubt = doubt or "it may be two figures side by side"
        for text in ends:
            try:
                point, comma = readings(text)
            except ValueError:
                return
            numbers = [
                one
                for one in dict.fromkeys((comma, point) if self.mark == "comma" else (point, comma))
                if one is not None
            ]
            possible = [one for number in numbers for one in _in_units(field, number, unit, dimension, statement)]
            is_settled = len(numbers) == 1 or len(possible) == 1 or (self.mark and not self.is_mixed)
            if len(numbers) > 1 and not self.mark and unit and unit.name in _US_UNITS:
                is_settled = True
            if unit and is_settled:
                possible = possible[: 2 if possible and possible[0][2] == _WHICH_DATUM else 1]
            for given, value, own in possible:
                yield (
                    given,
                    value,
                    doubt or own or ("" if is_settled else "its mark may be a decimal or a thousands one"),
                )


def _in_units(
    field: str, number: float, unit: Unit | None, dimension: Dimension | None, statement: Statement
) -> Iterator[tuple[Any, Any, str]]:
    low, high = next((span for name, span in _SPANS.items() if field.endswith(name)), (0.0, math.inf))
    if field == statements.EFFICIENCY:
        share = number / 100 if number > 1 or unit is PERCENT else number
        yield from [(share, share, "")] if low <= share <= high else ()
        return
    if not dimension:
        spec = SINGLE_VALUES.get(field)
        plain = int(number) if spec and spec.kind == "count" and number.is_integer() else number
        yield from [(plain, plain, "")] if not unit or (unit is PERCENT and not spec) else ()
        return
    ideas = said(statement.label).ideas
    doubt = ""
    if field == "liquid_density" and 0 < number < 4 and (unit is GRAVITY or (not unit and ideas & {"sg", "density"})):
        names, doubt = ["g/cm3"], "" if unit or "sg" in ideas else NO_UNIT
    elif field == "liquid_density" and statement.page.scanned and "sg" in ideas and (not unit or unit is GRAVITY):
        names, doubt = ["g/cm3"], "its decimal point may have been lost"
        number = float("0." + re.sub(r"\D", "", statement.text))
    elif unit is GRAVITY:
        return
    elif field == "material.hardness" and not unit and "brinell" in statement.label.casefold():
        names = ["HB"]
    elif unit and unit.pascals and dimension is units.HEAD:
        names, number = ["m"], float(f"{number * unit.pascals / (WATER * units.STANDARD_GRAVITY):.4g}")
    elif field == "suction_pressure" and unit and unit.dimension is units.PRESSURE:
        stated = "a" if _ABSOLUTE.search(statement.label) else "g" if _GAUGE.search(statement.label) else ""
        names = [unit.name + datum for datum in stated or "ga"]
        doubt = "" if stated else _WHICH_DATUM
    elif field == "liquid_density" and unit and unit.dimension and (number < 4) != (unit.name in ("kg/dm3", "g/cm3")):
        is_metric = unit.name in ("kg/dm3", "g/cm3", "kg/m3")
        names = [unit.name] if not is_metric else ["kg/dm3" if number < 4 else "kg/m3"]
        doubt = f"no liquid has that many {unit.name}, so its unit may be a slip" if is_metric else ""
    elif not unit:
        names, doubt = list(dict.fromkeys((dimension.si, dimension.us))), NO_UNIT
    else:
        names = [name] if unit.dimension and (name := dimension.find(unit.name)) else []
        number = float(f"{number * unit.factor:.6g}") if unit.factor != 1 else number
    for name in names:
        value = dimension.to_si(number, name)
        if low <= value <= high and (field != "line_frequency" or round(value) in (50, 60) or statement.sense.rank > 2):
            yield f"{repr(float(number)).removesuffix('.0')} {name}", value, doubt


def _worded(statement: Statement) -> Iterator[tuple[Any, Any, str]]:
    field, text = statement.sense.field, " ".join(statement.text.split())
    spec = SINGLE_VALUES[field]
    if field == "tag" and statement.page.scanned:
        text = as_printed(text)
    if field == "pump_type":
        codes = list(dict.fromkeys(re.findall(r"(?i)\b(?:OH|BB|VS)[ -]?\d\b", text)))
        for code in (re.sub("[ -]", "", one).upper() for one in codes):
            yield code, code, "several types are named" if len(codes) > 1 else ""
    elif field == "casing":
        yield from (
            (name, name, "")
            for name, words in _CASINGS.items()
            if re.fullmatch(words, text.casefold().replace("_", " "))
        )
    elif spec.kind == "flag":
        yield from ((flag, flag, "") for word, flag in (("yes", True), ("no", False)) if text.casefold() == word)
    elif spec.kind in ("text", "choice"):
        yield text, text, "some of its letters could not be read" if "\ufffd" in text else ""


def _is_valid(field: str, given: Any) -> bool:
    if field.partition(".")[0] not in Bid.model_fields:
        return True
    for name in reversed(field.split(".")):
        given = {name: given}
    try:
        validated(Bid, {"tag": "-", "vendor": "-", **given})
    except InputError as error:
        return not any(
            field.startswith(problem.field) and problem.field.count(".") >= field.count(".") - 1
            for problem in error.problems
        )
    return True


def origin_of(page: Page, token: Token) -> Origin:
    if cell := page.cells.get(token.words[0]):
        return Origin(f"sheet '{page.sheet}', cell {cell}", sheet=page.sheet, cell=cell)
    left, top, right, bottom = token.box
    # Back to where it stands on the scan as it came.
    x, y = (left + right - page.width) / 2, (top + bottom - page.height) / 2
    across = x * math.cos(page.skew) - y * math.sin(page.skew) - x
    down = x * math.sin(page.skew) + y * math.cos(page.skew) - y
    edges = (
        (left + across) / page.width,
        (top + down) / page.height,
        (right + across) / page.width,
        (bottom + down) / page.height,
    )
    first, second, third, fourth = (round(min(max(edge, 0.0), 1.0), 4) for edge in edges)
    return Origin(f"page {page.number}", page.number, (first, second, third, fourth))
