"""The trade's words and abbreviations, reduced to one spelling each."""

import re
import unicodedata
from functools import lru_cache


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_WORDS = {
    "flow": "flowrate capacity cap q volumetric foerderstrom forderstrom fordermenge debit caudal portata vazao",
    "head": "tdh h hd foerderhoehe forderhohe hauteur hmt altura prevalenza",
    "speed": "spd drehzahl vitesse velocidad velocita",
    "power": "pwr leistung puissance potencia potenza",
    "vendor": "vendors bidder bidders supplier suppliers tenderer seller bieter anbieter lieferant fournisseur "
    "proveedor fornitore",
    "manufacturer": "manufacturers mfr mfg mfgr manuf manufacture make maker oem brand company hersteller fabricant "
    "fabricante",
    "tag": "tags kks repere",
    "no": "nos nr num number id",
    "equipment": "equip eqpt eqp equipt",
    "alternative": "alt alternate option variant",
    "model": "modell modele modelo",
    "type": "typ tipo",
    "pump": "pumps pumpe pompe bomba",
    "max": "maximum maxi largest full untrimmed",
    "min": "minimum smallest",
    "rated": "rtd trimmed trim furnished",
    "duty": "guarantee guaranteed",
    "required": "req reqd requirement requirements specified spec specification specs requested",
    "bep": "opt optimum",
    "impeller": "imp impellers impel impl impr wheel laufrad",
    "diameter": "dia diam diameters od ø φ durchmesser diametre diametro",
    "length": "len lgth",
    "overhang": "overhung cantilever auskragung uberhang voladizo sbalzo",
    "bearing": "brg brgs bearings",
    "centreline": "centerline centre center centres centers cl",
    "seal": "seals",
    "sleeve": "sleeves slv",
    "mechanical": "mech",
    "material": "materials matl mat moc metallurgy",
    "liquid": "fluid pumpage medium product",
    "density": "dens rho ρ dichte",
    "viscosity": "visc viskositat viscosite viscosidad",
    "pressure": "press pres",
    "suction": "suct",
    "vanes": "vane blades blade",
    "frequency": "freq",
    "continuous": "cont",
    "allowable": "allowed permissible allowance permitted",
    "elastic": "elasticity young youngs",
    "shear": "rigidity",
    "tensile": "uts",
    "thrust": "load force",
    "volute": "volutes",
    "offered": "offer quoted proposed proposal declared stated submitted",
    "conditions": "condition",
    "unit": "units uom einheit unite",
    "remarks": "remark comment comments note notes",
    "%": "percent percentage pct",
}
_SPELLINGS = {word: spelling for spelling, words in _WORDS.items() for word in words.split()}
_SMALL_WORDS = word_set("the of at for with on in to from and or an by per is as be bei")
_IMPELLER = r"(?:imp(?:eller)?|dia(?:meter)?|curve)\b"
_AS_BUILT = "selected|supplied|actual|installed|fitted|design"
_UNDER = r"under(?:neath)?|beneath|below|without|w/o|excl(?:uding|\.)?|less|not"
_POWER = r" ?(?:\^|\*\*)? ?"
_PHRASES = [
    (re.compile(pattern), words)
    for pattern, words in (
        (r"\(?\b(?:see )?note ?\d+\)?|^\s*\d+(?:\.\d+)*[.)]? +(?=[a-z]{2})|\bfull[ -]load\b", " "),
        (r"\bb\.? ?e\.? ?p\b\.?", " bep "),
        (r"\b(?:best|peak|max(?:imum|\.)?)[ -]?eff(?:iciency|y)?\b\.?(?:[ -]?(?:point|pt)\b)?", " bep "),
        (r"\b([qh])(bep|opt|max|min|rated)\b", r" \1 \2 "),
        (rf"\bl ?1?{_POWER}[3?] ?\)? ?(?:/|:|-|over)? ?\(?d ?1?{_POWER}[4?](?!\d)|\b(?:sfi|isf|sff)\b", " l3d4 "),
        (r"\b(?:flex(?:ibility)?\.?|stiffness) (?:index|factor|ratio)\b|\bshaft flexibility\b", " l3d4 "),
        (r"\bslenderness ratio\b|\bdeflection index\b", " l3d4 "),
        (r"\bannex k\b|\bapi[ -]?610\b", " api "),
        (rf"\b(?:{_UNDER})[ -](?:the )?(?:shaft |seal )?(?:sleeve|slv)s?\b(?: o\.?d\b)?", " undersleeve "),
        (rf"\b(?:{_AS_BUILT}|offered|cut|proposed|quoted|duty|reduced) (?={_IMPELLER})", " rated "),
        (rf"({_IMPELLER}\W*)(?:as )?(?:{_AS_BUILT})\b", r"\1 rated "),
        (r"\b(?:max(?:imum|\.)?|full) trim\b|\bd ?2? ?max\b", " max diameter "),
        (r"\b(?:stuffing|packing) box\b|\bseal (?:chamber|area|faces?)\b", " seal "),
        (r"\bspecific gravity\b|\bsp\.? ?gr(?:avity)?\b|\brel(?:ative|\.)? density\b|\bs\. ?g\b", " sg "),
        (r"['’]s\b|\(s\)|\bw/", " "),
        (r"\br\.p\.m\b", " rpm "),
        (r"\bo\.d\b", " od "),
        (r"\bc[/.]l\b", " cl "),
        (r"\bover[ -]hang\b|\bporte[ -]a[ -]faux\b", " overhang "),
        (
            r"\bwellendurchmesser\b|\bdiametr[eo] (?:d['’]|de l['’]|del? |do |dell['’])?(?:arbre|eje|eixo|albero)\b",
            " shaft diameter ",
        ),
        (r"\bdel eje\b|\bdo eixo\b", " shaft "),
        (r"\bunter(?: der)? \w*hulse\b|\bsous(?: la)? chemise\b", " undersleeve "),
        (r"\b(?:bajo|sotto|sob)(?: l?a| el)? (?:camisa|camicia|casquillo|luva)\b", " undersleeve "),
        (r"\blagerabstand\b|\bentraxe (?:des )?paliers\b|^bearing cent(?:re|er)s$", " bearing span "),
        (r"\b([ld]) ([12])\b", r" \1\2 "),
        (r"\bn[°o]\W|#", " no "),
    )
]

