"""Results and reviews built by hand, for the tests that need no PDF."""

from datetime import UTC, datetime

from paaltoets.model import About, Box, Effect, Finding, Pile, Result, Scope, Source, Text, Value, Working
from paaltoets.render.compare import finding_keys
from paaltoets.render.summary import groups
from paaltoets.store.checks import Check, Member
from paaltoets.store.dossiers_state import Decision, Details, Dossier, Event, Revision
from paaltoets.web.review import Review

EVENT = Event(1, datetime(2026, 3, 2, 9, 30, tzinfo=UTC), "Toetser A", "opened", {})


def value(id, amount, quantity="Rc_net_d", status="verified", *, cpt="S1", tip=-12.0, size=0.25, page=2, **more):
    scope = more.pop("scope", Scope(cpt=cpt, tip_level=tip, pile=Pile(shape="square", shaft=size)))
    if status in ("verified", "discrepant"):
        more.setdefault("working", Working("f", None, amount - 1, amount + 1, Text("som", "sum")))
    return Value(id, page, Box(100, 100, 120, 110), f"{amount:g}", amount, "kN", quantity, scope, status, **more)


def finding(id, *blamed, rule="sum", severity="error", message="Wrong.", **more):
    return Finding(id, rule, severity, Text(message, message), tuple(blamed), **{"page": 2, **more})


def too_high(**more):
    """177 kN is printed where 178 − 56 = 122 kN."""
    working = Working("Rc_net_d.difference", None, 121, 123, Text("121 … 123", "121 … 123"))
    error = finding("f", "a", rule="calc-mismatch", working=working, effect=Effect("unsafe", 55, 31.1, "a"), **more)
    return value("a", 177, status="discrepant", working=working), error


def result(values=(), findings=(), sha="a", **more):
    verdict = "discrepancies" if findings else "consistent"
    return Result(verdict, "1", Source("advies.pdf", sha, 9), About(), tuple(values), tuple(findings), **more)


def review(checked, **rulings):
    """`rulings` are by finding id."""
    keys = finding_keys(checked)
    causes = tuple(tuple(finding.id for finding in group) for group in groups(checked.findings))
    check = Check("r", checked.verdict, "1", "s", keys, {"sum": Text("Optelling", "Sum")}, causes)
    revision = Revision(1, EVENT, Member("advies.pdf", "a", "advice", ((595, 842),) * 9), "r", (), check)
    for identity, ruling in rulings.items():
        revision.decisions[keys[identity]] = Decision(EVENT, 1, ruling, "interne reden", "")
    return Review(Dossier(1, Details("Z-1", "Dijk 1"), [revision], events=[EVENT]), revision, checked)
