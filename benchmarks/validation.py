"""Write docs/validation.md: every published or peer figure beside ours. Run `python -m benchmarks.validation`."""

import copy
import json
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from statistics import mean
from typing import Any

from benchmarks.measure import ROOT
from evaluations.checks.evaluate import evaluate
from evaluations.checks.outcome import Result
from evaluations.datasheet.bid import Bid
from evaluations.datasheet.figures import figure

PAGE = ROOT / "docs" / "validation.md"

BENCH_MEASURES = ("Lateral, Hz", "Torsional, Hz", "Deflection, mil", "Twist, degrees")
# The interference-fit paper's tables 1 to 5: the sleeve's length and outer diameter in inches, then the measurements.
BENCH = (
    (None, (831.25, 3562.5, 12.71, 0.4399)),
    ((1.5, 2.499), (805.00, 3750.0, 11.90, 0.4084)),
    ((1.5, 4.499), (705.63, 3762.5, 12.25, 0.3994)),
    ((4.5, 2.499), (956.25, 4425.0, 7.89, 0.3256)),
    ((4.5, 4.499), (887.50, 4575.0, 6.31, 0.3319)),
    ((1.5, 2.494), (808.13, 3750.0, 11.90, 0.4039)),
    ((1.5, 4.494), (706.25, 3762.5, 11.90, 0.4079)),
    ((4.5, 2.494), (959.38, 4425.0, 7.87, 0.3256)),
    ((4.5, 4.494), (900.00, 4575.0, 6.25, 0.2941)),
)
# Its tables 6 to 9, in the same order.
BENCH_ANSYS = (
    (813.98, 3488.5, 12.57, 0.4489),
    (803.43, 3699.4, 11.04, 0.4115),
    (705.38, 3710.6, 11.06, 0.4097),
    (960.53, 4361.3, 6.50, 0.3149),
    (898.35, 4497.4, 5.92, 0.3004),
    (803.90, 3700.2, 11.04, 0.4115),
    (705.36, 3710.5, 11.05, 0.4097),
    (960.39, 4361.9, 6.51, 0.3149),
    (897.62, 4497.5, 5.91, 0.3004),
)
VERTICAL_PRINTED_HZ = {
    "rigid": (40.63, 82.67, 126.84, 264.73),
    "elastic": (18.55, 37.19, 48.78, 125.96),
    "damped": (36.78, 48.86, 110.68, 126.08),
}
FATIGUE_PRINTED = (
    ("Endurance limit, MPa", "endurance_limit_mpa", 240),
    ("Rated, alternating, MPa", "rated.alternating_mpa", 15.75),
    ("Start-stop, alternating, MPa", "start_stop.alternating_mpa", 89.1),
    ("Start-stop, mean, MPa", "start_stop.mean_mpa", 87.7),
    ("Start-stop, Goodman sum", "start_stop.goodman", 0.49),
    ("Preloaded, alternating, MPa", "preloaded.alternating_mpa", 89.1),
    ("Preloaded, mean, MPa", "preloaded.mean_mpa", 499.1),
    ("Preloaded, Goodman sum", "preloaded.goodman", 1.03),
    ("Strength at 16,500 cycles, MPa", "finite_life_strength_mpa", 499),
)
STEPPED_SHAFTS = {
    "collars": "⌀40 mm, with three ⌀90 mm collars",
    "necked": "⌀70 mm, with a ⌀42 mm neck",
    "overhung": "An overhung pump's, ⌀32 to 78 mm",
}
# Kanki and Kawakami's short seal and long seal, in the unit named. The short one's are the means of its two planes.
SEALS_MEASURED = (
    ("Leakage, L/s", "leakage_m3_per_s", 1e-3, 9.047, 4.634),
    ("Stiffness, MN/m", "stiffness_n_per_m", 1e6, 3.985, 3.59),
    ("Cross stiffness, MN/m", "cross_stiffness_n_per_m", 1e6, 0.5, 10.8),
    ("Damping, kN·s/m", "damping_n_s_per_m", 1e3, 24.64, 147),
    ("Cross damping, kN·s/m", "cross_damping_n_s_per_m", 1e3, 11.59, 55.3),
    ("Added mass, kg", "added_mass_kg", 1, None, 221.5),
)
BEARINGS_PRINTED = (
    ("NSK: a 6208 under 2.5 kN at 900 rpm, h", "nsk", "radial.life_h", 29200),
    ("NSK: the same with 1 kN of axial load, h", "nsk", "thrust.life_h", 15800),
    ("SKF: a process pump's pair of 7312, equivalent load, N", "pump-example", "thrust.equivalent_load_n", 11520),
    ("SKF: that pair's life, h", "pump-example", "thrust.life_h", 17400),
)
PEER_FIGURES = {
    "lateral.dry.at_rest": "Dry at rest, Hz",
    "lateral.dry.at_speed": "Dry at speed, Hz",
    "lateral.wet.at_rest": "Wet at rest, Hz",
    "lateral.wet.at_speed": "Wet at speed, Hz",
    "lateral.rigid_bearing_critical_rpm": "Critical on rigid bearings, rpm",
    "torsional.dry": "Torsional, Hz",
    "torsional.wet": "Wet torsional, Hz",
    "static.load_cases.0.probes.0.deflection_um": "Deflection at the load, µm",
    "static.load_cases.0.probes.1.deflection_um": "Deflection elsewhere, µm",
}

