"""Annex K calls the overhang L1 and the shaft's diameter D1. A table of outline dimensions uses the same letters."""

import re

from evaluations.datasheet.vocabulary import words
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.neighbours import Neighbours
from evaluations.intake.layouts.documents.statements import WEAK
from evaluations.intake.layouts.documents.tokens import Token

A_LETTER = re.compile(r"(?i)\W*[LDø] ?[12₁₂][\W_]*")
_OF_THE_SHAFT = re.compile(
    r"(?i)L\W?1?\W?[3³]\W*D\W?1?\W?[4⁴]|annex k\b|flexibility|stiffness|overhang|under (?:the )?sleeve"
    r"|^shaft(?: data| dimensions)?\W*$"
)
_ANOTHER_SIZE = re.compile(r"(?i)(?:[ABHKMSW]\d|[LD][3-9]|DN[12sd]|[BHLW](?= ?[(\[]mm))(?: ?[(\[]\w+[)\]])?\W*")
NOT_OFFERED, _FEW_TOKENS = -2.0, 40


def names_the_index(tokens: list[Token]) -> bool:
    """Beside L³/D⁴, an L and a D are its own."""
    return any("l3d4" in words(one.text) for one in tokens)


def letters_rank(near: Neighbours) -> float | None:
    """That of a label that is only such a letter. None if the page leaves no doubt of what it stands for."""
    texts = [one.text for one in near.tokens if len(one.text) < 120]
    is_about_the_shaft = any(map(_OF_THE_SHAFT.search, texts))
    if any(map(_ANOTHER_SIZE.fullmatch, texts)):
        return WEAK - 0.1 if is_about_the_shaft else NOT_OFFERED
    ideas = {idea for text in texts for idea in said(text).ideas}
    is_an_answer = "bep" in ideas or ("flow" not in ideas and len(texts) < _FEW_TOKENS)
    return None if is_about_the_shaft or is_an_answer else WEAK - 0.1
