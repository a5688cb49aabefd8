"""What the header of each column proposes, in the light of its caption and of the table that it stands in."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import median

from paaltoets.layout import Cell, Head, Span
from paaltoets.meaning import lexicon
from paaltoets.meaning.candidates import HINT, LABELLED, SYMBOL, WORDS, Candidate, capped, fitted, ranked, read_as
from paaltoets.meaning.cases import (
    SEVERAL,
    Case,
    cpts_in,
    is_cpt_name,
    limit_state_in,
    pile_name_in,
    pile_type_in,
    shape_in,
    sizes_in,
    statistic_in,
)
from paaltoets.meaning.fields import SIZES, Entry, Field, Kind
from paaltoets.meaning.lexicon import has, pattern
from paaltoets.meaning.numbers import Number
from paaltoets.meaning.units import BELOW_NAP, DEPTH, LEVELS, scale_of, split_unit
from paaltoets.meaning.vocabulary import Vocabulary, symbol
from paaltoets.model import QUANTITIES

ReadNumbers = Callable[[Span], list[Number]]


@dataclass(frozen=True)
class Setting:
    """What stands around a table."""

    vocabulary: Vocabulary
    numbers: ReadNumbers
    captions: Sequence[str]  # the nearest first
    cpts: set[str]
    piles: set[str]


def text_of(spans: Sequence[Span]) -> str:
    return " ".join(" ".join(span.text.split()) for span in spans)


def case_in(spans: Sequence[Span], stub: str, setting: Setting) -> tuple[Case, list[Field]]:
    """The case that a header names, with the numbers that name it. `stub` heads the line that it stands in."""
    text, case, fields = text_of(spans), Case(), []
    axis = setting.vocabulary.candidates(*split_unit(stub)) if stub else ()
    unit, expected = split_unit(stub)[1], axis[0].quantity if axis else None
    names = [name for _, name in cpts_in(text) if name != SEVERAL]
    names = names or [span.text for span in spans if span.text in setting.cpts and expected != "shaft_size"]
    if not names and expected == "tip_level":  # the levels run down the side, so these are the CPTs
        names = [span.text for span in spans if re.fullmatch(r"\d\d?", span.text)]
    if not names and stub and setting.vocabulary.name(stub) == "cpt" and not expected:
        names = [
            span.text for span in spans if re.fullmatch(r"[\w.-]{1,12}", span.text) and not split_unit(span.text)[1]
        ][:1]
    for span in spans if re.search(r"\d", text) else ():
        numbers = setting.numbers(span)
        is_size = expected == "shaft_size" or (not names and re.search(r"\d ?mm\b|\d ?[x/] ?\d", text) is not None)
        for size in sizes_in(span.text, numbers, expected=is_size):
            case |= size.case
            for number, quantity, scale in size.numbers:
                named = [Candidate(quantity, SYMBOL, True, scale=scale)]
                fields.append(Field(span.text, number.unit, named, [Entry(span, number)]))
        for number in (
            numbers if span.text not in names and all(one.entries[0].span is not span for one in fields) else ()
        ):
            if number.is_level or (expected == "tip_level" and not number.is_whole) or number.value < -2:
                below = unit if unit in (BELOW_NAP, DEPTH) else number.unit or unit
                fields.append(Field(stub, below, [Candidate("tip_level", WORDS)], [Entry(span, number)]))
                case = replace(case, tip=fields[-1].amount)
    kind = pile_type_in(text) if has("pile.word", text) and (case.shaft or not re.search(r"[\[;]", text)) else None
    pile = next((span.text.lower() for span in spans if span.text.lower() in setting.piles), pile_name_in(text))
    case |= Case(names[0] if len(names) == 1 else None, pile, kind, limit_state=limit_state_in(text))
    for one in fields:
        one.case = case
    return case, fields


def column(head: Head, at: int, entries: list[Entry], unit: str | None, setting: Setting) -> Field:
    """Its own header counts first, then the titles over it, then those over a neighbour."""
    own, titles, near = " ".join(span.text for span in head.own), text_of(head.titles), text_of(head.near)
    (label, own_unit), values = split_unit(own), [entry.number.value for entry in entries]
    units = (own_unit, unit, *(_unit_of_title(text, values) for text in (titles, near)))
    unit = next((found for found in units if found and not (found == "mm²" and max(values) > 0 and own_unit)), None)
    is_a_ratio = any(c.by_symbol and QUANTITIES[c.quantity].unit == "-" for c in symbol(label)[:1])
    if unit in ("kN", "MN") and not own_unit and (is_a_ratio or has("sentence.level", label)):
        unit = None  # that of the title over its neighbours
    if unit in ("m", "m NAP") and own_unit in LEVELS:
        unit = own_unit

    def named(text: str) -> list[Candidate]:
        return fitted(setting.vocabulary.candidates(text, unit), unit, values)

    if is_cpt_name(label) and own_unit not in ("mm", "m"):
        label = ""
    if titles or near or unit in ("kN", "MN"):
        label = pattern("sentence.under_xi").sub("", label)
    found = named(label)
    if not (found and found[0].by_symbol):
        title, neighbour = (split_unit(text)[0] for text in (titles, near))
        whole = named(f"{title} {label}") if title else []
        if (
            whole
            and found
            and found[0].weight >= LABELLED
            and label
            and whole[:1] == named(title)[:1]
            and not whole[0].by_symbol
        ):
            whole = [] if whole[0].quantity[0] not in "RF" else whole  # the title alone says that
        wider = named(f"{neighbour} {label}") if neighbour else []
        is_of_a_case = not label or re.search(r"\d", label) or has("pile.word", label) or statistic_in(label)
        wider = (
            wider
            if is_of_a_case or wider[:1] != named(neighbour)[:1]
            else [replace(c, by_symbol=False) for c in capped(wider, HINT)]
        )
        if not found and _has_unknown_words(label, setting):  # the title holds for its neighbours too
            whole, wider = (own if own[:1] and own[0].by_symbol else capped(own, HINT) for own in (whole, wider))
        found = ranked([*whole, *(one.lowered(1.5 * bool(whole)) for one in found)])
        found = ranked([*found, *(capped(wider, HINT) if found and found[0].weight >= LABELLED else wider)])
    side = pattern("sentence.xi").findall(f"{titles} {own}")
    if len(set(side)) == 1:
        found = [replace(one, variant=f"xi{side[0]}") if one.quantity[:2] == "Rc" else one for one in found]
    return Field(text_of((*head.titles, *head.own)), unit, found, entries, column=at, title=titles or near)


def in_series(one: Field, cells: int, setting: Setting) -> list[Field]:
    """Each cell may hold a list, under a header that lists their names; or the two ends of a layer."""
    count, label = len(one.entries) // max(cells, 1), split_unit(one.label)[0]
    if count < 2 or count * cells != len(one.entries) or one.best in SIZES:
        return [one]
    parts = [setting.vocabulary.candidates(part, one.unit) for part in re.split(" ?/ ?", label)]
    names = setting.vocabulary.series(label, count) or [own[0].quantity for own in parts if own]
    if (
        len(set(names)) != count
        and count == 2
        and (one.unit in LEVELS or _is_a_bare_level(one))
        and (one.best != "tip_level" or _is_a_bare_level(one))
    ):
        names = ["layer_top", "layer_bottom"]
    if len(set(names)) != count:
        return [one]
    each = ((at, one.entries[at::count], [Candidate(name, WORDS)]) for at, name in enumerate(names))
    return [
        replace(one, nth=at, entries=own, candidates=fitted(named, one.unit, [e.number.value for e in own]))
        for at, own, named in each
    ]


def _unit_of_title(text: str, values: Sequence[float]) -> str | None:
    """A title may give two: `kN at a level in m`."""
    force = pattern("content.force").search(text)
    return force[0] if force and min(values) >= 0 else split_unit(text)[1]


def name_from_captions(fields: Sequence[Field], stubs: str, setting: Setting) -> None:
    """Columns that are headed by their case alone hold what the caption says, in the unit that it gives."""
    texts = [stubs, *setting.captions]
    force = next((found[1] for text in texts if (found := pattern("number.unit_of_all").search(text))), None)
    force = force or next((found[0] for text in texts[1:3] if (found := pattern("content.force").search(text))), None)
    forces = [one for one in fields if one.unit in ("kN", "MN")]
    # Forces under headers that are not known may be of several kinds.
    has_named_forces = any(one.best for one in forces) or len(forces) > len({one.side for one in forces})
    if (
        setting.captions
        and has("sentence.design", setting.captions[0])
        and not {"Rc_d", "Rc_k", "qb_max"} & {one.best for one in fields}
    ):
        for one in (one for one in fields if one.best and not one.candidates[0].by_symbol):
            one.candidates = read_as(one.candidates, lexicon.data("readings")["designed"])
    for one in fields:
        values = [entry.number.value for entry in one.entries]
        is_of_a_case = one.case.cpt or one.case.shaft or one.case.tip is not None or one.case.name or one.case.type
        is_a_key = one.best in SIZES and one.candidates[0].weight >= SYMBOL and not one.case.shaft
        is_a_key |= one.unit in LEVELS and one.best is not None and one.case.tip is None
        is_a_key |= one.best == "unity" or (one.best == "tip_level" and max(values) < 20)
        is_the_only_kind = one.unit in ("kN", "MN") and not has_named_forces
        if (
            (is_of_a_case or is_the_only_kind)
            and not is_a_key
            and not (one.best and one.best[0] in "RFqsk" and one.best != "shaft_size")
        ):
            unit = one.unit if one.unit in ("kN", "MN") else force if one.unit in (None, "mm", "m NAP") else one.unit
            if (named := _result_in(texts, unit, values, setting)) or unit in ("kN", "MN"):
                named = (
                    capped(named, HINT)
                    if _has_unknown_words(f"{one.title} {one.label}".replace(one.case.type or "", ""), setting)
                    else named
                )
                one.unit, one.candidates = unit, [replace(c, statistic=None) for c in named]
        elif one.unit is None and force and one.best:
            by_symbol, is_a_force = one.candidates[0].by_symbol, one.best[0] in "RF"
            as_force = () if by_symbol else setting.vocabulary.candidates(split_unit(one.label)[0], force)
            if is_a_force or (as_force and median(map(abs, values)) > 60 * (force == "kN")):
                one.unit, one.candidates = force, fitted(as_force or one.candidates, force, values)


def _has_unknown_words(header: str, setting: Setting) -> bool:
    """Then it may say otherwise than its title or its caption."""
    words = re.findall(r"[a-z]+(?:;[a-z]+)+|\b[a-z]{7,}\b", header.lower())
    return not all(has("content.piles", w) or shape_in(w) or setting.vocabulary.candidates(w, None) for w in words)


def _result_in(texts: Sequence[str], unit: str | None, values: Sequence[float], setting: Setting) -> list[Candidate]:
    """What the nearest sentence that speaks of a result proposes."""
    for part in (part for text in texts for part in reversed(pattern("sentence.end").split(text))):
        proposed = fitted(setting.vocabulary.candidates(part, unit or "kN"), unit, values)
        # A load does not vary with the CPT or the level, unless it is the load that is allowed.
        proposed = read_as(proposed, {"F_d": "Rc_net_d Rc_d"}) if proposed and not proposed[0].by_symbol else proposed
        if named := [c for c in proposed if c.quantity[0] in "RFk" and (c.by_symbol or has("content.result", part))]:
            return named
    return []


def name_statistics(fields: Sequence[Field]) -> None:
    """A column that is headed only `mean` or `lowest` is of what the columns before it hold."""
    for at, one in enumerate(fields):
        own = split_unit(one.label.removeprefix(one.title))[0].strip()
        statistic = statistic_in(own)
        is_open = (
            not (one.candidates and one.candidates[0].by_symbol) or bool(one.title and own.isalpha())
        ) and not has("sentence.xi", own)
        if statistic not in ("mean", "min", "max") or not is_open or one.unit not in (None, "kN", "MN") or one.case.cpt:
            continue
        sources = [other for other in fields[:at] if other.case.cpt or (other.best and other.candidates[0].variant)]
        if sources and sources[-1].best:
            over = statistic if sources[-1].case.cpt else None
            one.candidates = [replace(c, statistic=over, variant=None) for c in sources[-1].candidates]
            one.unit = one.unit or sources[-1].unit
        elif one.best in (None, "Rc_cal", "Rc_d") and {"Rc_k", "deviation", "variation"} & {f.best for f in fields}:
            one.candidates = (
                [replace(one.candidates[0], statistic=statistic)]
                if one.best and one.candidates[0].by_symbol
                else [Candidate("Rc_cal", WORDS, statistic=statistic, scale=scale_of("Rc_cal", one.unit) or 1.0)]
            )


def kind_of(fields: Sequence[Field], names: dict[int, str]) -> Kind:
    kinds = lexicon.data("readings")["kinds"]
    sure = {one.best for one in fields if one.best and one.candidates[0].weight > HINT and not _is_a_bare_level(one)}

    def shows(kind: str) -> bool:
        return bool(sure & set(kinds[kind]["signs"].split())) and not sure & set(kinds[kind]["against"].split())

    if shows("settlement"):
        return "settlement"
    has_cases = "cpt" in names.values() or "pile" in names.values()
    is_design = "tip_level" in sure and bool(sure & {"Rc_d", "Rt_d"}) and "soil" not in names.values()
    adds_up = (
        not has_cases
        and "tip_level" not in sure
        and not sure & {"Rc_d", "Rc_cal"}
        and bool(sure & {"delta_L", "qc", "qc_shaft"})
    )
    is_layered = shows("layers") or (
        (adds_up or "soil" in names.values()) and not sure & set(kinds["layers"]["against"].split())
    )
    if is_layered and not is_design and not (has_cases and "soil" not in names.values() and len(sure) < 3):
        return "layers"
    has_forces = any(one.unit in ("kN", "MN") for one in fields)
    return (
        "capacity"
        if shows("capacity") or (has_forces and (has_cases or any(map(_is_a_bare_level, fields))))
        else "text"
    )


def _is_a_bare_level(one: Field) -> bool:
    if one.best is None:
        return one.unit in LEVELS or (
            one.unit in (None, "m") and all(e.number.value < 0 for e in one.entries[1:] or one.entries)
        )
    return (
        one.best == "tip_level" and len(one.candidates) > 1 and one.candidates[1].weight > one.candidates[0].weight - 1
    )


def _holds_sizes(one: Field) -> bool:
    return one.unit == "mm" and all(
        100 <= entry.number.value <= 1600 and entry.number.step >= 0.1 for entry in one.entries
    )


def settle(fields: Sequence[Field], kind: Kind) -> None:
    """Reads each name as this kind of table means it. Of levels without a name, the deepest is where a row ends."""
    if len(fields) == 1 and fields[0].unit is None and fields[0].best and not fields[0].candidates[0].by_symbol:
        fields[0].candidates = capped(fields[0].candidates, HINT)  # any list has some word above it
    bare = [one for one in fields if _is_a_bare_level(one)]
    reads = lexicon.data("readings")["kinds"][kind]["reads"]
    for one in fields:
        is_total = has("sentence.sum", one.label)
        if one not in bare and one.best and one.candidates[0].weight < 50:
            one.candidates = read_as(one.candidates, reads)
            if kind == "layers" and is_total and str(one.best).endswith("_layer"):
                one.candidates = [c for c in one.candidates if not c.quantity.endswith("_layer")]
            if (
                kind == "capacity"
                and one.best == "Rs_cal"
                and has("sentence.part", split_unit(one.label)[0])
                and sum(f.best == "Rs_cal" and f.case == one.case for f in fields) > 1
            ):
                one.candidates = [replace(one.candidates[0], quantity="Rs_layer")]
    if {"gamma_eff", "gamma_sat", "gamma_dry"} & {one.best for one in fields} == {"gamma_eff", "gamma_sat"}:
        for one in (one for one in fields if one.best == "gamma_eff" and min(e.number.value for e in one.entries) > 9):
            one.candidates = read_as(one.candidates, {"gamma_eff": "gamma_dry"})  # a prime is put on any weight
    for name, lesser in lexicon.data("readings")["lesser"].items():
        twins = [one for one in fields if one.best == name]
        if len(twins) == 2 and twins[0].case == twins[1].case and twins[0].title == twins[1].title:
            least = min(twins, key=lambda one: sum(entry.number.value for entry in one.entries))
            least.candidates = [replace(least.candidates[0], quantity=lesser)]
    if kind != "layers" and not any(one.best in SIZES or one.case.shaft for one in fields):
        for one in [one for one in fields if one.best in (None, "thickness", "delta_L") and _holds_sizes(one)][:1]:
            one.candidates = [Candidate("shaft_size", LABELLED, scale=1e-3)]
    ends, others = ("layer_bottom", "layer_top") if kind == "layers" else ("tip_level", "ground_level")
    for side in {one.side for one in bare}:
        own = sorted((one for one in bare if one.side == side), key=lambda one: median(map(one.value, one.entries)))
        taken = {one.best for one in fields if one.side == side and one not in bare}
        for one, name in zip(own, [name for name in (ends, others) if name not in taken], strict=False):
            is_sure = name in (ends, "layer_top") and kind != "text" and (one.best or one.unit or len(own) == 1)
            scale = 1e-3 if one.unit in ("mm", "mm NAP") else 1.0
            one.candidates = [Candidate(name, WORDS if is_sure else HINT, scale=scale)]


def common_unit(cells: Sequence[Cell], entries: Sequence[Entry]) -> str | None:
    """The unit that stands in its cells, or in the column behind it."""
    own = {entry.number.unit for entry in entries} - {None}
    behind = {split_unit(f"[{cell.text}]")[1] for cell in cells}
    return own.pop() if len(own) == 1 else behind.pop() if len(behind) == 1 and not own else None
