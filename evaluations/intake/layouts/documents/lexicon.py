"""The ideas that a label's words stand for, in the languages that datasheets come in."""

import difflib
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

# A word marked ~ counts inside longer ones too: German compounds, Slavic endings, and scripts without spaces.
_IDEAS = {
    "flow": "flow flows flowrate capacity cap capa q ~forderstrom ~foerderstrom ~volumenstrom ~fordermenge ~durchfluss "
    "~durchsatz debit caudal gasto capacidad portata vazao capacidade debiet capaciteit ~wydajnos ~przeplyw ~prutok "
    "debi kapasite ~flode ~подач ~расход ~производительн ~流量 ~吐出量 ~유량 ~토출량 ~virtaa ~tuotto ~volumenstrøm "
    "kapacitet",
    "head": "head h hd tdh dh ~forderhohe ~foerderhoehe hauteur hmt hm altura alt carga cabeza cabezal cdt adt amt "
    "prevalenza ~opvoerhoogte ~podnoszen basma ~tryckhojd ~lyfthojd ~напор ~扬程 ~揚程 ~양정 ~uppfordringshojd "
    "~løftehøjde ~løftehøyde ~trykhøjde ~nostokorkeu",
    "speed": "speed spd n ~drehzahl vitesse velocidad velocita velocidade rotacao giri regime revolutions revoluciones "
    "~toerental ~obrot ~predkos ~otack devir devri ~varvtal ~вращени ~оборот ~скорост ~转速 ~轉速 ~回転数 ~回転速度 "
    "~회전수 ~omdrejning ~hastighed ~turtall ~nopeus ~kierros",
    "power": "power pwr p horsepower ~leistung puissance puiss potencia pot potenza ~vermogen moc guc gucu ~мощност "
    "~功率 ~動力 ~동력 effekt teho vykon",
    "density": "density dens rho ρ ~dichte densidad densita densidade ~dichtheid ~gestos ~hustota ~yogunlu densitet "
    "~плотност ~密度 ~밀도 ~massefylde ~tiheys",
    "sg": "sg spgr densite gravedad gravidade ~比重 ~비중",
    "impeller": "impeller impellers imp impel impl wheel ~laufrad roue impelidor impulsor rodete impelente rotor "
    "girante ~waaier ~wirnik cark ~колес ~叶轮 ~葉輪 ~羽根車 ~임펠러 ~pumphjul ~løber ~pumpehjul ~juoksupyor",
    "diameter": "diameter dia diam od ø φ d2 ~diameter ~durchmesser diametre diametro ~srednic ~prumer capi ~диаметр "
    "~直径 ~外径 ~halkaisij",
    "size": "size trim ~grosse ~groesse taille tamano tamanho grandezza ~типоразмер ~размер koko",
    "efficiency": "efficiency eff effy effic eta η ~wirkungsgrad rendement rend rendimiento eficiencia rendimento "
    "efficienza ~sprawnos verim кпд ~效率 ~効率 ~효율 ~verkningsgrad ~virkningsgrad ~hyotysuh ~ucinnost",
    "frequency": "frequency freq f hertz cycles ciclos ~frequenz frequence frecuencia frequenza frequencia ~frequentie "
    "~czestotliw frekans ~частот ~频率 ~周波数 ~주파수 ~frekven ~taajuus ~kmitoc",
    "supply": "supply mains line grid ~netz reseau red rete rede alimentation alimentacion ~сети ~питани ~电源 "
    "suministro centro",
    "rated": "rated rtd duty design designed guarantee guaranteed guar furnished trimmed ~auslegung ~bemessung ~garant "
    "diseno projeto progetto calcul trabajo trabalho lavoro ~номинальн ~расчетн ~рабоч ~额定 ~額定 proj ~设计 ~定格 "
    "~정격 valorada valorado ~zaprojekt",
    "requested": "requested required reqd req specified desired demand requirement requirements ~angefragt ~gefordert "
    "~soll demande demandee requis requise ~requerid ~solicitad ~richiest ~gevraagd ~wymagan ~требуем ~заданн ~要求 "
    "target wanted",
    "actual": "actual resulting calculated selected offered proposed quoted effective supplied achieved delivered "
    "werkelijk fitted cut ~tatsachlich ~effektiv ~effectif effective reel reelle real ~calcule ~calculad ~resultant "
    "~efectiv ~efetiv ~effettiv ~seleccionad ~selecionad ~ofertad proposee ~фактическ ~实际 ~aktuel ~beregnet "
    "~beraknat ~skutecn ~vypocit ~rzeczywist ~todellin 실제",
    "nominal": "nominal nom nominale ~nenn ~znamionow ~nominaal ~nimellis ~jmenovit ~nominel",
    "normal": "normal norm nor normale ~нормальн ~正常",
    "min": "min minimum mini minimal minimale minimo minima minimaler ~mindest ~минимальн мин ~最小 ~최소",
    "max": "max maximum maxi maximal maximale maximaler maximo maxima massimo massima largest full untrimmed peak "
    "~максимальн макс ~最大 ~최대 maks ~maksym ~maksim",
    "stable": "stable continuous cont continue continu continuo continua estable estavel stabile ~stabil ~dauer marche "
    "safe ~连续 ~稳定",
    "allowable": "allowable allowed allow permissible ~zulassig zul admissible admisible admissivel ~допустим",
    "bep": "bep opt optimum optimal optimale optimo ~bestpunkt ~оптимальн",
    "shaft": "shaft absorbed abs brake consumed ~wellen ~bedarf ~aufgenommen arbre absorbee ~absorbid ~absorvid "
    "absorbing absorbs ~consumid eje eixo freno ~assorbit albero asse ~потребляем валу ~轴 ~軸 ~축 ~axel ~aksel "
    "~hridel wale",
    "p2": "p2",
    "hydraulic": "hydraulic hyd hydr hydraulics ~hydraulisch hydraulique ~hidraulic ~idraulic ~гидравлическ",
    "estimated": "estimated est approx approximate approximately about preliminary expected ca environ ~estimad aprox",
    "total": "total tot totale ~gesamt differential diff dynamic developed generated manometric mano ~manometri "
    "diferencial differentielle ~dinamic ~дифференциальн полныи ~总 ~全 ~전",
    "pump": "pump pumps ~pumpe pompe bomba bombas pompa pomp pompy ~насос ~泵 ~ポンプ ~펌프",
    "liquid": "liquid fluid medium media product pumpage pumped pumping water slurry ~medium ~mediums ~fordergut "
    "~flussigkeit liquide fluide liquido fluido ~bombead ~pompat agua eau ~жидкост среда среды ~介质 ~液体 handled "
    "~перекачиваем bombeo bombeamento pompage",
    "temperature": "temperature temp t pt tp ~temperatur ~temperatuur ~teplot ~sicakl ~температур ~温度 ~온도",
    "viscosity": "viscosity visc kinematic kin dyn ~viscosit ~viscosid ~viskosit ~kinematisch ~cinemati ~lepkos "
    "~вязкост ~кинематическ ~粘度 ~黏度 ~점도 ~kinematisk",
    "pressure": "pressure press pres ~druck pression ~presion pressao ~pressione ~cisnien ~давлени ~压力 ~圧力 ~압력",
    "suction": "suction suct inlet ~saug ~zulauf ~eintritt aspiration ~succion succao ~aspiraci ~aspirazion ~всасыван "
    "входе ~入口 ~吸入 ~进口 ~흡입",
    "point": "point conditions condition cond operating operation oper working service process performance "
    "performances data technical specification specifications ~betrieb ~punkt ~daten ~technisch fonctionnement "
    "~caracteristi donnees ~operatoire punto ponto ~operacion ~operac ~condicion condicoes ~condizion datos dados dati "
    "~tecnic ~technique ~funcionam ~funzionam servicio esercizio ~操作 ~工作 ~运行 ~bedingung ~werkpunt "
    "characteristics ~данные ~характеристик ~параметр точка точке ~参数 ~性能 ~工况 particulars",
    "curve": "curve curves ~kennlinie courbe curva ~曲线",
    "motor": "motor motors driver drive drivers electric electrical turbine engine gear gearbox mtr induction squirrel "
    "cage asynchronous ~motor ~antrieb ~elektri moteur ~electri entrainement ~accionam ~acionad ~elettric ~silnik "
    "~двигател ~электр ~привод ~电机 ~电动机 ~電動機 ~モータ ~모터 ~전동기",
    "nameplate": "nameplate rating installed recommended synchronous synch sync p1 input output nol ~synchron "
    "~instalad",
    "electrics": "voltage volts volt poles pole phase phases current amps enclosure insulation cos winding starting "
    "~spannung ~polzahl ~nennstrom ~schutzart ~isolier tension tensao voltaje courant corriente corrente polos poli "
    "isolement aislamiento ~напряжени ~полюс ток fase fases ~电压 ~电流",
    "component": "seal seals sealing coupling couplings cplg bearing bearings baseplate base guard gland packing valve "
    "valves cooler exchanger fan lubrication oil controller controls inverter vfd tank heater gauge accessories bought "
    "auxiliary auxiliaries lube ~dichtung ~kupplung ~lager garniture ~etancheite accouplement palier sello selo cierre "
    "~acoplam tenuta giunto ~уплотнени ~муфт ~подшипник ~密封 ~联轴器 ~轴承",
    "utility": "cooling flush flushing quench barrier buffer leakage steam air heating jacket utility utilities vent "
    "drain bypass recirculation injection nitrogen site ambient ~kuhl refroidissement ~refrigera ~enfriam ~охлажд "
    "~冷却",
    "notes": "notes note remarks remark comments ~bemerkung ~hinweis remarques notas observaciones observacoes "
    "~примечани ~备注",
    "drawing": "drawing arrangement outline dimensions dimensional sectional wiring ~zeichnung ~abmessung encombrement "
    "plano desenho ~чертеж",
    "section": "general construction materials material details information commercial description summary equipment "
    "selection installation others weights tests testing inspection ~ausfuhrung ~werkstoff execution ~materia "
    "~construc",
    "case": "case cases alternate alternative future startup off parallel series system combined ~anlage ~parallel",
    "other": "npsh npshr npsha npsh3 npshd outlet static friction loss losses shutoff zero nul nulo cero closed runout "
    "eoc ratio margin tolerance rise stage stages specific critical trip tip eye width passage particle sphere level "
    "elevation altitude submergence lift height depth length viscous mass weight noise sound factor index mei pei "
    "class range region preferred por aor reserve geodetic pipe nozzle flange connection cable thrust torque inertia "
    "bulk consumption energy ~nullpunkt ~nullforder ~massenstrom ~geodat ~verlust ~durchgang ~spezifisch massique "
    "~statique pertes ~estatic stg stufe etage etapa sleeve column ~perdida ~especific ~geometri masico ~кавитац ~汽蚀 "
    "bowl vaina tazon",
    "phase": "vapor vapour gas solids solid ~dampf vapeur vapore",
    "limit": "limit limits limitations ~grenz limites limiti",
    "test": "test tested ~prufung ~prufstand essai prueba ensayo ensaio collaudo ~испытан",
    "existing": "existing old previous replaced ~bestehend ~existant ~existente",
    "discharge": "discharge disch delivery refoulement descarga impulsion recalque mandata",
    "thermal": "thermal ~thermisch thermique ~termic",
    # Words that change nothing.
    "": "the of at for with on in to from and or an a by per is as be are which based each unit one rate volume "
    "volumetric vol rotation rotational rotating running relative rel value values outer outside mm no yes this bei "
    "der die des im am fur de du la le l d en au absolute absolut pour avec sur del el para con do da em di della "
    "al su rotacion rotazione giro ~volumetri ~volumique relativa при на в по 1 ~的",
}
_PHRASES = [
    (re.compile(pattern), words)
    for pattern, words in (
        (r"\b(?:see )?notes? ?\d+\b|\b\d+(?:\.\d+){2,}\w?\b|\bfull[ -]load\b|\bby (?:mfr|vendor)\b", " "),
        (r"\b(?:at|bei|a|@) ?-?[\d.,]+ ?(?:°|deg\.? ?|o)?[cf]\b|\b(?:at|@) ?p\. ?t\b", " temp "),
        (
            r"\bb\. ?e\. ?p\b|\b(?:best|peak|max(?:imum)?\.?)[ -]?eff(?:iciency|y)?\b\.?(?:[ -]?(?:point|pt)\b)?",
            " bep ",
        ),
        (r"\b(?:meilleur|beste|mejor|melhor|ma[xs]+im[ao]) (?:eficiencia|rend[ei]mi?ent)\w*", " bep "),
        (r"\brend[ei]mi?ento? ma[xs]+im\w+|\bbeste[rmn] wirkungsgrad|最高效率点?|最佳效率点?", " bep "),
        (r"\b([qhntpd])(bep|opt|max|min|nom|rated)\b", r" \1 \2 "),
        (r"\b(?:first|1st)(?: \d+)? st(?:age|g)(?:s|\(s\))?", " "),
        (r"\bmcs?f\b", " min stable flow "),
        (r"\bspecific (?:gravity|grav|weight)\b|\bsp(?:ec)?\.? ?gr(?:av(?:ity)?)?\b|\bs\. ?g\b", " sg "),
        (r"\brel(?:ative|\.)? density\b|\b(?:densidade?|densita) relativa\b", " sg "),
        (r"\b(?:peso|gravedad|gravidade) e?specific.", " sg "),
        (r"\bmasse vol(?:umique)?\b|\bmass density\b|\bmassa especifica\b", " density "),
        (r"\bshut[ -]?(?:off|down)\b|\bdead[ -]?head\b", " shutoff "),
        (r"\bend of curve\b|\brun[ -]out\b|\bnon[ -]?overload\w*", " runout "),
        (r"\bnet positive\b", " npsh "),
        (r"/ ?pres(?:sure|s?ion|sao)\b|\bpres(?:sure|s?ion|sao) ?/", " "),
        (r"\b(?:power|puissance) (?:supply|source)\b|\bv(?:olts?)? ?/ ?ph(?:ase)? ?/", " supply "),
        (r"\bpump (?:power )?input\b|\bpower input\b", " shaft power "),
        (r"\bpower (?:required|requirement|demand|consumption)\b|\b(?:required|reqd?\.?) power\b", " shaft power "),
        (r"\b(?:puissance|potencia|potenza) (?:requise|requerida|necesaria|richiesta)\b", " shaft power "),
        (r"\bчастота вращения\b|\b(?:no|number|numero|n)\W* (?:of |de |di )?(?=rev|giri)", " speed "),
        (r"\bрабоч\w+ колес\w*", " impeller "),
        (r"\bdelivery head\b|\btotal discharge head\b|\bpressure head\b|\bwysokosc podnoszenia\b", " head "),
        (r"\br\. ?p\. ?m\b", " rpm "),
        (r"\bg\. ?p\. ?m\b", " gpm "),
        (r"\bb\. ?h\. ?p\b", " bhp "),
        (r"\bdopravni vyska\b", " head "),
        (r"\b(?:axeleffekt|akseleffekt|akseliteho)\b", " shaft power "),
        (r"\b(?:moottori\w*|m(?:a|æ)rke?effekt|ineffekt|ottoteho|prikon)\b", " motor "),
        (r"\b(?:at|bei) t ?a\b", " temp "),
        (r"\bbase[ -]mounted\b", " "),
        (r"\bpump output speed\b", " pump speed "),
        (r"(?:\bat|@) +(?:rpm|speed)\W*$", " "),
        (r"\bvane (?=ø|dia)", " impeller "),
        (r"\bt\. ?d\. ?h\b|\b[ha]\. ?m\. ?t\b|\b[ca]\. ?d\. ?t\b", " head "),
        (r"\bdischarge (?:at|@) (?:duty|rated) head\b", " rated flow "),
        (r"\bp ([12])\b", r" p\1 "),
        (r"\bdata ?sheet\b", " data "),
        (r"\bp ?[,&] ?t\b|\bp\. ?t\b|\bt\. ?b\b", " temp "),
        (r"\b(?:base|main|alternat\w+) (?:offer|bid|proposal)\b", " general "),
        (r"\b(?:three|single|[13])[ -]phase\b(?=.*motor)", " "),
        (r"(?<=pressure)\W+(?:abs|a|g|gauge)\b", " "),
    )
]
# A unit that stands for its quantity in a label, as in "Pump RPM" and "Rated BHP".
_UNIT_WORDS = {
    "rpm": ("speed",),
    **dict.fromkeys(("bhp", "bkw"), ("shaft", "power")),
    **dict.fromkeys(("hp", "kw"), ("power",)),
    **dict.fromkeys(("gpm", "usgpm"), ("flow",)),
    "hz": ("frequency",),
}
_HARMLESS_STARTS = ("", "ist", "pomp", "pump", "as", "l", "d")
_LONGEST = 200
# Of something that is no part of the duty.
FOREIGN = frozenset({"other", "suction", "pressure", "viscosity", "phase", "limit", "test", "existing"})


