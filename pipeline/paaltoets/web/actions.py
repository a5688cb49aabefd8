"""What the forms do. Each returns the address to go to next, or nothing to stay where the form was."""

from collections.abc import Callable
from dataclasses import asdict
from datetime import date
from typing import get_args

from paaltoets.model import InputError, OcrMode, Text
from paaltoets.render import wording
from paaltoets.store.dossiers import refuse_conflict
from paaltoets.store.dossiers_state import Details, Edit
from paaltoets.web import correction_forms, file_forms, intake, load_forms, settings, words
from paaltoets.web.letter import conclusion
from paaltoets.web.letter.compose import compose
from paaltoets.web.letter.passages import mark_of
from paaltoets.web.review import standard_request
from paaltoets.web.visit import GONE, PROSE, Visit


def _details(visit: Visit) -> Details:
    case_number = visit.text("case_number", missing=Text("Vul het zaaknummer in.", "Enter the case number."))
    return Details(case_number, visit.text("address"), visit.text("applicant", PROSE))


def _ocr(visit: Visit) -> OcrMode:
    modes: tuple[OcrMode, ...] = get_args(OcrMode)
    return visit.choice("ocr", modes) if "ocr" in visit.form else "auto"


def open_dossier(visit: Visit) -> str:
    desk, reviewer, details, ocr = visit.desk, visit.reviewer, _details(visit), _ocr(visit)
    delivery, assignee, due = intake.sort_files(visit.files()), visit.text("assignee"), visit.day("due")
    if delivery.contents:
        intake.require_report(delivery)
    with desk.store.transaction():
        number = desk.dossiers.open(reviewer, details)
        if assignee or due:
            desk.dossiers.assign(number, reviewer, assignee, due, desk.dossiers.get(number).seen)
        if delivery.contents:
            intake.submit(desk, desk.dossiers.get(number), reviewer, delivery, ocr)
    visit.jobs.of(desk.dossiers.get(number))
    return f"/dossiers/{number}/files"


def upload(visit: Visit) -> str:
    purpose = visit.choice("purpose", words.PURPOSE) if "purpose" in visit.form else None
    intake.submit(visit.desk, visit.dossier, visit.reviewer, intake.sort_files(visit.files()), _ocr(visit), purpose)
    visit.jobs.of(visit.desk.dossiers.get(visit.dossier.id))
    return f"/dossiers/{visit.dossier.id}/files"


def describe(visit: Visit) -> None:
    visit.desk.dossiers.describe(visit.dossier.id, visit.reviewer, _details(visit), visit.seen)


def assign(visit: Visit) -> None:
    visit.desk.dossiers.assign(visit.dossier.id, visit.reviewer, visit.text("assignee"), visit.day("due"), visit.seen)


def remove(visit: Visit) -> str:
    reason = visit.text(
        "reason", missing=Text("Geef de reden van het verwijderen.", "Give the reason for removing it.")
    )
    if visit.text("confirm").casefold() != " ".join(visit.dossier.details.case_number.split()).casefold():
        raise InputError(
            Text(
                "Niet verwijderd: typ ter bevestiging het zaaknummer van dit dossier.",
                "Not removed: type this dossier's case number to confirm.",
            )
        )
    visit.desk.remove(visit.dossier, visit.reviewer, reason, visit.seen)
    return "/"


def cancel(visit: Visit) -> None:
    visit.jobs.cancel(visit.dossier, visit.reviewer, visit.seen)


def retry(visit: Visit) -> None:
    visit.jobs.retry(visit.dossier)


def unlock(visit: Visit) -> None:
    """For the version in `?v=`, or else for the upload that waits."""
    waiting = visit.dossier.upload
    report = waiting.report if waiting and "v" not in visit.request.query_params else None
    shut = report or visit.desk.shut(visit.revision) or visit.revision.report
    visit.desk.unlock(shut, str(visit.form.get("password", "")))
    visit.jobs.retry(visit.dossier)


def decide(visit: Visit) -> None:
    review, ruling = visit.open_review, visit.choice("ruling", ("confirmed", "dismissed", "open"))
    # By key, not by id: a key stands for the finding as the page showed it.
    by_key = {review.revision.check.keys[finding.id]: finding for finding in review.result.findings}
    keys = [str(key) for key in visit.form.getlist("finding")]
    if not keys:
        raise InputError(Text("Vink ten minste één plaats aan.", "Tick at least one place."))
    if not by_key.keys() >= set(keys):
        raise InputError(GONE)
    first = by_key[keys[0]]
    why = Text("Geef de reden van de afwijzing.", "Give the reason for dismissing it.")
    reason = visit.text("reason", PROSE, missing=why if ruling == "dismissed" else None)
    request = visit.text("request", PROSE)
    standard = {text for key in by_key for text in asdict(standard_request(by_key[key])).values()}
    title = wording.joined([review.title(first), review.pages(by_key[key] for key in keys)])
    visit.record(
        "decided",
        keys=keys,
        ruling=None if ruling == "open" else ruling,
        reason="" if ruling == "open" else reason,
        request=request if ruling == "confirmed" and request not in standard else "",
        title=asdict(wording.joined([title, first.message], ": ")),
    )


