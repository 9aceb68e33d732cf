"""From a file to revisions: read by a worker, shown to the person, then imported whole.

A file is submitted when it is confirmed, or at once with `import_if_sound`. Its receipt then fixes whose bids it holds,
their time and their order. The workers act on the receipt and the upload's `company`, never with a person's rights.
"""

import logging
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from functools import partial
from itertools import compress
from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import ProtectedError, QuerySet
from django.http import Http404

from accounts.models import User
from evaluations.checks.batch import seldom_collecting
from evaluations.datasheet.bid import Duty
from evaluations.datasheet.fields import fields_of
from evaluations.datasheet.problems import InputError, Problem
from evaluations.datasheet.tags import KnownTags
from evaluations.intake.isolated_reader import read_capped
from evaluations.intake.what_was_read import Progress, Reading
from evaluations.models.files import StoredFile, Upload
from evaluations.models.jobs import Job
from evaluations.models.projects import Project
from evaluations.models.receipts import Fate, Receipt
from evaluations.services import access, events, field_assignment, files, jobs
from evaluations.services.bidding import bid_matching, file_tags, forecasts, receipts, value_origins
from evaluations.services.bidding.documents import corrections, other_tags, page_images
from evaluations.services.bidding.documents.corrections import Correction, Offer
from evaluations.services.bidding.submission_plan import Plan
from evaluations.services.errors import ConflictError

logger = logging.getLogger(__name__)

State = Upload.State
# What may have changed between a person's click and the worker's turn.
REFUSALS = (InputError, ConflictError, PermissionDenied, Http404)
# Released under these names.
BIDS_LOOKED_AT, FINDINGS_SHOWN, SENT_AGAIN = forecasts.BIDS_LOOKED_AT, forecasts.FINDINGS_SHOWN, forecasts.SENT_AGAIN
# How often an import is planned while others go on writing, before it makes them wait.
UNLOCKED_PLANS = 3
_MOVING = ("state", "choices", "defaults", "corrections", "receipt", "job")


@transaction.atomic
def receive(
    *,
    actor: User,
    project: Project,
    name: str,
    content: bytes,
    choices: Mapping[str, str] | None = None,
    defaults: Mapping[str, str] | None = None,
    numbers: Mapping[str, str] | None = None,
    import_if_sound: bool = False,
    batch: UUID | None = None,
) -> Upload:
    """Keep a file and have it read. No bid is stored before `confirm`, unless `import_if_sound`.

    A document is then imported with its sure values alone. Files that are sent together share a `batch`.
    """
    bid_matching.require_may_submit(actor, project)
    files.check_size(len(content))
    upload = Upload(project=project, uploaded_by=actor, company=actor.company, name=files.plain_name(name))
    field_assignment.assign(upload, numbers or {}, upload.numbers)
    upload.file_id, upload.batch = files.keep(content), batch
    upload.choices = dict(choices or {})
    upload.defaults = _defaults(actor, defaults or {})
    if import_if_sound:
        access.lock(project)
        bid_matching.require_may_submit(actor, project)
        _issue_receipt(actor, upload)
    _start(actor, upload, State.READING, "read_upload", import_if_sound=import_if_sound)
    if import_if_sound or not upload.company:
        _record_arrival(upload)
    return upload


@transaction.atomic
def choose(
    *, actor: User, upload: Upload, choices: Mapping[str, str], names: Mapping[str, str] | None = None
) -> Upload:
    """Read the file again with the person's answers. It then waits for `confirm`, even if it was submitted before.

    `names` are a tag and a vendor for a file that names none.
    """
    _hold(actor, upload, State.READY, State.REFUSED)
    before, upload.choices, upload.receipt = upload.choices, dict(choices), None
    upload.corrections, upload.defaults = [], _defaults(actor, {**upload.defaults, **(names or {})})
    _start(actor, upload, State.READING, "read_upload", import_if_sound=False)
    if not upload.company_id:
        summary = f"Chose how to read {upload}"
        events.record(
            "upload.changed", upload, summary, actor=actor, project=upload.project_id, before=before, after=choices
        )
    return upload


