"""What another label says for a short one: "Impeller dia.: rated 310, max. 330", or "BEP: flow 940, head 172"."""

from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.neighbours import Neighbours, gap
from evaluations.intake.layouts.documents.senses import QUANTITIES, ROLES, Ideas
from evaluations.intake.layouts.documents.tokens import Kind, Token

_ROLE_WORDS = ROLES | {"stable", "thermal"}


def is_a_role(label: Token) -> bool:
    """Whether it only says which of several values follows, and not of what."""
    ideas, unknown = said(label.text)
    return label.kind is Kind.TEXT and bool(ideas) and ideas <= _ROLE_WORDS and not unknown


def stem_above(near: Neighbours, label: Token) -> Token | None:
    """The label with no figure of its own that heads a line of roles: "Capacity" over "Normal 100, Rated 120"."""
    if not is_a_role(label):
        return None
    first = label
    for token in (one for one in near.before(label) if one.kind is Kind.TEXT):
        if not is_a_role(token) or gap(token, first) > 22:
            break
        first = token
    for stem in near.above(first, 1.9, margin=2)[:2]:
        beside = [one for one in near.after(stem)[:2] if one.left < label.right + 8 * label.size]
        is_over_it = -1 < (first.left - stem.left) / first.size < 8
        has_a_figure = any(one.kind is Kind.FIGURE for one in beside[: 1 + any(one.unit for one in beside[:1])])
        if stem.kind is Kind.TEXT and is_over_it and not has_a_figure and not is_a_role(stem):
            return stem
    return None


def stem_of(near: Neighbours, label: Token, ideas: Ideas, unknown: tuple[str, ...]) -> Ideas:
    only_a_role = bool(ideas) and ideas <= _ROLE_WORDS | {"diameter", "allowable"}
    if unknown or {"bep", "diameter"} <= ideas or not (only_a_role or ideas in ({"flow"}, {"head"})):
        return frozenset()
    blurred, last = near.page.scanned, label
    over = said(stem.text, blurred).ideas if (stem := stem_above(near, label)) else frozenset()
    for token in [one for one in near.before(label) if one.kind is Kind.TEXT][:4]:
        theirs, follows = said(token.text, blurred).ideas, near.after(token)[:1]
        if gap(token, last) > 22 or not theirs:
            break
        if not only_a_role and "bep" in theirs and follows and follows[0].kind is Kind.TEXT:
            return theirs - {"flow", "head"}
        if only_a_role and theirs - _ROLE_WORDS:
            # With a figure of its own, it may be the neighbouring block's.
            if over & QUANTITIES and follows and follows[0].kind is not Kind.TEXT:
                break
            return _without_roles(theirs)
        if not only_a_role and theirs not in ({"flow"}, {"head"}):
            break
        last = token
    if over:
        return _without_roles(over) - {"stable"}
    for token in (one for one in near.above(label, 6) if one.kind is Kind.TEXT and only_a_role):
        if not (theirs := said(token.text, blurred).ideas) <= ROLES or not theirs:
            return _without_roles(theirs)
    return frozenset()


def _without_roles(ideas: Ideas) -> Ideas:
    return ideas - ROLES | ideas & {"bep"}
