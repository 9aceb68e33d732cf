"""One habit of real documents at a time. Each case gives its pages and all that may be proposed; ? marks a doubt."""

# ruff: noqa: E501
import io

import pytest
from openpyxl import Workbook

from evaluations.intake.reader import read_file
from tests.intake.documents.paper import pdf, proposed, summary

DUTY = "Rated flow       100 m3/h\nRated head       50 m\n"
AT_DUTY = "rated_flow 100 m3/h|rated_head 50 m"
MOTOR = "*Motor*\nVoltage          400 V\n"

HABITS = {
    "a raised note mark": (["Rated flow   100^2^ m3/h\nRated head   50 m^1^\nSpeed^3^     2950^4)^ rpm"], f"{AT_DUTY}|speed 2950 rpm"),
    "a subscript that is drawn apart": ([DUTY + "Power consumption P`1`    21.4 kW\nFlow Q`min`               30 m3/h"], f"{AT_DUTY}|minimum_flow 30 m3/h"),
    "a power that may be the electrical one": ([DUTY + "Power consumption    21.4 kW"], f"{AT_DUTY}|power 21.4 kW?"),
    "a power consumption that the efficiency bears out": ([DUTY + "Efficiency           70 %\nPower consumption    19.5 kW"], f"{AT_DUTY}|power 19.5 kW"),
    "the hottest liquid that the pump can stand": ([DUTY + "*Operating conditions*\nMax. fluid temperature    120 °C"], f"{AT_DUTY}|pumping_temperature 120 °C?"),
    "a table of outline dimensions": ([DUTY + "\n\nL1 [mm]    L2 [mm]    D1 [mm]    H1 [mm]\n350        200        65         400"], AT_DUTY),
    "lettered dimensions beside a duty": ([DUTY + "L1    350 mm\nD1    65 mm"], f"{AT_DUTY}|overhang 350 mm?|seal_diameter 65 mm?"),
    "lettered dimensions of the shaft": ([DUTY + "*Shaft*\nL1    350 mm\nD1    65 mm"], f"{AT_DUTY}|overhang 350 mm|seal_diameter 65 mm"),
    "a diameter's sign against its figure": ([DUTY + "Impeller Ø260 mm"], f"{AT_DUTY}|impeller_diameter 260 mm"),
    "a symbol after leaders": ([DUTY + "Max. impeller diameter        D2 =  280 mm"], f"{AT_DUTY}|maximum_impeller_diameter 280 mm"),
    "an instrument's tag": ([DUTY + "Tag No.    PT-1012"], f"tag PT-1012?|{AT_DUTY}"),
    "the balancing speed": ([DUTY + "*Rotor balancing*\nSpeed    900 rpm"], f"{AT_DUTY}|speed 900 rpm?"),
    "a turbine's own sheet": ([DUTY, "*Steam turbine data sheet*\n*Operating conditions*\nRated speed    4500 rpm"], f"{AT_DUTY}|speed 4500 rpm?"),
    "a range in three cells": ([DUTY + "Speed    1480 rpm    to    2980 rpm"], f"{AT_DUTY}|speed 1480 rpm?"),
    "a note's number run into the figure": ([DUTY + "Speed (rpm)    29801)"], f"{AT_DUTY}|speed 29801 rpm?"),
    "million gallons a day": (["Rated flow    1.44 MGD"], "rated_flow 1000 USgpm"),
    "a list's second row, under an empty cell": (["Consumer     Flow       Volts    Poles\nMotor                   400      2\nBooster      6 m3/h     400      2"], "rated_flow 6 m3/h?"),
    "a questionnaire in Spanish": (["Concepto              Ud.    Requerido         Ofertado\nFabricante                   Lista aprobada    Corvane\nCaudal de diseño      m3/h   100               100\nPotencia absorbida    kW     Indicar           21.4"], "vendor Corvane|rated_flow 100 m3/h|power 21.4 kW"),
    "the most power at the duty": ([DUTY + "Maximum power at duty point    21.4 kW\nMaximum power on curve         26 kW"], f"{AT_DUTY}|power 21.4 kW?"),
    "a baseplate's overhang": ([DUTY + "*Baseplate*\nOverhang    80 mm"], f"{AT_DUTY}|overhang 80 mm?"),
    "a note's number in brackets": (["Rated flow (2)   100 (3)   m3/h\nRated head       50 m (Note 4)"], AT_DUTY),
    "a struck-out value": (["Rated flow   ~120~  100   m3/h\nRated head   50 m"], AT_DUTY),
    "a struck-out value with nothing in its place": (["Rated flow   ~120~   m3/h\nRated head   50 m"], "rated_head 50 m"),
    "values typed on": (["Rated flow (m3/h)   {100}\nRated head (m)      {50}"], AT_DUTY),
    "values in form fields": (["Rated flow (m3/h)   [[100]]\nRated head (m)      [[50]]"], AT_DUTY),
    "a value typed over a printed one": (["Rated flow (m3/h)   120   {100}\nRated head (m)      50"], "rated_flow 100 m3/h?|rated_head 50 m"),
    "white text": (["Rated flow   <<100 m3/h>>\nRated head   50 m"], "rated_flow 100 m3/h?|rated_head 50 m"),
    "the motor's speed alone": ([DUTY + MOTOR + "Speed            2980 rpm"], f"{AT_DUTY}|speed 2980 rpm?"),
    "the motor's section running over a page": ([DUTY + MOTOR, "Speed    2980 rpm\nPower    30 kW"], f"{AT_DUTY}|speed 2980 rpm?|power 30 kW?"),
    "the seal's maker": ([DUTY + "*Mechanical seal*\nManufacturer     Sealwell\nModel            S-40"], AT_DUTY),
    "a flush's flow": ([DUTY + "*Cooling water*\nFlow             2 m3/h"], AT_DUTY),
    "a value in the notes": (["Rated head   50 m\n*Notes*\nRated flow   100 m3/h"], "rated_flow 100 m3/h?|rated_head 50 m"),
    "one value said twice": ([DUTY, "Capacity     440 USgpm"], AT_DUTY),
    "two values for one field": ([DUTY, "Capacity     120 m3/h"], "rated_flow 100 m3/h?|rated_head 50 m"),
    "no unit": (["Rated flow   100\nRated head   50 m"], "rated_flow 100 m3/h?|rated_head 50 m"),
    "a column of units far from its labels": (["Normal flowrate" + " " * 40 + "GPM     928\nCooling water" + " " * 42 + "GPM     4"], "rated_flow 928 USgpm?"),
    "a range": (["Flow   100 - 120 m3/h\nHead   50 m"], "rated_flow 100 m3/h?|rated_head 50 m"),
    "a bound in two units": (["Capacity   Up to 25 l/s / 90 m3/h"], "rated_flow 25 L/s?"),
    "a brochure bound in": ([DUTY, "Capacity   Up to 900 m3/h\nHead       Up to 160 m"], AT_DUTY),
    "a mark that may be decimal": (["Rated flow   1,200 m3/h"], "rated_flow 1200 m3/h?"),
    "a mark that another figure settles": (["Rated flow   1,200 m3/h\nRated head   50,5 m"], "rated_flow 1.2 m3/h|rated_head 50.5 m"),
    "a head given as a pressure": (["Rated flow   100 m3/h\nTotal head   4.9 bar"], "rated_flow 100 m3/h|rated_head 49.97 m?"),
    "an oil's head given as a pressure": (["Total head   100 psi\nDensity      800 kg/m3"], "rated_head 87.89 m?|liquid_density 800 kg/m3"),
    "a pressure that is no head": (["Rated flow   100 m3/h\nDischarge pressure   4.9 bar"], "rated_flow 100 m3/h"),
    "a density in an impossible unit": (["Density   998 kg/dm3"], "liquid_density 998 kg/m3?"),
    "a line's number in a quotation": (["Item     1\n" + DUTY], AT_DUTY),
    "a power that the duty rules out": ([DUTY + "Density          1000 kg/m3\nShaft power      9 kW"], "rated_flow 100 m3/h?|rated_head 50 m?|liquid_density 1000 kg/m3?|power 9 kW?"),
    "a power that is a motor's size": ([DUTY + "Power            22 kW"], f"{AT_DUTY}|power 22 kW?"),
    "a speed that does not suit the supply": ([DUTY + "Speed            3550 rpm\nFrequency        50 Hz"], f"{AT_DUTY}|line_frequency 50 Hz|speed 3550 rpm?"),
    "a water column for an oil": (["Rated head   50 mWC\nDensity      800 kg/m3"], "rated_head 50 m?|liquid_density 800 kg/m3"),
    "a BEP of no named impeller on a selection": ([DUTY + "BEP flow         110 m3/h"], f"{AT_DUTY}|rated_bep_flow 110 m3/h?"),
    "the maximum impeller's BEP": (["BEP flow at max. impeller   130 m3/h\nBEP head at max. impeller   58 m"], "bep_flow 130 m3/h|bep_head 58 m"),
    "a sleeve's diameter": (["Shaft sleeve diameter   60 mm"], "seal_diameter 60 mm?"),
    "a model in the title": (["*Aqualine NB 65-160/173*\nPage 1/2     12/03/24     ISO 9906-2\n" + DUTY], f"model Aqualine NB 65-160/173?|{AT_DUTY}"),
    "a maker in a title block": ([DUTY + "\n" * 12 + "CORVANE PUMP (GROUP) CO.,LTD."], f"vendor CORVANE PUMP (GROUP) CO.,LTD.?|{AT_DUTY}"),
    "the client's name in the heading": (["Customer   : Harbour Refining Ltd\n" + DUTY], AT_DUTY),
    "a motor's size beside the pump's power": ([DUTY + "Rated power      22 kW\nP2 = 18.7 kW"], f"{AT_DUTY}|power 18.7 kW?"),
    "a letterhead": (["Corvane Pumpen GmbH\n\n\n\n\n\n" + DUTY], f"vendor Corvane Pumpen GmbH?|{AT_DUTY}"),
    "the user's company on a selection program's sheet": (["Company name:   Harbour Water\n" + DUTY], AT_DUTY),
    "a motor maker's name under the maker's label": ([DUTY + "Make             Siemens"], f"vendor Siemens?|{AT_DUTY}"),
    "a sentence that starts with the vendor": ([DUTY + "Vendor    shall resubmit"], AT_DUTY),
    "a contractor beside the maker in a title block": ([DUTY + "\n" * 42 + "Harbour Engineering Co.      Corvane Pump Co."], f"vendor Corvane Pump Co.?|{AT_DUTY}"),
    "a brand that the web address bears out": (["CORVANE\n" + "\n" * 8 + DUTY + "\n" * 33 + "corvanepumps.com"], f"vendor CORVANE?|{AT_DUTY}"),
    "a pump maker's seal": (["\n" * 8 + DUTY + "\n" * 8 + "Mechanical seal   Flowserve\n\n\n\nSULZER"], f"vendor SULZER?|{AT_DUTY}"),
    "labels in two languages with a slash": (["Pos.-Nr. / Item No.:   P 3120 A/B\nModelo/Tamanho:        CK 80-280"], "tag P 3120 A/B|model CK 80-280"),
    "a label's second language over the next block": (["Typ und Größe        CK 50-200\nPump type and size\n\n\nHCl 30 %"], "model CK 50-200"),
    "two languages on alternate lines": (["Förderstrom Nenn      48 m3/h\nFlow rated\nFörderstrom normal    43 m3/h\nFlow normal"], "rated_flow 48 m3/h?"),
    "a unit set against the next label": (["Diff. head   410   (ft) NPSHA   23   (ft)\nMin. flow:   Thermal   28   m³/h Stable   61   m³/h"], "rated_head 410 ft|minimum_flow 61 m3/h"),
    "a unit that is the next label": (["V:   400    RPM:   2955"], "speed 2955 rpm"),
    "units in a column between stacked labels and their figures": (["Impeller dia. max.   mm   176\ndesigned impeller    mm   168"], "impeller_diameter 168 mm|maximum_impeller_diameter 176 mm"),
    "three values to a label, and a revision's mark": (["Impeller dia. (Rated / Max / Min)   318 / 334 / 260   mm   1"], "impeller_diameter 318 mm|maximum_impeller_diameter 334 mm"),
    "a slurry's head beside water's": (["Head (slurry)   31 m\nHead (water)    33.7 m"], "rated_head 31 m?"),
    "a head for water alone": (["Head (water)    33.7 m"], "rated_head 33.7 m?"),
    "a BEP under a long heading": (["Punto de máximo rendimiento (BEP) / Ponto de rendimento máximo\nQ = 6,5 m³/h      H = 48 m\n\n*Datos*\nDiámetro impulsor   120 mm"], "impeller_diameter 120 mm|rated_bep_flow 6.5 m3/h?|rated_bep_head 48 m?"),
    "a catalogue's row of points": (["Flow, m3/h   6    12   15   24\nHead, m      45   43   39   31"], "rated_flow 6 m3/h?|rated_head 45 m?"),
    "a chart's axis under a table": (["Rated flow   100 m3/h\n\n\nT3-80A     540\nH m"], "model T3-80A?|rated_flow 100 m3/h"),
    "the rest of a unit over a figure": (["Starts   50 1/h\nLength of the cable   10 m\n\n\n" + DUTY], AT_DUTY),
    "a coupling's model after its maker": ([DUTY + "Coupling mfr.    Flexwell      Model     M20S"], f"model M20S?|{AT_DUTY}"),
    "a day under the German word for it": ([DUTY + "Tag              07.03.1984"], AT_DUTY),
    "Nordic and Czech labels": (["Virtaama       100 m3/h\nNostokorkeus   50 m", "Dopravní výška   50 m\nAxeleffekt   19,3 kW"], f"{AT_DUTY}|power 19.3 kW"),
    "labels in a language that is not known": (["Vooluhulk      100 m3/h\nTõstekõrgus    50 m"], "rated_flow 100 m3/h?|rated_head 50 m?"),
    "a symbol on a label's second line": (["Minimum continuous stable flow\n(Q)                    20 m3/h\n\n\nMaximum head\n(TDH)                  62 m"], "minimum_flow 20 m3/h"),
    "a label that runs on to another quantity's word": (["Head at rated\nflow             50 m"], "rated_head 50 m"),
    "a gravity that a power is given for": (["Power shown for water (SG 1.0)"], "liquid_density 1 g/cm3?"),
    "a compound that starts with a limit": (["Maxflöde   140 m3/h\nMinflöde   20 m3/h\nMärkeffekt   22.4 kW"], "maximum_flow 140 m3/h|minimum_flow 20 m3/h"),
    "an ambient temperature and a tolerance": (["Ta = 40 °C\n\n\nFlow tol.   5 m3/h"], "rated_flow 5 m3/h?"),
    "the maker of the pump's motor": (["Motor for pump\nManufacturer   Marathon"], "vendor Marathon?"),
    "a page's number beside the tag, over two systems of units": (["Tag     P-101        Page 1 of 2\nFlow    100 m3/h     440 gpm\nHead    50 m         164 ft\nSpeed   2950 rpm     2950 rpm"], f"tag P-101|{AT_DUTY}|speed 2950 rpm"),
    "an accessory's make in a tender for a known maker's pump": (["KSB\n" + DUTY + "Fabrikat         Stenflex"], f"vendor KSB?|{AT_DUTY}"),
    "two makes over two columns": (["Marque     Corvane        Borgia\nDébit      50 m3/h        51 m3/h"], "vendor Corvane?|rated_flow 50 m3/h?"),
    "a model with its description": (["Model:   007-F5 Cartridge Circulator"], "model 007-F5?"),
    "a speed under Normal beside Nominal": (["           Unid.    Normal    Nominal\nRotação    rpm      1540      1750"], "speed 1750 rpm?"),
    "a model after its maker": (["\n" * 9 + "Pump model:   Peerless - 6AE14"], "vendor Peerless?|model Peerless - 6AE14?"),
    "a model after its series": (["Pump model:   Aqualine - 065-050-200"], "model Aqualine - 065-050-200"),
    "a symbol's column beside a label of two lines": (["Impeller diameter   D   250 mm\n(maximum)\n\n\nHead                H   62 m\nat shut-off"], "maximum_impeller_diameter 250 mm"),
    "a competitor in a sentence": (["Manufacturer   Corvane\nInterchangeable with Goulds pumps"], "vendor Corvane?"),
    "German and Dutch compounds": (["Istförderstrom          100 m3/h\nEffektive Förderhöhe    50 m\nPomptoerental           2950 rpm"], f"{AT_DUTY}|speed 2950 rpm"),
    "a bare BEP on a datasheet with no shaft or duty": (["Density    998 kg/m3\nBEP flow   110 m3/h"], "liquid_density 998 kg/m3|bep_flow 110 m3/h?"),
    "a bare BEP beside a curve's limits": (["Min flow   20 m3/h\nBEP flow   110 m3/h"], "minimum_flow 20 m3/h|rated_bep_flow 110 m3/h?"),
    "symbols in a column between labels and values": (["Förderhöhe           H      50 m\nMotornennleistung    P2     6,5 kW\nMax. Förderstrom     Q      140 m3/h"], "rated_head 50 m|maximum_flow 140 m3/h"),
    "a size that is a range of models": (["Pump size   33-92SV"], "model 33-92SV?"),
    "a supply of either frequency": (["Frequency   50/60 Hz"], "line_frequency 50 Hz?"),
    "a tag with its service": (["Tag no.   P-551 - Acid recovery"], "tag P-551?"),
    "a title with the supply in brackets": (["*TOP-K 25/10 (1~230 V, PN 10)*\n" + DUTY], f"model TOP-K 25/10?|{AT_DUTY}"),
    "a supply in short": (["Motor    15 hp, TEFC, 460/3/60"], "line_frequency 60 Hz?"),
    "a speed in a caption": (["Curve drawn at 2900 rpm - see notes 1"], "speed 2900 rpm?"),
    "a gravity in a sentence": (["We offer it for glycol (SG 1.04), as asked"], "liquid_density 1.04 g/cm3?"),
    "a model with its stages or extras": (["Pump / Stages:   6CK15A / 1", "Model:   6CK15A with suction guide"], "model 6CK15A"),
    "a bolt's size and the paper's": ([DUTY + "Size    M16x300\nSize    A3"], AT_DUTY),
    "a title with more than the model": (["*12A01910 SP 17-10, 50 Hz*\n" + DUTY], f"model SP 17-10?|line_frequency 50 Hz?|{AT_DUTY}"),
    "a plant's tag among other codes": (["P714604      108-PM-102\n\n108-P-102/202 A/B"], "tag 108-P-102/202 A/B?"),
    "words after a value that say it is another": (["Head    62 m at shut-off\nPower   27.3 kW at end of curve\nImpeller diameter   260 mm (max)"], "maximum_impeller_diameter 260 mm"),
    "roles after their values": (["Capacity   90 m3/h (normal) / 100 m3/h (rated)\nHead       50 m at rated flow"], AT_DUTY),
    "one stage's figures": (["Rated flow   100 m3/h\nHead         75 m/stage\nPower        23.4 kW per stage"], "rated_flow 100 m3/h"),
    "two units and both figures": (["Rated flow   m3/h (gpm)   100 (440)\nRated head (m/ft)         50 / 164"], AT_DUTY),
    "two units and one figure": (["Rated power, kW (hp)   74.6"], "power 74.6 kW?"),
    "two units and a note's number": (["Rated power, kW (hp)   74.6 (2)"], "power 74.6 kW?"),
    "a thousands mark in US units": (["Rated flow   1,265 gpm"], "rated_flow 1265 USgpm"),
    "a dash for a minus sign": (["Pumping temperature   –42 °C\nSuction pressure      - 0.35 barg"], "pumping_temperature -42 °C|suction_pressure -0.35 barg?"),
    "a pressure that its label calls absolute": (["Suction pressure (abs)   3.5 bar"], "suction_pressure 3.5 bara"),
    "a pressure that is neither gauge nor absolute": (["Suction pressure   350 kPa"], "suction_pressure 350 kPag?"),
    "the highest suction pressure, named second": (["Suction pressure, rated / max   4.2 / 6.0 bar.g"], "suction_pressure 6 barg"),
    "the liquid's state in German": (["Betriebstemperatur   80 °C\nkin. Viskosität      0,37 mm²/s\nZulaufdruck max.     1,5 bar ü\nWerkstoff Welle      1.4021"], "pumping_temperature 80 °C|liquid_viscosity 0.37 mm2/s|suction_pressure 1.5 barg|material.grade 1.4021"),
    "a design temperature": ([DUTY + "*Mechanical design*\nTemperature      150 °C"], AT_DUTY),
    "a temperature that the pump can stand": (["Max. operating temperature   140 °C"], "pumping_temperature 140 °C?"),
    "a cold density for a hot liquid": (["Specific gravity      0.87 @ 15 °C\nPumping temperature   220 °C"], "liquid_density 0.87 g/cm3?|pumping_temperature 220 °C"),
    "a catalogue's limits": ([DUTY + "*Operating limits*\nMax. suction pressure   10 barg\nMax. speed              3600 rpm"], f"{AT_DUTY}|maximum_speed 3600 rpm?"),
    "a shop test's water": ([DUTY + "*Shop test*\nDensity          998 kg/m3"], f"{AT_DUTY}|liquid_density 998 kg/m3?"),
    "the vapour's properties": ([DUTY + "*Vapour*\nViscosity        0.012 cP"], AT_DUTY),
    "the pump that is to be replaced": ([DUTY + "*Existing pump*\nManufacturer     Oldham\nSpeed            1450 rpm"], f"{AT_DUTY}|speed 1450 rpm?"),
    "a motor's sheet with no heading": ([DUTY, "Voltage   400 V\nCurrent   39.5 A\nPoles     2\n" + "\n" * 8 + "Max. axial thrust   2100 N"], f"{AT_DUTY}|axial_thrust 2100 N?"),
    "a selection program's user": (["Company:   Harbour Water\n" + DUTY], AT_DUTY),
    "a figure in the second pump's column alone": (["                Main     Booster\nFlow    m3/h    100      100\nSpeed   rpm              1480"], "rated_flow 100 m3/h|speed 1480 rpm?"),
    "columns for water and for the viscous liquid": (["               Water    Viscous\nFlow   m3/h    108      100\nHead   m       54       50"], AT_DUTY),
    "a revision's mark beside an empty box": (["                            Rev.\nRated head    m     50      2\nRated power   kW            1"], "rated_head 50 m"),
    "lines' numbers beside empty boxes": (["Rated head   50 m      12\nRated power        kW        13\nImpeller diameter      mm         14"], "rated_head 50 m"),
    "units far to the right": (["Rated flow   100" + " " * 35 + "m3/h\nRated head   50" + " " * 36 + "m"], AT_DUTY),
    "a range of speeds": (["Speed range   1500 - 2950 rpm"], "minimum_speed 1500 rpm?|maximum_speed 2950 rpm?"),
    "a remark after a value": (["Flow   600 m3/h total for three pumps\nHead   50 m (1st stage)\nSuction pressure   0.4 barg vacuum"], "rated_flow 600 m3/h?|rated_head 50 m?|suction_pressure 0.4 barg?"),
    "columns for operating and design": (["               Operating    Design\nFlow   m3/h    90           100"], "rated_flow 100 m3/h"),
}  # fmt: skip


