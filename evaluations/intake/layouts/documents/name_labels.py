"""The labels of the values that are words, in the languages that datasheets come in."""

import re
from dataclasses import replace

from evaluations.datasheet.flat_fields import SINGLE_VALUES
from evaluations.datasheet.labels import recognise
from evaluations.intake.layouts.documents.lexicon import plain, said
from evaluations.intake.layouts.documents.statements import EXACT, USUAL, WEAK, Sense
from evaluations.intake.layouts.documents.tokens import Token

_NO = r"(?:no|nos|nr|n|num|number|numero|id)"
_PUMP = r"(?:(?:de |da |di |la )*(?:pump|pumpen?|pompe|bomba|pompa|насоса) ?)"
_BUYER = r"(?:customer|client|purchaser|buyer|cust|your|kunden)"
_BIDDER = r"(?:vendor|bidder|supplier|seller|lieferant|fournisseur|proveedor|fornecedor|поставщик)"
MAKER = (
    r"(?:manufacturer|mfr|mfg|make|maker|brand|hersteller|fabrikat|fabricante?|constructeur|marca|marque|costruttore"
    r"|изготовитель|производитель|制造商|制造厂)"
)
_MODEL = r"(?:modell?[eo]?|модель|(?:产品|水?泵)?型号|型式)"
_SIZE = r"(?:type (?:and )?size|size (?:and )?(?:type|model)|size|designation|baugrosse|taille|tamanh?o)"
_TYPE = r"(?:type?|tipo|тип|марка|series|product|producto|selection)"
_SHAFT = r"(?:shaft|wellen?|arbre|eje|eixo|albero|вала?|轴)"
_MATERIAL = r"(?:werkstoff|materiau|matiere|materiale?|материал|材料|材质)"
_LABELS = [
    (re.compile(pattern), field, rank)
    for field, rank, pattern in (
        ("tag", EXACT, rf"{_BUYER} ?s? ?(?:item|tag|pos|position|equipment) ?{_NO}?"),
        ("tag", EXACT, rf"(?:(?:pump|equipment|equip|item|unit) )?tags? ?{_NO}?|kks ?{_NO}?"),
        ("tag", EXACT, r"repere(?: item)?|sigla|(?:设备)?位号|设备编号|機器番号|pump ident"),
        ("tag", EXACT, r"позиция по (?:\w+ )?схеме"),
        ("tag", EXACT, rf"(?:{_NO} (?:de |do )?)?(?:item|tag|posicion|posicao|position) (?:del|do|du) cliente?"),
        ("tag", EXACT, r"nr pozycji klienta"),
        ("tag", USUAL, r"(?:location|service|mark) tag|tag (?:location|service|mark)"),
        ("tag", USUAL, rf"(?:item|equipment|equip|item equip|pump|equipo|equipamento|positions?|pos) {_NO}(?: s)?"),
        ("tag", USUAL, rf"{_NO} (?:de |do )?(?:item|articulo|equipo|equipamento)"),
        ("tag", WEAK, r"item|mark|equipo|equipamento|позиция|(?:customer|cust) ref(?:erence)?"),
        ("tag", WEAK, r"ref\w* (?:de?[lou]? )?cliente?|kundenreferenz"),
        ("tag", WEAK, r"pos|position|posizione|pozice"),
        ("vendor", EXACT, rf"{_PUMP}?{_BIDDER}(?: name)?(?: (?:and )?location)?"),
        ("vendor", USUAL, rf"{_PUMP}?{MAKER}(?: name)? ?{_PUMP}?"),
        ("model", EXACT, rf"{_PUMP}?{_MODEL} ?(?:{_NO}|name|size|type|and size)? ?{_PUMP}?"),
        ("model", EXACT, r"product ?naa?me?|produkt(?:bezeichnung|name)|nom(?:bre|e)? d(?:u|el|o) produ(?:it|cto|to)"),
        ("model", WEAK, rf"(?:selected|offered|proposed) {_PUMP}|{_PUMP}(?:sel+ec+ionada|selected|offered|ofertada)"),
        ("model", WEAK, r"leittyp|(?:submersible|centrifugal|process) pump"),
        ("model", USUAL, r"typ und grosse|pumpentype?|pomptype|марка насоса"),
        ("model", USUAL, rf"{_PUMP}?{_SIZE} ?{_PUMP}?"),
        ("model", WEAK, rf"{_PUMP}?{_TYPE} ?{_PUMP}?|{_PUMP}|(?:size |{_PUMP})stages"),
        ("radial_bearing.designation", WEAK, r"radial"),
        ("thrust_bearing.designation", WEAK, r"thrust"),
        ("material.grade", USUAL, rf"{_MATERIAL} (?:d[eiou]l? |de l |dell )?{_SHAFT}|{_SHAFT} ?{_MATERIAL}"),
        ("material.grade", WEAK, rf"pump shaft|{_SHAFT}"),
    )
]  # fmt: skip
_OTHER_LABEL = re.compile(
    r"(?i)(?:company|service|serial|date|rev(?:ision)?|project|client|customer|purchaser|owner|page|sheet|location|site|plant|unit|job|"
    r"order|p\.?o|ref(?:erence)?|quantity|qty|phone|fax|contact|address|stages|frame|(?:in|en)quiry|proposal|quot\w+|"
    r"doc(?:ument)?|(?:\w+ ){0,3}by|checked|approved|description|remarks|no\.? (?:of )?\w+|\D+ no\.)"
    r"\.?(?: (?:no|number|name))?\.?"
)


