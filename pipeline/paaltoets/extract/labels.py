"""What the text around a number says that it is, in a list of parameters or in a sentence."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from paaltoets.extract.drafts import SIZES, is_plausible
from paaltoets.extract.numbers import Number
from paaltoets.extract.units import MM_NAP, own_unit, scale_of, split_unit
from paaltoets.extract.vocabulary import Meaning, Vocabulary
from paaltoets.model import QUANTITIES

_ASSIGNS = re.compile(r"(?:[=:]|\t)[ \t]*(?:ca\.|circa|Ø|□|N\.?A\.?P\.?|[\[(][^\[\]()]{1,12}[\])]|[ \t=:])*$")
_AFTERWARDS = re.compile(
    r" ?(?:\(([^()\d]{1,40})\)|((?:aan|voor|uit|als|op de|langs|from|for|of|as|at the|along|in)\b[^,;.(]*?)"
    r"(?=[,;.(]| en | and | plus |$|\d))"
)
# `621 kN schachtwrijving`: a force followed by its name.
_NOUN_AFTER = re.compile(
    r" (?:(?:aan|uit|from|of|in|op|langs) (?:de |het |the )?)?"
    r"((?:negatieve kleef|negative (?:skin )?friction|downdrag|(?:schacht|punt|mantel)(?!niv|diam)\w*|"
    r"(?:shaft|base|tip)\b(?! level))(?: \(\w+\))?)"
)
_DESIGN_VALUE = re.compile(r"rekenwaarde\W+(?:van\W*)?$")
_OF_A_PILE = re.compile(r"paal|palen|pile|schacht|shaft|voet|punt|\btip|buis|prefab", re.I)
_OF_A_CAPACITY = re.compile(
    r"draag|weerstand|capacit|resist|paal|palen|pile|kleef|wrijving|friction|punt|schacht|shaft", re.I
)
_TRAJECTORIES = re.compile(
    r"I\b.{0,22}II\b.{0,26}III\b|"
    r"(?:drie|three) (?:traje|averages)|I (?:tot en met|t/m|to) III|1\W+(?:qc)?2\W+(?:en |and |qc)?3\b"
)
_ROUNDING_STEP = re.compile(
    r"(?:afgerond(?: naar beneden)? op|veelvoud\w* van|stappen van|rounded(?: down)? to(?: the nearest)?|"
    r"multiples? of) $"
)
_WITH_FRICTION = re.compile(r"(?:idem|incl\w*|ditto|same)\b", re.I)  # the line above, and the friction with it
_EQUAL_FACTORS = re.compile(r"(ξ3|β) = (?:ξ4|s) ?$")
_LONE_LETTER = re.compile(r"(?:^| )[dDabh] ?$")  # says less than the words behind its number
_WHAT_IS_LEFT = re.compile(r" (?:is )?(?:left|available|over|beschikbaar|netto|net)\b(?! (?:de|het|een|a|the|\d))")
_TAKEN_OFF = re.compile(r"kleef|down.?drag|negative", re.I)
_TERSE = re.compile(r"\t(?:as|at|gt) ")  # symbols that are also words, in a cell with their number
_A_FACTOR_OF_ITS_OWN = re.compile(r"\b(?:een|an?) \w+ ?factor (?:van|of) $")  # known or not, it is no earlier one
_WIDTH_OF_SOMETHING = re.compile(r"\w\W*(?:breedte|width)|(?:breedte|width)\W+(?!square|vierkant)\w\w", re.I)
_LONGEST = 170
# In a sentence these words mean too many things.
_ONLY_LABELLED = (
    "thickness",
    "layer_top",
    "layer_bottom",
    "x",
    "y",
    "index",
    "share",
    "spacing",
    "pit_width",
    "cpt_end_level",
    "modulus",
    "stiff",
    "fill_height",
    "gamma_dry",
    "gamma_sat",
    "cohesion",
    "excavation_level",
)


@dataclass(frozen=True, slots=True)
class Labelled:
    meaning: Meaning | None
    label: str
    unit: str | None
    is_parameter: bool
    used_after: int = 0  # how much of the text after the number belongs to it


def own_label(text: str, vocabulary: Vocabulary) -> str:
    """Of the cells since the last number, those that belong to this one: its description and its symbol."""
    cells = text.split("\t")
    words = cells[0].split()
    if len(cells) == 3 and not cells[2] and len(words) > 1 and ";" in words[-1] and vocabulary.is_symbol(words[-1]):
        return f"{cells[0]}\t"  # what stands between the name and the number says how it was found
    for index in range(len(cells) - 1, 0, -1):
        cell = cells[index].strip()
        is_description = (
            bool(re.search(r"^[A-Z][a-z]{3}|[a-z]{4}\W+\w|\w\W+[a-z]{4}|[a-zA-Z]{8}", cell))
            and not vocabulary.symbol(cell.strip(":= "))
            and split_unit(cell)[0] != ""
        )
        if (
            is_description
            and cell[0] not in "=:"
            and cells[index - 1].strip() not in ("=", ":")
            and not cells[index - 1].rstrip().endswith((":", "="))
        ):
            opens_with_symbol = index == 1 and vocabulary.is_symbol(cells[0])
            return text if opens_with_symbol else "\t".join(cells[index:])
    return text


def labelled(
    before: str,
    after: str,
    earlier: Sequence[str],
    number: Number,
    unit: str | None,
    sentence: str,
    vocabulary: Vocabulary,
) -> Labelled:
    """`earlier` holds this sentence's labels that no number has taken: a subject may stand before other numbers."""
    before = re.sub(r"^ / (?=[^\W\d])", "", before)  # parameters that are parted by slashes
    if (before.endswith("] ") and split_unit(before)[1]) or _TERSE.fullmatch(before):
        before = f"{before[:-1]}\t"  # a label that leaves no gap before its number
    is_parameter = bool(_ASSIGNS.search(before))
    if earlier and "=" in earlier[0] and before.strip() == "=" and unit in ("kN", "MN"):
        before = earlier[0].partition("=")[0] + "= "  # the outcome of a formula whose operands were named in between
    before = own_label(before, vocabulary) if "\t" in before else before
    if len(before) > _LONGEST and not is_parameter:
        before = before[-_LONGEST:]
    text, printed = split_unit(_ASSIGNS.sub("", before)) if is_parameter else (before, None)
    if printed and not re.search(r"[\[(]|\bin |\t", before):
        text, printed = before, None
    if printed is None and (assigns := _ASSIGNS.search(before)):
        printed = split_unit(assigns[0])[1]  # in a cell of its own
    unit = printed if unit is None or (unit == "m" and printed and "NAP" in printed) else unit
    if unit in (None, "m") and re.search(r"N\.?A\.?P", before[-25:]) and is_parameter:
        unit = "m NAP"
    is_parameter = is_parameter and not (len(text.split()) > 14 and "\t" not in before and "=" not in before)
    if _ROUNDING_STEP.search(before):
        return Labelled(None, text, None, False)
    following = _AFTERWARDS.match(after)
    suffix = (following[1] or following[2]) if following else ""

    def attempts() -> Iterator[tuple[str, int]]:
        used = following.end() if following else 0
        if following and following[1] and (vocabulary.symbol(suffix) or _LONE_LETTER.search(text)):
            yield suffix, used
        if (noun := _NOUN_AFTER.match(after)) and unit in ("kN", "MN") and not is_parameter:
            yield f"{noun[1]} {'rekenwaarde' if _DESIGN_VALUE.search(text) else ''}", noun.end()
        if unit == "m" and (
            noun := re.match(r" (?:schacht|shaft|(?:diep )?in het (?:\w+ )?zand|into the (?:\w+ )?sand)\b", after)
        ):
            yield "lengte schacht", noun.end()
        if (
            not is_parameter
            and unit in (None, "m NAP")
            and len(clauses := re.split(r", | en | and | maar | but ", text)) > 1
        ):
            yield clauses[-1], 0  # of several factors or levels named, the last is meant
        if unit in ("kN", "MN") and not is_parameter:
            if _WHAT_IS_LEFT.match(after) and _TAKEN_OFF.search(sentence):
                yield "netto", 0
            if len(clauses := re.split(r", (?=[a-z]+ing\b|zodat|waarmee|waardoor|wat |which|so )", text)) > 1:
                yield clauses[-1], 0
        if twins := _EQUAL_FACTORS.search(text):
            yield twins[1], 0
        yield text, 0
        if suffix:
            yield f"{text} {suffix}", used
        if unit == "m NAP" and not is_parameter and re.search(r"(?i)\b(?:vanaf|from|tot|down to) [NAP. ]*$", text):
            yield f"{re.split(r'[,;.]| en | and ', after)[0]} {text}", 0  # `Vanaf NAP -11,8 m telt de wrijving mee`
        if is_parameter and len(text.split()) < 3 and (remark := re.fullmatch(r"\t([^\t\d=]{8,})", after)):
            yield remark[1], 0  # a note explains a symbol behind its value
        if (not is_parameter or not text.strip()) and not _A_FACTOR_OF_ITS_OWN.search(text):
            for label in dict.fromkeys((*earlier[-1:], *earlier[:1])):
                yield f"{label} {text} {suffix}", used

    vague = None
    for attempt, used in attempts():
        for meaning in vocabulary.meanings(attempt, unit):
            is_own = meaning.unit_fits or attempt == text  # a label from further back must at least fit the unit
            if is_own and _is_credible(meaning, attempt, number, unit, is_parameter, sentence):
                found = Labelled(meaning, attempt, unit, is_parameter, used)
                is_open = meaning.quantity in ("capacity", "level", "qc") or (
                    bool(suffix) and not used and meaning.by == "words" and meaning.quantity == "Rc_cal"
                )
                if not is_open:
                    return found
                vague = vague or found
                break
    return vague or Labelled(None, text, unit, is_parameter)


