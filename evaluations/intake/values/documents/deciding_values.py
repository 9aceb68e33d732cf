"""The values that decide the verdict are sure only if every word around them is understood.

A pack is full of figures under the same labels: a limit, a worked example, a reference, another frame or speed. Their
headings cannot all be listed, so the words that leave a value the offered pump's are listed instead.
"""

import re
from collections.abc import Iterator

from evaluations.datasheet.vocabulary import word_set, words
from evaluations.intake.formats.placed_words import text_of
from evaluations.intake.layouts.documents.lettered_sizes import A_LETTER
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.plant_tags import PLANT_TAG, number_of
from evaluations.intake.layouts.documents.statements import USUAL, WEAK
from evaluations.intake.layouts.documents.written_units import unit_of
from evaluations.intake.values.documents.readings import Found

_IDEAS = word_set(
    "pump point section hydraulic curve shaft impeller bep diameter size flow head speed power efficiency rated actual "
    "liquid total frequency"
)
_WORDS = word_set(
    "api annex k iso l3d4 l d l1 l2 d1 d2 index indice flexibilite stiffness flexibility rigidity deflection ratio "
    "overhang undersleeve seal bearing radial between span spacing distance length centreline dimensions geometry "
    "rotor mechanical calculation calculations calculated analysis check result results assessment evaluation "
    "centrifugal horizontal overhung single end suction type configuration classification best data datasheet sheet "
    "sheet1 form page rev revision date no item tag model vendor manufacturer service bid offered quotation tender "
    "reply response answer clarification clarifications confirmed our we has are follows following below please find "
    "dear sirs sir madam additional supplementary requested design"
)
_A_SUM = re.compile(r"\d[^=]* [-–−+×x*] [(\d][^=]*=")
_A_SHARE = re.compile(r"\b(?!100)\d{2,3} ?%")


def with_surroundings_judged(found: list[Found]) -> list[Found]:
    """`found` is one pump's."""
    names = [one for one in found if one.field in ("tag", "vendor", "model") and not one.is_bound_in]
    tags = {number_of(one.candidate.value) for one in names if one.field == "tag" and one.rank >= USUAL}
    known = {word for text in _own_texts(found, names) for word in words(text)}

    def judged(one: Found) -> Found:
        for text in one.statement.around if one.statement else ():
            if tags and (other := next((tag for tag in PLANT_TAG.finditer(text) if tag["number"] not in tags), None)):
                return one.doubted(f"it may be {other[0]}'s", WEAK - 0.3)
            is_defined = text.startswith("(") and A_LETTER.fullmatch(one.candidate.label)
            if is_defined or _A_SUM.search(text) or (one.field.startswith("bep") and _A_SHARE.search(text)):
                return one.doubted(f"it stands in '{text[:60]}'", WEAK)
            if not _is_understood(PLANT_TAG.sub(" ", text), known):
                return one.doubted(f"'{text[:60]}' stands with it, and may make it another value", USUAL - 0.3)
        return one

    return list(map(judged, found))


def _own_texts(found: list[Found], names: list[Found]) -> Iterator[str]:
    """The pump's names, and the top of the page that its figures start on: a letterhead, a project, a title."""
    yield from (one.candidate.value for one in names if one.rank >= USUAL or one.field == "vendor")
    figures = [one.statement for one in found if one.statement and one.statement.is_figure and one.rank >= USUAL]
    if first := min(figures, key=lambda one: (one.page.number, one.value.middle), default=None):
        yield first.page.sheet
        yield from (text_of(run) for run in first.page.runs if run[0].middle < first.value.middle - first.value.size)


def _is_understood(text: str, known: set[str]) -> bool:
    every = words(re.sub(r"(?i)\bline(?= bearing)", "", text))
    others = [word for word in every if word not in _WORDS and word not in known and not _is_a_code(word)]
    ideas, unknown = said(" ".join(others))
    is_the_largest = not {"impeller", "diameter", "curve"}.isdisjoint(every)
    return not unknown and "stage" not in others and ideas <= _IDEAS | ({"max"} if is_the_largest else set())


def _is_a_code(word: str) -> bool:
    """A number, a unit or a part of one, or a pump's type."""
    return bool(re.match(r"ø?\d", word) or unit_of(word) or re.fullmatch(r"(?:oh|bb|vs)\d|m3|h|hr|%", word))
