"""Files that bring bids in."""

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Literal

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema_field
from pydantic import AfterValidator, Field
from rest_framework import serializers

from evaluations.api import immediate_evaluation
from evaluations.api.collection import Collection
from evaluations.api.endpoint import Door, operation, stored_file
from evaluations.api.inputs import ABSENT, DIGITS, EXAMPLE_ID, FileInput, Id, Input, Numbers, Truth, Words, text
from evaluations.api.paging import InProject, Where
from evaluations.api.problems import RefusedError, located, summary
from evaluations.api.representations import (
    NUMBERS,
    TEXT,
    TEXTS,
    Account,
    Link,
    Plain,
    Shown,
    component,
    document,
    fields,
    record_of,
)
from evaluations.api.resources.jobs import ERRORS, JobShown, errors_of
from evaluations.datasheet.bid import Bid
from evaluations.datasheet.changes import label_of
from evaluations.datasheet.fields import Count, Name, storable
from evaluations.datasheet.problems import InputError, Problem, validated
from evaluations.intake.isolated_reader import read_capped
from evaluations.intake.json_document import load_json
from evaluations.models.files import Upload
from evaluations.models.jobs import Job
from evaluations.models.projects import Project
from evaluations.services import files
from evaluations.services.bidding import bid_matching, file_tags, pump_duties, uploads
from evaluations.services.bidding.documents import page_images
from evaluations.services.bidding.documents.corrections import Correction, offers_in

FATES = ("new", "revised", "repeated")
QUESTION = record_of(
    {
        "key": TEXT,
        "prompt": TEXT,
        "options": {"type": "array", "items": {**TEXTS, "description": "A value, and its label."}},
        "chosen": TEXT,
        "needed": {"type": "boolean", "description": "Whether it stands behind one of the errors."},
    }
)
NUMBER, TRUTH = {"type": "number"}, {"type": "boolean"}
BOX = {"type": ["array", "null"], "items": NUMBER, "description": "Left, top, right, bottom: page fractions."}
PLACE = {"place": TEXT, "page": {"type": ["integer", "null"]}, "box": BOX, "sheet": TEXT, "cell": TEXT}
CANDIDATE = record_of(
    {
        "text": {**TEXT, "description": "As it is written."},
        "label": {**TEXT, "description": "The words beside it."},
        "given": {"description": "As the bid document takes it."},
        "value": {"description": "In SI base units, or as text."},
        "doubt": {**TEXT, "description": "Why it is not sure; empty if it is."},
        "origin": record_of(PLACE),
    }
)
PROPOSAL = record_of({"sure": TRUTH, "candidates": {"type": "array", "items": CANDIDATE}}, "The likeliest is first.")
PAGE = record_of(
    {"number": {"type": "integer"}, "width": NUMBER, "height": NUMBER, "scanned": TRUTH, "has_curves": TRUTH},
    "Its size is in points, as it stands upright. Its image is at `pages/?number=`.",
)
CORRECTIONS = {
    "type": "array",
    "items": {
        "type": "object",
        "description": "`left_out`, `keep_earlier`, and `values`: each with `value`, `by`, and a `candidate` or `pin`.",
    },
}
READING = record_of(
    {
        "bids": {"type": "array", "items": component("BidValues")},
        "sources": {"type": "array", "items": {"type": "object"}, "description": "For each bid, each field's cell."},
        "ignored": TEXTS,
        "notes": TEXTS,
        "questions": {"type": "array", "items": QUESTION},
        "proposed": {
            "type": "array",
            "items": {"type": "object", "additionalProperties": PROPOSAL},
            "description": "For each pump of a document, each field's readings. Empty for a table.",
        },
        "pages": {"type": "array", "items": PAGE},
    }
)


class Choices(Input):
    example = {"choices": {}}

    choices: dict[Words, Annotated[str, text(200), AfterValidator(storable)]] = Field(
        max_length=2000, description="For each of the reading's questions, its key and an option's value."
    )
    tag: Name = Field(ABSENT, description="For a file that names no pump.")
    vendor: Name = Field(ABSENT, description="For a file that names no vendor.")


class BidCorrection(Correction):
    index: Count = Field(0, description="Its place in the reading's `proposed`.")


class Corrections(Input):
    example = {"bids": [{"accept": {"speed": 0}, "values": {"tag": "P-101", "l3_d4": "1.12 1/mm"}}]}

    bids: list[BidCorrection] = Field(min_length=1, max_length=200)

    @property
    def by_index(self) -> dict[int, Correction]:
        if len({one.index for one in self.bids}) < len(self.bids):
            raise InputError([Problem("two have the same index; give each its place in `proposed`", "bids")])
        return {one.index: one for one in self.bids}


