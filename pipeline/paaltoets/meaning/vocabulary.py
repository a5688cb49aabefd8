"""From a header or a label to the quantities that it may name."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cache, lru_cache
from itertools import takewhile

from paaltoets.meaning import lexicon
from paaltoets.meaning.candidates import HINT, LABELLED, SYMBOL, TAUGHT, WORDS, Candidate, equals, ranked
from paaltoets.meaning.cases import statistic_in
from paaltoets.meaning.units import LEVELS, scale_of
from paaltoets.model import QUANTITIES, Statistic

NAMING_COLUMNS = ("cpt", "pile", "soil", "index")

_GREEK = str.maketrans(lexicon.data("quantities")["greek"])
_SHORT = 2  # letters; so short a symbol may also be a word or a list mark


@dataclass(frozen=True)
class _Label:
    names: str
    parts: tuple[tuple[str, bool], ...]  # an expression, and whether it has to occur or must not

    def fits(self, text: str) -> bool:
        for expression, is_needed in self.parts:  # noqa: SIM110 (the reader's hottest loop)
            if (_compiled(expression).search(text) is None) == is_needed:
                return False
        return True


_compiled = cache(re.compile)  # on first use: a report gets to the later parts of few labels


@cache
def _labels(table: str) -> list[_Label]:
    words = lexicon.data("quantities")

    def label(names: str, condition: str) -> _Label:
        parts = [lexicon.expanded(part, words["words"]) for part in condition.split(" & ")]
        return _Label(names, tuple((part.removeprefix("!"), part[0] != "!") for part in parts))

    return [label(*entry) for entry in words["terms"][table]]


@cache
def _symbols(table: str) -> list[tuple[str, re.Pattern[str]]]:
    return [(names, re.compile(pattern)) for names, pattern in lexicon.data("quantities")[table].items()]


@lru_cache(maxsize=20_000)
def compact(symbol: str) -> str:
    """`Rc;net;d`, `R_c,net,d` and `Rc net d` are one symbol."""
    spelling = lexicon.data("quantities")["notation"]
    symbol = symbol.replace("_c", "c").replace("I,II,III", "123")
    symbol = re.sub(spelling["trajectory"], lambda match: str(len(match[1] or match[2])), symbol)
    symbol = unicodedata.normalize("NFKC", lexicon.pattern("sentence.sum").sub("", symbol)).replace(" - ", "~")
    symbol = re.sub("[·×]| x ", "*", symbol.translate(_GREEK).lower())
    symbol = re.sub(r"^(?:gamma|gam|g) ?'", "gammaeff", symbol)
    symbol = re.sub(r"[\s;,:._'\"()\[\]{}^-]|\*+$", "", symbol)
    for spelt, name in spelling["respelt"]:
        symbol = re.sub(spelt, name, symbol)
    return symbol


@lru_cache(maxsize=20_000)
def symbol(text: str) -> tuple[Candidate, ...]:
    """What a text may name that is one symbol and nothing else."""
    key = compact(text)
    if not 0 < len(key) <= 40:
        return ()
    found = [
        candidate
        for table, weight in (("symbols", SYMBOL), ("weak_symbols", HINT))
        for at, (names, _) in enumerate(entry for entry in _symbols(table) if entry[1].fullmatch(key))
        for candidate in equals(names, Candidate("", weight - 1.1 * at, weight == SYMBOL))
    ]
    qualifier = None if found else re.search(lexicon.data("quantities")["notation"]["qualifier"], key)
    if qualifier is None:
        return tuple(found)
    stem = [one for one in symbol(key[: qualifier.start()]) if one.by_symbol and one.quantity[0] in "RF"]
    if qualifier[0].startswith("xi"):
        return tuple(replace(one, variant=qualifier[0]) for one in stem)
    return tuple(replace(one, statistic=None if qualifier[0].isdigit() else statistic_in(qualifier[0])) for one in stem)


@lru_cache(maxsize=20_000)
def plain(text: str) -> str:
    """Lower case, without accents, with broken, shortened and misspelt words mended."""
    text = re.sub(r"(?<=[a-z]{3})_|_(?=[a-z]{4})", " ", lexicon.pattern("sentence.in_a_name").sub("", text).lower())
    text = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    text = re.sub(r"\s+", " ", re.sub(r"(?<=[a-z]{3})-\s(?!en\b|of\b|and\b)(?=[a-z]{3})", "", text)).strip(" :=,;")
    text = re.sub(r"([a-z]{4,})\.", lambda word: _in_full(word[1]), text)
    return re.sub(r"[a-z]{7,}", lambda word: _respelt(word[0]), text)


def _known_words() -> list[str]:
    return str(lexicon.data("quantities")["terms"]["spelling"]).split()


def _in_full(abbreviation: str) -> str:
    """As far as the known words that start so agree."""
    words = [word for word in _known_words() if word.startswith(abbreviation)] or [abbreviation]
    return "".join(same[0] for same in takewhile(lambda same: len(set(same)) == 1, zip(*words, strict=False))) + "."


@lru_cache(maxsize=20_000)
def _respelt(word: str) -> str:
    near = [known for known in _known_words() if abs(len(known) - len(word)) <= 1 and known[0] == word[0]]
    return next(iter(get_close_matches(word, near, 1, 0.86)), word)


@lru_cache(maxsize=20_000)
def _by_words(words: str) -> tuple[str, ...]:
    outside = re.sub(r"\([^()]*\)", " ", words).strip()
    attempts = filter(None, dict.fromkeys((outside, words)))
    return tuple(label.names for attempt in attempts for label in _labels("labels") if label.fits(attempt))


def _symbols_in(text: str) -> Iterator[Candidate]:
    """Whole parts first, then symbols among words, the last first."""
    parts = [part for piece in re.split(r"\t|=|(?<=\s):|:(?=\s|$)", text) if (part := piece.strip(" -•:"))]
    if "\t" in text and "=" not in text and len(compact(text)) > _SHORT:
        yield from symbol(text)
    for part in parts:
        yield from symbol(part)
    for part in parts:
        yield from _among_words(re.sub(r"(?<![^\s])\([^()]*\)(?![^\s])", " ", part))
    inside = [match for part in parts for match in re.findall(r"\(([^()]*)\)", part)]
    yield from (one for part in inside for one in symbol(part) if one.by_symbol or len(inside) == 1)


def _among_words(part: str) -> Iterator[Candidate]:
    """A symbol inside a formula is an operand, not the subject."""
    words = re.sub(r"(?<=[a-z]{6})_", " ", part).split()[-24:]
    also_words = lexicon.data("quantities")["notation"]["also_words"].split()
    taken: set[int] = set()
    found: list[tuple[int, tuple[Candidate, ...]]] = []
    for length in (4, 3, 2, 1):
        for start in range(len(words) - length + 1):
            stop, text = start + length, " ".join(words[start : start + length])
            if len(text) > 30 or taken & set(range(start, stop)) or not (meanings := symbol(text.strip(",."))):
                continue
            is_word = text.isascii() and len(compact(text)) <= _SHORT and not re.search(r"[\d;_.]|^[A-Z]|ksi", text)
            is_word &= 0 < start < len(words) - 2
            is_word |= len(compact(text)) <= _SHORT and 0 < start < len(words) - 1 and not meanings[0].by_symbol
            if is_word or (text.lower() in also_words and len(words) > 1 and (text.islower() or stop < len(words))):
                continue
            taken |= set(range(start, stop))
            around = f" {' '.join(words[max(start - 1, 0) : start])} | {' '.join(words[stop : stop + 1])} "
            if not re.search(r" [*·×+/-] \||\| [*·×+/] |\| - (?=\w*[;,_])", around) or length == len(words):
                found.append((start, meanings))
    for _, meanings in sorted(found, key=lambda item: -item[0]):
        yield from meanings


def _fits(quantity: str, unit: str | None) -> bool:
    """Only its unit tells a force per metre from a force."""
    return scale_of(quantity, unit) is not None and bool(unit or QUANTITIES[quantity].unit != "kN/m")


@lru_cache(maxsize=20_000)
def _built_in(text: str, unit: str | None) -> tuple[Candidate, ...]:
    text = re.sub(r" ?\( ?[nN] ?= ?\d+ ?\)", "", text)
    text = re.sub(lexicon.data("quantities")["notation"]["both_xi"], "", text)
    text = re.sub(lexicon.data("quantities")["notation"]["both_gamma"], "γt", text)
    words, symbols = plain(text), list(_symbols_in(text))
    firm = [one for one in symbols if one.by_symbol]
    fitting = [one for one in firm if _fits(one.quantity, unit)]
    # A later symbol, or any word beside a symbol, is a second thought.
    found = [one if one.weight < SYMBOL else one.lowered(1.5 * at) for at, one in enumerate(fitting)]
    names = [entry for entry in _by_words(words) if any(_fits(name, unit) for name in entry.split())]
    for at, entry in enumerate(names):
        found += equals(entry, Candidate("", HINT - 0.3 * at if at or fitting else WORDS))
    sure = LABELLED - HINT + 0.5 if unit and not found else 0.0
    weak = [one for one in symbols if not one.by_symbol and scale_of(one.quantity, unit) is not None]
    found += [one.lowered(-sure) for one in weak]
    if not found and unit not in LEVELS:  # a symbol under a unit that cannot be its own
        misfits = [
            one for one in symbols if (one.by_symbol and one.quantity[:2] != "s_") or one.quantity == "gamma_dry"
        ]
        misfits = [one for one in misfits if (unit or "")[:1] == QUANTITIES[one.quantity].unit[0]]
        found = [replace(one, unit_fits=False, weight=WORDS) for one in misfits[:1]]
    for name, other in lexicon.data("quantities")["overruled"]:
        if names[:1] == [other] and name in ("*", *(one.quantity for one in fitting[:1])):
            found.append(Candidate(other, SYMBOL + 2, True))
    return tuple(_qualified(one, text, words) for one in ranked(found))


def _qualified(candidate: Candidate, text: str, words: str) -> Candidate:
    """With what the words around the symbol add: a mean or a lowest, or the ξ that it is under."""
    if candidate.quantity not in lexicon.quantities("statistical"):
        return candidate
    subject = re.sub(r"\S*[;_]\S*|\([^()]{12,}\)", "", words.partition("=")[0])
    named = [name for name in lexicon.which("statistic", subject) if name in ("mean", "min")]
    statistic: Statistic | None = candidate.statistic or (None if not named else "mean" if "mean" in named else "min")
    sides = set(lexicon.pattern("sentence.xi").findall(unicodedata.normalize("NFKC", text)))
    if len(sides) == 1 and not candidate.quantity.endswith("_cal"):
        return replace(candidate, variant=f"xi{sides.pop()}", statistic=None)
    is_of_both = len(sides) == 2 or (candidate.quantity == "Rc_k" and "=" in text)
    return replace(candidate, statistic=None if is_of_both else statistic)


@dataclass(frozen=True)
class Vocabulary:
    """The built-in words, and a user's own on top of them."""

    fingerprint: str
    taught: Mapping[str, str] = field(default_factory=dict)  # by `compact`
    legend: Mapping[str, str] = field(default_factory=dict)  # one report's own words for its abbreviations

    def candidates(self, text: str, unit: str | None) -> Sequence[Candidate]:
        """The likeliest first."""
        if self.taught:
            keys = [compact(part) for part in (text, *re.split(r"[\t=:]|\s", text))]
            keys += sorted((k for k in self.taught if len(k) > 5 and k in compact(plain(text))), key=len, reverse=True)
            for name in (self.taught[key] for key in keys if self.taught.get(key, "cpt") not in NAMING_COLUMNS):
                if scale_of(name, unit) is not None:
                    return [Candidate(name, TAUGHT, True)]
        found = _built_in(text.strip(), unit) if text.strip() else ()
        explained = self.legend.get(text.partition("=")[0].strip()) if self.legend and not found else None
        return _built_in(explained, unit) if explained else found

    def series(self, text: str, count: int) -> list[str]:
        """The quantities of a list of numbers that this one label names."""
        found = (label.names.split() for label in _labels("series") if label.fits(plain(text)))
        return next((names for names in found if len(names) == count), [])

    def name(self, header: str) -> str | None:
        """One of NAMING_COLUMNS, for a column that holds no quantity."""
        if (taught := self.taught.get(compact(header))) in NAMING_COLUMNS:
            return taught
        words = plain(header)
        return next((label.names for label in _labels("names") if label.fits(words)), None) if words else None
