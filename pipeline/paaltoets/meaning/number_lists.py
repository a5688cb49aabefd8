"""Which numbers in a line belong together, and which words each group of them may use."""

import re
from collections.abc import Sequence

from paaltoets.meaning import lexicon
from paaltoets.meaning.cases import Size
from paaltoets.meaning.expressions import Expression
from paaltoets.meaning.lexicon import pattern
from paaltoets.meaning.numbers import Number
from paaltoets.meaning.units import kind_of

CONSTANTS = (0.25, 0.5, 1, 2, 4, 10, 100, 1000, 3.14)  # of a formula, and no quantity


def is_a_constant(number: Number, text: str) -> bool:
    """Of a formula that could not be followed as a whole."""
    if (
        re.search(r"=.*\(.*[,;] ?$", text[: number.start])
        and re.match(r" ?\)", text[number.stop :])
        and number.is_whole
    ):
        return True  # the last argument of a minimum
    is_beside_a_sign = re.search(r"[*·×/^] ?$", text[: number.start]) or re.match(r" ?[*·×/]| x ", text[number.stop :])
    return (
        number.unit is None
        and number.value in CONSTANTS
        and number.value != 1.0 * (number.step < 1)
        and bool(is_beside_a_sign)
    )


def is_in_a_description(number: Number, text: str) -> bool:
    """Between a symbol and its value: `qc;III  over 8 Deq above the tip  =  9,8`."""
    is_mid_cell = number.unit is None and number.is_whole and text[number.start - 1 : number.start] == " "
    return is_mid_cell and re.match(r" [A-Za-z][^\t=]*\t=?\t?[-+]?\d", text[number.stop :]) is not None


def is_range(text: str, a: Number, b: Number) -> bool:
    return pattern("sentence.joins_a_range").fullmatch(text[a.stop : b.start]) is not None


def groups_of(text: str, numbers: Sequence[Number], sized: dict[Number, Size]) -> list[list[Number]]:
    """Numbers that share their words: a size, a range or a list."""
    groups: list[list[Number]] = []
    for before, number in zip((None, *numbers), numbers, strict=False):
        if before is None or before in sized or number in sized:
            joins = before is not None and sized.get(before) is sized.get(number)
        else:
            joint = text[before.stop : number.start]
            is_list = pattern("sentence.joins_a_list").fullmatch(joint) or pattern("size.joint").fullmatch(joint)
            is_alike = (
                before.unit is None
                or kind_of(before.unit) == kind_of(number.unit)
                or (before.is_level and number.unit in (None, "m"))
            )
            is_alike &= joint != "\t" or text.count("=", 0, before.start) < 2  # a factor, and then the line's result
            joins = is_alike and bool(is_list or is_range(text, before, number))
        if joins:
            groups[-1].append(number)
        else:
            groups.append([number])
    return groups


def own_label(before: str, at: int, in_prose: bool) -> str:
    """In a line of several labels, what is left of the cell of the value before is not this one's."""
    before = before.removeprefix(" /") if at else before
    if (
        in_prose
        and at
        and (found := pattern("sentence.trajectory_after").match(before))
        and re.match(r",| en | and ", before[found.end() :])
    ):
        return before[found.end() :]
    if in_prose or not at or "\t" not in before.rstrip("\t =:"):
        return before
    rest, _, label = before.partition("\t")
    return label if re.search(r"[^\W\d]", label) or not rest.strip(" ,;") else before


def words_before(groups: list[list[Number]], befores: list[str], at: int, sized: dict[Number, Size]) -> list[str]:
    """The words before the numbers in between, as long as those are of another kind and cannot have used them."""
    own, found = kind_of(groups[at][-1].unit), list[str]()
    for back in range(at - 1, max(at - 4, -1), -1):
        other = groups[back][-1]
        is_aside = other.is_level != groups[at][-1].is_level or groups[back][0] in sized
        if not is_aside and (kind_of(other.unit) == own or own is None):
            refers = lexicon.has("sentence.refers_back", befores[at]) or not re.search(r"[^\W\d]{4}", befores[at])
            return [*found, befores[back]] if refers and "=" not in befores[at] else found
        found.append(befores[back])
    return found


def follows(formula: Expression, group: list[Number], text: str) -> bool:
    """`310 kN (= 126 + 184)`"""
    return re.fullmatch(r" ?\(= ?", text[group[-1].stop : formula.start]) is not None
