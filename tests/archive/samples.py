"""Files of a run, built by hand."""

from paaltoets.archive.history import Entry
from paaltoets.archive.summary import Summary, summarise
from paaltoets.model import About, Box, Effect, Finding, Result, Source, Text, Value, Working

WORDS = Text("woorden", "words")


def finding(severity, side="unknown", percent=None, rule="calc", message=WORDS):
    return Finding("f", rule, severity, message, effect=Effect(side, percent and 10 * percent, percent))


def value(printed, low, high, status="verified"):
    working = Working("Rc_d.gamma", "7.6.2.3", low, high, WORDS)
    return Value("v", 1, Box(0, 0, 1, 1), str(printed), printed, "kN", "Rc_d", status=status, working=working)


def entry(name, *, failed=False, sha256=None, about=None, values=(), findings=(), gaps=(), under_edition=()):
    if failed:
        return Entry(name, name, "failed", "crash", None, Summary(WORDS))
    wrong, unread = any(item.severity == "error" for item in findings), any(gap.blocking for gap in gaps)
    verdict = "discrepancies" if wrong else "incomplete" if unread else "consistent"
    source = Source(name, sha256 or name, 1)
    result = Result(verdict, "0", source, about or About(), values, findings, gaps=gaps, under_edition=under_edition)
    return Entry(name, source.sha256, verdict, None, name, summarise(result, "2025" if under_edition else None))