TEMPLATE = """\
# Validation

Every published or peer figure that shaftreview is held against, beside its own. `python -m benchmarks.validation`
writes this page, and a test fails when it is out of date. A difference is ours ÷ theirs − 1. The sources are listed in
[methods.md](methods.md#sources), and the inputs are in `tests/cases/`.

## Real documents

`benchmarks/real_documents.json` lists 59 filled pump documents from public repositories, with each one's source,
SHA-256 and values. The values are model-labelled, from the page images. There are 25 arrangement drawings, and 34
datasheets, selection printouts, curve sheets and quotations, by 26 makers and buyers; 32 are scans or have no text, and
13 are not in English. The files are not in the project: `python -m benchmarks.documents FOLDER` scores your copies.

A value is **found** if the reader's likeliest reading is the labelled one: within 0.2% for a figure, and but for case
and punctuation for a name. Where a document gives a requested and an actual duty, either counts. 27 documents
(`--part held_out_last`) were set aside unopened, and scored once before the reader was changed for them.
**They miss the target, which is 85% found and none sure and wrong.**

| Documents | Values stated | Found | Of those, sure | Sure and wrong |
|---|---|---|---|---|
| **The 27 set aside, first score** | 143 | **108 (76%)** | 33 | **4** |
| Of them, 12 with text | 67 | 57 (85%) | 33 | 4 |
| 4 scanned sheets | 22 | 15 (68%) | 0 | 0 |
| 11 drawings, as pixels or outlines | 54 | 36 (67%) | 0 | 0 |
| All 59 today, which is no test: the reader has been mended on them | 384 | 347 (90%) | 117 | 0 |

- The four were in two documents: a BEP's flow and head taken for the maximum impeller's, a range of sizes taken for the
  model, and a motor's rating taken for the pump's power. None of these kinds is sure now. **Expect others in new
  documents, and look at a sure value too.**
- **On a scan or a drawing, expect to pick or type a third of the values.** Most misses are models and tags.
- Two smaller sets missed the target too, with earlier readers: `held_out` gave 87% with 11 sure and wrong, all in one
  workbook, and `held_out_later` gave 54% with none.
- **Today's reader has had no fair test.** A further search of public repositories found one document
  (`held_out_single`). It gave 9 of its 10 values and none sure and wrong, but one document proves nothing.
- The samples are small, and not wholly independent. All the drawings come from one repository, and several documents
  share a maker, though not a form, with one that the reader was developed on. It was also developed on made-up
  imitations of common selection programs' sheets, and some of those programs are among the 27.
- None is a filled API 610 form as the standard prints it, or a whole bid with its Annex K values: no public one was
  found. The [rules for packs](documents.md#bid-packs) rest on 54 made-up bids, in four sets. Each set gave 62% to 78%
  when it was first read, and some values that were sure and wrong. **Expect the same of a real pack.**

## Bench rotors

The interference-fit paper measured an 18 in shaft of 1.5 in diameter, bare and with eight sleeves. Rotors 1 to 4 have
0.001 in of interference, and 5 to 8 have 0.006 in. **The two penetration fractions were chosen on these rotors, so the
agreement in bending is a fit, not an independent test.** Each cell holds measured / ours (difference).

{bench}

The worst and the mean size of the difference:

{bench_summary}

## Stepped shafts

Three free shafts, beside an axisymmetric solid model with quadratic elements. Near a step, the larger diameter does not
carry its share. In torsion the step rule gives it the smaller diameter for min(d/8, (D − d)/4); in bending, for
min(d/6, (D − d)/2). **The torsional rule was fitted to the same kind of solid model, so this is no test against
measurement.** It was fitted on 19 shafts, which without it came out up to 10% too high, and it then held within 0.5% on
15 others.

{steps}

## Wear rings

Kanki and Kawakami measured two plain water seals (IMechE, 1984, pp. 159–166): 200 mm in diameter, with 1 mm of
diametral clearance, under 9.8 bar at 2,000 rpm. Their figures are as the public repository `trosny/bulk_flow` tabulates
them; the paper was not at hand. The inlet swirl is taken as 0.2. Nothing else in the model is adjusted. Each cell holds
measured / ours (difference).

{seals}

- **The short seal, which is the more like a wear ring, has twice the damping that bulk flow gives it**, and twenty
  times the cross damping. Too little damping errs against a bid.
- **The long seal's stiffness and added mass are half as much again as measured**, and its damping is too high. A
  balance drum or a centre bush may therefore be flattered.
- Two seals are too few to put a tolerance on any other ring. A mode near its margin needs the vendor's own analysis.

The solver also gives Reynolds' journal bearing for a viscous film, and Lomakin's stiffness for a short one, each within
0.5%. The tests hold it to both.

## Bearing life

The worked examples of NSK's and SKF's catalogues of rolling bearings, which print rounded figures.

{bearings}

## ROSS and openTorsion

Made-up pumps, solved by ROSS 3.0.0 with about 90 Timoshenko elements; the torsional train by openTorsion 0.3.2.
Penetration is switched off, to solve the same model. B and F are backward and forward whirl. The greatest difference
is {peer_worst}.

{peers}

## Vertical pump

Four masses on a massless shaft with four supports. Influence coefficients, in nm/N:

{influence}

Frequencies, in Hz. "Recomputed" solves the paper's own model anew.

{vertical}

- The paper's coefficients are right, but its printed frequencies do not follow from them.
- Its table 4 misprints the third elastic frequency, 48.78 Hz, as 88.78.
- Its damped equations put the dampers at the masses, not at the supports. At the supports they are so stiff that the
  modes come back near the rigid ones.

## Fatigue

The threaded section of the failed shaft in the fatigue chapter.

{fatigue}

- For the preloaded duty, the chapter's mean stress and Goodman sum leave out its own term C·σa.
- The shaft broke at 16,500 starts, where Basquin's line predicts about four million. The thread is past cyclic yield,
  so shaftreview flags it and gives no life.

## Shaft stiffness

The Annex K bulletin prints the second term of the full index as L₁·L₂²/D₂⁴; beam theory gives L₁²·L₂/D₂⁴. Its US
form of the benchmark is 0.235% more lenient than its SI form. See [methods.md](methods.md#shaft-stiffness).
"""


