"""What is written around a well-labelled figure, and shows that it may not be this pump's whole, present value."""

import re

from evaluations.intake.formats.placed_words import text_of
from evaluations.intake.layouts.documents.label_text import AN_AXIS
from evaluations.intake.layouts.documents.neighbours import Neighbours, gap
from evaluations.intake.layouts.documents.rows import APART, Row, row_around, row_of
from evaluations.intake.layouts.documents.sections import ELSEWHERE
from evaluations.intake.layouts.documents.statements import OF_THE_SHAFT
from evaluations.intake.layouts.documents.tokens import Kind, Token

_A_STATUS = re.compile(
    r"(?i)\(?(?:(?:on )?hold|tb[cv]|to be confirmed|deleted|superseded|void|cancell?ed|old|prelim\w*|vorläufig|entfällt"
    r"|pend[ie]+nte|provisoire|provvisorio|por confirmar|[aà] confirm[ae]r|уточняется|待定"
    r"|(?:per|each|pro|je|par|por) (?:stage|stufe|[eé]tage|etapa|estágio|stadio)|на ступень)\)?\.?"
    r"|-*[>→⇒]|\+.*|to|bis|~|[x×] ?\d.*|/ ?stage|\(?(?:imp(?:erial)?|uk)\.?\)?|\w+ units"
)
_OF_A_POINT = re.compile(
    r"(?i)(?:\(|\(?(?:at|for|with) (?:the )?)(?P<role>rated|trimmed|m(?:in|ax)\w*)\.? (?:imp|dia|speed)[\w. ]*\)?"
)
_MULTIPLIED = re.compile(r"(?i)[(\[] ?10{2,} ?[a-z]|\b[x×] ?10+\b|[(\['’]000 |thousand")
_PUMPS = re.compile(r"(?i)\b(?:[2-9]|two|three|four|all|both) pumps\b")
_RUNNING = re.compile(
    r"(?i)(?:(?:no\.?|number) of )?(?:pumps (?:running|operating|in (?:parallel|series|operation))"
    r"|(?:duty|running|operating|parallel) pumps) ?:?"
)
_EACH = re.compile(r"(?i)\b(?:per|each|one) (?:pump|unit)|\beach\b")
_ONE_STAGE = re.compile(r"(?i)(?:single|one|per)[ -]stage performance|(?:performance|curves?)(?: \w+){0,2} per stage")
_FIRST_STAGE = re.compile(r"(?i)\b(?:first|1st) st(?:age|g)")
_A_STAGE = re.compile(r"(?i)(?:1st|2nd|first|second|series) stages?|stage(?: \d)?")
A_SHARE = re.compile(r"\b(?!100)\d{2,3} ?%")
_ON_WATER = re.compile(r"(?i)\((?:clear |clean |cold )?water\)|\b(?:on|with|for|equivalent) water\b|water equivalent")
_WATERS = "it is given for water, and the liquid's may differ"
_A_BASIS = re.compile(r"(?i)\b(?:curves?|performance)(?: \w+){0,2} (?:based on|valid for)")


