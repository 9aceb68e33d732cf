"""The characters of a PDF's page, gathered into words and into the runs that would each have been a cell."""

import ctypes
import math
import re
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple
from unicodedata import normalize

import pypdfium2 as pdfium
from pypdfium2 import raw

from evaluations.intake import limits
from evaluations.intake.formats.cells import clean
from evaluations.intake.formats.pdf.frame import Frame
from evaluations.intake.formats.placed_words import Run, Word

_RAISED = str.maketrans("0123456789-−()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁽⁾")
_LEADER = re.compile(r"\s{2,}|\s*(?:_{2,}|\.{4,}|…+|\|)\s*")
_A_SYMBOL = re.compile(r"(?:(?<!\w)(?!m|in|ft|kW|hp|Hz|cP)[^\W\d_]{1,2}|NPSH)$")
_A_FRACTION = re.compile(r"(?<=\d)[¹²³⁵⁷⁹]{1,2}[/⁄](?:[248²⁴⁸]|16|32|64)(?!\d)")
_MARK = re.compile(r"[-−(]?\d{1,2}\)?")
# pdfium's code for a hyphen that ends a line, and the ligatures.
_LETTERS = {2: "-", 0xA0: " ", 9: " ", 0xFB00: "ff", 0xFB01: "fi", 0xFB02: "fl"}
# A watermark is slanted; a scan's text layer may be a little off.
_MOST_SLANT = math.radians(4)
# In points. A stamp counts for no more than ordinary print.
_LARGEST_COUNTED = 10


# Its text, and its box on the page as the file has it.
_Letter = tuple[str, float, float, float, float]


class _Style(NamedTuple):
    """What the characters of one text object share. `quarters` is None if it is slanted."""

    quarters: int | None
    origin: tuple[float, float]
    size: float
    bold: bool
    unseen: bool


