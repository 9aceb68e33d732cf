"""The values that decide the verdict are sure only if what is written around them is understood.

A pack is full of figures under the same labels: a limit, a worked example, a reference, another frame or speed. Not all
their wordings can be listed, so the words that leave a value the offered pump's are listed instead. The exception is
the headings of the pump's own sheets, which are too various: there, only a known warning counts.
"""

import re
from collections.abc import Iterator

from evaluations.datasheet.vocabulary import word_set, words
from evaluations.intake.formats.placed_words import text_of
from evaluations.intake.layouts.documents.caveats import A_SHARE
from evaluations.intake.layouts.documents.lettered_sizes import A_LETTER
from evaluations.intake.layouts.documents.lexicon import plain, said
from evaluations.intake.layouts.documents.plant_tags import PLANT_TAG, number_of
from evaluations.intake.layouts.documents.statements import USUAL, WEAK, Statement
from evaluations.intake.layouts.documents.written_units import unit_of
from evaluations.intake.values.documents.readings import Found

_IDEAS = word_set(
    "pump point section hydraulic curve shaft impeller bep diameter size flow head speed power efficiency rated actual "
    "liquid total frequency"
)
_WORDS = word_set(
    "api annex k iso edition l3d4 l d l1 l2 d1 d2 index indice flexibilite stiffness flexibility rigidity deflection "
    "ratio overhang undersleeve seal bearing radial front between span spacing distance length centreline dimensions "
    "geometry rotor mechanical calculation calculations calculated analysis check input result results assessment "
    "evaluation centrifugal horizontal overhung single end suction type configuration classification best features "
    "data datasheet sheet form page rev revision date no item tag model vendor manufacturer service bid base offered "
    "quotation tender reply replies response answer clarification clarifications confirmed our we has are follows "
    "following below please find dear sirs sir madam additional supplementary other requested design complete ok"
)
_A_WARNING = re.compile(
    r"\b(?:accept\w+|allow\w+|limits?|criteri\w+|requirements?|shall|benchmark|guideline|figure k|typical|examples?"
    r"|sample|existing|old|previous|original|supersed\w+|option(?:al)?|next size|frame \w{1,2}|similar|not|non"
    r"|compl(?:y|ies)|reference list|booster|jockey|lube|isolators?|first stage|per (?:stage|eye)|zulassig|beispiel)\b"
)
_A_SUM = re.compile(r"\d[^=]* [-–−+×x*] [(\d][^=]*=")


def with_surroundings_judged(found: list[Found]) -> list[Found]:
    """`found` is one pump's."""
    if not any(one.statement and one.statement.around for one in found):
        return found
    judge = _Judge(found)
    return [one.doubted(*doubt) if one.statement and (doubt := judge.doubt(one.statement)) else one for one in found]


class _Judge:
    def __init__(self, found: list[Found]) -> None:
        names = [one for one in found if one.field in ("tag", "vendor", "model") and not one.is_bound_in]
        self.tags = {number_of(one.candidate.value) for one in names if one.field == "tag" and one.rank >= USUAL}
        self.known = {word for text in _own_texts(found, names) for word in words(text)}
        plain_ones = (one for one in found if one.statement and one.rank > WEAK + 0.5)
        self.own_pages = {one.candidate.origin.page for one in plain_ones if one.field in ("tag", "rated_head")}
        self.own_pages |= {one.candidate.origin.page for one in names if number_of(one.candidate.value) in self.tags}

    def doubt(self, statement: Statement) -> tuple[str, float] | None:
        """With the rank that it leaves."""
        field, page = statement.sense.field, statement.page
        is_own = bool(page.sheet) or page.number in self.own_pages
        for text in (*statement.around, *statement.headings):
            is_a_heading = text not in statement.around
            named = list(PLANT_TAG.finditer(text)) if self.tags and not (is_a_heading and is_own) else []
            if named and self.tags.isdisjoint(tag["number"] for tag in named):
                return f"it may be {named[0][0]}'s", WEAK - 0.3
            is_defined = text.startswith("(") and A_LETTER.fullmatch(statement.label)
            is_worked_on = _A_SUM.search(text) or (field.startswith("bep") and A_SHARE.search(text))
            if not is_a_heading and (is_defined or is_worked_on):
                return f"it stands in '{text[:60]}'", WEAK
            is_lenient = (is_a_heading and is_own) or (field == "pump_type" and not is_a_heading)
            if self._warns(text) or not (is_lenient or self._is_understood(PLANT_TAG.sub(" ", text))):
                return f"'{text[:60]}' stands with it, and may make it another value", USUAL - 0.3
        return None

    def _warns(self, text: str) -> bool:
        """A title may give the pump's service: "Booster pump data sheet"."""
        warnings = set(_A_WARNING.findall(plain(text)))
        return bool(warnings - (self.known & {"booster", "jockey", "lube"}))

    def _is_understood(self, text: str) -> bool:
        every = words(re.sub(r"(?i)\bline(?= bearing)", "", text))
        others = [word for word in every if word not in _WORDS and word not in self.known and not _is_a_code(word)]
        ideas, unknown = said(" ".join(others))
        is_the_largest = not {"impeller", "diameter", "curve"}.isdisjoint(every)
        return not unknown and ideas <= _IDEAS | ({"max"} if is_the_largest else set())


def _own_texts(found: list[Found], names: list[Found]) -> Iterator[str]:
    """The pump's names, and the top of the page that its figures start on: a letterhead, a project, a title."""
    yield from (one.candidate.value for one in names if one.rank >= USUAL or one.field == "vendor")
    figures = [one.statement for one in found if one.statement and one.statement.is_figure and one.rank >= USUAL]
    if first := min(figures, key=lambda one: (one.page.number, one.value.middle), default=None):
        yield from (text_of(run) for run in first.page.runs if run[0].middle < first.value.middle - first.value.size)


def _is_a_code(word: str) -> bool:
    """A number, a unit or a part of one, or a pump's type."""
    return bool(re.match(r"ø?\d", word) or unit_of(word) or re.fullmatch(r"(?:oh|bb|vs)\d|m3|h|hr|%", word))
