"""What a column holds, or a row of a transposed table: a quantity or a name, and for which case."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import median

from paaltoets.extract.cases import (
    SEVERAL,
    Case,
    cpts_in,
    is_cpt_name,
    limit_state_in,
    pile_name_in,
    pile_type_in,
    shape_in,
    size_scale,
    sizes_in,
    statistic_in,
)
from paaltoets.extract.cells import Cell
from paaltoets.extract.drafts import SIZES, Draft, draft, is_plausible
from paaltoets.extract.units import BELOW_NAP, split_unit
from paaltoets.extract.vocabulary import Meaning, Vocabulary

NAMES = ("cpt", "pile", "soil", "index")
_OF_CONTENT = re.compile(
    r"draag|weerst|kleef|wrijv|capac|resist|\bnet|reken|design|frict|zakk|settl|trek|tension|factor|belast|load|unity",
    re.I,
)
_IN_A_MATRIX = ("R", "Fnk", "qb_max", "unity", "k_v", "s_1", "s_b", "s_total")
_UNDER_XI = re.compile(r"(?:ξ|ksi|xi)[ _;]?([34])", re.I)
_HIGHEST_LEVEL = 150  # m NAP, of a pile's tip
_OVER_CPTS = ("mean", "min", "max")


@dataclass(eq=False)
class Field:
    header: str
    cells: list[Cell]
    quantity: str | None = None
    name: str | None = None  # one of NAMES, for a column without a quantity
    unit: str | None = None
    meaning: Meaning | None = None
    case: Case = field(default_factory=Case)
    group: str = ""
    asides: list[Draft] = field(default_factory=list)  # the sizes and levels in its header
    by_identity: bool = False  # its header is not known, but its numbers show what it holds
    corrected_by: str | None = None

    @property
    def numbers(self) -> list[float]:
        return [cell.numbers[0].value for cell in self.cells if cell.numeric]

    @property
    def is_key(self) -> bool:
        return self.name in ("cpt", "pile") or self.quantity in ("tip_level", *SIZES)

    @property
    def is_unknown(self) -> bool:
        return self.quantity is None and self.name is None and bool(self.numbers)


def unit_of(texts: Sequence[str]) -> tuple[str, str | None]:
    """The lines of a header without their unit. A unit may itself be broken over two lines."""
    whole, unit = split_unit("\t".join(texts))
    if unit is not None:
        return whole, unit
    for index in reversed(range(len(texts))):
        rest, unit = split_unit(texts[index])
        if unit:
            return "\t".join([*texts[:index], rest, *texts[index + 1 :]]), unit
    return whole, None


def case_in(cells: Sequence[Cell], axis: str, vocabulary: Vocabulary) -> tuple[Case, list[Draft]]:
    """The case that header cells name. `axis` is the text that may say what bare numbers among them are."""
    case, asides = Case(), []
    for cell in cells:
        text = cell.text
        names = [name for _, name in cpts_in(text)] or re.findall(r"\b(?:at|bij) ([A-Z]{1,4}-?\d{1,3})$", text)
        found = Case(
            name=pile_name_in(text),
            cpt=names[0] if len(names) == 1 and names[0] != SEVERAL else None,
            limit_state=limit_state_in(text),
        )
        numbers = [
            n for n in cell.numbers if not re.search(r"(?:[ξγαβ]\w*|\bn|\bN|ksi\w*) ?= ?$", cell.span.text[: n.start])
        ]
        kind = _axis_kind(cell, axis, vocabulary) if numbers else None
        for size in sizes_in(cell.span.text, numbers, expected=kind == "size") if kind != "tip" else ():
            found |= replace(size.case, shape=size.case.shape or shape_in(axis))
            asides += [
                replace(draft(cell.span, n, q, text, None), scale=scale, aside=True) for n, q, scale in size.numbers
            ]
        if kind == "tip":
            level = draft(cell.span, numbers[0], "tip_level", text, BELOW_NAP if _counts_down(axis) else "m NAP")
            found |= Case(tip=level.amount)
            asides.append(replace(level, aside=True))
        elif kind == "cpt":
            found |= Case(cpt=text)
        elif (
            not cell.numbers
            and not found
            and re.fullmatch(r"[A-Za-z]{1,5}[-_. ]?\d{1,4}[A-Za-z]?", text)
            and not (vocabulary.symbol(text) or _UNDER_XI.search(text) or split_unit(f"[{text}]")[1])
        ):
            found = (
                Case(name=text.lower())
                if text[0] == "P" or vocabulary.name(axis.split("\t")[0]) == "pile"
                else Case(cpt=text)
            )
        if not cell.numeric:
            found |= Case(
                type=pile_type_in(text),
                shape=found.shape
                or (shape_in(text) if len(text.split()) < 3 and not re.search("diam|middell", text, re.I) else None),
            )
        case |= found
    for aside in asides:
        aside.case = case
    return case, asides


def _counts_down(axis: str) -> bool:
    return any(split_unit(text)[1] == BELOW_NAP for text in (axis, *axis.split("\t")))


def _axis_kind(cell: Cell, axis: str, vocabulary: Vocabulary) -> str | None:
    first = cell.numbers[0]
    if first.is_level or (first.value < 0 and first.unit in (None, "m")):
        return "tip"
    if first.unit == "mm" or sizes_in(cell.span.text, cell.numbers):
        return "size"
    if not cell.numeric:
        return None
    hints = [vocabulary.meaning(*split_unit(part)) for part in re.split(r"[\t\\]| / ", axis)]
    quantities = {hint.quantity for hint in hints if hint}
    if size_scale(first.value, cell.numbers[-1].unit) and (
        first.value >= 80 or quantities & SIZES.keys() or first.unit
    ):
        return (
            "size"
            if first.value < 80 or "sonder" not in axis.lower() or quantities & SIZES.keys() or first.value % 5 == 0
            else "cpt"
        )
    return "cpt" if first.is_whole else "tip" if quantities & {"tip_level", "level"} else None


def _fitting(text: str, unit: str | None, numbers: Sequence[float], vocabulary: Vocabulary) -> Meaning | None:
    typical = median(numbers)
    for meaning in vocabulary.meanings(text, unit):
        if is_plausible(meaning.quantity, typical, unit) and not _is_far_off(meaning, typical, unit):
            return meaning
    return None


def _is_far_off(meaning: Meaning, typical: float, unit: str | None) -> bool:
    """Without a unit, words alone fit a force as well as a level or a force per metre."""
    if meaning.quantity == "thickness" and meaning.by == "weak" and unit == "mm":
        return True
    if unit is not None or meaning.by == "symbol":
        return meaning.quantity in ("fnk_k", "fnk_d") and unit is None
    is_level = meaning.quantity.endswith(("level", "_top", "_bottom")) and not meaning.quantity.startswith("sigma")
    if meaning.quantity in ("fnk_k", "fnk_d", "qs_length", "qs_d", "qb_limit"):
        return True
    if meaning.quantity == "qs":
        return typical > 1
    return (
        abs(typical) > 150
        if is_level
        else typical < 0 and not meaning.quantity.startswith(("Fnk", "Ft", "Rt", "Rc_net"))
    )


def interpret(
    texts: Sequence[str],
    around: Sequence[str],
    cells: list[Cell],
    vocabulary: Vocabulary,
    group: str = "",
    has_case: bool = False,
) -> Field:
    """`around` holds the group headers and captions, the nearest first: they speak where the header is silent."""
    header, unit = unit_of(texts)
    if has_case and unit == "mm" and re.search(r"\d{3}$", header.strip()):
        unit = None  # of the size that ends the line above
    if has_case and unit == "m NAP" and all(cell.numbers[0].value > _HIGHEST_LEVEL for cell in cells if cell.numeric):
        header, unit = "", None  # the end of a title that says what the levels in the header are
    item = Field(" ".join(" ".join(texts).split()), cells, group=group)
    filled = [cell for cell in cells if not cell.is_blank]
    numeric = [cell for cell in filled if cell.numeric]
    unit = unit or next((cell.numbers[-1].unit for cell in numeric if cell.numbers[-1].unit), None)
    item.unit, name = unit, vocabulary.name(header)
    if name is None and len(texts) > 1:
        name = vocabulary.name(texts[-1]) or vocabulary.name(texts[0])
    if name is not None and vocabulary.is_symbol(header):
        name = None
    sized = [cell for cell in filled if sizes_in(cell.span.text, cell.numbers)]
    if len(numeric) * 2 < len(filled) or not numeric:
        is_names = (
            bool(filled)
            and all(cpts_in(cell.text) or statistic_in(cell.text) for cell in filled)
            and any(cpts_in(cell.text) for cell in filled)
        )
        item.name = "pile" if len(sized) * 2 > len(filled) else "cpt" if is_names and name != "pile" else name
        return item
    if (
        (name in ("cpt", "index") or (name == "pile" and max(item.numbers) < 50 and not sized))
        and not has_case
        and unit in (None, "-")
        and all(cell.numbers[0].is_whole for cell in numeric)
    ):
        item.name = name
        return item
    if has_case and is_cpt_name(header) and unit != "mm":
        header = ""
    if re.fullmatch(r"I{1,3}", header.strip()) and not all(cell.numbers[0].is_whole for cell in numeric):
        header = f"traject {header}"
    meaning = _fitting(header, unit, item.numbers, vocabulary)
    statistic = (
        statistic_in(header)
        if meaning is None or (meaning.quantity == "Rc_cal" and meaning.by == "words" and len(header) < 9)
        else None
    )
    is_under_xi = meaning is not None and meaning.quantity in ("xi3", "xi4") and len(set(item.numbers)) > 1
    if statistic in _OVER_CPTS or (is_under_xi and any(split_unit(text)[1] == "MN" for text in around)):
        meaning = None
    if meaning is None and (
        len(sized) == len(filled)
        or ((unit == "mm" or name == "pile") and all(size_scale(n, unit) for n in item.numbers))
    ):
        meaning = Meaning("shaft_size", "words" if sized or name == "pile" else "weak")
    if (
        has_case
        and meaning is not None
        and meaning.by != "symbol"
        and not sized
        and not _OF_CONTENT.search(header)
        and unit not in ("m", "m NAP")
        and not (unit == "mm" and meaning.quantity in SIZES)
    ):
        meaning = None  # the header names this column's pile or level, not its content
    if meaning is None or meaning.quantity == "capacity":
        meaning = _from_around(header, item, around, has_case, vocabulary) or meaning
    elif unit is None:
        item.unit = next(
            (u for text in around[:1] if (u := split_unit(text)[1]) and vocabulary.meaning(header, u) == meaning), None
        )
    if meaning is not None and meaning.quantity == "index":
        item.name = "index"
    elif meaning is not None:
        sides = (
            set(_UNDER_XI.findall(header) or _UNDER_XI.findall(group))
            if meaning.quantity.startswith(("Rc_", "Rt_"))
            else set()
        )
        variant = meaning.variant or (f"xi{sides.pop()}" if len(sides) == 1 and meaning.quantity != "Rc_cal" else None)
        item.meaning, item.quantity = meaning, meaning.quantity
        item.case = Case(
            variant=variant,
            statistic=None if variant else meaning.statistic or (statistic if statistic in _OVER_CPTS else None),
            limit_state=limit_state_in(header),
        )
    return item


def _from_around(
    header: str, item: Field, around: Sequence[str], has_case: bool, vocabulary: Vocabulary
) -> Meaning | None:
    """A header that only names a case takes its quantity from above; one with unknown words keeps its secret."""
    rest = re.sub(
        r"\b(?:met|with|bij|voor|for|in|ksi|xi|sondering|cpt|UGT|BGT|ULS|SLS)\b|[\W\dξ]", "", header, flags=re.I
    )
    names_case = has_case or not rest or bool(statistic_in(header))
    is_vague = (meaning := vocabulary.meaning(header, item.unit)) is not None and meaning.quantity == "capacity"
    printed = item.unit or next(
        (unit for text in around if (unit := split_unit(text)[1]) in ("kN", "MN", "MPa", "kN/mm", "MN/m")), None
    )
    candidates = []
    for index, text in enumerate(around):
        label, unit = split_unit(text)
        unit = item.unit or (unit if unit not in ("m", "mm", "m NAP") else None) or printed
        if not names_case and not is_vague and not (index == 0 and text == item.group):
            continue
        label = label if names_case and not is_vague else f"{label} {header}"
        assumed = unit or ("kN" if abs(median(item.numbers)) > 20 else None)
        for found in vocabulary.meanings(label, assumed):
            if found.unit_fits and found.by != "weak" and (found.quantity.startswith(_IN_A_MATRIX) or not names_case):
                if found.quantity not in ("capacity", "index") and (
                    found.by == "symbol" or _OF_CONTENT.search(label) or not names_case
                ):
                    candidates.append((found, unit))
                break
    if not candidates:
        return None
    found, item.unit = candidates[0]
    return replace(found, statistic=None) if header.strip() and not is_vague else found
