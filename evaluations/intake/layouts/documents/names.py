"""The values that are words: the tag, the vendor, the model, the pump's type, the shaft's material."""

import re
from collections.abc import Iterator
from dataclasses import replace

from evaluations.datasheet.bearings import designation
from evaluations.datasheet.labels import recognise
from evaluations.datasheet.vocabulary import says_nothing
from evaluations.intake.formats.placed_words import text_of
from evaluations.intake.layouts.documents.label_text import column_heading, heading_of
from evaluations.intake.layouts.documents.lexicon import plain, said
from evaluations.intake.layouts.documents.name_labels import MAKER, is_label, is_like, name_sense
from evaluations.intake.layouts.documents.neighbours import Neighbours, gap
from evaluations.intake.layouts.documents.plant_tags import PLANT_TAG, as_printed
from evaluations.intake.layouts.documents.sections import ELSEWHERE, Sections
from evaluations.intake.layouts.documents.senses import QUANTITIES
from evaluations.intake.layouts.documents.statements import EXACT, GUESS, USUAL, WEAK, Sense, Statement
from evaluations.intake.layouts.documents.tokens import Kind, Token
from evaluations.intake.layouts.labelled_cells import PUMP_TAG

_TYPE_CODE = re.compile(r"\b(?:OH|BB|VS)[ -]?[1-7]\b")
_IN_PROSE = re.compile(r"\b(?i:pumps?,? (?:type|model)|bombas? tipo|modelo|modèle|modello) ([A-Z][\w-]* ?\d[\w/-]*)")
_A_TAG = re.compile(r"(?=.*\d)(?=.*[^\W\d])[\w./ ()&,–-]{2,40}")
_TITLE = re.compile(r"(?i)data ?sheet|\bpumps?\b|\bbid\b|\bfor\b")
# Who fills a box in or supplies a part, as in "Supplier, if not by purchaser". No firm is called so.
_A_PARTY = re.compile(r"(?i)\b(?:purchaser|buyer|bidder|vendor|supplier|others)\b(?![ _-]*\w{1,2}$)")
_WITH_EXTRAS = re.compile(r"(.*\d.*?),? (?:with|c/w|complete with|mit|avec|con) [^\W\d].*")
_DESCRIBED = re.compile(r"(.*\d\S*(?: [A-Z]{1,4})?),? ((?:[A-Za-z][a-z-]{3,}(?: [/&])?(?: |$))+)")
_ONLY_A_SIZE = re.compile(r"(?i)(?:pump )?(?:size|taille|tama[nñ]h?o)\W*")
_BEFORE_ITS_SERVICE = re.compile(r"(.*?\d.{0,6}?)(?: [-–]|,) [^\W\d]{4}.*")
# A bolt's, or the paper's.
_ANOTHER_SIZE = re.compile(r"(?i)M ?\d\d? ?[x×] ?\d[\d.]*L?|A[0-4]")
# A German form's "Tag" is the day.
_A_DATE = re.compile(r"\d\d?\. ?\d\d?\. ?(?:19|20)?\d\d")
_NO_PUMPS_TAG = re.compile(r"(?:\d+-?)?(?:V|E|TK?|[PFLT][TI]|PSV|[PFL]C?V)-\d")
_WITH_ITS_TOWN = re.compile(r"(?i)\b(?:llc|ltd|limited|gmbh|inc|ag|s\.[ap]\.a?)\.?, \w{3}")
_FURTHEST = 30


