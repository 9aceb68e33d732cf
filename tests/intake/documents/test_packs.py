"""A bid comes with other documents bound in, whose labels are the pump's own."""

import io

import pytest
from pypdf import PdfWriter

from tests.intake.documents.paper import pdf, proposed, summary
from tests.intake.files import as_xlsx

DUTY = "Rated flow       100 m3/h\nRated head       50 m\n"
AT_DUTY = {"rated_flow": "100 m3/h", "rated_head": "50 m"}
OTHERS = "Model            MX-90\nDensity          870 kg/m3\nFrequency        60 Hz\n"
PROSE = "Read these pages through before the unit is lifted, set down, wired or started for the first time.\n" * 8


def bound(*documents):
    """Each on paper of its own."""
    writer, saved = PdfWriter(), io.BytesIO()
    for at, pages in enumerate(documents):
        writer.append(io.BytesIO(pdf(*pages, size=(842 + 20 * at, 595))))
    writer.write(saved)
    return summary(proposed(saved.getvalue()))


def test_what_is_bound_in_is_offered_but_not_sure():
    doubted = {"model": "MX-90?", "liquid_density": "870 kg/m3?", "line_frequency": "60 Hz?"}
    assert bound([DUTY], [OTHERS]) == AT_DUTY | doubted


@pytest.mark.parametrize(
    "documents",
    [
        pytest.param([[DUTY, OTHERS]], id="the same layout"),
        pytest.param([["Tag    P-101\n" + DUTY], ["For P-101\n\n" + OTHERS]], id="the pump's tag"),
        pytest.param([["Harbour terminal\n\n" + DUTY], ["Harbour terminal\n\n" + OTHERS]], id="the same header"),
    ],
)
def test_a_page_that_goes_with_the_duty_is_the_pumps(documents):
    assert bound(*documents)["liquid_density"] == "870 kg/m3"


def test_a_cover_names_the_pump_and_the_bidder():
    assert bound(["Tag       P-101\nVendor    Corvane"], [DUTY]) == {"tag": "P-101", "vendor": "Corvane", **AT_DUTY}


def test_the_pumps_own_doubtful_value_leads():
    assert bound(["*Aqualine NB 65-160*\n" + DUTY], [OTHERS])["model"] == "Aqualine NB 65-160?"


def test_what_is_bound_in_still_casts_doubt():
    assert bound([DUTY + "Density          998 kg/m3"], [OTHERS])["liquid_density"] == "998 kg/m3?"


def test_a_selections_bep_is_not_the_maximum_impellers_for_a_shaft_on_another_page():
    values = bound([DUTY + "BEP flow         110 m3/h"], ["L3/D4    1.2 1/mm"])
    assert values == {**AT_DUTY, "l3_d4": "1.2 1/mm", "rated_bep_flow": "110 m3/h?"}


def test_nothing_is_sure_in_a_long_document_with_no_duty():
    assert set(bound([OTHERS + PROSE]).values()) == {"MX-90?", "870 kg/m3?", "60 Hz?"}


def test_a_workbooks_outline_dimensions_are_not_surely_the_shafts():
    form = "Tag | P-1\nVendor | Corvane\nRated flow | 100 m3/h\nRated head | 50 m\nL1 | 350 mm\nD1 | 65 mm\nH1 | 200 mm"
    values = summary(proposed(as_xlsx(form)))
    assert (values["overhang"], values["seal_diameter"]) == ("350 mm?", "65 mm?")
