"""The liquid's temperature, suction pressure and viscosity. The checks want the highest, the highest and the rated."""

import re
from itertools import pairwise

from evaluations.datasheet import units
from evaluations.intake.layouts.documents.lexicon import plain, said
from evaluations.intake.layouts.documents.rows import Row
from evaluations.intake.layouts.documents.sections import ELSEWHERE, Section
from evaluations.intake.layouts.documents.senses import ROLES, Ideas
from evaluations.intake.layouts.documents.statements import EXACT, GUESS, USUAL, WEAK, Sense
from evaluations.intake.layouts.documents.tokens import Kind, Token
from evaluations.intake.layouts.documents.written_units import Unit

CONDITIONS = ("pumping_temperature", "suction_pressure", "liquid_viscosity")
_HARMLESS = ROLES - {"bep"} | {"pump", "point", "liquid", "temperature", "total", "estimated"}
# What the casing is built for. Of a flow, the same words mean the rated one.
_DESIGN = re.compile(r"design|auslegung|diseno|projeto|progetto|calcul\b|расчетн|设计")
_PUMPING = re.compile(r"(?i)pumping|bombe[oa]|pompag|\bp\.? ?t\b")
_DEGREES = re.compile(r"(?i)(-?\d+(?:[.,]\d+)?) ?\(?(?:[°º]|deg\.?) ?([cf])\b")


def condition_of(ideas: Ideas, unit: Unit | None, words: str) -> Sense | None:
    """`words` are those of the label and of its section's heading."""
    field = _field(ideas, unit)
    if not field or (field == "pumping_temperature" and _is_for_design(words)):
        return None
    if "min" in ideas:
        return Sense(field, GUESS, "it is the lowest value")
    if field == "liquid_viscosity":
        if "max" in ideas:
            return Sense(field, GUESS + 0.5, "it is not the rated value")
        return Sense(field, EXACT if "rated" in ideas else WEAK + 0.9 if "normal" in ideas else USUAL)
    if "max" in ideas:
        return Sense(field, EXACT)
    if ideas & {"normal", "rated"}:
        return Sense(field, WEAK + 0.5, "a higher one may occur")
    return Sense(field, USUAL)


def in_its_section(
    sense: Sense, section: Section, unknown: tuple[str, ...], is_one: bool, label: str = ""
) -> Sense | None:
    """`is_one` of several values. A lone "Max. temperature" is, on a maker's sheet, what the pump can stand."""
    if len(unknown) > 1 or section.subject in ("motor", "limit", "phase"):
        return None
    doubt = ELSEWHERE.get(section.subject) or (f"its label also says '{unknown[0]}'" if unknown else "")
    if section.subject in ("utility", "component"):
        doubt = f"it stands under '{section.heading}'"
    if doubt:
        return Sense(sense.field, min(sense.rank, GUESS + 0.2) - 0.2, doubt)
    is_as_pumped = "point" in said(section.heading).ideas and _PUMPING.search(label)
    is_of_the_duty = is_one or is_as_pumped or "liquid" in said(section.heading).ideas
    if sense.field == "pumping_temperature" and sense.rank == EXACT and not is_of_the_duty:
        return Sense(sense.field, WEAK + 0.7, ELSEWHERE["limit"])
    return sense


def temperature_for(figure: Token, row: Row) -> float | None:
    """In kelvin, the temperature that the label or the row gives a figure for."""
    others = [one for one in row.cells if one is not figure]
    written = [f"{one.text} {after.unit_text}" for one, after in pairwise(others) if after.kind is Kind.UNIT]
    match = _DEGREES.search(" ".join([row.label.text, *(one.written for one in others), *written]))
    is_one_itself = figure.unit and figure.unit.dimension is units.TEMPERATURE
    if not match or is_one_itself:
        return None
    return units.TEMPERATURE.to_si(float(match[1].replace(",", ".")), f"°{match[2].upper()}")


def _is_for_design(words: str) -> bool:
    return bool(_DESIGN.search(plain(words))) and not re.search(r"(?i)pumping|operating|liquid|fluid", words)


def _field(ideas: Ideas, unit: Unit | None) -> str:
    """A unit is needed: each of the three has several, and labels such as "Suction" and "T" are common."""
    rest = ideas - _HARMLESS
    if not unit:
        return "liquid_viscosity" if rest == {"viscosity"} else ""
    if unit.dimension is units.TEMPERATURE and "temperature" in ideas and rest <= {"suction"}:
        return "pumping_temperature"
    if unit.dimension is units.VISCOSITY and rest == {"viscosity"}:
        return "liquid_viscosity"
    return "suction_pressure" if unit.pascals and rest == {"suction", "pressure"} else ""
