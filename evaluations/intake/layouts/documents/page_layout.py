"""All that one page of a document states."""

from evaluations.intake.formats.placed_words import Page
from evaluations.intake.layouts.documents.figures import Figures
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.names import Names
from evaluations.intake.layouts.documents.neighbours import Neighbours
from evaluations.intake.layouts.documents.sections import Sections
from evaluations.intake.layouts.documents.statements import GUESS, SOME_BEP_FLOW, SOME_BEP_HEAD, USUAL
from evaluations.intake.layouts.documents.tokens import Kind
from evaluations.intake.layouts.documents.unlabelled import unlabelled

_LIMITS = frozenset({"minimum_flow", "maximum_flow"})
# A motor has a speed and a power too, and a valve a flow.
_ONLY_A_PUMPS = frozenset(
    {"rated_head", "bep_flow", "bep_head", "rated_bep_flow", "rated_bep_head", SOME_BEP_FLOW, SOME_BEP_HEAD}
    | {"impeller_diameter", "l3_d4", "overhang", "seal_diameter", "bearing_span", "span_diameter"}
)


class PageLayout:
    def __init__(self, page: Page, after_a_motor: bool = False) -> None:
        near = Neighbours(page)
        sections = Sections(near, after_a_motor)
        self.page, self.has_curves = page, near.has_curves
        self.ends_with_a_motor = sections.ends_with_a_motor
        texts = [said(token.text).ideas for token in near.tokens if token.kind is Kind.TEXT and len(token.text) < 80]
        self.asks_for_maximum_bep = any({"bep", "max", "impeller"} <= ideas for ideas in texts)
        self.figures = [token for token in near.tokens if token.kind is Kind.FIGURE]
        self.statements = [
            *Names(near, sections).statements(),
            *Figures(near, sections).statements(),
            *unlabelled(near),
        ]
        plainly = {one.sense.field for one in self.statements if one.sense.rank >= USUAL}
        self.states_a_duty = {"rated_flow", "rated_head"} <= plainly
        figures = {one.sense.field for one in self.statements if one.sense.rank >= USUAL and one.is_figure}
        self.is_a_datasheet = self.states_a_duty or len(figures) > 3
        labelled = {one.sense.field for one in self.statements if one.sense.rank > GUESS + 0.5}
        has_a_point = all(any(name.endswith(end) for name in labelled - _LIMITS) for end in ("flow", "head"))
        self.is_a_pumps = has_a_point or bool(plainly & _ONLY_A_PUMPS)


def layouts_of(pages: list[Page]) -> list[PageLayout]:
    layouts: list[PageLayout] = []
    for page in pages:
        layouts.append(PageLayout(page, bool(layouts) and layouts[-1].ends_with_a_motor))
    return layouts
