"""Checks each advice, then the files against each other, and draws one result."""

import hashlib
import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from paaltoets import rules
from paaltoets.application.comparison import compared
from paaltoets.application.parts import Part, advices, prefix, with_prefix
from paaltoets.application.passages import text_of
from paaltoets.model import (
    CAPACITIES,
    About,
    Correction,
    Edition,
    Gap,
    Reading,
    Result,
    Source,
    Submitted,
    Text,
    Trace,
    cpt_keys,
)
from paaltoets.pdf.attachments import may_hold_a_report
from paaltoets.rules.run import gravity, verdict_of
from paaltoets.version import VERSION

_WORKED_OUT = ("Rb_cal", "Rs_cal", "Rc_cal")
_FORCE = re.compile(r"kN\b(?!/)")
_MOSTLY = 0.75  # of an advice's subjects return in its revision, which may drop a CPT

_NO_ADVICE = Text(
    "Er is geen funderingsadvies gevonden onder de bestanden.", "No foundation advice was found among the files."
)
_COPY = Text("Gelijk aan {name}.", "The same as {name}.")
_OLDER = Text("Niet getoetst: {name} is een latere versie.", "Not checked: {name} is a later revision.")
_PASSED_OVER = Text(
    "{name} is niet als advies herkend, maar kan een berekening bevatten. Toets dit bestand apart.",
    "{name} was not recognised as an advice, but may hold a calculation. Check this file by itself.",
)
_UNOPENED = Text("De bijlage {name} in dit bestand is niet getoetst.", "The attached file {name} was not checked.")
_PICTURES = Text(
    "{name} heeft geen leesbare tekst; wat het is, is niet bepaald.",
    "{name} has no readable text; what it is was not determined.",
)


def check(
    parts: Sequence[Part],
    traces: Sequence[Trace] = (),
    policy: rules.Policy | None = None,
    edition: Edition | None = None,
    corrections: Sequence[Correction] = (),
) -> Result:
    """The readings of the advices are corrected already; `corrections` serve the plan and the calculation."""
    unused = _unused(parts)
    used = [part for part in parts if part.name not in unused]
    cpts = tuple(dict.fromkeys((*traces, *(trace for part in used for trace in part.traces))))
    results = [_checked(part, index == 0, cpts, policy, edition) for index, part in enumerate(advices(used))]
    whole = _joined(results) if results else _without_advice(parts)
    whole = replace(whole, gaps=(*whole.gaps, *(gap for part in used for gap in _gaps(part)), *_passed_over(used)))
    whole = compared(whole, used, corrections, policy or rules.Policy())
    findings = tuple(sorted(whole.findings, key=gravity))
    documents = tuple(_listed(part, unused.get(part.name)) for part in parts)
    return replace(whole, verdict=verdict_of(findings, whole.gaps), findings=findings, documents=documents)


def _listed(part: Part, why_unused: Text | None) -> Submitted:
    pages = part.document.source.pages if part.document else 0
    about = part.reading.about if part.reading and part.role == "advice" else None
    return Submitted(part.name, part.role, part.sha256, pages, part.problem or why_unused, about)


def _unused(parts: Sequence[Part]) -> dict[str, Text]:
    """Second copies, and an advice of which a later revision is there too."""
    unused: dict[str, Text] = {}
    seen: dict[tuple[str, str], str] = {}
    for part in parts:
        if (
            part.sha256
            and not part.problem
            and (name := seen.setdefault((part.sha256, part.role), part.name)) != part.name
        ):
            unused[part.name] = _COPY.format(name=name)
    for later, part in combinations(advices(parts), 2):
        if _supersedes(later, part):
            unused.setdefault(part.name, _OLDER.format(name=later.name))
    return unused


def _supersedes(later: Part, earlier: Part) -> bool:
    """An appendix has the project's number too, and may be older than its report; but it says what that does not."""
    assert later.reading and earlier.reading
    new, old = later.reading.about, earlier.reading.about
    if not (old.project_number and old.project_number == new.project_number and old.date and new.date):
        return False
    if _is_within(earlier, later) or _is_within(later, earlier):
        return False
    subjects = _subjects(earlier.reading)
    return old.date < new.date and len(subjects & _subjects(later.reading)) >= _MOSTLY * len(subjects)


def _subjects(reading: Reading) -> set[Hashable]:
    """Which forces it gives, for which CPTs."""
    forces = (v for v in reading.values if v.quantity in (*CAPACITIES, *_WORKED_OUT) and v.reading != "guessed")
    return {(value.quantity, value.scope.cpt and cpt_keys(value.scope.cpt)) for value in forces}