def case(name: str) -> Any:
    return json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text(encoding="utf-8"))


def results(bids: list[Any]) -> list[Result]:
    return [evaluate(Bid.model_validate(bid)) for bid in bids]


def at(node: Any, path: str) -> Any:
    for key in path.split("."):
        node = node[int(key)] if isinstance(node, list) else node[key]
    return node


def table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, ["---"] * len(heads), *rows))


def difference(ours: float, theirs: float, decimals: int = 2) -> str:
    percent = round(100 * (ours / theirs - 1), decimals)
    return f"{percent:+.{decimals}f}%".replace("-", "−") if percent else f"{0:.{decimals}f}%"


def distinct(modes: list[Result]) -> list[Result]:
    """A repeated frequency counts once."""
    return [mode for index, mode in enumerate(modes) if not index or mode["hz"] > modes[index - 1]["hz"] * (1 + 2e-5)]


def bench_figures(sleeve: tuple[float, float] | None) -> tuple[float, ...]:
    bids = copy.deepcopy(case("rotor/measured-sleeve-1")["input"]["bids"])
    for rotor in (bid["rotor"] for bid in bids):
        if sleeve:
            sizes = {"start": 9 - sleeve[0] / 2, "length": sleeve[0], "outer_diameter": sleeve[1]}
            rotor["sleeves"][0] |= {name: f"{inches} in" for name, inches in sizes.items()}
        else:
            rotor["sleeves"] = []
    free, supported = results(bids)
    return (
        at(free, "lateral.dry.at_rest.0.hz"),
        at(free, "torsional.dry.0.hz"),
        at(supported, "static.load_cases.0.probes.0.deflection_um") / 25.4,
        at(supported, "static.load_cases.1.probes.0.twist_deg"),
    )


