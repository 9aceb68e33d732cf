"""Standard forms and calculation workbooks: blocks side by side, boxes left empty, and lists that look like bids."""

import io
import json
from datetime import date
from itertools import pairwise

import pytest
from openpyxl import Workbook

from evaluations.intake.formats.cells import in_format
from evaluations.intake.proposals import sure_values
from evaluations.intake.reader import read_file
from shaftreview.cli import main
from tests.intake.documents.paper import pdf, proposed, summary
from tests.intake.files import HEADER, as_workbook, as_xlsx, read, refusal, saved

DATASHEET = """
== Datasheet
Tag | P-7
Rated flow | 120 | m3/h
Rated head | 64 | m
Pump speed | 2960 | rpm
"""
STATED = {"tag": "P-7", "rated_flow": "120 m3/h", "rated_head": "64 m", "speed": "2960 rpm"}
BESIDE = {
    "pipe data": """
== Pipes
Item | Material | Viscosity (cP)
1 | Copper | 1.5
2 | Concrete | 6
""",
    "conversions": """
== Units
Parameter | SI | US | Factor
Flow | m3/h | gpm | 4.403
Head | m | ft | 3.281
Speed | rpm | rpm | 1
""",
    "drop-down lists": """
== Lists
Pump type | Vendor | Speed (rpm)
OH1 | Local | 1500
OH2 | Imported | 3000
""",
}


@pytest.mark.parametrize("name", BESIDE)
def test_a_table_of_something_else_does_not_make_bids_of_a_datasheet(name):
    assert sure_values(proposed(as_xlsx(DATASHEET + BESIDE[name]))) == STATED


def test_a_faulty_table_of_bids_is_refused_though_a_datasheet_is_bound_with_it():
    bids = "== Bids\n" + HEADER.replace(",", "|") + "P-7|Acme|2960|130|70|1.2\nP-7|Birch|fast|140|72|1.4"
    assert "'fast' is not a number" in refusal(as_xlsx(DATASHEET + bids))


def test_a_half_cleared_sheet_from_another_job_names_no_pump_for_sure():
    old = "== Report\nTag | P-90\nNominal flow | 700 | m3/h\n"
    first, second = read(as_xlsx(DATASHEET + "Manufacturer | Corvane\n" + old)).proposed
    assert summary(first) == STATED | {"vendor": "Corvane"}
    assert summary(second) == {"tag": "P-90?", "vendor": "Corvane?", "rated_flow": "700 m3/h?"}


def test_a_date_over_a_column_is_no_vendor():
    book = as_workbook("Description | Unit | Acme | x\nTag | | P-7 | P-7\nL3/D4 | 1/mm | 1.2 | 1.4")
    book.active["D1"] = date(2024, 3, 1)
    assert "cell D1, vendor: holds a date" in refusal(saved(book))


def test_nothing_of_a_refused_table_is_shown_as_sure(tmp_path, capsys):
    path = tmp_path / "bids.csv"
    others = "".join(f",Remark {letter}" for letter in "abcdefghijklmnopqrst")
    path.write_text(f"{HEADER.strip()}{others}\nP-7,Acme,2960,130,70,1.2\nP-7,Birch,fast,140,72,1.4\n")
    main(["read", str(path), "--json"])
    shown = json.loads(capsys.readouterr().out)
    assert {one["sure"] for one in shown["bids"][0]["values"].values()} == {False}
    main(["read", str(path)])
    assert (len(shown["ignored"]), capsys.readouterr().err.count("Not read")) == (20, 10)


HABITS = {
    "a coupling's model": (
        """
        Coupling: spacer
        MANUFACTURER   Flexmann        MODEL   S71-225
        """,
        "model",
        "S71-225?",
    ),
    "a legend of who fills what in": (
        "Supplier:   Supplier if not by purchaser",
        "vendor",
        "Supplier if not by purchaser?",
    ),
    "an empty box over another line": (
        """
        JOB NO.   7731      ITEM NO.
        Order code          R-118
        """,
        "tag",
        "R-118?",
    ),
    "only the lowest density": (
        """
                                Maximum     Minimum
        Relative density                    0.74
        """,
        "liquid_density",
        "0.74 g/cm3?",
    ),
    "a heading over empty boxes": (
        """
                                Maximum     Minimum
        Liquid name
        Vapor pressure
        Specific heat
        Chlorides
        Pour point
        Viscosity (cP)                      0.5
        """,
        "liquid_viscosity",
        "0.5 cP?",
    ),
    "units at the end of a block": (
        """
        Flow:     260                                     (gpm)    Curve number:
        Head:     300                                     (ft)     Impeller type:
        """,
        "rated_head",
        "300 ft",
    ),
}


@pytest.mark.parametrize("name", HABITS)
def test_a_forms_habit(name):
    text, field, expected = HABITS[name]
    assert summary(proposed(pdf(text)))[field] == expected


