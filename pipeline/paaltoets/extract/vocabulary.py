"""From a header or a label to the quantity that it names."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import takewhile
from typing import Literal

from paaltoets.extract.units import own_unit, scale_of
from paaltoets.model import Statistic

_GREEK = dict(
    zip(
        "αβγδΔεξζσφτ",
        ["alpha", "beta", "gamma", "delta", "delta", "epsilon", "xi", "xi", "sigma", "phi", "tau"],
        strict=True,
    )
)
_SPELT = re.compile(r"alfa|ksi|^fi(?=$|[ijk]|rep)|b[èé]ta|^sig(?=v|bov|ond|gem)|^gam(?!ma)")
_RESPELT = {"alfa": "alpha", "ksi": "xi", "fi": "phi", "sig": "sigma", "gam": "gamma", "bèta": "beta", "béta": "beta"}
_TRAJECTORY = re.compile(r"(?<=[qQ][cC])[;,_: .]?([Il|]{1,3})(?![Ia-fh-ln-z])|(?<=[qQ][cC])[;,_: .]?(I{1,3})(?=avg|$)")
_SUM = re.compile(r"(?-i:Σ)|\bsom\b|\bsum\b|\bcum\w*|gesommeerd|oplopend", re.I)
_PART_OF_A_NAME = re.compile(
    r"(?<!diameter )(?<!diameter of )(?<!diameter of the )(?<!diameter van de )"
    r"(?:(?:verloren|gesloten|verzwaarde) (?:punt|voet)\b(?! van)|(?:lost|closed) tip(?! diam))"
)
_QUALIFIER = re.compile(r"(gem|mean|avg|min|xi3|xi4)$")
_STATISTICS: tuple[tuple[Statistic, str], ...] = (
    ("mean", r"\bgem\b|gemiddeld|\bmean\b|average|\bavg\b"),
    ("min", r"\bmin\b|minim|laagste|lowest|kleinste|maatgevend|governing"),
)
_STATISTICAL = ("Rb_cal", "Rs_cal", "Rc_cal", "Rc_k", "Rc_d", "Rc_net_d", "Rt_d", "capacity")
# A lone letter that is also a word or a list mark.
_SHORT = 2


@dataclass(frozen=True, slots=True)
class Meaning:
    quantity: str
    by: Literal["symbol", "words", "weak"]
    cumulative: bool = False
    statistic: Statistic | None = None
    variant: str | None = None
    unit_fits: bool = True


@dataclass(frozen=True)
class Label:
    quantity: str
    needs: tuple[re.Pattern[str], ...]
    refuses: tuple[re.Pattern[str], ...] = ()

    def fits(self, text: str) -> bool:
        return all(pattern.search(text) for pattern in self.needs) and not any(p.search(text) for p in self.refuses)


def plain(text: str) -> str:
    """Lower case, without accents, with words that were broken over two lines joined."""
    text = re.sub(r"(?<=[a-z]{3})_|_(?=[a-z]{4})", " ", text.lower())
    text = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return re.sub(r"\s+", " ", re.sub(r"(?<=[a-z]{3})-\s(?!en\b|of\b|and\b)(?=[a-z]{3})", "", text)).strip(" :=")


def compact(symbol: str) -> str:
    """`Rc;net;d`, `R_c,net,d` and `Rc net d` are one symbol."""
    symbol = _TRAJECTORY.sub(
        lambda match: str(len(match[1] or match[2])), symbol.replace("_c", "c").replace("I,II,III", "123")
    )
    symbol = unicodedata.normalize("NFKC", _SUM.sub("", symbol)).replace(" - ", "~")
    symbol = "".join(_GREEK.get(c, c) for c in symbol).lower()
    symbol = re.sub(r"[\s;,:._'\"()\[\]{}^-]|\*+$", "", re.sub("[·×]| x ", "*", symbol))
    return _SPELT.sub(lambda match: _RESPELT.get(match[0], match[0]), symbol)


@dataclass(frozen=True)
class Vocabulary:
    symbols: Sequence[tuple[str, re.Pattern[str]]]
    weak_symbols: Sequence[tuple[str, re.Pattern[str]]]
    labels: Sequence[Label]
    names: Sequence[Label]
    spelling: Sequence[str]
    taught: Mapping[str, str]  # a user's own texts, by `key_of`
    fingerprint: str
    _known: dict[tuple[str, str | None], tuple[Meaning, ...]] = field(default_factory=dict, compare=False, repr=False)
    _by_symbol: dict[str, tuple[tuple[str, bool], ...]] = field(default_factory=dict, compare=False, repr=False)
    _spelt: dict[str, str] = field(default_factory=dict, compare=False, repr=False)

    def meaning(self, text: str, unit: str | None) -> Meaning | None:
        meanings = self.meanings(text, unit)
        return meanings[0] if meanings else None

    def meanings(self, text: str, unit: str | None) -> tuple[Meaning, ...]:
        """What the text may name, the likeliest first. A symbol under a unit that cannot be its own comes last."""
        if (text, unit) not in self._known:
            if len(self._known) > 50_000:  # an archive's worker lives for thousands of reports
                self._known.clear()
                self._by_symbol.clear()
                self._spelt.clear()
            self._known[text, unit] = tuple(self._meanings(text, unit)) if text.strip() else ()
        return self._known[text, unit]

    def name(self, header: str) -> str | None:
        """`cpt`, `pile`, `soil` or `index`, for a column that holds no quantity."""
        if (taught := self.taught.get(compact(header))) in ("cpt", "pile", "soil", "index"):
            return taught
        words = self.words(header)
        return next((label.quantity for label in self.names if label.fits(words)), None) if words else None

    def words(self, text: str) -> str:
        text = re.sub(r"([a-z]{4,})\.", lambda word: self._in_full(word[1]), _PART_OF_A_NAME.sub("", plain(text)))
        return re.sub(r"[a-z]{7,}", lambda word: self._corrected(word[0]), text)

    def _in_full(self, abbreviation: str) -> str:
        """As far as the known words that start so agree."""
        words = [word for word in self.spelling if word.startswith(abbreviation)] or [abbreviation]
        shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*words, strict=False))
        return "".join(letters[0] for letters in shared) + "."

    def _corrected(self, word: str) -> str:
        if word not in self._spelt:
            near = [known for known in self.spelling if abs(len(known) - len(word)) <= 1 and known[0] == word[0]]
            self._spelt[word] = next(iter(get_close_matches(word, near, 1, 0.86)), word)
        return self._spelt[word]

    def _meanings(self, text: str, unit: str | None) -> Iterator[Meaning]:
        text = re.sub(r" ?\([nN] ?= ?\d+\)", "", text)
        words = self.words(text)
        symbols = list(self._symbols(text))
        found = [Meaning(quantity, "symbol") for quantity in self._taught(text, words)]
        found += [meaning for meaning in symbols if meaning.by == "symbol"]
        if re.search(r"(?:factor|co[eë]ffici[eë]nt)[ _]s\W*$", text) and not re.search("schacht|shaft|partial", words):
            found.append(Meaning("s_shape", "symbol"))
        if re.search(r"diameter|middellijn", words) and "equival" not in words:
            found = [meaning for meaning in found if meaning.quantity != "D_eq"]  # of a round pile, that is its size
        outside = re.sub(r"\([^()]*\)", " ", words).strip()
        for attempt in dict.fromkeys((outside, words)):
            found += [Meaning(label.quantity, "words") for label in self.labels if attempt and label.fits(attempt)]
        found += [meaning for meaning in symbols if meaning.by == "weak"]
        found.sort(key=lambda meaning: meaning.quantity != "unity")  # its label names the forces that it compares
        fitting = [meaning for meaning in found if scale_of(meaning.quantity, unit) is not None]
        misfits = [
            replace(m, unit_fits=False)
            for m in found
            if m not in fitting and (m.by == "symbol" or m.quantity == "gamma_dry")
        ]
        for meaning in (*fitting, *misfits):
            yield _qualified(meaning, text, words)

    def _taught(self, text: str, words: str) -> Iterator[str]:
        if self.taught:
            keys = [compact(part) for part in (text, *re.split(r"[\t=:]|\s", text))]
            keys += sorted(
                (key for key in self.taught if len(key) > 5 and key in compact(words)), key=len, reverse=True
            )
            yield from (self.taught[key] for key in keys if self.taught.get(key, "cpt") not in ("cpt", "pile", "soil"))

    def symbol(self, text: str) -> list[Meaning]:
        """The meanings of a text that is one symbol and nothing else."""
        key = compact(text)
        if found := self._lookup(key):
            return [Meaning(quantity, "weak" if weak else "symbol") for quantity, weak in found]
        statistic: Statistic | None = None
        variant = None
        while qualifier := _QUALIFIER.search(key):
            key = key[: qualifier.start()]
            if qualifier[1].startswith("xi"):
                variant = qualifier[1]
            else:
                statistic = "min" if qualifier[1] == "min" else "mean"
            if forces := [quantity for quantity, _ in self._lookup(key) if quantity in _STATISTICAL]:
                return [Meaning(quantity, "symbol", statistic=statistic, variant=variant) for quantity in forces]
        return []

    def is_symbol(self, text: str) -> bool:
        """Whether it is a symbol beyond doubt; a lone letter may be something else."""
        return any(meaning.by == "symbol" for meaning in self.symbol(text))

    def _lookup(self, key: str) -> tuple[tuple[str, bool], ...]:
        if key not in self._by_symbol:
            tables = ((self.symbols, False), (self.weak_symbols, True)) if 0 < len(key) <= 40 else ()
            self._by_symbol[key] = tuple(
                (q, weak) for table, weak in tables for q, pattern in table if pattern.fullmatch(key)
            )
        return self._by_symbol[key]

    def _symbols(self, text: str) -> Iterator[Meaning]:
        """Whole parts first, then symbols among words. A symbol inside a formula is an operand, not the subject."""
        parts = [part.strip(" -•:") for part in re.split(r"\t|=|(?<=\s):|:(?=\s|$)", text)]
        parts = [part for part in parts if part]
        yield from self.symbol(text) if "\t" in text and "=" not in text and len(compact(text)) > _SHORT else ()
        for part in parts:
            yield from self.symbol(part)
        outside = [re.sub(r"(?<![^\s])\([^()]*\)(?![^\s])", " ", part) for part in parts]
        inside = [match for part in parts for match in re.findall(r"\(([^()]*)\)", part)]
        for part in outside:
            yield from self._among_words(part)
        for part in inside:
            yield from (meaning for meaning in self.symbol(part) if meaning.by == "symbol" or len(inside) == 1)

    def _among_words(self, part: str) -> Iterator[Meaning]:
        words = re.sub(r"(?<=[a-z]{6})_", " ", part).split()[-24:]
        taken: set[int] = set()
        found: list[tuple[int, list[Meaning]]] = []
        for length in (4, 3, 2, 1):
            for start in range(len(words) - length + 1):
                stop, text = start + length, " ".join(words[start : start + length])
                if taken & set(range(start, stop)) or not (meanings := self.symbol(text.strip(",."))):
                    continue
                is_word = text.isascii() and len(compact(text)) <= _SHORT and not re.search(r"[\d;_.]|^[A-Z]", text)
                is_word &= text != "ksi" or words[stop:] not in (["is"], ["van"], ["bedraagt"])
                if (is_word and 0 < start < len(words) - 1) or (
                    text.lower() in ("at", "as", "a", "wel", "op", "ab")
                    and len(words) > 1
                    and (text[0].islower() or stop < len(words))
                ):
                    continue
                taken |= set(range(start, stop))
                around = f" {' '.join(words[max(start - 1, 0) : start])} | {' '.join(words[stop : stop + 1])} "
                if (
                    not re.search(r" [*·×+/-] \||\| [*·×+/] |\| - (?=\w*[;,_])", around)
                    or start == 0 == len(words) - stop
                ):
                    found.append((start, meanings))
        for _, meanings in sorted(found, key=lambda item: -item[0]):
            yield from meanings


def _qualified(meaning: Meaning, text: str, words: str) -> Meaning:
    """With what the words around the symbol add: a sum so far, a mean, the ξ that it is under."""
    statistic, variant = meaning.statistic, meaning.variant
    if meaning.quantity in _STATISTICAL:
        subject = re.sub(r"\S*[;_]\S*|\([^()]{12,}\)", "", words.partition("=")[0])
        statistic = statistic or next((name for name, pattern in _STATISTICS if re.search(pattern, subject)), None)
        sides = set(re.findall(r"(?:ξ|ksi|xi)[ _;]?([34])", unicodedata.normalize("NFKC", text).lower()))
        if len(sides) == 1 and meaning.quantity not in ("Rb_cal", "Rs_cal", "Rc_cal"):
            variant = f"xi{sides.pop()}"
            statistic = None
        elif len(sides) == 2 or (meaning.quantity == "Rc_k" and "=" in text):
            statistic = None
    cumulative = own_unit(meaning.quantity) in ("kN", "kN/m") and bool(_SUM.search(text))
    return replace(meaning, statistic=statistic, variant=variant, cumulative=cumulative)
