"""Finding a bid tabulation: labels down one column, and a column for each bid beside the unit and required ones."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from evaluations.datasheet.flat_fields import IDENTITY
from evaluations.datasheet.labels import is_qualifier, is_unit, recognise
from evaluations.datasheet.vocabulary import word_set, words
from evaluations.intake.formats.cells import Sheet
from evaluations.intake.layouts.buyers_part import heads_service
from evaluations.intake.layouts.column_contents import content, counts_rows, heads_numbering, holds_pump_figures
from evaluations.intake.layouts.labelled_cells import KEY_FIELDS, PUMP_TAG, as_text, field_named, is_figure, is_numeric

_LABELS = word_set(
    "description descriptions parameter parameters particulars characteristic characteristics feature features field "
    "attribute property criteria criterion"
)
_REQUIRED = word_set(
    "required purchaser buyer client owner enquiry inquiry requisition rfq mr datasheet limit benchmark"
)
_ASIDE = word_set(
    "remarks compliance comply complies deviation deviations status clause ref reference rev guidance evaluation "
    "acceptable accept check verdict source symbol average lowest ok para paragraph"
)
_PLAIN = word_set(
    "value values data offered vendor manufacturer pump response reply answer entry input bid si us metric customary "
    "imperial unit details name actual filled proposed"
)
# A quotation sets its pump's data under the headings of its prices.
_A_PRICE = re.compile(
    r"(?i:(?:(?:unit|net|total|list|line|ext\w*\.?)[ -]?)?(?:price|amount|cost|total)|(?:einzel|gesamt)?preis|betrag|"
    r"(?:prix|precio|pre[cç]o|prezzo|valor|montant|import[eo])(?: unit\w*\.?| total\w*| net\w*)?|цена|сумма|单价|总价)"
    r"(?:,? ?[(\[]?(?:[A-Z]{3}|HT|R?[$€£¥])[)\]]?)?"
)


@dataclass
class BidColumn:
    """`names` are what heads it, by row; `qualifier` is a heading such as "Max. impeller"."""

    column: int
    names: dict[int, str]
    qualifier: str = ""
    units: list[int] = field(default_factory=list)


@dataclass
class Tabulation:
    first: int
    last: int
    labels: int
    bids: list[BidColumn]
    required: int | None = None
    units: list[int] = field(default_factory=list)
    asides: list[int] = field(default_factory=list)
    tags: int | None = None
    service: int | None = None


@lru_cache(maxsize=4096)
def role(text: str) -> str:
    """What a column with this heading holds: labels, unit, required, aside, plain, qualifier or a name."""
    said = set(words(text[:160]))
    if said and said <= _LABELS | {"item", "technical", "data"} and said & _LABELS:
        return "labels"
    if "unit" in said and said <= {"unit", "measure", "measurement", "eng"}:
        return "unit"
    if said & _REQUIRED and said <= _REQUIRED | _PLAIN | {"project", "api", "sheet", "duty", "our"}:
        return "required"
    if said - {"pump", "unit", "data"} == {"existing"}:
        return "aside"
    if "remarks" in said or (
        said & _ASIDE and said <= _ASIDE | _PLAIN | _LABELS | {"y", "n", "no", "yes", "technical", "required", "api"}
    ):
        return "aside"
    return "plain" if said <= _PLAIN else "qualifier" if is_qualifier(text) else "name"


def find_tabulation(sheet: Sheet, start: int, end: int) -> Tabulation | None:
    """The first tabulation whose header is in these rows. Its label column is the first with an Annex K label."""
    seen = set()
    roles: dict[int, str] = {}
    for row in sheet.window(start)[: max(end - start, 0) + 100]:
        filled = sheet.filled(row)
        if len(filled) > 1 and not any(map(is_figure, sheet.rows[row])):
            roles |= {at: one for at in filled if (one := role(sheet.text(row, at))) in ("labels", "unit")}
        for order, column in enumerate(filled):
            text = sheet.text(row, column)
            # Far to the right, labels stand only under their heading, or after the bids' figures.
            if order > 4 and roles.get(column) != "labels" and not all(map(is_figure, sheet.rows[row][:column][-4:])):
                continue
            if roles.get(column) == "unit" and is_unit(text):
                continue
            # "rpm" is the label only where nothing but a line number stands before it.
            if column in seen or (is_unit(text) and order and not is_figure(sheet.cell(row, column - 1))):
                continue
            if field_named(text) in KEY_FIELDS | {"speed"}:
                seen.add(column)
                for header in _headers(sheet, start, row, column):
                    if header <= end and (found := _tabulation(sheet, header, range(start, row), column)):
                        return found
    return None


def unlabelled_header(sheet: Sheet) -> int | None:
    """The header of a tabulation that has units and figures, but no column of words to say what they are."""
    window = sheet.window(0)
    for row in window[:60]:
        for column in (at for at in sheet.filled(row) if role(sheet.text(row, at)) == "unit"):
            rows = [below for below in window[row + 1 : row + 60] if is_unit(sheet.text(below, column))]
            kinds = {content(sheet, rows, at) for at in range(sheet.width)}
            if len({sheet.text(one, column) for one in rows}) > 2 and kinds - {""} == {"units", "figures"}:
                return row
    return None


def is_titled(sheet: Sheet, row: int, labels: int) -> bool:
    """Whether a row has the headings that only a tabulation's header has."""
    corner, meaning = sheet.text(row, labels), recognise(sheet.text(row, labels))
    roles = [role(sheet.text(row, at)) for at in sheet.filled(row) if at > labels]
    if meaning and meaning.field not in IDENTITY and meaning.rank:
        return False
    if not roles:
        return role(corner) == "labels" and len(sheet.filled(row)) > 2
    return (
        role(corner) == "labels"
        or "unit" in roles[:3]
        or (roles[0] == "required" and corner.casefold() in ("", "item"))
    )


