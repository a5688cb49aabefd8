"""Whether lined-up numbers are a list of parameters, an upright table, a transposed one, or the axis of a matrix."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from paaltoets.extract.cases import cpts_in, is_cpt_name, size_scale, sizes_in, statistic_in
from paaltoets.extract.cells import Row
from paaltoets.extract.drafts import SIZES, is_plausible
from paaltoets.extract.lanes import Lane
from paaltoets.extract.units import split_unit
from paaltoets.extract.vocabulary import Vocabulary

_NAMED_BY_LETTER = re.compile(r"[A-Za-z]{2,} [A-Z]")  # Vak A
_NO_QUANTITY = ("index", "capacity", "level")


def label_quantity(row: Row, vocabulary: Vocabulary) -> str | None:
    label, unit = split_unit(row.label)
    if not label or (is_cpt_name(label) and unit != "mm"):
        return None
    number = row.numeric[-1].numbers[-1] if row.cells[0].numeric else row.numeric[0].numbers[-1]
    unit = number.unit or unit
    for meaning in vocabulary.meanings(label, unit):
        is_stray_letter = (
            meaning.by == "weak"
            and "\t" not in label
            and (len(label.split()) > 2 or bool(_NAMED_BY_LETTER.fullmatch(label)))
        )
        if is_plausible(meaning.quantity, number.value, unit) and not is_stray_letter:
            if meaning.quantity == "level" and unit is not None:
                return "tip_level"
            return meaning.quantity if meaning.quantity not in _NO_QUANTITY else None
    return None


def orientation(run: Sequence[Row], vocabulary: Vocabulary) -> str:
    """`list` for labelled parameters, `transposed` where each row is a quantity, else `upright`."""
    quantities = [label_quantity(row, vocabulary) for row in run]
    labelled = [row for row, quantity in zip(run, quantities, strict=True) if quantity]
    if len(labelled) == 1 < len(run) and statistic_in(labelled[0].label) == "total" and run[0].longest_series > 2:
        return "upright"
    of_a_cpt = sum(
        "\t" in row.label and is_cpt_name(row.label.rpartition("\t")[2]) and row.longest_series > 2 for row in run
    )
    if len(labelled) < 0.5 * len(run) or of_a_cpt > 0.7 * len(run):
        return "upright"
    side_by_side = sum(len(row.numeric) > row.longest_series + row.cells[0].numeric for row in run)
    if side_by_side > len(run) / 2 or median(row.longest_series for row in labelled) < 2:
        return "list"
    if all(len(row.label) == 1 for row in labelled):
        return "upright"  # CPTs named A, B and C
    return "transposed" if len(set(quantities) - {None}) > 1 else "upright"


def numbers_in_header(run: Sequence[Row], vocabulary: Vocabulary) -> list[Row]:
    """A matrix's header may be sizes, levels or CPT numbers, which line up with the body like any row."""
    header: list[Row] = []
    for row in run[:2]:
        rest = run[len(header) + 1 :]
        if not rest or not is_axis(row, rest, vocabulary):
            break
        header.append(row)
    return header


def is_axis(row: Row, rest: Sequence[Row], vocabulary: Vocabulary) -> bool:
    if is_parameter_line(row, vocabulary):
        return False
    firsts = [cell.numbers[0] for cell in row.numeric]
    are_sizes = all(size_scale(number.value, number.unit) and (number.value > 5 or number.unit) for number in firsts)
    marked = all(sizes_in(cell.span.text, cell.numbers) or cell.numbers[-1].unit == "mm" for cell in row.numeric)
    below = [
        cell
        for other in rest[:3]
        for cell in other.numeric
        if any(Lane(c.box.x0, c.box.x1, True).overlap(cell) > -8 for c in row.numeric)
    ]
    plain_below = all(
        len(cell.numbers) == 1 and cell.text[-1].isdigit() and cell.text[0] in "-0123456789" for cell in below
    )
    if are_sizes and marked and plain_below:
        return orientation(rest, vocabulary) != "list"
    is_one_more_quantity = len(rest) == 1 and (label_quantity(row, vocabulary) or "").startswith(("R", "F"))
    if len(firsts) < 2 or is_one_more_quantity or orientation(rest, vocabulary) != "upright":
        return False
    are_levels = all(number.value < 0 or number.is_level for number in firsts) and all(
        c.numbers[0].value >= 0 for c in below
    )
    are_names = all(number.is_whole and 0 < number.value < 100 for number in firsts) and all(
        b.value - a.value in (1, 2) for a, b in pairwise(firsts)
    )
    # The corner of a matrix is empty or holds a header; the body starts with a level, a size or a name.
    start = rest[0].cells[0]
    corner = [cell for cell in row.cells if cell.box.x0 < start.box.x1 + 1]
    label, unit = split_unit(row.label)
    headed = (
        bool(label or unit)
        and not is_cpt_name(label)
        and not cpts_in(label)
        and bool(unit or vocabulary.name(label) or vocabulary.meaning(label, unit))
    )
    has_corner = not corner or (headed and not corner[0].numeric)
    increasing = len({number.value for number in firsts}) == len(firsts) or len(firsts) > 3
    return (
        has_corner
        and increasing
        and (
            are_levels
            or (
                (are_sizes or are_names)
                and (
                    headed
                    or len(firsts) < len(rest[0].numeric)
                    or (not start.numeric and len(firsts) == len(rest[0].numeric))
                )
            )
        )
    )


def is_parameter_line(row: Row, vocabulary: Vocabulary) -> bool:
    """Parameters side by side, each behind its own label."""
    pairs = [(label, cell) for label, cell in pairwise(row.cells) if cell.numeric and not label.numeric]
    if len(pairs) < len(row.numeric):
        return False
    meanings = [
        vocabulary.meaning(text, cell.numbers[-1].unit or unit)
        for label, cell in pairs
        for text, unit in [split_unit(label.text)]
    ]
    named = {meaning.quantity for meaning in meanings if meaning and meaning.by != "weak"} - {*_NO_QUANTITY}
    has_factor = any(name.startswith(("alpha", "xi", "gamma", "beta")) for name in named)
    return has_factor or len(named - {"tip_level", *SIZES}) > 1