class PageNumber(Input):
    number: Annotated[int, DIGITS] = Field(1, description="Of the page, from 1.")


class NewUpload(Numbers, FileInput):
    example = {"project": EXAMPLE_ID, "file": "datasheet.xlsx", "document_number": "VD-0042", "transmittal": "TR-17"}

    project: Id
    tag: Name = Field(ABSENT, description="For a file that names no pump.")
    vendor: Name = Field(ABSENT, description="For a file that names no vendor.")
    choices: str = Field(ABSENT, description="A JSON object: answers to the reader's questions, as for `choose`.")

    @property
    def defaults(self) -> dict[str, str]:
        return {name: value for name, value in (("tag", self.tag), ("vendor", self.vendor)) if value}

    @property
    def answers(self) -> dict[str, str]:
        try:
            return validated(Choices, {"choices": load_json((self.choices or "{}").encode())}).choices
        except InputError:
            raise InputError([Problem("must be a JSON object of questions' keys and values", "choices")]) from None


class DryRun(Input):
    dry_run: Truth = Field(False, description="Only check, and say what would be stored.")


class UploadOptions(DryRun):
    hold: Truth = Field(False, description="Read the file, and store no bid until `confirm`.")


class Forecast(Plain):
    """What would be stored. A repeated bid says what is stored already, and makes no revision."""

    new = serializers.IntegerField()
    revised = serializers.IntegerField()
    repeated = serializers.IntegerField()
    new_pumps = serializers.ListField(child=serializers.CharField())
    bids = document({"type": "array", "items": component("BidValues")}, help_text="As they were read.")
    notes = serializers.ListField(
        child=serializers.CharField(), help_text="What was ignored or assumed, and what pumps gain."
    )


def forecast(view: Door, project: Project, bids: list[Bid], **placed_by: Any) -> dict[str, Any]:
    placements = bid_matching.place(actor=view.user, project=project, bids=bids, **placed_by)
    fates = [one.fate.value for one in placements]
    return {
        **{fate: fates.count(fate) for fate in FATES},
        "new_pumps": list(dict.fromkeys(one.document["tag"] for one in placements if one.pump is None)),
        "bids": [one.document for one in placements],
        "notes": [],
    }


def _dry_run(view: Door, given: NewUpload) -> dict[str, Any]:
    project = view.named(Project, given.project, "project")
    bid_matching.require_may_submit(view.user, project)
    files.check_size(len(view.file))
    defaults = given.defaults | ({"vendor": view.user.company.name} if view.user.company else {})
    choices = given.answers
    with immediate_evaluation.turn(view):
        reading = read_capped(
            files.plain_name(given.file),
            view.file,
            file_tags.for_the_reader(choices),
            defaults,
            seconds=immediate_evaluation.SECONDS,
        )
    unsaved = Upload(project=project, company=view.user.company, choices=choices, defaults=defaults)
    reading.notes += uploads.other_pumps_named(unsaved, reading, uploads.settle(unsaved, reading))
    try:
        if reading.problems:
            raise InputError(reading.problems)
        foreseen = forecast(view, project, reading.bids, numbers=given.numbers)
    except InputError as error:
        errors = [{**located(found, in_body=False), "pointer": "#/file"} for found in error.problems]
        raise RefusedError(400, summary(error.problems), errors) from None
    added = pump_duties.additions(view.user, project, reading.requirements)
    described = [f"{one.stated.tag} takes its {' and '.join(one.fields)} from this file" for one in added if one.fields]
    warnings = [warning for one in added for warning in one.warnings()]
    unsure = [
        f"Not sure, so not used: {label_of(Bid, path)}, {offer.proposed[path].likeliest.text}"
        for offer in offers_in(reading, [])
        for path in offer.unsettled
        if path not in defaults
    ]
    notes = [*reading.ignored, *reading.notes, *file_tags.remarks(reading), *unsure, *described, *warnings]
    return {**foreseen, "notes": notes}


class NumberFilters(InProject):
    document_number: Annotated[Words, Where("document_number")] = ABSENT
    document_revision: Annotated[Words, Where("document_revision")] = ABSENT
    transmittal: Annotated[Words, Where("transmittal")] = ABSENT


class UploadFilters(NumberFilters):
    state: Annotated[Literal["reading", "refused", "ready", "importing", "imported"], Where("state")] = ABSENT
    sha256: Annotated[Words, Where("file", str.lower)] = ABSENT


