"""A rule is a function with a stable code, a clause and its documentation."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from paaltoets.model import (
    Box,
    CptUse,
    EditionCapacity,
    Effect,
    Finding,
    Gap,
    SecondOpinion,
    Severity,
    Text,
    Value,
    Working,
)
from paaltoets.rules.codes import GRAVEST
from paaltoets.rules.context import Context
from paaltoets.rules.outcome import Outcome as Outcome


@dataclass(frozen=True, slots=True)
class Opined:
    """A second opinion on one value. It leaves the status alone."""

    value: str
    opinion: SecondOpinion


# A bare Text is an assumption that the reader should know of.
Yield = Finding | Outcome | Opined | Gap | CptUse | EditionCapacity | Text


@dataclass(frozen=True, slots=True)
class Rule:
    code: str  # stable: policies and stored reviews name it
    title: Text
    clause: str | None
    severity: Severity  # the gravest that it gives
    explanation: Text  # `paaltoets rules` and docs/rules.md print this

    def finding(
        self,
        message: Text,
        blamed: Sequence[Value] = (),
        related: Sequence[Value] = (),
        *,
        severity: Severity | None = None,
        clause: str | None = None,
        working: Working | None = None,
        effect: Effect | None = None,
        cause: Text | None = None,
        request: Text | None = None,
        group: str = "",
        place: tuple[int, Box] | None = None,
    ) -> Finding:
        """`group` also tells apart findings of this rule that blame the same values, or none."""
        ids = tuple(value.id for value in blamed)
        page, bbox = place or ((blamed[0].page, blamed[0].bbox) if blamed else (None, None))
        identity = "|".join((self.code, *sorted(ids), "" if ids else f"{page}", group))
        return Finding(
            id=f"{self.code}-{hashlib.sha256(identity.encode()).hexdigest()[:8]}",
            rule=self.code,
            severity=severity or self.severity,
            message=message,
            blamed=ids,
            related=tuple(dict.fromkeys(value.id for value in related if value.id not in ids)),
            clause=clause or self.clause,
            working=working,
            effect=effect or Effect(),
            cause=cause,
            request=request,
            group=group,
            page=page,
            bbox=bbox,
        )


Check = Callable[[Rule, Context], Iterable[Yield]]

RULES: dict[str, tuple[Rule, Check]] = {}


def between_files(rule: Rule, ctx: Context) -> Iterable[Yield]:
    """The check of a rule that needs a whole application, and has no say on one report."""
    return ()


def rule(code: str, title: Text, clause: str | None, severity: Severity, explanation: Text) -> Callable[[Check], Check]:
    """Register `check(rule, context)`. `paaltoets.rules` imports every module under it, so that is all it takes."""

    def register(check: Check) -> Check:
        if code in RULES:
            raise ValueError(f"two rules have the code {code}")
        RULES[code] = (Rule(code, title, clause, severity, explanation), check)
        GRAVEST[code] = severity
        return check

    return register
