"""The whole of a label: its further lines, its parts, its unit, and the heading of its value's column."""

import re
from dataclasses import dataclass

from evaluations.datasheet.labels import recognise
from evaluations.intake.layouts.documents.lexicon import plain, said
from evaluations.intake.layouts.documents.neighbours import LEVEL, Neighbours, gap
from evaluations.intake.layouts.documents.plant_tags import PLANT_TAG
from evaluations.intake.layouts.documents.senses import QUANTITIES, ROLES, STATES, Ideas
from evaluations.intake.layouts.documents.tokens import Kind, Token
from evaluations.intake.layouts.documents.written_units import GRAVITY, Unit, unit_of
from evaluations.intake.layouts.tabulation_search import role

_RUNS_ON = re.compile(r"(?i)(?:\b(?:at|for|of|with|to|under|the|de|du|pour|bei|max\.?|maximum|rated)|[@,(/-])$")
_LEADS_ON = re.compile(r"(?i)\b(?:at|for|of|with|to|under|the|de|du|pour|bei)\b|[@,(/]")
AN_AXIS = re.compile(r"(?:[QHPη]|P2)(?: ?[(\[]| )[^\s:=]+")
_A_SYMBOL = re.compile(r"(?:[QHPnfρη][12N]?|[DL]|[DdLl][12]|[QH] ?(?:opt|bep|BEP))(?: ?=)?")
_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_A_CASE = re.compile(r"(?i)(?:alt\.?|condition) ?\w|water(?: equivalent)?|test")
# The two columns of a buyer's questionnaire, in other languages than English.
_REQUIRED = re.compile(r"(?:requerid|exigid|especificad|gefordert|anforderung|exige|richiest|wymagan|требовани)\w{0,2}")
_OFFERED = re.compile(r"(?:ofertad|ofrecid|angebot|offert|oferowan|предложени)\w{0,2}|propose")
_SYMBOLS = ("n", "l", "g", "w", "v", "sg", "ch", "ps", "deg", "#")


def lines_of(near: Neighbours, label: Token, value: Token) -> list[str]:
    """The label with the lines that it runs on to; then, if another language stands above or below it, that too."""
    lines = [label]
    most = 1 if value.run == label.run and _RUNS_ON.search(label.text) else 4  # "Curve at 2950 rpm" is whole
    while len(lines) < most and (below := _stacked(near, lines[-1], value, 1)) and _continues(lines[-1], below):
        lines.append(below)
    while len(lines) < 4 and (above := _stacked(near, lines[0], value, -1)) and _continues(above, lines[0]):
        lines.insert(0, above)
    texts = [" ".join(one.text for one in lines)]
    if words := _words_for(near, label):
        symbol = label.text if _A_SYMBOL.fullmatch(label.text) else ""
        return [f"{text} {symbol}".strip() for text in lines_of(near, words, value)]
    own = said(texts[0])
    for other in (_stacked(near, lines[-1], value, 1), _stacked(near, lines[0], value, -1)):
        if not other or AN_AXIS.fullmatch(other.text):
            continue
        theirs = said(other.text)
        straddle = (other.middle - value.middle) * (label.middle - value.middle) < 0
        is_between = straddle and abs(label.middle - value.middle) > 0.15 * value.size
        if is_between and not (own.ideas & QUANTITIES and theirs.ideas & QUANTITIES - {"impeller"}):
            pair = (texts[0], other.text) if other.middle > label.middle else (other.text, texts[0])
            is_translation = bool(own.unknown or theirs.unknown)
            texts = [*texts, other.text] if is_translation else [" ".join(pair)]
        elif is_between or (own.unknown and not own.ideas and _is_close(label, other)):
            texts.append(other.text)
        elif _is_close(label, other) and other.middle > label.middle and _only_qualifies(other.text):
            texts = [f"{texts[0]} {other.text}"]
    return texts


def _words_for(near: Neighbours, symbol: Token) -> Token | None:
    """In "Motor rating   P2   65 W", the symbol has a column of its own."""
    is_a_symbol = _A_SYMBOL.fullmatch(symbol.text) or re.fullmatch("[a-e]", symbol.text)
    if not is_a_symbol or not (before := near.before(symbol)[:2]):
        return None
    words = before[0]
    is_a_value = before[1:] and before[1].text.endswith("=")
    if is_a_value or words.kind is not Kind.TEXT or _A_SYMBOL.fullmatch(words.text) or gap(words, symbol) >= 35:
        return None
    return words if said(words.text).ideas or recognise(words.text) else None


