"""The CPT, pile and level that a sentence names, and which of its numbers each goes with."""

import re
from dataclasses import replace
from itertools import pairwise

from paaltoets.meaning.candidates import HINT, LABELLED, WORDS, Candidate
from paaltoets.meaning.cases import SEVERAL, Case, cpts_in, limit_state_in, pile_name_in, pile_type_in, shape_in
from paaltoets.meaning.fields import SIZES, Field
from paaltoets.meaning.lexicon import has, pattern
from paaltoets.meaning.outline import Outline
from paaltoets.meaning.sentences import Sentence
from paaltoets.meaning.units import LEVELS
from paaltoets.model import CAPACITIES

_SHORT = 14  # words: a title, or an item in a list
_PARTS = ("cpt", "name", "type", "shaft", "base", "long_side", "tip", "limit_state", "shape")
Mention = tuple[int, Case]


def enter(sentence: Sentence, outline: Outline, is_title: bool) -> None:
    """One mention of a kind holds for its whole sentence. Of several, each goes with the numbers next to it."""
    text = sentence.text
    if has("sentence.refers_on", text):
        sentence.sizes = []
    if found := pattern("use.next_door").search(text):
        theirs = range(sentence.start + found.start(), sentence.start + found.end() + 22)
        sentence.sizes = [size for size in sentence.sizes if size[0] not in theirs]
        sentence.fields = [one for one in sentence.fields if one.entries[0].number.start not in theirs]
    if len(sentence.sizes) == 2 and has(
        "pile.grout_body", sentence.span.text[sentence.sizes[0][0] : sentence.sizes[1][0]]
    ):
        sentence.sizes = sentence.sizes[1:]  # the tube in it does not bear on the soil
    mentions = [*sentence.sizes, *_tips(sentence, outline, is_title), *_names(sentence, outline, is_title)]
    others = [one for one in sentence.fields if one.best not in ("tip_level", *SIZES) and one.use != "operand"]
    whole, several = Case(), set()
    for part in _PARTS:
        own = [(at, case) for at, case in mentions if _is_about(case, part)]
        if len({getattr(case, part) for _, case in own}) == 1 or part == "shape":
            for _, case in own:
                whole = replace(whole | case, shape=whole.shape or case.shape)
        elif own:
            several.add(part)
            _bind(sorted(own, key=lambda mention: mention[0]), sentence.fields, others)
    said = frozenset(part for part in _PARTS if getattr(whole, part) is not None) | several
    outline.state(whole, several, is_new_pile=bool(sentence.sizes) and has("pile.label", text))
    outline.in_paragraph |= said
    for one in sentence.fields:
        one.said = frozenset(outline.in_paragraph)
        if whole.cpt not in (None, SEVERAL) and one.in_prose:  # the governing CPT's own number
            one.candidates = [
                replace(c, statistic=None) if c.statistic == "min" and not c.by_symbol else c for c in one.candidates
            ]
    outline.add_fields(sentence.fields)


def go_on(sentence: Sentence) -> None:
    """A sentence that lists a capacity or a ground level for each size or CPT names it only once."""
    cases = (len(sentence.sizes), len(cpts_in(sentence.text)))
    for units, listed in ((("kN", "MN"), CAPACITIES), (LEVELS, ("ground_level",))) if sentence.is_prose else ():
        alike = [one for one in sentence.fields if one.unit in units and one.use != "operand"]
        for before, one in pairwise(alike if len(alike) in cases else ()):
            is_unnamed = one.best is None or one.candidates[0].weight < LABELLED
            is_only_qualified = one.best == "Rc_d" and not (
                one.candidates[0].by_symbol or has("content.result", one.label)
            )
            if before.best in listed and (is_unnamed or is_only_qualified):
                one.candidates, one.use = before.candidates, "implied"


def _is_about(case: Case, part: str) -> bool:
    return getattr(case, part) is not None and (part in ("cpt", "type", "shaft", "tip") or case.shaft is None)


def _bind(mentions: list[Mention], fields: list[Field], others: list[Field]) -> None:
    starts = [one.entries[0].number.start for one in others if one.best]
    trailing = bool(starts) and min(starts) < mentions[0][0] and max(starts) < mentions[-1][0]
    for one in fields:
        at = one.entries[0].number.start
        before = [case for start, case in mentions if start <= at]
        after = [case for start, case in mentions if start > at]
        is_mention = one not in others and one.use != "operand"
        one.case |= next(iter(after if trailing and not is_mention else before[::-1]), Case())