@transaction.atomic
def correct(*, actor: User, upload: Upload, by_index: Mapping[int, Correction]) -> Upload:
    """Keep what a person settled of a document's pumps. It is then ready, or refused for what it still lacks.

    Like `choose`, this leaves it waiting for `confirm`, even if it was submitted in vain before.
    """
    _hold(actor, upload, State.READY, State.REFUSED)
    upload.refresh_from_db(fields=["reading"])
    reading = Reading.from_json({**upload.reading, "bids": []}) if upload.reading else Reading()
    if not reading.is_document:
        raise ConflictError("Only a document's values are corrected. A table is read whole: answer its questions.")
    offers = corrections.offers_in(reading, upload.corrections)
    for index, correction in by_index.items():
        if not 0 <= index < len(offers):
            raise InputError([Problem(f"The document describes {len(offers)}, so there is no pump {index + 1}.")])
        offers[index] = corrections.corrected(offers[index], correction, reading.pages, actor)
    before, upload.corrections, upload.receipt = upload.corrections, [one.stored for one in offers], None
    made = settle(upload, reading)
    try:
        upload.state, upload.outcome = State.READY, _forecast(upload, reading, made)
    except InputError as error:
        upload.state, upload.outcome = State.REFUSED, {"problems": list(map(asdict, error.problems))}
    upload.reading = reading.to_json()
    upload.save(update_fields=["state", "outcome", "reading", "corrections", "receipt"])
    if not upload.company_id and before != upload.corrections:
        events.record(
            "upload.changed", upload, f"Went over the values of {upload}", actor=actor, project=upload.project_id
        )
    return upload


@transaction.atomic
def confirm(*, actor: User, upload: Upload) -> Upload:
    _hold(actor, upload, State.READY)
    _issue_receipt(actor, upload)
    _start(actor, upload, State.IMPORTING, "import_upload")
    if upload.company_id:
        _record_arrival(upload)
    events.record("upload.confirmed", upload, f"Confirmed {upload}", actor=actor, project=upload.project_id)
    return upload


@transaction.atomic
def discard(*, actor: User, upload: Upload) -> None:
    """Delete a vendor's file that is not submitted. The buyer's own are in the audit trail, and stay."""
    access.lock(upload.project)
    upload = access.find(actor, Upload, upload.pk)
    access.require_own_side(actor, upload)
    if not upload.company_id or upload.receipt_id or upload.state not in (State.READY, State.REFUSED):
        raise ConflictError("Only a vendor's file that has been read, and not submitted, can be discarded.")
    upload.delete()
    # The same bytes may be another upload's too.
    with suppress(ProtectedError):
        StoredFile.objects.filter(pk=upload.file_id).only("pk").delete()


def work_reading(job: Job) -> None:
    _work(job)


def settle(upload: Upload, reading: Reading) -> list[Offer]:
    """Make the reading's bids those that would be stored. For a document, returns the offer beside each."""
    made, company = [], upload.company
    if reading.is_document:
        offers = corrections.offers_in(reading, upload.corrections)
        made = corrections.make_bids(reading, offers, upload.defaults, company.name if company else "")
    elif company:
        leave_out_unanswered(reading)
    tags = file_tags.open_to(upload.project, company, forecasts.asked(upload))
    exact = {at for at, offer in enumerate(made) if "tag" in offer.corrected}
    file_tags.settle(reading, tags, upload.choices, for_vendor=bool(company), exact=exact)
    return made