def stated(text):
    return dict(one.split(" ", 1) for one in text.split("|"))


@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_is_read_or_doubted(habit):
    pages, expected = HABITS[habit]
    assert summary(proposed(pdf(*pages))) == stated(expected)


def test_the_files_author_is_proposed_as_the_vendor():
    assert summary(proposed(pdf(DUTY, info="/Author (Corvane Pumps Ltd)")))["vendor"] == "Corvane Pumps Ltd?"


def test_a_watermark_across_the_values_changes_nothing():
    slanted = "BT 0.8 g /B 40 Tf 0.87 0.5 -0.5 0.87 60 500 Tm (REV 2 DRAFT 77) Tj ET"
    assert summary(proposed(pdf(DUTY, after=slanted))) == stated(AT_DUTY)


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_sideways_page_is_stood_upright_and_its_boxes_with_it(rotation):
    upright = proposed(pdf(DUTY))["rated_head"].likeliest.origin.box
    # The text runs up the page, which is then turned further by its own entry.
    content = pdf(DUTY, before="0 1 -1 0 595 0 cm", size=(595, 842), page_entries=f"/Rotate {rotation}")
    reading = read_file("file", content)
    assert summary(reading.proposed[0]) == stated(AT_DUTY)
    assert (reading.pages[0].turn + rotation) % 360 == 90
    assert reading.proposed[0]["rated_head"].likeliest.origin.box == pytest.approx(upright, abs=0.002)


