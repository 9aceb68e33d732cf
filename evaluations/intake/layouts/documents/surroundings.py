"""All that is written around a value and might say whose it is: its sentence, its remark, its note, its headings."""

import re
from collections.abc import Iterator
from functools import cached_property

from evaluations.datasheet.labels import recognise
from evaluations.intake.formats.placed_words import text_of
from evaluations.intake.layouts.documents.label_text import tag_over
from evaluations.intake.layouts.documents.name_labels import is_label, name_sense
from evaluations.intake.layouts.documents.neighbours import Neighbours, gap
from evaluations.intake.layouts.documents.plant_tags import PLANT_TAG
from evaluations.intake.layouts.documents.rows import FURTHEST, row_around, row_of
from evaluations.intake.layouts.documents.sections import Sections
from evaluations.intake.layouts.documents.statements import Statement
from evaluations.intake.layouts.documents.tokens import Kind, Token

_A_MARK = re.compile(r"(?i)\((?:note ?)?(\d)\)$|(?<=\d)([¹²³⁴-⁹])(?:$| )")
_A_NOTE = re.compile(r"(?i)(?:\(|note )?(\d(?=[).:] )|[¹²³⁴-⁹]).+")
# In a table of compliance, which has more columns after it.
_AN_ANSWER = re.compile(r"(?i)compl(?:y|ies|ied)|no\b|not\b|see |noted|deviat")
_LEVEL = str.maketrans("¹²³⁴⁵⁶⁷⁸⁹", "123456789")
_LINES_UP = 60


class Surroundings:
    def __init__(self, near: Neighbours, sections: Sections) -> None:
        self.near, self.sections = near, sections

    def add_to(self, statement: Statement) -> None:
        value = statement.value
        row = row_around(self.near, value) or row_of(self.near, value)
        label = row.label if row else value
        # Of a label in two languages, the one that was read.
        own = [self._whole(one) for one in (label, value) if one is value or one.text.strip(" :=") in statement.label]
        marks = ((one[1] or one[2]).translate(_LEVEL) for one in map(_A_MARK.search, own) if one)
        notes = (f"Footnote {self._notes[mark]}" for mark in marks if mark in self._notes)
        statement.around = tuple(filter(None, (statement.label, *own, *self._tags(value), self._remark(value), *notes)))
        statement.headings = tuple(filter(None, (*self._over(label, value), self.near.page.sheet)))

    def _whole(self, token: Token) -> str:
        return text_of(self.near.runs[token.run])[:300]

    def _tags(self, value: Token) -> Iterator[str]:
        """One that starts its line, and one over its column."""
        yield from (one.text for one in self.near.before(value, 0.8)[-1:] if PLANT_TAG.match(one.text))
        if over := tag_over(self.near, value):
            yield over.text

    def _remark(self, value: Token) -> str:
        """The text in the next cell, unless that is the next block's label."""
        texts = (one for one in self.near.after(value)[:6] if one.kind is Kind.TEXT and one.run != value.run)
        if not (token := next(texts, None)) or gap(value, token) > FURTHEST:
            return ""
        following = next((one for one in self.near.after(token)[:4] if one.run != token.run), None)
        if following and following.kind is Kind.TEXT and _AN_ANSWER.match(token.text):
            return self._whole(token)
        return "" if following or (is_label(token) and token.text[0] != "(") else self._whole(token)

    @cached_property
    def _notes(self) -> dict[str, str]:
        starts = (_A_NOTE.match(text_of(run)[:300]) for run in reversed(self.near.runs))
        return {one[1].translate(_LEVEL): one[0] for one in starts if one}

    def _over(self, label: Token, value: Token) -> Iterator[str]:
        """The nearest heading or sentence above it, and the page's title."""
        # A value that stands between two lines has its label on both, in two languages.
        reach = 1.3 if value.middle < label.middle - 0.2 * label.size else 0.5
        above = [one for one in self._headings if one.middle < min(label.middle, value.middle) - reach * label.size]
        left, right = label.left - 3 * label.size, value.right + 3 * label.size
        in_reach = (one for one in reversed(above) if label.middle - one.middle < _LINES_UP * label.size)
        nearest = next((one for one in in_reach if one.left < right and self._right(one) > left), None)
        yield from (self._whole(one) for one in (nearest, *above[:1]) if one)

    def _right(self, token: Token) -> float:
        return self.near.runs[token.run][-1].right

    @cached_property
    def _headings(self) -> list[Token]:
        """Those of sections, and the start of each run that has nothing but bold text beside it and is no label."""
        firsts = {one.run: one for one in sorted(self.near.tokens, key=lambda one: -one.left)}

        def is_a_heading(token: Token) -> bool:
            if token in self.sections.headings:
                return True
            beside = (one for one in (*self.near.before(token), *self.near.after(token)) if one.run != token.run)
            is_alone = all(token.bold and one.bold and one.kind is Kind.TEXT for one in beside)
            has_a_value = any(one.run == token.run for one in self.near.after(token)[:1])
            is_known = name_sense(token.text) or recognise(token.text) if token.bold else is_label(token)
            return is_alone and not (is_known and (has_a_value or len(token.words) < 5))

        return [
            one for one in self.near.tokens if one.kind is Kind.TEXT and firsts[one.run] is one and is_a_heading(one)
        ]