def bench() -> dict[str, str]:
    ours = [bench_figures(sleeve) for sleeve, _ in BENCH]
    rows = [
        [
            f"{number}: {sleeve[0]} × ⌀{sleeve[1]} in" if sleeve else "Bare",
            *(f"{was:,g} / {figure(got)} ({difference(got, was, 1)})" for was, got in zip(measured, own, strict=True)),
        ]
        for number, ((sleeve, measured), own) in enumerate(zip(BENCH, ours, strict=True))
    ]

    def summary(figures: Sequence[Sequence[float]]) -> Iterator[str]:
        for column in range(len(BENCH_MEASURES)):
            errors = [abs(got[column] / was[column] - 1) for got, (_, was) in zip(figures, BENCH, strict=True)]
            yield f"{max(errors):.1%} / {mean(errors):.1%}"

    summaries = [["shaftreview", *summary(ours)], ["The paper's solid ANSYS models", *summary(BENCH_ANSYS)]]
    return {
        "bench": table(["Rotor and sleeve", *BENCH_MEASURES], rows),
        "bench_summary": table(["Model", *(name.partition(",")[0] for name in BENCH_MEASURES)], summaries),
    }


def steps() -> str:
    rows = []
    for name, title in STEPPED_SHAFTS.items():
        reference = case(f"steps/{name}")
        (bid,) = reference["input"]["bids"]
        solved = results([bid, bid | {"rotor": bid["rotor"] | {"model": {"penetration": False}}}])
        for expected in reversed(reference["expect"]):
            kind = expected["path"].partition(".")[0].capitalize()
            modes = (distinct(at(result, expected["path"])) for result in solved)
            for number, (solid, *ours) in enumerate(zip(expected["modes"], *modes, strict=False), 1):
                cells = [f"{figure(our['hz'])} ({difference(our['hz'], solid['hz'], 1)})" for our in ours]
                rows.append([title if kind == "Torsional" else "", f"{kind} {number}", figure(solid["hz"]), *cells])
    return table(["Shaft", "Mode", "Solid model, Hz", "Ours", "Ours without the rule"], rows)


def seals() -> str:
    solved = [results(case(f"rings/measured-{name}")["input"]["bids"])[0] for name in ("short", "long")]
    rows = []
    for name, key, unit, *measured in SEALS_MEASURED:
        ours = [at(result, f"lateral.wear_rings.0.new.{key}") / unit for result in solved]
        cells = [
            f"{was:g} / {figure(got)} ({difference(got, was, 0)})" if was else f"— / {figure(got)}"
            for was, got in zip(measured, ours, strict=True)
        ]
        rows.append([name, *cells])
    return table(["Figure", "Short seal, 40 mm", "Long seal, 200 mm"], rows)