class Names:
    def __init__(self, near: Neighbours, sections: Sections) -> None:
        self.near, self.sections = near, sections

    def statements(self) -> Iterator[Statement]:
        for token in self.near.tokens:
            if token.kind is not Kind.TEXT:
                continue
            if (sense := name_sense(token.text)) and (found := self._statement(token, sense)):
                yield found
            elif not sense and (label := self._after_a_value(token)):
                yield from filter(None, [self._statement(*label)])
            elif not sense:
                yield from self._inside(token)

    def _after_a_value(self, token: Token) -> tuple[Token, Sense] | None:
        """The second label of "Tag: P-101 Vendor: Acme"."""
        words = token.text.split()
        if token.text.endswith(":") and any(one.run == token.run for one in self.near.before(token)[:1]):
            return next(
                ((token, sense) for at in range(1, len(words)) if (sense := name_sense(" ".join(words[at:])))), None
            )
        return None

    def _inside(self, token: Token) -> Iterator[Statement]:
        """A value in one run with its label and no colon between them, or a code that needs no label."""
        words = token.text.split()
        for cut in range(min(len(words) - 1, 5), 0, -1):
            label, text = " ".join(words[:cut]), " ".join(words[cut:])
            sense = name_sense(label)
            if sense and sense.field in ("tag", "model") and re.match(r"\S*\d", text) and len(text) < 40:
                whole = self._to_next_label(token)
                if found := self._judged(token, sense, replace(whole, text=whole.text[len(label) + 1 :]), label):
                    yield found
                    return
        if len(token.text) < 80:
            yield from self._tags_in(token)
        if named := _IN_PROSE.search(self._to_next_label(token).text if len(token.text) > 8 else ""):
            sense = Sense("model", GUESS + 0.3, "it is named in a sentence")
            yield Statement(sense, "", named[1], token, self.near.page, is_figure=False)
        if len(codes := _TYPE_CODE.findall(token.text)) == 1:
            sense = Sense("pump_type", GUESS, "it has no label")
            yield Statement(sense, "", codes[0], token, self.near.page, is_figure=False)

    def _tags_in(self, token: Token) -> Iterator[Statement]:
        """A tag's trains, as in "P-104/204", were cut from it as figures."""
        mend = as_printed if self.near.page.scanned else str
        own, run = mend(token.text), mend(text_of(self.near.runs[token.run])[:200])
        for tag in (
            one[0] for one in PLANT_TAG.finditer(run) if f"{one['letters']}{one['dash']}{one['number']}" in own
        ):
            is_in_a_title = _TITLE.search(token.text) and PUMP_TAG.match(tag)
            sense = Sense("tag", GUESS + bool(is_in_a_title) / 2, "it has no label")
            yield Statement(sense, "", tag, token, self.near.page, is_figure=False)

    def _statement(self, label: Token, sense: Sense) -> Statement | None:
        if sense.field == "vendor" and any(re.search(r"(?i) by:?$", one.text) for one in self.near.before(label)[:1]):
            return None  # "Motor supplied by: Pump vendor"
        inside = (one for one in self.near.below(label, 4, margin=16) if self.near.corner_of(one) is label)
        if (boxed := next(inside, None)) and not self._is_next_label(boxed):
            sense = replace(sense, doubt="it stands under its label")
            return self._judged(label, sense, self._to_next_label(boxed), label.text)
        value = self._beside(label)
        # In a table's heading, what stands beside a label may be the second line of the next column's.
        if value and not value.text.startswith("("):
            if not self._is_set_as_a_value(label, value) and not re.search(r"\d", value.text):
                sense = replace(sense, doubt="it may be the next label, after a field left empty")
            elif sense.field in ("vendor", "model") and self._has_a_second(value):
                sense = replace(sense, doubt="another offer's may stand beside it")
            return self._judged(label, sense, value, label.text)
        over = (self._beside(one) for one in self.near.above(label, 1.5)[:1] if is_like(one, label))
        if any(one and (sense.field == "vendor" or re.search(r"\d", one.text)) for one in over):
            return None  # it is that label again, in another language
        is_in_a_row = any(is_label(one) for one in (*self.near.before(label), *self.near.after(label)))
        is_plain = sense.rank >= USUAL or (
            sense.field == "model" and len(label.words) > 1 and "pump" in said(label.text).ideas
        )
        for below in self.near.below(label, 3.6 if is_in_a_row or value else 2.6)[:1]:
            is_free = not any(one.kind is Kind.TEXT and is_label(one) for one in self.near.before(below)[:1])
            is_a_name = sense.field == "vendor" or re.search(r"\d", self._to_next_label(below).text)
            if is_free and is_a_name and not self._is_next_label(below) and is_plain:
                has_beside = any(not is_label(one) for one in self.near.after(label)[:1])
                doubt = "it stands under its label, not beside it" if has_beside or label.text.endswith(":") else ""
                if not is_in_a_row or not self._is_in_a_row_of_boxes(label, below):
                    doubt = doubt or "it stands under its label"
                if below.middle - label.middle > 3.2 * label.size or below in self.sections.headings:
                    doubt = doubt or "it stands far under its label"
                doubt = doubt or ("it is one of a list" if self._heads_a_list(below) else "")
                sense = replace(sense, doubt=doubt or sense.doubt)
                return self._judged(label, sense, self._to_next_label(below), label.text)
        return None

    def _has_a_second(self, value: Token) -> bool:
        """Whether its row goes on in a column that has figures, and no labels of its own."""
        other = next((one for one in self.near.after(value) if one.run != value.run), None)
        if not other or other.kind is not Kind.TEXT or is_label(other) or said(other.text).ideas:
            return False
        figures = (one for one in self.near.below(other, 10) if one.kind is Kind.FIGURE and one.unit)
        return any(one.unit == first.unit for one in figures for first in self.near.before(one)[:1])

    def _is_in_a_row_of_boxes(self, label: Token, value: Token) -> bool:
        """On a line whose other labels have their values beside them, this one's box was left empty."""
        line = (*self.near.before(label), *self.near.after(label))
        is_set_under = min(abs(value.left - label.left), abs(value.centre - label.centre)) < 3 * label.size
        return is_set_under and not any(one.kind is Kind.FIGURE for one in line)

    def _heads_a_list(self, value: Token) -> bool:
        """Whether another value stands under it, as in the choices that a form keeps for a drop-down box."""
        under = [one for one in self.near.below(value, 2.6)[:1] if abs(one.left - value.left) < value.size]
        return any(one.kind is Kind.TEXT and not is_label(one) and not said(one.text).ideas for one in under)

    def _is_set_as_a_value(self, label: Token, value: Token) -> bool:
        """Close to its label, in other type, or flush with other values."""
        if value.run == label.run or (label.bold, label.text.isupper()) != (value.bold, value.text.isupper()):
            return True
        column = [*self.near.above(value, 7), *self.near.below(value, 7)]
        flush = [one for one in column if min(abs(one.left - value.left), abs(one.centre - value.centre)) < value.size]
        has_values = any(one.kind is Kind.FIGURE or re.search(r"\d\d", one.text) for one in flush)
        is_close = gap(label, value) < (12 if label.text.endswith(":") or not self.near.after(value) else 0)
        return has_values or is_close

    def _beside(self, label: Token) -> Token | None:
        level = [one for one in self.near.after(label) if one.kind is not Kind.SLASH][:3]
        off = [one for one in self.near.after(label, 1.1)[:3] if one.left > label.right and one not in level]
        if off and (not level or off[0].right < level[0].left):
            own = self.near.before(off[0])[:1]
            if not any(one.right > label.left and one is not label for one in own) and not self._is_next_label(off[0]):
                level = off[:1]
        if len(level) > 1 and level[0].kind is Kind.BLANK and not self._is_next_label(level[1]):
            level.pop(0)  # the dash in a column of units
        if len(level) > 1 and (heading := column_heading(self.near, level[0], label)) and heading.is_required:
            level = [one for one in level if one.run != level[0].run]
        # A wide table of two or three columns has nothing else on the line.
        is_alone = level and not self.near.before(label) and all(one.run == level[0].run for one in level)
        furthest = _FURTHEST * (2 if is_alone and any(re.search(r"\d", one.text) for one in level) else 1)
        if not level or gap(label, level[0]) > furthest or self._is_next_label(level[0], label):
            return None
        return self._to_next_label(level[0])

    def _is_next_label(self, token: Token, label: Token | None = None) -> bool:
        if token.kind is not Kind.TEXT or (label and token.run == label.run):
            return False
        if re.search(r"\d", token.text) and not token.text.endswith(":"):
            return bool(recognise(token.text))
        after = self.near.after(token)[:1]
        has_a_figure = any(one.kind is Kind.FIGURE and one.run != token.run and gap(token, one) < 8 for one in after)
        ideas, unknown = said(token.text)
        names_a_quantity = len(token.text) > 4 and ideas & QUANTITIES - {"impeller"}
        return is_label(token) or (bool(ideas if has_a_figure else names_a_quantity) and not unknown)

    def _to_next_label(self, first: Token) -> Token:
        """The rest of the run as one text. In "P-101 Vendor: Acme", the next label is the last word or words."""
        parts = [first, *(one for one in self.near.after(first) if one.run == first.run)]
        ends = next((at for at, one in enumerate(parts) if one.text.endswith(":")), None)
        parts = parts if ends is None else parts[: ends + 1]
        words = list(dict.fromkeys(word for part in parts for word in part.words))
        text = " ".join(word.text for word in words)
        text = text[max(text.find(first.text.split()[0]), 0) :] if len(parts) > 1 else first.written or first.text
        text = first.text if len(parts) == 1 and first.kind is not Kind.FIGURE else text
        if ends is not None:
            said_so_far = text.partition(":")[0].split()
            known = (at for at in range(1, len(said_so_far)) if name_sense(" ".join(said_so_far[at:])))
            text = " ".join(said_so_far[: next(known, len(said_so_far) - 1)])
        text = re.sub(r"(?:\s*\((?:note ?)?\d{1,2}\)|[⁰¹²³⁴-⁹*]+)+$", "", text, flags=re.IGNORECASE).strip(" ,;:")
        return replace(first, text=text, right=parts[-1].right, words=words)

    def _judged(self, label: Token, sense: Sense, value: Token, label_text: str) -> Statement | None:
        text, section = value.text, self.sections.of(label, value)
        if not text or says_nothing(text) or (value.unit and len(value.words) < 3 and sense.rank < EXACT):
            return None
        if sense.field == "model":
            text, cut = _bare_model(text, label_text)
            sense = replace(sense, doubt=sense.doubt or (cut and f"'{cut}' may be a part of it"))
            if _ONLY_A_SIZE.fullmatch(label_text):
                sense = replace(sense, doubt=sense.doubt or "a size may be only a part of the model's name")
        if sense.field == "tag" and (first := _BEFORE_ITS_SERVICE.fullmatch(text)):
            text, sense = first[1], replace(sense, doubt=sense.doubt or "it is followed by more words")
        if sense.field == "pump_type" and sense.rank <= WEAK and not _TYPE_CODE.search(text.upper()):
            sense = replace(sense, field="model")
        if sense.field == "model" and _TYPE_CODE.search(text) and sense.rank <= WEAK:
            sense = Sense("pump_type", USUAL)
        if sense.field == "pump_type" and any(_TYPE_CODE.search(one.text) for one in self.near.after(value)[:4]):
            sense = replace(sense, doubt=sense.doubt or "several types are named")
        if sense.field == "tag" and _NO_PUMPS_TAG.match(text):
            sense = replace(sense, doubt=sense.doubt or "it may be a vessel's or an instrument's")
        if sense.field == "alternative" and any(heading_of(one) for one in self.near.before(label)[:1]):
            return None  # "Rated", "Alternate" and "Other" head columns
        if sense.field.endswith("_bearing.designation"):
            return self._bearing(label, sense, value, label_text)
        is_under_shaft = sense.field == "material.grade" and "shaft" in said(section.heading).ideas
        is_the_pumps = "pump" in said(label_text).ideas or (is_under_shaft and section.subject != "motor")
        if sense.field in ("vendor", "model", "material.grade", "pump_type") and not is_the_pumps:
            if section.subject in ("motor", "component", "utility"):
                return None
            is_a_parts = self._is_among_components(label) or self._follows_a_parts_maker(label)
            if is_a_parts or self.sections.is_among_electrics(label):
                sense = Sense(sense.field, GUESS, "it may be another component's")
        if (doubt := _doubt(sense, text)) is None:
            return None
        doubt = sense.doubt or doubt
        if sense.field == "vendor" and ("location" in label_text.casefold() or _WITH_ITS_TOWN.search(text)):
            doubt = doubt or "it may be more than the name"
        if sense.field == "model" and not re.search(r"\d", text):
            sense = replace(sense, rank=GUESS)
        if sense.field == "tag" and section.subject in ("motor", "component") and sense.rank < EXACT:
            doubt = doubt or f"it stands under '{section.heading}'"
        if section.subject == "existing" and sense.field != "tag":
            return None
        if section.subject in ELSEWHERE and section.subject not in ("test", "limit") and sense.field != "tag":
            doubt = doubt or f"it stands under '{section.heading}'"
        sense = Sense(sense.field, min(sense.rank, WEAK + sense.rank / 10) if doubt else sense.rank, doubt)
        return Statement(sense, label_text.strip(" :"), text, value, self.near.page, is_figure=False)

    def _bearing(self, label: Token, sense: Sense, value: Token, label_text: str) -> Statement | None:
        """A form may give its type in one box and its number in the next."""
        following = [one for one in self.near.after(value)[:3] if one.run != value.run and gap(value, one) < 12]
        boxes = [value, *(self._to_next_label(one) for one in following if one.kind is not Kind.SLASH)][:2]
        named = next((one for one in boxes if designation.read(one.text).kind), None)
        if not named or self.sections.of(label, value).subject == "motor":
            return None
        doubt = sense.doubt if named is value and not re.search(r"\d", named.text) else ""
        heading = self.sections.of(label, value).heading
        is_named = said(label_text).ideas & {"component"} or "bearing" in heading.casefold()
        if not is_named or self.sections.is_among_electrics(label):
            doubt = "its label does not say that it is the pump's bearing"
        sense = Sense(sense.field, WEAK if doubt else USUAL, doubt)
        return Statement(sense, label_text.strip(" :"), named.text, named, self.near.page, is_figure=False)

    def _is_among_components(self, label: Token) -> bool:
        """ "Shaft seal: single", and under it or beside it "Manufacturer: …"."""
        above = [one for one in self.near.above(label, 4.5) if one.kind is Kind.TEXT][:2]
        beside = [one for one in self.near.before(label)[:2] if one.kind is Kind.TEXT and gap(one, label) < 15]
        return any(said(one.text).ideas & {"component", "motor"} for one in (*above, *beside))

    def _follows_a_parts_maker(self, label: Token) -> bool:
        """In "Manufacturer … Model …" on one line, the model is of whatever the manufacturer makes."""
        before = self.near.before(label)[:3]
        if any(said(one.text).ideas & {"component", "motor"} and re.search(MAKER, plain(one.text)) for one in before):
            return True
        makers = (one for one in before if (sense := name_sense(one.text)) and sense.field == "vendor")
        return any(
            self._is_among_components(one) or self.sections.of(one, one).subject in ("motor", "component", "utility")
            for one in makers
        )