class _Character(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    style: _Style


def read_text(page: pdfium.PdfPage) -> tuple[Frame, list[Run]]:
    """The frame in which most of the page's text is upright, and that text."""
    objects = _text_objects(page.get_textpage())
    # By area, so that small print down a margin does not turn the page.
    directions: Counter[int] = Counter({page.get_rotation() // 90 % 4: 1})
    for style, letters in objects:
        if style.quarters is not None:
            directions[style.quarters] += len(letters) * round(min(style.size, _LARGEST_COUNTED) ** 2)
    frame = Frame(*page.get_bbox(), directions.most_common(1)[0][0])  # type: ignore[call-arg]
    width, height = frame.size
    characters = []
    for style, letters in objects:
        baseline = frame.point(*style.origin)[1]
        if style.quarters != frame.quarters or not 0 <= baseline <= height:
            continue
        for text, left, bottom, right, top in letters:
            if frame.quarters:
                left, _, right, _ = frame.box(left, bottom, right, top)
            else:
                left, right = left - frame.left, right - frame.left
            if right >= 0 and left <= width:
                characters.append(_Character(text, left, right, baseline, style))
    runs = [run for together in _set_together(characters) for run in _runs(together)]
    return frame, _with_marks_joined(_drawn_once(runs))


def _text_objects(text_page: pdfium.PdfTextPage) -> list[tuple[_Style, list[_Letter]]]:
    """This loop is most of the time that a PDF takes, so it calls the library three times a character and no more."""
    handle, box, count = text_page.raw, raw.FS_RECTF(), text_page.count_chars()
    limits.check_count(count, limits.PAGE_CHARACTERS, "characters on a page")
    objects: list[tuple[_Style, list[_Letter]]] = []
    letters: list[_Letter] = []
    last = b""
    for index in range(count):
        # The spaces and line ends that pdfium supposes have no object.
        if not (owner := raw.FPDFText_GetTextObject(handle, index)):
            continue
        code = raw.FPDFText_GetUnicode(handle, index)
        text = _LETTERS.get(code) or (chr(code) if 31 < code < 0xD800 or 0xF8FF < code < 0xFFFD else "\ufffd")
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        if (address := bytes(owner)) != last:
            last, letters = address, []
            objects.append((_style(handle, index, owner, box), letters))
        letters.append((text, box.left, box.bottom, box.right, box.top))
    return objects


def _style(handle: object, index: int, owner: object, box: raw.FS_RECTF) -> _Style:
    matrix, x, y = raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    raw.FPDFText_GetMatrix(handle, index, matrix)
    raw.FPDFText_GetCharOrigin(handle, index, x, y)
    size = raw.FPDFText_GetFontSize(handle, index)
    angle = math.atan2(matrix.b, matrix.a) + (math.pi if size < 0 else 0)
    quarters = round(angle / (math.pi / 2))
    is_slanted = abs(angle - quarters * math.pi / 2) > _MOST_SLANT
    size = abs(size * math.hypot(matrix.c, matrix.d))
    # A font that draws its own glyphs may state any size.
    drawn = box.right - box.left if quarters % 2 else box.top - box.bottom
    size = size if 0.4 * drawn < size < 40 * drawn else drawn
    red, green, blue, opacity = (ctypes.c_uint() for _ in range(4))
    raw.FPDFText_GetFillColor(handle, index, red, green, blue, opacity)
    is_invisible = raw.FPDFTextObj_GetTextRenderMode(owner) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
    font = ctypes.create_string_buffer(128)
    raw.FPDFText_GetFontInfo(handle, index, font, len(font), None)
    return _Style(
        None if is_slanted else quarters % 4,
        (x.value, y.value),
        max(size, 1.0),
        b"bold" in font.value.lower(),
        is_invisible or min(red.value, green.value, blue.value) > 250,
    )


def _set_together(characters: list[_Character]) -> list[list[_Character]]:
    """Characters in the order they were drawn, which keeps apart cells that touch or overlap."""
    # Where spaces are drawn as characters, a gap without one is the edge of a cell.
    spaced = sum(one.text == " " for one in characters) * 50 > len(characters)
    gaps = [(one.left - last.right) / max(last.style.size, one.style.size) for last, one in pairwise(characters)]
    groups = [characters[:1]] if characters else []
    for at, (last, character) in enumerate(pairwise(characters)):
        gap = gaps[at]
        if character.style is last.style and -0.4 < gap <= 0.11:
            groups[-1].append(character)
            continue
        near = (*gaps[max(at - 1, 0) : at], *gaps[at + 1 : at + 2])
        tracked = gap < 0.35 and any(abs(gap - other) < 0.02 for other in near)
        small, large = sorted((last.style.size, character.style.size))
        level = abs(character.baseline - last.baseline) < 0.6 * large and large < 2.5 * small
        # Narrower than a space, wider than kerning: a number set right against the next cell's text.
        edge = gap > 0.11 and not tracked and (spaced or gap < 0.205)
        # A ligature's letters share one box.
        overlaps = gap <= -0.4 and not (character.style is last.style and character.left >= last.left - 0.1)
        if edge or not level or overlaps or gap >= 0.6:
            groups.append([])
        elif gap > 0.15 and not tracked:
            groups[-1].append(last._replace(text=" "))
        groups[-1].append(character)
    return groups


def _runs(characters: list[_Character]) -> list[Run]:
    """Parted at leaders and wide spaces."""
    tallest = max(characters, key=lambda one: one.style.size)
    size, baseline = tallest.style.size, tallest.baseline
    letters: list[tuple[str, _Character]] = []
    for one in characters:
        text = one.text
        if one.baseline < baseline - (0.25 if one.style.size > 0.9 * size else 0.1) * size:
            after_figure = bool(letters) and letters[-1][0] in "0123456789*"
            text = "*" if after_figure and text.isalpha() else text.translate(_RAISED)
        letters += [(letter, one) for letter in text]
    text = "".join(letter for letter, _ in letters)
    edges = [0, *(edge for leader in _LEADER.finditer(text) for edge in leader.span()), len(text)]
    runs = []
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        run = []
        for match in re.finditer(r"\S+", text[start:end]):
            first, last = letters[start + match.start()][1], letters[start + match.end() - 1][1]
            if (word := clean(match[0])).strip("\ufffd"):
                bold, unseen = first.style.bold, first.style.unseen
                word = _A_FRACTION.sub(lambda parts: "-" + normalize("NFKC", parts[0]).replace("⁄", "/"), word)
                run.append(Word(word, first.left, last.right, baseline - size / 3, size, bold, unseen))
        if run:
            runs.append(run)
    return runs


def _drawn_once(runs: list[Run]) -> list[Run]:
    """Bold type is sometimes the same text drawn twice."""
    seen: dict[tuple[str, ...], list[Word]] = defaultdict(list)
    kept = []
    for run in runs:
        first, others = run[0], seen[tuple(word.text for word in run)]
        if not any(abs(one.left - first.left) < 1.5 and abs(one.middle - first.middle) < 1.5 for one in others[-20:]):
            others.append(first)
            kept.append(run)
    return kept


def _with_marks_joined(runs: list[Run]) -> list[Run]:
    """An exponent, a note's number or a subscript that was drawn apart joins the word that it stands against."""
    ends: dict[tuple[int, int], list[tuple[Word, Run]]] = defaultdict(list)
    for run in runs:
        for word in run:
            ends[int(word.right // 12), int(word.middle // 12)].append((word, run))
    kept = []
    for run in runs:
        mark = run[0]
        x, y = int(mark.left // 12), int(mark.middle // 12)
        is_short = len(run) < 4 and len(mark.text) < 8
        places = [(x + across, y + down) for across in (-1, 0, 1) for down in (-1, 0, 1)] if is_short else []
        near = (one for place in places for one in ends.get(place, [])[:50] if mark.size < 0.9 * one[0].size)
        for base, own in near:
            if len(run) == 1 and _MARK.fullmatch(mark.text) and _is_raised_after(mark, base):
                base.text, base.right = base.text + mark.text.translate(_RAISED), mark.right
                break
            if _is_lowered_after(mark, base):
                base.text, base.right, after = base.text + mark.text, mark.right, own.index(base) + 1
                own[after:after] = [replace(word, middle=base.middle, size=base.size) for word in run[1:]]
                break
        else:
            kept.append(run)
    return kept


def _is_raised_after(mark: Word, word: Word) -> bool:
    return -0.25 < (mark.left - word.right) / word.size < 0.5 and 0.08 < (word.middle - mark.middle) / word.size < 0.7


def _is_lowered_after(mark: Word, word: Word) -> bool:
    """Only a symbol has a subscript: a figure must not gain a digit."""
    return (
        bool(_A_SYMBOL.search(word.text))
        and -0.45 < (mark.left - word.right) / word.size < 0.2
        and 0.15 < (mark.middle - word.middle) / word.size < 0.55
    )
