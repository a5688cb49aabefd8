"""What the browser is sent: pages, parts of pages, pictures and files."""

from datetime import date, timedelta
from functools import cache
from typing import Any
from urllib.parse import quote

from jinja2 import Environment
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response

from paaltoets.model import QUANTITIES, ROLE_NAMES, Box, Lang, Text
from paaltoets.render import checklist, summary, wording
from paaltoets.render.compare import FATES
from paaltoets.render.compare_words import FATE
from paaltoets.render.letter import FIELDS, fields_of
from paaltoets.render.letter_template import standard_template
from paaltoets.render.templates import templates_of
from paaltoets.store.checks import Member
from paaltoets.store.dossiers import Missing
from paaltoets.store.dossiers_state import upload_of
from paaltoets.version import VERSION
from paaltoets.web import corrections, design_load, guards, history, outgoing, pile_groups, settings, words
from paaltoets.web import review as reviews
from paaltoets.web.letter import conclusion
from paaltoets.web.letter.compose import compose
from paaltoets.web.visit import Visit

_NOT_HERE = Text("Dit staat niet in het dossier.", "This is not in the dossier.")


@cache
def _templates(lang: Lang) -> Environment:
    environment = templates_of("paaltoets.web", lang)
    environment.globals.update(
        words=words,
        wording=wording,
        summary=summary,
        checklist=checklist,
        reviews=reviews,
        guards=guards,
        design_load=design_load,
        pile_groups=pile_groups,
        corrections=corrections,
        annotatable=outgoing.annotatable,
        ROLE_NAMES=ROLE_NAMES,
        describe=history.describe,
        quantities=sorted(QUANTITIES.values(), key=lambda quantity: quantity.name(lang).lower()),
        FIELDS=FIELDS,
        FATE=FATE,
        FATES=FATES,
        VERSION=VERSION,
    )
    return environment


