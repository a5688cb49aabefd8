"""Reads a paragraph or a line of parameters: its numbers, and the CPT and pile that it names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from paaltoets.extract.cases import (
    SEVERAL,
    Case,
    Size,
    cpts_in,
    shape_in,
    sizes_in,
)
from paaltoets.extract.drafts import SIZES, draft
from paaltoets.extract.expressions import operands_in, read_chain
from paaltoets.extract.filled_in import arithmetic_before
from paaltoets.extract.labels import Labelled, labelled, listed
from paaltoets.extract.meanings import quantities_of
from paaltoets.extract.mentions import Sentence, enter, read_names
from paaltoets.extract.numbers import Number
from paaltoets.extract.sheets import Sheets
from paaltoets.extract.spans import Span
from paaltoets.extract.units import own_unit
from paaltoets.extract.vocabulary import Meaning, Vocabulary

_OF_RESULTS = ("kN", "MN", "MPa", "N/mm²", "MN/m²")
_END = re.compile(
    r"(?:(?<=[a-z]{4})|(?<=[\d)%])|(?<=kN|MN|Pa|m²|m2|mm| m|AP|is|op|af|ee))[.;](?<!Repres\.)\s+(?=[A-Z][a-z])"
)
_LISTED = re.compile(r",? ?(?:/|,|;|en|and|resp\.?|respectievelijk|of|or) ?(?:resp\.? )?(?:Ø ?|N\.?A\.?P\.? ?)?|\t")
_RANGE = re.compile(r"[ \t]*(?:tot(?: en met| aan| op)?|t/m|to|à|-|down to)[ \t:]*(?:N\.?A\.?P\.?)?[ \t]*")
_BOUND = re.compile(r"(?:[<>≤≥]=?|\bten minste|\bat least|\bmeer dan|\bmore than|\bminder dan|\bless than)[ \t]*$")
_PARTNER = {
    "friction_top": "friction_bottom",
    "nsf_top": "nsf_bottom",
    "layer_top": "layer_bottom",
    "nsf_bottom": "nsf_bottom",
}

_HEDGE = re.compile(
    r"\b(?:minste|minimaal|vereist|nodig|benodigd|poer|groep|samen|twee|drie|vier|eerder|vorige|versie|proef|zou|indien|als|"
    r"groter|kleiner|zwaarder|dieper|alternatie|zonder|bestaande|meer|minder|least|requir|need|group|cap\b|two|three|four|"
    r"earlier|previous|test|would|if\b|larger|smaller|deeper|without|existing|more|less)",
    re.I,
)
_REFERS_ELSEWHERE = re.compile(
    r"(?:voor|for)\b(?=.*\b(?:verwezen|verwijzen|zie|see|refer)\b)(?=.*\b(?:bijlage|appendix|annex)).*", re.I
)
_ONLY_A_CPT = re.compile(r"\W*(?:bij |voor |at |for )?(?:sond(?:ering|\.) \S+|cpt \S+|[A-Z]{1,4}-?\d+)[\s:=]*", re.I)
_OF_ONE_LAYER = re.compile(r"\bF[;,_]?nk(?![;,_]?[a-z])")  # with its thickness and stress filled in, and no suffix
_WORTH_LISTING = ("kN", "MN", "MPa", "kPa", "kN/m", "kN/m²")


def read_paragraph(
    span: Span, numbers: Sequence[Number], above: str, lead: str, sheets: Sheets, vocabulary: Vocabulary
) -> None:
    """`above` is the paragraph before, which may hold the formula that this one fills in.

    `lead` holds the words with which this one began on the page before.
    """
    cuts = [
        0,
        *(match.end() for match in _END.finditer(span.text) if "\t" not in span.text[3:] or len(span.words) > 25),
        len(span.text),
    ]
    for start, end in pairwise(cuts):
        sentence = Sentence(span, start, end)
        own = [number for number in numbers if start <= number.start < end]
        chains = _read_numbers(sentence, own, "" if start else lead, sheets, vocabulary) if own else []
        for item in sentence.drafts:
            item.in_prose = sentence.is_prose
            item.arithmetic = arithmetic_before(span.text, item.number, own)
            if item.arithmetic and item.arithmetic[0].count("*") > 2 and _OF_ONE_LAYER.search(item.label):
                item.quantity = None
        leads_on = sum(number.start >= end and number.unit in _OF_RESULTS for number in numbers) > 2
        read_names(sentence, len(span.words), leads_on, sheets)
        _mark_passing(sentence)
        _set_reference_aside(sentence, sheets)
        enter(sentence, sheets)
        for chain in chains:
            results = [item for item in sentence.drafts if not item.aside]
            after = next((item for item in results if item.number.start > chain[0].start), None)
            before = next((item for item in reversed(results) if item.number.start < chain[0].start), None)
            result = (
                before
                if (before and span.text[: chain[0].start].rstrip(" (").endswith("(=")) or after is None
                else after
            )
            known = [item for item in sheets.recent() if item is not result]
            context = f"{above}\t{span.text[start : chain[0].start]}"
            for item in read_chain(span, chain, result, context, known, vocabulary):
                item.in_prose = sentence.is_prose
                sheets.add(item)


def _mark_passing(sentence: Sentence) -> None:
    """Only a plain sentence with one force in it can be held to a table as firmly as a labelled line."""
    if not sentence.is_prose:
        return
    forces = [item for item in sentence.drafts if item.unit in ("kN", "MN")]
    for item in sentence.drafts:
        if item in forces:
            item.in_passing = len(forces) > 1 or bool(_HEDGE.search(sentence.text)) or item.amount % 10 == 0
        elif item.quantity in ("O_s", "O_b", "A_b", "A_shaft"):
            # A sentence may tell piles apart by their perimeter or area, without naming their size.
            item.in_passing = not any(case.shaft for _, case in sentence.mentions)
        else:
            # These say little of their case, and conclusions compare them between piles.
            item.in_passing = item.quantity in ("unity", "k_v", "s_1", "s_total")


def _set_reference_aside(sentence: Sentence, sheets: Sheets) -> None:
    """`For the 350 mm piles, see the appendix` leaves the pile at hand as it was."""
    only_sizes = all(item.quantity in SIZES for item in sentence.drafts)
    if only_sizes and "shaft" in sheets.current.stated and _REFERS_ELSEWHERE.match(sentence.text):
        for item in sentence.drafts:
            item.case = next((case for _, case in sentence.mentions if case.shaft), item.case)
        sentence.mentions.clear()
        sentence.several.clear()


def _is_bracketed(text: str, number: Number, start: int) -> int | None:
    """Where the bracket opens that this number is in."""
    opened = re.search(r"[(\[][^()\[\]]*$", text[start : number.start])
    return start + opened.start() if opened and re.match(r"[^()\[\]]*[)\]]", text[number.stop :]) else None


def _groups(text: str, numbers: Sequence[Number], sizes: Sequence[Size]) -> Iterator[list[Number]]:
    """Numbers that share a label: a list, a range, or one number."""
    paired = {size.numbers[1][0] for size in sizes if len(size.numbers) > 1} | {
        size.numbers[0][0] for size in sizes if len(size.numbers) > 1
    }
    group: list[Number] = []
    for number in numbers:
        between = text[group[-1].stop : number.start] if group else ""
        same_unit = bool(group) and group[-1].unit in (None, number.unit)
        if group and (
            (same_unit and (_LISTED.fullmatch(between) or _RANGE.fullmatch(between)))
            or (number in paired and len(between) < 4)
        ):
            group.append(number)
        else:
            yield from [group] if group else []
            group = [number]
    yield from [group] if group else []


def _read_numbers(
    sentence: Sentence, numbers: list[Number], lead: str, sheets: Sheets, vocabulary: Vocabulary
) -> list[list[Number]]:
    text = sentence.span.text
    sizes = sizes_in(text, numbers)
    in_size = {number for size in sizes for number, _, _ in size.numbers}
    chains = operands_in(text, [number for number in numbers if number not in in_size])
    operands = {number for chain in chains for number in chain}
    start, read_to, earlier = sentence.start, 0, list[str]()
    for group in _groups(text, [number for number in numbers if number not in operands], sizes):
        first, last = group[0], group[-1]
        bracket = _is_bracketed(text, first, sentence.start)
        after = text[last.stop : sentence.end]
        is_remark = bracket is not None and bool(re.match(r"[^()\[\]]*[)\]][^.,;]{0,40}[=:\t]", after))
        from_ = (
            max(start, bracket + 1)
            if bracket is not None and (is_remark or re.search(r"[^\W\d]{2}|=", text[bracket : first.start]))
            else start
        )
        if bracket is not None and from_ != start and bracket < read_to and "=" in text[read_to : first.start]:
            from_ = read_to  # several parameters within one pair of brackets
        before, read_to = ("" if from_ else lead) + text[from_ : first.start], last.stop
        if sheets.introduction and _ONLY_A_CPT.fullmatch(before) and last.unit in ("kN", "MN"):
            before = sheets.introduction
        found = labelled(before, after, earlier, first, first.unit or last.unit, sentence.text, vocabulary)
        if sheets.in_meganewtons and found.unit is None and found.meaning and not first.is_whole:
            found = replace(found, unit="MN" if own_unit(found.meaning.quantity) == "kN" else None)
        last_read = sentence.drafts[-1] if sentence.drafts else None
        if (
            last_read
            and last_read.case.statistic == "mean"
            and re.search(r"(?:ten minste|minimaal|at least) $", before)
        ):
            found = replace(found, meaning=Meaning(str(last_read.quantity), "symbol", statistic="min"))
        elif _BOUND.search(before):
            # `Fc;d ≤ 110 kN` states the net capacity.
            is_limit = (
                found.meaning is not None and found.meaning.quantity == "F_d" and bool(re.search(r"[<≤]", before[-4:]))
            )
            found = (
                replace(found, meaning=Meaning("Rc_net_d", "symbol"))
                if is_limit
                else replace(found, meaning=None, unit=None, is_parameter=False)
            )
        if not is_remark:
            _read_group(
                sentence, group, found, [size for size in sizes if size.numbers[0][0] in group], sheets, vocabulary
            )
        if bracket is None or from_ == start:
            # What named a force is spent; what only named a factor or a length may also name the force after it.
            spent = found.meaning is not None and found.unit in ("kN", "MN") and found.label == before
            earlier += [] if spent else [before]
            start = last.stop + found.used_after
    return chains


def _read_group(
    sentence: Sentence, group: list[Number], found: Labelled, sizes: list[Size], sheets: Sheets, vocabulary: Vocabulary
) -> None:
    span, meaning = sentence.span, found.meaning
    quantity = meaning.quantity if meaning else None
    named_pile = (
        bool(re.search(r"(?:paal|palen|pile)\W*$", found.label, re.I)) and found.is_parameter and quantity is None
    )
    if (
        (quantity in SIZES or named_pile)
        and len(sizes) < len(group)
        and not any(len(size.numbers) > 1 for size in sizes)
    ):
        sizes = sizes_in(span.text, group, expected=True, unit=found.unit if found.unit in ("mm", "cm", "m") else None)
    if sizes and (
        quantity in (None, *SIZES)
        or len(sizes[0].numbers) > 1
        or str(quantity).startswith("s_")  # S1 was the name of a CPT
        or (meaning and meaning.by != "symbol" and quantity not in ("D_eq", "base_height", "O_s", "spacing"))
    ):
        _read_sizes(sentence, sizes, quantity, found)
        return
    if quantity == "variation" and group[0].value == 12 and group[0].is_whole and not found.is_parameter:
        return  # the norm's limit
    quantities = quantities_of(group, found, sentence, sheets)
    is_range = len(group) == 2 and bool(
        _RANGE.fullmatch(span.text[group[0].stop : group[1].start])
        or re.search(r"(?:tussen|between)\W*(?:NAP)?\W*$", found.label)
    )
    if is_range and quantity in _PARTNER:
        quantities = ["nsf_top" if quantity == "nsf_bottom" else quantity, _PARTNER[str(quantity)]]
    elif len(group) > 1 and not is_range:
        quantities = listed(found.label, found.unit, len(group), vocabulary) or quantities
    names = [name for _, name in _every_cpt(sentence.text)] or sheets.columns
    for index, (number, name) in enumerate(zip(group, quantities, strict=True)):
        if name is None and not (
            found.unit in _WORTH_LISTING or (found.is_parameter and (found.unit or not number.is_whole))
        ):
            continue
        item = draft(span, number, name, found.label, found.unit)
        if meaning is not None and meaning.quantity in (name, "capacity"):
            item.case = Case(
                statistic=meaning.statistic
                if meaning.by == "symbol" or found.is_parameter or name == "Rc_cal"
                else None,
                variant=meaning.variant,
            )
        if item.case.statistic or name in ("deviation", "variation"):
            item.without = frozenset({"cpt"})
        if quantities.count(name) > 1:
            item.aside = True
            tips = [other.amount for other in sentence.drafts if other.quantity == "tip_level"]
            if len(names) == len(group):
                item.case |= Case(cpt=names[index])
            else:
                item.case |= Case(tip=tips[index]) if len(tips) == len(group) else Case(variant=str(index + 1))
            if name == "tip_level":
                sentence.several.add("tip")
                item.case = Case(tip=item.amount)
        elif item.quantity == "tip_level":
            sentence.mentions.append((number.start, Case(tip=item.amount)))
        sentence.drafts.append(item)


def _every_cpt(text: str) -> list[tuple[int, str]]:
    return [found for part in re.split(r",| en | and ", text) for found in cpts_in(part) if found[1] != SEVERAL]


def _read_sizes(sentence: Sentence, sizes: list[Size], quantity: str | None, found: Labelled) -> None:
    for size in sizes:
        case, numbers = size.case, size.numbers
        if (
            quantity is None
            and re.search(r"(?:voet|punt|base|tip)\w*(?: van| of)?\W*[Ø□]?\W*$", found.label, re.I)
            and not re.search("verloren|gesloten|lost|closed", found.label)
        ):
            quantity = "base_size"
        if quantity in ("base_size", "long_side") and len(numbers) == 1:
            numbers = ((numbers[0][0], str(quantity), numbers[0][2]),)
            case = Case(shape=case.shape, base=case.shaft) if quantity == "base_size" else Case(long_side=case.shaft)
        elif case.shape is None:
            case = replace(
                case,
                shape=shape_in(found.label)
                or shape_in(
                    sentence.span.text[numbers[-1][0].stop : sentence.end][
                        : 45 if len(sizes) == 1 and found.is_parameter else 12
                    ]
                ),
            )
        for number, name, scale in numbers:
            item = replace(draft(sentence.span, number, name, found.label, found.unit), scale=scale, aside=True)
            item.case = case if len(sizes) > 1 else Case()
            sentence.drafts.append(item)
        if len(sizes) > 1:
            sentence.several.add("shaft")
        else:
            sentence.mentions.append((numbers[0][0].start, case))
