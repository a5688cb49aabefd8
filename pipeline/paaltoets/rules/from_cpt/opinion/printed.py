"""What a report prints of the pile, the factors and the site, as the second opinion takes it."""

import math
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

from paaltoets.core import tables
from paaltoets.core.opinion.given import Given
from paaltoets.core.opinion.site import FILL_WEIGHT
from paaltoets.core.pile import Pile, Section
from paaltoets.model import Pile as PrintedPile
from paaltoets.model import Text, Value
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt.cases import NO_SIZE, PILE_SIZES
from paaltoets.rules.from_cpt.comparison import Unknown
from paaltoets.rules.norm.common import edition_at
from paaltoets.rules.norm.piles import PileTypes, sizes, table_factor
from paaltoets.rules.norm.site import is_stiff

_NO_FACTORS = Text(
    "het paaltype en de paalklassefactoren zijn hier niet bekend", "the pile type and its factors are not known here"
)
_OPEN = Text("open buizen en profielen worden niet berekend", "open tubes and steel sections are not computed")
_PLAIN = ("B1", "B7", "B8", "H1", "H2")  # as wide as they are called
_DRAGS = ("Fnk_d", "Fnk_k", "fnk_d", "fnk_k")
# Beyond these a number was misread, or is another rule's finding.
_SENSIBLE = {
    **dict.fromkeys(("xi3", "xi4", "gamma_t", "gamma_b", "gamma_st", "gamma_var"), (0.9, 2.0)),
    **dict.fromkeys(("alpha_s", "alpha_t"), (0.001, 0.05)),
    **{"alpha_p": (0.1, 1.5), "beta": (0.3, 1.0), "xi_6743": (0.5, 1.0), "ocr": (1.0, 20.0), "spacing": (0.3, 50.0)},
    **{"fill_height": (0.0, 15.0), "surcharge": (0.0, 300.0), "pit_width": (0.5, 1000.0), "base_height": (0.0, 10.0)},
    "excavation_depth": (0.0, 25.0),
}
# All that is read below.
_ASKED = (
    *_SENSIBLE,
    *("groundwater_level", "excavation_level", "future_ground_level", "fill_weight", "stiff"),
    *("A_b", "O_s", "shaft_size", "base_size"),
)


@dataclass(frozen=True, slots=True)
class Setting:
    piles: tuple[Pile, ...]  # that the report may mean, the likeliest first
    given: Given
    from_table: tuple[str, ...]  # the pile class factors that are not printed here
    foot_known: bool


