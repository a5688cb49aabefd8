"""What a reader must know first, for the top of the report and for the terminal."""

import weakref
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from paaltoets.model import CAPACITIES, ROLE_NAMES, Finding, Gap, Result, Text, cpt_keys, number
from paaltoets.render import wording
from paaltoets.render.advised import Advice, unread
from paaltoets.render.advised import advice as advice_in
from paaltoets.render.wording import counted, joined, same

_CONE = ("qc_I", "qc_II", "qc_III", "qc_mean", "qc_shaft", "qc")
_SEVERITIES = list(wording.SEVERITY)
_SIDES = ("unsafe", "unknown", "safe", "none")
_GAP_KINDS = {
    "page": (Text("pagina niet gelezen", "page not read"), Text("pagina's niet gelezen", "pages not read")),
    "table": (
        Text("tabel niet begrepen", "table not understood"),
        Text("tabellen niet begrepen", "tables not understood"),
    ),
    "column": (
        Text("kolom niet begrepen", "column not understood"),
        Text("kolommen niet begrepen", "columns not understood"),
    ),
    "line": (Text("regel niet begrepen", "line not understood"), Text("regels niet begrepen", "lines not understood")),
    "plot": (Text("grafiek niet gelezen", "plot not read"), Text("grafieken niet gelezen", "plots not read")),
    "cpt": (
        Text("beperking bij de sonderingen", "limitation in the CPTs"),
        Text("beperkingen bij de sonderingen", "limitations in the CPTs"),
    ),
    "check": (Text("toets niet uitgevoerd", "check not made"), Text("toetsen niet uitgevoerd", "checks not made")),
}
_ADVICE: dict[int, Advice] = {}  # by the id of a result, while that lives


def advice(result: Result) -> Advice:
    """Worked out once: a page asks for it ten times, and it takes every number."""
    if id(result) not in _ADVICE:
        _ADVICE[id(result)] = advice_in(result)
        weakref.finalize(result, _ADVICE.pop, id(result), None)
    return _ADVICE[id(result)]


def groups(findings: Sequence[Finding]) -> list[list[Finding]]:
    """Repeats of one cause together, each group with its gravest first; the unsafe ones lead."""
    grouped: dict[Hashable, list[Finding]] = {}
    for finding in sorted(findings, key=_gravity):
        # Errors that name no common cause are separate mistakes, even under one rule.
        cause = finding.group or (finding.id if finding.severity == "error" else "")
        grouped.setdefault((finding.rule, cause, finding.severity), []).append(finding)
    return list(grouped.values())


def role_of(result: Result, document: str | None, more: object = True) -> Text:
    """`palenplan, ` to put before a page number: the file's name where several have its role; none for one report."""
    file = next((each for each in result.documents if each.name == document), None)
    if file is None:
        return same("")
    is_alone = sum(each.role == file.role for each in result.documents) == 1
    name = ROLE_NAMES[file.role] if is_alone else same(file.name.rpartition("/")[2])
    return name if not more else Text(f"{name.nl}, ", f"{name.en}, ")


def tally(result: Result) -> Text:
    """`2 fouten, 1 waarschuwing`; empty without findings."""
    counts = Counter(finding.severity for finding in result.findings)
    return joined(
        counted(counts[severity], name, wording.SEVERITY_PLURAL[severity])
        for severity, name in wording.SEVERITY.items()
        if counts[severity]
    )


