"""Confirming a document over the API, and the origins that its values keep."""

from datetime import timedelta

import pytest

from evaluations.datasheet.bid import Bid
from evaluations.models.bids import Origins, Revision
from evaluations.models.files import PageImage
from evaluations.services.bidding import pumps, value_origins
from evaluations.services.operations import housekeeping
from tests.api.client import Api, file
from tests.intake.documents.paper import pdf
from tests.services.bidding.documents.datasheets import PIN, datasheet
from tests.support.world import offer, person, submit, work

SURE = {"pump_type": "OH2", "speed": "2980 rpm", "rated_flow": "780 m3/h", "liquid_density": "850 kg/m3"}
NAMES = {"tag": "P-101", "vendor": "Vendor A"}


def send(world, user, content=None, query="?hold=true", **names):
    sent = {"project": world.project.pk, "file": file(content or datasheet(), "heron.pdf"), **names}
    address = Api(user).post(f"uploads/{query}", sent, expect=202)["upload_url"]
    work()
    return address


def confirm(user, address, *corrections):
    api = Api(user)
    if corrections:
        assert api.post(f"{address}correct/", {"bids": list(corrections)}, expect=200)["errors"] == []
    job = api.post(f"{address}confirm/", expect=202)
    work()
    return [api.get(one["url"]) for one in api.all(job["revisions_url"])]


def words(revision):
    return {path: origin["words"] for path, origin in revision["origins"].items()}


def test_with_nobodys_word_only_the_sure_values_are_stored(world):
    api = Api(world.vendor_a)
    upload = api.get(send(world, world.vendor_a, query=""))
    head = upload["reading"]["proposed"][0]["rated_head"]
    assert (head["sure"], [one["given"] for one in head["candidates"]]) == (False, ["150 m", "150 ft"])
    assert (upload["state"], Revision.objects.latest("created_at").document) == ("imported", NAMES | SURE)
    tried = api.post("uploads/?dry_run=true", {"project": world.project.pk, "file": file(datasheet())}, expect=200)
    assert "Not sure, so not used: Rated head, 150 m" in tried["notes"]


def test_a_document_stored_unseen_under_another_tag_than_its_own_says_so(world):
    pumps.create(actor=world.buyer, project=world.project, tag="P-777")
    sheet = pdf("*P-777*\n\nPump speed    2980 rpm")
    upload = Api(world.vendor_a).get(send(world, world.vendor_a, sheet, query="", tag="P-101"))
    assert upload["reading"]["notes"] == ["This document seems to name P-777, not P-101."]
    sent = {"project": world.project.pk, "file": file(sheet), **NAMES}
    notes = Api(world.buyer).post("uploads/?dry_run=true", sent, expect=200)["notes"]
    assert "This document names P-777, another pump of this project, and not P-101." in notes


