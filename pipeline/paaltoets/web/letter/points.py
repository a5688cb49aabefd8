"""The numbered points of the letter."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from paaltoets.model import Finding, Text
from paaltoets.render import wording
from paaltoets.render.letter import BULLET, LetterRemark
from paaltoets.render.wording import joined, same
from paaltoets.store.dossiers_state import Remark
from paaltoets.web import words
from paaltoets.web.letter import sentences
from paaltoets.web.letter.passages import Passages
from paaltoets.web.review import Review

_SPELT_OUT = 4  # repeats of one cause that the letter gives in full
_SLIPS = Text("Verschrijvingen zonder gevolg voor de draagkracht", "Slips that do not affect the capacity")
_MEND = Text("Verbeter dit in de volgende versie van het advies.", "Correct this in the next version of the report.")


@dataclass(frozen=True, slots=True)
class Item:
    """Confirmed findings with one cause and one request, all the slips, or a remark of the reviewer's own."""

    number: int
    name: str  # its passages are this name with /title, /text and /request
    words: LetterRemark
    findings: tuple[Finding, ...] = ()
    remark: Remark | None = None


def items(review: Review, passages: Passages) -> list[Item]:
    numbered: list[Item] = []

    def add(
        name: str,
        title: Text,
        place: Text,
        text: Text,
        request: Text,
        findings: Sequence[Finding] = (),
        remark: Remark | None = None,
    ) -> None:
        title = Text(wording.sentence(title.nl), wording.sentence(title.en))
        said = LetterRemark(
            passages(f"{name}/title", title),
            wording.sentence(place(passages.lang)),
            tuple(line for line in passages(f"{name}/text", text).splitlines() if line.strip()),
            passages(f"{name}/request", request),
        )
        numbered.append(Item(len(numbered) + 1, name, said, tuple(findings), remark))

    causes, slips = _confirmed(review)
    for findings in causes:
        requests = joined(dict.fromkeys(review.request(finding) for finding in findings[:_SPELT_OUT]), " ")
        name, title = review.revision.check.keys[findings[0].id], sentences.heading(review, findings)
        add(name, title, _place(review, findings), explanation(review, findings), requests, findings)
    for remark in review.revision.remarks.values():
        page = joined([review.called(None), words.pages([remark.page])]) if remark.page else same("")
        if remark.page and remark.revision != review.revision.number:
            page += Text("van een eerdere versie", "of an earlier version")
        title, place = Text("Aanvullende opmerking", "Further remark"), joined([page, same(remark.clause)], "; ")
        add(f"remark-{remark.id}", title, place, same(remark.text), same(remark.request), remark=remark)
    if slips:
        lines = dict.fromkeys(line for findings in slips for line in _statements(review, findings, slip=True))
        text = joined((same(BULLET.strip()) + line for line in lines), "\n")
        add("slips", _SLIPS, same(""), text, _MEND, [finding for findings in slips for finding in findings])
    return numbered


def _confirmed(review: Review) -> tuple[list[list[Finding]], list[list[Finding]]]:
    """The causes that get a point each, and those that share the point on slips."""
    causes: list[list[Finding]] = []
    slips: list[list[Finding]] = []
    for point in review.points:
        by_request = defaultdict(list)
        for finding in point.findings:
            decision = review.decision(finding)
            if decision and decision.ruling == "confirmed":
                by_request[decision.request].append(finding)
        for own_request, findings in by_request.items():
            harmless = all(finding.effect.side == "none" and finding.severity != "warning" for finding in findings)
            (slips if harmless and not own_request else causes).append(findings)
    return causes, slips


def _place(review: Review, findings: Sequence[Finding]) -> Text:
    clauses = dict.fromkeys(same(wording.clause(finding.clause)) for finding in findings if finding.clause)
    return joined([review.pages(findings), *clauses], "; ")


def _statements(review: Review, findings: Sequence[Finding], *, slip: bool = False) -> list[Text]:
    if len(findings) <= _SPELT_OUT:
        return list(dict.fromkeys(sentences.statement(review, finding, slip=slip) for finding in findings))
    others = Text("Hetzelfde geldt op {n} andere plaatsen", "The same holds in {n} other places")
    pages = review.pages(findings[1:])
    others = others + same("({pages}).") if pages.nl else joined([others, same(".")], "")
    return [sentences.statement(review, findings[0], slip=slip) + others.format(n=len(findings) - 1, pages=pages)]


def explanation(review: Review, findings: Sequence[Finding]) -> Text:
    """One paragraph; or a line for each of a few repeats, and then what they share."""
    lines = _statements(review, findings)
    shared = joined(
        [sentences.cause(findings[0]), sentences.effect(findings), sentences.premises(review, findings)], " "
    )
    if len(lines) == 1:
        return joined([lines[0], shared], " ")
    return joined([*(same(BULLET.strip()) + line for line in lines), shared], "\n")