def remark(visit: Visit) -> None:
    revision = visit.open_review.revision
    identity = visit.whole("remark") if visit.text("remark") else None
    if identity is not None and identity not in revision.remarks:
        raise InputError(GONE)
    if identity is not None and "withdraw" in visit.form:
        visit.record("withdrew", remark=identity, text=revision.remarks[identity].text)
        return
    page = visit.page(len(revision.report.pages)) if visit.text("page") else None
    visit.record(
        "remarked",
        remark=identity,
        text=visit.text("text", PROSE, missing=Text("Schrijf de opmerking.", "Write the remark.")),
        request=visit.text("request", PROSE),
        page=page,
        clause=visit.text("clause"),
    )


def recheck(visit: Visit) -> None:
    change = Text("Met de huidige regels en instellingen", "With the present rules and settings")
    visit.desk.check_again(visit.open_review.dossier, visit.reviewer, change, seen=visit.seen)


def conclude(visit: Visit) -> None:
    review = visit.open_review
    outcome = visit.choice("outcome", words.OUTCOME, Text("Kies een conclusie.", "Choose a conclusion."))
    explanation = visit.text("explanation", PROSE)
    if "aware" not in visit.form:
        raise InputError(
            Text(
                "Vink aan dat u hebt gezien wat niet is getoetst en wat nog openstaat.",
                "Tick that you have seen what was not checked and what is still open.",
            )
        )
    refuse_conflict(visit.dossier, "concluded", {}, visit.seen)  # first, since the page may not show what follows
    if (against := conclusion.objection(review, outcome)) and not explanation:
        raise InputError(
            Text(
                "U gaat akkoord hoewel {against}. Schrijf uw reden in de toelichting; die komt in de brief.",
                "You approve although {against}. Write your reason in the explanation; it goes into the letter.",
            ).format(against=against)
        )
    # The form shows these only for the outcomes that they go with.
    conditions = visit.texts("condition", PROSE) if outcome == "conditional" else []
    reply_by = None if outcome == "approved" else visit.day("reply_by")
    if reply_by and reply_by < date.today():
        raise InputError(Text("De reactietermijn is al verstreken.", "The reply date has already passed."))
    if outcome != "approved" and not (explanation or conditions or compose(review, "", visit.lang).items):
        raise InputError(
            Text(
                "De brief zou geen enkele reden noemen. Bevestig een bevinding of schrijf een toelichting.",
                "The letter would give no reason at all. Confirm a finding, or write an explanation.",
            )
        )
    visit.record(
        "concluded",
        outcome=outcome,
        explanation=explanation,
        undecided=review.revision.undecided,
        reply_by=reply_by and reply_by.isoformat(),
        conditions=conditions,
    )


def reword(visit: Visit) -> None:
    """Each field is named for a passage of the letter and the standard words that the page showed for it."""
    passages = {each.key: each for each in compose(visit.open_review, "", visit.lang).passages.values()}
    texts: dict[str, dict[str, str] | None] = {}
    for name in visit.form:
        key, is_passage, mark = name.rpartition("@")
        if not is_passage:
            continue
        typed, passage = visit.text(name, 10 * PROSE), passages.get(key)
        if passage is None or passage.mark != mark:
            if mark_of(typed) != mark:
                raise InputError(GONE)
        elif visit.text("restore") == key or typed == passage.standard != passage.text:
            texts[key] = None
        elif typed != passage.text:
            texts[key] = asdict(Edit(mark, typed))
    if texts:
        visit.record("worded", texts=texts)


def set_up(visit: Visit) -> None:
    """A form of the settings page."""
    office, reviewer, name = visit.desk.office, visit.reviewer, visit.choice("setting", settings.TITLES)
    if office.is_fixed(name):
        raise InputError(settings.FIXED)
    if "reset" in visit.form:
        office.reset(name)
    elif name == "conditions":
        lines = (" ".join(line.split()) for line in visit.text("conditions", 4 * PROSE).splitlines())
        office.put(name, reviewer, "", "\n".join(filter(None, lines)).encode())
    elif len(files := visit.files()) == 1:
        office.put(name, reviewer, intake.file_name(files[0][0]), files[0][1])
    else:
        raise InputError(Text("Kies één bestand.", "Choose one file."))


# By the last part of their address.
ACTIONS: dict[str, Callable[[Visit], str | None]] = {
    "describe": describe,
    "assign": assign,
    "remove": remove,
    "cancel": cancel,
    "retry": retry,
    "unlock": unlock,
    "decide": decide,
    "remark": remark,
    "correct": correction_forms.correct,
    "uncorrect": correction_forms.uncorrect,
    "cpt": file_forms.change_cpt,
    "role": file_forms.change_role,
    "undo": file_forms.undo,
    "recheck": recheck,
    "design-load": load_forms.save,
    "conclude": conclude,
    "reword": reword,
}
