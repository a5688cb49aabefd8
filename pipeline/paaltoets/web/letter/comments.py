"""The letter's points under the same numbers, as comments for a copy of the report."""

from paaltoets.model import Finding, Lang, Severity, Text
from paaltoets.pdf.annotate import Colour, Comment
from paaltoets.render import wording
from paaltoets.store.checks import Member
from paaltoets.web.letter import points, sentences
from paaltoets.web.letter.compose import REQUEST
from paaltoets.web.letter.passages import Passages
from paaltoets.web.review import Review

_COLOURS: dict[Severity, Colour] = {"error": (1, 0.58, 0.55), "warning": (1, 0.82, 0.35), "note": (0.62, 0.8, 1)}
_DOWNSTREAM: Colour = (1, 0.87, 0.85)


def comments(review: Review, lang: Lang, member: Member | None = None) -> list[Comment]:
    """For one of the files, by default the advice. Undecided findings are marked as such. Dismissed ones stay out."""
    found: list[Comment] = []
    passages, member = Passages(review.revision, lang), member or review.revision.report
    for item in points.items(review, passages):
        label, said = f"{Text('Opmerking', 'Remark')(lang)} {item.number}", item.words
        request = said.request and f"{REQUEST(lang)}: {said.request}"
        text = passages.by_name[f"{item.name}/text"]
        for finding in item.findings:
            # Each place gets its own numbers, unless the reviewer has put the point in other words.
            told = points.explanation(review, [finding])(lang) if text.text == text.standard else text.text
            found += _comments_on(review, finding, label, said.title, [told, request], member, lang)
        if (remark := item.remark) and member == review.revision.report:
            page = remark.page if remark.revision == review.revision.number else None
            lines = "\n".join(filter(None, (label, said.place, text.text, request)))
            found.append(Comment(page or 1, None, label, lines, remark.event.reviewer, _COLOURS["warning"], tag=label))
    for finding in review.result.findings:
        if review.decision(finding) is None:
            label, title = Text("Nog niet beoordeeld", "Not yet judged")(lang), sentences.heading(review, [finding])
            told = points.explanation(review, [finding])(lang)
            found += _comments_on(review, finding, label, wording.sentence(title(lang)), [told], member, lang)
    return found


def _comments_on(
    review: Review, finding: Finding, label: str, title: str, told: list[str], member: Member, lang: Lang
) -> list[Comment]:
    decision, subject = review.decision(finding), f"{label}: {title}"
    lines = [subject, *filter(None, told), *([wording.clause(finding.clause)] if finding.clause else [])]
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
        if review.member(value.document) == member
    ]
    tag = label if decision else ""
    marked = [
        Comment(
            spot.page or 1,
            spot.bbox,
            subject,
            "\n".join(lines),
            author,
            _COLOURS[finding.severity],
            highlight=numbers,
            tag=tag,
        )
        for spot in review.spots(finding) or [finding]
        if review.member(spot.document) == member
    ]
    return marked + downstream