def headline(result: Result) -> Text:
    """The verdict, with the reservation that a reader must not miss."""
    verdict = wording.VERDICT[result.verdict]
    if result.verdict != "discrepancies" and (risks := _risks(result)):
        line = Text("Draagkracht mogelijk overschat", "Capacity possibly overestimated")
        if all(finding.effect.subject for finding in risks):
            line = Text("Belasting mogelijk te hoog", "Load possibly too high")
        partly = Text("en niet volledig getoetst", "and not fully checked")
        return joined((line, partly)) if result.verdict == "incomplete" else line
    if result.verdict == "incomplete" and not result.coverage["verified"]:
        return Text("Niet getoetst", "Not checked")
    if result.verdict != "consistent":
        return verdict
    advised = advice(result)
    if not advised.recomputed:
        but = Text("maar er is geen draagkracht nagerekend", "but no capacity was recomputed")
    elif advised.recomputed < advised.total:
        but = Text("maar niet elke draagkracht is nagerekend", "but not every capacity was recomputed")
    elif not advised.is_counted:
        but = Text("maar niet alles is gelezen", "but not everything was read")
    elif any(finding.severity == "warning" for finding in result.findings):
        but = Text("wel punten ter beoordeling", "but there are points to judge")
    else:
        return verdict
    return joined((verdict, but))


def _risks(result: Result) -> list[Finding]:
    return [finding for finding in result.findings if finding.severity == "warning" and finding.effect.side == "unsafe"]


def tone(result: Result) -> str:
    """Green is kept for a report whose whole advice was recomputed and that leaves nothing to judge."""
    if result.verdict == "discrepancies":
        return "bad"
    settled = advice(result).is_whole and all(finding.severity == "note" for finding in result.findings)
    return "good" if result.verdict == "consistent" and settled else "open"


def meaning(result: Result) -> Text:
    """What the verdict says, and no more."""
    recomputed = result.coverage["verified"] + result.coverage["discrepant"]
    if result.verdict == "discrepancies":
        line = Text(
            "Niet alle getallen volgen uit de rest van het rapport en de norm.",
            "Not every number follows from the rest of the report and the norm.",
        )
        if any(finding.rule.startswith("plan-") and finding.severity == "error" for finding in result.findings):
            line = Text("De stukken van de aanvraag stemmen niet overeen.", "The files of the application disagree.")
        if any(gap.blocking for gap in result.gaps):
            line += Text("Bovendien is een deel niet getoetst.", "Part of it was not checked, too.")
        return line
    if _risks(result):
        return Text(
            "Een waarschuwing ligt aan de onveilige kant en vraagt het oordeel van een ingenieur.",
            "A warning lies on the unsafe side, and needs an engineer's judgement.",
        )
    if not recomputed:
        kinds = ("shallow_foundation", "no_calculation")
        causes = (gap.reason for kind in kinds for gap in result.gaps if gap.kind == kind)
        return next(causes, Text("Er is geen enkel getal nagerekend.", "Not one number was recomputed.")) + Text(
            "Deze toets zegt dus niets over de juistheid van het rapport.",
            "So this check says nothing about whether the report is right.",
        )
    line = Text("Geen fout in de {n} nagerekende getallen.", "No error in the {n} numbers that were recomputed.")
    if recomputed == 1:
        line = Text("Geen fout in het enige nagerekende getal.", "No error in the one number that was recomputed.")
    line = line.format(n=recomputed)
    if result.verdict == "incomplete":
        return line + Text(
            "Een deel van de berekening is echter niet gelezen of niet nagerekend.",
            "But part of the calculation was not read or not recomputed.",
        )
    return line + Text("Dat is geen goedkeuring van het ontwerp.", "That is not an approval of the design.")


def advice_line(result: Result) -> Text:
    advised = advice(result)
    if not advised.total:
        return Text("Geen geadviseerde draagkracht gevonden.", "No advised capacity was found.")
    line = Text(
        "Geadviseerde draagkrachten: {n} van {total} nagerekend", "Advised capacities: {n} of {total} recomputed"
    )
    if not advised.is_counted:
        line = Text("Geadviseerde draagkrachten: {n}", "Advised capacities: {n}") + of_unknown(advised)
    off = counted(advised.discrepant, Text("wijkt af", "is discrepant"), Text("wijken af", "are discrepant"))
    return joined((line.format(n=advised.recomputed, total=advised.total), off if advised.discrepant else same("")))


def of_unknown(advised: Advice) -> Text:
    """What follows the number of recomputed capacities when more may be printed than was understood."""
    if advised.left:
        return Text("nagerekend, van ten minste {n}", "recomputed, of at least {n}").format(n=advised.total)
    return Text("nagerekend, van een onbekend aantal", "recomputed, of an unknown number")


