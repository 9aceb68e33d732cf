"""What a person is told of a whole document: the pages that are not the offer's, and a type that is left unsaid."""

import re

from evaluations.intake.formats.placed_words import text_of
from evaluations.intake.layouts.documents.page_layout import PageLayout
from evaluations.intake.layouts.documents.revisions import superseded
from evaluations.intake.proposals import ProposedBid
from evaluations.intake.remarks import Interview, quoted

_NOT_OVERHUNG = re.compile(
    r"(?i)\b(?:bowl|taz[oó]n|vertical turbine|vertically suspended|between[ -]bearings? pump|split[ -]cas(?:e|ing)"
    r"|axially split|ring[ -]section)\b"
)


def about_the_offer(layouts: list[PageLayout], interview: Interview) -> list[PageLayout]:
    """Without a pack's references and old revisions. A file that has no other pump is read for what it is."""
    passed = {old: f"page {new} is a later revision of it" for old, new in superseded(layouts).items()}
    for one in layouts:
        if one.title and one.is_of_other_pumps:
            passed[one.page.number] = f"it is headed {quoted(one.title.heading)}, so it is about other pumps"
    own = [one for one in layouts if one.page.number not in passed]
    if not any(one.is_a_pumps for one in own):
        return layouts
    for one in layouts:
        place = f"sheet '{one.page.sheet}'" if one.page.sheet else f"page {one.page.number}"
        if why := passed.get(one.page.number):
            interview.ignore(place, why)
        elif one.title and one.is_of_a_part:
            interview.ignore(place, f"it is headed {quoted(one.title.heading)}, so its shaft is not the pump's")
    return own


def warn_of_another_type(layouts: list[PageLayout], bids: list[ProposedBid], interview: Interview) -> None:
    """A bid with no type is judged as overhung."""
    if any("pump_type" in bid for bid in bids):
        return
    texts = (text_of(run) for one in layouts if one.is_a_pumps for run in one.page.runs if len(run) < 10)
    if said := next(filter(None, map(_NOT_OVERHUNG.search, texts)), None):
        interview.note(f"The document says {quoted(said[0])}. Give the pump's type, or it is judged as overhung.")
