"""The form that holds only what a vendor was asked: a few fields for one bid, a grid for several."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from evaluations.datasheet import bid as datasheet
from evaluations.datasheet import dotted_paths
from evaluations.datasheet.flat_fields import SINGLE_VALUES
from evaluations.datasheet.problems import InputError, Problem
from evaluations.datasheet.units import UnitSystem
from evaluations.reports.asking_labels import label
from evaluations.services.asking import answers
from evaluations.services.asking.outstanding import Asked
from evaluations.services.bidding import evaluating
from evaluations.web.entry.field_text import from_document
from evaluations.web.entry.form import Cell, Entry
from evaluations.web.entry.parsing import values_of

# What one model keeps from duty to duty. Its BEP changes with the speed, and its impeller and material with the order.
OF_FRAME = {
    *dotted_paths.SHAFT,
    *("bearing_span", "span_diameter", "seal_distance", "shoulder_radius", "maximum_impeller_diameter", "casing"),
    *("radial_bearing.designation", "thrust_bearing.designation"),
}


@dataclass
class Row:
    """One bid. Its inputs are named `<the bid's id>.<path>`."""

    asked: Asked
    entry: Entry[datasheet.Bid]
    based_on: int | None = None
    values: dict[str, Any] = field(default_factory=dict)
    # The first row that offers the same model, from which the frame's values can be copied.
    same_model: "Row | None" = None

    @property
    def inputs(self) -> list[tuple[Cell, Any]]:
        """Each with what the bid says now."""
        return [self.input_for(path) for path in self.asked.fields]

    def input_for(self, path: str, whose: str = "") -> tuple[Cell, Any]:
        cell = replace(self.entry.cell_at(path, whose + label(path)), unit_name=f"{path}@unit")
        return cell, dotted_paths.value_at(self.asked.bid.revision.document, path)


class AnswerForm:
    """All the bids share one unit for each value, named `<path>@unit`. A unit typed after a number wins over it."""

    def __init__(self, asked: Sequence[Asked], posted: Mapping[str, Any], units: UnitSystem) -> None:
        given = Entry.showing(datasheet.Bid, asked[0].bid.revision.document if asked else {}, units).follow_units()
        # The BEP is read off the curve that the duty is marked on.
        as_the_duty = {
            f"bep_{name}@unit": given.typed.get(f"bep_{name}@unit") or given.typed.get(f"rated_{name}@unit", "")
            for name in ("flow", "head")
        }
        self.posted: Mapping[str, Any] = as_the_duty | dict(posted.items())
        self.problems, units = list[str](), given.units
        self.rows = [self._row(one, units) for one in asked]
        first: dict[str, Row] = {}
        for row in (row for row in self.rows if row.asked.bid.revision.model_key and set(row.asked.fields) & OF_FRAME):
            if (earlier := first.setdefault(row.asked.bid.revision.model_key, row)) is not row:
                row.same_model = earlier
        offered = {path for one in asked for path in one.fields}
        self.paths = [path for path in SINGLE_VALUES if path in offered]
        self._heading = Entry.posted(datasheet.Bid, self.posted, units)

    @property
    def frame_paths(self) -> list[str]:
        return [path for path in self.paths if path in OF_FRAME]

    @property
    def columns(self) -> list[Cell]:
        return [self._heading.cell_at(path, label(path)) for path in self.paths]

    @property
    def grid(self) -> Iterator[tuple[Row, list[tuple[Cell | None, Any]]]]:
        """Where a bid is not asked for a column's value, there is no input."""
        for row in self.rows:
            own, cells = row.asked.fields, [row.input_for(path, f"{row.asked.bid.pump.tag}: ") for path in self.paths]
            yield (
                row,
                [(cell if path in own else None, now) for path, (cell, now) in zip(self.paths, cells, strict=True)],
            )

    @property
    def summary(self) -> list[tuple[str, str, str]]:
        """As an entry's, with the pump named where there are several."""
        found = [("", "", message) for message in self.problems]
        for row in self.rows:
            whose = f"{row.asked.bid.pump.tag}, " if len(self.rows) > 1 else ""
            for name, _, message in row.entry.summary:
                path = name.removeprefix(row.entry.prefix)
                found.append((name or row.entry.prefix, whose + (label(path) if path else "the bid"), message))
        return found

    def read(self) -> list[answers.Reply] | None:
        """None where something is wrong. With no value at all, each bid gets an empty reply, to carry a remark."""
        for row in self.rows:
            typed = values_of(datasheet.Bid, row.entry.typed, row.entry.prefix, row.entry.problems)
            row.values = {
                path: one for path in row.asked.fields if (one := dotted_paths.value_at(typed, path)) is not None
            }
            with row.entry.refusals():
                answers.revised(row.asked.bid, row.values)
        self._name_what_is_no_longer_asked()
        return None if self.summary else [answers.Reply(row.asked.bid, row.values, row.based_on) for row in self.rows]

    def refuse(self, error: Exception) -> None:
        for problem in error.problems if isinstance(error, InputError) else [Problem(str(error))]:
            if problem.bid is None:
                self.problems.append(problem.message)
            else:
                with self.rows[problem.bid].entry.refusals():
                    raise InputError([problem])

    def findings(self) -> list[str]:
        """What looks wrong with the typed values, and did not without them."""
        found = []
        for row in (row for row in self.rows if row.values):
            bid = row.asked.bid
            documents = (bid.revision.document, answers.revised(bid, row.values).document())
            before, after = (evaluating.at_once(one, bid.pump, bid.project.limits)["findings"] for one in documents)
            whose = f"{bid.pump.tag}: " if len(self.rows) > 1 else ""
            found += [whose + one["message"] for one in after if one not in before]
        return found

    def fill(self, replies: Sequence[answers.Reply]) -> None:
        """Put in a workbook's values. One in another unit than its column's is shown with that unit."""
        by_bid = {row.asked.bid.pk: row for row in self.rows}
        for reply in replies:
            entry, typed = (
                by_bid[reply.bid.pk].entry,
                from_document(datasheet.Bid, dotted_paths.laid_over({}, reply.values)),
            )
            for path, value in reply.values.items():
                unit = typed.get(f"{path}@unit")
                shown = unit and self._heading.typed.setdefault(f"{path}@unit", unit)
                entry.typed[entry.prefix + path] = typed[path] if unit == shown else value
                if shown:
                    entry.typed[f"{entry.prefix}{path}@unit"] = shown

    def _row(self, asked: Asked, units: UnitSystem) -> Row:
        prefix = f"{asked.bid.pk}."
        own = {prefix + path: self.posted.get(prefix + path, "") for path in asked.fields}
        own |= {f"{prefix}{path}@unit": self.posted.get(f"{path}@unit", "") for path in asked.fields}
        seen = str(self.posted.get(f"{prefix}@revision", ""))
        based_on = int(seen) if seen.isdecimal() and len(seen) < 10 else None
        return Row(asked, Entry.posted(datasheet.Bid, own, units, prefix), based_on)

    def _name_what_is_no_longer_asked(self) -> None:
        offered = {row.entry.prefix + path for row in self.rows for path in row.asked.fields}
        late = [
            f"{label(path)} {str(self.posted[name]).strip()[:40]}"
            for name in self.posted
            if name not in offered and (path := name.partition(".")[2]) in SINGLE_VALUES and self.posted[name].strip()
        ]
        if late:
            self.problems.append(
                f"While you were typing, a bid was revised or withdrawn, or a question closed. These are no longer "
                f"asked for: {'; '.join(late[:20])}."
            )