def consequences(result: Result) -> list[tuple[str, Text]]:
    """What the errors and the warnings do to the advised capacities, each line with its side or `possible`."""
    lines: list[tuple[str, Text]] = []
    errors = [finding for finding in result.findings if finding.severity == "error"]
    warnings = [finding for finding in result.findings if finding.severity == "warning"]
    for side, findings, sized, unsized in (
        (
            "unsafe",
            errors,
            Text("Door een fout tot {size} te hoog.", "Up to {size} too high through an error."),
            Text("Een fout ligt aan de onveilige kant.", "An error lies on the unsafe side."),
        ),
        (
            "unsafe",
            warnings,
            Text("Mogelijk tot {size} te hoog; ter beoordeling.", "Possibly up to {size} too high; for you to judge."),
            Text("Een waarschuwing ligt aan de onveilige kant.", "A warning lies on the unsafe side."),
        ),
        (
            "safe",
            errors,
            Text("Door een fout tot {size} te laag.", "Up to {size} too low through an error."),
            Text("Een fout ligt aan de veilige kant.", "An error lies on the safe side."),
        ),
    ):
        if effects := [finding.effect for finding in findings if finding.effect.side == side]:
            worst = max(effects, key=lambda effect: (not effect.subject, abs(effect.percent or 0), abs(effect.kn or 0)))
            size = same("") if worst.subject else wording.effect_size(worst)
            lines.append(
                ("possible" if findings is warnings else side, sized.format(size=size) if size.nl else unsized)
            )
    if unknown := sum(finding.effect.side == "unknown" for finding in errors):
        line = Text("Van {errors} is het gevolg niet bepaald.", "The effect of {errors} was not determined.")
        lines.append(("unknown", line.format(errors=counted(unknown, Text("fout", "error"), Text("fouten", "errors")))))
    if errors and all(finding.effect.side == "none" for finding in errors):
        lines.append(("none", Text("Geen van de fouten verandert de draagkracht.", "No error changes a capacity.")))
    return lines


def under_edition(result: Result) -> Text | None:
    """What the edition that was asked for does to the capacities."""
    if not result.under_edition:
        return None
    items = result.under_edition
    losses = [
        100 * (item.printed - item.capacity) / abs(item.printed)
        for item in items
        if item.capacity is not None and item.printed
    ]
    parts = []
    if losses:
        lower = Text("tot {share} % lager", "up to {share} % lower").format(share=number(max(losses), 1))
        parts.append(lower if max(losses) >= 0.05 else Text("niet lager", "no lower"))
    if unknown := sum(item.capacity is None for item in items):
        parts.append(
            Text("voor {n} van {total} niet bepaald", "not determined for {n} of {total}").format(
                n=unknown, total=len(items)
            )
        )
    line = Text("Volgens {edition}: {change}.", "Under {edition}: {change}.")
    return line.format(edition=wording.EDITION[items[0].edition], change=joined(parts, "; "))