def render(visit: Visit, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    page = _templates(visit.lang).get_template(f"{template}.html").render(visit=visit, screen=template, **context)
    return HTMLResponse(page.encode(errors="replace"), status)


def _screen(visit: Visit, template: str, **context: Any) -> Response:
    dossier = visit.dossier
    review = visit.review if dossier.revisions else None
    query = f"?v={review.revision.number}" if review else ""
    return render(visit, template, dossier=dossier, review=review, base=f"/dossiers/{dossier.id}", v=query, **context)


def dossiers(visit: Visit) -> Response:
    query, every = visit.request.query_params.get("q", ""), visit.desk.dossiers.all()
    mine, found = bool(visit.name and visit.request.query_params.get("mine")), []
    for dossier in every:
        details, names = dossier.details, (each.name for revision in dossier.revisions for each in revision.members)
        people = {dossier.assignee, *(event.reviewer for event in dossier.events)}
        facts = (details.case_number, details.address, details.applicant, words.state(dossier)(visit.lang))
        text = words.searchable(" ".join((*facts, *names, *people)))
        is_own = words.searchable(dossier.assignee) == words.searchable(visit.name)
        if (is_own or not mine) and all(word in text for word in words.searchable(query).split()):
            found.append(dossier)
    found.sort(key=lambda dossier: dossier.due if dossier.due and dossier.is_waiting else date.max)
    return render(
        visit,
        "dossiers",
        dossiers=found,
        total=len(every),
        query=query,
        mine=mine,
        today=date.today(),
        removals=visit.desk.dossiers.removals(),
    )


def office(visit: Visit) -> Response:
    return render(visit, "settings", office=visit.desk.office, titles=settings.TITLES)


def setting_file(visit: Visit) -> Response:
    """As it was set; for a letterhead that was not, the standard one to start from."""
    name = visit.request.path_params["name"]
    if setting := visit.desk.office.stored().get(name):
        return _download(setting.file or f"{name}.txt", "application/octet-stream", visit.desk.store.get(setting.key))
    if name != "letterhead":
        raise Missing(Text("Dit is niet ingesteld.", "This is not set."))
    file = Text("briefsjabloon.docx", "letter template.docx")(visit.lang)
    return _download(file, "application/octet-stream", standard_template(visit.lang))


def entrance(visit: Visit) -> Response:
    """To where there is work."""
    dossier = visit.dossier
    screen = "review"
    if dossier.upload or dossier.refusal or dossier.latest is None:
        screen = "files"
    elif dossier.latest.conclusion:
        screen = "conclusion"
    elif dossier.latest.number > 1 and dossier.events[-1].action == "read":
        screen = "changes"
    return RedirectResponse(f"/dossiers/{dossier.id}/{screen}", 303)


def files(visit: Visit) -> Response:
    return _screen(visit, "files", job=visit.jobs.of(visit.dossier))


def progress(visit: Visit) -> Response:
    job = visit.jobs.of(visit.dossier)
    if job is None or job.locked or job.trouble:
        return JSONResponse({"finished": True})
    return JSONResponse({"finished": False, "stage": job.stage(visit.lang), "done": job.done, "total": job.total})


def screen(visit: Visit) -> Response:
    name = visit.request.path_params["screen"]
    if name not in ("review", "load", "changes", "conclusion", "history"):
        raise Missing(_NOT_HERE)
    if name != "history" and (not visit.dossier.revisions or (name == "changes" and visit.revision.number == 1)):
        return RedirectResponse(f"/dossiers/{visit.dossier.id}/files", 303)
    if name == "review":
        visit.desk.warm_up()
    return _conclusion(visit) if name == "conclusion" else _screen(visit, name)


def _conclusion(visit: Visit) -> Response:
    composed, own = compose(visit.review, visit.name, visit.lang), visit.desk.template
    drawn = visit.revision.conclusion
    return _screen(
        visit,
        "conclusion",
        composed=composed,
        in_letter={*(fields_of(own) if own else FIELDS), *composed.letter.essential},
        standing=conclusion.standing(visit.review),
        objections={outcome: conclusion.objection(visit.review, outcome) for outcome in ("approved", "conditional")},
        conditions=list(
            dict.fromkeys((*visit.desk.office.conditions(visit.lang), *(drawn.conditions if drawn else ())))
        ),
        reply_by=drawn.reply_by if drawn else date.today() + timedelta(conclusion.REPLY_DAYS),
    )


def _sheet(visit: Visit) -> tuple[Member, int]:
    sheets, asked = visit.revision.sheets, int(visit.request.path_params["page"])
    if not 1 <= asked <= len(sheets):
        raise Missing(Text("Deze pagina bestaat niet.", "There is no such page."))
    return sheets[asked - 1]


def page_image(visit: Visit) -> Response:
    member, page = _sheet(visit)
    image = visit.desk.page_image(member, page)
    # The address carries the report's hash, so the browser may keep the picture; but not that of a locked report.
    keep = not member.locked and visit.request.query_params.get("report") == f"{member.key}-{page}"
    return Response(image, media_type="image/png", headers={"Cache-Control": "private, max-age=3600"} if keep else None)


def cpt_picture(visit: Visit) -> Response:
    from paaltoets.render.report import page

    picture = page.cpt_picture(visit.review.judged, visit.request.query_params.get("name", ""), visit.lang)
    if picture is None:
        raise Missing(_NOT_HERE)
    return Response(picture.encode(errors="replace"), media_type="image/svg+xml")


def marks(visit: Visit) -> Response:
    """The numbers of one page as shapes to click, also those that are in no calculation."""
    (member, number), review = _sheet(visit), visit.review
    page = next((page for page in visit.desk.document(member).pages if page.number == number), None)
    if page is None:
        raise Missing(_NOT_HERE)
    sheet = visit.request.path_params["page"]
    values = [value for value in review.judged.values if value.page == number and review.sheet(value) == sheet]
    others: list[tuple[str, Box]] = []
    for word in (word for line in page.lines for word in line.words if any(map(str.isdigit, word.text))):
        box = page.displayed(word.box)
        if not any(box.holds(value.bbox.x, value.bbox.y) or value.bbox.holds(box.x, box.y) for value in values):
            others.append((word.text, box))
    gaps = [gap for gap in review.result.gaps if gap.bbox and review.sheet(gap) == sheet]
    return _screen(
        visit,
        "marks",
        values=values,
        others=others,
        gaps=gaps,
        width=page.width,
        page=number if member == visit.revision.report else None,
    )


def value(visit: Visit) -> Response:
    asked = visit.request.query_params.get("id")
    found = next((value for value in visit.review.judged.values if value.id == asked), None)
    if found is None and (text := visit.request.query_params.get("text")):
        return _screen(visit, "other", place=asked, text=text)
    if found is None:
        raise Missing(_NOT_HERE)
    points = [
        point
        for point in visit.review.points
        if any(found.id in finding.blamed or found.id in finding.related for finding in point.findings)
    ]
    return _screen(visit, "value", value=found, points=points)


def stored_file(visit: Visit) -> Response:
    """An original, or a letter as it was made."""
    key = visit.request.path_params["key"]
    for event in reversed(visit.dossier.events):
        names = {}
        if event.action == "submitted":
            upload = upload_of(event)
            names = {file.key: file.name for file in (*upload.documents, *upload.cpts)}
        elif event.action in ("read", "checked"):
            names = {each["key"]: each["name"].rpartition("/")[2] for each in event.data["check"].get("members", ())}
        elif event.action == "exported" and event.data["kind"] == "letter":
            names = {event.data["sha256"]: event.data["name"]}
        if key in names:
            return _download(names[key], "application/octet-stream", visit.desk.store.get(key))
    raise Missing(_NOT_HERE)


def blacked_out(visit: Visit) -> Response:
    """Asked for apart from the screen, since it opens every page of the files that go out."""
    review, lines = visit.review, []
    for member in outgoing.annotatable(review):
        if pages := visit.desk.blacked_out(member):
            lines.append(wording.joined([review.called(member.name), words.pages(pages)]))
    told = Text(
        "Let op: onder zwarte vlakken staat nog tekst ({where}). Wie de PDF of de zip krijgt, kan die kopiëren.",
        "Note: there is still text under black boxes ({where}). Whoever gets the PDF or the zip can copy it.",
    )
    return JSONResponse({"notice": told.format(where=wording.joined(lines, "; "))(visit.lang) if lines else ""})


def export(visit: Visit) -> Response:
    members = {member.name: member for member in visit.revision.members if member.pages}
    member = members[visit.choice("annotate", members)] if "annotate" in visit.form else None
    kind = "pdf" if member else visit.choice("kind", outgoing.KINDS)
    made = outgoing.export(visit.desk, visit.review, kind, visit.reviewer, visit.lang, member)
    return _download(made.name, made.media_type, made.content)


def _download(name: str, media_type: str, content: bytes) -> Response:
    name = outgoing.safe_name(name)
    plain = name.encode("ascii", "replace").decode().replace("?", "_")
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})
