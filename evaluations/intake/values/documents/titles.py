"""The model that a document names in its title, with no label. It is never sure."""

import re
from collections.abc import Iterator
from statistics import median

from evaluations.datasheet.bearings import designation
from evaluations.intake.formats.placed_words import Page, Run, first_pages, text_of
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.plant_tags import PLANT_TAG, as_printed
from evaluations.intake.layouts.documents.statements import GUESS
from evaluations.intake.layouts.documents.tokens import Kind, whole_token
from evaluations.intake.layouts.documents.written_units import unit_of
from evaluations.intake.proposals import Candidate
from evaluations.intake.values.documents.readings import Found, origin_of

# A series and a size: "NB 65-160/173", "3x4-10 CPX", "50 WQ10-12-1.5".
_SIZE = re.compile(r"\d ?[-/xX×] ?\d|[A-Z]{3}\.\d|[A-Z]{2}[ -]?\d\d|\d\d ?-?[A-Z]{2}|\d[A-Z]{2,}\d")
# What a title has around the model: the kind of pump, an article's number, the speed or the supply.
_AROUND = re.compile(
    r"(?i)^(?:[\w-]+ ){0,3}[\w-]*(?:pumps?|pumpe|kennfeld|kennlinie),? (?=.*\d)"
    r"|^\d[\dA-Z]{6}\d (?=[A-Z])|(?<=\w) ?[\u4e00-\u9fff]+$"
    r"|(?<=\d) \([^()]*(?:\d ?(?:V|HP|kW))\b[^()]*\)"
    r"|^[^\W\d]+(?: [a-z]+){0,2}: (?=\w+ .*\d[-/]\d)|(?<=\d)(?: DN ?\d+)? [\d.,]+ ?kW$"
    r"|[ ,–-]+(?:[56]0 ?Hz|\d{3,4} ?rpm)\b.*|(?<=\d), [A-Z].*"
)
_WHOLE_NAME = re.compile(r"[A-Z][A-Za-z-]+(?: [A-Z]+)? \d+[-/x×]\d")
# A remark, a label, an address, a date, a serial number, a standard, a bolt, a motor or a postcode.
_NO_MODEL = re.compile(
    r"(?i)^\(|[:@ø]|,(?!\d)|www\.|\b(?:19|20)\d\d\b|\b\d{6}|(?<![\w.])\d\d?[./]\d\d?[./]\d\d\b"
    r"|\b(?:page|p[aá]g(?:ina)?|seite|sheet|hoja|rev|iso|api|din|en|ansi|astm|aisi|ip|dn|pn|tel|fax|volts?|note|p\.?o|no|nº)\b"
    r"|^(?:[DP]N|rev)\d|^M\d+ ?x ?\d+$|/ ?3 ?ph\b|\bip ?\d\d\b|\b[A-Z]{1,2}\d\d? \d[A-Z]{2}$"
)
_A_HEADING = re.compile(r"(?i)\bpump$|general arrangement|outline drawing|performance curve")
_A_LABEL = re.compile(r"(?i)(?::|\b(?:no|nr|n°|number|ref|order|material|dwg)\.?)$")
_TOP, _LARGER, _LARGEST, _PAGES = 0.2, 1.15, 1.5, 4


def models(pages: list[Page]) -> Iterator[Found]:
    """From the lines that stand at the top of a page, or in larger or bolder type than the rest."""
    for page in first_pages(pages, _PAGES):
        headings = [run for run in page.runs if len(run) < 6 and _A_HEADING.search(text_of(run))]
        labels = [run for run in page.runs if _A_LABEL.search(text_of(run))]
        usual = median([run[0].size for run in page.runs] or [0])
        for run in page.runs:
            first, text = run[0], _AROUND.sub("", text_of(run))
            larger = first.size / usual
            is_high = first.middle < _TOP * page.height * (2 if first.bold else 1)
            is_a_title = larger > _LARGER or is_high
            legible = min(word.confidence for word in run) / 100
            if _is_a_model(text, larger > _LARGEST and legible > 0.85) and (
                is_a_title or (page is pages[0] and _WHOLE_NAME.match(text))
            ):
                token = whole_token(Kind.TEXT, text, run)
                doubt = "it stands in a title, with no label" if is_a_title else "it has no label"
                rank = GUESS + min(larger, 2) / 5 + first.bold / 10 - (not is_a_title) / 2 - (1 - legible) / 2
                rank += 0.3 * any(_is_next_to(run, one) for one in headings[:50])
                rank -= 0.4 * any(_is_its_label(one, run) for one in labels[:300])
                yield Found("model", rank, Candidate(text, text, text, "", origin_of(page, token), doubt))


def _is_next_to(run: Run, other: Run) -> bool:
    size = run[0].size
    apart = max(other[0].left - run[-1].right, run[0].left - other[-1].right)
    return other is not run and abs(other[0].middle - run[0].middle) < 2.2 * size and apart < 3 * size


def _is_its_label(label: Run, run: Run) -> bool:
    size = run[0].size
    return abs(label[0].middle - run[0].middle) < 0.5 * size and 0 < run[0].left - label[-1].right < 8 * size


def _is_a_model(text: str, is_large: bool) -> bool:
    has_a_size = _SIZE.search(text) or (is_large and re.match(r"[A-Za-z][\w. -]*\d\d|[A-Z]+[ -]?\d|\d+[A-Z]{2}", text))
    if not (4 - 2 * is_large < len(text) < 45 and text.isprintable() and has_a_size) or _NO_MODEL.search(text):
        return False
    is_a_figure = unit_of(text.lstrip("0123456789.-/ "))
    if designation.read(text).kind and not re.search(r"\d[-/]\d", text):
        return False
    ideas, unknown = said(text)
    return bool(unknown) and len(ideas) < 2 and not is_a_figure and not PLANT_TAG.match(as_printed(text))
