"""A way to compute a number: a tree of formulas with printed values and constants as its leaves."""

import math
import statistics
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import lru_cache
from typing import Final, Literal, NamedTuple

from paaltoets.core.formula import Formula
from paaltoets.core.interval import Interval
from paaltoets.model import Text, Value
from paaltoets.proof.lookup.printed import amount


class Doubt(IntEnum):
    FIRM = 0  # printed, or fixed by the norm: a miss is an error
    ASSUMED = 1  # the usual case: a hit verifies, a miss is an error only if the rest of the column hits
    INFERRED = 2  # one of many: it counts only if it explains a whole column


class Choice(NamedTuple):
    """One reading among several. A term, and a column, keeps to one option for each key."""

    key: str
    option: str = ""
    doubt: Doubt = Doubt.FIRM
    note: Text | None = None


Choices = frozenset[Choice]
Patch = Mapping[str, Callable[[Interval], Interval]]

# Decimals to which an author may have rounded a result on the way without printing it.
_CUSTOMARY = {"A_b": (3, 4), "O_s": (2, 3), "k_nk": (2, 3), "qb_max": (1, 2), "sigma_mean": (1,)} | dict.fromkeys(
    ("Rb_cal", "Rs_cal", "Rc_cal", "Rc_k", "Rb_d", "Rs_d", "Rc_d", "Fnk_d", "Fnk_k", "Rc_mean"), (0,)
)
_LONGEST_LINE = 110


class Doubts(NamedTuple):
    gravest: Doubt
    total: int
    inferred: int


@lru_cache(maxsize=50_000)  # every row of a column makes the same choices
def doubts_in(choices: Choices) -> Doubts:
    doubts = [choice.doubt for choice in choices]
    return Doubts(max(doubts, default=Doubt.FIRM), sum(doubts), doubts.count(Doubt.INFERRED))


@dataclass(slots=True)  # Final instead of frozen, as in Interval
class Env:
    get: Final[Callable[[Value], Interval]]
    lenient: Final[bool] = False
    patch: Final[Patch] = field(default_factory=dict)  # changes the operands of these names, to try a slip
    known: Final["dict[Term, Interval] | None"] = None  # the formulas worked out so far, if `get` never changes


class Term(ABC):
    choices: Choices
    leaves: tuple[Value, ...]
    steps: int = 0  # how many results it passes through that are not printed

    @property
    def doubt(self) -> Doubt:
        return doubts_in(self.choices).gravest

    @abstractmethod
    def interval(self, env: Env) -> Interval: ...

    @abstractmethod
    def line(self, env: Env) -> str:
        """The arithmetic, with decimal points."""

    def with_choice(self, *choices: Choice) -> "Term":
        clone = object.__new__(type(self))
        clone.__dict__.update(self.__dict__, choices=self.choices | frozenset(choices))
        return clone


def figure(x: float) -> str:
    """Four significant digits, without an exponent or trailing zeros."""
    decimals = max(0, 3 - math.floor(math.log10(abs(x)))) if x else 0
    text = f"{x:.{min(decimals, 6)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _signed(text: str) -> str:
    return f"({text})" if text.startswith("-") else text


class Leaf(Term):
    def __init__(self, value: Value, *choices: Choice, factor: float = 1.0) -> None:
        self.value, self.factor = value, factor
        self.leaves, self.choices = (value,), frozenset(choices)

    def interval(self, env: Env) -> Interval:
        span = env.get(self.value)
        return span if self.factor == 1 else span * self.factor

    def line(self, env: Env) -> str:
        span, printed = env.get(self.value), amount(self.value)
        if not span.meets(Interval.of(printed)):
            return _signed(figure(span.mid * self.factor))  # found wrong, so its right value is used
        scale = abs(self.value.scale * self.factor)
        decimals = max(0, self.value.decimals - round(math.log10(scale)))
        return _signed(f"{printed * self.factor:.{decimals}f}")


class Const(Term):
    def __init__(self, number: float, *choices: Choice) -> None:
        self.span, self.leaves, self.choices = Interval.of(number), (), frozenset(choices)

    def interval(self, env: Env) -> Interval:
        return self.span

    def line(self, env: Env) -> str:
        return _signed(figure(self.span.low))


def _leaves_of(terms: Iterable[Term]) -> tuple[Value, ...]:
    return tuple({value.id: value for term in terms for value in term.leaves}.values())