class Caveats:
    def __init__(self, near: Neighbours) -> None:
        self.near = near
        texts = [one for one in near.tokens if one.kind is Kind.TEXT]
        counts = (count for one in texts if _RUNNING.fullmatch(one.text) for count in near.after(one)[:1])
        self.has_several_pumps = any(re.fullmatch(r"[2-9]", one.text) for one in counts)
        self.is_of_one_stage = any(_ONE_STAGE.search(one.text) for one in texts)
        self.has_imperial_gallons = any(re.search(r"(?i)\b(?:imperial|imp\.|uk) gal", one.text) for one in texts)
        self.bases = {one.run for one in texts if _A_BASIS.search(one.text)}

    def on(self, field: str, figure: Token, row: Row, label: str) -> str:
        """The doubt, if there is one."""
        if remark := self._remark(field, figure, row):
            return f"it is followed by '{remark}'"
        if field.endswith("flow") and self._may_be_imperial(figure, row, label):
            return "its gallons may be Imperial ones"
        if field in OF_THE_SHAFT and re.match(rf"(?=1?\d\D){re.escape(figure.text)}[¹²³⁵⁷⁹]", figure.words[0].text):
            return "its raised digit may be a fraction's"
        if _MULTIPLIED.search(label):
            return "its label has a multiplier"
        if field in ("rated_flow", "rated_head", "power") and _ON_WATER.search(label):
            return _WATERS
        if self.near.has_curves and AN_AXIS.fullmatch(row.label.text) and not figure.unit:
            return "its label may be a chart's axis"
        if self._has_inches(figure):
            return "it is a part of a length in feet and inches"
        if self._is_among_marks(figure):
            return "it may be a revision's mark beside an empty box"
        if figure.run in self.bases:
            return ELSEWHERE["basis"]
        if other := self._stacked_with(figure, row):
            return f"{other.written} stands under it with no label, and may replace it"
        if field in ("rated_flow", "rated_head", "power") and _PUMPS.search(label):
            return ELSEWHERE["station"]
        if field in ("rated_flow", "rated_head", "power") and A_SHARE.search(label):
            return "it may be for another share of the flow"
        if field in ("rated_flow", "power") and self.has_several_pumps and not _EACH.search(label):
            return ELSEWHERE["station"]
        is_by_stage = field.endswith(("head", "power")) and (self.is_of_one_stage or _FIRST_STAGE.search(label))
        is_by_stage = is_by_stage or (field.endswith("head") and self._is_under_a_stage(figure))
        return ELSEWHERE["stage"] if is_by_stage else ""

    def _is_under_a_stage(self, figure: Token) -> bool:
        return any(_A_STAGE.fullmatch(text_of(one.words)) for one in self.near.above(figure, 8, margin=2))

    def _may_be_imperial(self, figure: Token, row: Row, label: str) -> bool:
        if not any(re.search(r"(?i)\b(?:gp[mh]|mgd)", text) for text in (label, *(one.unit_text for one in row.cells))):
            return False
        lines = (self.near.above(one, 1.8) + self.near.below(one, 1.8) for one in row.cells)
        is_wrapped = any(re.fullmatch(r"(?i)\(?imp\.?\)?", one.text) for line in lines for one in line)
        return self.has_imperial_gallons or is_wrapped or bool(re.search(r"(?i)\(imp\.?\)$", label))

    def _remark(self, field: str, figure: Token, row: Row) -> str:
        """After it on its line, or alone under it, where its cell wraps."""
        for under in self.near.below(figure, 1.8)[:1]:
            if re.fullmatch(r"(?i)\(?(?:per|each) stage\)?", under.text) and not self.near.after(under)[:1]:
                return under.text
        remark = next((one for one in self.near.after(figure) if one.kind is not Kind.UNIT), None)
        if not remark or gap(row.cells[-1], remark) > APART:
            return ""
        if remark.run == figure.run and remark.bound.startswith(">"):
            return remark.written  # an arrow to the new value
        if re.match(r"10[⁻^¹²³⁴-⁹]", remark.words[-1].text):
            return remark.words[-1].text
        if re.fullmatch("[x×*=]", remark.text) and any(one.kind is Kind.FIGURE for one in self.near.after(remark)[:1]):
            return remark.text
        if point := _OF_A_POINT.fullmatch(remark.text):
            is_the_largest = field.startswith(("bep_", "maximum_"))
            is_as_meant = point["role"].casefold().startswith("max" if is_the_largest else ("rated", "trimmed"))
            return "" if is_as_meant and not field.startswith("bep?") else remark.text
        return remark.text if _A_STATUS.fullmatch(remark.text) else ""

    def _has_inches(self, figure: Token) -> bool:
        pairs = [(one, figure) for one in self.near.before(figure)[:1]]
        pairs += [(figure, one) for one in self.near.after(figure)[:1]]
        return any(
            feet.run == inches.run and feet.unit and inches.unit and (feet.unit.name, inches.unit.name) == ("ft", "in")
            for feet, inches in pairs
        )

    def _is_among_marks(self, figure: Token) -> bool:
        """The same lone digit stands in its column, before another row's value."""
        if not re.fullmatch(r"\d", figure.written):
            return False
        marks = (one for one in (*self.near.above(figure, 6), *self.near.below(figure, 6)) if one.text == figure.text)
        return any(after.kind is Kind.FIGURE for one in marks for after in self.near.after(one)[:1])

    def _stacked_with(self, figure: Token, row: Row) -> Token | None:
        """A revision writes its value under the old one. The same value in other units may stand there too."""
        for other in self.near.below(figure, 2.1)[:1]:
            is_alike = other.kind is Kind.FIGURE and other.unit == figure.unit and other.text != figure.text
            is_bare = all(
                one.label is row.label for row_by in (row_of, row_around) if (one := row_by(self.near, other))
            )
            if is_alike and is_bare and not any(one.kind is Kind.UNIT for one in self.near.after(other)[:1]):
                return other
        return None