def test_a_values_box_is_where_it_was_drawn():
    origin = proposed(pdf("cover", DUTY))["rated_head"].likeliest.origin
    left, top, right, bottom = origin.box
    # Drawn at 30 + 17 letters of 4.8 pt, on the baseline 42 pt from the top. "50 m" is 17.8 pt wide in Helvetica 8.
    assert (origin.page, left * 842, right * 842) == (2, pytest.approx(111.6, abs=1), pytest.approx(129.4, abs=1))
    assert top * 595 < 42 - 5.7 < 42 < bottom * 595 < 46


def test_a_pack_of_pumps_gives_a_bid_for_each_and_each_its_own_values():
    sheet = "Tag no.   {}\nVendor    Acme\nRated flow   {} m3/h\nRated head   {} m"
    pages = [sheet.format("P-1A/B", 100, 50), "Tag no.   P-1A\nSpeed   2950 rpm", sheet.format("P-2", 30, 80)]
    first, second = map(summary, read_file("file", pdf(*pages)).proposed)
    assert (first["rated_flow"], first["speed"]) == ("100 m3/h", "2950 rpm")
    assert second == stated("tag P-2|vendor Acme|rated_flow 30 m3/h|rated_head 80 m")


def test_untagged_pumps_are_told_apart_by_their_duties():
    pages = [DUTY, "Capacity     300 m3/h\nTotal head   20 m"]
    assert [summary(one)["rated_head"] for one in read_file("file", pdf(*pages)).proposed] == ["50 m", "20 m"]


