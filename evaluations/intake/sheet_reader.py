"""Reading sheets of cells: tables strictly, and a workbook's forms as documents."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from itertools import islice

from evaluations.datasheet.problems import InputError, Problem
from evaluations.intake import limits
from evaluations.intake.assembly import Assembly
from evaluations.intake.document_reader import add_bids, read_document
from evaluations.intake.formats.cells import DATE, Sheet, Unusable
from evaluations.intake.formats.placed_words import Page
from evaluations.intake.layouts.documents.conditions import CONDITIONS
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.name_labels import is_the_sheets_own
from evaluations.intake.layouts.documents.page_layout import PageLayout
from evaluations.intake.layouts.documents.pump_columns import pumps_across
from evaluations.intake.layouts.documents.sheet_pages import page_of
from evaluations.intake.layouts.documents.statements import OF_THE_SHAFT
from evaluations.intake.layouts.labelled_cells import KEY_FIELDS, Record
from evaluations.intake.layouts.printed_tables import printed_sheets
from evaluations.intake.layouts.schedules import Item, read_schedule
from evaluations.intake.layouts.table_or_document import (
    compares_bids,
    compares_points,
    gives_a_shaft_or_bep,
    in_plausible_tables,
    is_lookup,
    is_table,
)
from evaluations.intake.layouts.workbook import records_of
from evaluations.intake.proposals import Candidate, Proposal
from evaluations.intake.remarks import Interview
from evaluations.intake.table_proposals import proposals_of
from evaluations.intake.values.documents.readings import NO_UNIT
from evaluations.intake.what_was_read import Reading

NO_BIDS = (
    "No bid was found in the file. It needs a header with a row under it for each bid, or labels with values beside "
    "them: Tag, Vendor, Speed, BEP flow, BEP head and L3/D4, each with its unit."
)
_READ_AS = "read_as"
# The form's own reader knows the sections that these may stand in, so its silence on one of them is an answer.
_BY_SECTION = ("model", "speed", "power", "material.grade", *CONDITIONS)
_OF_A_PUMP = (*KEY_FIELDS, "rated_flow", "rated_head")
_MERGES_OF_A_GRID, _ERRORS_LISTED = 40, 10
_NAMES = ("vendor", "alternative")
_LIKE_OTHERS = ("flow", "head", *OF_THE_SHAFT - {"l3_d4"})
_UNCLEAR = "its label or its column may say that it is another point's, or another part's"


def read_sheets(sheets: list[Sheet], interview: Interview, defaults: Mapping[str, str]) -> Reading:
    """As a table: whole, or with every problem."""
    return _assembled(sheets, *_records(sheets, interview), interview, defaults)


def read_workbook(sheets: list[Sheet], interview: Interview, defaults: Mapping[str, str]) -> Reading:
    strict = Interview(interview.choices)
    records, items = _records(sheets, strict)
    reading = _assembled(sheets, records, items, strict, defaults)
    is_clean = not reading.problems and not strict.problems
    forms = _Forms(sheets, records, defaults)
    plausible = in_plausible_tables(records)
    is_meant = bool(items) or _is_answered(interview)
    names_bids = any(one.table is not None and (is_clean or {"tag", "vendor"} <= one.fields) for one in records)
    is_a_table = is_meant or names_bids or is_table(records)
    if forms.are_too_many:
        _adopt(interview, strict)
        return reading
    if is_a_table or interview.choices.get(_READ_AS) == "document":
        is_a_test = not is_clean and not _is_answered(interview) and compares_points(records)
        is_a_grid = not is_clean and not is_meant and forms.is_on_a_grid
        is_likelier = is_a_test or is_a_grid or (not is_meant and _only_looks_tabular(records, plausible, forms))
        if (not is_clean or is_likelier or _READ_AS in interview.choices) and _as_document(interview, is_likelier):
            _adopt(interview, forms.interview)
            return forms.document
    else:
        document = forms.document
        tabled = sum(not entry.is_blank for one in plausible for entry in one.entries)
        is_a_form = any(document.proposed) and (sum(map(len, document.proposed)) > tabled or forms.is_on_a_grid)
        # The motor's sheet has a tag and a maker too.
        pumps = sum(any(getattr(bid, name) for name in _OF_A_PUMP) for bid in reading.bids)
        if is_a_form and not (is_clean and pumps > len(document.proposed)):
            if is_clean and len(reading.bids) == len(document.proposed):
                _complete(document, reading, sheets, defaults)
            _adopt(interview, forms.interview)
            _adopt_remarks(interview, strict, document)
            return document
    _adopt(interview, strict)
    return reading


class _Forms:
    """A workbook's visible sheets as the pages of a document. They are laid out only if that is asked for."""

    def __init__(self, sheets: list[Sheet], records: list[Record], defaults: Mapping[str, str]) -> None:
        self.sheets = [sheet for sheet in sheets if not sheet.hidden and sheet.rows]
        self.records, self.defaults, self.interview = records, defaults, Interview({})
        self.are_too_many = len(self.sheets) > limits.PDF_PAGES

    @cached_property
    def layouts(self) -> list[PageLayout]:
        lookups = [sheet for sheet in self.sheets if len(self.sheets) > 1 and is_lookup(sheet, self.records)]
        for sheet in lookups:
            self.interview.ignore(f"sheet '{sheet.name}'", "it holds the form's lists or units")
        errors = (
            (sheet.place(row, column), cell.reason)
            for sheet in self.sheets
            for row in sheet.window(0)
            for column, cell in enumerate(sheet.rows[row])
            if isinstance(cell, Unusable) and cell != DATE and sheet not in lookups
        )
        for place, reason in islice(errors, _ERRORS_LISTED):
            self.interview.ignore(place, f"it {reason}")
        pages = (page_of(number, sheet) for number, sheet in enumerate(self.sheets, 1) if sheet not in lookups)
        return list(map(PageLayout, pages))

    @property
    def is_on_a_grid(self) -> bool:
        """Whether a datasheet is drawn on narrow columns, whose merged cells line up as if they were bids."""
        grids = {sheet.name for sheet in self.sheets if len(sheet.merges) > _MERGES_OF_A_GRID}
        if not grids or not any(one.is_a_datasheet and one.page.sheet in grids for one in self.layouts):
            return False
        bids, beside = self.document.proposed, [one for one in self.records if one.sheet.name not in grids]
        if compares_bids(beside) or sum(one.states_a_duty for one in self.layouts) > len(bids):
            return False
        # A tabulation may be drawn so too, but has no one vendor.
        is_sure = all(name in bid and bid[name].sure for bid in bids for name in ("vendor", "rated_flow"))
        return is_sure or not (compares_bids(self.records) or pumps_across(self.layouts))

    @cached_property
    def document(self) -> Reading:
        return read_document(self.layouts, {}, self.interview, self.defaults)


