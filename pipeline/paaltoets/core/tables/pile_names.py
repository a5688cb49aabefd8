"""From a pile type as a report prints it to the rows of table 7.c that it may mean."""

import re
import unicodedata
from difflib import get_close_matches
from functools import lru_cache

from paaltoets.core.tables.facts import Edition
from paaltoets.core.tables.pile_classes import PileClass, pile_classes

_MICROPILE = r"micro ?(pa|pi)|anker ?pa|anchor ?pi|\bgewi\b|gewipa|\btitan|leeuwanker"
_CAST = r"in (de )?grond gevormd|cast in (place|situ)"
_SCREWED = r"schroef|screw|gedraaid|draaipa"

# The first line whose patterns all occur decides, so the specific stands above the general. The patterns are
# matched against the name in lower case, with single spaces for all punctuation.
_NAMES: tuple[tuple[tuple[str, ...], str], ...] = (
    ((r"user ?defined|gebruiker|zelf gedefinieerd",), ""),
    ((_MICROPILE, r"zelfboren|self ?(drill|bor)"), "MC"),
    ((_MICROPILE, r"dubbel|double"), "MA1 MA2"),
    ((_MICROPILE, r"enkel|single"), "MB1 MB2"),
    ((_MICROPILE, r"getrild|vibrat"), "ME"),
    ((_MICROPILE,), "MA1 MA2 MB1 MB2 MC MD ME MF"),
    ((r"\bmv ?(pa|pi)|^mv$",), "S4"),
    ((r"profiel|section|profile", r"grout"), "S4"),
    ((r"puls|bailed|excavated steel|percussion",), "S7"),
    ((r"prefab", _SCREWED, r"grout"), "PG B4 B6"),
    ((r"\bdpa\b|\bdpapa|omega|displacement auger",), "B5 B4"),
    ((r"fundex|\bhek ?(pa|pi)|terr ?econ|atlas|olivier",), "B4"),
    ((r"combi",), "B2 B3 B4"),
    ((r"verloren (schroef|boor)?punt|lost tip", _SCREWED), "B4"),
    ((_CAST, r"verdringend|displacement", _SCREWED), "B4 B5"),
    ((r"tubex|casingdraai", r"(zonder|without|geen|no) grout"), "S5"),
    ((r"schroef ?injecti|\bsi ?pa|\bleka|\btvsi",), "S6"),
    ((r"tubex|casingdraai|sta+l|steel|buis ?pa|pipe|tube", _SCREWED + "|tubex", r"(zonder|without) grout"), "S5"),
    ((r"tubex|casingdraai|sta+l|steel|buis ?pa|pipe|tube", _SCREWED + "|tubex", r"grout|injecti"), "S6"),
    ((r"grout ?injecti", r"^(?!.*(gehei|driven))"), "S6 B4 B6"),
    ((r"tubex|casingdraai",), "S5 S6"),
    ((r"verdringend|displacement", _SCREWED + "|avegaar|auger|boorpa|geboord"), "B4 B5 B6 S5 S6"),
    ((r"avegaar|auger|\bcfa\b|mortel ?schroef|schroef ?boor|buis ?schroef ?pa|schroef ?mortel",), "B7"),
    ((_SCREWED, r"grout"), "B4 B6 S6 PG"),
    ((_SCREWED, r"sta+l|steel|buis ?pa"), "S5 S6"),
    ((r"screw", _CAST), "B4"),
    ((_SCREWED,), "B4 B5 B7 S5 S6"),
    ((r"steunvloeistof|bentoni|diepwand|barr?et|drilling mud|support(ing)? fluid|slurry",), "B8"),
    ((r"boor ?pa|geboord|bored",), "B7 B8"),
    ((r"vibro|vibrex|\bvsd\b|" + _CAST, r"trillend|getrild|vibrat"), "B3"),
    ((r"vibro|vibrex|\bvsd\b|" + _CAST, r"heiend|by driving|hammered"), "B2"),
    ((r"vibro|vibrex|\bvsd\b",), "B2 B3"),
    ((_CAST, r"gehei|driven"), "B2 B3"),
    ((r"\bhout|timber|wood", r"taps|taper"), "H2"),
    ((r"\bhout|timber|wood", r"straight|constant|recht"), "H1"),
    ((r"\bhout|timber|wood",), "H1 H2"),
    ((r"profiel|steel section|\bh ?(profile|pile|section|shaped)|\bhe ?\d* ?[abm]\b",), "S2"),
    ((r"buis|pipe|tube|tubular", r"\bopen"), "S3"),
    ((r"buis|pipe|tube|tubular", r"gesloten|closed|dichte|voetplaat|inwendig|segment"), "S1"),
    ((r"buis ?pa|stalen buis|steel (pipe|tub)|pipe pile", r"gehei|heiend|driven"), "S1 S3"),
    ((r"buis ?pa|stalen buis|steel (pipe|tub)|pipe pile",), "S1 S3 S5 S6"),
    ((r"prefab|precast|voorgespannen|prestressed|koppelpa", r"^(?!.*(sta+l|steel))"), "B1"),
    ((r"hei ?pa|gehei|driven", r"beton|concrete"), "B1 B2 B3"),
    ((r"\bhei ?pa(al|len)",), "B1 B2 B3 S1 H1 H2"),
)

