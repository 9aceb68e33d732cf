"""From a document's pages to a proposed bid for each pump in it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from evaluations.datasheet.bid import Bid
from evaluations.intake.formats.placed_words import Page
from evaluations.intake.layouts.documents.conditions import CONDITIONS
from evaluations.intake.layouts.documents.packs import Pack
from evaluations.intake.layouts.documents.page_layout import PageLayout
from evaluations.intake.layouts.documents.statements import (
    A_PRESSURE,
    EFFICIENCY,
    GUESS,
    SOME_BEP_FLOW,
    SOME_BEP_HEAD,
    USUAL,
    WEAK,
)
from evaluations.intake.proposals import ProposedBid, all_doubted
from evaluations.intake.values.documents.agreement import by_field, proposal_of
from evaluations.intake.values.documents.deciding_values import with_surroundings_judged
from evaluations.intake.values.documents.letterhead import makers
from evaluations.intake.values.documents.likely_names import in_likely_order
from evaluations.intake.values.documents.offers import offers_in
from evaluations.intake.values.documents.readings import WATER, Found, Readings
from evaluations.intake.values.documents.titles import models
from evaluations.intake.values.documents.two_readings import by_legibility
from evaluations.intake.values.documents.witnesses import is_a_motors_size, objections

_ORDER = {name: at for at, name in enumerate(Bid.model_fields)}
_SAME_KELVIN = 10
_GIVEN_FOR = re.compile(r"(?i)(\d[\d.,]*) ?(?:(rpm|r/min|1/min)|(hz)|(mm|in\b|\"))")
_BOUND_IN = "its page does not name this pump or state its duty, and may be another item's"
_NO_DUTY = "the document states no pump's duty, and may be a catalogue or another item's sheet"
_UNNAMED = "the file names its other pumps, and this one may be an auxiliary"
_LEFT_OVER = "none of this pump's figures is sure, and its sheet may be left over from another job"
# A few lines that only answer Annex K state none of these.
_OF_A_DATASHEET = frozenset({"rated_head", "maximum_flow", "power", "liquid_density", "line_frequency", *CONDITIONS})
_WHICH_IMPELLER = "its label does not say whether it is the rated impeller's or the maximum impeller's"


@dataclass
class Proposed:
    """`unread` are the places and reasons of values whose labels are known."""

    bids: list[ProposedBid]
    unread: list[tuple[str, str]] = field(default_factory=list)


def propose(layouts: list[PageLayout], properties: dict[str, str]) -> Proposed:
    readings = Readings(figure for layout in layouts for figure in layout.figures)
    found = [one for layout in layouts for statement in layout.statements for one in readings.of(statement)]
    pages: list[Page] = [layout.page for layout in layouts]
    pack = Pack(layouts)
    found, letterhead = _in_pack(found, pack), _in_pack(makers(pages, properties), pack)
    asks = any(layout.asks_for_maximum_bep for layout in layouts)
    has_curves = any(layout.has_curves for layout in layouts)
    is_trimmed = any(layout.speaks_of_the_rated_impeller for layout in layouts)
    offers = offers_in(found)
    titles = (_in_pack(models(_pages_of(offer) if len(offers) > 1 else pages), pack) for offer in offers)
    titled = ([*offer, *letterhead, *own] for offer, own in zip(offers, titles, strict=True))
    bids = _with_leftovers_doubted([_proposed(one, has_curves, asks, is_trimmed) for one in titled])
    is_named = list(map(_is_named, bids))
    bids = [
        bid if named or not any(is_named) else all_doubted(bid, _UNNAMED)
        for bid, named in zip(bids, is_named, strict=True)
    ]
    return Proposed(bids if pack.has_a_pump else [all_doubted(bid, _NO_DUTY) for bid in bids], readings.unread)


def _is_named(bid: ProposedBid) -> bool:
    tag, model = bid.get("tag"), bid.get("model")
    return bool((tag and (tag.sure or tag.likeliest.label)) or (model and model.sure))


def _in_pack(found: Iterable[Found], pack: Pack) -> list[Found]:
    """A cover names the pump and the bidder, in whatever layout."""

    def is_own(one: Found) -> bool:
        page = one.candidate.origin.page
        return not page or page in pack.own or (page == 1 and one.field in ("tag", "vendor", "alternative", "model"))

    return [one if is_own(one) else replace(one.doubted(_BOUND_IN), is_bound_in=True) for one in found]


def _with_leftovers_doubted(bids: list[ProposedBid]) -> list[ProposedBid]:
    """A workbook is often a copy of an earlier job's, with a half-cleared sheet that still has that job's tag."""
    has_a_figure = [any(one.sure and isinstance(one.likeliest.value, float) for one in bid.values()) for bid in bids]
    for bid, is_filled in zip(bids, has_a_figure, strict=True):
        if any(has_a_figure) and not is_filled and (tag := bid.get("tag")) and tag.sure and tag.likeliest.origin.sheet:
            bid["tag"] = tag.doubted(_LEFT_OVER)
    return bids


def _pages_of(offer: list[Found]) -> list[Page]:
    return list(dict.fromkeys(one.statement.page for one in offer if one.statement and one.field != "vendor"))


def _proposed(found: list[Found], has_curves: bool, asks_for_maximum: bool, is_trimmed: bool) -> ProposedBid:
    # Of two plain powers, the one that no motor has is the likelier.
    found = [replace(one, rank=one.rank - 0.1) if is_a_motors_size(one) else one for one in found]
    found = _with_bep_placed(_when_hot(with_surroundings_judged(found)), has_curves, asks_for_maximum, is_trimmed)
    found = _with_title_tag(_as_run(found))
    fields = by_field(by_legibility(in_likely_order(found)))
    density = next(iter(fields.get("liquid_density", ())), None)
    fields = {name: [_as_the_liquids(one, density) for one in readings] for name, readings in fields.items()}
    likeliest = {name: readings[0] for name, readings in fields.items()}
    # The power is that at the duty as reached, which may be a little off the duty as requested.
    reached = {
        name: one for name in ("rated_flow", "rated_head") for one in fields.get(name, [])[1:2] if one.rank >= USUAL
    }
    either_way = list(objections(likeliest | reached))
    for names, why in [one for one in objections(likeliest) if one in either_way]:
        for name in set(names) & fields.keys():
            fields[name][0] = fields[name][0].doubted(why)
    shown = [name for name, readings in fields.items() if name.partition(".")[0] in _ORDER and readings[0].rank > -1]
    return {name: proposal_of(fields[name]) for name in sorted(shown, key=lambda one: _ORDER[one.partition(".")[0]])}


def _when_hot(found: list[Found]) -> list[Found]:
    """A density "at 15 °C" is not that of a liquid that is pumped at 220 °C."""
    pumped = [one.candidate.value for one in found if one.field == "pumping_temperature" and one.rank >= WEAK]

    def is_elsewhere(one: Found) -> bool:
        kelvin = one.statement and one.field != "pumping_temperature" and one.statement.at_kelvin
        return bool(kelvin and pumped and all(abs(kelvin - other) > _SAME_KELVIN for other in pumped))

    doubt = "it is given for another temperature than the pumping one"
    return [one.doubted(doubt, WEAK) if is_elsewhere(one) else one for one in found]


def _as_run(found: list[Found]) -> list[Found]:
    """A "BEP flow at 3550 rpm" or "at 205 mm" is sure only if that is the pump's speed, or the impeller meant."""
    has_a_supply = any(one.field == "line_frequency" and one.rank >= USUAL for one in found)

    def is_elsewhere(one: Found) -> bool:
        match = _GIVEN_FOR.search(one.candidate.label) if one.field.endswith(("flow", "head", "power")) else None
        if not match and one.field.startswith("bep_") and one.statement:
            over = _GIVEN_FOR.finditer(" | ".join(one.statement.headings))
            match = next((each for each in over if each[2] or (each[3] and has_a_supply)), None)
        if not match:
            return False
        diameter = "maximum_impeller_diameter" if one.field.startswith("bep_") else "impeller_diameter"
        name = "speed" if match[2] else "line_frequency" if match[3] else diameter
        stated = (other.statement for other in found if other.field == name and other.rank >= USUAL)
        return {re.sub(r"\D", "", other.text) for other in stated if other} != {re.sub(r"\D", "", match[1])}

    doubt = "it is given for a speed or an impeller that may not be the one meant"
    return [one.doubted(doubt, WEAK + 0.5) if is_elsewhere(one) else one for one in found]