def _tips(sentence: Sentence, outline: Outline, is_title: bool) -> list[Mention]:
    """A level without a name is the tip's in a title, or where a capacity or a pile goes with it."""
    goes_with_a_result = is_title or bool(sentence.sizes) or any((one.best or " ")[0] == "R" for one in sentence.fields)
    goes_with_a_result |= has("pile.word", sentence.text) and has("pile.chosen", sentence.text)
    goes_with_a_result |= bool(cpts_in(sentence.text)) and not sentence.is_prose
    found = []
    for one in sentence.fields:
        if not one.entries[0].number.is_level and one.best != "tip_level":
            continue
        names = [candidate.quantity for candidate in one.candidates if candidate.weight > one.candidates[0].weight - 1]
        is_vague = one.best is None or one.candidates[0].weight <= HINT or (one.best == "tip_level" and len(names) > 1)
        is_vague |= one.best == "layer_bottom" and goes_with_a_result and one.in_prose  # piles that go down to it
        is_vague |= (
            is_title and one.best != "ground_level" and bool(cpts_in(one.label))
        )  # what is worked out; CPT; level
        is_in_the_tables = (
            one.best is not None
            and one.entries[0].number.is_level
            and outline.levels[abs(one.entries[0].number.value)] > 1
        )
        if is_vague and outline.last_level == "ground_level" and one.in_prose and not is_in_the_tables:
            one.candidates = [Candidate("ground_level", LABELLED)]  # it goes on to the next CPT
        elif is_vague and (goes_with_a_result or is_in_the_tables) and one.use in ("stated", "implied"):
            scale = one.candidates[0].scale if one.best else 1.0
            one.candidates = [Candidate("tip_level", WORDS, scale=scale)]
        elif is_vague:
            one.candidates = [replace(candidate, weight=min(candidate.weight, HINT)) for candidate in one.candidates]
        outline.last_level = one.best
        if one.best == "tip_level" and one.candidates[0].weight >= LABELLED:
            found.append((one.entries[0].number.start, Case(tip=one.amount)))
    return found


def _names(sentence: Sentence, outline: Outline, is_title: bool) -> list[Mention]:
    text, start = sentence.text, sentence.start
    is_short = is_title or len(text.split()) <= _SHORT
    known = re.finditer(r"(?<![\w;,./-])[A-Z]{1,5}[-_]?\d{1,4}[A-Z]?(?![\w;]|[.,]\d| ?:?=)", text)
    cpts = cpts_in(text) or [(name.start(), name[0]) for name in known if name[0] in outline.cpts]
    if not cpts and is_title:  # a title may list its case, part by part
        cpts = [(part.start(1), part[1]) for part in re.finditer(r"[:;] (\w+)(?=;|$)", text) if part[1] in outline.cpts]
    is_each = [name for _, name in cpts] == [SEVERAL] and has("cpt.all", text) and not is_short
    found = [] if is_each else [(start + at, Case(cpt=name)) for at, name in cpts]
    if is_short or sentence.sizes:
        found.append((start, Case(name=pile_name_in(text))))
    if is_short and (is_title or not sentence.fields):
        found.append((start, Case(limit_state=limit_state_in(text))))
    elif is_short:
        for one in sentence.fields:
            one.case = replace(one.case, limit_state=limit_state_in(text))
    own_name = pattern("pile.own_name").search(text) if not sentence.sizes else None
    outline.piles |= {own_name[1].lower()} if own_name else set()
    found += [
        (start, Case(name=name))
        for name in outline.piles
        if is_short and re.search(rf"\b{re.escape(name)}\b", text.lower())
    ]
    if match := pattern("pile.shape_label").search(text):
        found.append((start, Case(shape=shape_in(match[1]))))
    if match := pattern("pile.label").search(text):
        is_labelled = bool(re.search(r"[:=]", match[0][-len(match[1]) - 4 :])) or has("pile.word", match[1])
        shape = None if sentence.sizes else shape_in(match[1])
        found.append((start, Case(type=pile_type_in(match[1], labelled=is_labelled), shape=shape)))
    elif has("pile.word", text):
        is_stated = sentence.sizes or any((one.best or "").startswith("alpha") for one in sentence.fields)
        is_chosen = outline.sheet.case.type is None and has("pile.chosen", text)
        is_open = "type" not in outline.sheet.stated or outline.sheet.is_finished
        is_heading = is_title or (
            is_open and len(text.split()) <= 10 and text[0].isupper() and not text.endswith((";", ","))
        )
        if (is_stated or is_chosen or is_heading) and (name := pile_type_in(pattern("use.next_door").sub("", text))):
            shape = None if sentence.sizes else shape_in(text)
            found.append((start + max(text.find(name), 0), Case(type=name, shape=shape)))
    return found


def of_the_site(sentence: Sentence, outline: Outline, is_title: bool) -> None:
    """Outside its titles, a site investigation names its CPTs without starting a calculation for any."""
    cpts = [(sentence.start + at, Case(cpt=name)) for at, name in cpts_in(sentence.text) if name != SEVERAL]
    if is_title and outline.in_heading and len(cpts) == 1:
        outline.state(cpts[0][1])
    elif cpts:
        _bind(cpts, sentence.fields, sentence.fields)
    outline.sheet.items += sentence.fields
