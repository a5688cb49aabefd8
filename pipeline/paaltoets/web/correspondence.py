"""What the applicant is told: the letter, and the same remarks under the same numbers in a copy of the report."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from paaltoets.model import QUANTITIES, Finding, Lang, Severity, Text
from paaltoets.pdf.annotate import Colour, Comment
from paaltoets.render import wording
from paaltoets.render.letter import Letter, LetterRemark
from paaltoets.store.dossiers_state import Outcome, Remark
from paaltoets.web import design_load, words
from paaltoets.web.review import Review

_SPELT_OUT = 4  # repeats of one cause that the letter gives in full
_REQUEST = Text("Verzoek", "Request")
_COLOURS: dict[Severity, Colour] = {"error": (1, 0.58, 0.55), "warning": (1, 0.82, 0.35), "note": (0.62, 0.8, 1)}
_DOWNSTREAM: Colour = (1, 0.87, 0.85)
_CONCLUSIONS: dict[Outcome, Text] = {
    "approved": Text("Wij gaan akkoord met het funderingsadvies.", "We approve the foundation report."),
    "conditional": Text(
        "Wij gaan akkoord met het funderingsadvies, onder de voorwaarden in deze brief.",
        "We approve the foundation report, on the conditions in this letter.",
    ),
    "rejected": Text(
        "Wij gaan niet akkoord met het funderingsadvies. Wij vragen u een herzien advies in te dienen.",
        "We do not approve the foundation report. Please submit a revised report.",
    ),
    "more_information": Text(
        "Wij kunnen het funderingsadvies nog niet volledig beoordelen. Wij vragen u de gegevens aan te leveren die"
        " in deze brief staan.",
        "We cannot yet complete our review of the foundation report. Please supply the information that this letter"
        " asks for.",
    ),
}


@dataclass(frozen=True, slots=True)
class Item:
    """A numbered remark: confirmed findings with one cause and one request, or a remark of the reviewer's own."""

    number: int
    words: LetterRemark
    findings: tuple[Finding, ...] = ()
    remark: Remark | None = None


def items(review: Review, lang: Lang) -> list[Item]:
    numbered: list[Item] = []
    for point in review.points:
        by_request = defaultdict(list)
        for finding in point.findings:
            decision = review.decision(finding)
            if decision and decision.ruling == "confirmed":
                by_request[decision.request].append(finding)
        for findings in by_request.values():
            numbered.append(Item(len(numbered) + 1, _about_findings(review, findings, lang), tuple(findings)))
    for remark in review.revision.remarks.values():
        numbered.append(Item(len(numbered) + 1, _about_remark(review, remark, lang), remark=remark))
    return numbered


def _about_findings(review: Review, findings: list[Finding], lang: Lang) -> LetterRemark:
    first = findings[0]
    clauses = dict.fromkeys(wording.same(finding.clause) for finding in findings if finding.clause)
    place = wording.joined([review.pages(findings), *map(_clause, clauses)], "; ")
    paragraphs = _explanation(review, first, lang)
    others = findings[1:]
    if len(findings) > _SPELT_OUT:
        paragraphs.append(
            Text(
                "Hetzelfde geldt op {count} andere plaatsen; ze zijn gemarkeerd in de kopie van het advies.",
                "The same holds in {count} other places, which are marked in the copy of the report.",
            ).format(count=len(others))(lang)
        )
    else:
        paragraphs[:1] = dict.fromkeys(finding.message(lang) for finding in findings)
    requests = dict.fromkeys(review.request(finding)(lang) for finding in findings[:_SPELT_OUT])
    return LetterRemark(
        _heading(review, findings, lang), words.capitalised(place(lang)), tuple(paragraphs), " ".join(requests)
    )


def _heading(review: Review, findings: list[Finding], lang: Lang) -> str:
    """One rule finds many sums wrong, so its title alone would not tell the remarks apart."""
    title = review.title(findings[0])(lang)
    blamed = {QUANTITIES.get(value.quantity or "") for finding in findings for value in review.blamed(finding)}
    quantity = blamed.pop() if len(blamed) == 1 else None
    if quantity is None or findings[0].working is None or quantity.symbol in title.split():
        return title
    return f"{title}: {quantity.name(lang)}"


def _clause(clause: Text) -> Text:
    return (
        wording.same("NEN 9997-1,") + clause
        if clause.nl[:1].isdigit() or clause.nl.lower().startswith(("tabel", "fig"))
        else clause
    )


