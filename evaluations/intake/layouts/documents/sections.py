"""The section of a document that a value stands in: the motor's, the seal's, the notes, a drawing, the pump's own."""

import re
from dataclasses import dataclass

from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.neighbours import Neighbours, gap
from evaluations.intake.layouts.documents.page_titles import BY_TITLE, title_of
from evaluations.intake.layouts.documents.tokens import Kind, Token

# In the order in which they decide what a heading is about.
_SUBJECTS = ("motor", "component", "utility", "notes", "drawing", "case", "limit", "test", "existing", "phase")
_OWN = frozenset({"pump", "liquid", "point", "section", "hydraulic", "curve", "shaft", "impeller", "bep"})
_QUALIFIERS = frozenset({"rated", "requested", "actual", "normal", "nominal", "min", "max", "bep", "impeller"})
_HEADING = frozenset({*_SUBJECTS, *_OWN, *_QUALIFIERS, "diameter", "supply", "nameplate"})
_OF_A_PUMP = frozenset({"pump", "flow", "head", "impeller", "liquid"})
_REACH = 25
_SHUT_OFF = re.compile(r"(?i)shut[ -]?off|run[ -]?out|end of curve")
# Headings over figures that are labelled as the duty's are, and are not one whole pump's at its duty.
_NOT_THE_DUTY = [
    (re.compile(rf"(?i)(?:{pattern}) ?:?"), subject)
    for subject, pattern in (
        ("case", r"(?:(?:performance|duty|operation|data) )?at (?:min\w*\.?|max\w*\.?|reduced) speed"),
        ("case", r"(?:second(?:ary)?|2nd|additional|other) (?:duty|operating)(?: points?| conditions?)?"),
        ("case", r"(?:duty|(?:duty|operating) (?:point|condition)) (?:no\.? ?|#)?[2-9]"),
        ("stage", r"(?:\w+ ){0,2}\(?(?:per|each) stage\)?|stage (?:data|performance)"),
        ("station", r"(?:total |pump(?:ing)? )?station (?:duty|total|performance|design|data|capacity)"),
        ("basis", r"(?:curves?|performance)(?: \w+){0,2} (?:based on|valid for)(?: water)?|curve basis"),
        ("basis", r"(?:equivalent )?water (?:performance|equivalent)|performance (?:on|with) water"),
        *BY_TITLE.items(),
        ("old", r"superseded\b.*|(?:original|previous) (?:offer|bid|revision)"),
        ("analysis", r"(?:rotor |dynamic )?balancing|(?:lateral|torsional) analysis\b.*|critical speeds?"),
        ("option", r"optional (?:extras?|items?|prices?|upgrades?)"),
    )
]


# Why a value in such a section may not be the duty's.
ELSEWHERE = {
    "notes": "it stands in the notes",
    "drawing": "it stands on a drawing",
    "case": "it belongs to another operating case",
    "limit": "it may be a limit of the design, not the duty",
    "test": "it may be a test's, not the duty's",
    "existing": "it may be the existing pump's",
    "option": "it may be an option's, not the offer's",
    "reference": "it may be that of a pump that was supplied elsewhere",
    "example": "it may be an example's",
    "old": "it may be out of date",
    "analysis": "it may be one that the rotor is balanced or analysed at",
    "substance": "it may be another substance's",
    "booster": "it may be that of a second pump, beside the main one",
    "stage": "it may be that of one stage",
    "station": "it may be that of several pumps together",
    "basis": "it may be what the curve is drawn for, not the duty",
}


@dataclass(frozen=True)
class Section:
    """`subject` is in `_SUBJECTS` or `ELSEWHERE`, or "" for the pump. `qualifiers` name its point or impeller."""

    heading: str = ""
    subject: str = ""
    qualifiers: frozenset[str] = frozenset()


def _is_a_motors_sheet(near: Neighbours) -> bool:
    labels = [said(one.text).ideas for one in near.tokens if one.kind is Kind.TEXT]
    return sum("electrics" in one for one in labels) > 2 and not any(one & _OF_A_PUMP for one in labels)


def _may_head(token: Token) -> bool:
    """A heading is short, but the BEP's takes many words in two languages."""
    return token.kind is Kind.TEXT and len(token.text) <= (120 if "bep" in said(token.text).ideas else 60)


