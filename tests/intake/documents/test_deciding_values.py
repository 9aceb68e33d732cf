"""The shaft's figures and the BEP: a pack has many under the same labels that are not the offered pump's."""

import pytest

from evaluations.intake.reader import read_file
from tests.intake.documents.paper import pdf, proposed, summary

SHEET = """*Corvane process pumps*
Item No.      P-101 A/B
Rated flow    180 m3/h
Rated head    120 m
Speed         2980 rpm
"""
INDEX = "L3/D4    1.2 1/mm"
BEP = "BEP flow at max. impeller    210 m3/h\nBEP head at max. impeller    130 m"
SHAFT = "Overhang    250 mm\nShaft diameter under sleeve    60 mm"

# A second page, and all that it adds. ? marks a doubt.
PAGES = {
    "a unit in square brackets": ("L3/D4 [1/mm]:    9.4", "l3_d4 9.4 1/mm"),
    "a unit after a comma": ("L3/D4, 1/mm    9.4", "l3_d4 9.4 1/mm"),
    "a unit and no value": ("L3/D4 [1/in]:    by vendor", ""),
    "a reply under the letterhead": (f"*Corvane process pumps*\n*Annex K reply, P-101 A/B*\n{INDEX}", "l3_d4 1.2 1/mm"),
    "a datasheet's own headings and empty fields": (
        f"Item No.    P-101 A/B\n*Construction features*\nDelivery time\n{INDEX}",
        "l3_d4 1.2 1/mm",
    ),
    "a datasheet that goes on with the seal": (
        f"*Pump data sheet*\n*Mechanical seal*\nPlan    11\n*Shaft*\n{INDEX}",
        "l3_d4 1.2 1/mm",
    ),
    "a letter's references": (f"References: RFQ 4471\nItem No.    P-101 A/B\n{INDEX}", "l3_d4 1.2 1/mm"),
    "a type with its description": ("Pump type    OH2 overhung, single stage", "pump_type OH2"),
    "a limit's heading on the pump's own sheet": (
        f"Item No.    P-101 A/B\n*Acceptance criteria*\n{INDEX}",
        "l3_d4 1.2 1/mm?",
    ),
    "another unit in the next cell": ("L3/D4 (1/mm)    63.5          1/in", "l3_d4 63.5 1/in?"),
    "a power of ten in the next cell": ("L3/D4 (1/mm)    8.5    x10^-1^", "l3_d4 8.5 1/mm?"),
    "a clause's column": ("Description    Unit    Para.    Value\nL3/D4          1/mm    9.1      TBA", ""),
    "a fraction set small": ("Shaft diameter under sleeve    2^3^/8 in", "seal_diameter 2.375 in"),
    "a fraction's top alone": ("Shaft diameter under sleeve    2^3^ in", "seal_diameter 2 in?"),
    "a cell that wraps": (f"BEP head at max. impeller    130 m\n{' ' * 29}per stage", "bep_head 130 m?"),
    "a column for each stage": (
        f"{' ' * 33}1st stage    2nd stage\nBEP head at max. impeller (m)    130          130",
        "bep_head 130 m?",
    ),
    "Imperial, set apart": (
        "BEP flow at max. impeller    770    gpm    (Imp.)",
        "bep_flow 770 USgpm?",
    ),
    "a code that looks like a tag": (f"Item No.    P-101 A/B\nJob No.  J2041\n{INDEX}", "l3_d4 1.2 1/mm"),
    "the next block's label": (f"Item No.    P-101 A/B\n{INDEX}    Paint system    Epoxy", "l3_d4 1.2 1/mm"),
    "a formula's raised digits": ("Overhang    12^3^/3.125^4^", "overhang 12 mm?"),
    "a coupling's letters in German": ("*Kupplung*\nWellendurchmesser D1    32 mm", "seal_diameter 32 mm?"),
    "sentences that wrap": (
        """
        On this frame the impeller centreline is 250 mm from the radial bearing, and the shaft is 60 mm under
        the seal sleeve. With the full size impeller the best efficiency point lies at
        210 m3/h and 130 m. The coupling overhang is 90 mm.
        """,
        "overhang 250 mm?|seal_diameter 60 mm?|bep_flow 210 m3/h?|bep_head 130 m?",
    ),
    "a standard's number": ("Flow to API 610", ""),
    "a plain sentence": ("The L3/D4 is 1.2 1/mm.", "l3_d4 1.2 1/mm"),
    "a calculation with its own letters": (
        "*Shaft deflection calculation*\nBearing span    L1    200 mm\nOverhang        L2    250 mm",
        "overhang 250 mm|bearing_span 200 mm",
    ),
    "a column for the symbols": ("Impeller c.l. to radial bearing    L =    250 mm", "overhang 250 mm"),
    "letters beside the index": (
        "L = 250 mm, D = 60 mm, L3/D4 = 1.21 1/mm",
        "l3_d4 1.21 1/mm|overhang 250 mm?|seal_diameter 60 mm?",
    ),
    "a letter that is defined otherwise": ("*Shaft*\nD1 = 45 mm  (at the impeller)", "seal_diameter 45 mm?"),
    "a row for the tag": ("Tag          L3/D4 (1/mm)\nP-101 A/B    1.2", "l3_d4 1.2 1/mm"),
    "a list of diameters": (
        "*Shaft diameters*\nAt coupling                      48 mm\nIn stuffing box (less sleeve)    60 mm",
        "seal_diameter 60 mm",
    ),
    "French": ("Porte-à-faux    250 mm\nDiamètre d'arbre sous chemise    60 mm", "overhang 250 mm|seal_diameter 60 mm"),
    "German": (
        "Lagerabstand    200 mm\nWellendurchmesser unter der Schutzhülse    Ø60 mm",
        "seal_diameter 60 mm|bearing_span 200 mm",
    ),
    "a limit's heading": (f"*Acceptance criteria*\n{INDEX}", "l3_d4 1.2 1/mm?"),
    "a limit's sentence": (f"These values shall not be exceeded:\n{INDEX}", "l3_d4 1.2 1/mm?"),
    "a limit in its label": ("L3/D4 zulässig    1.2 1/mm", "l3_d4 1.2 1/mm?"),
    "the benchmark": ("Shaft flexibility index (Annex K line)    1.2 1/mm", "l3_d4 1.2 1/mm?"),
    "a remark in the next cell": (f"{INDEX}    Comply", "l3_d4 1.2 1/mm?"),
    "a footnote": (f"{INDEX} (1)\n\n\n(1) With the optional solid shaft.", "l3_d4 1.2 1/mm?"),
    "a question": ("Your bid states L3/D4 = 1.2 1/mm.", "l3_d4 1.2 1/mm?"),
    "a sum": ("Shaft diameter under sleeve = 70 mm - 2 x 5 mm = 60 mm", "seal_diameter 70 mm?"),
    "another pump's sheet": (f"*Shaft data for P-102*\n{INDEX}", "l3_d4 1.2 1/mm?"),
    "another frame": (f"*Frame S*\n{SHAFT}", "overhang 250 mm?|seal_diameter 60 mm?"),
    "a title over a plain heading": (f"*Existing pump*\n*Shaft*\n{SHAFT}", "overhang 250 mm?|seal_diameter 60 mm?"),
    "a diameter at the seal, beside a sleeve": (
        "Shaft diameter at seal    70 mm\nSleeve material    316",
        "seal_diameter 70 mm?",
    ),
    "a BEP at another speed": (f"*Curve at 2500 rpm*\n{BEP}", "bep_flow 210 m3/h?|bep_head 130 m?"),
    "a BEP at the pump's speed": (f"*Curve at 2980 rpm*\n{BEP}", "bep_flow 210 m3/h|bep_head 130 m"),
    "a BEP far under the duty": (BEP.replace("130", "65"), "bep_flow 210 m3/h?|bep_head 65 m?"),
    "a share of the BEP": (f"{INDEX}\nHead at 120% of BEP    105 m", "bep_head 105 m?|l3_d4 1.2 1/mm"),
    "a bare BEP of a trimmed pump": (
        f"{INDEX}\nBEP flow    190 m3/h\nImpeller diameter    295 mm",
        "bep_flow 190 m3/h?|l3_d4 1.2 1/mm|impeller_diameter 295 mm",
    ),
    "Imperial gallons": ("Flows in Imperial gallons\nBEP flow at max. impeller    770 gpm", "bep_flow 770 USgpm?"),
    "a type that is denied": ("Pump type    Similar to OH2", "pump_type OH2?"),
    "a type that is not ticked": ("API type    [ ] OH2    [X] BB2", "pump_type OH2?"),
    "the motor's own sheet": (
        "*Induction motor data sheet*\nItem No.    PM-101\n*Shaft*\nBearing span    720 mm\nShaft material    C45",
        "",
    ),
    "a reference list": (f"*Reference list*\nItem No.    P-7\nRated flow    90 m3/h\nRated head    60 m\n{INDEX}", ""),
}


