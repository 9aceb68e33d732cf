"""Which field a figure gives, from its unit and the ideas of its label."""

from collections.abc import Callable
from dataclasses import replace

from evaluations.datasheet import units
from evaluations.intake.layouts.documents import statements
from evaluations.intake.layouts.documents.statements import EXACT, GUESS, USUAL, WEAK, Sense
from evaluations.intake.layouts.documents.written_units import GRAVITY, PERCENT, Unit

Ideas = frozenset[str]

ROLES = frozenset({"rated", "requested", "actual", "nominal", "normal", "min", "max", "bep"})
QUANTITIES = frozenset({"flow", "head", "speed", "power", "density", "sg", "impeller", "efficiency", "frequency"})
# The liquid's state, which `conditions` reads.
STATES = frozenset({"temperature", "viscosity", "pressure"})
_HARMLESS = frozenset({"pump", "point", "liquid", "temperature", "estimated", "hydraulic", "total"})
MOTORS = "it may be the motor's, not the pump's"


def _only(ideas: Ideas, more: str) -> bool:
    return ideas <= ROLES | _HARMLESS | set(more.split())


def _best_efficiency(ideas: Ideas, quantity: str) -> Sense | None:
    of_an_impeller = ideas & {"impeller", "diameter", "curve", "size"}
    if "min" in ideas or {"max", "rated"} <= ideas:
        return None
    if "max" in ideas and of_an_impeller:
        return Sense(f"bep_{quantity}", EXACT)
    if ideas & {"rated", "actual"} and "speed" not in ideas:
        return Sense(f"rated_bep_{quantity}", EXACT)
    return Sense(statements.SOME_BEP_FLOW if quantity == "flow" else statements.SOME_BEP_HEAD, USUAL)


def _normal(field: str) -> Sense:
    """Likelier than what stands in the notes, or belongs to another case."""
    return Sense(field, GUESS + 0.55, "it is the normal value, and the rated one may be higher")


def _duty(ideas: Ideas, field: str) -> Sense | None:
    if ideas & {"impeller", "diameter", "size", "curve", "stable", "allowable", "thermal"}:
        return None
    if "normal" in ideas and "rated" not in ideas:
        return _normal(field)
    if "normal" in ideas:
        return Sense(field, USUAL - 0.2, "its label says both normal and rated")
    if "nominal" in ideas:
        return Sense(field, USUAL - 0.2, "it is called nominal, which may be the catalogue's point and not the duty")
    # Beside an actual duty, some makers call their catalogue's point rated.
    ranks = (("requested", EXACT + 0.1), ("actual", EXACT + 0.05), ("rated", EXACT))
    return Sense(field, next((rank for idea, rank in ranks if idea in ideas), USUAL))


def _flow(ideas: Ideas) -> Sense | None:
    if not _only(ideas, "flow discharge stable allowable thermal impeller diameter size curve speed"):
        return None
    if "bep" in ideas:
        return _best_efficiency(ideas, "flow")
    if {"min", "max"} <= ideas or "speed" in ideas:
        return None
    if "thermal" in ideas:
        return Sense("minimum_flow", GUESS, "it is the thermal minimum, not the stable one")
    if "min" in ideas or ideas - {"flow"} == {"stable"}:
        return Sense("minimum_flow", EXACT if "stable" in ideas else USUAL)
    if "max" in ideas:
        return None if ideas & {"impeller", "diameter", "curve"} else Sense("maximum_flow", USUAL)
    if "total" in ideas and "pump" not in ideas:
        return Sense("rated_flow", WEAK, "it may be that of several pumps together")
    return _duty(ideas, "rated_flow")


def _head(ideas: Ideas) -> Sense | None:
    if ideas - {"total", "rated"} == {"case", "head"}:
        return Sense("rated_head", GUESS + 0.3, "it is the system's, or another case's")
    if not _only(ideas, "head flow impeller diameter size curve speed discharge"):
        return None
    if "bep" in ideas:
        return _best_efficiency(ideas, "head")
    if ideas & {"min", "max", "speed"} or ("flow" in ideas and "head" not in ideas):
        return None
    if "discharge" in ideas:
        return Sense("rated_head", GUESS, "it is the head at the discharge, not the differential head")
    return _duty(ideas, "rated_head")


def _speed(ideas: Ideas) -> Sense | None:
    if not _only(ideas, "speed curve shaft impeller stable allowable motor nameplate frequency"):
        return None
    if ideas & {"min", "max"}:
        if ideas & {"motor", "allowable", "nameplate"} or {"min", "max"} <= ideas:
            return None
        doubt = (
            "" if "stable" in ideas or ideas <= {"min", "max", "speed", "point"} else "it may be a limit of the design"
        )
        return Sense("minimum_speed" if "min" in ideas else "maximum_speed", USUAL, doubt)
    if ideas & {"motor", "nameplate"}:
        return Sense("speed", GUESS - ("nameplate" in ideas) / 2, MOTORS)
    if "normal" in ideas and "rated" not in ideas:
        return _normal("speed")
    if "nominal" in ideas and "pump" not in ideas:
        return Sense("speed", WEAK, "it is called nominal, and may be the motor's")
    return Sense("speed", EXACT if "pump" in ideas else USUAL + ("rated" in ideas or "actual" in ideas) / 10)