def bearings() -> str:
    rows = []
    for name, example, path, printed in BEARINGS_PRINTED:
        (result,) = results(case(f"datasheet/bearings-{example}")["input"]["bids"])
        ours = at(result, f"bearings.maximum.{path}")
        rows.append([name, f"{printed:,}", figure(ours), difference(ours, printed, 1)])
    return table(["Figure", "Printed", "Ours", "Difference"], rows)


def peers() -> dict[str, str]:
    sections, worst = [], 0.0
    for path in sorted((ROOT / "tests" / "cases" / "rotor").glob("peer-*.json")):
        reference, rows = case(f"rotor/{path.stem}"), []
        (result,) = results(reference["input"]["bids"])
        for expected in reference["expect"]:
            found = at(result, expected["path"])
            if "modes" in expected:
                pairs = list(zip(distinct(expected["modes"]), distinct(found), strict=False))
            else:
                pairs = [({"hz": expected["value"]}, {"hz": found})]
            for index, (their, our) in enumerate(pairs):
                worst = max(worst, abs(our["hz"] / their["hz"] - 1))
                values = [
                    f"{figure(mode['hz'], 5)} {mode['whirl'][0].upper() if 'whirl' in their else ''}".strip()
                    for mode in (their, our)
                ]
                ratios = [f"{mode['damping_ratio']:.4f}" for mode in (their, our) if "damping_ratio" in their]
                name = "" if index else PEER_FIGURES[expected["path"]]
                rows.append([name, *values, difference(our["hz"], their["hz"]), " / ".join(ratios)])
        heads = ["Figure", "Peer", "Ours", "Difference", "Damping ratio, peer / ours"]
        sections.append(f"### {path.stem.removeprefix('peer-').replace('-', ' ').capitalize()}\n\n{table(heads, rows)}")
    return {"peers": "\n\n".join(sections), "peer_worst": f"{worst:.2%}"}


def vertical() -> dict[str, str]:
    reference = case("rotor/vertical-four-masses")
    solved, coefficients, frequencies = results(reference["input"]["bids"]), [], []
    for expected in reference["expect"]:
        result = solved[expected["bid"]]
        found, supports = at(result, expected["path"]), result["vendor"]
        if "modes" in expected:
            modes = zip(VERTICAL_PRINTED_HZ[supports], expected["modes"], distinct(found), strict=False)
            for number, (printed, again, our) in enumerate(modes, 1):
                hz = our["hz"]
                against_print, against_again = difference(hz, printed, 1), difference(hz, again["hz"])
                row = [figure(hz, 5), f"{printed:g}", against_print, f"{again['hz']:g}", against_again]
                frequencies.append([f"{supports.capitalize()}, mode {number}", *row])
            continue
        for i, j in combinations_with_replacement(range(4), 2):
            their, ours = expected["value"][i][j], found[i][j]
            name = f"{supports.capitalize()}, δ{i + 1}{j + 1}"
            coefficients.append(
                [name, f"{1e9 * their:g}".replace("-", "−"), figure(1e9 * ours), difference(ours, their)]
            )
    return {
        "influence": table(["Supports", "Printed", "Ours", "Difference"], coefficients),
        "vertical": table(["Supports", "Ours", "Printed", "Difference", "Recomputed", "Difference"], frequencies),
    }


def fatigue() -> str:
    (result,) = results(case("fatigue/failed-refinery-shaft")["input"]["bids"])
    pairs = [(name, printed, at(result, f"fatigue.sections.0.{path}")) for name, path, printed in FATIGUE_PRINTED]
    pairs.append(("Hardness of 327.4 HV, HB", 311, result["material"]["brinell"]))
    rows = [[name, f"{printed:g}", figure(ours), difference(ours, printed, 1)] for name, printed, ours in pairs]
    return table(["Figure", "Printed", "Ours", "Difference"], rows)


def page() -> str:
    tables = {part.__name__: part() for part in (steps, seals, bearings, fatigue)}
    return TEMPLATE.format(**bench(), **peers(), **vertical(), **tables)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