def _headers(sheet: Sheet, start: int, anchor: int, labels: int) -> list[int]:
    """Rows that could be the header, the likeliest first."""
    rows = [
        row
        for row in range(max(start, anchor - 200), anchor)
        if any(at > labels for at in sheet.filled(row)) or sum(at < labels for at in sheet.filled(row)) > 1
    ]
    if titled := [row for row in rows if is_titled(sheet, row, labels)]:
        return [row for row in titled if sheet.rows[row] == sheet.rows[titled[-1]]][:1]
    corners = {row: field_named(sheet.text(row, labels)) for row in rows}
    worded = [row for row in rows if not corners[row] and not any(map(is_figure, sheet.rows[row][labels + 1 :]))]
    first_values = next((row for row in rows if corners[row] not in ("", *IDENTITY)), anchor)
    return [
        *(row for row in rows if corners[row] in IDENTITY),
        *(row for row in reversed(worded) if sheet.cell(row, labels) == ""),
        *[row for row in worded if row < first_values][-1:],
    ]


def _tabulation(sheet: Sheet, header: int, above: range, labels: int) -> Tabulation | None:
    """`above` are the rows before the first Annex K label."""
    titled, corner = is_titled(sheet, header, labels), recognise(sheet.text(header, labels))
    beside = [sheet.text(header, at) for at in sheet.filled(header) if at > labels]
    if not titled and any(text.endswith(":") or field_named(text) not in ("", "alternative") for text in beside):
        return None
    # The header may be the row of tags or of vendors; but "Item" more often heads a column of descriptions.
    vague = corner and corner.field == "tag" and not corner.rank and not any(map(PUMP_TAG.match, beside))
    labelled = bool(corner and corner.field in IDENTITY and not vague)
    more = [row for row in (header - 1, header + 1) if row in above and _is_more_header(sheet, row, labels)]
    rows = sorted([header, *more])
    found = Tabulation(rows[0], header - 1 if labelled else rows[-1], labels, [])
    below = range(header + 1, min(len(sheet.rows), above.stop + 60))
    numeric = [row for row in below if is_numeric(recognise(sheet.text(row, labels)))]
    if not _sort_columns(sheet, found, rows, numeric, titled):
        return None
    _sort_left_columns(sheet, found, rows, numeric, titled)
    for bid in found.bids if labelled else ():
        bid.names.pop(header, None)
    headed = [bid for bid in found.bids if bid.names or (labelled and sheet.seen(header, bid.column) != "")]
    if titled:
        naming = [row for row in range(header, above.stop) if field_named(sheet.text(row, labels)) in IDENTITY]
        is_named = headed or any(sum(sheet.cell(row, bid.column) != "" for bid in found.bids) > 1 for row in naming)
        # A form's reader would take the existing pump's column too.
        if not is_named and not (found.bids and any("existing" in words(text) for text in beside)):
            return None
    elif len(headed) < 2 or not any(content(sheet, numeric, bid.column) for bid in found.bids):
        return None
    for column in range(labels):
        if (left := recognise(sheet.text(header, column))) and left.field == "tag" and left.rank:
            found.tags = column
        elif role(sheet.text(header, column)) == "unit" and column not in found.units:
            found.units.append(column)
        elif heads_service(sheet.text(header, column)):
            found.service = column
    found.units.sort()
    _share_units(found)
    _inherit_names(found, rows[0])
    return found