def _bare_model(text: str, label: str) -> tuple[str, str]:
    """Without its extras and stages; and without the words after it, which are given too."""
    text = whole[1] if (whole := _WITH_EXTRAS.fullmatch(text)) else text
    text = re.sub(r" ?/ ?\d\d?$", "", text) if "stages" in label.casefold() else text
    return (described[1], described[2]) if (described := _DESCRIBED.fullmatch(text)) else (text, "")


def _doubt(sense: Sense, text: str) -> str | None:
    """None if the text cannot be this field's value at all."""
    has_a_digit, (ideas, unknown) = bool(re.search(r"\d", text)), said(text)
    if sense.field == "tag":
        if not has_a_digit or len(text) > 60 or _A_DATE.fullmatch(text):
            return None
        if text.isdigit() or not _A_TAG.fullmatch(text):
            return (
                None
                if sense.rank <= WEAK
                else ""
                if sense.rank == EXACT and text.isdigit()
                else "it may be a line's number"
            )
        is_several = len(PUMP_TAG.findall(text)) > 1 or re.search(r"[^\W\d]{4,}", text)
        return (
            "it may be more than the tag"
            if is_several
            else ""
            if sense.rank > WEAK or PUMP_TAG.search(text)
            else "its label is vague"
        )
    if sense.field == "vendor":
        if len(text) > 80 or not re.search(r"[^\W\d]", text) or (ideas and not unknown and len(text) > 4):
            return None
        if re.fullmatch(r"(?i)compl(?:y|ies|iant)|noted|confirmed|agreed|yes", text):
            return None
        if re.fullmatch(r"(?:shall|will|must|to|of|is|has|may|should|and|for)\b.*", text):
            return None  # "Vendor shall …"
        is_a_remark = _A_PARTY.search(text) or re.search(
            r"(?i)\b(?:standard|std|shall|to|see|equal|approved|date|signature)\b", text
        )
        return "it may be a remark, not a name" if is_a_remark else ""
    if sense.field == "model":
        if not 1 < len(text) <= 80 or (sense.rank < EXACT and not has_a_digit) or _ANOTHER_SIZE.fullmatch(text):
            return None
        if sense.rank <= WEAK and not (re.search(r"[^\W\d]", text) and re.search(r"\d\d|[A-Z]{2}.*\d\w?-\d", text)):
            return None
        is_whole = sense.rank > WEAK and has_a_digit and (sense.rank == EXACT or re.search(r"[^\W\dx]", text))
        return "" if is_whole else "it may be only a part of the model's name"
    if sense.field == "alternative":
        return None if len(text) > 40 else "" if len(text) < 12 else "it may be a remark"
    if sense.field.startswith("material") and sense.rank <= WEAK:
        return "it may be another part's material" if has_a_digit or "steel" in text.casefold() else None
    return ""
