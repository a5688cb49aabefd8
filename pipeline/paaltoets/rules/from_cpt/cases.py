"""What the report says of the pile and the ground in one row."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

from paaltoets.core import formulas, tables
from paaltoets.core.cpt import NotComputable
from paaltoets.core.formula import Formula
from paaltoets.core.interval import Interval
from paaltoets.core.pile import Section
from paaltoets.core.shaft import limit
from paaltoets.model import QUANTITIES, Pile, Text, Value, localised
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt.comparison import Comparison, Estimate, Part, Skipped, Unknown
from paaltoets.rules.from_cpt.matching import Match, Matches
from paaltoets.rules.from_cpt.sounding import why
from paaltoets.rules.norm.common import edition_at, grouped, place
from paaltoets.rules.norm.piles import PileTypes, table_factor

NO_SIZE = Text("de paalafmeting is hier niet bekend", "the pile's size is not known here")
_NO_TIP = Text("het paalpuntniveau is hier niet bekend", "the tip level is not known here")
_NO_FACTOR = Text("het rapport noemt hier geen {symbol}", "the report gives no {symbol} here")
_FROM_TABLE = Text(
    "{symbol} staat hier niet in het rapport; aangehouden is de normwaarde {number}",
    "{symbol} is not in the report here; the norm's {number} was taken",
)
_TWINS = Text(
    "de tabel geeft meer waarden voor dit geval, en het onderscheid is niet begrepen",
    "the table gives several values for this case, and what tells them apart was not understood",
)
PILE_SIZES = (0.05, 3.0)  # m; anything else was misread
_DIVISORS = {"Rb": "gamma_b", "Rs": "gamma_s", "Rc": "gamma_t"}


class Case:
    """The row, or the worked example, that a value stands in. What it has to assume goes into `doubts`."""

    def __init__(self, ctx: Context, types: PileTypes, match: Match, value: Value) -> None:
        self.ctx, self.types, self.match, self.value = ctx, types, match, value
        self.doubts: list[Text] = []

    @cached_property
    def tip(self) -> float:
        if self.value.scope.tip_level is not None:
            return self.value.scope.tip_level
        if (printed := self.ctx.find("tip_level", self.value)) and place(printed) == place(self.value):
            return printed.amount
        raise Unknown(_NO_TIP)

    @cached_property
    def classes(self) -> tuple[tables.PileClass, ...]:
        """Those that the pile's name allows; none when it is not recognised."""
        return self.types.named(self.value) and self.types.likely(self.value)

    @cached_property
    def feet(self) -> list[Section]:
        """What the base may be: more than one where the report leaves the shape open, or prints another area."""
        pile = self.value.scope.pile or Pile()
        size, feet = pile.base or pile.shaft, []
        if size and pile.long_side:
            feet = [Section.rectangle(size, pile.long_side)]
        elif size and pile.shape != "rectangular":
            shapes = {"round": Section.round(size), "square": Section.square(size)}
            feet = [shapes[pile.shape]] if pile.shape else list(shapes.values())
        if (area := self.ctx.find("A_b", self.value)) and area.amount > 0:
            span = self.ctx.interval(area) * Interval.around(1, 0.01)
            fitting = [foot for foot in feet if span.meets(Interval.of(foot.area))]
            feet = fitting or [*feet, Section.round(math.sqrt(4 * area.amount / math.pi))]
        if not feet or not all(PILE_SIZES[0] <= foot.size <= PILE_SIZES[1] for foot in feet):
            raise Unknown(NO_SIZE)
        return feet

    def prints(self, *quantities: str) -> bool:
        return any(self.ctx.find(quantity, self.value) for quantity in quantities)

    def factor(self, quantity: str) -> Interval:
        if (found := self.ctx.resolve(quantity, self.value)) is not None:
            return found
        symbol = QUANTITIES[quantity].symbol if quantity in QUANTITIES else "ξ"
        usual = {1.0} if quantity in ("beta", "s_shape") else set()
        if quantity in _DIVISORS.values():
            usual = {limit("gamma_t", edition_at(self.ctx, self.value))}
        if quantity in ("alpha_p", "alpha_s") and not self.ctx.all(quantity):
            usual = {fact.value if (fact := table_factor(row, quantity)) else 0.0 for row in self.classes}
        if len(usual) != 1 or not (taken := usual.pop()):
            raise Unknown(_NO_FACTOR.format(symbol=symbol))
        self.doubts.append(_FROM_TABLE.format(symbol=symbol, number=localised(f"{taken:g}")))
        return Interval.of(taken)

    def drag(self) -> Interval:
        none = self.ctx.statements("no_negative_friction") and not self.ctx.all("Fnk_d", "Fnk_k")
        return Interval.of(0.0) if none else self.factor("Fnk_d")

    def applied(
        self, formula: Formula, name: str, estimate: Estimate, line: str, **given: Interval
    ) -> tuple[Estimate, str]:
        """The formula with the estimate as operand `name`, and the report's own numbers for the others."""
        others = {key: given.get(key) or self.factor(key) for key in formula.operands if key != name}
        texts = {key: f"{span.mid:.4g}" for key, span in others.items()}
        carried = estimate.through(lambda span: formula.interval(others | {name: span}))
        return carried, formula.line(texts | {name: f"({line})" if " + " in line else line})

    def as_printed(self, estimate: Estimate, line: str) -> Part:
        """From a calculated resistance on to this case's value, which may be characteristic, design or net."""
        force, _, stage = str(self.value.quantity).partition("_")
        if force in _DIVISORS and stage != "cal":
            multiplies = self.prints("xi_6743") and not self.prints("xi3", "xi4")
            estimate, line = self.applied(formulas.RC_K_6743 if multiplies else formulas.RC_K, "Rc_cal", estimate, line)
            if stage != "k":
                gamma = self.factor(_DIVISORS[force])
                estimate, line = self.applied(formulas.RC_D, "Rc_k", estimate, line, gamma_t=gamma)
            if stage == "net_d":
                estimate, line = self.applied(formulas.RC_NET_D, "Rc_d", estimate, line, Fnk_d=self.drag())
                # Programs print a negative net capacity as 0.
                estimate = replace(estimate, band=estimate.band | Interval.of(max(estimate.band.high, 0.0)))
        return Part(self.value, self.ctx.interval(self.value), estimate, localised(line))


