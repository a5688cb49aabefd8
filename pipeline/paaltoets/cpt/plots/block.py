"""The title block: the name, the ground level and the coordinates of each plot."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from paaltoets.cpt.formats.text import printable, to_number
from paaltoets.cpt.plots.sheet import Phrase, apart, distance
from paaltoets.cpt.samples import surveyed
from paaltoets.model import Box, cpt_key

Fact = TypeVar("Fact")

_NUMBERED = r"[ -]?(?:nummer|number|naam|name|code|nr|no|id)\b\.?"
_PREFIX = r"(?:D?KM?P?|DKMP|DKP|D|S|SW|CPTU?|CPTE|SO?N?D?|KM|M)"
_LABEL = re.compile(
    rf"(?i)(?<![\w.])(?:(?:sondering|sondeer|sond\.?|cpt|test|bro|sounding){_NUMBERED}|sondering\b|sounding\b|sond\."
    r"|sondeergrafiek\b|cone penetration test\b|(?:cpt|test)(?= ?:)|cpt(?= [a-z]))\s*[:=#]?\s*"
)
_NAME = re.compile(rf"(?:(?:[A-Z]{{1,5}}|(?i:{_PREFIX})) (?=\d))?[^\s,;:()]*\d[^\s,;:()]*")
_NO_NAME = re.compile(r"(?i)NEN|ISO|EN\b|\d{1,4}[-/.]\d\d?[-/.]\d{2,4}$|\d+/\d+$")
_BARE = re.compile(rf"(?:\d+[-_])?{_PREFIX}[-_ ]?\d[\w.-]*")
_GROUND = re.compile(
    r"(?i)(?<![\w-])(?<!o\.v\. )(?<!tov )(?<!onder )(?<!below )(?<!- )"
    r"(?:maaiveld(?:s?hoogte|niveau)?|m\.?v\b\.?"
    r"|(?:ground|surface) ?(?:level|elevation)|g\.?l\b\.?|z(?= ?[:=]))"
)
_NAP = r"N\.?A\.?P\.?"
_LEVEL = re.compile(
    rf"(?i)(?P<before>(?:[\s:=()\[\]]|hoogte|t\.?o\.?v\.?|m\b|in\b|op\b|{_NAP}|m(?=N)|\+(?=\s*N))*)(?P<sign>[-+−–]?) ?"
    rf"(?P<number>\d{{1,3}}[.,]\d+)(?P<after> ?(?:m(?:eter)?\.?)?[\s(\[]*"
    r"(?P<side>[-−–+]|minus|onder|boven|t\.?o\.?v\.?)? ?"
    rf"(?P<datum>{_NAP}|[^\W\d]{{2,}}\b(?! ?[:=]))?)"
)
_OTHER_DATUM = re.compile(r"(?i)ref|peil|vp|vast|put|dorpel|weg|taw|msl|lat")
_COORDINATE = r"(\d{1,3}[ .]?\d{3}(?:[.,]\d+)?)(?!\d)"


@dataclass(frozen=True)
class Ground:
    level: float
    in_nap: bool  # it says so


@dataclass(frozen=True)
class Block:
    name: str | None = None
    ground: Ground | None = None
    position: tuple[float, float] | None = None


def blocks_of(phrases: Sequence[Phrase], frames: Sequence[Box]) -> list[Block]:
    """What is printed about each of the frames. A fact that is printed in two ways is not known."""
    names = _shared_out(list(_labelled_names(phrases)), frames, cpt_key)
    bare = _shared_out(list(_bare_names(phrases)), frames, cpt_key)
    grounds = _shared_out(sorted(_grounds(phrases), key=lambda item: not item[0].in_nap), frames, lambda g: g.level)
    positions = _shared_out(list(_positions(phrases)), frames, lambda position: position)
    return [
        Block(name or other, ground, position)
        for name, other, ground, position in zip(names, bare, grounds, positions, strict=True)
    ]


def mentions_name(phrases: Sequence[Phrase]) -> bool:
    return any(_labelled_names(phrases)) or any(
        name.upper().startswith(("DK", "CPT")) for name, _ in _bare_names(phrases)
    )


def _shared_out(
    facts: list[tuple[Fact, Box]], frames: Sequence[Box], key: Callable[[Fact], object]
) -> list[Fact | None]:
    own: list[dict[object, Fact]] = [{} for _ in frames]
    for fact, box in facts:
        nearest = min(range(len(frames)), key=lambda at: distance(box, frames[at]))
        own[nearest].setdefault(key(fact), fact)
    if len(frames) > 1 and any(len(found) > 1 for found in own) and not all(own):
        return [None] * len(frames)  # a caption may lie nearer to the next plot than to its own
    return [next(iter(found.values())) if len(found) == 1 else None for found in own]


def _continuations(phrase: Phrase, phrases: Sequence[Phrase]) -> Iterator[Phrase]:
    """Where the value of a label may stand: in the next cell, or under it."""
    box = phrase.box
    beside = [other for other in phrases if 0 < other.box.x0 - box.x1 < 130 and abs(other.box.y - box.y) < 5]
    under = [
        other
        for other in phrases
        if 3 < other.box.y - box.y < 26 and apart(other.box.x0, other.box.x1, box.x0, box.x1 + 15) < 0
    ]
    yield from sorted(beside, key=lambda other: other.box.x0)[:1]
    yield from sorted(under, key=lambda other: other.box.top)[:1]


def _after(label: re.Pattern[str], phrases: Sequence[Phrase]) -> Iterator[tuple[list[str], Box]]:
    """For each place where the label is printed, the texts that may hold its value."""
    for phrase in phrases:
        for found in label.finditer(phrase.text):
            rest = phrase.text[found.end() :]
            further = [] if re.search(r"\d", rest) else list(_continuations(phrase, phrases))
            texts = [rest]
            for other in further:
                unit = next(
                    (more.text for more in _continuations(other, phrases) if abs(more.box.y - other.box.y) < 5), ""
                )
                texts.append(f"{rest} {other.text} {unit}")
            yield texts, phrase.box


def _labelled_names(phrases: Sequence[Phrase]) -> Iterator[tuple[str, Box]]:
    for texts, box in _after(_LABEL, phrases):
        for text in texts:
            if (found := _NAME.match(text.lstrip(" :="))) and not _NO_NAME.match(found[0]):
                yield printable(found[0]).rstrip(".")[:60], box
                break


def _bare_names(phrases: Sequence[Phrase]) -> Iterator[tuple[str, Box]]:
    """A name without a label, such as DKM-12: at the start of a heading, or set apart in it by a dash or a bar."""
    found = []
    for phrase in phrases:
        for part in re.split(r" [-–—|] |[,:] ", phrase.text):
            if (name := _BARE.match(part)) and (name.end() == len(part) or len(name[0]) > 3):
                found.append((printable(name[0]).rstrip(".")[:60], phrase.box, phrase.words[0].size))
    largest = max((size for *_, size in found), default=0)
    return ((name, box) for name, box, size in found if size > 0.9 * largest)


def _grounds(phrases: Sequence[Phrase]) -> Iterator[tuple[Ground, Box]]:
    for texts, box in _after(_GROUND, phrases):
        for text in texts:
            if (found := _LEVEL.match(text)) and not _OTHER_DATUM.match(found["datum"] or ""):
                in_nap = re.search(f"(?i){_NAP}", found["before"] + found["after"])
                below = found["sign"] not in ("", "+") or bool(
                    re.fullmatch(f"(?i){_NAP}", found["datum"] or "")
                    and found["side"] in ("-", "−", "–", "minus", "onder")
                )
                level = to_number(found["number"]) or 0.0
                yield Ground(-level if below else level, bool(in_nap)), box
                break


def _positions(phrases: Sequence[Phrase]) -> Iterator[tuple[tuple[float, float], Box]]:
    def metres(text: str) -> float:
        return to_number(re.sub(r"^(\d{1,3})[ .](\d{3})", r"\1\2", text)) or 0.0

    def labelled(letter: str) -> Iterator[tuple[float, Box]]:
        label = re.compile(rf"(?i)\b(?:RD[- ]?)?{letter}(?:[- ]?(?:co[oö]rd\w*\.?|RD))?\b(?: ?[(\[]\w+[)\]])?")
        for texts, box in _after(label, phrases):
            found = (match for text in texts if (match := re.match(rf"[\s:=]*{_COORDINATE}", text)))
            yield from ((metres(match[1]), box) for match in list(found)[:1])

    ys = list(labelled("y"))
    pairs = [((x, min(ys, key=lambda y: distance(y[1], box))[0]), box) for x, box in labelled("x") if ys]
    for texts, box in _after(re.compile(r"(?i)co[oö]rdina\w+|\bRD\b|positi\w+|locati\w+|\bx ?[,/] ?y\b"), phrases):
        for text in texts:
            if found := re.search(rf"(?<![\d.,]){_COORDINATE}\s*[,;/ ]\s*{_COORDINATE}", text):
                pairs.append(((metres(found[1]), metres(found[2])), box))
    return ((position, box) for position, box in pairs if surveyed(position))
