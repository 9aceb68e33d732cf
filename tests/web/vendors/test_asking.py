import html
import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import load_workbook

from evaluations.checks.coverage import coverage_of
from evaluations.datasheet import bid as datasheet
from evaluations.datasheet.dotted_paths import value_at
from evaluations.models.bids import Bid
from evaluations.models.projects import Project
from evaluations.reports.asking_labels import label
from evaluations.services.asking import answers, questions
from tests.api.client import Api
from tests.checks.outline.test_verdicts import WHOLE
from tests.services.asking.conftest import BEP, SHAFT, thin
from tests.support.world import submit, work

CERTIFICATE = {"C": 0.41, "Mn": 0.85, "Si": 0.25, "Cr": 0.95, "Mo": 0.2}


def fields_in(page):
    """What a browser would send of the page's hidden, ticked and filled inputs, and of its units."""
    found = {}
    for tag in re.findall(r"<input [^>]*>", page.text):
        name, value = re.search(r'name="(.*?)"', tag), re.search(r'value="(.*?)"', tag)
        if name and value and "csrf" not in tag and ("checkbox" not in tag or "checked" in tag):
            found.setdefault(name[1], []).append(html.unescape(value[1]))
    return found | dict(re.findall(r'<select name="([^"]*@unit)".*?value="([^"]*)" selected', page.text))


@pytest.fixture
def two(world):
    """Vendor A is asked about two thin bids."""
    world.bids = [
        submit(world.buyer, world.project, thin(tag="P-101")),
        submit(world.buyer, world.project, thin(tag="P-102", **BEP)),
    ]
    world.grid = reverse("vendor_values", args=[world.project.pk, world.vendor_a.company_id])
    wanted = dict(zip(world.bids, (["bep_flow", "bep_head", "l3_d4"], ["l3_d4", "casing"]), strict=True))
    questions.ask(actor=world.buyer, project=world.project, wanted=wanted)
    return world


def test_the_short_form_asks_for_the_bep_in_the_units_of_the_duty(world, visit):
    bid = submit(world.buyer, world.project, thin(rated_flow="200 L/s", rated_head="490 ft"))
    questions.ask(actor=world.buyer, project=world.project, wanted={bid: ["bep_flow", "bep_head"]})
    fields = fields_in(visit(world.vendor_a).get(reverse("bid_values", args=[bid.pk])))
    assert (fields["bep_flow@unit"], fields["bep_head@unit"]) == ("L/s", "ft")


def test_one_button_asks_for_what_the_verdict_needs_and_the_short_form_brings_it(world, visit):
    bid = submit(world.buyer, world.project, thin(bep_head="165 m"))
    page = visit(world.buyer).get(bid.get_absolute_url())
    assert "between this bid and a verdict" in page.text
    visit(world.buyer).post(reverse("bid_ask", args=[bid.pk]), fields_in(page))
    client, address = visit(world.vendor_a), reverse("bid_values", args=[bid.pk])
    form = client.get(address)
    assert all(words in form.text for words in ("under the sleeve", "Maximum impeller", "BEP flow at maximum impeller"))
    assert f"{bid.pk}.bep_head" not in form.text
    typed = {f"{bid.pk}.{name}": text for name, text in {"bep_flow": "900", "overhang": "300"}.items()}
    refused = client.post(address, fields_in(form) | typed | {f"{bid.pk}.seal_diameter": "sixty"})
    assert "Nothing was stored" in refused.text
    sent = client.post(address, fields_in(refused) | {f"{bid.pk}.seal_diameter": "60"}, follow=True)
    assert "See the receipt" in sent.text
    work()
    assert "127.0%" in client.get(bid.get_absolute_url()).text


