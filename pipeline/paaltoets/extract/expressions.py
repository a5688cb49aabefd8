"""Numbers filled into a formula: `316 + 76`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from paaltoets.extract.drafts import Draft, draft
from paaltoets.extract.numbers import Number
from paaltoets.extract.spans import Span
from paaltoets.extract.units import scale_of
from paaltoets.extract.vocabulary import Vocabulary
from paaltoets.model import QUANTITIES

_BEFORE = re.compile(
    r"(?:[\w)\]²'] ?[*·×+/^÷]|[\w)\]] [-x:]|[\d)]-|√|\b(?:min|max) ?\([^()=]*)[ (\[]*$|\b(?:min|max) ?\($"
)
_AFTER = re.compile(r"²?[ )\]]*(?:[*·×+/^÷]|[-x] |<=|\[|\((?=[\dq]))[ (\[]*[\wπ√½]|²")
_BETWEEN = re.compile(r"[ ()\[\]²]*(?:[-*·×+/÷x:;]|<=)[ ()\[\]]*")
_CONSTANTS = (0.25, 0.5, 1, 2, 4, 10, 100, 1000, 3.14)
_FACTORS_OF = {"Rb_cal": ("A_b", "qb_max")}
_OFTEN_ONE = ("alpha_p", "beta", "s_shape", "gamma_nk")
# What the operands are when the report gives only the numbers.
_USUAL = {
    ("Rc_cal", "+"): ("Rb_cal", "Rs_cal"),
    ("Rc_k", "/"): ("Rc_cal", "xi3"),
    ("Rc_k", "+/"): ("Rb_cal", "Rs_cal", "xi3"),
    ("Rc_d", "+"): ("Rb_d", "Rs_d"),
    ("Rc_d", "/"): ("Rc_k", "gamma_t"),
    ("Rc_d", "//"): ("Rc_cal", "xi3", "gamma_t"),
    ("Rc_d", "/*"): ("Rc_cal", "xi3", "gamma_t"),
    ("Rc_d", "+//"): ("Rb_cal", "Rs_cal", "xi3", "gamma_t"),
    ("Rc_d", "+/*"): ("Rb_cal", "Rs_cal", "xi3", "gamma_t"),
    ("Rc_net_d", "-"): ("Rc_d", "Fnk_d"),
    ("unity", "/"): ("F_d", "Rc_net_d"),
    ("unity", "+/"): ("F_d", "Fnk_d", "Rc_d"),
    ("s_1", "+"): ("s_b", "s_el"),
    ("s_total", "+"): ("s_1", "s_2"),
}


def operands_in(text: str, numbers: Sequence[Number]) -> list[list[Number]]:
    """The numbers that are operands, in their chains. `15,1 / 13,9` is a list unless something is made equal to it."""
    chains: list[list[Number]] = []
    for number in numbers:
        if (
            chains
            and _BETWEEN.fullmatch(text[chains[-1][-1].stop : number.start])
            and not (chains[-1][-1].is_level and ":" in text[chains[-1][-1].stop : number.start])
        ):
            chains[-1].append(number)
        else:
            chains.append([number])
    return [chain for chain in chains if _is_arithmetic(text, chain)]


def _is_arithmetic(text: str, chain: list[Number]) -> bool:
    before, after = text[max(0, chain[0].start - 40) : chain[0].start], text[chain[-1].stop :]
    if (
        len(chain) == 1
        and chain[0].unit in ("kN", "MN")
        and (re.search(r"[a-z]{4}\s*$", before) or re.match(r" [-+] [a-z]{4}", after))
    ):
        return False  # a sum in words, each term with its own name
    if chain[0].is_level:
        return len(chain) > 1 and after.lstrip(" )").startswith("=")
    if (_BEFORE.search(before) and not re.search(r"[a-z]{4} [-:][ (]*$| : $", before)) or (
        _AFTER.match(after)
        and not re.match(
            r" ?(?:/ ?(?:paal|pile)|/ [^\W\d][\w ;]{0,12}? (?:= )?\d+[.,]\d|- [a-zA-Z]{4}|\[[a-z]{3}|\(\d)", after
        )
    ):
        return True
    return len(chain) > 1 and (
        after.lstrip(" )]\t").startswith("=")
        or bool(re.search(r"\(= ?$", before))
        or bool(re.search(r"[*·+]", text[chain[0].stop : chain[-1].start]))
    )


def _operators(text: str, chain: Sequence[Number]) -> str:
    signs = "".join(re.sub(r"[ ()\[\]²]", "", text[a.stop : b.start]) for a, b in pairwise(chain))
    return signs.translate(str.maketrans("·×x÷:", "***//"))


def _symbolic(context: str, operators: str, vocabulary: Vocabulary) -> tuple[str | None, ...] | None:
    """The operands of the last formula in symbols that has the same operators."""
    for part in reversed(re.split(r"(?<!<)=|\t", context)):
        pieces = re.split(r"( - |<=|[*·×+/])", part)
        if "".join(pieces[1::2]).replace(" ", "").translate(str.maketrans("·×", "**")) != operators:
            continue
        names = [piece.strip(" ()[]") for piece in pieces[::2]]
        names[0] = names[0].split(" ")[-1]
        meanings = [vocabulary.symbol(name) for name in names]
        if sum(map(bool, meanings)) > len(names) / 2:
            return tuple(
                next(
                    (
                        m.quantity
                        for m in found
                        if m.quantity in QUANTITIES and m.quantity[:3] != "fnk" and not m.statistic
                    ),
                    None,
                )
                for found in meanings
            )
    return None


def read_chain(
    span: Span, chain: list[Number], outcome: Draft | None, context: str, known: Sequence[Draft], vocabulary: Vocabulary
) -> list[Draft]:
    """An operand is what the sheet gave that number to before; else what the formula's symbols or its shape say."""
    operators, result = _operators(span.text, chain), outcome.quantity if outcome else None
    by_symbols = _symbolic(context, operators, vocabulary) if len(chain) > 1 else None
    if by_symbols and "pile_weight" in by_symbols:
        by_symbols = tuple("Rt_friction" if name == "Rt_d" else name for name in by_symbols)
    names = by_symbols or _USUAL.get((result or "", operators)) or [_by_unit(result, number) for number in chain]
    if (result, operators) == ("unity", "/") and not by_symbols and _is_pulled(chain[0], known):
        names = ("Ft_d", "Rt_d")
    if result == "Rs_cal" and not any(names) and set(operators) == {"*"}:
        names = _around_and_along(span, chain, known) or names
    if result == "qb_max" and not any(names):
        names = _trajectories(span.text, chain)
    drafts: list[Draft] = []
    for number, expected in zip(chain, names, strict=True):
        same = [item for item in known if _is_same_number(item, number)]
        if not by_symbols:
            used = {item.quantity for item in drafts}
            expected = expected if str(expected).startswith("qc_I") else _by_earlier_use(number, expected, same, used)
        twin = next((item for item in reversed(same) if item.quantity == expected), None)
        is_cone = str(expected).startswith("qc_I") and outcome is not None and outcome.unit == "MPa"
        if (
            twin is None
            and expected
            and not is_cone
            and not _can_stand_alone(expected, number, known, bool(by_symbols))
        ):
            expected = None
        if expected is None and (number.value in _CONSTANTS or result is None or len(chain) == 1):
            continue
        label = QUANTITIES[expected].symbol if expected else span.text[chain[0].start : chain[-1].stop]
        unit = (
            twin.unit if twin else outcome.unit if outcome and expected and (is_cone or expected[0] in "RF") else None
        )
        item = replace(draft(span, number, expected, label, unit), aside=True)
        drafts.append(replace(item, case=twin.case, without=twin.without) if twin else item)
    return drafts


