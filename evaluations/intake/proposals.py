"""What a document yields: the readings that each field could have, where they stand, and whether one is sure."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Self


@dataclass(frozen=True)
class Origin:
    """A page and a box on it, or a sheet and a cell. `place` says it in words.

    `box` is left, top, right and bottom, as fractions of the upright page's image.
    """

    place: str
    page: int | None = None
    box: tuple[float, float, float, float] | None = None
    sheet: str = ""
    cell: str = ""

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(**{**stored, "box": tuple(stored["box"]) if stored.get("box") else None})


@dataclass(frozen=True)
class Candidate:
    """One reading. `text` is as written, `given` as the bid document takes it, and `value` in SI base units or text.

    `doubt` says why a person must look at it.
    """

    text: str
    given: Any
    value: Any
    label: str
    origin: Origin
    doubt: str = ""


@dataclass(frozen=True)
class Proposal:
    """A field's candidates, the likeliest first. Only a sure one may be used without a person's word."""

    candidates: list[Candidate]

    @property
    def likeliest(self) -> Candidate:
        return self.candidates[0]

    @property
    def sure(self) -> bool:
        return not self.likeliest.doubt

    def doubted(self, doubt: str) -> "Proposal":
        return Proposal([replace(self.likeliest, doubt=self.likeliest.doubt or doubt), *self.candidates[1:]])

    def to_json(self) -> dict[str, Any]:
        return {"sure": self.sure, "candidates": [asdict(one) for one in self.candidates]}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls([Candidate(**{**one, "origin": Origin.from_json(one["origin"])}) for one in stored["candidates"]])


@dataclass(frozen=True)
class PageFacts:
    """What showing a page needs. `turn` stands it upright, in degrees clockwise; its size is then in points."""

    number: int
    width: float
    height: float
    turn: int = 0
    scanned: bool = False
    has_curves: bool = False


# One pump's offer, by the dotted path of each field.
ProposedBid = dict[str, Proposal]


def all_doubted(bid: ProposedBid, doubt: str) -> ProposedBid:
    return {path: one.doubted(doubt) for path, one in bid.items()}


def sure_values(proposed: ProposedBid) -> dict[str, Any]:
    return {path: proposal.likeliest.given for path, proposal in proposed.items() if proposal.sure}


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """
    >>> nested({"tag": "P-1", "material.grade": "4140"})
    {'tag': 'P-1', 'material': {'grade': '4140'}}
    """
    document: dict[str, Any] = {}
    for path, value in values.items():
        *holders, name = path.split(".")
        node = document
        for holder in holders:
            node = node.setdefault(holder, {})
        node[name] = value
    return document
