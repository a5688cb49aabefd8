"""Whether this advice belongs to this application: its revision, its address and its CPTs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from paaltoets.application import words
from paaltoets.application.figures import cpts_of
from paaltoets.application.parts import Part
from paaltoets.application.passages import Passage, passages, sentences, text_of, upright
from paaltoets.application.wording import say
from paaltoets.layout import Span, joined
from paaltoets.layout.spans import spans_of
from paaltoets.meaning.lexicon import pattern
from paaltoets.meaning.statements import dates_in
from paaltoets.model import CAPACITIES, Box, Finding, Gap, Page, Result, Text, cpt_key, cpt_keys
from paaltoets.rules import plan

_FRONT = 3  # pages that hold a report's identity
_CITATION = 170  # characters

Cited = tuple[Text, Sequence[Passage]]  # a kind of file, and its text


def _front(part: Part) -> list[Page]:
    return [page for sheet in (part.document.pages[:_FRONT] if part.document else ()) for page in upright(sheet)]


def _place(span: Span, start: int, end: int) -> tuple[int, Box]:
    return span.page.number, span.page.displayed(span.box_of(start, end))


def _under(label: Span, pieces: Sequence[Span]) -> list[Span]:
    """The cells under a header, as in a title block or a table of revisions."""
    found, bottom = [], label.box.bottom
    for piece in pieces:
        if (
            -2 < piece.box.top - bottom < 2.5 * piece.size
            and piece.box.x0 < label.box.x1
            and piece.box.x1 > label.box.x0
        ):
            found.append(piece)
            bottom = piece.box.bottom
    return found


def _rank(revision: str) -> tuple[float, ...]:
    return (ord(revision), 0) if revision.isalpha() else tuple(map(float, f"{revision}.0".split(".")[:2]))


def _own_revisions(advice: Part) -> Iterator[tuple[str, tuple[int, Box]]]:
    for page in _front(advice):
        spans = spans_of(page, page.lines)
        pieces = [piece for span in spans for piece in span.pieces()]
        for span in spans:
            if not words.has("paper.software", span.text):
                for match in words.pattern("paper.revision").finditer(span.text):
                    yield match[1] or match[2], _place(span, *match.span())
            labels = [piece for piece in span.pieces() if words.has("paper.revision_label", piece.text)]
            for cell in _under(labels[0], pieces) if labels and not re.search(r"\d", span.text) else ():
                if re.fullmatch(r"\d{1,2}(?:\.\d)?|[A-Z]", cell.text):
                    yield cell.text, _place(cell, 0, len(cell.text))


def _citations(text: Sequence[Passage], front: str) -> Iterator[tuple[str, bool]]:
    """What follows a mention of the advice, and whether it holds the advice's own number."""
    for passage in text:
        units = sentences(passage)
        for index, unit in enumerate(units):
            named = words.pattern("paper.advice").search(unit.text)
            numbers = [m for m in _references(unit.text) if m[0] in front]
            if not named and not (numbers and words.has("paper.report", unit.text)):
                continue
            cited = unit.text[min(m.start() for m in (named, *numbers) if m) :]
            for further in units[index + 1 : index + 4]:
                if (cited.endswith(".") and not cited.endswith("d.d.")) or not words.has(
                    "paper.continues", further.text
                ):
                    break
                cited += f" {further.text}"
            other = words.pattern("paper.site").search(cited, 25)
            revision = words.pattern("paper.revision").search(cited)
            cited = cited[
                : other.start()
                if other
                and (revision is None or other.start() > revision.start() or _references(cited[: other.start()]))
                else _CITATION
            ]
            yield cited, any(m[0] in front for m in _references(cited))


def _references(text: str) -> list[re.Match[str]]:
    plain = pattern("number.norm").sub(
        lambda m: " " * len(m[0]), pattern("number.date").sub(lambda m: " " * len(m[0]), text)
    )
    return list(words.pattern("paper.reference").finditer(plain))


def _is_later_number(cited: str, front: str) -> bool:
    """R02 for R01: some firms count revisions in the report's number."""
    for match in _references(cited):
        parts = re.fullmatch(r"(.{4,}[-_.](?:[A-Za-z]{1,3}))(\d{1,2})", match[0])
        own = re.findall(re.escape(parts[1]) + r"(\d{1,2})\b", front) if parts else []
        if parts and own and int(parts[2]) > max(map(int, own)):
            return True
    return False