def test_a_quotations_items_on_one_page_are_a_bid_each():
    item = "Model   {}\nFlow    {} m3/h\nHead    {} m\n\n"
    bids = read_file("file", pdf(item.format("CK 50-250", 45, 78) + item.format("CK 80-315", 130, 120))).proposed
    assert list(map(summary, bids)) == [
        stated("model CK 50-250|rated_flow 45 m3/h|rated_head 78 m"),
        stated("model CK 80-315|rated_flow 130 m3/h|rated_head 120 m"),
    ]


def test_an_alternative_for_the_same_duty_is_not_mixed_with_the_base_offer():
    pages = [
        f"*Base offer*\n{DUTY}Model            CK 50-250\nSpeed            2940 rpm",
        f"*Alternative offer*\n{DUTY}Model            CK 65-500\nSpeed            1470 rpm",
    ]
    assert list(map(summary, read_file("file", pdf(*pages)).proposed)) == [
        stated(f"{AT_DUTY}|model CK 50-250|speed 2940 rpm"),
        stated(f"{AT_DUTY}|model CK 65-500|speed 1470 rpm"),
    ]


def test_one_pumps_speeds_side_by_side_are_not_refused_as_a_table_of_bids():
    table = """
        Tag            P-40
                       Unit     Min. speed     Rated     Max. speed
        Speed          rpm      1800           2850      3150
        Flow           m3/h     63             100       110
        Head           m        20             50        61
        Shaft power    kW       4.6            18.2      24.6
    """
    expected = stated(f"{AT_DUTY}|speed 2850 rpm|minimum_speed 1800 rpm|maximum_speed 3150 rpm|power 18.2 kW")
    assert expected.items() <= summary(proposed(pdf(table))).items()


