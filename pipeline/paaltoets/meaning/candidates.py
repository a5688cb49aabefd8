"""What a number may be. Words only propose: each candidate has a weight, and the sums decide among them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from paaltoets.meaning import lexicon
from paaltoets.meaning.units import scale_of
from paaltoets.model import QUANTITIES, Statistic
from paaltoets_schemas.ranges import RANGES

# Weights are in bits, like the evidence of a sum: each one more makes a reading twice as likely.
TAUGHT = 99.0
SYMBOL = 14.0
WORDS = 9.0
LABELLED = 6.0  # from here a name stands without a sum, if it also leads by `LEAD`
HINT = 4.5
NONE_OF_OURS = 1.0
OPEN = -3.0  # nothing speaks for it but its unit and its size
LEAD = 1.0
_NEXT = 0.2  # what each later name in a list of equals is behind
_RIVAL = 7.0  # and a name that is sometimes used for another


@dataclass(frozen=True, slots=True)
class Candidate:
    quantity: str
    weight: float
    by_symbol: bool = False
    statistic: Statistic | None = None
    variant: str | None = None
    scale: float = 1.0  # to the quantity's own unit
    unit_fits: bool = True
    implied: bool = False  # by words that stand before an earlier number

    def lowered(self, by: float) -> "Candidate":
        return replace(self, weight=self.weight - by)


def equals(names: str, like: Candidate) -> list[Candidate]:
    return [replace(like, quantity=name, weight=like.weight - _NEXT * at) for at, name in enumerate(names.split())]


def ranked(candidates: Iterable[Candidate]) -> list[Candidate]:
    """The likeliest first, each quantity once."""
    best: dict[str, Candidate] = {}
    for candidate in sorted(candidates, key=lambda candidate: -candidate.weight):
        best.setdefault(candidate.quantity, candidate)
    return list(best.values())


def capped(candidates: Sequence[Candidate], most: float) -> list[Candidate]:
    """In the same order, with none above `most`."""
    excess = max(candidates[0].weight - most, 0.0) if candidates else 0.0
    return [candidate.lowered(excess) for candidate in candidates]


def read_as(candidates: Iterable[Candidate], readings: Mapping[str, str]) -> list[Candidate]:
    return ranked(
        other
        for one in candidates
        for other in (equals(readings[one.quantity], one) if one.quantity in readings else [one])
    )


def in_tension(candidates: Iterable[Candidate]) -> list[Candidate]:
    tension = lexicon.data("readings")["tension"]
    return ranked(
        other
        for one in candidates
        for other in (
            [one]
            if one.weight >= TAUGHT or (one.by_symbol and one.quantity.startswith(("Rc", "F", "alpha")))
            else read_as([one], tension)
        )
    )


def completed(candidates: Sequence[Candidate], open_set: str | None) -> list[Candidate]:
    """With the names that the best one is also used for and, unless it is a symbol, all that a number may be."""
    best = candidates[0] if candidates else Candidate("", NONE_OF_OURS)
    if best.weight >= TAUGHT:
        return [best]
    rivals = equals(lexicon.data("readings")["rivals"].get(best.quantity, ""), best.lowered(_RIVAL))
    unnamed = lexicon.quantities(open_set) if open_set and not (best.by_symbol and best.weight >= WORDS) else ()
    found = ranked([*candidates, *rivals, *(Candidate(name, OPEN - 0.02 * at) for at, name in enumerate(unnamed))])
    leading = [_stage(one.quantity) for one in candidates if one.weight > max(best.weight - LEAD, LABELLED - LEAD)]
    earliest = min(stage or 0 for stage in leading) if leading else 0
    return [one for one in found if (stage := _stage(one.quantity)) is None or stage >= earliest]


@cache
def _stage(quantity: str) -> int | None:
    stages = lexicon.data("readings")["sets"]["stages"]
    return next((at for at, names in enumerate(stages) if quantity in names.split()), None)


def fitted(candidates: Iterable[Candidate], unit: str | None, numbers: Sequence[float]) -> list[Candidate]:
    """Those that numbers of this size can be, each with its scale."""
    sample = sorted(numbers[:: len(numbers) // 15 + 1])
    offered = list(candidates)
    fits = ranked(fit for one in offered if (fit := _fitted(one, unit, sample)))
    if not fits and unit and offered and offered[0].weight >= WORDS:  # a slip may be far out
        fits = ranked(fit.lowered(LEAD) for one in offered[:1] if (fit := _fitted(one.lowered(-LEAD), unit, sample)))
    behind = max(one.weight for one in offered) - fits[0].weight if fits else 0.0
    return (
        [one.lowered(-behind) for one in fits] if 0 < behind < (1.6 if unit or offered[0].by_symbol else 5.5) else fits
    )  # the runner-up takes the lead


def _fitted(candidate: Candidate, unit: str | None, numbers: Sequence[float]) -> Candidate | None:
    quantity, scale = candidate.quantity, scale_of(candidate.quantity, unit)
    if quantity == "xi3" and numbers[-1] < 1:
        quantity = "xi_6743"  # every ξ3 exceeds 1; one below it multiplies
    own = QUANTITIES[quantity].unit
    if scale is None and (candidate.unit_fits or candidate.weight < HINT):
        return None
    usual = lexicon.data("readings")["usual"].get(quantity)
    is_held_to_usual = usual is not None and (unit is None or own == "-" or candidate.weight < WORDS + LEAD)
    low, high = usual if is_held_to_usual else RANGES[quantity][:2]
    for factor in (scale or 1.0, *(_OTHER_SCALES.get(quantity if own == "-" else own, ()) if unit is None else ())):
        inside = sum(low <= number * factor <= high for number in numbers)
        if 2 * inside >= len(numbers) and (factor == (scale or 1.0) or usual):
            is_far_fetched = own == "MPa" and factor != (scale or 1.0) and not candidate.by_symbol
            return replace(
                candidate.lowered(WORDS - HINT + LEAD if is_far_fetched else 0), quantity=quantity, scale=factor
            )
    return None


# A number without a unit may be in the smaller one that is customary.
_OTHER_SCALES = {"m": (1e-3,), "MPa": (1e-3,), "m²": (1e-6,), "variation": (0.01,), "kN/mm": (1e-3,)}


def is_labelled(candidates: Sequence[Candidate], chosen: Candidate, taken: Iterable[str] = ()) -> bool:
    """Whether the words alone leave no doubt, given the names that other columns have `taken`."""
    others = {chosen.quantity, *taken}
    rivals = (one.weight for one in candidates if one.quantity not in others)
    return chosen.weight >= LABELLED and (chosen.by_symbol or chosen.weight - max(rivals, default=OPEN) >= LEAD)