def _sort_columns(sheet: Sheet, found: Tabulation, rows: list[int], numeric: list[int], titled: bool) -> bool:
    """Give each column its part. False on meeting a second column of labels, which makes this a form."""
    for column in range(found.labels + 1, sheet.width):
        own = [row for row in rows if sheet.seen(row, column) != "" and sheet.origin(row, column)[1] > found.labels]
        texts = {row: as_text(sheet.seen(row, column)) for row in own}
        roles, held = set(map(role, texts.values())), content(sheet, numeric, column)
        if "labels" in roles and (found.bids or held == "labels"):
            return False
        if "unit" in roles or (held == "units" and "required" not in roles):
            found.units.append(column)
        elif "required" in roles:
            found.required = found.required or column
        elif any(map(heads_service, texts.values())):
            found.service = column
        elif roles & {"aside", "labels"} or (texts and all(map(_heads_no_bid, texts.values()))):
            found.asides.append(column)
        elif held == "labels":
            return titled and len(found.bids) > 1
        elif held == "words" and len(found.bids) == 1 and not titled:
            return False
        elif held == "figures" or (texts and (held == "" or found.bids)):
            found.bids.append(_bid_column(column, texts))
        elif texts:
            found.asides.append(column)
    return True


def _heads_no_bid(text: str) -> bool:
    return bool(heads_numbering(text) or _A_PRICE.fullmatch(text.strip()))


def _bid_column(column: int, texts: dict[int, str]) -> BidColumn:
    names = {row: text for row, text in texts.items() if role(text) == "name"}
    return BidColumn(column, names, " ".join(text for text in texts.values() if role(text) == "qualifier"))


def _sort_left_columns(sheet: Sheet, found: Tabulation, rows: list[int], numeric: list[int], titled: bool) -> None:
    """Left of the labels stand line numbers, clauses and categories, so a column there must show that it is a bid."""
    held = [content(sheet, numeric, column) for column in range(found.labels)]
    if "labels" in held or any(role(sheet.text(row, at)) == "labels" for row in rows for at in range(found.labels)):
        return  # they are another block's
    right, left = [bid.column for bid in found.bids], []
    for column in (at for at, kind in enumerate(held) if kind == "figures"):
        own = [row for row in rows if sheet.origin(row, column) != sheet.origin(row, found.labels)]
        texts = {row: text for row in own if (text := as_text(sheet.seen(row, column)))}
        roles = set(map(role, texts.values()))
        if any(heads_numbering(text) or field_named(text) == "tag" for text in texts.values()):
            continue
        if counts_rows(sheet, numeric, column) or (not titled and "words" in held[:column]):
            continue
        if "aside" in roles or not holds_pump_figures(sheet, numeric, column, right):
            found.asides += [column] if texts else []
        elif "required" in roles:
            found.required = column if found.required is None else found.required
        else:
            left.append(_bid_column(column, texts))
    if left:
        found.bids[:0] = left
        found.units += [column for column, kind in enumerate(held) if kind == "units"]


def _is_more_header(sheet: Sheet, row: int, labels: int) -> bool:
    filled = [at for at in sheet.filled(row) if at > labels or role(sheet.text(row, labels)) != "labels"]
    texts = [as_text(sheet.cell(row, at)) for at in filled]
    return bool(filled) and filled[0] > labels and not any(re.fullmatch(r"[\d.,]+|.*:", text) for text in texts)


def _share_units(found: Tabulation) -> None:
    """A bid's unit is in the column after it if the last bid has one too, and otherwise in the nearest before it."""
    follow = len(found.units) > 1 and found.units[-1] > found.bids[-1].column
    for bid in found.bids:
        before = [at for at in found.units if at < (found.bids[0].column if follow else bid.column)]
        after = [bid.column + 1] if follow and bid.column + 1 in found.units else []
        bid.units = [*after, *before[-1:]] or found.units[:1]


def _inherit_names(found: Tabulation, top: int) -> None:
    """A vendor written once over its several columns."""
    for left, bid in pairwise(found.bids):
        if top in left.names and top not in bid.names and (bid.names or bid.qualifier):
            bid.names = {top: left.names[top], **bid.names}