class Printed:
    """Most of it holds for a whole column of a table, and is looked up once."""

    def __init__(self, ctx: Context) -> None:
        self.ctx, self.types = ctx, PileTypes(ctx)
        self.all = cache(ctx.all)
        self._settings: dict[object, Setting] = {}
        self._found: dict[object, Value | None] = {}
        self._by_row = cache(lambda *names: {value.table for value in self.all(*names)} - {None})
        self._by_tip = cache(lambda *names: any(value.scope.tip_level is not None for value in self.all(*names)))

    def _place(self, near: Value, *quantities: str) -> object:
        if near.table is None or near.table in self._by_row(*quantities):
            return near.id
        return near.table, near.column, near.scope if self._by_tip(*quantities) else replace(near.scope, tip_level=None)

    def find(self, quantity: str, near: Value) -> Value | None:
        if not self.all(quantity):
            return None
        if (key := (quantity, self._place(near, quantity))) not in self._found:
            found = self.ctx.find(quantity, near)
            self._found[key] = found if found and _is_sensible(found) else None
        return self._found[key]

    def amount(self, quantity: str, near: Value) -> float | None:
        return found.amount if (found := self.find(quantity, near)) else None

    def _load(self, quantity: str, near: Value) -> float | None:
        """A report may set variants of the fill side by side, so the least counts. A limit announces nothing."""
        if not (found := self.find(quantity, near)):
            return None
        alike = (value for value in self.all(quantity) if value.scope.cpt == found.scope.cpt and _is_sensible(value))
        return min((value.amount for value in alike if value.use != "at_most"), default=None)

    def _options(self, quantity: str, near: Value) -> list[float]:
        """The one in scope; where the report leaves open which that is, any."""
        if found := self.find(quantity, near):
            return [found.amount]
        return sorted({value.amount for value in self.all(quantity) if _is_sensible(value)})

    def drag(self, near: Value) -> float:
        """Fnk;d, or NaN."""
        if found := self.find("Fnk_d", near):
            return abs(found.amount)
        span = self.ctx.resolve("Fnk_d", near) if self.all(*_DRAGS[1:]) else None
        return span.mid if span else math.nan

    def setting(self, near: Value, ground_level: float) -> Setting:
        """Raises Unknown when the pile is."""
        if (key := (self._place(near, *_ASKED), ground_level)) not in self._settings:
            classes = self.types.likely(near)
            piles, from_table = self._piles(near, classes)
            plain = bool(self.types.named(near)) and all(row.code in _PLAIN for row in classes)
            foot_known = plain or any(pile.base for pile in piles) or self.find("A_b", near) is not None
            self._settings[key] = Setting(piles, self._given(near, ground_level), from_table, foot_known)
        return self._settings[key]

    def _given(self, near: Value, ground_level: float) -> Given:
        ctx, pulled = self.ctx, near.quantity == "Rt_d"
        order = ("xi4", "xi3") if near.scope.variant == "xi4" else ("xi3", "xi4")
        xi = [factor for name in order for factor in self._options(name, near)]
        xi = xi or [1 / factor for factor in self._options("xi_6743", near)]
        future = self._load("future_ground_level", near)
        fills = [self._load("fill_height", near), None if future is None else max(future - ground_level, 0.0)]
        weight, depth = self.amount("fill_weight", near), self.amount("excavation_depth", near)
        pit = self.amount("excavation_level", near)
        lighter = 1.0 if weight is None else min(weight / FILL_WEIGHT["best"], 1.0)
        # A report that gives no net capacity and no Fnk may count friction in the upper layers.
        dragged = any(value.amount for value in self.all(*_DRAGS))
        settling = dragged or bool(self.all("Rc_net_d") and not ctx.statements("no_negative_friction"))
        return Given(
            edition_at(ctx, near),
            tuple(dict.fromkeys(xi)),
            bool(is_stiff(ctx, near)),
            gamma_t=self.amount("gamma_t", near) or self.amount("gamma_b", near),
            gamma_st=self.amount("gamma_st", near),
            gamma_var=self.amount("gamma_var", near) if pulled else None,
            groundwater_level=self.amount("groundwater_level", near),
            fill=min((fill for fill in fills if fill is not None), default=0.0) * lighter,
            surcharge=self._load("surcharge", near) or 0.0,
            excavation_level=ground_level - depth if depth and (pit is None or pit >= ground_level) else pit,
            pit_width=self.amount("pit_width", near),
            ocr=self.amount("ocr", near) or 1.0,
            spacing=self.amount("spacing", near),
            settling=settling,
        )

    def _piles(self, near: Value, classes: tuple[tables.PileClass, ...]) -> tuple[tuple[Pile, ...], tuple[str, ...]]:
        if classes and all(row.code in ("S2", "S3", "S4") for row in classes) and self.types.named(near):
            raise Unknown(_OPEN)
        names = ("alpha_t",) if near.quantity == "Rt_d" else ("alpha_p", "alpha_s")
        printed = {
            name: found.amount for name in names if (found := self.types.factor(name, near)) and _is_sensible(found)
        }
        edition, piles = edition_at(self.ctx, near), []
        # Factors alone fit many classes, and say nothing of the auger rule or of vibration.
        rows = classes if self.types.named(near) or len(printed) < len(names) else ()
        for (shaft, base), row in product(self._sections(near), rows or [None]):
            pile = Pile(shaft, base, self.amount("base_height", near) or 0.0, beta=self.amount("beta", near))
            if row:
                pile = Pile.of_class(row.code, shaft, edition, base=base, base_height=pile.base_height, beta=pile.beta)
            choices = [
                [printed[name]]
                if name in printed
                else [*([fact.value] if row and (fact := table_factor(row, name)) else []), *self._options(name, near)]
                for name in names
            ]
            piles += [replace(pile, **dict(zip(names, factors, strict=True))) for factors in product(*choices)]  # type: ignore[arg-type]
        if not piles:
            raise Unknown(_NO_FACTORS)
        return tuple(dict.fromkeys(piles)), tuple(name for name in names if name not in printed)

    def _sections(self, near: Value) -> list[tuple[Section, Section | None]]:
        """Shaft and foot: more than one where the shape is open, or the printed area or perimeter is larger."""
        pile = near.scope.pile or PrintedPile()
        shaft, base = sizes(self.ctx, near) or (pile.base or 0.0, pile.base or 0.0)
        if not PILE_SIZES[0] <= shaft <= base <= PILE_SIZES[1] or (pile.shape == "rectangular" and not pile.long_side):
            raise Unknown(NO_SIZE)
        found: list[tuple[Section, Section | None]]
        if pile.long_side and base == shaft:
            found = [(Section.rectangle(shaft, pile.long_side), None)]
        else:
            shapes = [Section.round] * (pile.shape in ("round", None)) + [Section.square] * (pile.shape != "round")
            found = [(shape(shaft), shape(base) if base > shaft else None) for shape in shapes]
        area, perimeter = (self.amount(name, near) or 0.0 for name in ("A_b", "O_s"))
        own, foot = found[-1][0], found[-1][1] or found[-1][0]
        wider = Section.round(perimeter / math.pi) if 1.05 < perimeter / own.perimeter < 3 else own
        larger = Section.round(math.sqrt(4 * area / math.pi)) if 1.05 < area / foot.area < 9 else foot
        if (wider, larger) != (own, foot):
            found.insert(0, (wider, larger if larger.area > wider.area else None))
        return found


def _is_sensible(value: Value) -> bool:
    low, high = _SENSIBLE.get(value.quantity or "", (-math.inf, math.inf))
    return low <= value.amount <= high