def revision(advice: Part, citing: Sequence[Cited]) -> Iterator[Finding | Gap]:
    front = text_of(_front(advice))
    own, dates, is_compared = list(_own_revisions(advice)), dates_in(front), False
    for source, text in citing:
        for cited, is_ours in _citations(text, front):
            is_later_number = not is_ours and _is_later_number(cited, front)
            if _references(cited) and not is_ours and not is_later_number:
                continue
            match, date = words.pattern("paper.revision").search(cited), max(dates_in(cited), default=None)
            theirs = match and (match[1] or match[2])
            alike = [one for one in own if theirs and one[0].isalpha() == theirs.isalpha()]
            ours, place = max(alike, key=lambda one: _rank(one[0]), default=(None, None))
            is_later_date = bool(date and dates and date > max(dates))
            is_compared |= bool(ours or (date and dates))
            if theirs and ours and _rank(theirs) != _rank(ours):
                is_later = _rank(theirs) > _rank(ours)
                said, submitted = (Text("versie {x}", "revision {x}").format(x=x) for x in (theirs, ours))
            elif is_later_date and date and not ours:
                is_later = True
                said, submitted = (
                    Text("de versie van {x}", "the revision of {x}").format(x="-".join(x.split("-")[::-1]))
                    for x in (date, max(dates))
                )
            elif is_later_number:
                is_later, said, submitted = (
                    True,
                    Text("{x}", "{x}").format(x=_references(cited)[0][0]),
                    Text("een eerdere versie", "an earlier revision"),
                )
            else:
                continue
            message = say(
                "{source} verwijst naar {said} van het funderingsadvies; ingediend is {submitted}.",
                "{source} cites {said} of the foundation advice; {submitted} was submitted.",
                source=source,
                said=said,
                submitted=submitted,
            )
            request = Text(
                "Dien de versie van het funderingsadvies in waarop het ontwerp berust.",
                "Submit the revision of the foundation advice on which the design rests.",
            )
            is_certain = is_ours and ours is not None and (is_later_date or not date)
            yield plan.REVISION.finding(
                message,
                severity="note" if not is_later else "error" if is_certain else "warning",
                request=request,
                place=place,
                group="later" if is_later else "earlier",
            )
    if not is_compared:
        reason = Text(
            "Versie van het advies niet vergeleken: er is geen verwijzing met versie of datum gevonden.",
            "Revision of the advice not compared: no citation with a revision or date was found.",
        )
        yield Gap("check", reason)


@dataclass(frozen=True, slots=True)
class _Address:
    text: str
    street: str  # its last word, without what is often abbreviated
    numbers: range
    place: tuple[int, Box]
    is_labelled: bool

    def is_at(self, other: "_Address") -> bool:
        a, b = sorted((self.street, other.street), key=len)
        is_alike = (len(a) > 3 and (b.startswith(a) or b.endswith(a))) or SequenceMatcher(None, a, b).ratio() > 0.85
        if any("." in one.text.split()[-2] for one in (self, other)) and a[:3] == b[:3]:  # Tolw.laan
            is_alike |= bool(re.search(".*".join(map(re.escape, a)), b))
        return is_alike and self.numbers.start < other.numbers.stop and other.numbers.start < self.numbers.stop


def _addresses(part: Part) -> Iterator[_Address]:
    for page in _front(part):
        spans = spans_of(page, page.lines)
        pieces = [piece for span in spans for piece in span.pieces()]
        labels = [piece for piece in pieces if words.pattern("paper.address_label").fullmatch(piece.text)]
        titled = {cell: label.text for label in labels for cell in _under(label, pieces)[:1]}
        offices = [piece.box for piece in pieces if words.has("paper.office", piece.text)]
        for span in (*spans, *titled, *(joined(passage) for passage in passages(page))):
            for match in words.pattern("paper.address").finditer(span.text):
                if words.has("paper.no_street", match[1]):
                    continue
                before, box = span.text[: match.start(2)], span.box_of(*match.span())
                label = list(words.pattern("paper.address_label").finditer(before))[-1:]
                is_street = words.has("paper.street", match[1])
                is_labelled = span in titled and (is_street or words.has("paper.of_address", titled[span]))
                if label and "\t" not in before[label[0].end() :] and len(before) - label[0].end() < 90:
                    is_labelled = is_street or words.has("paper.of_address", label[0][0])
                is_labelled |= is_street and words.has("paper.located", span.text[: match.start()])
                is_labelled &= not any(abs(box.y - o.y) < 40 and abs(box.x0 - o.x0) < 120 for o in offices)
                numbers = [int(digits) for digits in re.findall(r"\d+", match[2])]
                street = _stem(match[1])
                yield _Address(
                    match[0], street, range(min(numbers), max(numbers) + 1), _place(span, *match.span()), is_labelled
                )