@pytest.mark.parametrize("name", PAGES)
def test_a_deciding_value_is_sure_only_where_all_around_it_is_understood(name):
    page, added = PAGES[name]
    expected = summary(proposed(pdf(SHEET))) | dict(one.split(" ", 1) for one in filter(None, added.split("|")))
    assert summary(proposed(pdf(SHEET, page))) == expected


def test_shaft_values_go_to_the_pump_that_they_name():
    second = "Item No.      P-102\nRated flow    80 m3/h\nRated head    60 m"
    table = "            Unit    P-101 A/B    P-102\nOverhang    mm      250          95"
    bids = read_file("file", pdf(SHEET, second, f"*Shaft data, P-101 A/B*\n{INDEX}", table)).proposed
    read = [{key: bid[key].likeliest.given for key in ("l3_d4", "overhang") if key in bid} for bid in bids]
    assert read == [{"l3_d4": "1.2 1/mm", "overhang": "250 mm"}, {"overhang": "95 mm"}]


def test_a_header_or_a_field_that_names_another_pump_does_not_move_values_to_it():
    header = "Enquiry for P-101 and others\n"
    second = f"Item No.      P-102\nRated flow    80 m3/h\nRated head    60 m\nFed by   P-101 A/B\n{INDEX}"
    first, other = read_file("file", pdf(header + SHEET, header + second)).proposed
    assert ("l3_d4" in first, summary(other)["l3_d4"]) == (False, "1.2 1/mm")


