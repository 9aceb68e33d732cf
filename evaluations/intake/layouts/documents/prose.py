"""Annex K's values in the sentences of a letter or of a wrapped cell, where a label may end on the line before.

None is sure.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from evaluations.intake.formats.placed_words import Run, text_of
from evaluations.intake.layouts.documents.neighbours import Neighbours
from evaluations.intake.layouts.documents.statements import IN_A_SENTENCE, WEAK, Sense, Statement
from evaluations.intake.layouts.documents.tokens import Kind, whole_token
from evaluations.intake.layouts.documents.written_units import unit_of

_NUMBER = r"(?<![\d.,/])(?P<number>\d+(?:[.,]\d+)?) ?"
_LENGTH, _HEAD = rf"{_NUMBER}(?P<unit>mm|in(?! th[ei]| an? ))\b", rf"{_NUMBER}(?P<unit>m|ft)\b"
_FLOW_UNIT = r"m[3³]/hr?|(?:us)?gpm|l/s"
_WORDS = r"(?:(?! by )[^.\d])"
_CENTRE = r"impeller cent(?:re|er) ?line"
_UNDER = r"under (?:the )?(?:seal |shaft )?sleeve"
_LARGEST = r"\b(?:max(?:imum|\.)?|full)[ -](?:size|dia|imp)"
_BEP = r"(?:\bbep|best efficiency point)"
_UP_TO_ITS_FLOW = r"(?:(?!minimum|rated)\D){0,40}?"
_AT_THE_LARGEST = rf"(?:{_LARGEST}[^.]{{0,50}}{_BEP}|{_BEP}{_WORDS}{{0,20}}{_LARGEST}(?:\w*\.)?){_UP_TO_ITS_FLOW}"
_SENTENCES = [
    (field, re.compile(pattern, re.IGNORECASE))
    for field, pattern in (
        ("overhang", rf"(?:(?<!coupling )overhang|{_CENTRE} to{_WORDS}{{1,20}}bearing){_WORDS}{{1,16}}{_LENGTH}"),
        ("overhang", rf"{_CENTRE} is {_LENGTH}\.? from{_WORDS}{{1,15}}bearing"),
        ("seal_diameter", rf"shaft{_WORDS}{{1,16}}{_LENGTH}{_WORDS}{{1,15}}{_UNDER}"),
        ("seal_diameter", rf"{_UNDER}(?: is| of|,? D ?=|:)? {_LENGTH}"),
        ("bearing_span", rf"(?:bearing span|span between{_WORDS}{{1,15}}bearing){_WORDS}{{1,20}}{_LENGTH}"),
        ("l3_d4", rf"L[3³]/D[4⁴]\)?(?: is| of| ?[=:]) {_NUMBER}(?P<unit>1/mm|1/in|(?:mm|in)(?:-1|⁻¹))"),
        ("bep_flow", rf"{_AT_THE_LARGEST}{_NUMBER}(?P<unit>{_FLOW_UNIT})"),
        ("bep_head", rf"{_AT_THE_LARGEST}[\d.,]+ ?(?:{_FLOW_UNIT}),? (?:at|and|x|/|@) {_HEAD}"),
    )
]
_A_CUE = re.compile(r"(?i)overhang|bearing|sleeve|bep|efficiency|L[3³]/D")
_LEAST_WORDS, _LONGEST = 6, 3000


def in_sentences(near: Neighbours, stated: list[Statement]) -> Iterator[Statement]:
    """Those that are not `stated` already, under a label."""
    taken = {(one.sense.field, word) for one in stated for word in one.value.words}
    for words in _paragraphs(near.runs):
        if not _A_CUE.search(text := text_of(words)[:_LONGEST]):
            continue
        starts = list(accumulate((len(word.text) + 1 for word in words), initial=0))
        for field, match in ((field, match) for field, pattern in _SENTENCES for match in pattern.finditer(text)):
            word = words[bisect_right(starts, match.start("number")) - 1]
            if (field, word) not in taken:
                taken.add((field, word))
                sense, number = Sense(field, WEAK + 0.2, IN_A_SENTENCE), match["number"]
                token, label = whole_token(Kind.FIGURE, number, [word]), match[0][:120]
                yield Statement(sense, label, number, token, near.page, unit_of(match["unit"]), match["unit"])


def _paragraphs(runs: list[Run]) -> list[Run]:
    """The words of lines that stand flush, one close under the other. `runs` are in reading order."""
    paragraphs: list[Run] = []
    open_at: dict[int, tuple[Run, Run]] = {}
    for run in runs:
        first = run[0]
        words, last = open_at.get(round(first.left), ([], run))
        if not words or first.middle - last[0].middle > 1.7 * first.size or len(last) < 3:
            paragraphs.append(words := [])
        words += run
        open_at[round(first.left)] = words, run
    return [words for words in paragraphs if len(words) >= _LEAST_WORDS]
