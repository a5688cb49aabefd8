"""A PDF with PDFs attached, as a result for each: the pages in a result.json are those of its `source`."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePosixPath

from paaltoets.model import About, Finding, Gap, Result, Source, Submitted, Text
from paaltoets.render import summary
from paaltoets.rules.run import verdict_of

_APART = Text(
    "De bijlage {name} hoort niet bij dit resultaat; ze is apart getoetst, in {place}: {outcome}.",
    "The attached file {name} is not part of this result; it was checked apart, in {place}: {outcome}.",
)
_OF_A_WHOLE = Text(
    "Dit is alleen het deel over deze bijlage; de hele toets van {name} staat in report.html, twee mappen hoger.",
    "This is only the part on this attachment; the whole check of {name} is in report.html, two folders up.",
)
_NOTHING = Text(
    "De bijlage {name} hoort niet bij dit resultaat; er is niets in nagerekend.",
    "The attached file {name} is not part of this result; nothing in it was recomputed.",
)


def by_pdf(whole: Result) -> tuple[Result, dict[str, Result]]:
    """The result of the PDF that was given, and by their folders those of the attachments that gave one.

    The first keeps the verdict on the whole: an error in an attachment is an error in that file.
    """
    given, *attached = whole.documents
    filled = {item.document for items in (whole.values, whole.findings) for item in items}
    folders = {each.name: _folder(at, each.name) for at, each in enumerate(attached, 1) if each.name in filled}
    parts = {each.name: _part(whole, each, {each.name}) for each in attached if each.pages}
    own = _part(whole, given, {None, *(each.name for each in whole.documents if each.name not in parts)})
    places = {name: f"{folder}/result.json" for name, folder in folders.items()}
    own = replace(
        own,
        verdict=whole.verdict,
        gaps=(*own.gaps, *(_named(part, places.get(name)) for name, part in parts.items())),
        documents=tuple(replace(each, result=places.get(each.name)) for each in whole.documents),
    )
    partial = Gap("page", _OF_A_WHOLE.format(name=given.name))
    return own, {folder: replace(parts[name], gaps=(partial, *parts[name].gaps)) for name, folder in folders.items()}


def _folder(number: int, name: str) -> str:
    """The name comes from the PDF, so only its letters and digits are used."""
    stem = "-".join(re.findall(r"[A-Za-z0-9]+", PurePosixPath(name).stem))[:40]
    return f"attachments/{number}-{stem}".rstrip("-")


def _named(part: Result, place: str | None) -> Gap:
    name = part.source.name
    outcome = summary.tally(part) if part.verdict == "discrepancies" else summary.headline(part)
    outcome = Text(outcome.nl.lower(), outcome.en.lower())
    reason = _APART.format(name=name, place=place, outcome=outcome) if place else _NOTHING.format(name=name)
    return Gap("page", reason, blocking=part.verdict != "consistent", document=name)


def _part(whole: Result, file: Submitted, owners: set[str | None]) -> Result:
    """What `whole` says of one file. No id in it names a value of another."""
    ids = {value.id for value in whole.values if value.document in owners}
    findings = tuple(_finding(each, ids) for each in whole.findings if each.document in owners)
    gaps = tuple(each for each in whole.gaps if each.document in owners)
    values = tuple(each for each in whole.values if each.id in ids)
    is_advice = file.role == "advice"
    # A plot in another PDF has no page in this one.
    cpts = (
        use if use.trace.source == file.name else replace(use, trace=replace(use.trace, page=None))
        for use in whole.cpts
    )
    return replace(
        whole,
        verdict=verdict_of(findings, gaps),
        source=Source(file.name, file.sha256, file.pages),
        about=file.about or About(),
        values=values,
        findings=findings,
        tables=tuple(each for each in whole.tables if each.document in owners),
        gaps=gaps,
        cpts=tuple(cpts) if is_advice else (),
        under_edition=tuple(each for each in whole.under_edition if each.value in ids),
        completed_rules=whole.completed_rules if is_advice else (),
        documents=(file,),
        planned_piles=tuple(replace(each, capacity=None) for each in whole.planned_piles if each.document in owners),
    )


def _among(named: Iterable[str], ids: set[str]) -> tuple[str, ...]:
    return tuple(key for key in named if key in ids)


def _finding(finding: Finding, ids: set[str]) -> Finding:
    effect, working = finding.effect, finding.working
    return replace(
        finding,
        blamed=_among(finding.blamed, ids),
        related=_among(finding.related, ids),
        effect=effect if effect.capacity in ids else replace(effect, capacity=None),
        working=working and replace(working, operands=_among(working.operands, ids)),
    )