def plain(text: str) -> str:
    """Without case or accents."""
    parted = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l").replace("ı", "i"))
    return unicodedata.normalize("NFC", "".join(one for one in parted if not "\u0300" <= one <= "\u036f"))


_WHOLE = {plain(word): idea for idea, words in _IDEAS.items() for word in words.split() if word[0] != "~"}
_PARTS = {plain(word[1:]): idea for idea, words in _IDEAS.items() for word in words.split() if word[0] == "~"}
_PART = re.compile("|".join(sorted(_PARTS, key=len, reverse=True)))
_LONG_WORDS = [word for word in _WHOLE if len(word) > 3]


class Said(NamedTuple):
    """What a text says. `unknown` are its words that the lexicon lacks."""

    ideas: frozenset[str]
    unknown: tuple[str, ...]


@lru_cache(maxsize=8192)
def said(text: str, blurred: bool = False) -> Said:
    """A `blurred` text was read from pixels, and its words may have a letter wrong.

    >>> sorted(said("Nennförderstrom").ideas), sorted(said("Débit mini pour marche continue").ideas)
    (['flow', 'nominal'], ['flow', 'min', 'stable'])
    """
    text = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|[⁰¹²³⁴-⁹]", " ", text[:_LONGEST]))
    if blurred:
        text = re.sub(r"^[eoamz] (?=\w{3})", "", text)  # a bullet or a box, read as a letter
    for pattern, words in _PHRASES:
        text = pattern.sub(words, text)
    ideas: set[str] = set()
    unknown = []
    for word in re.findall(r"[^\W_]+", text):
        if word in _WHOLE or word in _UNIT_WORDS:
            ideas.update(_UNIT_WORDS.get(word) or [_WHOLE[word]])
        elif parts := _PART.findall(word):
            ideas.update(_PARTS[part] for part in parts)
            # An ending changes nothing, but a start does: "Maxflöde".
            if (start := word[: word.index(parts[0])]) in ("max", "maks", "min"):
                ideas.add(_WHOLE[start])
            elif start not in _HARMLESS_STARTS or len(word) - sum(map(len, parts)) > (4 if word[0] < "\u2e80" else 0):
                unknown.append(word)
        elif blurred and len(word) > 3 and (close := _nearest(word)):
            ideas.add(_WHOLE[close])
        elif not word.isdigit():
            unknown.append(word)
    return Said(frozenset(ideas - {""}), tuple(unknown))


@lru_cache(maxsize=4096)
def _nearest(word: str) -> str:
    alike = [one for one in _LONG_WORDS if abs(len(one) - len(word)) < 2]
    return next(iter(difflib.get_close_matches(word, alike, n=1, cutoff=0.8)), "")