def _explanation(review: Review, finding: Finding, lang: Lang) -> list[str]:
    lines = [finding.message(lang)]
    if finding.working:
        lines.append(f"{Text('Nagerekend', 'Recomputed')(lang)}: {finding.working.line(lang)}")
    for correction in review.corrections_behind(finding):
        premise = Text("Uitgangspunt van de toetser: {what}.", "Taken by the reviewer: {what}.")
        lines.append(premise.format(what=review.describe(correction))(lang))
    closing = []
    if finding.cause:
        closing.append(f"{Text('Vermoedelijke oorzaak', 'Likely cause')(lang)}: {finding.cause(lang).rstrip('.')}.")
    size = wording.effect_size(finding.effect)
    if size.nl:
        high = finding.effect.side == "unsafe"
        effect = Text(
            "De draagkracht in het advies is hierdoor tot {size} te {way}.",
            "This makes the capacity in the report up to {size} too {way}.",
        )
        if finding.severity != "error":
            effect = Text(
                "De draagkracht in het advies kan hierdoor tot {size} te {way} zijn.",
                "This may make the capacity in the report up to {size} too {way}.",
            )
        closing.append(effect.format(size=size, way=Text("hoog", "high") if high else Text("laag", "low"))(lang))
    return [*lines, " ".join(closing)] if closing else lines


def _about_remark(review: Review, remark: Remark, lang: Lang) -> LetterRemark:
    page = words.pages([remark.page])
    if remark.page and remark.revision != review.revision.number:
        page += Text("van een eerdere versie", "of an earlier version")
    place = wording.joined([page, wording.same(remark.clause)], "; ")
    title = Text("Aanvullende opmerking", "Further remark")(lang)
    return LetterRemark(title, words.capitalised(place(lang)), (remark.text,), remark.request)


def letter(review: Review, reviewer: str, lang: Lang) -> Letter:
    """Until a conclusion stands it is a draft, and says so."""
    revision, details = review.revision, review.dossier.details
    conclusion, remarks = revision.standing_conclusion, tuple(item.words for item in items(review, lang))
    lead = Text("Wij hebben de volgende opmerkingen bij het advies.", "We have the following remarks on the report.")
    if len(remarks) == 1:
        lead = Text("Wij hebben één opmerking bij het advies.", "We have one remark on the report.")
    elif not remarks and conclusion:
        lead = Text("Wij hebben geen opmerkingen bij het advies.", "We have no remarks on the report.")
    elif not remarks:
        lead = Text("[Er is nog geen bevinding bevestigd.]", "[No finding has been confirmed yet.]")
    fields = {
        "case_number": details.case_number,
        "address": details.address,
        "applicant": details.applicant or Text("Aan de aanvrager", "To the applicant")(lang),
        "date": words.day(date.today())(lang),
        "reviewer": conclusion.event.reviewer if conclusion else reviewer,
        "report": _report(review)(lang),
        "draft": Text("CONCEPT", "DRAFT")(lang),
        "outcome": Text("nog geen conclusie", "no conclusion yet")(lang),
        "conclusion": Text("[Er is nog geen conclusie getrokken.]", "[No conclusion has been drawn yet.]")(lang),
        "remarks": lead(lang),
        "resolved": _resolved(review)(lang),
        "design_load": design_load.summary(review, revision.load)(lang) if revision.load else "",
        "scope": _scope(review)(lang),
    }
    if conclusion:
        fields["draft"], fields["explanation"] = "", conclusion.explanation
        fields["outcome"] = words.OUTCOME[conclusion.outcome](lang)
        fields["conclusion"] = _CONCLUSIONS[conclusion.outcome](lang)
    return Letter(fields, remarks, _REQUEST(lang))


def _report(review: Review) -> Text:
    about, facts = review.result.about, []
    if about.project_number:
        facts.append(Text("kenmerk", "reference") + wording.same(about.project_number))
    if about.date and len(about.date) == len("2000-01-01"):
        facts.append(words.day(date.fromisoformat(about.date)))
    name = wording.same(f"‘{review.revision.report.name}’")
    return name + wording.same("({facts})").format(facts=wording.joined(facts)) if facts else name