# A word that is nearly one of these is taken for it.
_SPELLINGS = (
    *("avegaar", "avegaarpaal", "avegaarpalen", "mortelschroefpaal", "mortelschroefpalen", "schroefpaal"),
    *("schroefpalen", "schroefinjectiepaal", "buispaal", "buispalen", "vibropaal", "vibropalen", "prefab"),
    *("voorgespannen", "geprefabriceerde", "fundexpaal", "tubexpaal", "micropaal", "boorpaal", "grondverdringende"),
    *("betonpaal", "betonpalen", "houten", "gesloten", "geheide", "stalen"),
)
_ALIKE = 0.86
_LONGEST_NAME = 60  # characters; more is a sentence

# Words that give a shape, a material or a number, but no pile system.
_GENERAL = re.compile(
    r"(beton|funderings?|druk|trek)?pa(al|len)(type|systeem|fundering|soort|afmeting)?|piles?|types?|fundering|beton(nen)?"
    r"|concrete|sta(al|len)|steel|gehei(de?|en)|driven|ronde?|round|vierk(ante?)?|square|rect(angular|angle)?|diam(eter)?"
    r"|rechthoek(ige?)?|(grond)?verdringende?|displacement|trillings(arme?|vrije?)|nieuwe?|bestaande?|gladde|met|van|het"
    r"|een|with|lost|tip|base|enl(arged)?|voet|verzwaarde|verbrede|punt|schacht|grond|gevormde?|hol(low)?|variant|[a-z]{1,2}|\d+"
)


def recognise(name: str, edition: Edition = "2017") -> tuple[PileClass, ...]:
    """The rows that the name may mean, the likeliest first; none when the name says too little or is unknown."""
    rows = pile_classes(edition)
    return tuple(rows[code] for code in _codes(name) or (name.strip().upper(),) if code in rows)


def is_vague(name: str) -> bool:
    """Whether the name is a mere description, such as `geheide palen` or `Rect 290x290`, and no system's name.

    A bare code counts as vague: reports also number their own piles B1 and S1.
    """
    return not _codes(name) and (len(name) > _LONGEST_NAME or all(map(_GENERAL.fullmatch, _words(name))))


def _words(name: str) -> list[str]:
    # D-Foundations' files write a type as one word: ClosedEndedSteelPipePile.
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name[:300])
    unaccented = re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced.lower()))
    return re.findall(r"[a-z]+|\d+", unaccented)


@lru_cache(maxsize=512)
def _codes(name: str) -> tuple[str, ...]:
    words = _words(name)
    respelt = [next(iter(get_close_matches(word, _SPELLINGS, 1, _ALIKE)), word) for word in words]
    text = " ".join(words if respelt == words else [*words, "/", *respelt])
    for patterns, codes in _NAMES:
        if all(re.search(pattern, text) for pattern in patterns):
            return tuple(codes.split())
    return ()