def _is_credible(
    meaning: Meaning, label: str, number: Number, unit: str | None, is_parameter: bool, sentence: str
) -> bool:
    quantity, own = meaning.quantity, own_unit(meaning.quantity)
    if (
        quantity == "index"
        or not is_plausible(quantity, number.value, unit)
        or (quantity in ("fnk_k", "fnk_d", "qs_length") and unit is None)
    ):
        return False
    if not meaning.unit_fits and (unit in (None, "%", "°", "m NAP", "mm") or not is_parameter):
        return False
    if number.value < 0 and unit is None and meaning.by == "words" and quantity[0] in "qR":
        return False
    if quantity.startswith("Fnk") and meaning.by == "words" and _WITH_FRICTION.match(label):
        return False
    if quantity in ("layer_top", "layer_bottom") and unit != "m NAP":
        return False
    if (
        quantity == "delta_L"
        and meaning.by == "words"
        and not is_parameter
        and label != "lengte schacht"
        and not re.search(r"schacht|shaft|wrijving|friction|kleef|conus|cone", sentence, re.I)
    ):
        return False
    if own == "-" and quantity in ("n_cpts", "n_piles", "curve", "stiff") and not number.is_whole:
        return False
    if unit == MM_NAP:
        return meaning.unit_fits
    if own == "m NAP" and unit != "m NAP" and (abs(number.value) > 150 or (number.is_whole and unit is None)):
        return False
    if quantity in SIZES and meaning.by != "symbol":
        if "diameter" in label and not re.search(
            r"leiding|riool|kabel|boom|duiker|wapening|tank|silo|mast|toren|pipeline", sentence, re.I
        ):
            return True
        return (
            bool(_OF_A_PILE.search(sentence))
            or (is_parameter and meaning.by == "words" and not _WIDTH_OF_SOMETHING.search(label))
            or (is_parameter and unit == "mm")
        )
    if is_parameter:
        return (
            unit is not None
            or own in ("-", "m NAP")
            or meaning.by == "symbol"
            or (own in ("kN", "°") and meaning.by == "words" and abs(number.value) > 5)
        )
    if label.strip(" ,.").lower() in ("op", "as", "at", "wel"):
        return False
    if meaning.by == "weak":
        return (
            own == "-"
            and bool(re.search(r"[^\x00-\x7f]|ksi|gamma|factor", label))
            and quantity not in ("n_cpts", "n_piles")
        )
    if quantity in _ONLY_LABELLED or (unit is None and own != "-") or (own == "m NAP" and unit != "m NAP"):
        return False
    if (
        own == "-"
        and meaning.by == "words"
        and number.is_whole
        and quantity not in ("n_cpts", "n_piles", "curve", "variation")
    ):
        return False
    return (
        own != "kN"
        or meaning.by == "symbol"
        or quantity in ("Rc_d", "Rc_k", "Rc_net_d", "Rc_cal", "Rt_d", "deviation")
        or bool(_OF_A_CAPACITY.search(sentence))
        or quantity == "F_d"
    )


def listed(label: str, unit: str | None, count: int, vocabulary: Vocabulary) -> list[str | None] | None:
    """`ξ3 / ξ4 = 1,28 / 1,03`: as many names as numbers."""
    if count == 3 and _TRAJECTORIES.search(label) and scale_of("qc", unit):
        return ["qc_I", "qc_II", "qc_III"]
    for text in (label, *reversed(re.split(r"[\t:]", label))):
        parts = re.split(r" ?/ ?|, | en | and ", text)[-count:]
        stem = " ".join(word for word in text.split() if re.search("factor|niveau|level", word))
        meanings = [vocabulary.meaning(part, unit) or vocabulary.meaning(f"{stem} {part}", unit) for part in parts]
        names = [meaning.quantity if meaning and meaning.quantity in QUANTITIES else None for meaning in meanings]
        if None not in names and len(set(names)) == count:
            return names
    return None