def test_every_check_that_the_page_names_runs_once_its_values_are_given(world, visit):
    whole = WHOLE | {"material": {"grade": "4140", "composition": CERTIFICATE}}
    whole = datasheet.Bid.model_validate(whole).document()
    bid = submit(world.buyer, world.project, thin(speed=whole["speed"]))
    client = visit(world.buyer)
    page = client.get(bid.get_absolute_url())
    client.post(reverse("bid_ask", args=[bid.pk]), fields_in(page) | {"all": ""})
    values = {path: value_at(whole, path) for path in bid.clarifications.get().wanted}
    answers.give(actor=world.vendor_a, project=world.project, replies=[answers.Reply(bid, values)])
    work()
    ran = [check.title for check in coverage_of(Bid.objects.get(pk=bid.pk).evaluation.result).ran]
    assert (sorted(ran), len(ran)) == (sorted(["Annex K stiffness", *page.context["checks"]]), 7)


def test_the_buyer_types_one_answer_after_another_on_the_vendors_behalf(world, visit):
    first, second = (submit(world.buyer, world.project, thin(vendor=name, **BEP)) for name in ("C", "D"))
    client, forms = visit(world.buyer), [reverse("bid_values", args=[bid.pk]) for bid in (first, second)]
    for bid, form in zip((first, second), forms, strict=True):
        assert client.post(reverse("bid_ask", args=[bid.pk]), {"needed": "l3_d4", "type": ""}).url == form
    assert client.post(forms[0], {f"{first.pk}.l3_d4": "1.2 1/mm", "onward": ""}).url == forms[1]
    assert "go on to" not in client.get(forms[1]).text
    assert "on the vendor&#x27;s behalf" in client.get(first.get_absolute_url()).text


def test_a_value_that_looks_wrong_is_shown_before_it_is_stored(two, visit):
    client, bid = visit(two.vendor_a), two.bids[1]
    slip = client.post(two.grid, {f"{bid.pk}.l3_d4": "40", "l3_d4@unit": "1/mm"})
    assert "Confirm the unit" in slip.text
    despite = re.search(r'name="despite" value="(\d+)"', slip.text)[1]
    assert Bid.objects.get(pk=bid.pk).revision == bid.revision
    client.post(two.grid, fields_in(slip) | {"despite": despite})
    assert Bid.objects.get(pk=bid.pk).revision.document["l3_d4"] == "40 1/mm"


def test_a_value_that_a_revision_has_overtaken_is_named_and_the_rest_stays_typed(two, visit):
    client, (first, second) = visit(two.vendor_a), two.bids
    typed = fields_in(client.get(two.grid)) | {f"{first.pk}.bep_flow": "910", f"{second.pk}.l3_d4": "1.2"}
    submit(two.buyer, two.project, thin(**BEP))
    late = client.post(two.grid, typed)
    assert "no longer asked for: BEP flow at maximum impeller 910" in late.text
    assert client.post(two.grid, fields_in(late)).status_code == 302
    assert Bid.objects.get(pk=second.pk).revision.document["l3_d4"] == "1.2 1/mm"


def test_the_workbook_fills_the_grid_with_only_what_was_asked(two, visit):
    client = visit(two.vendor_a)
    book = load_workbook(io.BytesIO(client.get(two.grid.rstrip("/") + ".xlsx").content))
    rows = {row[0].value: row for row in book["Bids"].iter_rows()}
    assert [cell.value for cell in rows["BEP head at maximum impeller"][3:]] == [None, 165]
    filled = {"BEP flow at maximum impeller": (900, 950), "Overhang L₁": (300, "12 in"), "Casing": (None, "diffuser")}
    for name, values in filled.items():
        rows[name][3].value, rows[name][4].value = values
    book.save(content := io.BytesIO())
    page = client.post(two.grid, {"workbook": SimpleUploadedFile("values.xlsx", content.getvalue())})
    assert "P-102: not asked for, so not taken: BEP flow at maximum impeller" in page.text
    assert '<option value="diffuser" selected>' in page.text
    client.post(two.grid, fields_in(page))
    first, second = (Bid.objects.get(pk=bid.pk).revision.document for bid in two.bids)
    assert (first["bep_flow"], first["overhang"]) == ("900 m3/h", "300 mm")
    assert (second["bep_flow"], second["overhang"]) == ("900 m3/h", "12 in")