def test_a_quotation_with_a_column_for_each_pump_gives_a_bid_for_each():
    table = """
        Description     Unit     Item 1          Item 2
        Tag no.                  P-101 A/B       P-204
        Model                    DB 150/32       KP 50/20
        Capacity        m3/h     300             45
        Total head      m        30              52
        Speed           rpm      1470            2900
    """
    first, second = read_file("file", pdf(table)).proposed
    assert summary(first) == stated(
        "tag P-101 A/B?|model DB 150/32?|rated_flow 300 m3/h?|rated_head 30 m?|speed 1470 rpm?"
    )
    assert summary(second) == stated("tag P-204?|model KP 50/20?|rated_flow 45 m3/h?|rated_head 52 m?|speed 2900 rpm?")
    assert second["speed"].likeliest.origin.box[0] == pytest.approx((30 + 4.8 * 41) / 842, abs=0.002)
    assert [bid.vendor for bid in read_file("file", pdf(table), defaults={"vendor": "A"}).bids] == ["A", "A"]


def test_the_existing_pump_beside_the_offer_is_no_vendor():
    table = b"Parameter,Unit,Existing,Proposed\nTag,,P-1,P-1\nSpeed,rpm,1470,2950\nL3/D4,1/mm,2.5,1.2\n"
    (bid,) = read_file("file", table, defaults={"vendor": "A"}).bids
    assert (bid.vendor, bid.l3_d4) == ("A", pytest.approx(1200))