class Sections:
    def __init__(self, near: Neighbours, after_a_motor: bool = False) -> None:
        """`after_a_motor` if the page before ended in the motor's section, which may run on under no heading."""
        self.near, self.opening = near, Section("", "continued" if after_a_motor else "")
        if _is_a_motors_sheet(near):
            self.opening = Section("", "motor")
        self.has_a_main_pump = any(re.fullmatch(r"(?i)main pump:?", one.text) for one in near.tokens)
        self.headings = {one: section for one in near.tokens if (section := self._headed_by(one))}
        self.alone = {one for one in self.headings if not near.before(one) and not self._after(one)}
        self.title = Section(*title) if (title := title_of(near.page)) else None

    @property
    def ends_with_a_motor(self) -> bool:
        return next(reversed(self.headings.values()), Section()).subject == "motor"

    def of(self, label: Token, value: Token) -> Section:
        """A motor's own sheet has sections called "Shaft" and "Operating conditions" too."""
        section = self._nearest(label, value)
        return self.title if self.title and not section.subject else section

    def _nearest(self, label: Token, value: Token) -> Section:
        """The heading before the label on its line, or else the nearest above it in its column or across the page."""
        beside = next(iter(self.near.before(label)), None)
        section = self._section(beside) if beside and gap(beside, label) < 12 else None
        if section and (section.subject or section.qualifiers):
            return section
        left, right = min(label.left, value.left) - 1.5 * label.size, max(label.right, value.right) + 3 * label.size
        # A drawing's tables lie about the sheet, and a heading far away is another's.
        further_left, reach = None, _REACH * label.size
        for heading in reversed(self.headings):
            if heading.middle > label.middle - 0.5 * label.size:
                continue
            if (
                self.near.page.scanned
                and max(label.middle - heading.middle, gap(heading, label) * label.size / 2) > reach
            ):
                continue
            if self._spans_the_page(heading):
                return further_left or self.headings[heading]
            # A cell's text is fitted into its cell, so a heading may end before the labels under it start.
            is_indented = self.near.page.sheet and 0 <= label.left - heading.left < 3 * label.size
            if is_indented or (heading.left < right and heading.right > left):
                return self.headings[heading]
            if heading.right < left:
                further_left = further_left or self.headings[heading]
                if further_left.subject == "notes" and heading in self.alone:
                    break
        return further_left or self.opening

    def is_among_electrics(self, label: Token) -> bool:
        """Whether the labels above and below it are a motor's, for a section whose heading is missing or unknown."""
        around = [*self.near.above(label, 5)[:3], *self.near.below(label, 5)[:3]]
        return sum("electrics" in said(one.text).ideas for one in around if one.kind is Kind.TEXT) > 0

    def _after(self, heading: Token) -> list[Token]:
        """Without its own number, a revision's mark in the margin, or the "(VTA)" that says who fills it in."""
        after = self.near.after(heading)[len(self._number_after(heading)) :]
        if after and after[-1].left > 0.9 * self.near.page.width and re.fullmatch(r"(?i)rev\.?|\w", after[-1].written):
            after.pop()
        return [one for one in after if not one.text.startswith("(") or gap(heading, one) > 2]

    def _number_after(self, heading: Token) -> list[Token]:
        """The 2 of "Duty point 2"."""
        after = self.near.after(heading)[:1] if re.search(r"(?i)(?:duty|point|condition)$", heading.text) else []
        return [one for one in after if one.run == heading.run and re.fullmatch(r"\d", one.written)]

    def _spans_the_page(self, heading: Token) -> bool:
        return heading in self.alone and abs(heading.centre / self.near.page.width - 0.5) < 0.08

    def _section(self, token: Token) -> Section | None:
        if not _may_head(token):
            return None
        ideas, unknown = said(token.text, self.near.page.scanned)
        if _SHUT_OFF.search(token.text) and len(token.words) < 4:
            return Section(token.text, "case")
        whole = " ".join(one.text for one in (token, *self._number_after(token)))
        if other := next((subject for pattern, subject in _NOT_THE_DUTY if pattern.fullmatch(whole)), None):
            return Section(whole.rstrip(": "), other)
        if self.has_a_main_pump and re.fullmatch(r"(?i)(?:booster|jockey|priming) pump:?", token.text):
            return Section(token.text, "booster")
        if not ideas or not ideas <= _HEADING or len(unknown) > (1 if token.bold or token.text.isupper() else 0):
            return None
        subject = next((one for one in _SUBJECTS if one in ideas), "")
        if subject == "phase" and "liquid" in ideas:
            subject = ""
        if subject == "motor" and "pump" in ideas:
            subject = ""
        names_a_point = ideas & {"bep", "impeller", "point", "curve"}
        return Section(token.text.rstrip(": "), subject, ideas & _QUALIFIERS if names_a_point else frozenset())

    def _headed_by(self, token: Token) -> Section | None:
        """A heading is neither a label with a value nor the value of a label."""
        if not _may_head(token):
            return None
        section = self._section(token)
        ideas, unknown = said(token.text)
        if section and not section.subject and not unknown and ideas <= _QUALIFIERS - {"bep", "impeller"}:
            return None  # it heads a column
        if not section and not (token.bold and token.text[0].isupper()):
            return None
        if token.text.casefold() == "note" and (self.near.before(token) or self.near.after(token)):
            return None  # it heads the column of note numbers
        before, after = (next(iter(side(token)), None) for side in (self.near.before, self._after))
        if after and not self._stands_apart(token, after):
            return None
        if before and before.kind is Kind.TEXT and not self._section(before):
            if before.text.endswith(":") and gap(before, token) < 25:
                return None
            if gap(before, token) < 14 and not token.text.endswith(":") and not self._starts_a_column(token):
                return None
        if section:
            return section if token.bold or not token.text[0].islower() else None
        # One that the lexicon lacks still ends the section before it.
        below = self.near.below(token, 2.5)[:1]
        starts = below and not below[0].bold and abs(below[0].left - token.left) < 2 * token.size
        return Section(token.text) if starts and not token.text.endswith(":") and not before else None

    def _stands_apart(self, token: Token, after: Token) -> bool:
        if after.kind is Kind.TEXT and gap(token, after) > 2 and (other := self._section(after)):
            return (token.bold, token.text.isupper()) == (after.bold, after.text.isupper()) or not other.subject
        return gap(token, after) > 4 and after.kind is Kind.TEXT and self._starts_a_column(after)

    def _starts_a_column(self, token: Token) -> bool:
        """Whether labels with figures stand flush with it, so that it is itself no value."""
        flush = [
            one
            for one in (*self.near.above(token, 8), *self.near.below(token, 8))
            if one.kind is Kind.TEXT and abs(one.left - token.left) < 0.5 * token.size
        ]
        beside = [after[0] for one in flush if (after := self.near.after(one))]
        return any(one.text.endswith(":") for one in flush) or sum(one.kind is not Kind.TEXT for one in beside) > 1
