"""Which pages of a file are the pump's own. A bid has others bound in: the motor's sheet, a manual, a specification."""

import re
from collections import Counter
from collections.abc import Hashable
from itertools import pairwise

from evaluations.intake.formats.placed_words import Page, text_of
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.page_layout import PageLayout
from evaluations.intake.layouts.documents.plant_tags import PLANT_TAG
from evaluations.intake.layouts.documents.statements import USUAL, WEAK

# A few lines are a vendor's answer, and need state no duty.
_A_NOTE_WORDS = 100
_EDGE = 0.15


class Pack:
    """`own` are the numbers of the pages that state a duty or a shaft, and of those that plainly go with them."""

    def __init__(self, layouts: list[PageLayout]) -> None:
        pages = [one.page for one in layouts]
        stating = [one for one in layouts if one.is_a_pumps]
        is_a_note = sum(len(run) for page in pages for run in page.runs) < _A_NOTE_WORDS
        tags = (one for layout in layouts for one in layout.statements if one.sense.field == "tag")
        is_tagged = any(one.sense.rank >= USUAL and PLANT_TAG.fullmatch(one.text) for one in tags)
        self.has_a_pump = bool(stating) or is_a_note or is_tagged
        self.own = {page.number for page in pages}
        if stating and not any(page.sheet for page in pages):
            self.own = _joined_to({one.page.number for one in stating} | _naming(stating, pages), pages)


def _naming(stating: list[PageLayout], pages: list[Page]) -> set[int]:
    """The pages that have the pump's tag or model on them."""
    named = (one for layout in stating for one in layout.statements if one.sense.field in ("tag", "model"))
    names = {_letters(one.text) for one in named if one.sense.rank >= WEAK}
    names = {name for name in names if len(name) > 3 and not name.isalpha() and not name.isdigit()}
    texts = ((page.number, "|".join(_letters(text_of(run)) for run in page.runs)) for page in pages if names)
    return {number for number, text in texts if any(name in text for name in names)}


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def _joined_to(numbers: set[int], pages: list[Page]) -> set[int]:
    """With the pages that share a header or a footer with one of them, or carry on from one in the same layout.

    A scan shows neither, so its pages go together.
    """
    marks = {page: _running_lines(page) for page in pages}
    for first, second in pairwise(marks):
        if (first.scanned and second.scanned) or _is_set_alike(first, second) or _is_titled_as_a_pumps(second):
            marks[first].add(first)
            marks[second].add(first)
    while True:
        known = set().union(*(own for page, own in marks.items() if page.number in numbers))
        if not (more := {page.number for page, own in marks.items() if own & known} - numbers):
            return numbers
        numbers = numbers | more


def _running_lines(page: Page) -> set[Hashable]:
    """Each with its place. A page's number and a date change from page to page, and are no one document's."""
    at_an_edge = (run for run in page.runs if not _EDGE < run[0].middle / page.height < 1 - _EDGE)
    lines = ((_letters(text_of(run)), round(run[0].left), round(run[0].middle)) for run in at_an_edge)
    return {line for line in lines if sum(map(str.isalpha, line[0])) > 7}


def _is_titled_as_a_pumps(page: Page) -> bool:
    title = min(page.runs, key=lambda run: run[0].middle, default=[])
    ideas, unknown = said(text_of(title))
    return "pump" in ideas and not unknown and ideas <= {"pump", "section", "point", "shaft"}


def _is_set_alike(first: Page, second: Page) -> bool:
    """On the same paper, the commonest margin and size of type of each page are found on the other."""
    ours, theirs = (Counter((round(run[0].left), round(run[0].size, 1)) for run in one.runs) for one in (first, second))
    is_same_paper = abs(first.width - second.width) + abs(first.height - second.height) < 1
    return is_same_paper and all(
        any(start in other for start, _ in one.most_common(1)) for one, other in ((ours, theirs), (theirs, ours))
    )
