"""s_b, and the forces on tip and shaft, from the load-settlement curves."""

from collections.abc import Callable, Iterator

from paaltoets.core.interval import Interval
from paaltoets.core.settlement import S_B_LATITUDE, tip_settlement_band
from paaltoets.model import Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.latitude.loading import Loading, loadings
from paaltoets.rules.latitude.outcomes import Trial, columns, figures, outcomes
from paaltoets.rules.norm.common import in_row, say
from paaltoets.rules.norm.piles import PileTypes
from paaltoets.rules.registry import Rule, Yield, rule

_CLAUSE = "7.6.4.2, figuur 7.n, 7.o"
SHARE_LATITUDE = 0.1  # a stiffer reading of both curves hardly moves the load from one to the other


@rule(
    "norm-load-curve",
    Text("Zakking van de punt nagerekend", "Settlement of the tip recomputed"),
    _CLAUSE,
    "note",
    Text(
        "Rekent sb na uit de last-zakkingslijnen met 20 % marge, en de kracht op punt en schacht met 10 %. Wat "
        "daarbuiten valt, blijft niet nagerekend.",
        "Recomputes sb from the load-settlement curves with 20 % of latitude, and the forces on tip and shaft with "
        "10 %. What lies outside that stays unchecked.",
    ),
)
def load_curve(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types = PileTypes(ctx)
    for column in columns(ctx, "F_shaft"):
        yield from outcomes([[trial for value in column if (trial := _remainder(ctx, value))]])
    tries: dict[str, Callable[[Value, Loading], Trial | None]] = {"s_b": _tip, "F_base": _share, "F_shaft": _share}
    for quantity, trial_of in tries.items():
        for column in columns(ctx, quantity):
            ways: dict[tuple[int, str], list[Trial]] = {}
            for value in column:
                for way, loading in loadings(ctx, types, value).items():
                    if trial := trial_of(value, loading):
                        ways.setdefault(way, []).append(trial)
            yield from outcomes(list(ways.values()))


def _tip(value: Value, loading: Loading) -> Trial | None:
    band = tip_settlement_band(loading.load.total, loading.base, loading.shaft, loading.diameter, loading.curve)
    return _off_curve(value, loading, band, S_B_LATITUDE) if band else None


def _share(value: Value, loading: Loading) -> Trial | None:
    if (force := loading.base_force) is None:
        return None
    share = Interval.of(force) if value.quantity == "F_base" else loading.load.total - force
    return _off_curve(value, loading, share * Interval.around(1, SHARE_LATITUDE), SHARE_LATITUDE)


def _off_curve(value: Value, loading: Loading, band: Interval, share: float) -> Trial:
    line = say("lijn {curve}", "curve {curve}", curve=loading.curve) + figures(
        "(F = {load:.0f} kN; Rb = {base:.0f} kN; Rs = {shaft:.0f} kN; Deq = {size:.3f} m)",
        load=loading.load.total,
        base=loading.base,
        shaft=loading.shaft,
        size=loading.diameter,
    )
    latitude = say(
        "{n} % marge, omdat de norm de lijnen als figuur geeft en programma's ze verschillend aflezen",
        "{n} % of latitude, as the norm gives the curves as a figure and programs read them differently",
        n=round(100 * share),
    )
    return Trial(value, band, f"{value.quantity}.curve", _CLAUSE, line, loading.operands, latitude)


def _remainder(ctx: Context, value: Value) -> Trial | None:
    total, base = in_row(ctx, "F_total", value), in_row(ctx, "F_base", value)
    if not (total and base):
        return None
    load, force = abs(ctx.interval(total)), abs(ctx.interval(base))
    line = figures("{load:g} − {force:g}", load=load, force=force)
    return Trial(value, load - force, "F_shaft.remainder", "7.6.4.2", line, (total, base), None)