def other_pumps_named(upload: Upload, reading: Reading, made: list[Offer]) -> list[str]:
    """Warnings for a document that is stored, with no person looking, under a tag that it does not bear."""
    if not made:
        return []
    known = KnownTags(file_tags.open_to(upload.project, upload.company, forecasts.asked(upload)))
    named = (
        other_tags.named_in(offer.proposed.get("tag"), bid.tag, known, for_vendor=bool(upload.company))
        for offer, bid in zip(made, reading.bids, strict=True)
    )
    return [one.warning for one in named if one]


def leave_out_unanswered(reading: Reading) -> None:
    """The vendor's workbook comes with each pump's tag and duty filled in. A column that holds no more is no bid."""
    filled_in = {"tag", "vendor", *fields_of(Duty)}
    answered = [any(value for name, value in bid.document().items() if name not in filled_in) for bid in reading.bids]
    if tags := [bid.tag for bid, given in zip(reading.bids, answered, strict=True) if not given]:
        named = ", ".join(tags[:20]) + (f" and {len(tags) - 20} more" if len(tags) > 20 else "")
        reading.ignored.insert(0, f"{named}: no value of an offer is given, so no bid is made")
        reading.bids, reading.sources = (
            list(compress(reading.bids, answered)),
            list(compress(reading.sources, answered)),
        )
        if not reading.bids and not reading.problems:
            reading.problems.append(Problem("No value of an offer is filled in, such as the speed or the BEP flow."))


def work_import(job: Job) -> None:
    _work(job)


def _hold(actor: User, upload: Upload, *states: str) -> None:
    project = Project.objects.get(pk=upload.project_id)
    access.lock(project)
    # Not the reading, which can be large enough to keep other writers waiting.
    upload.refresh_from_db(fields=_MOVING)
    access.require_own_side(actor, upload)
    bid_matching.require_may_submit(actor, project)
    if upload.state not in states:
        raise ConflictError(f"This upload is {upload.state}, so that cannot be done now.")


def _defaults(actor: User, names: Mapping[str, str]) -> dict[str, str]:
    return {**names, **({"vendor": actor.company.name} if actor.company else {})}


def _issue_receipt(actor: User, upload: Upload) -> None:
    asked = bid_matching.asked_of(upload.company, upload.project)
    upload.receipt = receipts.issue(actor, upload.project, file_name=upload.name, sha256=upload.file_id, asked=asked)


def _record_arrival(upload: Upload) -> None:
    """The buyer reads the events, so a vendor's file gets none before it is submitted."""
    details = {"actor": upload.uploaded_by, "project": upload.project_id, "after": {"sha256": upload.file_id}}
    events.record("upload.received", upload, f"Uploaded {upload}", **details)


def _start(actor: User, upload: Upload, state: str, kind: str, **payload: Any) -> None:
    upload.state = state
    upload.job = jobs.add(kind, {"upload": str(upload.pk), **payload}, project=upload.project_id, actor=actor)
    upload.save(update_fields=None if upload._state.adding else _MOVING)


def _work(job: Job) -> None:
    """Each step is stored only if the upload is still where it was, so it can be worked twice, or by two at once."""
    upload = _unfinished().filter(pk=job.payload["upload"], job=job).first()
    if upload is None:
        return
    # Not after a failure, which an earlier file may have caused.
    if upload.receipt and job.attempts <= 1:
        _work_earlier(upload, upload.receipt.created_at)
    _advance(upload, partial(jobs.show_progress, job))


def _unfinished() -> QuerySet[Upload]:
    working = Upload.objects.filter(state__in=(State.READING, State.IMPORTING))
    return working.select_related("project", "company", "receipt__sender", "receipt__company")


def _work_earlier(upload: Upload, received_at: datetime) -> None:
    """Store first what the same side submitted before, so that its revisions are numbered in order of receipt.

    Another side's files are not waited for. If one comes late, the bid's `stated_at` keeps it from standing.
    """
    earlier = _unfinished().filter(project=upload.project, company=upload.company, receipt__created_at__lt=received_at)
    earlier = earlier.exclude(job__state=Job.State.FAILED)
    for pk in list(earlier.order_by("receipt__created_at").values_list("pk", flat=True)):
        try:
            if one := earlier.filter(pk=pk).first():
                _advance(one)
        except Exception:
            logger.exception("Upload %s, received earlier, is left to its own job", pk)


