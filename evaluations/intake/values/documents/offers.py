"""Which of a document's values belong together: one file may describe several pumps."""

import math
import re
from collections import defaultdict
from itertools import groupby

from evaluations.intake.layouts.documents.plant_tags import PLANT_TAG
from evaluations.intake.layouts.documents.statements import EXACT, USUAL
from evaluations.intake.values.documents.agreement import agree
from evaluations.intake.values.documents.readings import Found

_CORE = ("rated_flow", "rated_head", "bep_flow", "bep_head", "bep?flow", "bep?head", "l3_d4")


def offers_in(found: list[Found]) -> list[list[Found]]:
    """A new offer starts with another tag, or where the same labels come again with other figures."""
    offers: list[list[Found]] = []
    for block in _blocks(found):
        tag, same = _tag(block), None
        if offers and not _is_another(block, offers[-1]):
            same = offers[-1]
        elif tag:
            same = next((one for one in offers if _tag(one) == tag and not _is_another(block, one)), None)
        if same is None:
            offers.append(block)
        else:
            same += block
    whole = [offer for offer in offers if any(one.field in _CORE and one.rank > 0.5 for one in offer)]
    if len(whole) < 2:
        # A cover, or the motor's own sheet under its own tag.
        aside = "it stands on another item's page"
        others = [one.doubted(aside, 0) if whole else one for offer in offers if offer not in whole for one in offer]
        return [[*(_unless_mixed(whole[0], found) if whole else []), *others]]
    _move_to_the_pump_named(whole)
    vendors = [one for one in found if one.field == "vendor"]
    for offer in whole:
        if not any(one.field == "vendor" and one.rank >= USUAL for one in offer):
            offer += [_borrowed(one) for one in vendors if one not in offer]
    return [_unless_mixed(offer, found) for offer in whole]


def _move_to_the_pump_named(offers: list[list[Found]]) -> None:
    """A line or a column of shaft values may name its pump, and so may the heading of a page that labels no tag."""
    tags = [_tag(offer) for offer in offers]
    tagged = {_place(one)[0] for offer in offers for one in offer if one.field == "tag" and one.rank >= USUAL}
    for offer in offers:
        for one, statement in [(one, one.statement) for one in offer if one.statement and one.statement.around]:
            texts = (" | ".join(statement.around), *(() if statement.page.number in tagged else statement.headings))
            named = next(filter(None, ({_key(tag[0]) for tag in PLANT_TAG.finditer(text)} for text in texts)), set())
            if len(named) == 1 and tags.count(tag := named.pop()) == 1 and offers[tags.index(tag)] is not offer:
                offer.remove(one)
                offers[tags.index(tag)].append(one)


def _unless_mixed(offer: list[Found], found: list[Found]) -> list[Found]:
    """Two named pumps that share a page and could not be parted, as in blocks side by side."""
    mixed = _pages_with_two(offer, ("rated_flow", "rated_head")) & _pages_with_two(found, ("tag", "model"))
    doubt = "its page has two pumps, and it may be the other's"
    return [one.doubted(doubt) if _place(one)[0] in mixed and one.field != "vendor" else one for one in offer]


def _pages_with_two(found: list[Found], fields: tuple[str, ...]) -> set[int]:
    """Those on which one label of these fields has two values."""
    first: dict[tuple[int, str, str], Found] = {}
    pages = set()
    for one in found:
        if one.field in fields and one.rank >= USUAL and not _is_blurred([one]):
            earlier = first.setdefault((_place(one)[0], one.field, one.candidate.label), one)
            if _tag([one]) != _tag([earlier]) if one.field == "tag" else not agree(one, earlier):
                pages.add(_place(one)[0])
    return pages


def _borrowed(vendor: Found) -> Found:
    """One bidder offers all the pumps in a file, but each may have another manufacturer."""
    return vendor if vendor.rank >= EXACT else vendor.doubted("it is named for another pump")


def _blocks(found: list[Found]) -> list[list[Found]]:
    """Each page, cut where another pump is named."""
    blocks = []
    for _, on_page in groupby(sorted(found, key=_place), key=lambda one: _place(one)[0]):
        block: list[Found] = []
        page = list(on_page)
        for at, one in enumerate(page):
            if _starts_another(one, block, page[at:]):
                beside = [other for other in block if _place(other)[1] > _place(one)[1] - 2]
                blocks.append([other for other in block if other not in beside])
                block = beside
            block.append(one)
        blocks.append(block)
    return blocks


def _starts_another(name: Found, block: list[Found], rest: list[Found]) -> bool:
    """A tag's label comes again with another tag, after some figures; or a model's or a title, before another duty."""
    if name.field not in ("tag", "model") or not any(one.field in _CORE for one in block):
        return False
    earlier = [one for one in block if one.field == name.field and one.candidate.label == name.candidate.label]
    if name.field == "tag" and name.rank >= USUAL:
        return bool(earlier) and _tag([name]) != _tag(earlier)
    is_new = bool(earlier) and not any(agree(name, one) for one in earlier)
    return is_new and _has_a_duty(block) and _has_a_duty(rest)


def _has_a_duty(found: list[Found]) -> bool:
    return {"rated_flow", "rated_head"} <= {one.field for one in found if one.rank >= USUAL}


def _place(found: Found) -> tuple[int, float]:
    return (found.statement.page.number, found.statement.value.middle) if found.statement else (0, 0)


def _tag(found: list[Found]) -> str:
    """The best-labelled tag, without the letters of its spares."""
    tags = [one for one in found if one.field == "tag" and one.rank >= 1 and not one.candidate.value.isdigit()]
    best = max(tags, key=lambda one: one.rank, default=None)
    return _key(best.candidate.value) if best else ""


def _key(tag: str) -> str:
    return re.sub(r"(?<=\d)\D*$|\W", "", tag.casefold())


def _is_another(block: list[Found], offer: list[Found]) -> bool:
    if len({_tag(block), _tag(offer)} - {""}) == 2 and not _is_blurred(block):
        return True
    earlier = defaultdict(list)
    for one in offer:
        earlier[one.field, one.candidate.label].append(one)
    # An alternative meets the same duty with another pump.
    telling = (*_CORE, "vendor", *(("model", "speed", "impeller_diameter") if _has_a_duty(block) else ()))
    differing = {
        one.field
        for one in block
        if one.field in telling
        and one.rank >= USUAL - 0.2
        and (others := earlier.get((one.field, one.candidate.label)))
        and not any(agree(one, other) for other in others)
    }
    is_one_pump = differing <= {"speed", "impeller_diameter"}
    return (len(differing) > 1 and not is_one_pump) or len(_far_apart(block, offer)) > 1


def _far_apart(block: list[Found], offer: list[Found]) -> set[str]:
    """Under any label. A duty as reached is nearer than this to the duty as requested."""
    own, earlier = ([one for one in side if one.field in _CORE and one.rank >= USUAL] for side in (block, offer))
    near = {one.field for one in own for other in earlier if other.field == one.field and _is_near(one, other)}
    return ({one.field for one in own} & {one.field for one in earlier}) - near


def _is_near(one: Found, other: Found) -> bool:
    return math.isclose(one.candidate.value, other.candidate.value, rel_tol=0.25)


def _is_blurred(block: list[Found]) -> bool:
    """A scan's tag may differ from itself by a misread letter."""
    return any(one.is_blurred for one in block)
