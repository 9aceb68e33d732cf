"""What a whole page is about, by its title. Its own headings, such as "Shaft", do not change that."""

import re
from itertools import pairwise

from evaluations.intake.formats.placed_words import Page, Run, text_of
from evaluations.intake.layouts.documents.lexicon import plain, said

OTHER_PUMPS = "reference"
_TITLES = [
    (subject, re.compile(pattern))
    for subject, pattern in (
        (OTHER_PUMPS, r"^(?:\w+ )?(?:references|reference (?:list|installations))$|^list of references|^referenzlist"),
        (OTHER_PUMPS, r"^(?:lista de |liste de )?referenc[ei]a?s\b|\bsimilar (?:installations|pumps? supplied)"),
        (OTHER_PUMPS, r"\b(?:earlier|previous) order, |\bsimilar pump\b.*\breference only|^experience list"),
        ("example", r"^(?:worked )?example(?: calculation)?$|^sample calculation|^\w*beispiel$"),
        ("substance", r"^(?:material )?safety data sheet|^sicherheitsdatenblatt"),
    )
]
_A_SHEET = re.compile(
    r"data ?sheet|datenblatt|technical data|selection report|hoja de datos|\bapi 6(?:11|12|13|71|82)\b"
)
_A_DRIVER = re.compile(r"\b(?:motor(?:es|en|s)?|moteur|turbine|gear(?:box)?|engine|frequency drive|vfd)\b")
_A_PART = re.compile(r"\b(?:coupling|mechanical seal|gleitringdichtung|kupplung)\b")
_LINES, _LONGEST = 4, 90


def title_of(page: Page) -> tuple[str, str] | None:
    """The title and its subject, as `Section` has them. None if the page may be the pump's."""
    titles = {text: plain(text) for text in (page.sheet, *_top_lines(page)) if 0 < len(text) < _LONGEST}
    for text, key in titles.items():
        if subject := next((subject for subject, pattern in _TITLES if pattern.search(key)), None):
            return text, subject
    if not any(map(_A_SHEET.search, titles.values())) or _has_a_head(page):
        return None
    for subject, pattern in (("motor", _A_DRIVER), ("component", _A_PART)):
        if named := next((text for text, key in titles.items() if pattern.search(key) and "pump" not in key), None):
            return named, subject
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