_NOTHING = re.compile(
    r"[-‐-―−_.?*/ ]*|t\.?b\.?[acd]\.?|n\.?/? ?a\.?|n/[sr]|n\.[ds]\.|nil|none|null|later|hold|pending|unknown|missing"
    r"|to (?:be (?:advised|confirmed|determined|stated|provided|informed|decided|furnished)|follow)(?: later)?"
    r"|not (?:applicable|available|given|stated|provided|quoted|offered|specified|furnished|known|submitted|indicated)"
    r"|no (?:bid|data|offer|quote)|declined|regret(?:ted)?|vt[acs]|after (?:order|award)"
    r"|(?:by|from) (?:vendor|bidder|supplier|manufacturer|mfr\.?)"
    r"|(?:vendor|bidder|supplier) to (?:advise|state|confirm|specify|provide)",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def says_nothing(text: str) -> bool:
    """Whether a cell only says that there is no value.

    >>> [says_nothing(text) for text in ("T.B.A.", "n/a", "—", "By vendor", "0")]
    [True, True, True, True, False]
    """
    return len(text) < 40 and bool(_NOTHING.fullmatch(" ".join(text.strip("()*").split())))


@lru_cache(maxsize=8192)
def words(label: str) -> tuple[str, ...]:
    """
    >>> words("Capacity @ B.E.P., max. imp. dia"), words("L³/D⁴")
    (('flow', 'bep', 'max', 'impeller', 'diameter'), ('l3d4',))
    """
    text = unicodedata.normalize(
        "NFKD", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{3})", " ", label[:400])
    )
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = " ".join(text.casefold().replace("_", " ").replace("⁄", "/").split())
    for pattern, replacement in _PHRASES:
        text = pattern.sub(replacement, text)
    return tuple(_SPELLINGS.get(word, word) for word in re.findall(r"\w+|%", text) if word not in _SMALL_WORDS)
