"""Checks each advice, then the files against each other, and draws one result."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from paaltoets import rules
from paaltoets.application.comparison import compared
from paaltoets.application.parts import Part, advices, prefix, with_prefix
from paaltoets.model import About, Correction, Edition, Gap, Result, Source, Submitted, Text, Trace
from paaltoets.rules.run import gravity, verdict_of
from paaltoets.version import VERSION

_NO_ADVICE = Text(
    "Er is geen funderingsadvies gevonden onder de bestanden.", "No foundation advice was found among the files."
)
_COPY = Text("Gelijk aan {name}.", "The same as {name}.")
_OLDER = Text("Niet getoetst: {name} is een latere versie.", "Not checked: {name} is a later revision.")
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
    whole = replace(whole, gaps=(*whole.gaps, *(gap for part in used for gap in _gaps(part))))
    whole = compared(whole, used, corrections, policy or rules.Policy())
    findings = tuple(sorted(whole.findings, key=gravity))
    documents = tuple(
        Submitted(
            p.name, p.role, p.sha256, p.document.source.pages if p.document else 0, p.problem or unused.get(p.name)
        )
        for p in parts
    )
    return replace(whole, verdict=verdict_of(findings, whole.gaps), findings=findings, documents=documents)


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
    newest: dict[str, tuple[str, str]] = {}
    for part in advices(parts):
        if part.reading and (number := part.reading.about.project_number) and (date := part.reading.about.date):
            name, latest = newest.setdefault(number, (part.name, date))
            if date < latest:
                unused[part.name] = _OLDER.format(name=name)
    return unused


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