class Node(Term):
    def __init__(self, formula: Formula, operands: Mapping[str, Term], choices: Choices) -> None:
        self.formula, self.operands, self.choices = formula, operands, choices
        self.leaves = _leaves_of(operands.values())
        self.steps = 1 + sum(term.steps for term in operands.values())

    def interval(self, env: Env) -> Interval:
        if env.known is None or env.patch:
            return self._interval(env)
        if (span := env.known.get(self)) is None:
            span = env.known[self] = self._interval(env)
        return span

    def _interval(self, env: Env) -> Interval:
        spans = {name: term.interval(env) for name, term in self.operands.items()}
        if env.lenient:
            for name in spans.keys() & _CUSTOMARY.keys():
                if self.operands[name].steps:
                    spans[name] = _with_roundings(spans[name], _CUSTOMARY[name])
        for name in env.patch.keys() & spans.keys() if env.patch else ():
            spans[name] = env.patch[name](spans[name])
        return self.formula.interval(spans)

    def line(self, env: Env) -> str:
        texts = {name: self._nested(name, term, env) for name, term in self.operands.items()}
        for name in sorted(texts, key=lambda name: -len(texts[name])):
            if len(self.formula.line(texts)) > _LONGEST_LINE and self.operands[name].steps:
                texts[name] = _signed(figure(self.operands[name].interval(env).mid))
        return self.formula.line(texts)

    def _nested(self, name: str, term: Term, env: Env) -> str:
        if term.steps > 8:
            return _signed(figure(term.interval(env).mid))
        text, expression = term.line(env), self.formula.expression
        is_sum = (isinstance(term, Node) and term.formula.is_sum) or (
            isinstance(term, Aggregate) and term.kind == "sum"
        )
        binds_tightly = f"/ {name}" in expression or f"{name} **" in expression
        return f"({text})" if is_sum or (binds_tightly and term.steps) else text


def _with_roundings(span: Interval, decimals: Sequence[int]) -> Interval:
    for places in decimals:
        if places == 0 or abs(span.low) >= 50 * 10**-places:  # nobody works on with a single digit
            span |= Interval(round(span.low - 1e-9, places), round(span.high + 1e-9, places))
    return span


Kind = Literal["sum", "mean", "min", "max", "sample", "population"]


class Aggregate(Term):
    """Over layers or CPTs. `sample` and `population` are standard deviations; a mean may be weighted."""

    def __init__(self, kind: Kind, terms: Sequence[Term], weights: Sequence[Term] = ()) -> None:
        self.kind, self.terms, self.weights = kind, terms, weights
        self.choices = frozenset().union(*(term.choices for term in (*terms, *weights)))
        self.leaves = _leaves_of((*terms, *weights))
        self.steps = 1 + max(term.steps for term in terms)

    def interval(self, env: Env) -> Interval:
        spans = [term.interval(env) for term in self.terms]
        lows, highs = [span.low for span in spans], [span.high for span in spans]
        if self.weights:
            weights = [weight.interval(env) for weight in self.weights]
            # Centred, so that the rounding of a weight does not count twice.
            total = sum(weights, Interval.of(0))
            centre = sum(s.mid * w.mid for s, w in zip(spans, weights, strict=True)) / total.mid
            return sum(((s - centre) * w for s, w in zip(spans, weights, strict=True)), Interval.of(0)) / total + centre
        if self.kind in ("sample", "population"):
            freedom = len(spans) - (self.kind == "sample")
            spread = statistics.pstdev(span.mid for span in spans) * math.sqrt(len(spans) / freedom)
            return Interval.around(spread, math.sqrt(sum((span.width / 2) ** 2 for span in spans) / freedom))
        over: dict[str, Callable[[list[float]], float]] = {"sum": sum, "mean": statistics.fmean, "min": min, "max": max}
        return Interval(over[self.kind](lows), over[self.kind](highs))

    def line(self, env: Env) -> str:
        texts = [figure(term.interval(env).mid) if term.steps else term.line(env) for term in self.terms]
        if self.weights:
            weights = [figure(weight.interval(env).mid) for weight in self.weights]
            products = [f"{text} · {weight}" for text, weight in zip(texts, weights, strict=True)]
            return f"({' + '.join(_shortened(products))}) / ({' + '.join(_shortened(weights))})"
        if self.kind == "sum":
            return " + ".join(_shortened(texts))
        if self.kind == "mean":
            return f"({' + '.join(_shortened(texts))}) / {len(texts)}"
        return f"{self.kind if self.kind in ('min', 'max') else 'σ'}({'; '.join(_shortened(texts))})"


def _shortened(texts: list[str]) -> list[str]:
    return texts if len(texts) <= 12 else [*texts[:8], "…", texts[-1]]


@lru_cache(maxsize=50_000)
def compatible(a: Choices, b: Choices) -> bool:
    if not a or not b:
        return True
    options = {choice.key: choice.option for choice in a}
    return all(options.get(choice.key, choice.option) == choice.option for choice in b)


def evaluate(term: Term, env: Env) -> Interval | None:
    """None where the numbers allow no answer, as with a divisor of zero."""
    try:
        return term.interval(env)
    except (ZeroDivisionError, OverflowError):
        return None
