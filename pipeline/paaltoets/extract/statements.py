"""What a report says in words: its number, date and edition, its rounding, and what it leaves out."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date

from paaltoets.extract.numbers import DATE, NORM
from paaltoets.extract.sheets import Topic
from paaltoets.extract.spans import Span
from paaltoets.model import About, Edition, Statement

_EDITIONS: dict[str, Edition] = {"2011": "2012", "2012": "2012", "2016": "2017", "2017": "2017", "2025": "2025"}
_MONTHS = ("jan", "feb", "ma?a?r", "apr", "m[ea][iy]", "jun", "jul", "aug", "sep", "o[kc]t", "nov", "dec")
_PROJECT = re.compile(
    r"\b(?:(?:project|opdracht|werk|rapport|dossier|job|report)[ -]?(?:nummer|nr|number|no)\.?[ \t]*:?|"
    r"(?:opdracht|project|kenmerk)[ \t]*:)[ \t]*([A-Z0-9][\w./-]*\d[\w./-]*\w)",
    re.I,
)
_STEP = re.compile(
    r"\b(\d{1,3}|0[.,]\d+|vijf|tien|five|ten|hele|gehele|whole)(?:[- ]?tal(?:len)?|voud\w*| ?[kM]N| kilonewton)|"
    r"(?:veelvoud\w* van|multiples? of|nearest|afgerond op) (\d{1,3})\b(?![.,]\d| ?(?:dec|cijf|dig|mm|m\b|%))",
    re.I,
)
_STEP_WORDS = {"vijf": 5, "tien": 10, "five": 5, "ten": 10, "hele": 1, "gehele": 1, "whole": 1}
_PHRASES: tuple[tuple[str, str, re.Pattern[str]], ...] = (
    ("structure", "non_stiff", re.compile(r"\bniet[- ]stij[fv]e?\b(?! ?\[)|non-?[ ]?(?:rigid|stiff)", re.I)),
    (
        "structure",
        "stiff",
        re.compile(
            r"(?:bouwwerk|constructie|structure)\s*(?::|\t|is|wordt als|is als|(?:is )?(?:taken|treated|regarded)"
            r" as)\s*(?:stijf|rigid|stiff)\b(?! ?\[)|\bals stijf",
            re.I,
        ),
    ),
    (
        "no_negative_friction",
        "",
        re.compile(
            r"geen (?:rekening \w+ met )?negatieve kleef|negatieve kleef[^.]{0,50}\b(?:niet|verwaarloos)|"
            r"no negative (?:skin )?friction|negative (?:skin )?friction[^.]{0,40}\b(?:not|neglect)",
            re.I,
        ),
    ),
    (
        "load_tests",
        "",
        re.compile(
            r"(?:op basis van|ontleend aan|volg\w+ uit|aangetoond (?:met|door)|based on|from)"
            r" (?:\w+ ){0,2}(?:proefbelasting|load test)|zelfverklaring|7201",
            re.I,
        ),
    ),
    (
        "shallow_foundation",
        "",
        re.compile(
            r"(?:fundering|gefundeerd|funderen|funderingsadvies) op staal|"
            r"op staal (?:te |worden )?(?:gefundeerd|funderen)|stroken?fundering|shallow foundation|strip footing|"
            r"spread found",
            re.I,
        ),
    ),
)
_TOPICS: tuple[tuple[Topic, re.Pattern[str]], ...] = (
    ("tension", re.compile(r"(?<![a-z])(?:paal)?trek(?!k?en|t)|\btension|tensile|uplift", re.I)),
    (
        "compression",
        re.compile(r"(?<![a-z])(?:paal)?druk|compression|puntweerstand|paalpunt\b|netto draag|bearing capacity", re.I),
    ),
    ("nsf", re.compile(r"negatieve kleef|negative (?:skin )?friction", re.I)),
)


def topic_in(text: str) -> Topic | None:
    topics = [topic for topic, pattern in _TOPICS if pattern.search(text)]
    return (
        "compression"
        if len(topics) > 1 or (not topics and re.search(r"draagkracht|draagvermogen", text, re.I))
        else next(iter(topics), None)
    )


def _edition(text: str, norm: re.Match[str]) -> Edition | None:
    if "6743" in norm[0]:
        return "2006" if re.search(r"6743 ?- ?1|2006", norm[0]) else "1991"
    if "9997" not in norm[0]:
        return None
    years = re.findall(r"20[12]\d", norm[0]) or re.findall(
        r"^\W{0,3}(?:uit|van|editie|versie|edition|of)? ?(20[12]\d)", text[norm.end() :]
    )
    return _EDITIONS.get(years[-1]) if years else "2017" if "C2" in norm[0] else None


def _iso(match: re.Match[str]) -> str | None:
    parts: tuple[str | int, ...]
    if match[7]:
        month = next(index for index, name in enumerate(_MONTHS, 1) if re.match(name, match[8], re.I))
        parts = (match[9] or 0, month, match[7])
    else:
        parts = (match[3], match[2], match[1]) if match[1] else (match[4], match[5], match[6])
    try:
        return date(*map(int, parts)).isoformat()
    except ValueError:
        return None


def _rounding(text: str) -> Iterator[tuple[str, re.Match[str]]]:
    for match in re.finditer(
        r"(?:[^.]|\.(?=\d))*?(?:afgerond|afronding|rounded|rounding)(?:[^.]|\.(?=\d))*", text, re.I
    ):
        step = _STEP.search(match[0])
        down = re.search(r"beneden|omlaag|onder(?:en)? af|\bdown", match[0], re.I)
        size = 1 if step is None else _STEP_WORDS.get((step[1] or "").lower())
        if step is not None and size is None:
            size = round(float((step[1] or step[2]).replace(",", ".")) * (1000 if step[0].endswith("MN") else 1))
        if size and (step or down):
            yield f"{'down' if down else 'nearest'}:{size}", match


def statements_in(span: Span, sheet: int) -> Iterator[Statement]:
    text = span.text

    def statement(topic: str, meaning: str, start: int, end: int) -> Statement:
        box = span.page.displayed(span.box_of(start, end))
        return Statement(topic, meaning, " ".join(text[start:end].split()), span.page.number, box, sheet)  # type: ignore[arg-type]

    for norm in NORM.finditer(text):
        if edition := _edition(text, norm):
            yield statement("edition", edition, *norm.span())
    for match in _PROJECT.finditer(text):
        yield statement("project_number", match[1], *match.span(1))
    for match in DATE.finditer(text):
        if re.search(
            r"(?:^|\t| )(?:(?:rapport)?datum(?: rapport)?|date(?: of report)?)[ \t:]*$", text[: match.start()], re.I
        ) and (iso := _iso(match)):
            yield statement("date", iso, *match.span())
    if "gerond" in text or "afronding" in text or "rounded" in text or "rounding" in text:
        yield from (statement("rounding", meaning, *match.span()) for meaning, match in _rounding(text))
    for topic, meaning, pattern in _PHRASES:
        if found := pattern.search(text):
            yield statement(topic, meaning, *found.span())


def about(statements: Sequence[Statement], pile_types: Sequence[str]) -> About:
    def prevailing(topic: str) -> str | None:
        counts = Counter(statement.meaning for statement in statements if statement.topic == topic)
        return counts.most_common(1)[0][0] if counts else None

    dates = [statement for statement in statements if statement.topic == "date"]
    editions: dict[str | None, Edition] = {edition: edition for edition in ("1991", "2006", "2012", "2017", "2025")}
    return About(
        prevailing("project_number"),
        dates[0].meaning if dates else None,
        editions.get(prevailing("edition")),
        tuple(pile_types),
    )