class UploadSummaryShown(Shown):
    collection, joined = "uploads", ("uploaded_by",)
    left_out: ClassVar[Sequence[str]] = ("reading", "corrections")

    sha256 = serializers.CharField(source="file_id")
    file_url = Link("uploads/{0.pk}/file/")
    job_url = Link("jobs/{0.job_id}/", needs="job_id")
    receipt_url = Link("receipts/{0.receipt_id}/", needs="receipt_id", help_text="Once it is submitted.")
    uploaded_by = Account()
    counts = serializers.SerializerMethodField(help_text="What importing would do, or did; null while it is unread.")
    errors = serializers.SerializerMethodField(help_text="Why it was refused.")  # type: ignore[assignment]

    class Meta:
        model = Upload
        fields = fields(
            *("project", "name", "state", "sha256", "file_url", "job_url", "receipt_url"),
            *(*NUMBERS, "counts", "errors", "uploaded_by"),
        )

    @extend_schema_field({**record_of({fate: {"type": "integer"} for fate in FATES}), "nullable": True})
    def get_counts(self, upload: Upload) -> dict[str, int] | None:
        is_known = "new" in upload.outcome and upload.state != Upload.State.READING
        return {fate: upload.outcome[fate] for fate in FATES} if is_known else None

    @extend_schema_field(ERRORS)
    def get_errors(self, upload: Upload) -> list[dict[str, str]]:
        return errors_of(upload)


class UploadShown(UploadSummaryShown):
    left_out = ()

    reading = serializers.SerializerMethodField(help_text="What was read, and from where.")
    corrections = document(CORRECTIONS, help_text="Beside `proposed`, what was settled. Empty until `correct`.")

    class Meta(UploadSummaryShown.Meta):
        fields = (*UploadSummaryShown.Meta.fields, "reading", "corrections")

    @extend_schema_field({**READING, "nullable": True})
    def get_reading(self, upload: Upload) -> dict[str, Any] | None:
        return upload.reading and {name: upload.reading.get(name, []) for name in READING["required"]}


class Uploads(Collection[Upload]):
    """A file of bids, as it was sent: a table (CSV, a workbook, JSON) or a document (a PDF, a scan, a form).

    A vendor sees only its own, and the buyer sees a vendor's once it is submitted.
    """

    shows, listed, filters = UploadShown, UploadSummaryShown, UploadFilters

    @operation(takes=NewUpload, query=UploadOptions, gives=JobShown, status=202, dry_run=(_dry_run, Forecast))
    def create(self, given: NewUpload) -> Job | None:
        """Upload a file of bids.

        All its bids are stored and evaluated, or none is. A bid that repeats its latest revision makes no new one.
        Of a document, only the sure values are stored: send it with `hold` to settle the others with `correct`.
        """
        return uploads.receive(
            actor=self.user,
            project=self.named(Project, given.project, "project"),
            name=given.file,
            content=self.file,
            choices=given.answers,
            defaults=given.defaults,
            numbers=given.numbers,
            import_if_sound=not self.query.hold,
        ).job

    @operation("get", "file", gives="application/octet-stream")
    def download(self) -> HttpResponse:
        """Download the file, as it was sent."""
        upload = self.subject()
        return stored_file(upload.file_id, upload.name)

    @operation("post", takes=Choices, gives=JobShown, status=202)
    def choose(self, given: Choices) -> Job | None:
        """Answer the reader's questions.

        The file is read again, and then waits for `confirm`.
        """
        names = given.sent("choices")
        return uploads.choose(actor=self.user, upload=self.subject(), choices=given.choices, names=names).job

    @operation("get", "pages", query=PageNumber, gives=page_images.MEDIA_TYPE)
    def page(self) -> HttpResponse:
        """Download the image of a document's page.

        Until a worker has drawn it, the answer is 409 with `Retry-After`.
        """
        upload = get_object_or_404(self.rows().only("project"), pk=self.kwargs["id"])
        image = page_images.fetch(upload, self.query.number)
        if image is None:
            raise RefusedError(409, "The page is being drawn. Ask again in a moment.", headers={"Retry-After": "1"})
        if not image:
            raise RefusedError(404, "This page cannot be drawn.")
        return HttpResponse(image, page_images.MEDIA_TYPE)

    @operation("post", takes=Corrections)
    def correct(self, given: Corrections) -> Upload:
        """Accept, type or pin a document's values.

        The upload is then `ready` for `confirm`, or `refused` with what it still lacks, such as the tag.
        Its reading's `bids` are what would be stored.
        """
        return uploads.correct(actor=self.user, upload=self.subject(), by_index=given.by_index)

    @operation("post", gives=JobShown, status=202)
    def confirm(self) -> Job | None:
        """Submit an upload that is ready. Only the side that uploaded it can."""
        return uploads.confirm(actor=self.user, upload=self.subject()).job
