"""What a whole page is about, by its title. Its own headings, such as "Shaft", do not change that."""

import re
from itertools import pairwise

from evaluations.intake.formats.placed_words import Page, Run, text_of
from evaluations.intake.layouts.documents.lexicon import plain, said

OTHER_PUMPS = "reference"
# Each is a heading on a page too.
BY_TITLE = {
    OTHER_PUMPS: r"(?:\w+ )?reference (?:list|installations)|list of references|referenzliste|(?:proven )?track record"
    r"|experience (?:list|record)\b.*|similar installations|referencias de .*|liste de r[eé]f[eé]rences"
    r"|.*(?:similar pump\b.*\breference only|of previous experience)\.?",
    "example": r"(?:worked |typical )?example(?: calculation)?|sample calculation|\w*beispiel",
    "substance": r"(?:material )?safety data sheet|sicherheitsdatenblatt|lubricant\b(?!.*pump).*",
}
_NUMBERED = re.compile(r"^(?:annex(?:ure)?|appendix|attachment|schedule|section)[ -]\w{1,4} ?[:.–-] ")
_SUPPLIED = re.compile(r"(?i)year|end user")
_A_SHEET = re.compile(r"data ?sheet|datenblatt|(?:technical|motor|gear) data|selection report|hoja de datos")
_OTHER_MACHINES = {
    "motor": re.compile(r"\b(?:motor(?:es|en|s)?|moteur|turbine|gear(?:box)?|engine|frequency drive|vfd)\b"),
    "component": re.compile(r"\b(?:coupling|mechanical seal|gleitringdichtung|kupplung)\b"),
}
_OF_A_UTILITY = re.compile(r"(?:instrument list|lube oil (?:unit|system|console))\b.*")
_LINES, _LONGEST = 4, 90


def title_of(page: Page) -> tuple[str, str] | None:
    """The title and its subject, as `Section` has them. None if the page may be the pump's."""
    titles = {
        text: _NUMBERED.sub("", plain(text)) for text in (page.sheet, *_top_lines(page)) if 0 < len(text) < _LONGEST
    }
    for text, key in titles.items():
        if subject := next((name for name, pattern in BY_TITLE.items() if re.fullmatch(pattern, key)), None):
            return text, subject
        # A letter's references are documents.
        if key == "references" and (text == page.sheet or any(_SUPPLIED.fullmatch(text_of(run)) for run in page.runs)):
            return text, OTHER_PUMPS
        if _OF_A_UTILITY.fullmatch(key):
            return text, "component"
    if re.fullmatch(r"(?:api \d+ )?(?:motor|driver)", plain(page.sheet)) and not _has_a_head(page):
        return page.sheet, "motor"
    sheets = [key for key in titles.values() if _A_SHEET.search(key)]
    if not sheets or any("pump" in said(key).ideas for key in sheets) or _has_a_head(page):
        return None
    # "Motor data" alone heads a section; so does "Mechanical seal" under the pump's own title.
    named = ((text, key) for text, key in titles.items() if len(key.split()) > 2 and "pump" not in key)
    for text, key in named:
        for subject, pattern in _OTHER_MACHINES.items():
            if pattern.search(key) and (key in sheets or subject == "motor"):
                return text, subject
    return None


def _top_lines(page: Page) -> list[str]:
    """Without labels and their values: "References:", "Driver: electric motor"."""
    runs = sorted(page.runs, key=lambda run: run[0].middle)[:40]
    starts = [run[0].middle for last, run in pairwise(runs) if run[0].middle - last[0].middle > 0.4 * run[0].size]
    top = [run for run in runs if len(starts) < _LINES or run[0].middle < starts[_LINES - 1]]

    def is_in_a_row(run: Run) -> bool:
        beside = [one for one in top if one is not run and abs(one[0].middle - run[0].middle) < 0.4 * run[0].size]
        return len(beside) > 2 or any((one[0].size, one[0].bold) == (run[0].size, run[0].bold) for one in beside)

    return [text for run in top if not (text := text_of(run)).endswith(":") and not is_in_a_row(run)]


def _has_a_head(page: Page) -> bool:
    """A set's sheet may be named for its motor too."""
    return any("head" in said(text).ideas for text in map(text_of, page.runs) if 3 < len(text) < 40)
