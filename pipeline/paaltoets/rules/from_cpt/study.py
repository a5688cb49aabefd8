"""What several rules need of the CPTs, worked out once for each report."""

from collections.abc import Callable
from typing import TypeVar
from weakref import WeakKeyDictionary

from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt import shaft, tip, totals
from paaltoets.rules.from_cpt.cases import Outcomes
from paaltoets.rules.from_cpt.matching import Matches

Kept = TypeVar("Kept")


def per_report(work: Callable[[Context], Kept]) -> Callable[[Context], Kept]:
    """The result must not hold the context, or neither is ever freed."""
    kept: WeakKeyDictionary[Context, Kept] = WeakKeyDictionary()
    return lambda ctx: kept[ctx] if ctx in kept else kept.setdefault(ctx, work(ctx))


matches = per_report(Matches)


@per_report
def tips(ctx: Context) -> Outcomes:
    """These show best whether a match is right."""
    return tip.compare_tips(ctx, matches(ctx))


@per_report
def shafts(ctx: Context) -> Outcomes:
    return shaft.compare_shafts(ctx, matches(ctx))


@per_report
def capacities(ctx: Context) -> Outcomes:
    return totals.compare_totals(ctx, matches(ctx))