def test_each_value_keeps_where_it_was_read_and_who_settled_it_through_later_revisions(world):
    address = send(world, world.buyer)
    assert [one["field"] for one in Api(world.buyer).get(address)["errors"]] == ["vendor"]
    settled = {"accept": {"rated_head": 1}, "values": {"vendor": "Heron", "overhang": "280 mm", "liquid_density": None}}
    Api(world.engineer).post(f"{address}correct/", {"bids": [settled | {"pin": PIN}]}, expect=200)
    settled["values"]["speed"] = "2975 rpm"
    (first,) = confirm(world.buyer, address, settled | {"pin": PIN})
    assert [first["values"].get(name) for name in ("rated_head", "bep_flow", "bep_head", "liquid_density")] == [
        *("150 ft", "900 m3/h", "165 m", None)
    ]
    expected = {
        "pump_type": "Read from heron.pdf, page 1",
        "rated_flow": "Read from heron.pdf, page 1",
        "rated_head": "Read from heron.pdf, page 1, and confirmed by Engineer",
        "speed": "Typed by Buyer on the vendor's behalf, beside heron.pdf",
        **dict.fromkeys(("bep_flow", "bep_head"), "Read from the curve in heron.pdf, page 1, by Engineer"),
        "overhang": "Typed by Engineer on the vendor's behalf, beside heron.pdf",
    }
    assert words(first) == expected
    # The seventh line of the sheet, from its 23rd column.
    left, top, right, bottom = first["origins"]["rated_flow"]["box"]
    assert (left < 140 / 842 < right, top < 100 / 595 < bottom, bottom - top < 12 / 595) == (True, True, True)

    submit(world.checker, world.project, Bid.model_validate(first["values"] | {"overhang": "290 mm"}))
    table = b"Tag,Vendor,BEP flow (m3/h),BEP head (m),Overhang (mm)\nP-101,Heron,900,170,290\n"
    (third,) = confirm(world.buyer, send(world, world.buyer, table))
    assert {path: (one["way"], one["by"], one["revision"], one["cell"]) for path, one in third["origins"].items()} == {
        "bep_flow": ("curve", "Engineer", 1, ""),
        "bep_head": ("read", "Buyer", 3, "D2"),
        "overhang": ("typed", "Checker", 2, ""),
    }


def test_a_vendor_learns_nothing_of_the_buyers_file_from_an_origin_even_in_its_own_later_revision(world):
    (entered,) = confirm(world.buyer, send(world, world.buyer, vendor="Vendor A"), {"pin": PIN})
    bid = submit(world.vendor_a, world.project, Bid.model_validate(entered["values"] | {"l3_d4": "1.3 1/mm"}))
    shown = Api(world.vendor_a).get(f"revisions/{bid.revision_id}/")
    assert {"Typed by Vendor a", "Read from the curve by the buyer", "Submitted by the buyer"} == {
        *words(shown).values()
    }
    assert {(one["upload"], one["page"], one["file"]) for one in shown["origins"].values()} == {(None, None, "")}


def test_a_revision_of_release_1_0_claims_no_more_than_who_submitted_it(world):
    submit(world.vendor_a, world.project, offer(l3_d4="1.3 1/mm"))
    Origins.objects.all().delete()
    bid = submit(world.engineer, world.project, offer(l3_d4="1.4 1/mm"))
    found = value_origins.of(bid.revision, for_vendor=False)
    assert [(found[path].words, found[path].revision) for path in ("speed", "l3_d4")] == [
        ("Submitted by Vendor a", 2),
        ("Typed by Engineer on the vendor's behalf", 3),
    ]


def test_neither_the_letterhead_nor_a_typed_name_makes_a_vendors_document_anothers_bid(world):
    address = send(world, world.vendor_a, datasheet(maker="Manufacturer  Vendor B"), vendor="Vendor B")
    for other in (world.buyer, world.admin, world.vendor_b):
        Api(other).post(f"{address}correct/", {"bids": [{}]}, expect=404)
        Api(other).send("GET", f"{address}pages/", expect=404)
    colleague = person("colleague", company=world.vendor_a.company)
    world.enquiry_a.people.add(colleague)
    (revision,) = confirm(colleague, address, {"values": {"vendor": "Vendor B"}})
    assert (revision["vendor"], world.bid_b.revisions.count()) == ("Vendor A", 1)
    assert Api(world.buyer).send("GET", f"{address}pages/").content == b"page 1"
    Api(world.buyer).post(f"{address}correct/", {"bids": [{}]}, expect=403)


def test_a_correction_that_cannot_be_used_names_each_fault_and_changes_nothing(world):
    api, address = Api(world.vendor_a), send(world, world.vendor_a)
    before = api.get(address)
    faulty = {"accept": {"rated_head": 2, "power": 0}, "values": {"overhang": 280, "sped": "1 rpm", "model": {"a": 1}}}
    errors = api.post(f"{address}correct/", {"bids": [faulty]}, expect=400)["errors"]
    assert {one["field"] for one in errors} == {"rated_head", "power", "overhang", "sped", "model"}
    api.post(f"{address}correct/", {"bids": [{"index": 1}]}, expect=400)
    assert api.get(address) == before