@seldom_collecting()
def _advance(upload: Upload, progress: Progress | None = None) -> None:
    try:
        reading = _read(upload, progress) if upload.state == State.READING else Reading.from_json(upload.reading or {})
        if reading and upload.receipt:
            _import(upload, upload.receipt, reading)
    except REFUSALS as refusal:
        _refuse(upload, refusal)


def _unmoved(upload: Upload) -> QuerySet[Upload]:
    return Upload.objects.filter(pk=upload.pk, job=upload.job_id, state=upload.state)


def _read(upload: Upload, progress: Progress | None) -> Reading | None:
    """None if another worker got there first."""
    content, choices = files.fetch(upload.file_id), file_tags.for_the_reader(upload.choices)
    reading = read_capped(upload.name, content, choices, upload.defaults, progress=progress or (lambda done, of: None))
    made = settle(upload, reading)
    reading.notes += other_pumps_named(upload, reading, made) if upload.receipt else []
    if not _unmoved(upload).update(reading=reading.to_json()):
        return None
    if not upload.receipt:
        page_images.draw(upload, page_images.first_wanted(reading))
    upload.outcome = _forecast(upload, reading, made)
    state = State.IMPORTING if upload.receipt else State.READY
    _unmoved(upload).update(state=state, outcome=upload.outcome)
    upload.state = state
    return reading


def _forecast(upload: Upload, reading: Reading, made: list[Offer]) -> dict[str, Any]:
    if reading.problems:
        raise InputError(reading.problems)
    try:
        return forecasts.of(upload, reading, _adding(made))
    except InputError as error:
        raise InputError([corrections.at_its_offer(one, made) for one in error.problems]) from None


def _adding(made: list[Offer]) -> set[int]:
    return {at for at, offer in enumerate(made) if offer.keeps_earlier}


def _import(upload: Upload, receipt: Receipt, reading: Reading) -> None:
    for _ in range(UNLOCKED_PLANS):
        if _try_import(upload, receipt, reading):
            return
    with transaction.atomic():
        access.lock(upload.project)
        _try_import(upload, receipt, reading)


def _try_import(upload: Upload, receipt: Receipt, reading: Reading) -> bool:
    """False if someone changed these pumps or bids while the import was being planned."""
    # Again, since a file that was sent with this one may have made its pump meanwhile.
    made = settle(upload, reading)
    if reading.problems:
        raise InputError(reading.problems)
    plan = Plan(
        receipt,
        reading.bids,
        numbers=upload.numbers,
        upload=upload,
        requirements=reading.requirements,
        origins=[one.origins(reading.pages) for one in made] or list(map(value_origins.of_table, reading.sources)),
        adding=_adding(made),
    )
    counts = {fate.value: plan.count(fate) for fate in (Fate.NEW, Fate.REVISED, Fate.REPEATED, Fate.SUPERSEDED)}
    outcome = upload.outcome | counts | {"repeated_revisions": [str(revision.pk) for revision in plan.repeated]}
    with plan.prepared(), transaction.atomic():
        access.lock(upload.project)
        if not _unmoved(upload).exists():
            return True
        if not plan.still_holds():
            return False
        _unmoved(upload).update(state=State.IMPORTED, outcome=outcome)
        plan.store()
    return True


@transaction.atomic
def _refuse(upload: Upload, refusal: Exception) -> None:
    problems = refusal.problems if isinstance(refusal, InputError) else [Problem(str(refusal))]
    outcome = {"problems": [asdict(problem) for problem in problems]}
    access.lock(upload.project)
    if _unmoved(upload).update(state=State.REFUSED, outcome=outcome) and upload.receipt:
        receipts.mark_not_stored(upload.receipt, problems)