def test_a_title_blocks_small_labels_in_the_corners_of_their_boxes_are_read():
    cells = [(5, 40, 100, "PUMP TYPE"), (11, 90, 88, "CK 80-250"), (5, 200, 100, "BHP RATED"), (11, 250, 88, "34.7")]
    block = " ".join(f"BT /F {size} Tf {x} {y} Td ({text}) Tj ET" for size, x, y, text in cells)
    assert summary(proposed(pdf(DUTY, after=block))) == stated(f"model CK 80-250?|power 34.7 hp?|{AT_DUTY}")


def test_a_quotations_price_headings_are_no_vendors():
    quotation = """
        Pos.   Description             Qty     Unit price     Total DKK
        10     Sea water pump          2       68.400         136.800
               Tag no.                 :       SW-P01
               Capacity                :       320 m3/h
               Total head              :       28 m
               Speed                   :       1470 rpm
    """
    read = summary(proposed(pdf(quotation)))
    assert {path: one.rstrip("?") for path, one in read.items()} == stated(
        "tag SW-P01|rated_flow 320 m3/h|rated_head 28 m|speed 1470 rpm"
    )


def test_small_print_down_a_margin_does_not_turn_the_page():
    margin = f"BT /F 3 Tf 0 1 -1 0 800 50 Tm ({'The diameters are for reference only. ' * 4}) Tj ET"
    assert summary(proposed(pdf(DUTY, after=margin))) == stated(AT_DUTY)