def test_a_list_of_instruments_does_not_make_a_pack_a_table():
    instruments = """
        Tag       Maker      Model    Speed (rpm)
        ST-1      Proxa      PX-8     3000
        ST-2      Proxa      PX-9     3600
        """
    letter = "We offer one pump for 180 m3/h at 120 m."
    assert read_file("file", pdf(letter, "Scope of supply", "Terms", instruments)).is_document


OLD = "Rev. A\n" + SHEET.replace("180", "170").replace("120", "110")


def test_an_earlier_revision_is_passed_over_with_its_further_pages():
    reading = read_file("file", pdf(OLD, f"Rev. A\n{INDEX}", "Rev. B\n" + SHEET))
    assert list(map(summary, reading.proposed)) == [summary(proposed(pdf(SHEET)))]
    assert reading.ignored == [f"page {number}: page 3 is a later revision of it" for number in (1, 2)]


@pytest.mark.parametrize("other", ["*Alternative offer*\n" + OLD, OLD + "Vendor        Heron"])
def test_another_offer_with_a_lower_revision_is_kept(other):
    assert len(read_file("file", pdf(other, "Rev. B\n" + SHEET)).proposed) == 2


def test_a_pump_that_is_plainly_not_overhung_asks_for_its_type():
    note = "The document says 'Bowl'. Give the pump's type, or it is judged as overhung."
    assert read_file("file", pdf(SHEET + "Bowl material    Bronze")).notes == [note]
    assert read_file("file", pdf(SHEET + "Bowl material    Bronze\nPump type        VS1")).notes == []


def test_a_reference_list_does_not_make_a_pack_a_table():
    references = """
        *Reference list*
        Item     Vendor      Flow (m3/h)    Head (m)    Speed (rpm)
        P-7      Corvane     90             60          2950
        P-8      Corvane     120            75          2950
        """
    reading = read_file("file", pdf(SHEET + "Vendor        Corvane", references))
    assert [bid.tag for bid in reading.bids] == ["P-101 A/B"]
    assert reading.ignored == ["page 2: it is headed 'Reference list', so it is about other pumps"]


def test_a_pump_without_a_name_beside_a_named_one_is_not_sure():
    _, drain = read_file("file", pdf(SHEET, "Rated flow    20 m3/h\nRated head    12 m")).proposed
    assert summary(drain) == {"rated_flow": "20 m3/h?", "rated_head": "12 m?"}
