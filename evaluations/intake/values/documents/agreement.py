"""From all that a document says of a field to one proposal: sure only if its plain statements agree."""

import math
import re
from collections import defaultdict
from dataclasses import replace

from evaluations.intake.layouts.documents.statements import EXACT, USUAL, WEAK
from evaluations.intake.proposals import Proposal
from evaluations.intake.values.documents.readings import FROM_PIXELS, NO_UNIT, Found

# A duty as requested and as reached, or one figure in two units, are a little apart.
SAME_WITHIN = 0.01
MOST_CANDIDATES = 6


def agree(one: Found, other: Found) -> bool:
    first, second = one.candidate.value, other.candidate.value
    if isinstance(first, str) and isinstance(second, str):
        return _key(first) == _key(second)
    if isinstance(first, float) and isinstance(second, float):
        # A scan's misread digit must not pass for rounding.
        return math.isclose(first, second, rel_tol=1e-4 if one.is_blurred else SAME_WITHIN)
    return bool(first == second)


def _key(name: str) -> str:
    """
    >>> _key("CPX 80 x 50 x 250") == _key("CPX 80 X 50 / 250")
    True
    """
    return re.sub(r"(?<=\d)\W*[x×](?=\W*\d)|[\W_]", "", name.casefold())


def by_field(found: list[Found]) -> dict[str, list[Found]]:
    """Each field's distinct readings: first that of the most exact label, then the one said most often."""
    fields: dict[str, list[list[Found]]] = defaultdict(list)
    for one in sorted(found, key=lambda one: (-_weight(one), _is_doubted(one), bool(one.candidate.doubt))):
        groups = fields[one.field]
        if group := next((group for group in groups if agree(group[0], one)), None):
            group.append(one)
        elif len(groups) < 4 * MOST_CANDIDATES:
            groups.append([one])
    return {field: _ranked(groups) for field, groups in fields.items()}


def _ranked(groups: list[list[Found]]) -> list[Found]:
    groups.sort(key=lambda group: -_weight(group[0]) - 0.08 * min(len(group), 4) + 0.3 * _is_doubted(group[0]))
    # A value is no less sure for being said a second time, somewhere doubtful.
    best, *others = (
        next((one for one in group if not one.candidate.doubt and one.rank >= min(USUAL, group[0].rank)), group[0])
        for group in groups
    )
    if rival := next((one for one in others if _is_a_rival(one, best)), None):
        best = best.doubted(f"{rival.candidate.origin.place} also gives {rival.candidate.text}")
    return [best, *others]


def _weight(found: Found) -> float:
    """What is bound in still casts doubt by its rank, but seldom leads. Every item has a model."""
    return found.rank - (2.9 if found.field == "model" else 1.6) * found.is_bound_in


def _is_doubted(found: Found) -> bool:
    return found.candidate.doubt not in ("", FROM_PIXELS)


def _is_a_rival(other: Found, best: Found) -> bool:
    """A label that is plainly about something else, such as the normal flow, casts no doubt."""
    if other.is_blurred and _is_doubted(other) and not best.candidate.doubt:
        return False  # pixels that are doubtful besides, such as a chart's, against printed text
    if best.field in ("tag", "vendor") and best.rank >= EXACT:
        return other.rank >= EXACT
    if other.candidate.doubt == NO_UNIT and other.statement and best.statement:
        return other.statement.text != best.statement.text and other.rank > WEAK + 0.6
    if best.field == "model" and _key(other.candidate.value) in _key(best.candidate.value):
        return False
    return other.rank > (WEAK + 0.6 if best.rank >= USUAL and best.field != "model" else WEAK - 0.1)


def proposal_of(found: list[Found]) -> Proposal:
    """What is far less likely than the likeliest is left out."""
    best, *others = found
    near = [one for one in others if one.rank >= 0 or best.rank < WEAK][: MOST_CANDIDATES - 1]
    rest = (replace(one.candidate, doubt=one.candidate.doubt or "another reading is likelier") for one in near)
    return Proposal([best.candidate, *rest])
