"""The units that documents write, among them many that no field takes: these tell a pressure from a head."""

import re
from functools import lru_cache
from typing import NamedTuple

from evaluations.datasheet import units
from evaluations.datasheet.units import Dimension, spelling


class Unit(NamedTuple):
    """`name` is one that the bid document takes, after the number is multiplied by `factor`.

    `pascals` is its size, if it is a pressure's. `second` is the other of two, as in "m3/h (gpm)".
    """

    dimension: Dimension | None
    name: str
    factor: float = 1.0
    is_water_column: bool = False
    pascals: float = 0.0
    second: "Unit | None" = None


PERCENT, GRAVITY, OTHER = Unit(None, "%"), Unit(None, "SG"), Unit(None, "")
# 75 kgf·m/s.
_METRIC_HORSEPOWER = 75 * units.STANDARD_GRAVITY / 1000

_SPELT = {
    "м3/ч м3/час м3ч mc/h m3/std m3/u m3/sa m3/godz m3/hod": Unit(units.FLOW, "m3/h"),
    "л/с l/seg l/sn l/sek": Unit(units.FLOW, "L/s"),
    "л/мин l/m": Unit(units.FLOW, "L/min"),
    "m3/d m3/day m3/dia м3/сут": Unit(units.FLOW, "m3/h", 1 / 24),
    "bpd bbl/d bbl/day": Unit(units.FLOW, "USgpm", 42 / 1440),
    "gph usgph": Unit(units.FLOW, "USgpm", 1 / 60),
    "mgd": Unit(units.FLOW, "USgpm", 1e6 / 1440),
    "cfs ft3/s": Unit(units.FLOW, "USgpm", 60 * 1728 / 231),
    "mld": Unit(units.FLOW, "m3/h", 1000 / 24),
    "in3/in4": Unit(units.FLEXIBILITY, "1/in"),
    "mm3/mm4": Unit(units.FLEXIBILITY, "1/mm"),
    "usgal/min g.p.m usgpm gpm(us) usgm": Unit(units.FLOW, "USgpm"),
    "м 米 metros metri mcf mcol mfl mliq": Unit(units.LENGTH, "m"),
    "mca mce mwc mws mwk mh2o mss mwg mvp м.в.ст м.вод.ст": Unit(units.LENGTH, "m", is_water_column=True),
    "fth2o ftwc ftwg ftofwater": Unit(units.LENGTH, "ft", is_water_column=True),
    "pies fthd ftofhead": Unit(units.LENGTH, "ft"),
    "мм m/m": Unit(units.LENGTH, "mm"),
    "pulg pol": Unit(units.LENGTH, "in"),
    "об/мин мин-1 1/мин obr/min ot/min d/d d/dk t/min tpm omw/min upm rot/min 转/分": Unit(units.SPEED, "rpm"),
    "квт 千瓦": Unit(units.POWER, "kW"),
    "cv ps ch pk л.с": Unit(units.POWER, "kW", _METRIC_HORSEPOWER),
    "kgf/m3 кг/м3": Unit(units.DENSITY, "kg/m3"),
    "t/m3 kgf/dm3 кг/дм3 г/см3 gr/cm3 gm/cc": Unit(units.DENSITY, "kg/dm3"),
    "гц": Unit(units.FREQUENCY, "Hz"),
    "°с": Unit(units.TEMPERATURE, "°C"),
    "сст мм2/с": Unit(units.VISCOSITY, "cSt"),
    "сп мпа·с": Unit(units.VISCOSITY, "cP"),
    "%": PERCENT,
    "sg spgr pesoesp": GRAVITY,
}
_BY_SPELLING = {spelling(one): unit for written, unit in _SPELT.items() for one in written.split()}
_GAUGE = "g|ga|gauge|r|rel|ü|eff?|man|изб"
_PASCALS = {
    re.compile(f"(?:{written})(?:(?P<g>{_GAUGE})|(?P<a>a|abs|абс)|d)?"): (name, pascals)
    for written, name, pascals in (
        ("bar|бар", "bar", 1e5),
        ("mbar", "", 100.0),
        ("psi", "psi", units.PSI),
        ("kpa|кпа", "kPa", 1e3),
        ("mpa|мпа", "MPa", 1e6),
        ("kgf?/cm2|кгс/см2", "kgf/cm2", 1e4 * units.STANDARD_GRAVITY),
        ("atm", "", 101_325.0),
    )
}
_OTHER = re.compile(
    r"[°º][cfk]?|[0o][cf]|deg[cf]?|c[ps]|cst|mpas|pas|mm2/s|ssu|v|kv|db\(?a?|(?:kg|t|lb|m|ft|bbl|mm|nm3)/(?:h|s|d|day)"
    r"|j/kg|[ns]m3/h|ppm|kwh|#|deg|1?/h"
)
# What a scan makes of the raised 3.
_BLURRED_CUBE = re.compile(r"(?i)(?<=[mм])[*?°'’\"”®º2sз>^]{1,2}(?=\s?/\s?[hч]|\)?$)")
_FIRST = (units.FLOW, units.LENGTH, units.SPEED, units.POWER, units.DENSITY, units.FREQUENCY)


@lru_cache(maxsize=8192)
def unit_of(text: str, blurred: bool = False) -> Unit | None:
    """
    >>> unit_of("[м³/ч]").name, unit_of("kg/m ³").name, unit_of("bar g").pascals, unit_of("Rated")
    ('m3/h', 'kg/m3', 100000.0, None)
    """
    text = text.strip(" :=,;")
    if not 0 < len(text) < 24 or not (key := spelling(text)):
        return None
    if blurred and re.fullmatch(r"m\W{0,3}hr?", key):
        return Unit(units.FLOW, "m3/h")
    if key in _BY_SPELLING:
        return _BY_SPELLING[key]
    if name := units.HEAD.find(text):
        return Unit(units.LENGTH, name)
    for written, (name, pascals) in _PASCALS.items():
        if match := written.fullmatch(key):
            dimension = units.GAUGE_PRESSURE if match.lastgroup else units.PRESSURE
            return Unit(dimension if name else None, name + (match.lastgroup or ""), pascals=pascals)
    for dimension in (*_FIRST, *units.DIMENSIONS):
        if name := dimension.find(text):
            return Unit(dimension, name)
    if _OTHER.fullmatch(key):
        return OTHER
    if both := _two_units(text):
        return both
    if blurred and "/" in text:
        mended = re.sub(r"^[I1|](?=/s|/m(?!m))", "l", _BLURRED_CUBE.sub("3", text))
        return unit_of(re.sub(r"(?i)(?<=kg)\s?/m(?=\)?$)", r"\g<0>3", mended))
    return None


def _two_units(text: str) -> Unit | None:
    """
    >>> [_two_units(text).second.name for text in ("m3/h (gpm)", "(kW)(BHP)", "m/ft")]
    ['USgpm', 'hp', 'ft']
    """
    for cut in re.finditer(r"(?<=.)[(\[/]", text):
        first, second = unit_of(text[: cut.start()]), unit_of(text[cut.end() :])
        if not (first and second and first.dimension) or first.name == second.name:
            continue
        if first.dimension is second.dimension or (first.pascals and second.pascals):
            return first._replace(second=second)
    return None
