"""What a report says in words: its number, date and edition, its rounding, and what it leaves out."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date

from paaltoets.layout import Span
from paaltoets.meaning.lexicon import has, pattern, which
from paaltoets.model import About, Edition, Statement

_EDITIONS: dict[str, Edition] = {"2011": "2012", "2012": "2012", "2016": "2017", "2017": "2017", "2025": "2025"}
_MONTHS = ("jan", "feb", "ma?a?r", "apr", "m[ea][iy]", "jun", "jul", "aug", "sep", "o[kc]t", "nov", "dec")


def _edition(text: str, norm: re.Match[str]) -> Edition | None:
    if "6743" in norm[0]:
        return "2006" if re.search(r"6743 ?- ?1|2006", norm[0]) else "1991"
    if "9997" not in norm[0]:
        return None
    years = re.findall(r"20[12]\d", norm[0]) or pattern("statement.year").findall(text[norm.end() :])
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
    for sentence in re.finditer(r"(?:[^.]|\.(?=\d))+", text) if has("statement.rounds", text) else ():
        step, down = pattern("statement.step").search(sentence[0]), has("statement.down", sentence[0])
        written = "1" if step is None else next(iter(which("step", step[1] or "")), step[1] or step[2])
        size = round(float(written.replace(",", ".")) * (1000 if step and step[0].endswith("MN") else 1))
        if size and (step or down) and has("statement.rounds", sentence[0]):
            yield f"{'down' if down else 'nearest'}:{size}", sentence


def statements_in(span: Span) -> Iterator[Statement]:
    text = span.text

    def statement(topic: str, meaning: str, start: int, end: int) -> Statement:
        box = span.page.displayed(span.box_of(start, end))
        return Statement(topic, meaning, " ".join(text[start:end].split()), span.page.number, box)  # type: ignore[arg-type]

    for norm in pattern("number.norm").finditer(text):
        if edition := _edition(text, norm):
            yield statement("edition", edition, *norm.span())
    for match in pattern("statement.project").finditer(text):
        yield statement("project_number", match[1], *match.span(1))
    for match in pattern("number.date").finditer(text):
        if has("statement.date", text[: match.start()]) and (iso := _iso(match)):
            yield statement("date", iso, *match.span())
    yield from (statement("rounding", meaning, *match.span()) for meaning, match in _rounding(text))
    for key in which("phrase", text):
        topic, _, meaning = key.partition(":")
        yield from (statement(topic, meaning, *m.span()) for m in [pattern(f"phrase.{key}").search(text)] if m)


def dates_in(text: str) -> list[str]:
    """In ISO form."""
    return [iso for match in pattern("number.date").finditer(text) if (iso := _iso(match))]


def about(statements: Sequence[Statement]) -> About:
    def prevailing(topic: str) -> str | None:
        counts = Counter(statement.meaning for statement in statements if statement.topic == topic)
        return counts.most_common(1)[0][0] if counts else None

    dates = [statement for statement in statements if statement.topic == "date"]
    editions: dict[str | None, Edition] = {edition: edition for edition in ("1991", "2006", "2012", "2017", "2025")}
    return About(
        prevailing("project_number"),
        dates[0].meaning if dates else None,
        editions.get(prevailing("edition")),
    )