def test_a_printed_tables_tags_may_start_with_their_unit():
    listed = """
        Tag no.         Vendor    Rated flow (m3/h)    Rated head (m)    Speed (rpm)
        Unit 1 P-101    Acme      100                  50                2950
        Unit 2 P-201    Acme      30                   80                2950
        """
    assert [bid.tag for bid in read_file("file", pdf(listed)).bids] == ["Unit 1 P-101", "Unit 2 P-201"]


def test_a_parts_lists_headings_are_no_tags():
    sheet = """
                             Feet          Meters
        Max flow             10 gpm        38 l/min
        Max head             20.5 ft       6.2 m
        Impeller diameter    2.187 in      55.5 mm
        Max liquid temp.     190 °F        87 °C
        RPM                  3450
        Item                 Description   Part number
        1                    Housing       0130-0021
    """
    read = summary(proposed(pdf(sheet)))
    assert ("tag" in read, read["impeller_diameter"].rstrip("?")) == (False, "2.187 in")


def test_a_value_that_cannot_be_its_labels_is_listed_and_refuses_nothing():
    reading = read_file("file", pdf(DUTY + "Speed            0 rpm"), defaults={"tag": "P-1", "vendor": "A"})
    assert not reading.problems
    assert reading.bids[0].speed is None
    assert "'0 rpm' beside 'Speed'" in reading.ignored[0]