def _as_the_liquids(found: Found, density: Found | None) -> Found:
    """A head that was written as a pressure has so far been one of water."""
    if found.candidate.doubt != A_PRESSURE:
        return found
    metres = float(f"{found.candidate.value * (WATER / density.candidate.value if density else 1):.4g}")
    doubt = f"{A_PRESSURE} of {metres:g} m, " + (f"at {density.candidate.given}" if density else "as for water")
    return replace(found, candidate=replace(found.candidate, given=f"{metres:g} m", value=metres, doubt=doubt))


def _with_bep_placed(found: list[Found], has_curves: bool, asks_for_maximum: bool, is_trimmed: bool) -> list[Found]:
    """A bare "BEP flow" answers Annex K on a page that gives the shaft. On a selection, it is the rated impeller's."""
    stated = {one.field for one in found if one.rank >= WEAK and not one.is_bound_in}
    has_a_duty = has_curves or stated & {"rated_flow", "minimum_flow", "impeller_diameter", EFFICIENCY}
    shafts = {one.candidate.origin.page for one in found if one.field in ("l3_d4", "overhang") and one.rank >= USUAL}
    is_an_answer = not stated & _OF_A_DATASHEET
    beside_the_largest = {_line_of(one) for one in found if one.field in ("bep_flow", "bep_head")} - {None}
    placed = []
    for one in found:
        if one.field not in (SOME_BEP_FLOW, SOME_BEP_HEAD):
            placed.append(one)
            continue
        maximum, has_a_shaft = one.field.replace("?", "_"), one.candidate.origin.page in shafts
        if _line_of(one) in beside_the_largest:
            placed.append(replace(one, field=maximum).doubted(_WHICH_IMPELLER, WEAK))
        elif (has_a_duty and not has_a_shaft) or asks_for_maximum or stated & {"bep_flow", "bep_head"}:
            placed.append(replace(one, field=f"rated_{maximum}").doubted(_WHICH_IMPELLER, WEAK))
        elif (has_a_shaft or is_an_answer) and not is_trimmed:
            placed.append(replace(one, field=maximum))
        else:
            placed.append(replace(one, field=maximum).doubted(_WHICH_IMPELLER))
    return placed


def _line_of(found: Found) -> tuple[Page, int] | None:
    """A line of running text, such as "Max. impeller: Qopt = 111 m3/h, Hopt = 83 m"."""
    statement = found.statement
    return (statement.page, statement.value.run) if statement and len(statement.value.words) > 1 else None


def _with_title_tag(found: list[Found]) -> list[Found]:
    """The tag in a title, such as "Data sheet for P-101", is sure if the document names no other."""
    tags = [one for one in found if one.field == "tag"]
    titles = [one for one in tags if one.rank > GUESS and not one.candidate.label and not one.is_bound_in]
    if (
        not titles
        or len({one.candidate.value for one in tags}) > 1
        or (titles[0].statement and titles[0].statement.page.scanned)
    ):
        return found
    return [*found, replace(titles[0], rank=USUAL - 0.5, candidate=replace(titles[0].candidate, doubt=""))]
