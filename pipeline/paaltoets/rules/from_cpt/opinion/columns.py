"""The advised capacities, in columns of one pile on one CPT, each with its second opinion and its table's fit."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from paaltoets.core.arrays import Array, floats
from paaltoets.core.opinion.compression import Opinion
from paaltoets.core.opinion.fit import Fit, fit
from paaltoets.core.opinion.given import Spread
from paaltoets.core.opinion.tension import TensionOpinion
from paaltoets.model import CAPACITIES, Text, Value, cpt_keys
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt import study
from paaltoets.rules.from_cpt.comparison import Comparison, Unknown
from paaltoets.rules.from_cpt.matching import Match
from paaltoets.rules.from_cpt.opinion.printed import Printed, Setting
from paaltoets.rules.norm.common import grouped

_LEVELS = ("friction_top", "nsf_bottom")
_IN_PASSING = Text(
    "het staat niet vast bij welke sondering, paal en diepte het getal hoort",
    "it is not certain to which CPT, pile and level the number belongs",
)


@dataclass(frozen=True, slots=True)
class Row:
    value: Value
    tip: float
    least: float  # the lowest amount that the printed digits allow
    Fnk_d: float  # NaN when it is not printed
    sources: dict[str, Value]  # the printed Fnk;d and zones, by quantity
    settled: bool  # another rule has found it wrong, or too high for the CPT


@dataclass(eq=False)
class Column:
    match: Match
    quantity: str
    setting: Setting
    shared: bool  # its capacities hold for several CPTs at once
    rows: list[Row]
    fit: Fit | None = None
    place: int = 0  # in the fit

    def levels(self, quantity: str) -> Array:
        return floats([row.sources[quantity].amount if quantity in row.sources else math.nan for row in self.rows])

    @cached_property
    def printed(self) -> Array:
        return floats([abs(row.value.amount) if self.quantity == "Rt_d" else row.value.amount for row in self.rows])

    @cached_property
    def opinion(self) -> Opinion:
        return (TensionOpinion if self.quantity == "Rt_d" else Opinion)(
            self.match.profile,
            self.setting.piles,
            [row.tip for row in self.rows],
            self.setting.given,
            Fnk_d=[row.Fnk_d for row in self.rows],
            **{name: self.levels(name) for name in _LEVELS},
        )

    def spread_of(self, opinion: Opinion) -> Spread:
        return opinion.gross if self.quantity == "Rc_d" else opinion.net

    @property
    def spread(self) -> Spread:
        return self.spread_of(self.opinion)

    @property
    def agrees(self) -> bool:
        """Whether the fit shows that this CPT was computed with."""
        return self.fit is not None and self.fit.agreeing[self.place]

    @property
    def fitted(self) -> Array:
        return self.fit.fitted[self.place] if self.fit and self.agrees else np.full(len(self.rows), np.nan)


@dataclass
class Survey:
    columns: list[Column] = field(default_factory=list)
    without: list[tuple[Value, Text]] = field(default_factory=list)  # the capacities that have a CPT, but no opinion


@study.per_report
def survey(ctx: Context) -> Survey:
    if not ctx.traces or ctx.reading.about.below_ground:
        return Survey()
    printed, found = Printed(ctx), Survey()
    too_high = {
        (one.match, one.tip)
        for compared in (study.tips, study.shafts, study.capacities)
        for one in compared(ctx)
        if isinstance(one, Comparison) and one.side == "above"
    }
    rows: dict[tuple[Match, str, Setting, bool], list[Row]] = defaultdict(list)
    for value, tip in _advised(ctx):
        matches, pushed = _matches(ctx, value), value.quantity != "Rt_d"
        try:
            if matches and value.in_passing:
                raise Unknown(_IN_PASSING)
            settings = [printed.setting(value, match.profile.top) for match in matches]
        except Unknown as lack:
            found.without.append((value, lack.reason))
            continue
        asked = ("Fnk_d", *_LEVELS) if pushed else ("friction_top",)
        sources = {name: source for name in asked if (source := printed.find(name, value))}
        # A zone that a report gives for its piles in compression need not be that of its piles in tension.
        if not pushed and printed.all("Rc_net_d", "Rc_d"):
            sources = {name: source for name, source in sources.items() if source.scope.direction == "tension"}
        drag = printed.drag(value) if pushed and matches else math.nan
        for match, setting in zip(matches, settings, strict=True):
            settled = ctx.status(value) == "discrepant" or (pushed and (match, tip) in too_high)
            row = Row(value, tip, ctx.interval(value).low, drag, sources, settled)
            rows[match, str(value.quantity), setting, len(matches) > 1].append(row)
    found.columns = [Column(*key, members) for key, members in rows.items()]
    single = (column for column in found.columns if not column.shared)
    for table in grouped(single, _method).values():
        if not _fit(table) and len(per_cpt := grouped(table, lambda column: column.match)) > 1:
            for columns in per_cpt.values():
                _fit(columns)
    return found


def _advised(ctx: Context) -> Iterator[tuple[Value, float]]:
    """With their tip levels. Rc;d is the advice only where no net capacity stands beside it."""
    values = [v for v in ctx.all(*CAPACITIES) if v.page and v.scope.layer is None and v.scope.limit_state != "sls"]
    nets = {(v.scope.cpt, v.scope.pile, v.scope.tip_level) for v in values if v.quantity == "Rc_net_d"}
    for value in values:
        scope = value.scope
        if scope.tip_level is None or scope.statistic in ("deviation", "variation") or value.use in ("old", "operand"):
            continue
        if value.quantity != "Rc_d" or (scope.cpt, scope.pile, scope.tip_level) not in nets:
            yield value, scope.tip_level


def _matches(ctx: Context, value: Value) -> list[Match]:
    """Its own CPT; or else those that it names, or all, provided that none is missing."""
    matches = study.matches(ctx)
    if match := matches.of(value):
        return [match]
    keys = cpt_keys(value.scope.cpt) if value.scope.cpt else matches.names
    found = [matches.by_key.get(key) or matches.aliases.get(key) for key in sorted(keys)]
    return list(dict.fromkeys(filter(None, found))) if all(found) else []


def _method(column: Column) -> object:
    """Columns that are alike in this have one scale."""
    pile, given, scope = column.setting.piles[0], column.setting.given, column.rows[0].value.scope
    return (
        column.quantity,
        pile.alpha_p,
        pile.alpha_s,
        pile.alpha_t,
        given.divisor("high"),
        given.spacing,
        scope.variant,
    )


def _fit(columns: list[Column]) -> bool:
    amounts = np.concatenate([column.printed for column in columns])
    rounding = next((step for step in (25.0, 10.0, 5.0) if not (amounts % step).any()), 1.0)
    opinions, printed = [column.opinion for column in columns], [column.printed for column in columns]
    found = fit(opinions, printed, rounding, net=columns[0].quantity == "Rc_net_d")
    for place, column in enumerate(columns):
        column.fit, column.place = found, place
    return found is not None
