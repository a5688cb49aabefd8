"""The interval that a printed number stands for."""

from collections import defaultdict

from paaltoets.core.interval import Interval
from paaltoets.model import CAPACITIES, QUANTITIES, Reading, Text, Value

# Programs print these with either sign.
UNSIGNED = frozenset({"Fnk_layer", "Fnk_k", "Fnk_d", "fnk_layer", "fnk_k", "fnk_d", "Rt_d", "Rt_layer", "Rt_friction"})
_LIMITS = {"gamma_var": (1.0, 1.5)}
# Taken as exact, but an author may have rounded them for print.
_MEASURED_UNITS = ("m NAP", "kN/m³")

_ABOUT = 0.05  # how far "circa" reaches

_DOWN = Text("het rapport rondt naar beneden af op {step} kN", "the report rounds down to {step} kN")
_NEAREST = Text("het rapport rondt af op {step} kN", "the report rounds to {step} kN")
_SEEN = Text(
    "de hele kolom is afgerond op veelvouden van {step}; het rapport noemt die regel niet",
    "the whole column is rounded to multiples of {step}; the report does not state that rule",
)


def sign(value: Value) -> int:
    return -1 if value.quantity in UNSIGNED and value.value < 0 else 1


def amount(value: Value) -> float:
    return value.amount * sign(value)


def is_exact(value: Value) -> bool:
    precision = QUANTITIES[value.quantity].precision if value.quantity else "rounded"
    if precision == "figure":
        return value.amount in _LIMITS.get(value.quantity or "", (1.0,))
    return precision == "exact" or (value.value == 0 and value.quantity in ("surcharge", "surcharge_total"))


def may_be_rounded(value: Value) -> bool:
    """A measured level or weight, unless it is a round figure that somebody chose."""
    if value.quantity in (None, "tip_level") or QUANTITIES[str(value.quantity)].unit not in _MEASURED_UNITS:
        return False
    return abs(value.amount * 4 - round(value.amount * 4)) > 1e-6


def by_digits(value: Value) -> Interval:
    return Interval.around(amount(value), abs(value.step * value.scale) / 2)


class Printed:
    """Knows the rounding rules of one report."""

    def __init__(self, reading: Reading) -> None:
        self._rounded: dict[str, tuple[Interval, Text]] = {}
        stated = {tuple(s.meaning.split(":")) for s in reading.statements if s.topic == "rounding"}
        columns: defaultdict[object, list[Value]] = defaultdict(list)
        for value in reading.values:
            if value.quantity in CAPACITIES and value.table is None and (latitude := _latitude_in_words(value)):
                self._rounded[value.id] = latitude
            elif value.quantity in CAPACITIES or (value.quantity == "k_v" and value.table):
                columns[(value.table, value.quantity, value.scope.variant) if value.table else value.id].append(value)
        for column in columns.values():
            self._apply_rules(column, sorted((way, int(step)) for way, step in stated))

    def interval(self, value: Value) -> Interval:
        if value.id in self._rounded:
            return self._rounded[value.id][0]
        return Interval.of(amount(value)) if is_exact(value) else by_digits(value)

    def rounding(self, value: Value) -> Text | None:
        return self._rounded[value.id][1] if value.id in self._rounded else None

    def _apply_rules(self, column: list[Value], stated: list[tuple[str, int]]) -> None:
        for way, stated_step in stated if column[0].quantity != "k_v" else ():
            step: float = stated_step
            # A rule may hold for the summary only, so a column must show it, but for a mistake or two.
            if len(on_step := _on_step(column, step)) >= 0.75 * len(column):
                for value in on_step:
                    x = amount(value)
                    span = Interval(x, x + step) if way == "down" else Interval.around(x, step / 2)
                    if step == 1 or len(column) < 3:  # too little to tell whether the rule was used here
                        span |= by_digits(value)
                    self._rounded[value.id] = span, (_DOWN if way == "down" else _NEAREST).format(step=stated_step)
                return
        for digits in (1000, 500, 100, 50, 25, 10, 5):
            step = digits * column[0].scale if column[0].quantity == "k_v" else digits
            on_step = _on_step(column, step)
            if len({value.value for value in on_step}) >= (4 if digits < 50 else 2 if digits > 100 else 3) and len(
                on_step
            ) >= 0.85 * len(column):
                for value in on_step:
                    x = amount(value)
                    self._rounded[value.id] = Interval(x - step / 2, x + step), _SEEN.format(step=digits)
                return


def _on_step(column: list[Value], step: float) -> list[Value]:
    return [value for value in column if abs(amount(value) / step - round(amount(value) / step)) < 1e-6]


def _latitude_in_words(value: Value) -> tuple[Interval, Text] | None:
    x = amount(value)
    if value.use == "about":
        return Interval.around(x, _ABOUT * abs(x)), Text(
            "het rapport noemt het getal bij benadering", "the report gives the number as approximate"
        )
    if value.use == "at_most" and x % 5 == 0:
        return Interval(x, 2 * x) | by_digits(value), Text(
            "een geadviseerde bovengrens mag lager zijn dan de berekende waarde",
            "an advised limit may be lower than the computed value",
        )
    return None