def is_like(label: Token, other: Token) -> bool:
    first, second = name_sense(label.text), name_sense(other.text)
    return bool(first and second and first.field == second.field)


def name_sense(text: str) -> Sense | None:
    """A label in several languages is known if those of its parts that are known agree."""
    if len(text) > 60:
        return None
    text = re.sub(r"(?<=[A-Za-z.]) [\u2e80-\ud7ff ]+$", "", text)
    if (whole := _sense_in_one(text)) or len(parts := re.split("[/|]", text)) < 2:
        return whole
    senses = [sense for part in parts if (sense := _sense_in_one(part))]
    if len({one.field for one in senses}) != 1 or senses[0].field not in ("tag", "vendor", "model"):
        return None
    best = max(senses, key=lambda one: one.rank)
    if len(senses) == len(parts):
        return best
    is_translation = all(_sense_in_one(part) or not (said(part).ideas or re.search(r"\d", part)) for part in parts)
    return replace(best, doubt="a part of its label is not known") if is_translation and best.rank > WEAK else None


def _sense_in_one(text: str) -> Sense | None:
    key = " ".join(re.findall(r"[^\W_]+", plain(re.sub(r"\(\d+\)|[°º]", "", text))))
    for pattern, field, rank in _LABELS:
        if pattern.fullmatch(key):
            return Sense(field, rank)
    # A selection program's "Company" is its user's.
    meaning = recognise(text) if key not in ("company", "company name") else None
    spec = SINGLE_VALUES.get(meaning.field) if meaning else None
    if meaning and spec and spec.kind in ("text", "choice", "flag", "mapping"):
        return Sense(meaning.field, WEAK + meaning.rank)
    return None


def names_a_pump(label: str) -> bool:
    sense = name_sense(label)
    return bool(sense and sense.field in ("tag", "model") and sense.rank >= USUAL)


def is_the_sheets_own(text: str) -> bool:
    """ "Page 1 of 2" or "Rev 2" on the tag's line, or the headings after a parts list's "Item"."""
    return bool(re.match(r"(?i)(?:page|sheet|rev(?:ision)?|date|description|part|qty|quantity|material)\b", text))


def is_label(token: Token) -> bool:
    sense = name_sense(token.text)
    is_known = sense.field != "alternative" if sense else bool(recognise(token.text))
    return is_known or token.text.endswith(":") or bool(_OTHER_LABEL.fullmatch(token.text))
