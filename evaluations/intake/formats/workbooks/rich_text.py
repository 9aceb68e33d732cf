"""What a font does to a cell's meaning: struck-out text is withdrawn, and a raised digit is no digit of the number."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from evaluations.intake.formats.cells import Cell, Formatted, Revised, Unusable, clean

_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MARKS = _DIGITS | str.maketrans("+-−–(),abcdef[]", "⁺⁻⁻⁻⁽⁾˒ᵃᵇᶜᵈᵉᶠ⁽⁾")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MARK = re.compile(r"(?:[(\[]?(?:[1-9]\d?|[a-f])(?:, ?(?:[1-9]\d?|[a-f]))*[)\]]? ?)+")
_SIGNED = re.compile(r"[-+−–](?=\d)")
_WORDED_NOTE = re.compile(r"(?i)\(?((?:see )?note ?\d{1,2})\)?")
# What people put between a value and its replacement.
_LEADS_ON = re.compile(r"\A\s*(?:→|⇒|[-=]+>|/(?= ?\d)|[;,] )\s*")


class Font(NamedTuple):
    struck: bool = False
    raised: bool = False
    lowered: bool = False


PLAIN = Font()
Run = tuple[str, Font]


def in_runs(runs: Iterable[Run]) -> Cell | Revised:
    """A cell's text, with raised characters as superscripts and without what is struck out.

    >>> in_runs([("80", PLAIN), ("1", Font(raised=True))]), in_runs([("75", Font(struck=True)), ("80 m", PLAIN)])
    ('80¹', Revised(cell='80 m', struck='75'))
    """
    joined = [("".join(text for text, _ in same), font) for font, same in groupby(runs, key=lambda run: run[1])]
    kept = [(text, font) for text, font in joined if not font.struck]
    alone = sum(bool(text.strip()) for text, _ in kept) == 1
    shown = ""
    for text, font in kept:
        # A whole cell is often raised only to set it small, or at the top of its box.
        if font.raised and (not alone or _is_mark(text)):
            text = _raised(text)
        elif font.lowered and shown[-1:].isdigit():
            text = text.translate(_LOWERED)
        shown += text
    if struck := clean(" ".join(text for text, font in joined if font.struck)):
        return Revised(clean(_LEADS_ON.sub("", shown)), struck)
    return clean(shown)


def at_offsets(text: str, first: Font, changes: Sequence[tuple[int, Font]]) -> Cell | Revised:
    """As `in_runs`, for the binary formats: each font holds from an offset, counted in UTF-16 units."""
    units = text.encode("utf-16-le", "replace")
    starts = [(0, first), *changes]
    ends = [start for start, _ in changes] + [len(units)]
    return in_runs(
        (units[2 * start : 2 * end].decode("utf-16-le", "replace"), font)
        for (start, font), end in zip(starts, ends, strict=True)
    )


def in_font(cell: Cell, font: Font) -> Cell | Revised:
    """A cell that is all in one font."""
    if font == PLAIN or cell == "":
        return cell
    number = cell.value if isinstance(cell, Formatted) else cell
    text = "…" if isinstance(cell, Unusable) else f"{number:.15g}" if isinstance(number, float) else str(cell)
    return in_runs([(text, font)]) if font.struck or (font.raised and _is_mark(text)) else cell


def _is_mark(text: str) -> bool:
    return len(text) < 20 and bool(_MARK.fullmatch(text.strip()))


def _raised(text: str) -> str:
    if re.fullmatch(r"\d\d?/(?:[248]|16|32|64)", text.strip()):
        return f" {text}"  # an inch's fraction
    if note := _WORDED_NOTE.fullmatch(text.strip()):
        return f" ({note[1]}) "
    return text.translate(_MARKS) if _is_mark(text) else _SIGNED.sub(_raised_sign, text).translate(_DIGITS)


def _raised_sign(sign: re.Match[str]) -> str:
    return sign[0].translate(_MARKS)
