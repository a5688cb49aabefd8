"""Which words name a number that stands outside a table, and how it is meant."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from paaltoets.meaning import lexicon
from paaltoets.meaning.candidates import HINT, LABELLED, WORDS, Candidate, capped, equals, fitted, ranked
from paaltoets.meaning.cases import limit_state_in
from paaltoets.meaning.lexicon import has, pattern
from paaltoets.meaning.numbers import Number
from paaltoets.meaning.units import BELOW_NAP, LEVEL, split_unit
from paaltoets.meaning.vocabulary import Vocabulary
from paaltoets.model import CAPACITIES, QUANTITIES, Use

_PARTIAL = ("gamma_t", "gamma_b", "gamma_s", "gamma_st", "gamma_nk")
_FURTHER = 2.5  # bits that words lose for standing further from the number than others that name it


@dataclass(frozen=True)
class Around:
    """The text around a number or a list of numbers. Formulas have been taken out of it."""

    before: str  # back to the number before
    after: str  # on to the next number
    is_last: bool
    earlier: Sequence[str]  # further back, past numbers of another kind; the nearest first
    opening: str  # the subject that its line opens with, if no number has used that up
    introduction: str  # of the list that it stands in
    in_prose: bool


def unit_and_label(number: Number, around: Around) -> tuple[str | None, str]:
    """In a list the unit may stand in the label, or in a cell of its own."""
    if around.in_prose:
        return number.unit, around.before
    label, unit = split_unit(around.before.rstrip(" \t:="))
    if unit is None and number.unit is None:
        bracket = re.match(r"[ \t]*([\[(][^\])]*[\])])", around.after)
        unit = split_unit(bracket[1])[1] if bracket else None
    if unit is None and re.search(r"\S\t", label) and has("number.datum", label.rpartition("\t")[2]):
        unit = LEVEL
    is_level = number.unit in ("m", LEVEL) and unit in (LEVEL, BELOW_NAP)
    return unit if is_level or number.unit is None else number.unit, label


def proposals(
    numbers: Sequence[Number], unit: str | None, label: str, around: Around, vocabulary: Vocabulary
) -> list[Candidate]:
    """The nearest words that name something count fully, and those further off for less."""
    values = [number.value for number in numbers]

    def named(text: str, is_behind: bool = False) -> list[Candidate]:
        found = fitted(vocabulary.candidates(text, unit), unit, values)
        if around.in_prose and unit is None:  # a sentence gives a force or a length its unit
            found = [one for one in found if QUANTITIES[one.quantity].unit == "-" or (one.by_symbol and "=" in label)]
        if (
            (around.in_prose or is_behind or ":=" in label) and unit in ("m", "mm") and min(values) > 0
        ):  # and a level its datum or its sign
            found = [one for one in found if QUANTITIES[one.quantity].unit != LEVEL or one.by_symbol]
        return [one for one in found if one.unit_fits or not around.in_prose]

    qualifier = re.match(r" \(([a-z ]{4,24})\)", around.after)
    texts = [f"{text} {qualifier[1]}" if qualifier else text for text in _windows(label, around)]
    found: list[Candidate] = []
    behind = 0.0
    for text in (*texts, around.opening):
        if proposed := named(text):
            is_borrowed = around.in_prose and len(text) > len(label)
            proposed = [replace(one, statistic=None, variant=None) for one in proposed] if is_borrowed else proposed
            proposed = (
                [replace(one, implied=True) for one in proposed] if around.in_prose and text != texts[0] else proposed
            )
            found += [one.lowered(behind) for one in (capped(proposed, WORDS) if behind else proposed)]
            behind += _FURTHER if proposed[0].weight >= LABELLED else 0.0
            if proposed[0].by_symbol:
                break
    if not (found and found[0].by_symbol) and (trailing := _trailing(around)):
        is_firm = (
            has("sentence.trajectory_after", around.after) or pattern("sentence.names_after_firmly").match(around.after)
            if around.in_prose
            else not found
        )
        proposed = capped(
            named(trailing, True), WORDS if unit or (not around.in_prose and "\t" in around.after) else HINT
        )
        found += [one.lowered(-1.5 if is_firm else _FURTHER * bool(found)) for one in proposed]
    if not found and "=" in around.before and "=" in around.introduction:  # the list fills in the formula above it
        found += capped(named(around.introduction.rpartition("=")[2].strip(" ):")), WORDS)
    if not any(one.weight >= LABELLED for one in found):
        is_bare = (
            not around.in_prose
            and not found
            and "=" not in around.before
            and not numbers[0].is_level
            and len(label.split()) < 5
            and bool(unit)
            and not label.endswith("(")
        )
        is_an_item = bool(unit) and label.strip() in ("-", "•", "▪", "·")
        introduced = capped(named(around.introduction), WORDS if is_bare or is_an_item else HINT)
        found += [replace(one, implied=is_an_item) for one in introduced]
    return ranked(found)


def _windows(label: str, around: Around) -> list[str]:
    label = re.sub(r"\([^()]*\b[nNM] ?=[^()]*\)", "", label)
    if not around.in_prose and "=" not in label:
        return [label, *around.earlier[:1]]
    # The nearest statement first: in `Rc;k = …, with ξ3 =` that is ξ3, and in `Fc;d = the load, with factors =` none.
    clauses = [clause for clause in pattern("sentence.clause").split(label) if clause.strip(" \t(")]
    if has("sentence.refers_back", label) and around.earlier:
        return [f"{around.earlier[-1]} {label}", label]
    if not around.in_prose:
        return [clauses[-1], label] if len(clauses) > 1 and label.count("=") > 1 else [label]
    if around.is_last and not around.earlier and len(label.split()) < 3 and has("sentence.predicate", around.after):
        return [f"{label} {around.after}", label]  # the sentence opens with its number
    wider = [label]
    for text in around.earlier:
        wider += [pattern("sentence.clause").split(text)[-1] + " " + wider[-1], text + " " + wider[-1]]
    return list(dict.fromkeys([*clauses[-1:], *wider]))


def _trailing(around: Around) -> str:
    """Words behind the number, unless they lead on to the next one."""
    if not around.in_prose:
        return around.after.strip(" \t-") if around.is_last else ""
    if trajectory := pattern("sentence.trajectory_after").match(around.after):
        return (
            trajectory[0]
            if not re.match(r" \d| (?:is|bedraagt|van|of)\b|:", around.after[trajectory.end() :] + "0")
            else ""
        )
    words = pattern("sentence.names_after").match(around.after)
    if words is None:
        return ""
    name = pattern("sentence.stops_the_name").split(words[0])[0]
    leads_on = not around.is_last and len(name) >= len(around.after.rstrip(" :=")) - 4
    return "" if leads_on else " ".join(name.split()[:4])


def as_meant(candidates: list[Candidate], number: Number, around: Around) -> tuple[list[Candidate], Use]:
    """A limit, a change or a supposition is no statement of the quantity that it names."""
    if not candidates:
        return candidates, "stated"
    best, before = candidates[0].quantity, around.before
    if best == "F_d" and has("use.ceiling", before):  # what a load has to stay under is a capacity
        return equals("Rc_net_d Rc_d F_d", Candidate("", HINT, scale=candidates[0].scale)), "stated"
    if best in _PARTIAL and limit_state_in(before) == "sls":  # no capacity is computed with it
        return [replace(one, by_symbol=False) for one in capped(candidates, HINT)], "stated"
    if best == "qb_max" and has("use.before_its_cap", around.after):
        return [], "about"
    if best == "qb_max" and has("use.bound", before) and number.value * candidates[0].scale in (12, 15):
        return [Candidate("qb_limit", WORDS, scale=candidates[0].scale)], "stated"
    if best == "F_d" and has("use.allowed", " ".join((*around.earlier, before))):
        return [Candidate("Rc_net_d", WORDS, scale=candidates[0].scale)], "implied"
    if has("use.bound", before) or has("use.at_most", before):
        is_advised = best in CAPACITIES and has("use.at_most", before)
        if is_advised or (best in lexicon.quantities("limited") and best not in CAPACITIES):
            return candidates, "at_most" if is_advised else "stated"
        if best in CAPACITIES and has("use.at_least", before):  # either what the weakest CPT gives, or what is needed
            if not has("use.needed", " ".join((*around.earlier, before, around.after))):
                return candidates, "at_most"
            return [replace(one, by_symbol=False) for one in capped(candidates, HINT)], "implied"
        if has("use.bound", before):
            return [replace(one, by_symbol=False) for one in capped(candidates, 0.0)], "about"
    whole = " ".join((*reversed(around.earlier), before))
    is_level = QUANTITIES[best].unit == LEVEL
    if around.in_prose and not is_level and (has("use.other_before", whole) or has("use.other_after", around.after)):
        return [replace(one, by_symbol=False) for one in capped(candidates, HINT)], "stated"
    return candidates, "about" if has("use.about", before) else "implied" if candidates[0].implied else "stated"
