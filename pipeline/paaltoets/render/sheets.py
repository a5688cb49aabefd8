"""A result as flat rows: what the workbook and the CSV files hold."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from paaltoets.model import QUANTITIES, Lang, Result, Text, Value
from paaltoets.render import wording

Entry = str | float | Text | None


class Heading(NamedTuple):
    title: Text
    width: int  # in characters


def _headings(*rows: tuple[str, str, int]) -> tuple[Heading, ...]:
    return tuple(Heading(Text(nl, en), width) for nl, en, width in rows)


FINDINGS = _headings(
    ("Rapport", "Report", 24),
    ("Ernst", "Severity", 14),
    ("Pagina", "Page", 8),
    ("Bevinding", "Finding", 80),
    ("Hoort bij", "Belongs to", 36),
    ("In het rapport", "Printed", 14),
    ("Nagerekend van", "Recomputed from", 16),
    ("Nagerekend tot", "Recomputed to", 16),
    ("Eenheid", "Unit", 9),
    ("Gevolg", "Effect", 20),
    ("Gevolg (kN)", "Effect (kN)", 12),
    ("Gevolg (%)", "Effect (%)", 12),
    ("Berekening", "Working", 60),
    ("Vermoedelijke oorzaak", "Likely cause", 40),
    ("Vraag aan de opsteller", "Request to the author", 40),
    ("Artikel", "Clause", 14),
    ("Regel", "Rule", 22),
    ("Id", "Id", 26),
    ("Getallen (id)", "Values (id)", 20),
    ("Gevolg (% van juiste waarde)", "Effect (% of right value)", 26),
)
VALUES = _headings(
    ("Rapport", "Report", 24),
    ("Pagina", "Page", 8),
    ("Sondering", "CPT", 12),
    ("Paal", "Pile", 18),
    ("Puntniveau (m NAP)", "Tip level (m NAP)", 19),
    ("Laag", "Layer", 7),
    ("Grootheid", "Quantity", 36),
    ("Waarde", "Value", 10),
    ("Eenheid", "Unit", 9),
    ("Status", "Status", 13),
    ("Nagerekend van", "Recomputed from", 16),
    ("Nagerekend tot", "Recomputed to", 16),
    ("Berekening of reden", "Working or reason", 60),
    ("Artikel", "Clause", 14),
    ("Gelezen tekst", "Text as read", 14),
    ("Label in het rapport", "Printed label", 24),
    ("Hoort bij", "Belongs to", 36),
    ("Code", "Code", 14),
    ("Waarde in rekeneenheid", "Value in own unit", 22),
    ("Rekeneenheid", "Own unit", 13),
    ("OCR", "OCR", 6),
    ("Gecorrigeerd door", "Corrected by", 18),
    ("Id", "Id", 16),
)
GAPS = _headings(("Rapport", "Report", 24), ("Pagina", "Page", 8), ("Reden", "Reason", 110), ("Kop", "Header", 30))
REPORTS = _headings(
    ("Rapport", "Report", 30),
    ("Uitkomst", "Verdict", 22),
    ("Projectnummer", "Project number", 16),
    ("Datum", "Date", 12),
    ("Norm", "Norm", 20),
    *((text.nl.capitalize(), text.en.capitalize(), 15) for text in wording.SEVERITY_PLURAL.values()),
    *((text.nl.capitalize(), text.en.capitalize(), 13) for text in wording.STATUS.values()),
    ("Versie van paaltoets", "Version of paaltoets", 19),
    ("SHA-256", "SHA-256", 66),
)


def finding_rows(name: str, result: Result) -> Iterator[tuple[Entry, ...]]:
    values = {value.id: value for value in result.values}
    for finding in result.findings:
        value = values.get(finding.blamed[0]) if finding.blamed else None
        working = finding.working
        yield (
            name,
            wording.SEVERITY[finding.severity],
            finding.page or (value.page if value else None) or None,
            finding.message,
            wording.scope(value.scope) if value else None,
            value.value if value else None,
            working.low if working else None,
            working.high if working else None,
            wording.unit(value) if value else None,
            wording.SIDE[finding.effect.side],
            finding.effect.kn,
            finding.effect.percent,
            working.line if working else None,
            finding.cause,
            finding.request,
            finding.clause,
            finding.rule,
            finding.id,
            " ".join(finding.blamed),
            finding.effect.percent_of_right,
        )


def value_rows(name: str, result: Result) -> Iterator[tuple[Entry, ...]]:
    return (_value_row(name, value) for value in result.values)


def gap_rows(name: str, result: Result) -> Iterator[tuple[Entry, ...]]:
    return ((name, gap.page, gap.reason, gap.header) for gap in result.gaps)


def report_rows(name: str, result: Result) -> Iterator[tuple[Entry, ...]]:
    about = result.about
    yield (
        name,
        wording.VERDICT[result.verdict],
        about.project_number,
        about.date,
        about.edition and wording.EDITION[about.edition],
        *(sum(finding.severity == severity for finding in result.findings) for severity in wording.SEVERITY_PLURAL),
        *(result.coverage[status] for status in wording.STATUS),
        result.version,
        result.source.sha256,
    )


def plain(entry: Entry, lang: Lang) -> str | float | None:
    """Text in its language, and numbers without the noise of binary fractions."""
    if isinstance(entry, Text):
        return entry(lang) or None
    if isinstance(entry, float):
        return float(f"{entry:.10g}") if math.isfinite(entry) else None
    return None if entry == "" else entry


def _value_row(name: str, value: Value) -> tuple[Entry, ...]:
    scope, working = value.scope, value.working
    known = QUANTITIES.get(value.quantity or "")
    return (
        name,
        value.page or None,
        scope.cpt,
        wording.pile(scope.pile) if scope.pile else None,
        scope.tip_level,
        scope.layer,
        wording.quantity(value),
        value.value,
        wording.unit(value),
        wording.STATUS[value.status],
        working.low if working else None,
        working.high if working else None,
        wording.explanation(value),
        working.clause if working else None,
        value.text,
        value.label,
        wording.scope(scope),
        value.quantity,
        value.amount if known else None,
        known.unit.strip("-") if known else None,
        Text("ja", "yes") if value.ocr else None,
        value.corrected_by,
        value.id,
    )
