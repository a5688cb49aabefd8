"""Known slips, and whether one of them reproduces a printed number."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from paaltoets.core.interval import Interval
from paaltoets.model import QUANTITIES, Text, Value, localised
from paaltoets.proof.lookup.facts import Facts
from paaltoets.proof.lookup.printed import amount, by_digits, sign
from paaltoets.proof.routes.factors import NORM_VALUES
from paaltoets.proof.routes.terms import Patch, evaluate, figure
from paaltoets.proof.sums.checks import Check, Get, target_of


@dataclass(frozen=True)
class Slip:
    code: str
    text: Text
    telling: bool = True  # too particular to fit by chance


def _set(number: float, *names: str) -> Patch:
    return dict.fromkeys(names, lambda _: Interval.of(number))


def _times(factor: float, name: str) -> Patch:
    return {name: lambda span: span * factor}


def _inverse(span: Interval) -> Interval:
    return 1 / span


_XI = ("xi", "xi3", "xi4", "xi_6743")
_GAMMA = ("gamma_t", "gamma_b", "gamma_s", "gamma_st")
_METHOD: tuple[tuple[str, str, str, Patch], ...] = (
    (
        "no-fnk",
        "De negatieve kleef is niet afgetrokken.",
        "Negative skin friction was not subtracted.",
        _set(0, "Fnk_d"),
    ),
    (
        "added-fnk",
        "De negatieve kleef is opgeteld in plaats van afgetrokken.",
        "Negative skin friction was added, not subtracted.",
        _times(-1, "Fnk_d"),
    ),
    ("no-xi", "De factor ξ is weggelaten.", "The factor ξ was left out.", _set(1, *_XI)),
    (
        "inverse-xi",
        "Delen door ξ en vermenigvuldigen met ξ zijn verwisseld.",
        "Dividing by ξ and multiplying by ξ were mixed up.",
        dict.fromkeys(_XI, _inverse),
    ),
    ("no-gamma", "De partiële factor γ is weggelaten.", "The partial factor γ was left out.", _set(1, *_GAMMA)),
    (
        "inverse-gamma",
        "Er is vermenigvuldigd met de partiële factor γ in plaats van gedeeld.",
        "It was multiplied by the partial factor γ instead of divided.",
        dict.fromkeys(_GAMMA, _inverse),
    ),
    ("no-factors", "De factoren ξ en γ zijn weggelaten.", "The factors ξ and γ were left out.", _set(1, *_XI, *_GAMMA)),
    (
        "no-tip-cap",
        "De puntweerstand is niet begrensd op 15 MPa.",
        "The tip resistance was not capped at 15 MPa.",
        _set(1e3, "qb_limit"),
    ),
    (
        "no-shaft-cap",
        "De conusweerstand is niet afgesnoten.",
        "The cone resistance was not cut off.",
        _set(1e3, "qc_limit"),
    ),
    ("no-beta", "De paalvoetvormfactor β is weggelaten.", "The base shape factor β was left out.", _set(1, "beta")),
    ("no-variation", "De factor γm;var;qc is weggelaten.", "The factor γm;var;qc was left out.", _set(1, "gamma_var")),
    (
        "no-buoyancy",
        "De waterdruk is niet afgetrokken.",
        "The water pressure was not subtracted.",
        _set(0, "gamma_water"),
    ),
    ("no-shaft", "De schachtwrijving is niet meegeteld.", "The shaft resistance was not counted.", _set(0, "Rs_cal")),
    (
        "no-shortening",
        "De elastische verkorting is niet meegeteld.",
        "The elastic shortening was not counted.",
        _set(0, "s_el"),
    ),
)
_SHAFT_FOR_BASE = Slip(
    "shaft-for-base",
    Text(
        "Er is gerekend met de maat van de schacht in plaats van die van de voet.",
        "The size of the shaft was used for the base.",
    ),
)
_BASE_FOR_SHAFT = Slip(
    "base-for-shaft",
    Text(
        "Er is gerekend met de maat van de voet in plaats van die van de schacht.",
        "The size of the base was used for the shaft.",
    ),
)
_NO_SURCHARGE = Slip("no-surcharge", Text("De bovenbelasting is niet meegeteld.", "The surcharge was not counted."))
_SHAPE = Slip("shape", Text("Rond en vierkant zijn verwisseld.", "Round and square were mixed up."), telling=False)
_OTHER_FACTOR = Text(
    "Er is gerekend met {symbol} = {number}, niet met de vermelde waarde.",
    "{symbol} = {number} was used, not the stated value.",
)
_SWAPPED = Slip("swapped", Text("Twee cijfers zijn verwisseld.", "Two digits were swapped."))
_SHIFTED = Slip("shifted", Text("De komma staat verkeerd.", "The decimal mark is misplaced."))
_NEIGHBOUR = Slip(
    "neighbour",
    Text("Dit is het getal uit de regel erboven of eronder.", "This is the number of the row above or below."),
)
_OTHER_QUANTITY = Text("Dit is het getal van {symbol} ({name}).", "This is the number of {symbol} ({name}).")


def _methods(check: Check) -> Iterator[tuple[Slip, Patch]]:
    yield from ((Slip(code, Text(nl, en)), patch) for code, nl, en, patch in _METHOD)
    if check.value.scope.layer == 1:
        yield _NO_SURCHARGE, _set(0, "sigma_top")
    pile = check.value.scope.pile
    if pile is not None and pile.base and pile.shaft:
        ratio = pile.shaft / pile.base
        own_size = check.value.quantity in ("A_b", "O_b")
        yield _SHAFT_FOR_BASE, _times(ratio, "size") if own_size else _times(ratio**2, "A_b")
        yield _BASE_FOR_SHAFT, _times(1 / ratio, "O_s")
    for name in ("alpha_p", "alpha_s", "alpha_t"):
        for number in NORM_VALUES[name]:
            text = _OTHER_FACTOR.format(symbol=QUANTITIES[name].symbol, number=localised(figure(number)))
            yield Slip(f"{name}={number}", text), _set(number, name)
    for factor in (4 / math.pi, math.pi / 4):
        yield _SHAPE, _times(factor, "A_b")
        yield _SHAPE, _times(factor, "O_s")


def method_slip(facts: Facts, check: Check, get: Get) -> Slip | None:
    """A wrong way of computing that gives the printed number."""
    env, target = check.env(get), target_of(facts, check.value)
    for slip, patch in _methods(check):
        if (computed := evaluate(check.term, replace(env, patch=patch))) is not None and computed.meets(target):
            return slip
    return None


def other_xi(facts: Facts, check: Check, get: Get) -> Slip | None:
    """The tables of ξ lie so close together that some entry fits most slips; it takes a column to make this telling."""
    env, target = check.env(get), target_of(facts, check.value)
    for number in dict.fromkeys((*NORM_VALUES["xi3"], *NORM_VALUES["xi4"], *NORM_VALUES["xi_6743"])):
        computed = evaluate(check.term, replace(env, patch=_set(number, "xi", "xi_6743")))
        if computed is not None and computed.meets(target):
            return Slip(f"xi={number}", _OTHER_FACTOR.format(symbol="ξ", number=localised(figure(number))))
    return None


def typing_slip(facts: Facts, value: Value, right: Interval) -> Slip | None:
    """A slip of the pen that turns the right number into the printed one."""
    half = abs(value.step * value.scale) / 2
    fits: Callable[[float, float], bool] = lambda x, margin: right.meets(Interval.around(x, margin))  # noqa: E731
    digits = str(round(abs(value.value) / value.step)).zfill(value.decimals + 1)
    for padded in (digits, "0" + digits):
        for i in range(len(padded) - 1):
            swapped = int(padded[:i] + padded[i + 1] + padded[i] + padded[i + 2 :]) * value.step * abs(value.scale)
            if padded[i] != padded[i + 1] and fits(math.copysign(swapped, amount(value)), half):
                return _SWAPPED
    if value.value and any(
        fits(amount(value) * 10**power, half * max(1, 10**power))
        for power in (-3, -2, -1, 1, 2, 3)
        if power > 0 or abs(amount(value)) * 10**power >= 10 * half
    ):
        return _SHIFTED
    if value.table is not None and value.row is not None:
        for row in (value.row - 1, value.row + 1):
            if any(v.column == value.column and v.value == value.value for v in facts.row(value.table, row)):
                return _NEIGHBOUR
    return None


def borrowed_number(facts: Facts, value: Value) -> Slip | None:
    """The same digits stand nearby for another quantity."""
    if len(str(round(abs(value.value) / value.step)).rstrip("0")) < 3:
        return None
    order, place = facts.order[value.id], facts.place(value)
    for other in facts.reading.values[max(0, order - 12) : order + 12]:
        is_same = other.value * sign(other) == value.value * sign(value) and by_digits(other).width > 0
        if is_same and other.quantity not in (None, value.quantity) and facts.is_local(other, place):
            quantity = QUANTITIES[str(other.quantity)]
            return Slip(f"as-{quantity.key}", _OTHER_QUANTITY.format(symbol=quantity.symbol, name=quantity.name))
    return None