def _resolved(review: Review) -> Text:
    """Only what the applicant was told of, and only causes of which nothing is left."""
    if review.comparison is None or review.previous is None:
        return wording.same("")
    fate = {change.old.id: change.fate for change in review.comparison.findings if change.old}
    told = items(Review(review.dossier, review.previous, review.comparison.old), "nl")
    fates = [{fate[finding.id] for finding in item.findings} for item in told]
    done, unknown = fates.count({"resolved"}), sum("unconfirmed" in each for each in fates)
    parts = []
    if done:
        line = Text(
            "Van onze opmerkingen bij de vorige versie {verb} er {count} in deze versie verwerkt.",
            "Of our remarks on the previous version, {count} {verb} been addressed in this one.",
        )
        parts.append(line.format(count=done, verb=Text("is", "has") if done == 1 else Text("zijn", "have")))
    if unknown:
        line = Text(
            "Bij {count} van onze eerdere opmerkingen konden wij door narekenen niet vaststellen"
            " of het advies is aangepast.",
            "For {count} of our earlier remarks, recomputing did not establish whether the report was amended.",
        )
        parts.append(line.format(count=unknown))
    return wording.joined(parts, " ")


def _scope(review: Review) -> Text:
    coverage = review.result.coverage
    parts = [
        Text(
            "Wij hebben {recomputed} getallen uit de berekening nagerekend en {given} als uitgangspunt overgenomen.",
            "We recomputed {recomputed} numbers of the calculation and took {given} as given.",
        ).format(recomputed=coverage["verified"] + coverage["discrepant"], given=coverage["input"])
    ]
    if not review.result.values:
        parts = [
            Text(
                "Wij hebben geen getallen uit het advies kunnen narekenen.",
                "We could not recompute any number of the report.",
            )
        ]
    if coverage["unchecked"]:
        where = words.pages(value.page for value in review.result.values if value.status == "unchecked")
        line = Text("Niet nagerekend: {count} ({where}).", "Not recomputed: {count} ({where}).")
        count = wording.counted(coverage["unchecked"], Text("getal", "number"), Text("getallen", "numbers"))
        parts.append(line.format(count=count, where=where))
    unread = words.pages(gap.page for gap in review.result.gaps if gap.blocking or gap.kind in ("table", "column"))
    if unread.nl:
        parts.append(
            Text("Niet of niet geheel gelezen: {where}.", "Not read, or not in full: {where}.").format(where=unread)
        )
    if not any(use.cpt for use in review.result.cpts):
        parts.append(
            Text(
                "De conusweerstanden zijn niet met de sonderingen vergeleken.",
                "The cone resistances were not compared with the CPTs.",
            )
        )
    for correction in review.revision.check.corrections:
        if correction.kind == "factor":
            line = Text(
                "Omdat het advies dit niet vermeldt, hebben wij {what}.", "As the report does not state it, we {what}."
            )
            parts.append(line.format(what=review.describe(correction)))
    return wording.joined(parts, " ")


def comments(review: Review, lang: Lang) -> list[Comment]:
    """Remarks under their numbers in the letter, and undecided findings marked as such. Dismissed ones stay out."""
    found: list[Comment] = []
    for item in items(review, lang):
        label = f"{Text('Opmerking', 'Remark')(lang)} {item.number}"
        for finding in item.findings:
            found += _comments_on(review, finding, label, lang)
        if remark := item.remark:
            page = remark.page if remark.revision == review.revision.number else None
            lines = (label, item.words.place, remark.text, remark.request and f"{_REQUEST(lang)}: {remark.request}")
            text = "\n".join(filter(None, lines))
            found.append(Comment(page or 1, None, label, text, remark.event.reviewer, _COLOURS["warning"]))
    for finding in review.result.findings:
        if review.decision(finding) is None:
            found += _comments_on(review, finding, Text("Nog niet beoordeeld", "Not yet judged")(lang), lang)
    return found


def _comments_on(review: Review, finding: Finding, label: str, lang: Lang) -> list[Comment]:
    decision, subject = review.decision(finding), f"{label}: {review.title(finding)(lang)}"
    lines = [subject, *_explanation(review, finding, lang)]
    if finding.clause:
        lines.append(_clause(wording.same(finding.clause))(lang))
    if decision:
        lines.append(f"{_REQUEST(lang)}: {review.request(finding)(lang)}")
    author = decision.event.reviewer if decision else "paaltoets"
    numbers = any(value.page for value in review.blamed(finding))
    carried = Text(
        "{label}: dit getal hangt af van het gemarkeerde getal op {page}.",
        "{label}: this number depends on the marked number on {page}.",
    )
    carried = carried.format(label=label, page=review.pages([finding]))
    downstream = [
        Comment(value.page, value.bbox, subject, carried(lang), author, _DOWNSTREAM)
        for value in review.downstream(finding)
    ]
    marked = [
        Comment(page, box, subject, "\n".join(lines), author, _COLOURS[finding.severity], highlight=numbers)
        for page, box in review.places(finding) or [(1, None)]
    ]
    return marked + downstream
