"""The second opinion on the reference cases with real CPTs, with their layers, zones and Fnk withheld.

python -m benchmarks.reference_opinion ../shared/reference
"""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from benchmarks.reference import load
from benchmarks.reference_cases import Case
from paaltoets import core
from paaltoets.core.arrays import Array
from paaltoets.core.opinion.site import Cone

SMALLEST = 100.0  # kN; a net capacity below this is no advice
RAISES = (1.0, 1.15, 1.3, 1.5, 2.0)
VARIANTS = {
    "ξ printed": {},
    "ξ, water and surcharge printed": {"with_site": True},
    "ξ unprinted": {"with_xi": False},
    "tension": {"tension": True},
}


@dataclass(frozen=True)
class Column:
    """One pile on one CPT, with the program's capacities."""

    case: Case
    opinion: core.Opinion
    sound: Array
    Fnk_d: Array | None = None
    Rb_d: Array | None = None


def columns(
    cases: list[Case], *, tension: bool = False, with_xi: bool = True, with_site: bool = False
) -> Iterator[Column]:
    """Given are the pile and its factors, an excavation, in tension the grid, and `with_site` water and surcharge."""
    for case in (case for case in cases if case.real and case.tension == tension):
        factors = case.factors
        profiles = {
            name: core.Profile(cpt, ground_level=case.soundings[name]["ground_level"])
            for name, cpt in case.cpts.items()
        }
        for (pile, cpt, position, xi), rows in case.grouped("pile", "cpt", "position", "xi").items():
            pit = case.soundings[cpt]["excavation"]
            given = core.Given(xi=(xi or factors["xi3"],) if with_xi else (), excavation_level=pit and pit["level"])
            if with_site:
                water = case.soundings[cpt]["groundwater_level"]
                given = replace(given, groundwater_level=water, surcharge=case.site["surcharge"])
            tips = [row["tip"] for row in rows]
            if not tension:
                drag = [row.get("Fnk_d") or case.negative_friction(cpt, pile, row) for row in rows]
                gross = [row.get("Rc_d") or row["Rb_d"] + row["Rs_d"] for row in rows]
                base = [row.get("Rb_d") or row["Rb_cal"] / factors["xi3"] / factors["gamma_b"] for row in rows]
                opinion = core.Opinion(profiles[cpt], case.pile(pile), tips, given)
                yield Column(case, opinion, np.subtract(gross, drag), np.array(drag), np.array(base))
            elif (cell := core.cell(case.positions, position)).enclosed:
                given = replace(given, gamma_var=factors["gamma_var"], spacing=cell.area**0.5)
                opinion = core.TensionOpinion(profiles[cpt], case.pile(pile), tips, given)
                yield Column(case, opinion, np.array([row["Rt_d"] for row in rows]))


def pooled(found: list[Column]) -> tuple[Array, core.Spread]:
    sound = np.concatenate([column.sound for column in found])
    low, best, high, ceiling = np.concatenate([column.opinion.net for column in found], axis=1)
    kept = (sound > SMALLEST) & np.isfinite(best)
    return sound[kept], core.Spread(low[kept], best[kept], high[kept], ceiling[kept])


def deviations(column: Column) -> Array:
    """Of the net capacity, and what Rb, Rs and Fnk each add to that, as shares of it."""
    opinion = column.opinion
    Rb_d = opinion.base(opinion.piles[0], Cone(), capped=False) / opinion.given.divisor("best")
    net, base, drag = opinion.net.best - column.sound, Rb_d - column.Rb_d, column.Fnk_d - opinion.negative("best")
    kept = (column.sound > SMALLEST) & np.isfinite(net)
    return np.array([net, base, net - base - drag, drag])[:, kept] / column.sound[kept]


def tables(found: list[Column]) -> list[list[Column]]:
    keys = dict.fromkeys((column.case.id, column.opinion.piles[0]) for column in found)
    grouped = [[column for column in found if (column.case.id, column.opinion.piles[0]) == key] for key in keys]
    return [table for table in grouped if sum(len(column.sound) for column in table) >= 6]


def fitted(table: list[Column], factor: float = 1.0, wrong: tuple[int, int] | None = None) -> core.Fit | None:
    printed = [column.sound * factor for column in table]
    if wrong:
        printed[wrong[0]][wrong[1]] *= 1.25
    return core.fit([column.opinion for column in table], printed)


def report(cases: list[Case]) -> Iterator[str]:
    yield "% of the rows above the range / the ceiling\n"
    raises = " | ".join(f"×{factor:g}" for factor in RAISES)
    yield f"| | rows | best estimate, median / p90 | {raises} | range top | ceiling |"
    for title, options in VARIANTS.items():
        sound, ours = pooled(list(columns(cases, **options)))
        miss = 100 * np.abs(ours.best / sound - 1)
        cells = (
            f"{100 * np.mean(sound * f > ours.high):.0f} / {100 * np.mean(sound * f > ours.ceiling):.0f}"
            for f in RAISES
        )
        yield (
            f"| {title} | {len(sound)} | {np.median(miss):.0f} / {np.percentile(miss, 90):.0f} % | "
            f"{' | '.join(cells)} | ×{np.median(ours.high / sound):.2f} | ×{np.median(ours.ceiling / sound):.2f} |"
        )
    found = list(columns(cases))
    yield "\nIn each case, ξ printed: the best estimate's median deviation, and that of Rb, Rs and Fnk\n"
    for name in dict.fromkeys(column.case.id for column in found):
        own = [column for column in found if column.case.id == name]
        misses = 100 * np.concatenate([deviations(column) for column in own], axis=1)
        parts = ", ".join(f"{part:+.0f}" for part in np.median(misses[1:], axis=1))
        yield f"{name}: {misses.shape[1]} rows, {np.median(np.abs(misses[0])):.0f} % ({parts} % of the capacity)"
    pairs = {(round(c.Fnk_d[-1], 1), c.opinion.negative("best")[-1], c.opinion.negative("high")[-1]) for c in found}
    sound, best, lightest = np.array(list(pairs)).T
    shares = ", ".join(f"{100 * np.mean(sound / part < 0.9 * lightest):.0f} % of 1/{part}" for part in (1, 2, 3))
    miss = 100 * np.median(np.abs(best / sound - 1))
    yield f"\nFnk, {len(sound)} values: median deviation {miss:.0f} %; under 90 % of the lightest: {shares}\n"
    for table in tables(found):
        title = f"{table[0].case.id}, {sum(len(column.sound) for column in table)} rows"
        if not (fit := fitted(table)):
            yield f"{title}: no fit"
            continue
        rows = [(at, row) for at, column in enumerate(table) for row in np.flatnonzero(column.sound > SMALLEST)]
        exposed = sum(
            bool(one and one.too_high[at][row]) for at, row in rows for one in [fitted(table, wrong=(at, row))]
        )
        raised = fitted(table, 1.15)
        yield (
            f"{title}: scale {fit.scale / fit.lawful_scale:.3f} of the factors'; "
            f"{sum(map(sum, fit.too_high))} sound rows accused; {exposed} of {len(rows)} exposed at ×1.25; "
            f"×1.15 exposed: {bool(raised and raised.inflated)}"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    cases = load(parser.parse_args().folder)
    if not cases:
        parser.error("that folder holds no reference cases")
    print(*report(cases), sep="\n")
