"""Reading a document: a PDF, a scan or a workbook's form. It is evidence, so no single value refuses it."""

import time
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress

from evaluations.datasheet.bid import Bid, name_key
from evaluations.datasheet.problems import InputError, Problem, validated
from evaluations.intake import limits
from evaluations.intake.document_remarks import about_the_offer, warn_of_another_type
from evaluations.intake.formats.placed_words import Page
from evaluations.intake.layouts.documents.page_layout import PageLayout
from evaluations.intake.layouts.documents.pump_columns import pumps_across
from evaluations.intake.layouts.documents.statements import IN_A_COLUMN
from evaluations.intake.proposals import PageFacts, ProposedBid, all_doubted, nested, sure_values
from evaluations.intake.remarks import Interview, quoted
from evaluations.intake.values.documents.letterhead import names_a_known_maker
from evaluations.intake.values.documents.proposing import Proposed, propose
from evaluations.intake.what_was_read import Progress, Reading

NO_TESSERACT = (
    "it is a scan or a picture, and tesseract is not installed to read it, or lacks its English data "
    "(on Debian: apt-get install tesseract-ocr); its values can be typed"
)
_LOGO_SECONDS = 4
_FEW_WORDS = 40


def read_document(
    layouts: list[PageLayout], properties: dict[str, str], interview: Interview, defaults: Mapping[str, str]
) -> Reading:
    proposed = _proposed(about_the_offer(layouts, interview), properties)
    warn_of_another_type(layouts, proposed.bids, interview)
    for place, why in proposed.unread:
        interview.ignore(place, why)
    facts: dict[int, PageFacts] = {}
    for layout in layouts:
        page = layout.page
        if page.struck:
            interview.ignore(f"page {page.number}", f"{quoted(', '.join(page.struck))} is struck out")
        if not page.sheet:
            has_curves = layout.has_curves or (page.number in facts and facts[page.number].has_curves)
            size = (round(page.width, 1), round(page.height, 1))
            facts[page.number] = PageFacts(page.number, *size, page.turn, page.scanned, has_curves)
    reading = Reading(proposed=proposed.bids, pages=list(facts.values()))
    add_bids(reading, defaults)
    return reading


def _proposed(layouts: list[PageLayout], properties: dict[str, str]) -> Proposed:
    if not (columns := [propose(one, properties) for one in pumps_across(layouts)]):
        return propose(layouts, properties)
    bids = [all_doubted(bid, IN_A_COLUMN) for column in columns for bid in column.bids]
    return Proposed(bids, [one for column in columns for one in column.unread])


def add_bids(reading: Reading, defaults: Mapping[str, str]) -> None:
    """A document's bids are its sure values alone, for whoever takes it with no person to confirm the others."""
    reading.bids, reading.sources, reading.problems = [], [], []
    for index, proposed in enumerate(reading.proposed):
        values = sure_values(proposed)
        try:
            reading.bids.append(validated(Bid, nested({**defaults, **values}), bid=index))
        except InputError as error:
            reading.problems += [_wanting(problem, proposed) for problem in error.problems]
        else:
            reading.sources.append({path: proposed[path].likeliest.origin.place for path in values})
    _name_alternatives(reading.bids)


def _name_alternatives(bids: list[Bid]) -> None:
    """A quotation's second offer for one pump must not be taken for a revision of its first."""
    seen: Counter[tuple[str, ...]] = Counter()
    for at, bid in enumerate(bids):
        seen[key := (name_key(bid.tag), name_key(bid.vendor), name_key(bid.alternative or ""))] += 1
        if seen[key] > 1:
            bids[at] = bid.model_copy(update={"alternative": f"Offer {at + 1}"})


def _wanting(problem: Problem, proposed: ProposedBid) -> Problem:
    if problem.message != "is required":
        return problem
    message = "is required, and the document does not state it for certain"
    if guess := proposed.get(problem.field):
        message += f"; it may be {quoted(guess.likeliest.text)} ({guess.likeliest.origin.place})"
    return Problem(message, problem.field, bid=problem.bid)


def with_scans(content: bytes, layouts: list[PageLayout], interview: Interview, progress: Progress) -> list[PageLayout]:
    """Pages that are pictures are read by tesseract; so are pages of outlined letters, if the text gave no duty."""
    stated = {one.sense.field for layout in layouts for one in layout.statements if one.sense.rank >= 1}
    has_a_duty = any(name.endswith("flow") for name in stated) and any(name.endswith("head") for name in stated)
    pictures = [layout.page for layout in layouts if _is_a_picture(layout.page, has_a_duty)]
    if not pictures:
        return layouts
    from evaluations.intake.formats import scans  # numpy and scipy load for scans only

    read: dict[int, list[Page]] = {}
    can_read, deadline = scans.is_installed(), time.monotonic() + limits.SCANNING_SECONDS
    for at, page in enumerate(pictures):
        place = f"page {page.number}"
        if not can_read:
            interview.ignore(place, NO_TESSERACT)
        elif at >= limits.SCANNED_PAGES:
            interview.ignore(place, f"it is past the limit of {limits.SCANNED_PAGES} scanned pages in a file")
        else:
            progress(at, min(len(pictures), limits.SCANNED_PAGES))
            try:
                read[page.number] = scans.scanned(content, page, deadline)
            except TimeoutError:
                allowed = limits.SCANNING_SECONDS
                interview.ignore(place, f"it is a scan, and the {allowed} s for reading scans were used up")
            except ChildProcessError as error:
                interview.ignore(place, f"it is a scan, and {error}; its values can be typed")
        page.scanned = page.scanned or not page.runs
    if any(read.values()):
        interview.note("Values that were read from a picture are never sure; look at each beside its page.")
    return [one for layout in layouts for one in (layout, *map(PageLayout, read.get(layout.page.number, ())))]


def read_logo(content: bytes, layouts: list[PageLayout]) -> None:
    """A maker's sheet often names it nowhere else."""
    pages = [layout.page for layout in layouts]
    is_named = any(one.sense.field == "vendor" for layout in layouts for one in layout.statements)
    if is_named or not pages or not pages[0].is_drawn_on or any(page.scanned for page in pages[:2] + pages[-1:]):
        return
    if not names_a_known_maker(pages):
        from evaluations.intake.formats import scans

        with suppress(TimeoutError, FileNotFoundError, ChildProcessError):  # tesseract may be slow, missing or broken
            pages[0].logo = scans.heading_of(content, pages[0], time.monotonic() + _LOGO_SECONDS)


def _is_a_picture(page: Page, has_a_duty: bool) -> bool:
    words = sum(map(len, page.runs))
    if has_a_duty:
        return not words and page.picture_share > 0.3
    # A font may give no letters for its glyphs, or wrong ones.
    legible = sum(word.text.isalpha() and len(word.text) > 2 for run in page.runs for word in run)
    is_illegible = legible < _FEW_WORDS and (page.is_drawn_on or legible < 0.1 * words)
    return page.scanned or page.picture_share > 0.15 or is_illegible
