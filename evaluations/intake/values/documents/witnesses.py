"""Physics as a witness. It can take sureness away from a value that does not fit the others; it never gives a value."""

import re
from collections.abc import Iterator

from evaluations.datasheet.units import RPM, STANDARD_GRAVITY
from evaluations.intake.layouts.documents.statements import EFFICIENCY, EXACT, HYDRAULIC_POWER, WEAK
from evaluations.intake.values.documents.readings import WATER, Found

Objection = tuple[tuple[str, ...], str]

# Our own margins. Rounding, and a viscous correction left unsaid, move a power by a few per cent.
_POWER_WITHIN = 0.08
_MOST_SLIP = 0.07
# Of the rated flow or head. No duty is chosen that far from the largest impeller's BEP.
_LEAST_BEP = 0.6
# Some makers mean the shaft's power by these, and others what the motor draws or is rated for.
_EITHER_POWER = re.compile(r"(?i)consum|power input|aufgenommen|потребляем|^\W*(?:kw|hp|cv|w)\W*$")
_AT_THE_SHAFT = re.compile(r"(?i)shaft|pump|p ?2|bhp|eje|eixo|bomba|насос|валу")
# 2gH/u² of one stage is near 1, and under this for any impeller.
_MOST_HEAD_COEFFICIENT, _MOST_STAGES = 1.6, 60
# The round figures that motors are sold by, in kW or hp. A pump's own power is seldom one of them.
_MOTOR_SIZES = (
    0.25, 0.37, 0.5, 0.55, 0.75, 1, 1.1, 1.5, 2, 2.2, 3, 3.7, 4, 5, 5.5, 7.5, 10, 11, 15, 18.5, 20, 22, 25, 30, 37, 40,
    45, 50, 55, 60, 75, 90, 100, 110, 125, 132, 150, 160, 200, 250, 300, 315, 350, 355, 400, 450, 500,
)  # fmt: skip


def objections(best: dict[str, Found]) -> Iterator[Objection]:
    """The fields that cannot all be right, and why. Only a value with a fair label bears witness."""
    value = {
        field: one.candidate.value for field, one in best.items() if one.rank > WEAK + 0.5 or field == "line_frequency"
    }
    yield from _power(value, best)
    yield from _speed(value)
    for lesser, greater in (
        ("minimum_flow", "rated_flow"),
        ("rated_flow", "maximum_flow"),
        ("impeller_diameter", "maximum_impeller_diameter"),
        ("minimum_speed", "speed"),
        ("speed", "maximum_speed"),
    ):
        if value.get(lesser, 0) > 1.01 * value.get(greater, float("inf")):
            yield (lesser, greater), f"the {_named(lesser)} is above the {_named(greater)}"
    for bep, rated in (("bep_flow", "rated_flow"), ("bep_head", "rated_head")):
        if value.get(bep, float("inf")) < _LEAST_BEP * value.get(rated, 0):
            yield ("bep_flow", "bep_head"), "this BEP is far under the duty, and may be another speed's or one stage's"
    for field in ("rated_head", "bep_head", "rated_bep_head"):
        statement = best[field].statement if field in best else None
        is_water_column = statement and statement.unit and statement.unit.is_water_column
        if is_water_column and abs(value.get("liquid_density", WATER) / WATER - 1) > 0.02:
            yield (field,), "it is given as a column of water, and the liquid is not water"


def is_a_motors_size(found: Found) -> bool:
    return found.field == "power" and found.rank < EXACT and float(found.candidate.given.split()[0]) in _MOTOR_SIZES


def _power(value: dict[str, float], best: dict[str, Found]) -> Iterator[Objection]:
    duty = ("rated_flow", "rated_head", "liquid_density")
    is_plain = "power" in best and best["power"].rank < EXACT
    if (
        is_plain
        and is_a_motors_size(best["power"])
        and not {"rated_flow", "rated_head", "liquid_density", EFFICIENCY} <= value.keys()
    ):
        yield ("power",), "it is a standard motor's size, and may be the motor's rating"
    label = best["power"].candidate.label if "power" in best else ""
    if _EITHER_POWER.search(label) and not _AT_THE_SHAFT.search(label) and not {*duty[:2], EFFICIENCY} <= value.keys():
        yield ("power",), "its label does not tell the pump's power from the motor's"
    if not {"rated_flow", "rated_head"} <= value.keys():
        return
    density = value.get("liquid_density")
    lifted = (density or WATER) * STANDARD_GRAVITY * value["rated_flow"] * value["rated_head"]
    # With no density stated, the liquid may be a light hydrocarbon or a brine.
    low, high = (1 - _POWER_WITHIN, 1 + _POWER_WITHIN) if density else (0.45, 1.9)
    if HYDRAULIC_POWER in value and not low <= value[HYDRAULIC_POWER] / lifted <= high:
        yield duty, "flow, head and density do not give the hydraulic power that is stated"
    if "power" not in value:
        return
    if EFFICIENCY in value:
        ratio = value["power"] * value[EFFICIENCY] / lifted
        if not low <= ratio <= high:
            # A power that is only too high is most often the motor's, and says nothing against the duty.
            blamed = ("power",) if is_plain and high < ratio < 2 else (*duty, "power")
            yield blamed, "flow, head, density, efficiency and power do not agree"
    elif value["power"] < low * lifted:
        yield (*duty, "power"), "the power is less than the liquid gains"
    elif value["power"] > 25 * lifted:
        yield (*duty, "power"), "the power is far more than this duty needs"


def _speed(value: dict[str, float]) -> Iterator[Objection]:
    if "speed" not in value:
        return
    rpm = value["speed"] / RPM
    if (hertz := value.get("line_frequency")) and not {"minimum_speed", "maximum_speed"} & value.keys():
        synchronous = (60 * hertz / pairs for pairs in range(1, 13))
        if not any((1 - _MOST_SLIP) * one <= rpm <= 1.001 * one for one in synchronous):
            yield (
                ("speed",),
                f"a motor on a {hertz:g} Hz supply does not run at this speed, unless it has a drive or a gear",
            )
    if (diameter := value.get("impeller_diameter")) and (head := value.get("rated_head")):
        coefficient = 2 * STANDARD_GRAVITY * head / (value["speed"] * diameter / 2) ** 2
        if not 0.08 < coefficient < _MOST_HEAD_COEFFICIENT * _MOST_STAGES:
            yield ("speed", "impeller_diameter", "rated_head"), "this impeller at this speed does not give this head"


def _named(field: str) -> str:
    return field.replace("_", " ")
