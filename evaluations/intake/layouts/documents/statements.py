"""What a document states: a value, the field that its label names, and what in the layout casts doubt on that."""

from dataclasses import dataclass

from evaluations.intake.formats.placed_words import Page
from evaluations.intake.layouts.documents.tokens import Token
from evaluations.intake.layouts.documents.written_units import Unit

# How exactly a label names its field. Statements of USUAL rank and above must agree for a value to be sure.
GUESS, WEAK, USUAL, EXACT = 0, 1, 2, 3
# Not fields of a bid: a witness, and a BEP that does not say which impeller's it is.
EFFICIENCY, HYDRAULIC_POWER, SOME_BEP_FLOW, SOME_BEP_HEAD = "efficiency", "hydraulic_power", "bep?flow", "bep?head"
OF_THE_SHAFT = frozenset({"l3_d4", "overhang", "seal_diameter", "bearing_span", "span_diameter"})
# Annex K's verdict rests on these.
DECIDING = OF_THE_SHAFT | {"bep_flow", "bep_head", SOME_BEP_FLOW, SOME_BEP_HEAD, "pump_type"}
IN_A_COLUMN, IN_A_SENTENCE = "it stands in a table of several pumps", "it stands in a sentence"
A_PRESSURE = "it is written as a pressure, and was turned into a head"


@dataclass(frozen=True)
class Sense:
    field: str
    rank: float
    doubt: str = ""


@dataclass(eq=False)
class Statement:
    """`text` is a figure's number, or a name. `unit_text` is its unit as written.

    `at_kelvin` is the temperature that a figure is given for, as in "32 cSt at 40 °C". For one of the `DECIDING`
    values, `around` holds the texts of its own line and note, and `headings` those over it, the nearest first.
    """

    sense: Sense
    label: str
    text: str
    value: Token
    page: Page
    unit: Unit | None = None
    unit_text: str = ""
    is_figure: bool = True
    at_kelvin: float | None = None
    around: tuple[str, ...] = ()
    headings: tuple[str, ...] = ()