def _only_qualifies(text: str) -> bool:
    ideas, unknown = said(text)
    return bool(ideas & ROLES) and not unknown and ideas <= ROLES | {"impeller", "diameter", "curve", "point", "stable"}


def _is_close(one: Token, other: Token) -> bool:
    return abs(one.middle - other.middle) < 1.45 * one.size


def _stacked(near: Neighbours, label: Token, value: Token, way: int) -> Token | None:
    """The text on the next line up or down, if it has no value of its own."""
    for other in (near.below if way > 0 else near.above)(label, 2.1)[:1]:
        is_flush = abs(other.left - label.left) < 1.5 * label.size or abs(other.centre - label.centre) < label.size
        beside = [one for one in near.after(other)[:2] if one.kind is not Kind.UNIT][:1]
        has_own = any(
            abs(one.middle - value.middle) > LEVEL * value.size and one.left < value.right + 2 * value.size
            for one in beside
        )
        if other.kind is Kind.TEXT and is_flush and not has_own and abs(other.size / label.size - 1) < 0.35:
            return other
    return None


def _continues(upper: Token, lower: Token) -> bool:
    if upper.text.endswith(":") or lower.middle - upper.middle > 1.6 * upper.size:
        return False
    runs_on = lower.text[0] in "(@" or (lower.text[0].islower() and not upper.text.islower())
    # Where two languages alternate, "Flow rated" is a whole label, and so is the line under it.
    first, second = said(upper.text).ideas, said(lower.text).ideas
    quantities = QUANTITIES - {"impeller"}
    are_whole = (first & quantities or {"impeller", "diameter"} <= first) and second & quantities
    is_open = _RUNS_ON.search(upper.text) and (not are_whole or _LEADS_ON.search(upper.text))
    return bool(runs_on or is_open or re.match(r"(?i)(?:at|under|with) ", lower.text))


def parted(label: str, place: int, count: int) -> tuple[str, bool]:
    """The part of a label that names one of several values, and whether it has such parts.

    >>> parted("Impeller diameter, rated / max", 1, 2), parted("Flow / Head", 1, 2), parted("Flow (m3/h)", 0, 2)
    (('Impeller diameter,   max', True), (' Head', True), ('Flow (m3/h)', False))
    """
    name = _BRACKETS.sub(lambda inside: " " if unit_of(inside[1]) else inside[0], label)
    parts = re.split(r"(?<![\d³])/", unit_in(name, keep_name=True)[1])
    if len(parts) < 2 or not all(said(one).ideas for one in parts):
        return label, False
    if len(parts) != count:
        # One value under "rated / max." is the first, if the other is left empty.
        is_by_role = count == 1 and all(said(one).ideas & ROLES for one in parts)
        if not is_by_role:
            return label, False
    own = parts[place]
    if not said(own).ideas & (QUANTITIES | STATES):
        stem = next((one for one in parts if said(one).ideas - ROLES), "")
        # In "Power (hydraulic / shaft)", the stem is what stands before the bracket.
        stem = stem.rpartition("(")[0] if stem.count("(") > stem.count(")") else stem
        own = " ".join(word for word in stem.split() if not said(word).ideas & {*ROLES, "other"} - {"bep"}) + f"  {own}"
    return (own if len(parts) == count else f"{own} alone"), True


