"""Reads the numbers in running text, in labelled lines and in formula lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from paaltoets.layout import Span
from paaltoets.meaning import lexicon
from paaltoets.meaning.candidates import (
    HINT,
    SYMBOL,
    WORDS,
    Candidate,
    capped,
    completed,
    equals,
    fitted,
    ranked,
    read_as,
)
from paaltoets.meaning.cases import ONE_CPT, Case, Size, shape_in, size_scale, sizes_in
from paaltoets.meaning.expressions import Expression, expressions_in
from paaltoets.meaning.fields import SIZES, Entry, Field
from paaltoets.meaning.labels import Around, as_meant, proposals, unit_and_label
from paaltoets.meaning.lexicon import pattern
from paaltoets.meaning.number_lists import (
    CONSTANTS,
    follows,
    groups_of,
    is_a_constant,
    is_in_a_description,
    is_range,
    own_label,
    words_before,
)
from paaltoets.meaning.numbers import Number
from paaltoets.meaning.vocabulary import Vocabulary, symbol
from paaltoets.model import QUANTITIES, Use

# A list that runs from the first level to the second.
_ZONES = {"nsf_top": "nsf_bottom", "nsf_bottom": "nsf_bottom", "friction_top": "friction_bottom"}


@dataclass
class Sentence:
    span: Span
    start: int
    end: int
    fields: list[Field] = field(default_factory=list)
    sizes: list[tuple[int, Case]] = field(default_factory=list)  # each with its offset

    @property
    def text(self) -> str:
        return self.span.text[self.start : self.end]

    @property
    def is_prose(self) -> bool:
        return "\t" not in self.text[3:] and len(re.findall(r"\b[a-z]{2,}\b(?![;,_]\w)", self.text)) > 3


@dataclass
class Reader:
    """What the text before has left in force."""

    vocabulary: Vocabulary
    introduction: str = ""  # a sentence that ends in a colon, while its list runs
    force_unit: str | None = None  # as a line above says of all forces
    defined: dict[str, Number] = field(default_factory=dict)  # a worksheet's own symbols
    symbols: list[str] = field(default_factory=list)  # of a formula on the line before
    columns: list[Case] = field(default_factory=list)  # the cases of the table right above

    def sentences(self, span: Span, numbers: Sequence[Number], lead_in: str = "") -> Iterator[Sentence]:
        """`lead_in` is the start of its first sentence, on the page before."""
        ends = [found.end() for found in pattern("sentence.end").finditer(span.text)]
        for start, end in pairwise([0, *(ends if "\t" not in span.text[4:] else ()), len(span.text)]):
            sentence = Sentence(span, start, end)
            if own := [number for number in numbers if start <= number.start < end]:
                self._read(sentence, own, "" if start else lead_in)
            formulas = [] if own else expressions_in(span.text, (), start, end)
            self.symbols = [str(term) for formula in formulas for term in formula.terms]
            yield sentence

    def _read(self, sentence: Sentence, numbers: list[Number], lead_in: str) -> None:
        text = sentence.span.text
        sizes = sizes_in(text, numbers)
        sized = {number: size for size in sizes for number, _, _ in size.numbers}
        formulas = expressions_in(text, [n for n in numbers if n not in sized], sentence.start, sentence.end)
        in_formulas = {number for formula in formulas for number in formula.numbers}
        blanked = text
        for formula in formulas:
            # A formula that opens its line is its subject: `Rc;d - Fnk;d = 330`.
            if (
                formula.numbers
                or "=" in text[sentence.start : formula.start]
                or not symbol(text[formula.start : formula.end])
            ):
                blanked = blanked[: formula.start] + " " * (formula.end - formula.start) + blanked[formula.end :]
        in_formulas |= {
            number for number in numbers if is_a_constant(number, text) or is_in_a_description(number, text)
        }
        groups = groups_of(text, [number for number in numbers if number not in in_formulas], sized)
        stops = [sentence.start, *(group[-1].stop for group in groups)]
        befores = [blanked[stop : group[0].start] for stop, group in zip(stops, groups, strict=False)]
        befores[:1] = [lead_in + before for before in befores[:1]]
        for at in range(1, len(befores)):  # a number in brackets does not use up the label around it
            if re.fullmatch(r"\)[ \t=:]*", befores[at]) and re.search(r"\([^()]*$", befores[at - 1]):
                befores[at] = befores[at - 1].rpartition("(")[0] + befores[at][1:]
        opening = "" if sentence.is_prose or "=" not in blanked else blanked[sentence.start :].partition("=")[0]
        opening = opening if groups and sentence.start + len(opening) <= groups[0][0].start else ""
        for at, group in enumerate(groups):
            is_last = at + 1 == len(groups)
            after = blanked[group[-1].stop : sentence.end if is_last else groups[at + 1][0].start]
            if sentence.is_prose and sentence.fields:
                befores[at] = self._without_name_of(sentence.fields[-1], befores[at])
            formulas_before, _, own_cell = befores[at].rpartition("\t")
            if (
                "=" in formulas_before
                and "=" in own_cell
                and [one for one in symbol(own_cell.partition("=")[0]) if one.by_symbol]
                and text[: group[0].start].removesuffix(own_cell).rstrip()[-1:] not in "/*·×+"
            ):
                befores[at], opening = own_cell, ""  # the cells before it hold other formulas
            before, earlier = own_label(befores[at], at, sentence.is_prose), words_before(groups, befores, at, sized)
            around = Around(before, after, is_last, earlier, opening, self.introduction, sentence.is_prose)
            fields = self._fields(sentence, group, around, sized.get(group[0]))
            own = [one for one in formulas if stops[at] <= one.start < group[0].start or follows(one, group, text)]
            if own and len(fields) == 1 and group[0] not in sized:
                self._fill_in(fields[0], own, ":=" in text)
            if opening and fields and fields[0].best in [c.quantity for c in self.vocabulary.candidates(opening, None)]:
                opening = ""
            if ":=" in text and (names := re.findall(r"(\S+) ?:?=", before)):
                self.defined[names[0 if ":=" in before else -1]] = group[0]
            sentence.fields += [one for result in fields for one in (*result.operands, result)]
        used = {entry.number for one in sentence.fields for entry in one.entries}
        left = [n for formula in formulas for n in formula.numbers if n not in used and n.value not in CONSTANTS]
        symbols = [str(term) for formula in formulas if not formula.numbers for term in formula.terms] or self.symbols
        for number, name in zip(left, symbols if len(symbols) == len(left) else [""] * len(left), strict=True):
            named = fitted(symbol(name), number.unit, [number.value])
            if is_open := bool(named) and named[0].quantity in lexicon.data("readings")["rivals"]:
                named = [replace(one, by_symbol=False, weight=HINT) for one in completed(named, None)]
            use: Use = "operand" if named and not is_open else "stated"
            sentence.fields.append(
                Field(name, number.unit, named, [Entry(sentence.span, number)], use=use, in_prose=sentence.is_prose)
            )

    def _without_name_of(self, last: Field, before: str) -> str:
        """In `34 kN negatieve kleef blijft 239 kN` the first words are used up."""
        name = pattern("sentence.stops_the_name").split(before)[0]
        if name == before or not last.candidates or not pattern("sentence.names_after_firmly").match(before):
            return before
        is_its_name = last.candidates[0].quantity in [
            one.quantity for one in self.vocabulary.candidates(name, last.unit)[:1]
        ]
        return before.removeprefix(name) if is_its_name else before

    def _fields(self, sentence: Sentence, group: list[Number], around: Around, size: Size | None) -> list[Field]:
        unit, label = unit_and_label(group[-1], around)
        candidates = proposals(group, unit, label, around, self.vocabulary)
        if unit is None and self.force_unit and not (candidates and candidates[0].quantity[0] not in "RF"):
            as_force = proposals(group, self.force_unit, label, around, self.vocabulary)
            unit, candidates = (self.force_unit, as_force) if as_force else (unit, candidates)
        if candidates and candidates[0].quantity in SIZES and not candidates[0].by_symbol and around.in_prose:
            is_of_a_pile = (
                size or lexicon.has("pile.part", sentence.text) or lexicon.has("pile.its_size", label)
            )  # anything has a width
            candidates = candidates if is_of_a_pile else capped(candidates, HINT - 1)
        best = candidates[0] if candidates and candidates[0].weight >= HINT else None
        if (
            size is None
            and best
            and best.quantity in SIZES
            and (unit or best.weight > HINT)
            and not around.in_prose | (len(group) > 2)
        ):
            size = next(iter(sizes_in(sentence.span.text, group, expected=True, unit=unit)), None)
        if size is not None and not (best and best.quantity in ("D_eq", "O_s", "O_b") and not around.in_prose):
            return list(self._sizes(sentence, size, best, label, unit))
        candidates, use = as_meant(candidates, group[0], around)
        if (
            best
            and best.quantity in ("xi3", "xi4")
            and lexicon.has("sentence.one_cpt", f"{label} {around.after[:24] * around.is_last}")
        ):
            candidates = [replace(one, variant=ONE_CPT) for one in candidates]
        needs_a_unit = best is not None and best.quantity[0] in "RFq" and QUANTITIES[best.quantity].unit != "-"
        if use == "stated" and unit is None and best and needs_a_unit and not best.by_symbol:
            candidates = capped(candidates, HINT) if not around.in_prose else candidates
            use = "implied" if around.in_prose else use
        fields = []
        cases = self.columns if len(self.columns) == len(group) > 1 and not around.in_prose else [Case()] * len(group)
        each = [candidates] * len(group) if cases[0] else self._each(group, candidates, label, unit, sentence)
        if len(group) > 1 and each[0] == each[1] and not (each[0] and each[0][0].weight > HINT):
            use = "about"  # nothing says which case each of them is of
        for number, own, case in zip(group, each, cases, strict=True):
            own = fitted(own, number.unit or unit, [number.value])
            entry = Entry(sentence.span, number)
            fields.append(Field(_tidy(label), unit, own, [entry], case, use, in_prose=around.in_prose))
            if own and own[0].quantity in SIZES and own[0].weight >= HINT + 1 and size_scale(fields[-1].amount, "m"):
                shape = shape_in(label)
                sentence.sizes.append((number.start, Case(shape=shape, **{SIZES[own[0].quantity]: fields[-1].amount})))  # type: ignore[arg-type]
        return fields

    def _each(
        self, group: list[Number], candidates: list[Candidate], label: str, unit: str | None, sentence: Sentence
    ) -> list[list[Candidate]]:
        """A list of numbers has a list of names, or one name for them all."""
        if len(group) == 1:
            return [candidates]
        best = candidates[0].quantity if candidates else ""
        if is_range(sentence.span.text, *group[:2]):
            if best in _ZONES and len(group) == 2:
                top = _ZONES[best].replace("bottom", "top")
                return [[replace(candidates[0], quantity=name)] for name in (top, _ZONES[best])]
            return [candidates if best == "tip_level" else capped(candidates, HINT)] * len(group)
        if series := self.vocabulary.series(sentence.span.text[sentence.start : group[0].start], len(group)):
            return [[Candidate(name, WORDS)] for name in series]
        parts = re.split(r" ?/ ?|, | en | and ", label.partition("=")[0])[-len(group) :]
        named = [
            fitted(self.vocabulary.candidates(p, unit), unit, [n.value]) for p, n in zip(parts, group, strict=False)
        ]
        if len({own[0].quantity for own in named if own}) == len(group):
            return named
        is_one_each = best in ("tip_level", "ground_level", "spacing", *SIZES) or (
            best.startswith(("alpha", "xi", "gamma")) and "\t" not in sentence.span.text[group[0].stop : group[1].start]
        )
        return [
            candidates if is_one_each else [replace(one, by_symbol=False) for one in capped(candidates, HINT)]
        ] * len(group)

    def _sizes(
        self, sentence: Sentence, size: Size, best: Candidate | None, label: str, unit: str | None
    ) -> Iterator[Field]:
        case, numbers = replace(size.case, shape=size.case.shape or shape_in(label)), size.numbers
        if best and best.quantity in ("base_size", "long_side") and len(numbers) == 1:
            case = Case(shape=case.shape, **{SIZES[best.quantity]: case.shaft})  # type: ignore[arg-type]
            numbers = ((numbers[0][0], best.quantity, numbers[0][2]),)
        sentence.sizes.append((numbers[0][0].start, case))
        for number, quantity, scale in numbers:
            candidates = [Candidate(quantity, SYMBOL, True, scale=scale)]
            printed = number.unit or numbers[-1][0].unit or unit
            yield Field(_tidy(label), None if printed == "mm²" else printed, candidates, [Entry(sentence.span, number)])

    def _fill_in(self, result: Field, formulas: Sequence[Expression], is_worksheet: bool) -> None:
        """The operands have the names of the formula in symbols before them; without one, the sums must name them."""
        filled = [formula for formula in formulas if len(formula.numbers) > len(formula.terms) / 2]
        symbolic = next((formula.terms for formula in formulas if formula not in filled), [])
        source = filled[0] if filled else formulas[0] if is_worksheet else None
        result.arithmetic = source.in_python(self.defined if is_worksheet else {}) if source else None
        sides = {side for term in symbolic if isinstance(term, str) for side in pattern("sentence.xi").findall(term)}
        if len(sides) == 1 and "4" in sides:
            result.candidates = [
                replace(one, variant="xi4") if one.quantity[:2] == "Rc" else one for one in result.candidates
            ]
        if filled and len(filled[0].numbers) > 3 and result.best == "Fnk_d" and not result.candidates[0].by_symbol:
            result.candidates = (
                [replace(result.candidates[0], quantity="Fnk_layer")]
                if lexicon.has("soil.any", result.label)
                else read_as(result.candidates, {"Fnk_d": "Fnk_k Fnk_d"})
            )  # nothing says that γ is among them
        unnamed = equals(" ".join(lexicon.quantities("operands")), Candidate("", 0.0))
        for formula in filled:
            names = symbolic if len(symbolic) == len(formula.terms) else [""] * len(formula.terms)
            for name, number in zip(names, formula.terms, strict=True):
                if isinstance(number, str) or (number.value in CONSTANTS and (number.is_whole or number.value < 1)):
                    continue
                named = [one for one in symbol(name) if one.by_symbol] if isinstance(name, str) else []
                # Forces that are added up are in the unit of their sum.
                units = ["MN"] if result.unit == "MN" and not number.unit else []
                own = [
                    c
                    for some in (named, unnamed)
                    for unit in (*units, number.unit)
                    for c in fitted(some, unit, [number.value])
                ]
                own = ranked(own[:1] if named and own else (replace(one, weight=0.0) for one in own))
                entry = Entry(result.entries[0].span, number)
                result.operands.append(Field(str(name) if named else "", number.unit, own, [entry], use="operand"))


def _tidy(label: str) -> str:
    return " ".join(label.split()).strip(" :=-•,;")[-120:]
