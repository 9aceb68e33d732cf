"""All that one page of a document states."""

import re

from evaluations.intake.formats.placed_words import Page, text_of
from evaluations.intake.layouts.documents.figures import Figures
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.names import Names
from evaluations.intake.layouts.documents.neighbours import Neighbours
from evaluations.intake.layouts.documents.page_titles import OTHER_PUMPS
from evaluations.intake.layouts.documents.prose import in_sentences
from evaluations.intake.layouts.documents.sections import Sections
from evaluations.intake.layouts.documents.statements import DECIDING, GUESS, USUAL, Statement
from evaluations.intake.layouts.documents.surroundings import Surroundings
from evaluations.intake.layouts.documents.tokens import Kind
from evaluations.intake.layouts.documents.unlabelled import unlabelled

_LIMITS = frozenset({"minimum_flow", "maximum_flow"})
# A motor has a speed and a power too, and a valve a flow.
_ONLY_A_PUMPS = DECIDING - {"pump_type"} | {"rated_head", "rated_bep_flow", "rated_bep_head", "impeller_diameter"}


class PageLayout:
    def __init__(self, page: Page, after_a_motor: bool = False) -> None:
        near = Neighbours(page)
        sections = Sections(near, after_a_motor)
        self.page, self.has_curves = page, near.has_curves
        self.ends_with_a_motor = sections.ends_with_a_motor
        texts = [said(token.text).ideas for token in near.tokens if token.kind is Kind.TEXT and len(token.text) < 80]
        self.asks_for_maximum_bep = any({"bep", "max", "impeller"} <= ideas for ideas in texts)
        self.speaks_of_the_rated_impeller = any(map(_is_of_the_rated_impeller, map(text_of, near.runs)))
        self.figures = [token for token in near.tokens if token.kind is Kind.FIGURE]
        self.statements = [
            *Names(near, sections).statements(),
            *Figures(near, sections).statements(),
            *unlabelled(near),
        ]
        self.title = sections.title
        if self.is_of_a_part:
            self.statements = [one for one in self.statements if _may_be_the_pumps(one)]
        surroundings = Surroundings(near, sections)
        for one in self.statements:
            if one.sense.field in DECIDING and not page.scanned and one.sense.rank > -1:
                surroundings.add_to(one)
        self.statements += in_sentences(near, self.statements) if not self.title else ()
        plainly = {one.sense.field for one in self.statements if one.sense.rank >= USUAL}
        self.states_a_duty = {"rated_flow", "rated_head"} <= plainly
        figures = {one.sense.field for one in self.statements if one.sense.rank >= USUAL and one.is_figure}
        self.is_a_datasheet = self.states_a_duty or len(figures) > 3
        labelled = {one.sense.field for one in self.statements if one.sense.rank > GUESS + 0.5}
        has_a_point = all(any(name.endswith(end) for name in labelled - _LIMITS) for end in ("flow", "head"))
        self.is_a_pumps = has_a_point or bool(plainly & _ONLY_A_PUMPS)

    @property
    def is_of_a_part(self) -> bool:
        return bool(self.title and self.title.subject in ("motor", "component"))

    @property
    def is_of_other_pumps(self) -> bool:
        return bool(self.title and self.title.subject == OTHER_PUMPS)


def _is_of_the_rated_impeller(text: str) -> bool:
    ideas = said(text).ideas if len(text) < 80 and re.search(r"(?i)imp|laufrad|roue|rodete", text) else frozenset()
    return (
        "impeller" in ideas
        and bool(ideas & {"rated", "curve", "diameter"})
        and not ideas & {"max", "shaft", "component"}
    )


def _may_be_the_pumps(statement: Statement) -> bool:
    """Of what the motor's or the seal's own sheet says: not its tag, its shaft or its bearings."""
    field = statement.sense.field
    is_its_own = field in ("overhang", "bearing_span", "span_diameter", "tag") or "." in field
    return not is_its_own or "pump" in said(statement.label).ideas


def layouts_of(pages: list[Page]) -> list[PageLayout]:
    layouts: list[PageLayout] = []
    for page in pages:
        layouts.append(PageLayout(page, bool(layouts) and layouts[-1].ends_with_a_motor))
    return layouts