def _is_pulled(load: Number, known: Sequence[Draft]) -> bool:
    return {item.quantity for item in known if _is_same_number(item, load)} & {"F_d", "Ft_d"} == {"Ft_d"}


def _trajectories(text: str, chain: Sequence[Number]) -> list[str | None]:
    """The three cone resistances in Koppejan's bracket, where the two that are averaged come first."""
    halves = {number for number in chain if number.value == 0.5 or (number.value == 2 and number.is_whole)}
    cones = [number for number in chain[-4:] if number not in halves][-3:]
    gaps = [text[a.stop : b.start].replace(" ", "") for a, b in pairwise(cones)]
    if len(cones) < 3 or gaps[0] != "+" or not (gaps[1].startswith(")") and gaps[1].endswith("+")):
        return [None] * len(chain)
    named = dict(zip(cones, ("qc_I", "qc_II", "qc_III"), strict=True))
    return [named.get(number) for number in chain]


def _around_and_along(span: Span, chain: Sequence[Number], known: Sequence[Draft]) -> list[str | None] | None:
    """Of two lengths that give a shaft's surface, one is the perimeter if the other is known as the length."""
    lengths = [number for number in chain if number.unit == "m"]
    is_from_size = "π" in span.text or any(number.value in (4, 3.14) and number.unit is None for number in chain)
    along = [n for n in lengths if any(item.quantity == "delta_L" and _is_same_number(item, n) for item in known)]
    if len(lengths) != 2 or len(along) != 1 or is_from_size or "4 " in span.text[chain[0].start - 4 : chain[0].start]:
        return None
    return ["delta_L" if number in along else "O_s" if number in lengths else None for number in chain]


def _by_unit(result: str | None, number: Number) -> str | None:
    return next(
        (name for name in _FACTORS_OF.get(result or "", ()) if number.unit and scale_of(name, number.unit)), None
    )


def _is_same_number(item: Draft, number: Number) -> bool:
    unsigned = abs(item.value) if str(item.quantity).startswith("Fnk") else item.value
    return item.quantity is not None and item.layer is None and number.value in (item.value, unsigned)


def _by_earlier_use(number: Number, expected: str | None, same: Sequence[Draft], used: set[str | None]) -> str | None:
    earlier = [item.quantity for item in same]
    if expected in earlier or not earlier:
        return expected
    if number.value == 1 and not number.is_whole:  # factors of 1,00 cannot be told apart, and need not be
        return next((name for name in earlier if name in _OFTEN_ONE and name not in used), None)
    return earlier[0] if len(set(earlier)) == 1 and number.value not in _CONSTANTS else None


def _can_stand_alone(quantity: str, number: Number, known: Sequence[Draft], is_named: bool) -> bool:
    """A number that is new here needs a unit, unless it is a force or a factor."""
    if not is_named and any(item.case.statistic for item in known if item.quantity == quantity):
        return False
    has_unit = number.unit is not None or QUANTITIES[quantity].unit in ("kN", "-", "mm")
    return has_unit and scale_of(quantity, number.unit) is not None
