"""What each horizontal scale measures, from the title that belongs to it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from paaltoets.cpt.formats.text import pressure_unit
from paaltoets.cpt.plots.axes import Axis
from paaltoets.cpt.plots.sheet import Phrase, apart, distance
from paaltoets.model import Word

Kind = Literal["qc", "fs", "ratio", "pore", "tilt", "other"]

# The first that fits a word and those after it decides.
_KINDS: tuple[tuple[Kind, str], ...] = (
    ("other", r"(gecorr\w*|corrected|netto?|gemiddeld\w*|average|mean|gereduceerd\w*|reduced) (con|q)|q ?[tn]\b"),
    ("other", r"q ?c ?(i+|gem|avg|z|za|ontgr|red|nc|1|2|3)\b|temperat|geleidb|conductiv|snelheid|speed|ic\b|bq\b"),
    ("ratio", r"wrijvingsgetal|wr getal|kleefgetal|friction (ratio|number)|r ?f\b|fr\b|fs qc\b"),
    ("qc", r"conus ?(weerstand|waarde|druk)|conusw\b|puntdruk|puntweerstand|(cone|tip) (tip )?resist|q ?c\b"),
    ("fs", r"((plaatselijke|lo[ck]ale?|pl|sleeve) )?(\w*wrijving|kleef|friction)|f ?s\b"),
    ("pore", r"(porie\w* ?)?water(spanning|druk)|pore (water )?pressure|u ?[0-3]?\b"),
    ("tilt", r"helling|inclinat"),
)
_LONGEST = 14  # words; more is a sentence
_FURTHEST = 50.0  # points between a title and its numbers


@dataclass(frozen=True, eq=False)
class Title:
    kind: Kind
    phrase: Phrase
    unit: float | None  # in MPa, where it names a pressure


@dataclass(frozen=True, eq=False)
class Scale:
    axis: Axis
    title: Title
    unit: float  # in MPa for a pressure, else 1
    sure: bool = True  # no other axis could as well be the title's

    @property
    def kind(self) -> Kind:
        return self.title.kind


def plain(text: str) -> str:
    return " ".join(re.findall(r"[a-z]+|\d+", unicodedata.normalize("NFKC", text).lower()))


def titles_of(phrases: Sequence[Phrase]) -> list[Title]:
    titles = []
    for phrase in phrases:
        if len(phrase.words) <= _LONGEST:
            for kind, words in _parts(phrase.words):
                part = Phrase(tuple(words))
                # A unit may stand under its title, or apart from it.
                units = (other for other in phrases if len(other.words) <= 2 and distance(other.box, part.box) < 15)
                named = (unit for near in (part, *units) if (unit := pressure_unit(near.text)))
                titles.append(Title(kind, part, next(named, ("", None))[1]))
    return titles


def _parts(words: Sequence[Word]) -> Iterator[tuple[Kind, list[Word]]]:
    """Titles may run into each other, so a phrase is cut where another quantity begins."""
    kind: Kind | None = None
    start = skip = 0
    for at in range(len(words)):
        ahead = plain(" ".join(word.text for word in words[at : at + 3]))
        if at < skip or not plain(words[at].text):
            continue
        for other, pattern in _KINDS:
            if found := re.match(pattern, ahead):
                skip = next(
                    n for n in range(at + 1, at + 4) if len(plain(" ".join(w.text for w in words[at:n]))) >= found.end()
                )
                if kind is None:
                    kind = other
                elif kind == "qc" and other == "other" and not pressure_unit(Phrase(tuple(words[start:at])).text):
                    kind = other  # "conusweerstand qc;gem"
                elif other != kind:
                    yield kind, list(words[start:at])
                    kind, start = other, at
                break
    if kind:
        yield kind, list(words[start:])
    elif len(words) <= 4 and re.search(r"[(\[].*[)\]]", Phrase(tuple(words)).text) and len(plain(words[0].text)) > 3:
        yield "other", list(words)


def _unit(title: Title, axis: Axis) -> float | None:
    """The scale's unit, if its numbers suit the title."""
    most, least = float(axis.values.max()), float(axis.values.min())
    from_zero = 0 <= least <= 0.4 * most
    match title.kind:
        case "qc":
            unit = title.unit or (1.0 if most <= 60 else 0.0)
            return unit if from_zero and axis.rising and 1.5 <= most * unit <= 150 else None
        case "fs":
            unit = title.unit or (1.0 if most <= 2 else 0.001)
            return unit if from_zero and 0.02 <= most * unit <= 2 else None
        case "ratio":
            return 1.0 if from_zero and 2 <= most <= 25 else None
        case "pore":
            unit = title.unit or (1.0 if most <= 10 else 0.001)
            return unit if most * unit <= 5 else None
    return 1.0


def _cost(title: Title, axis: Axis) -> float:
    box = title.phrase.box
    down = max(apart(box.top, box.bottom, axis.box.top, axis.box.bottom), 0)
    beside = apart(box.x0, box.x1, *axis.span)
    if down > _FURTHEST or beside > (60 if down == 0 else 5):
        return float("inf")
    return down + max(beside, 0) / 4 + abs(box.x - sum(axis.span) / 2) / 25 + (8 if title.kind == "other" else 0)


def scales_of(axes: Sequence[Axis], titles: Sequence[Title]) -> list[Scale]:
    """Give as many axes a title as possible, the nearest first: in a stack, each title lies between two axes."""
    costs = {(axis, title): _cost(title, axis) for axis in axes for title in titles if _unit(title, axis)}
    pairs = sorted((pair for pair, cost in costs.items() if cost < float("inf")), key=costs.__getitem__)
    owner: dict[Title, Axis] = {}

    def claim(axis: Axis, tried: set[Title]) -> bool:
        wanted = [title for other, title in pairs if other is axis]
        for title in sorted(wanted, key=lambda title: title in owner):
            if title not in tried:
                tried.add(title)
                if title not in owner or claim(owner[title], tried):
                    owner[title] = axis
                    return True
        return False

    for axis in dict.fromkeys(axis for axis, _ in pairs):
        claim(axis, set())
    title_of = {axis: title for title, axis in owner.items()}

    def contested(axis: Axis, title: Title) -> bool:
        """Whether the title would do as well on another axis, swapping titles with it if that has one."""
        for other, wanted in pairs:
            if wanted is title and other is not axis:
                swap = 0.0
                if (theirs := title_of.get(other)) is not None:
                    swap = costs.get((axis, theirs), float("inf")) - costs[other, theirs]
                if costs[other, title] + swap < costs[axis, title] + 3 and (
                    theirs is None or theirs.kind != title.kind
                ):
                    return True
        return False

    return [Scale(axis, title, _unit(title, axis) or 1.0, not contested(axis, title)) for title, axis in owner.items()]