def not_checked(result: Result) -> list[Text]:
    """The limits of this check, a short line each, the weightiest first."""
    by_kind: dict[str, list[Gap]] = defaultdict(list)
    for gap in sorted(result.gaps, key=lambda gap: not gap.blocking):
        by_kind["attachment" if gap.kind == "page" and not gap.page else gap.kind].append(gap)
    told = (gap.reason for kind, gaps in by_kind.items() if kind not in _GAP_KINDS for gap in gaps)
    lines = [Text(reason.nl.rstrip("."), reason.en.rstrip(".")) for reason in dict.fromkeys(told)]
    if left := advice(result).left:
        what = counted(
            len(left),
            Text("geadviseerde draagkracht niet nagerekend", "advised capacity not recomputed"),
            Text("geadviseerde draagkrachten niet nagerekend", "advised capacities not recomputed"),
        )
        lines.append(_on_pages(what, [value.page for value in left]))
    if numbers := unread(result):
        what = counted(
            len(numbers),
            Text("getal niet begrepen", "number not understood"),
            Text("getallen niet begrepen", "numbers not understood"),
        )
        lines.append(_on_pages(what, [value.page for value in numbers]))
    further = reservations(result)
    if cone_line(result) and len(by_kind["cpt"]) == 1 and not by_kind["cpt"][0].blocking:
        del by_kind["cpt"]  # that line says it better
    last = []
    for kind, gaps in by_kind.items():
        if kind in _GAP_KINDS and gaps:
            places = [gap.page for gap in gaps if gap.page]
            count = len(set(places)) if kind == "page" and places else len(gaps)
            line = _on_pages(counted(count, *_GAP_KINDS[kind]), places)
            if gaps[0].blocking or kind not in ("cpt", "check"):
                lines.append(line)
            else:
                topics = [_topic(gap.reason) for gap in gaps]
                last += topics if len(topics) <= 2 and all(len(topic.nl) <= 70 for topic in topics) else [line]
    return lines + further + last


def reservations(result: Result) -> list[Text]:
    """What the recomputed numbers rest on, beyond the report's own inputs."""
    lines = [cone] if (cone := cone_line(result)) else []
    if unmatched := [use.trace.name for use in result.cpts if use.cpt is None]:
        line = Text(
            "Niet aan de berekening gekoppeld: sondering {names}", "Not matched to the calculation: CPT {names}"
        )
        lines.append(line.format(names=_some(unmatched)))
    if scanned := [value.page for value in result.values if value.ocr]:
        what = Text("Met OCR gelezen, dus met kans op leesfouten", "Read by OCR, so a misreading is possible")
        lines.append(_on_pages(what, scanned))
    return lines


def cpts_without_trace(result: Result) -> list[str]:
    """The CPTs that the calculation names and for which no file or plot was at hand."""
    known = {key for use in result.cpts if use.cpt for key in cpt_keys(use.cpt) | cpt_keys(use.trace.name)}
    used = (value.scope.cpt for value in result.values if value.quantity in (*CAPACITIES, *_CONE, "Rb_cal", "Rs_cal"))
    names = {cpt_keys(name): name for name in used if name}
    single = {key for keys in names if len(keys) == 1 for key in keys}
    return [name for keys, name in names.items() if not keys <= known and (len(keys) == 1 or not keys <= single)]


def cone_line(result: Result) -> Text | None:
    if not result.values:
        return None
    if not any(use.cpt for use in result.cpts):
        return Text(
            "Conusweerstanden niet vergeleken met de sonderingen", "Cone resistances not compared with the CPTs"
        )
    if missing := cpts_without_trace(result):
        line = Text("Niet vergeleken met de sondering zelf: {names}", "Not compared with the CPT itself: {names}")
        return line.format(names=_some(missing))
    if given := [v.page for v in result.values if v.quantity in _CONE and v.status in ("input", "unchecked")]:
        what = counted(
            len(given),
            Text("conusweerstand niet door de sondering bevestigd", "cone resistance not confirmed by the CPT"),
            Text("conusweerstanden niet door de sondering bevestigd", "cone resistances not confirmed by the CPT"),
        )
        return _on_pages(what, given)
    return None


def _topic(reason: Text) -> Text:
    """A reason says what was not done, and after a colon why."""
    return Text(*(text.partition(": ")[0].rstrip(".") for text in (reason.nl, reason.en)))


def _on_pages(what: Text, pages: Sequence[int]) -> Text:
    where = wording.pages((page for page in pages if page), most=4)
    return what + same("({pages})").format(pages=where) if where.nl else what


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:4]) + (f" (+{len(names) - 4})" if names[4:] else "")


def _gravity(finding: Finding) -> tuple[bool, int, int, float]:
    effect = finding.effect
    pressing = effect.side == "unsafe" and finding.severity != "note"
    return not pressing, _SEVERITIES.index(finding.severity), _SIDES.index(effect.side), -abs(effect.percent or 0)