def test_one_question_covers_all_that_a_vendors_bids_lack(world, visit):
    both = [submit(world.buyer, world.project, thin(tag=tag, vendor="Vendor C")) for tag in ("P-101", "P-102")]
    client, address = visit(world.buyer), reverse("vendor_ask", args=[world.project.pk, both[0].company_id])
    ticked = fields_in(client.get(address))
    assert "Nothing was asked" in client.post(address, ticked | {"email": "no address"}).text
    assert "Copy the link below" in client.post(address, ticked | {"email": "c@example.com"}, follow=True).text
    assert all({"bep_flow", "bep_head"} < set(bid.clarifications.get().wanted) for bid in both)


def test_the_api_asks_and_answers_as_the_pages_do(world):
    bid = submit(world.buyer, world.project, thin())
    buyer, vendor = Api(world.buyer), Api(world.vendor_a)
    (lack,) = buyer.get(f"clarifications/lacking/?bid={bid.pk}")["results"]
    assert lack["needed"][:2] == ["bep_flow", "bep_head"]
    made = buyer.post("clarifications/ask-for-values/", {"bids": [{"bid": bid.pk, "wanted": lack["needed"]}]}, 201)
    assert vendor.get(f"clarifications/{made['clarifications'][0]}/")["wanted"] == lack["needed"]
    refused = vendor.post("clarifications/give-values/", {"bids": [{"bid": bid.pk, "values": {"bep_flow": 9}}]}, 400)
    assert refused["errors"][0]["pointer"] == "#/bids/0/values/bep_flow"
    given = vendor.post("clarifications/give-values/", {"bids": [{"bid": bid.pk, "values": BEP | SHAFT}]})
    assert vendor.get(f"receipts/{given['receipt']}/")["bids"][0]["fate"] == "revised"
    assert given["bids"][0]["asked"] == []


def test_a_bid_with_only_its_duty_is_told_where_its_limit_will_lie(world, visit):
    bid = submit(world.buyer, world.project, thin(rated_flow="700 m3/h", rated_head="150 m"))
    low, high = (1.2 * 32 * (700 * 150 * share / 2980) ** -0.76 for share in (1.6 * 1.4, 0.9 * 0.8))
    page = " ".join(visit(world.buyer).get(bid.get_absolute_url()).text.split())
    assert f"between {low:.2g} 1/mm and {high:.2g} 1/mm" in page


def test_a_required_check_holds_the_verdict_back_and_its_values_are_needed(world, visit):
    Project.objects.update(required_checks={"unstated": ["bearings"]})
    bid = submit(world.buyer, Project.objects.get(), thin(**BEP, l3_d4="1.12 1/mm"))
    page = visit(world.buyer).get(bid.get_absolute_url())
    assert all(words in page.text for words in ("Missing data", "1 of 8 checks ran", "and not run: Bearing life"))
    assert "radial_bearing.designation" in fields_in(page)["needed"]


def test_the_workbook_of_a_single_bid_comes_back_through_the_api(world):
    values = {"radial_bearing.designation": "6310 C3", "material.grade": "4140", "vanes": 5}
    (question,) = questions.ask(actor=world.buyer, project=world.project, wanted={world.bid_a: list(values)})
    api, address = Api(world.vendor_a), f"clarifications/{question.pk}/"
    book = load_workbook(io.BytesIO(api.send("GET", f"{address}workbook/").content))
    rows = {row[0].value: row for row in book["Bids"].iter_rows()}
    for path, value in values.items():
        rows[label(path)][3].value = value
    book.save(content := io.BytesIO())
    read = api.post(f"{address}read-workbook/", {"file": SimpleUploadedFile("values.xlsx", content.getvalue())})
    assert ([one["values"] for one in read["bids"]], read["left_out"]) == ([values], [])
    assert api.post("clarifications/give-values/", {"bids": read["bids"]})["bids"][0]["asked"] == []