def test_a_documents_bid_holds_its_sure_values_alone():
    (bid,) = read_file("file", pdf(DUTY + MOTOR + "Speed   2980 rpm"), defaults={"tag": "P-1", "vendor": "A"}).bids
    assert (bid.rated_head, bid.speed) == (50, None)


def test_a_faulty_list_of_pumps_is_refused_alone_but_not_with_its_datasheets():
    listed = """
        Tag no.    Rated flow (m3/h)    Rated head (m)    Power (kW)    Speed (rpm)
        P-1        100                  50                19            2950
        P-2        30                   80                11            2-pole
        """
    assert read_file("file", pdf(listed), defaults={"vendor": "A"}).problems
    sheets = ["Tag no.   P-1\n" + DUTY, "Tag no.   P-2\nRated flow   30 m3/h\nRated head   80 m"]
    reading = read_file("file", pdf(listed, *sheets), defaults={"vendor": "A"})
    assert [(bid.tag, bid.rated_head) for bid in reading.bids] == [("P-1", 50), ("P-2", 80)]


def test_a_printed_table_can_be_read_as_a_document_instead():
    content = pdf("Tag     Vendor     L3/D4 (1/mm)\nP-1     Acme       1,5,2\nP-1     Borg       2.4")
    table = read_file("file", content)
    assert table.problems
    assert [(one.key, one.chosen) for one in table.questions if one.key == "read_as"] == [("read_as", "table")]
    assert len(read_file("file", content, {"read_as": "document"}).pages) == 1


def test_a_test_sheets_columns_are_not_taken_for_vendors():
    book, saved = Workbook(), io.BytesIO()
    rows = [["Tag", "P-5"], [], ["Quantity", "Unit", "Rated", "Polynomial", "Spline"]]
    rows += [
        ["Flow", "m3/h", 240, 240, 240],
        ["Differential head", "m", 173, 183, 181],
        ["Speed", "rpm", 3570, 3570, 3570],
    ]
    rows += [["Flow", "m3/h", None, 50, 150], ["Differential head", "m", None, 228, 216]]
    for row in rows:
        book.active.append(row)
    book.save(saved)
    values = summary(proposed(saved.getvalue()))
    assert (values["tag"], values["rated_head"].rstrip("?")) == ("P-5", "173 m")


def test_a_second_offer_for_one_pump_is_an_alternative():
    content = pdf(DUTY, "Rated flow       300 m3/h\nRated head       20 m")
    bids = read_file("file", content, defaults={"tag": "P-1", "vendor": "A"}).bids
    assert [(bid.alternative, bid.rated_head) for bid in bids] == [(None, 50), ("Offer 2", 20)]