def _only_looks_tabular(records: list[Record], plausible: list[Record], forms: _Forms) -> bool:
    """Whether no table in it is plainly one of bids, and a sheet with no such table is a datasheet."""
    is_named = any({"tag", "vendor"} <= one.fields for one in plausible)
    if is_named or is_table(plausible) or gives_a_shaft_or_bep(plausible):
        return False
    tabular = {one.sheet.name for one in plausible}
    return any(one.is_a_datasheet and one.page.sheet not in tabular for one in forms.layouts)


def read_printed_table(layouts: list[PageLayout], interview: Interview, defaults: Mapping[str, str]) -> Reading | None:
    """None if the pages are a document. A scan always is one, since a table's values are all used."""
    pages = [layout.page for layout in layouts if layout.page.runs and not layout.page.scanned]
    has_figures = [any(one.is_figure for one in layout.statements) for layout in layouts]
    likely = [layout.page for layout, flag in zip(layouts, has_figures, strict=True) if flag and layout.page in pages]
    is_asked_for = bool(pages) and _is_answered(interview)
    records = {page: records_of(printed_sheets([page]), Interview({})) for page in likely}
    # "Page 1 of 2" beside the tag heads no second pump's column.
    named = {page: [one for one in records[page] if not is_the_sheets_own(one.key("tag"))] for page in likely}
    references = {layout.page for layout in layouts if layout.is_of_other_pumps}
    tables = [page for page in likely if is_table(named[page]) and page not in references]
    if not is_asked_for and not tables:
        return None
    # A pack's list of pumps, of instruments or of clauses does not make a table of what is bound with it.
    others = [layout for layout in layouts if layout.page not in tables]
    is_a_pack = not is_asked_for and any(one.states_a_duty or (len(others) > 2 and one.is_a_pumps) for one in others)
    is_a_list = len(others) > max(len(tables), 2) and _lists_other_things([named[page] for page in tables])
    is_one_offer = not is_asked_for and all(_names_no_vendor(records[page]) for page in tables)
    if is_one_offer and any(len({one.key("tag") for one in records[page]} - {""}) > 1 for page in tables):
        is_one_offer = bool(pumps_across(layouts))
    has_few_bids = (is_a_pack or is_one_offer) and _bids_in(pages, defaults) < 1 + is_a_pack
    if _as_document(interview, has_few_bids or (is_a_list and not is_asked_for)):
        return None
    for layout in layouts:
        if layout.page not in pages:
            interview.ignore(f"page {layout.page.number}", "it has no text, and may be a scan")
    return read_sheets(printed_sheets(pages), interview, defaults)


def _lists_other_things(tables: list[list[Record]]) -> bool:
    """None of them gives a shaft or a BEP, and one gives no head either."""
    lacks_a_head = any(all("rated_head" not in one.fields for one in table) for table in tables)
    return lacks_a_head and not any(map(gives_a_shaft_or_bep, tables))


