"""A page's runs of words, cut into labels, figures, units and note marks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import accumulate

from evaluations.datasheet.vocabulary import says_nothing
from evaluations.intake.formats.placed_words import Box, Run, Word, text_of
from evaluations.intake.layouts.documents.lexicon import said
from evaluations.intake.layouts.documents.written_units import Unit, unit_of

A_BOUND = "it is a bound, not a value"


class Kind(Enum):
    TEXT = auto()
    FIGURE = auto()
    UNIT = auto()
    BLANK = auto()  # a dash, or "TBA"
    SLASH = auto()  # between two values, or "@"


@dataclass(eq=False)
class Token:
    """A figure's `text` is its number, and `unit` the one that follows it in the same run.

    `rest` is the text from here to the end of the run or its next label, which is a name's value. `words` are those
    of its run that it covers. A figure's `said_after` is what follows it, as in "62 m at shut-off", and `again` is a
    second number in brackets or after a slash, which may be the same in another unit.
    """

    kind: Kind
    text: str
    left: float
    right: float
    middle: float
    size: float
    words: list[Word] = field(default_factory=list)
    unit: Unit | None = None
    unit_text: str = ""
    bound: str = ""
    doubt: str = ""
    run: int = 0
    said_after: frozenset[str] = frozenset()
    again: str = ""
    follows_a_dash: bool = False

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def box(self) -> Box:
        return Box(self.left, self.middle - 0.6 * self.size, self.right, self.middle + 0.6 * self.size)

    @property
    def bold(self) -> bool:
        return all(word.bold for word in self.words)

    @property
    def written(self) -> str:
        return f"{self.bound}{self.text} {self.unit_text}".strip()


_NUMBER = (
    r"(?:\d{1,3}(?: \d{3}(?![\d/]))+(?:[.,]\d+)?"  # 1 450,5
    r"|\d+[ -]\d{1,2}/\d{1,2}(?!\d)|\d+ ?[¼½¾⅛⅜⅝⅞]"  # 2 3/8
    r"|[.,]?\d(?:[\d.,']*\d)?(?:e[-+]?\d+| ?[x×] ?10(?:\^-?\d+|⁻?[⁰¹²³⁴-⁹]+))?)"
)
_FIGURE = re.compile(
    r"(?:(?<![\w.,^°º#+-])|(?<=[^\W\d] [øφ]))(?P<bound>(?:[<>~≈≤≥±]=?|\+/?-|approx\.?|about|ca\.|up to) ?)?"
    rf"(?P<number>[-−]?{_NUMBER}(?: ?(?:[-–~]|\.{{2,3}}|to) ?{_NUMBER}(?!/))?)\.?(?P<mark>[⁰¹²³⁴-⁹⁽⁾*†‡]+)?",
    re.IGNORECASE,
)
_NOTE = re.compile(
    r"(?i)[(\[] ?(?:(?:see )?notes? ?[-:#]? ?)?(?:\d{1,2}(?:, ?\d{1,2}(?=,))*|\*+ ?\d?) ?[)\]]"  # (7)
    r"|\((?:see )?notes?[^()]{1,12}\)|\b(?:see )?note[ -]?\d{1,2}\b|(?<!\S)\*+\d?(?!\S)"
    r"|\(\d+(?:\.\d+){2,}(?:[. ]?[a-z])?\)"  # a clause
    r"|[\ufffd•●○◯■□▪☐☑☒✓✔◉⚪►¨]"  # bullets and boxes
)
_DANGLING = re.compile(r"(?i)(?:\b(?:at|for|first|bei|à|a|para|при|iso|api|no\.?|note|dn|pn|class|plan|rev\.?)|@) ?$")
_A_STANDARD = re.compile(r"\b(?:API|ISO|IEC) $")
_TO_BE_FILLED = re.compile(r"(?i)state|advise|specify|indicare?|informar|angeben|[aà] pr[eé]ciser|podać|указать")
_SEPARATOR = re.compile(r"(?i)[/@]|at|bei|à")
_ROLES = frozenset({"rated", "normal", "min", "max", "nominal", "actual", "requested"})
_AGAIN = re.compile(r" ?[(/] ?([-−]?\d[\d.,]*)")
_AFTERWORD = re.compile(
    r"(?i) ?(?:\(([^()\d]{2,30})\)|(?:at |@ ?|per |je |par |por |/)([^()\d:=,;/]{2,30})(?=$|[,;/]))"
)
_TELLING = _ROLES | {"bep", "other", "motor", "nameplate", "case", "estimated", "test", "thermal"}
_BOUND_AFTER = re.compile(r" (?:max|min)(?:imum)?\.?$| ?(?:\.{2,3}|to) {0,2}[-+]?\d")
# Words in small letters or in brackets that end a figure's run, and so are not the next label.
_REMARK = re.compile(r" ?\([^():=]*[^\W\d]{4}[^():=]*\) *$| [a-z][^\d:=]{2,}$")
_HARMLESS = frozenset({"liquid", "point", "rated", "head", "flow", "speed", "temperature", "impeller", "diameter"})
_NUMBERED = re.compile(r"(?i)\b(?:case|alt\.|condition|option) ?$")
_SIGN = re.compile(r"(?<![\w%])(?<![\w%] )–(?=\d)")
# The unit of the box before it, printed against the next label.
_LEADING_UNIT = re.compile(r"(\S+/\S+|mm|\(\S+\)) +(?=[A-Z]|at$)")
# "Ø260 mm" as a label's value.
_A_BARE_SIGN = re.compile(r"(?i)(?:^|(?<=[:=] ))[øφ⌀](?= ?\d[\d.,]* ?(?:[a-z]\d )?(?:mm|in)$)")
_LONGEST = 600


def whole_token(kind: Kind, text: str, run: Run) -> Token:
    """One that covers all of a run."""
    return Token(kind, text, run[0].left, run[-1].right, run[0].middle, run[0].size, run)


def tokens_of(runs: list[Run], blurred: bool) -> list[Token]:
    return [token for number, run in enumerate(runs) for token in _Cutter(run, number, blurred).tokens()]


class _Cutter:
    def __init__(self, run: Run, number: int, blurred: bool) -> None:
        self.run, self.number, self.blurred = run, number, blurred
        self.starts = list(accumulate((len(word.text) + 1 for word in run), initial=0))
        text = text_of(run)[:_LONGEST].replace("：", ":").replace("（", "(").replace("）", ")").replace("\u00a0", " ")
        self.whole = re.sub(r"(?<!\w)\+(?=\d+ ?°)", " ", _SIGN.sub("-", text))
        self.text = _A_BARE_SIGN.sub(" ", _NOTE.sub(lambda note: " " * len(note[0]), self.whole))

    def tokens(self) -> Iterator[Token]:
        if (unit := self.unit(self.text)) and not _is_a_symbol(self.text):
            yield self.token(Kind.UNIT, 0, len(self.text), unit)
            return
        start, bound = 0, ""
        if (leading := _LEADING_UNIT.match(self.text)) and (unit := self.unit(leading[1])):
            yield self.token(Kind.UNIT, 0, start := leading.end(1), unit)
        for match in _FIGURE.finditer(self.text):
            between = self.text[start : match.start()]
            if match.start() < start or not (figure := self.figure(match, between)):
                continue
            yield from self.words(start, match.start())
            token, start = figure
            # "Up to 89 l/s / 320 m³/h" is one bound in two units.
            bound = token.bound = token.bound or (bound if between.strip() in ("/", "(") else "")
            yield token
        yield from self.words(start, len(self.text))

    def unit(self, text: str) -> Unit | None:
        text = text.strip()
        return unit_of(text, self.blurred) or (
            unit_of(bare) if (bare := text.rstrip("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾*")) != text else None
        )

    def figure(self, match: re.Match[str], before: str) -> tuple[Token, int] | None:
        """The figure and where it ends; None if the number is a part of a name or of a label, as in "at 20 °C"."""
        after = self.text[match.end() :]
        is_in_words = before.count("(") > before.count(")") and before.strip() != "("
        # The 1 of "1/mm" is the unit's.
        is_in_words |= (
            match[0] == "1" and after.startswith("/") and bool(self.unit_at(f"1{after.replace(']', ' ')}")[0])
        )
        is_in_label = bool(_DANGLING.search(before)) and len(before) < 45 and not _SEPARATOR.fullmatch(before.strip())
        is_in_label = is_in_label and (":" in after or bool(said(before).ideas - {"pump", "point", "rated"}))
        if (
            is_in_words
            or (_A_STANDARD.search(before) and re.fullmatch(r"\d{3,5}", match["number"]))
            or (_NUMBERED.search(before) and len(match[0]) == 1 and not after)
            or re.search(r"(?:[^\W\d]|\b(?:for|at) \d+)/$", before)
            or (is_in_label and re.search(r"[\d:]", after[1:]))
        ):
            return None
        unit, length = self.unit_at(after)
        if not unit and re.match(r"[^\s/@;,)(\]]", after):
            return None
        if (
            is_in_label
            and unit
            and not after[length:].strip()
            and said(before).ideas & {"density", "sg", "flow", "head"}
        ):
            return None
        end = match.end() + length
        token = self.token(Kind.FIGURE, match.start(), end, unit)
        token.text, token.bound, token.unit_text = match["number"], match["bound"] or "", after[:length].strip()
        if (mark := match["mark"] or "").isdigit() and (token.text == "10" or len(mark) > 2 or "." + mark in match[0]):
            token.doubt = "its raised digits may be a note's number, or a part of it"
        if self.text[end : end + 1] == ")" and "(" not in self.whole[: match.start()]:
            token.doubt = "its last digit may be a note's number"
        token.follows_a_dash = bool(re.search(r"(?i)(?:[-–−—]|\(-\)|minus) ?$", before))
        token.again = again[1] if (again := _AGAIN.match(self.whole, end)) else ""
        end = self.afterword(token, end)
        if (remark := _REMARK.match(self.text, end)) and _may_qualify(remark[0]):
            token.doubt = token.doubt or f"it is followed by '{remark[0].strip()[:30]}'"
        return token, end

    def afterword(self, figure: Token, end: int) -> int:
        """Where the words end that say which value it is. They are then no label of the next figure."""
        if figure.unit_text.endswith(".."):
            figure.doubt = figure.doubt or A_BOUND
        if bound := _BOUND_AFTER.match(self.text, end):
            figure.doubt = figure.doubt or A_BOUND
            return bound.end() if bound.end() == len(self.text) and not bound[0][-1].isdigit() else end
        if not (match := _AFTERWORD.match(self.text, end)):
            return end
        ideas, unknown = said(match[1] or match[2])
        is_a_label = not figure.unit and match[0].lstrip()[0] == "/"
        if unknown or is_a_label or not ideas & _TELLING:
            return end
        figure.said_after = ideas & (_TELLING | {"impeller"} if "bep" in ideas else _TELLING)
        return match.end()

    def unit_at(self, text: str) -> tuple[Unit | None, int]:
        """The longest unit that the text starts with."""
        ends = [word.end() for word in re.finditer(r"[^\s/,;@()]+\)?", text[:30])][:4]
        for end in reversed(ends):
            written = text[:end].removesuffix(")") if "(" not in text[:end] else text[:end]
            is_label = text[end:].lstrip().startswith("=") or (written.endswith(":") and written[0] == " ")
            is_word = written == " in" and re.match(r" [a-z]{3}", text[end:])
            if written.lstrip()[:1] not in ",;@" and not is_label and not is_word and (unit := self.unit(written)):
                return unit, len(written)
        return None, 0

    def words(self, start: int, end: int) -> Iterator[Token]:
        """Text between figures. A colon ends a label, and "Rated Normal Min." are the headings of three columns."""
        for part in re.finditer(r"[^:=]+[:=]*", self.text[start:end]):
            first = start + part.start() + len(part[0]) - len(part[0].lstrip(" ,;)"))
            text = self.text[first : start + part.end()].rstrip(" (")
            last, bare = first + len(text), text.strip(" :=")
            if not bare or bare in (".", ",", ")"):
                continue
            if _SEPARATOR.fullmatch(bare):
                yield self.token(Kind.SLASH, first, last)
            elif (unit := self.unit(bare.lstrip("/ ") if start else bare)) and not _is_a_symbol(text):
                yield self.token(Kind.UNIT, first, last, unit)
            elif says_nothing(bare.strip("/ ") or bare) or _TO_BE_FILLED.fullmatch(text):
                yield self.token(Kind.BLANK, first, last)
            elif (
                len(each := list(re.finditer(r"\S+", text))) > 1
                and all(_is_role(one[0]) for one in each)
                and (len(each) > 2 or not start + len(self.text) - end)
            ):
                yield from (self.token(Kind.TEXT, first + one.start(), first + one.end()) for one in each)
            else:
                yield self.token(Kind.TEXT, first, last)

    def token(self, kind: Kind, start: int, end: int, unit: Unit | None = None) -> Token:
        covered = [at for at in range(len(self.run)) if self.starts[at] < end and self.starts[at + 1] - 1 > start] or [
            0
        ]
        first = self.run[covered[0]]
        left, right = self.position(covered[0], start), self.position(covered[-1], end)
        text, words = " ".join(self.text[start:end].split()), [self.run[at] for at in covered]
        unit_text = text.strip(" :=") if kind is Kind.UNIT else ""
        return Token(kind, text, left, right, first.middle, first.size, words, unit, unit_text, run=self.number)

    def position(self, at: int, offset: int) -> float:
        word = self.run[at]
        share = min(max((offset - self.starts[at]) / len(word.text), 0), 1)
        return word.left + share * (word.right - word.left)


def _may_qualify(remark: str) -> bool:
    """
    >>> [_may_qualify(one) for one in (" above ambient", "(2 pumps)", " at rated flow", "(440 USgpm)")]
    [True, True, False, False]
    """
    ideas, unknown = said(remark)
    is_a_conversion = unit_of(remark.strip(" ()").lstrip("0123456789.,- "))
    return not is_a_conversion and bool(unknown or ideas - _HARMLESS or "stage" in remark.casefold())


def _is_a_symbol(text: str) -> bool:
    """The n of "n = 2950 rpm" is no newton, and an L by itself no litre."""
    return bool(re.fullmatch(r"\w ?[:=] ?| *L *", text))


def _is_role(word: str) -> bool:
    if len(word) > 12:
        return False
    ideas = said(word).ideas
    return len(ideas) == 1 and ideas <= _ROLES
