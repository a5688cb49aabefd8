"""The CPT, pile and level that a sentence names, and which of its numbers each goes with."""

import re
from dataclasses import dataclass, field, replace

from paaltoets.extract.cases import (
    Case,
    cpts_in,
    limit_state_in,
    pile_name_in,
    pile_type_in,
    shape_in,
)
from paaltoets.extract.drafts import SIZES, Draft
from paaltoets.extract.sheets import Sheets
from paaltoets.extract.spans import Span

_PILE_LABEL = re.compile(
    r"(?:^|\t|^[\d.]+ |- )(?:paal(?:type|soort|systeem)|type paal|pile type|gehanteerde paal|paal|pile)"
    r"[ \t]*(?:[:=][ \t]*|\t)([^\t]+)",
    re.I,
)
_SHAPE_LABEL = re.compile(r"(?:paalvorm|vorm|pile shape|shape|doorsnede)[ \t]*[:=\t][ \t]*([^\t]+)", re.I)
_CHOSEN = re.compile(
    r"gekozen|toegepast|toepass|fundering op|gefundeerd|uitgegaan|advise|geadviseerd|berekend voor|founded|selected|"
    r"chosen|beschouwd",
    re.I,
)
# A clause about the piles of other buildings.
_NEXT_DOOR = re.compile(
    r"(?:belend|naastgelegen|omliggend|aangrenzend|\bbuur|\bburen|bestaande (?:bebouwing|pand|woning|gebouw)|"
    r"\bpanden\b|adjacent|neighbo|existing (?:build|house))[^,;]{0,60}\b(?:op|on) [^,;]{0,25}(?:palen|piles)",
    re.I,
)


@dataclass
class Sentence:
    span: Span
    start: int
    end: int
    drafts: list[Draft] = field(default_factory=list)
    mentions: list[tuple[int, Case]] = field(default_factory=list)
    several: set[str] = field(default_factory=set)
    new_pile: bool = False

    @property
    def text(self) -> str:
        return self.span.text[self.start : self.end]

    @property
    def is_prose(self) -> bool:
        return "\t" not in self.text[3:] and len(self.text.split()) > 7


def read_names(sentence: Sentence, words: int, leads_on: bool, sheets: Sheets) -> None:
    """`leads_on` is for a sentence that a calculation follows in its paragraph."""
    text = sentence.text
    is_short = words <= 14
    has_values = any(item.quantity for item in sentence.drafts)
    opens = re.match(r"(?:Bij|Voor|Ter plaatse van|At|For) (?:sondering|CPT)|Sondering ", text)
    named = cpts_in(text) or _known_cpts(text, sheets)
    sheets.named |= {name for _, name in named}
    if (
        is_short
        or has_values
        or opens
        or leads_on
        or (len(named) == 1 and sheets.current.is_finished and sheets.current.case.cpt is not None)
        or re.search(r"voorbeeld|example|bereken|uitgewerkt|calculat|maatgevend", text, re.I)
    ):
        sentence.mentions += [(sentence.start + at, Case(cpt=name)) for at, name in named]
    if is_short and (name := pile_name_in(text)):
        sentence.mentions.append((sentence.start, Case(name=name)))
    if is_short and (state := limit_state_in(text)):
        sentence.mentions.append((sentence.start, Case(limit_state=state)))
    if (match := _SHAPE_LABEL.search(text)) and (shape := shape_in(match[1])):
        sentence.mentions.append((sentence.start, Case(shape=shape)))
    if match := _PILE_LABEL.search(text):
        sentence.new_pile = any(case.shaft for _, case in sentence.mentions)
        name = pile_type_in(match[1], labelled=bool(re.search(r"[:=]|paal|pile", match[0][-len(match[1]) - 4 :], re.I)))
        shape = shape_in(match[1]) if not sentence.new_pile else None
        sentence.mentions.append((sentence.start, Case(type=name, shape=shape)))
    elif re.search(r"paal|palen|pile|prefab|vibro", text, re.I):
        sized = any(case.shaft for _, case in sentence.mentions) or "shaft" in sentence.several
        in_margin = (
            not 0.06 < sentence.span.box.y / sentence.span.page.height < 0.94
        )  # a firm may be named after its piles
        is_title = words <= 10 and not in_margin and not re.match(r"[-•▪]", text) and not text.endswith((";", ","))
        if (
            sized
            or is_title
            or any(str(item.quantity).startswith("alpha") for item in sentence.drafts)
            or (sheets.current.case.type is None and _CHOSEN.search(text))
        ) and (name := pile_type_in(_NEXT_DOOR.sub("", text))):
            at = sentence.start + max(text.find(name), 0)
            sentence.mentions.append((at, Case(type=name, shape=None if sized else shape_in(text))))


def _known_cpts(text: str, sheets: Sheets) -> list[tuple[int, str]]:
    """A name of no usual form needs no introduction the second time."""
    names = re.finditer(r"(?<![\w;,./-])[A-Z]{1,5}[-_]?\d{1,4}[A-Z]?(?![\w;]|[.,]\d| ?=)", text)
    return [(name.start(), name[0]) for name in names if name[0] in sheets.cpts]


def enter(sentence: Sentence, sheets: Sheets) -> None:
    """One mention of a kind holds for its whole sentence. Of several, each goes with the number next to it."""
    results = [item.number.start for item in sentence.drafts if item.quantity and item.quantity[0] in "RFq"]
    events: list[tuple[float, Case | Draft]] = [(item.number.start, item) for item in sentence.drafts]
    whole = Case()
    for part in ("cpt", "name", "type", "shaft", "base", "long_side", "tip", "limit_state", "shape"):
        mentions = [
            (at, case)
            for at, case in sentence.mentions
            if getattr(case, part) is not None and (part in ("cpt", "type", "shaft", "tip") or case.shaft is None)
        ]
        if len({getattr(case, part) for _, case in mentions}) == 1 or part == "shape":
            for _, case in mentions:
                whole = replace(whole | case, **({"shape": whole.shape} if whole.shape else {}))  # type: ignore[arg-type]
        elif (
            mentions
            and not results
            and not any(item.quantity not in (None, "tip_level", *SIZES) for item in sentence.drafts)
        ):
            sentence.several.add(part)
            for at, case in mentions:
                for item in sentence.drafts:
                    item.case = case if 0 <= item.number.start - at < 12 else item.case
        elif mentions:
            others = [item.number.start for item in sentence.drafts if item.quantity not in (None, "tip_level", *SIZES)]
            trailing = min(others) < min(at for at, _ in mentions) and max(others) < max(at for at, _ in mentions)
            events += [
                (max((x for x in others if x < at), default=at) - 0.5 if trailing else at - 0.5, case)
                for at, case in mentions
            ]
    if "shaft" in sentence.several:
        sheets.several("shaft", "base", "long_side")
    sheets.several(*sentence.several - {"shaft"})
    if whole:
        sheets.state(whole, new_pile=sentence.new_pile)
    for _, event in sorted(events, key=lambda event: event[0]):
        if isinstance(event, Case):
            sheets.state(event)
        else:
            sheets.add(event)