def test_a_second_document_adds_to_what_stands_when_its_turn_comes(world):
    first, second = send(world, world.vendor_a), send(world, world.vendor_a)
    api = Api(world.vendor_a)
    api.post(f"{first}correct/", {"bids": [{"values": {"overhang": "280 mm"}}]}, expect=200)
    api.post(f"{first}confirm/", expect=202)
    (last,) = confirm(world.vendor_a, second, {"values": {"seal_diameter": "60 mm"}, "keep_earlier": True})
    assert last["values"] == NAMES | SURE | {"overhang": "280 mm", "seal_diameter": "60 mm"}
    assert [last["origins"][path]["revision"] for path in ("overhang", "speed")] == [2, 3]


def test_one_of_a_documents_pumps_can_be_left_out_and_its_later_pages_are_drawn_when_wanted(world):
    api, address = Api(world.vendor_a), send(world, world.vendor_a, datasheet("P-999", "P-101"))
    assert "P-999 is not one of the pumps" in api.get(address)["errors"][0]["detail"]
    assert [one["tag"] for one in confirm(world.vendor_a, address, {"left_out": True})] == ["P-101"]
    PageImage.objects.all().delete()
    assert api.send("GET", f"{address}pages/?number=2", expect=409)["Retry-After"]
    work()
    assert api.send("GET", f"{address}pages/?number=2").content == b"page 2"
    api.send("GET", f"{address}pages/?number=3", expect=404)


def test_an_abandoned_document_is_tidied_away_with_its_pages(world, monkeypatch):
    send(world, world.vendor_a)
    assert PageImage.objects.exists()
    monkeypatch.setattr(housekeeping, "KEPT", timedelta(0))
    housekeeping.tidy()
    assert (PageImage.objects.count(), world.project.uploads.count()) == (0, 0)


def table(tag):
    return f"Tag,Vendor,Speed (rpm)\n{tag},Vendor A,2980\n".encode()


@pytest.mark.parametrize("content", [table, datasheet])
@pytest.mark.parametrize(("role", "written"), [("vendor_a", "P-201A/B"), ("buyer", "P-201")])
def test_a_tag_that_is_written_otherwise_goes_to_its_pump(world, role, written, content):
    pump = pumps.create(actor=world.buyer, project=world.project, tag="P-201 A/B")
    world.enquiry_a.pumps.add(pump)
    send(world, getattr(world, role), content(written), query="", vendor="Vendor A")
    assert (pump.bids.count(), world.project.pumps.count()) == (1, 2)


def test_one_of_a_pair_is_only_offered_and_a_vendor_is_offered_no_pump_that_it_was_not_asked_about(world):
    for tag in ("P-201 A/B", "P-201B", "P-201A/C"):
        pump = pumps.create(actor=world.buyer, project=world.project, tag=tag)
        if "C" not in tag:
            world.enquiry_a.pumps.add(pump)
    api, address = Api(world.vendor_a), send(world, world.vendor_a, table("P-201A"))
    upload = api.get(address)
    question = upload["reading"]["questions"][0]
    assert (upload["state"], question["chosen"]) == ("refused", "")
    assert [value for value, _ in question["options"]] == ["P-201 A/B", "P-101", "P-201B"]
    api.post(f"{address}choose/", {"choices": {question["key"]: "P-201 A/B"}}, expect=202)
    work()
    assert confirm(world.vendor_a, address)[0]["tag"] == "P-201 A/B"


def test_files_that_were_read_together_make_one_new_pump_between_them(world):
    addresses = [send(world, world.buyer, table(tag)) for tag in ("P-7A/B", "P-7")]
    assert [confirm(world.buyer, one)[0]["tag"] for one in addresses] == ["P-7A/B", "P-7A/B"]