def _names_no_vendor(records: list[Record]) -> bool:
    """Whether its columns are one offer's pumps, speeds, cases or options: no vendor is called "Min. speed"."""
    vendors = (entry.cell for one in records if one.table is not None and (entry := one.naming("vendor")))
    return not any(set(said(str(name)).unknown) - {"option"} for name in vendors)


def _as_document(interview: Interview, is_likelier: bool) -> bool:
    options = [
        ("table", "As a table of bids, whole or not at all"),
        ("document", "As a vendor's document, whose values you confirm or type"),
    ]
    usual = "document" if is_likelier else "table"
    return interview.ask(_READ_AS, "How should the file be read?", options, usual) == "document"


def _bids_in(pages: list[Page], defaults: Mapping[str, str]) -> int:
    """As a table. One that is refused has none."""
    interview = Interview({})
    try:
        reading = interview.close(read_sheets(printed_sheets(pages), interview, defaults))
    except InputError:
        return 0
    return 0 if reading.problems else len(reading.bids)


def _is_answered(interview: Interview) -> bool:
    """Answers to the questions about a table's labels and units ask for the file to be read as one."""
    return bool(interview.choices.keys() - {"encoding", _READ_AS})


def _records(sheets: list[Sheet], interview: Interview) -> tuple[list[Record], list[Item]]:
    others, items = [], []
    for sheet in sheets:
        if sheet.hidden:
            interview.ignore(f"sheet '{sheet.name}'", "it is hidden")
        elif (listed := read_schedule(sheet, interview)) is not None:
            items += listed
        elif sheet.rows:
            others.append(sheet)
    return records_of(others, interview), items


def _assembled(
    sheets: list[Sheet], records: list[Record], items: list[Item], interview: Interview, defaults: Mapping[str, str]
) -> Reading:
    if records:
        return Assembly(records, items, interview).reading(defaults)
    is_empty = not any(map(any, (row for sheet in sheets for row in sheet.rows)))
    return Reading(problems=[Problem("The file is empty." if is_empty else NO_BIDS)])


def _complete(document: Reading, cells: Reading, sheets: list[Sheet], defaults: Mapping[str, str]) -> None:
    """Add what only cells can show, such as a tag in a sheet's name or a composition in one cell."""
    for proposed, bid, sources in zip(document.proposed, cells.bids, cells.sources, strict=True):
        taken = {_cell(one): path for path, proposal in proposed.items() for one in proposal.candidates}
        for path, proposal in proposals_of(bid, sources).items():
            if path.startswith("bep_") and taken.get(_cell(proposal.likeliest), path) != path:
                continue  # the form's reader holds it to be the rated impeller's
            is_stated = path in sources or path.rpartition(".")[0] in sources
            is_named = "name of sheet" in sources.get(path, "")
            own = proposed.get(path)
            is_unread = not own or own.likeliest.doubt == NO_UNIT
            if is_stated and is_unread and path not in _BY_SECTION and (path not in _NAMES or is_named):
                is_passed_over = not own and path.endswith(_LIKE_OTHERS) and not _is_marked(proposal, sheets)
                proposed[path] = Proposal([replace(proposal.likeliest, doubt=_UNCLEAR)]) if is_passed_over else proposal
    add_bids(document, defaults)


def _is_marked(proposal: Proposal, sheets: list[Sheet]) -> bool:
    """Whether a cell of its row ends in a raised digit. That, not its label, hid "80 m³" from the form's reader."""
    name, cell = _cell(proposal.likeliest)
    row = int(re.sub(r"\D", "", cell) or 0)
    cells = (one for sheet in sheets if sheet.name == name for line in sheet.rows[row - 1 : row] for one in line)
    return any(re.search("[⁰¹²³⁴-⁹]$", str(one)) for one in cells)


def _cell(candidate: Candidate) -> tuple[str, str]:
    return candidate.origin.sheet, candidate.origin.cell


def _adopt_remarks(interview: Interview, strict: Interview, document: Reading) -> None:
    """What the reading of a form's cells has to add to the document's."""
    interview.notes |= strict.notes
    interview.ignored |= {one: None for one in strict.ignored if re.search("struck out|raised mark|is hidden", one)}
    interview.questions |= {key: replace(one, needed=False) for key, one in strict.questions.items()}
    told = {*document.proposed[0], "tag", "vendor"}
    for problem in strict.problems:
        if problem.field not in told:
            interview.ignore(f"{problem.place}, {problem.field}", problem.message)
            told |= {problem.field}


def _adopt(interview: Interview, other: Interview) -> None:
    interview.problems |= other.problems
    interview.notes |= other.notes
    interview.ignored |= other.ignored
    interview.questions |= other.questions
