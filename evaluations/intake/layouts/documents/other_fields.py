"""The figures that are no part of the duty: the shaft's, the material's and the bearings'."""

import re
from functools import cached_property

from evaluations.datasheet.flat_fields import SINGLE_VALUES
from evaluations.datasheet.labels import COMPOSITION, recognise
from evaluations.datasheet.vocabulary import words
from evaluations.intake.layouts.documents.conditions import CONDITIONS
from evaluations.intake.layouts.documents.lettered_sizes import A_LETTER, NOT_OFFERED, letters_rank, names_the_index
from evaluations.intake.layouts.documents.neighbours import Neighbours
from evaluations.intake.layouts.documents.sections import ELSEWHERE, Section, Sections
from evaluations.intake.layouts.documents.statements import GUESS, USUAL, WEAK, Sense
from evaluations.intake.layouts.documents.tokens import Token
from evaluations.intake.layouts.documents.written_units import Unit

# The fields that `senses` tells apart. The others are known by the labels that tables use.
_BY_SENSE = re.compile(r".*(?:flow|head|speed|power|liquid_density|impeller_diameter|line_frequency)")
_BESIDE_THE_PUMP = re.compile(
    r"(?i)(?:base ?(?:plate|frame)|base$|guard|coupling|valves?|grundplatte|kupplung|socle|accouplement|bancada"
    r"|acopla\w+|basamento|giunto)\b"
)
_ITS_LETTER = re.compile(r"(?i)(?<=[^\W\d]{3}),? \(?[LD] ?[12]\)?(?!\w)")
# The label in another language, or the start of its sentence.
_BEFORE_THE_LABEL = re.compile(r"^.* / |^[\u2e80-\ud7ff]+ |^.*(?:\. (?=The )|, (?=the )| and (?=the ))")
_IN_THE_INDEX = re.compile(r"(?:^|[,;.] )([LD]) ?=?$")
_ONLY_A_LETTER = "its label is only a letter, which may be any dimension's"
_WHICH_DIAMETER = "it may be the sleeve's or the seal's diameter, not the shaft's under it"


class OtherFields:
    def __init__(self, near: Neighbours, sections: Sections) -> None:
        self.near, self.sections = near, sections

    def sense(self, label: str, name: str, unit: Unit | None, section: Section, token: Token) -> Sense | None:
        """`name` is the label without its unit."""
        heading = section.heading if section.subject or {*words(section.heading)} == {"shaft", "diameter"} else ""
        # A calculation may give its own letters to the shaft's dimensions.
        wordings = (label, _ITS_LETTER.sub("", label), _BEFORE_THE_LABEL.sub("", label))
        meaning = next(filter(None, (recognise(one, heading, unit.name if unit else "") for one in wordings)), None)
        is_unnamed = not meaning or meaning.field == "l3_d4"
        if is_unnamed and unit and unit.name in ("mm", "in") and (letter := _IN_THE_INDEX.search(label)):
            field = "overhang" if letter[1] == "L" else "seal_diameter"
            return Sense(field, WEAK - 0.1, _ONLY_A_LETTER) if names_the_index(self.near.after(token)) else None
        if not meaning and {"shaft", "diameter", "sleeve"} <= set(words(label)):
            return Sense("seal_diameter", WEAK, _WHICH_DIAMETER)
        if not meaning or _BY_SENSE.fullmatch(meaning.field) or meaning.field in CONDITIONS:
            return None
        spec = SINGLE_VALUES.get(meaning.field)
        if not (meaning.field.startswith(f"{COMPOSITION}.") or (spec and spec.kind in ("quantity", "number", "count"))):
            return None
        if meaning.field == "seal_diameter" and (not meaning.rank or self._may_be_the_sleeves(label, section)):
            return Sense(meaning.field, WEAK, _WHICH_DIAMETER)
        if A_LETTER.fullmatch(name) and (rank := self._letters_rank):
            rank = NOT_OFFERED if section.subject == "drawing" else rank
            return Sense(meaning.field, rank, _ONLY_A_LETTER)
        is_the_motors = section.subject == "motor" or self.sections.is_among_electrics(token)
        doubt = ELSEWHERE.get(section.subject) or ("it may be the motor's" if is_the_motors else "")
        if _BESIDE_THE_PUMP.match(section.heading) and "." not in meaning.field:
            doubt = doubt or f"it stands under '{section.heading}'"
        return Sense(meaning.field, GUESS if doubt else USUAL + (meaning.rank == 2), doubt)

    def _may_be_the_sleeves(self, label: str, section: Section) -> bool:
        """To those who make seals, the shaft at the seal is whatever the seal sits on."""
        if "seal" not in words(label) or "undersleeve" in words(label):
            return False
        return section.subject == "component" or "diameter" in words(section.heading) or self._names_a_sleeve

    @cached_property
    def _names_a_sleeve(self) -> bool:
        return any("sleeve" in one.text.casefold() for one in self.near.tokens)

    @cached_property
    def _letters_rank(self) -> float | None:
        return letters_rank(self.near)
