"""A pack may hold two revisions of one sheet."""

import re
from collections import defaultdict
from collections.abc import Hashable

from evaluations.intake.formats.placed_words import text_of
from evaluations.intake.layouts.documents.page_layout import PageLayout
from evaluations.intake.layouts.documents.statements import USUAL

_A_REVISION = re.compile(r"\b(?i:r[eé]v(?:ision)?)\b[.:]* ?(\d\d?|[A-Z])\b.*")
_TITLE_RUNS = 3


def superseded(layouts: list[PageLayout]) -> dict[int, int]:
    """For each page of an earlier revision, the page that the latest starts on."""
    marks = {one.page.number: _mark(one) for one in layouts if not one.page.sheet and not one.page.scanned}
    sheets: dict[Hashable, list[tuple[str, int]]] = defaultdict(list)
    for layout in layouts:
        mark, duty = marks.get(layout.page.number), _stated(layout, "rated_flow", "rated_head", labels=True)
        if mark and duty and _stated(layout, "tag"):
            # Letters and numbers count two series, of which either may come first.
            form = (_title(layout), _stated(layout, "tag", "vendor", "alternative"), duty, mark.isdigit())
            sheets[form].append((mark, layout.page.number))
    old = {page: max(same)[1] for same in sheets.values() for mark, page in same if mark < max(same)[0]}
    for layout in layouts:
        number = layout.page.number
        if number - 1 in old and marks.get(number) == marks[number - 1] and not layout.states_a_duty:
            old[number] = old[number - 1]
    return old


def _mark(layout: PageLayout) -> str:
    """Nothing, unless the page has just one. It is padded, so that 10 follows 9."""
    marks = {mark for run in layout.page.runs for mark in _A_REVISION.findall(text_of(run))}
    return marks.pop().rjust(2, "0") if len(marks) == 1 else ""


def _stated(layout: PageLayout, *fields: str, labels: bool = False) -> frozenset[str]:
    own = (one for one in layout.statements if one.sense.field in fields and (labels or one.sense.rank >= USUAL))
    return frozenset(one.label if labels else one.text for one in own)


def _title(layout: PageLayout) -> frozenset[str]:
    top = sorted(layout.page.runs, key=lambda run: run[0].middle)[:_TITLE_RUNS]
    return frozenset(_A_REVISION.sub("", text_of(run)) for run in top)