def test_a_ranges_upper_end_is_not_the_minimum_flow():
    text = """
        IMPELLER DIA. RATED         MAX.      MIN.
        PREFERRED OPER. REGION        TO      920      (gpm)
    """
    assert "minimum_flow" not in proposed(pdf(text))


@pytest.mark.parametrize(
    "text",
    [
        "MANUFACTURER                MODEL\nLIQUID CHARACTERISTICS",
        "Data provided by:    Purchaser    Supplier    Supplier if not by purchaser",
    ],
)
def test_a_heading_or_a_legend_is_no_sure_vendor(text):
    assert sure_values(proposed(pdf(text + "\n\nRated head    64 m"))) == {"rated_head": "64 m"}


def test_a_couplings_maker_in_a_workbook_is_not_the_vendor():
    rows = ["== Construction", "ROTOR:" + "|" * 20 + "COUPLING: (7.2.3) (7.2.13.f)" + "|" * 20 + "Rev"]
    boxes = {"RIGID": "NO", "SPACER": "YES", "KEYED": "YES", "MANUFACTURER": "Flexmann"}
    rows += ["|" * 21 + label + "|" * 9 + value for label, value in boxes.items()]
    assert sure_values(proposed(as_xlsx(DATASHEET + "\n".join(rows)))) == STATED


def test_a_form_whose_head_is_left_empty_is_still_a_document():
    form = DATASHEET.replace("| 64 |", "| |") + "Shaft power | 29 | kW\nImpeller diameter | 230 | mm\n"
    assert sure_values(proposed(as_xlsx(form + BESIDE["pipe data"])))["rated_flow"] == "120 m3/h"


@pytest.mark.parametrize("cells", ["2.0,1/mm,max.", "1.2,1/mm,to,1.4,1/mm", "8.5,1/mm,x 10-1"])
def test_a_csv_form_is_refused_for_a_figure_that_the_next_cell_qualifies(cells):
    reading = read_file("file", f"Pump data sheet\nTag,P-1\nVendor,Corvane\nL3/D4,{cells}\n".encode())
    assert {problem.field for problem in reading.problems} == {"l3_d4"}


@pytest.mark.parametrize("cells", ["310,mm,Max.,,mm", "310,mm,X,Closed", "mm,310,Max.,mm,330"])
def test_a_csv_forms_next_label_or_tick_qualifies_nothing(cells):
    content = f"Pump data sheet\nTag,P-1\nVendor,Corvane\nRated impeller diameter,{cells}\n"
    assert read_file("file", content.encode()).bids[0].document()["impeller_diameter"] == "310 mm"


def test_a_datasheet_on_a_grid_of_narrow_merged_cells_is_a_document_unless_a_table_stands_beside_it():
    book = Workbook()
    sheet, saved = book.active, io.BytesIO()
    lines = [
        ("Item No.", "P-101 A/B", "", "Service", "Reflux", ""),
        ("Manufacturer", "Corvane Pumps", "", "Model", "CX 80-250", ""),
        ("Capacity, rated", 180, "m3/h", "Capacity, normal", 160, "m3/h"),
        ("Diff. head", 120, "m", "NPSHa", 8.3, "m"),
        ("Speed", 2980, "rpm", "Efficiency", 74, "%"),
        ("Overhang", 250, "mm", "Min. flow", 55, "m3/h"),
        ("Casing", "Steel", "", "Suction pressure", 3, "barg"),
        ("Seal", "Single", "", "Impeller dia. rated", 305, "mm"),
    ]
    for row, cells in enumerate(lines, 1):
        for (first, last), cell in zip(pairwise((1, 10, 18, 21, 31, 38, 42)), cells, strict=True):
            sheet.cell(row, first, cell)
            sheet.merge_cells(None, row, first, row, last - 1)
    sheet["AE5"] = "#REF!"
    book.save(saved)
    reading = read_file("file", saved.getvalue())
    values = summary(*reading.proposed)
    assert [values[key] for key in ("tag", "rated_flow", "speed")] == ["P-101 A/B", "180 m3/h", "2980 rpm"]
    assert any("cell AE5: it holds the error #REF!" in line for line in reading.ignored)

    table = book.create_sheet("Bids")
    table.append(["Tag", "Vendor", "BEP flow (m3/h)", "L3/D4 (1/mm)"])
    table.append(["P-102", "Corvane", 140, 1.1])
    table.append(["P-103", "Corvane", 160, 1.2])
    book.save(saved := io.BytesIO())
    assert not read_file("file", saved.getvalue()).is_document


@pytest.mark.parametrize(("code", "shown"), [('"< "0.0', "< 2"), ('0" per stage"', "2 per stage")])
def test_words_in_a_number_format_stay_with_the_figure(code, shown):
    assert in_format(2.0, code) == shown