def _is_within(part: Part, carrier: Part) -> bool:
    return part.name.startswith(f"{carrier.name}/")


def _checked(
    part: Part, is_leading: bool, traces: Sequence[Trace], policy: rules.Policy | None, edition: Edition | None
) -> Result:
    assert part.reading
    start = "" if is_leading else prefix(part.name)
    result = rules.check(with_prefix(part.reading, start) if start else part.reading, traces, policy, edition)
    return replace(
        result,
        source=replace(result.source, name=part.name),
        values=tuple(replace(value, document=part.name) for value in result.values),
        findings=tuple(replace(found, id=start + found.id, document=part.name) for found in result.findings),
        tables=tuple(replace(table, document=part.name) for table in result.tables),
        gaps=tuple(replace(gap, document=part.name) for gap in result.gaps),
    )


def _joined(results: Sequence[Result]) -> Result:
    uses = [use for result in results for use in result.cpts]
    matched = {use.trace for use in uses if use.cpt}
    return replace(
        results[0],
        values=tuple(value for result in results for value in result.values),
        findings=tuple(finding for result in results for finding in result.findings),
        tables=tuple(table for result in results for table in result.tables),
        gaps=tuple(gap for result in results for gap in result.gaps),
        assumptions=tuple(dict.fromkeys(text for result in results for text in result.assumptions)),
        cpts=tuple(dict.fromkeys(use for use in uses if use.cpt or use.trace not in matched)),
        under_edition=tuple(item for result in results for item in result.under_edition),
        completed_rules=tuple(c for c in results[0].completed_rules if all(c in r.completed_rules for r in results)),
    )


def _without_advice(parts: Sequence[Part]) -> Result:
    digest = hashlib.sha256("".join(part.sha256 for part in parts).encode()).hexdigest()
    source = next((part.document.source for part in parts if part.document), Source("", digest, 0))
    gaps = (Gap("no_calculation", _NO_ADVICE, blocking=True),)
    return Result("incomplete", VERSION, source, About(), (), (), gaps=gaps)


def unopened(name: str) -> Gap:
    """For an attachment that is not checked."""
    return Gap("page", _UNOPENED.format(name=name), blocking=may_hold_a_report(name))


def _passed_over(parts: Sequence[Part]) -> Iterator[Gap]:
    """A PDF and its attachments are one report: a calculation in either counts, whatever role that got."""
    pdfs = [part for part in parts if part.document]
    bound = {name for a in pdfs for b in pdfs if _is_within(a, b) for name in (a.name, b.name)}
    for part in pdfs:
        if part.name in bound and part.role not in ("advice", "pile_plan") and _may_calculate(part):
            yield Gap("page", _PASSED_OVER.format(name=part.name), blocking=True, document=part.name)
    for part in parts:
        if part.role == "other" and not (part.document or part.problem) and any(_is_within(part, pdf) for pdf in pdfs):
            yield replace(unopened(part.name), document=part.name)


def _may_calculate(part: Part) -> bool:
    """Away from its report, the table of an appendix may be known by no more than its unit."""
    assert part.document and part.reading
    sure = {value.quantity for value in part.reading.values if value.reading != "guessed"}
    if part.role == "structural":
        return not sure.isdisjoint(_WORKED_OUT)
    if part.role == "other" and len(_FORCE.findall(text_of(part.document.pages))) > 1:
        return True
    return any(gap.blocking for gap in part.reading.gaps) or not sure.isdisjoint((*CAPACITIES, *_WORKED_OUT))


def _gaps(part: Part) -> Iterator[Gap]:
    """What was not read of a file that is no advice. A file that stayed shut may be the one that matters."""
    if part.problem:
        is_cpt = part.role == "cpt"
        may_matter = not is_cpt and part.name.lower().endswith((".pdf", ".zip"))
        yield Gap("cpt" if is_cpt else "page", part.problem, blocking=may_matter, document=part.name)
    yield from (replace(gap, document=part.name) for gap in part.gaps)
    if not part.document or not part.reading or part.role == "advice":
        return
    if part.role == "other":
        if not any(page.lines for page in part.document.pages):
            yield Gap("page", _PICTURES.format(name=part.name), document=part.name)
        return
    has_piles = part.role in ("pile_plan", "structural")
    for gap in part.reading.gaps:
        if gap.kind == "page" or (gap.kind in ("plot", "cpt") and not has_piles):
            yield replace(gap, blocking=gap.blocking and part.role == "pile_plan", document=part.name)