def entries(ctx: Context, *quantities: str) -> list[Value]:
    """The compression results for one CPT that no arithmetic has blamed and that are no copy of another number."""
    return [
        value
        for value in ctx.all(*quantities)
        if is_own(ctx, value)
        and value.scope.layer is None
        and value.scope.statistic is None
        and value.scope.direction != "tension"
        and not ctx.facts.in_settlement(value)
    ]


def is_own(ctx: Context, value: Value) -> bool:
    return bool(value.page) and ctx.status(value) in ("input", "unchecked")


Outcomes = list[Comparison | Skipped]


def compared(cases: list[Case], compare: Callable[[Case], Comparison | None]) -> Outcomes:
    found: Outcomes = []
    for case in cases:
        try:
            if comparison := compare(case):
                comparison.doubts += dict.fromkeys(case.doubts)
                found.append(comparison)
        except (NotComputable, Unknown) as lack:
            found.append(Skipped((case.value,), case.match, lack.reason if isinstance(lack, Unknown) else why(lack)))
    return _without_twins(found)


def _without_twins(found: Outcomes) -> Outcomes:
    """A table that seems to give one case two outcomes has a heading that was not understood."""
    rows = [one for one in found if isinstance(one, Comparison) and one.first.table]
    twins: set[int] = set()
    for same in grouped(rows, lambda r: (r.match, r.tip, r.first.table, r.first.quantity, r.first.scope.pile)).values():
        if len({row.printed for row in same}) > 1:
            twins.update(id(row) for row in same if row.side != "within")
    return [
        Skipped((one.first,), one.match, _TWINS) if isinstance(one, Comparison) and id(one) in twins else one
        for one in found
    ]


def cases_of(ctx: Context, matches: Matches, values: list[Value]) -> Iterator[Case]:
    types = PileTypes(ctx)
    return (Case(ctx, types, match, value) for value in values if (match := matches.of(value)))