def _stem(street: str) -> str:
    """`Tolwaardlaan` and `Tolwaardln.` are one, and `Tolwaardweg` is another."""
    name = street.lower().rstrip(".")
    for pair in words.pattern("paper.abbreviations").pattern.split():
        short, long = pair.split(":")
        name = re.sub(rf" ?(?:{short}|{long})$", long, name)
    return re.sub(r"\W", "", name.split()[-1])


def address(advice: Part, others: Sequence[Part]) -> Iterator[Finding | Gap]:
    ours, theirs = list(_addresses(advice)), [one for part in others for one in _addresses(part)]
    own, wanted = ([one for one in found if one.is_labelled] for found in (ours, theirs))
    if any(a.is_at(b) for a in ours for b in wanted) or any(a.is_at(b) for a in own for b in theirs):
        return
    if not own or not wanted:
        reason = Text(
            "Adres niet vergeleken: het is in het advies of de andere stukken niet gevonden.",
            "Address not compared: it was not found in the advice or the other files.",
        )
        yield Gap("check", reason)
        return
    message = say(
        "Het funderingsadvies is opgesteld voor {own}; de aanvraag betreft {wanted}.",
        "The foundation advice was written for {own}; the application is for {wanted}.",
        own=own[0].text,
        wanted=wanted[0].text,
    )
    request = Text(
        "Dien het funderingsadvies voor dit adres in, of toon aan dat dit advies ervoor geldt.",
        "Submit the foundation advice for this address, or show that this advice holds for it.",
    )
    yield plan.ADDRESS.finding(message, request=request, place=own[0].place)


def missing_cpts(advice: Part, parts: Sequence[Part], result: Result) -> Iterator[Finding | Gap]:
    capacities = [
        v for v in result.values if v.document == advice.name and v.quantity in CAPACITIES and v.reading != "guessed"
    ]
    used = {cpt_key(v.scope.cpt): v for v in reversed(capacities) if v.scope.cpt and len(cpt_keys(v.scope.cpt)) == 1}
    traces = [use.trace for use in result.cpts] + [trace for part in parts for trace in part.traces]
    held = {key for use in result.cpts if use.cpt for key in cpt_keys(use.cpt)} | {cpt_key(t.name) for t in traces}
    lacking = sorted(key for key in used if key not in held)
    if not lacking:
        return
    holders = [part for part in parts if part.role in ("site_investigation", "cpt") or part.traces]
    is_unread = any(
        part.problem
        or part.gaps
        or any(gap.kind in ("plot", "cpt", "page") for gap in (part.reading.gaps if part.reading else ()))
        for part in (*holders, *(part for part in parts if part.problem))
    )
    if is_unread or not traces:  # then the site investigation's own list of CPTs is the evidence
        listed = _listed([part for part in holders if part.role == "site_investigation"])
        is_comparable = bool(listed & set(used)) and not any(part.problem for part in holders)
        absent = [key for key in lacking if is_comparable and key not in listed]
    else:
        styles = {re.sub(r"\d+", "", key) for key in used}
        is_comparable = all(use.cpt or re.sub(r"\d+", "", cpt_key(use.trace.name)) in styles for use in result.cpts)
        absent = lacking if is_comparable and set(used) & held else []
    for key in absent:
        value = used[key]
        message = say(
            "Het advies rekent met sondering {cpt}, die in het ingediende grondonderzoek ontbreekt.",
            "The advice uses CPT {cpt}, which the submitted site investigation lacks.",
            cpt=str(value.scope.cpt),
        )
        request = Text("Dien sondering {cpt} in.", "Submit CPT {cpt}.").format(cpt=str(value.scope.cpt))
        yield plan.CPT.finding(message, request=request, place=(value.page, value.bbox), group=key)
    if names := [str(used[key].scope.cpt) for key in lacking if key not in absent]:
        reason = Text(
            "Niet vastgesteld of sondering {names} is ingediend: zij is in geen bestand herkend.",
            "Not established whether CPT {names} was submitted: it was recognised in no file.",
        )
        yield Gap("check", reason.format(names=", ".join(names)))


def _listed(parts: Sequence[Part]) -> set[str]:
    keys: set[str] = set()
    for part in parts:
        text = text_of(part.document.pages) if part.document else ""
        keys |= {cpt_key(name) for m in words.pattern("pile.cpts").finditer(text) for name in cpts_of(m[1] or m[2])}
        keys |= {cpt_key(match[1]) for match in pattern("cpt.bare").finditer(text)}
        keys |= {cpt_key(first) for first in re.findall(r"(?m)^(\S*\d\S*) .*\d[.,]\d", text)}  # a row of its table
    return keys