def _power(ideas: Ideas) -> Sense | None:
    if {"max", "rated", "point"} <= ideas and _only(ideas, "power shaft"):
        return Sense("power", WEAK + 0.5, "it is called a maximum, though at the duty point")
    if not _only(ideas, "power shaft p2 flow") or ideas & {"min", "max", "bep"}:
        return None
    if "hydraulic" in ideas or ("liquid" in ideas and "shaft" not in ideas):
        return Sense(statements.HYDRAULIC_POWER, USUAL)
    if {"nominal", "shaft"} <= ideas and "p2" not in ideas:
        return Sense("power", WEAK + 0.5, MOTORS)
    if "nominal" in ideas or {"rated", "p2"} <= ideas:
        return None if "p2" in ideas else Sense("power", GUESS, MOTORS)
    if "normal" in ideas:
        return _normal("power")
    rank = EXACT if "shaft" in ideas else USUAL + bool(ideas & {"rated", "p2"}) / 10
    return Sense("power", rank - 0.05 * ("total" in ideas))  # a total may be that of several pumps


def _density(ideas: Ideas) -> Sense | None:
    if not _only(ideas, "density sg"):
        return None
    if ideas & {"min", "max"}:
        return Sense("liquid_density", GUESS, "it is a limit, not the rated value")
    return Sense(
        "liquid_density", WEAK + 0.9 if "normal" in ideas else USUAL + ("density" in ideas) / 10 + ("rated" in ideas)
    )


def _impeller(ideas: Ideas) -> Sense | None:
    if not _only(ideas, "impeller diameter size allowable") or ideas & {"min", "bep"}:
        return None
    doubt = "" if "impeller" in ideas else "its label does not say that it is the impeller's"
    if "max" in ideas:
        return Sense("maximum_impeller_diameter", GUESS if doubt else EXACT, doubt)
    if "nominal" in ideas and "rated" not in ideas:
        return Sense("impeller_diameter", WEAK, "it is called nominal, and may not be the diameter as cut")
    return Sense("impeller_diameter", GUESS if doubt else EXACT if ideas & ROLES else USUAL, doubt)


def _efficiency(ideas: Ideas) -> Sense | None:
    is_at_duty = _only(ideas, "efficiency") and not ideas & {"min", "max", "bep", "normal", "total"}
    return Sense(statements.EFFICIENCY, USUAL) if is_at_duty else None


def _frequency(ideas: Ideas) -> Sense | None:
    if not _only(ideas, "frequency supply motor electrics power utility") or ideas & {"min", "max"}:
        return None
    return Sense("line_frequency", EXACT if "supply" in ideas else USUAL)


_BY_IDEA: dict[str, Callable[[Ideas], Sense | None]] = {
    "efficiency": _efficiency,
    "head": _head,
    "power": _power,
    "flow": _flow,
    "speed": _speed,
    "density": _density,
    "sg": _density,
    "impeller": _impeller,
    "frequency": _frequency,
}
_IDEAS_OF = {
    units.FLOW: ("flow", "discharge"),
    units.SPEED: ("speed",),
    units.POWER: ("power", "shaft", "p2"),
    units.DENSITY: ("density", "sg"),
    units.FREQUENCY: ("frequency", "supply", "electrics"),
}


def sense_of(ideas: Ideas, unit: Unit | None) -> Sense | None:
    """The unit says which quantity it is, and the label which of them. "Rated" is label enough for a flow.

    >>> sense_of(frozenset({"rated"}), Unit(units.FLOW, "m3/h")).field, sense_of(frozenset({"utility", "flow"}), None)
    ('rated_flow', None)
    """
    sense = _sense_of(ideas, unit)
    if sense and "estimated" in ideas and not sense.doubt:
        return replace(sense, rank=min(sense.rank, WEAK + 0.5), doubt="it is an estimate")
    return sense


def _sense_of(ideas: Ideas, unit: Unit | None) -> Sense | None:
    if unit is None:
        named_ones = ideas if "diameter" in ideas else ideas - {"impeller"}
        return next((read(ideas) for idea, read in _BY_IDEA.items() if idea in named_ones), None)
    if unit is PERCENT:
        return _efficiency(ideas) if "efficiency" in ideas else None
    if unit is GRAVITY:
        return _density(ideas)
    if unit.pascals:
        return _doubted(_head(ideas), statements.A_PRESSURE) if "head" in ideas else None
    if unit.dimension is units.LENGTH:
        if unit.name not in ("m", "ft"):
            return _impeller(ideas) if ideas & {"impeller", "diameter"} else None
        if "head" in ideas or ("bep" in ideas and "flow" not in ideas):
            return _head(ideas)
        is_a_point = ideas & {"rated", "requested"} and "point" in ideas
        return _doubted(_head(ideas), "its label does not say that it is a head") if is_a_point else None
    if not unit.dimension or not (named := _IDEAS_OF.get(unit.dimension)):
        return None
    read = _BY_IDEA[named[0]]
    if ideas & set(named) or (ideas & ROLES and not ideas & QUANTITIES - {"impeller"}):
        return read(ideas)
    return _doubted(read(ideas), "its label does not say what it is")


def _doubted(sense: Sense | None, doubt: str) -> Sense | None:
    return sense and Sense(sense.field, min(sense.rank, GUESS + 0.5), sense.doubt or doubt)