def unit_in(label: str, blurred: bool = False, keep_name: bool = False) -> tuple[Unit | None, str]:
    """The unit in a label's brackets or at its end, as written; or with `keep_name`, the rest of the label."""
    label = label.strip(" :=")
    spots = [(match[1].removeprefix("in "), match.span()) for match in _BRACKETS.finditer(label)]
    starts = [gap.end() for gap in re.finditer(r"[ ,:]+|(?<=[^\W\d]{4})/", label)][-3:]
    spots += [(label[start:], (start, len(label))) for start in starts if label[start:][:1] != "/"]
    spots.sort(key=lambda spot: not ((both := unit_of(spot[0])) and both.second))
    for written, (start, end) in spots:
        unit = unit_of(written, blurred)
        is_a_figures = re.search(r"\d ?$", label[:start]) and end == len(label) and label[end - 1] not in ")]"
        if unit and unit is not GRAVITY and written.casefold() not in _SYMBOLS and not is_a_figures:
            # "Pump RPM" and "Rated BHP": the unit is also the label's word for the quantity.
            is_a_word = said(written).ideas & QUANTITIES and not said(written).unknown and len(written.strip("°º")) > 1
            kept = written if is_a_word else ""
            return unit, f"{label[:start]} {kept} {label[end:]}" if keep_name else written
    if blurred and keep_name:
        label = re.sub(r"(?<=\w) ?\(\S{1,6}\)$", "", label)  # a unit that could not be read
    implied = next((unit_of(word) for word in re.findall(r"(?i)\b(?:rpm|bhp|bkw|gpm|hp|kw|hz)\b", label)), None)
    return implied, label if keep_name else implied.name if implied else ""


@dataclass(frozen=True)
class ColumnHeading:
    text: str
    ideas: Ideas = frozenset()
    is_required: bool = False
    is_offered: bool = False
    is_aside: bool = False

    @property
    def is_another_speeds(self) -> bool:
        """The flow under "Min. speed" is not the pump's minimum flow."""
        return bool(self.ideas & {"min", "max"}) and "speed" in said(self.text).ideas


def column_heading(near: Neighbours, figure: Token, label: Token) -> ColumnHeading | None:
    """The "Rated" or "Remarks" above a figure, in a line of such headings."""
    last = figure
    for token in near.above(figure, 40, margin=1.2):
        if last.middle - token.middle > 7 * figure.size:
            break
        last = token
        if token.kind is not Kind.TEXT or token.left < label.right or not (heading := heading_of(token)):
            continue
        beside = [*near.before(token)[:1], *(following := near.after(token)[:1])]
        if any(one.kind is Kind.FIGURE and one.left - token.right < 4 * token.size for one in following):
            continue
        others = [one for one in beside if one.kind is Kind.TEXT and heading_of(one)]
        if heading.is_aside and any(role(one.text) in ("unit", "plain") and len(one.text) > 3 for one in beside):
            others = beside
        if others and all(distance(token, figure) <= distance(one, figure) for one in others):
            return heading
    return None


def tag_over(near: Neighbours, figure: Token) -> Token | None:
    """The tag that heads its column, in a line of several. A tag alone is some label's value."""
    for tag in (one for one in near.above(figure, 14, margin=1) if PLANT_TAG.fullmatch(one.text)):
        if any(PLANT_TAG.fullmatch(one.text) for one in (*near.before(tag)[:1], *near.after(tag)[:1])):
            return tag
    return None


def distance(heading: Token, figure: Token) -> float:
    return min(abs(heading.centre - figure.centre), abs(heading.left - figure.left), abs(heading.right - figure.right))


def heading_of(token: Token) -> ColumnHeading | None:
    if len(token.text) > 30:
        return None
    ideas, unknown = said(unit_in(token.text, keep_name=True)[1])
    kind = role(token.text)
    if _A_CASE.fullmatch(token.text):
        return ColumnHeading(token.text, frozenset({"case"}))
    if re.fullmatch(r"(?i)viscous|corrected", token.text):
        return ColumnHeading(token.text, frozenset({"actual"}))
    if token.text.casefold() == "operating":
        return ColumnHeading(token.text, frozenset({"normal"}))
    if _OFFERED.fullmatch(plain(token.text)):
        return ColumnHeading(token.text, is_offered=True)
    if kind == "required" or _REQUIRED.fullmatch(plain(token.text)):
        return ColumnHeading(token.text, is_required=True)
    if kind == "plain" and re.search(r"(?i)offer|vendor|manufacturer|actual|propos", token.text):
        return ColumnHeading(token.text, is_offered=True)
    if ideas & ROLES and not unknown and ideas <= ROLES | {"impeller", "diameter", "curve", "point", "flow", "speed"}:
        return ColumnHeading(token.text, ideas - {"flow", "speed"})
    if ideas & {"case"} or re.search(r"(?i)shut[ -]?off|run[ -]?out", token.text):
        return ColumnHeading(token.text, frozenset({"case"}))
    return ColumnHeading(token.text, is_aside=True) if kind == "aside" else None
