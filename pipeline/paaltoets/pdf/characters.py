"""From the code that a font gives a glyph to the character that a person sees."""

import re
import unicodedata
from functools import lru_cache

UNKNOWN = "\ufffd"
SPACE = " "

_LATIN = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
_GREEK = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖαβχδεφγηιϕκλμνοπθρστυϖωξψζ"
_LETTERS = dict(zip(map(ord, _LATIN), _GREEK, strict=True))
# The encoding of the Symbol font. Its upper end holds the pieces of tall brackets, which say nothing.
_SYMBOL = (
    {code: chr(code) for code in range(0x20, 0x7F)}
    | _LETTERS
    | {0x22: "∀", 0x24: "∃", 0x27: "∋", 0x2D: "−", 0x40: "≅", 0x5C: "∴", 0x5E: "⊥", 0x60: SPACE, 0x7E: "∼"}
    | dict(enumerate("€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…  ↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑", 0xA0))
    | dict.fromkeys(range(0xE6, 0x100), SPACE)
    | {0xF1: "〉", 0xF2: "∫"}
)
_SYMBOL_FONT = re.compile(r"(?:[A-Z]{6}\+)?(?:(?:open|star)?symbol(?!a)|standardsym|greek[cs]?$)", re.IGNORECASE)
_ORNAMENT_FONT = re.compile(r"dings|dingbats|awesome|marlett", re.IGNORECASE)
_MATHS_FONT = re.compile(r"mt-?extra|cmex|math", re.IGNORECASE)
_SAME = {"\xad": "-", "\u2126": "Ω", "\u2206": "Δ", "\u037e": ";"}
# Where a map is missing, the number of the glyph stands in for its character. Cambria Math's digits and letters then
# land among the archaic Greek letters and the scripts of Asia, and Calibri's ligatures among the rare Latin ones.
_NO_LETTER = re.compile("[\u0370-\u0373\u0375-\u037d\u03e2-\u03ef\u03f2\u03f3\u0530-\u1cff]")
_FOREIGN = re.compile("[\u0100-\u02af\u03d8-\u052f\u2e80-\ud7ff]")
_ACCENTED = re.compile("[À-ÖÙ-öù-ÿ]")
_LIGATURES = {"Ɵ": "ti", "Ʃ": "tt", "ƫ": "tti", "ƞ": "tf", "Ō": "ft"}
_LIGATURE = re.compile("(?<=[a-zà-ÿ])[ƟƩƫƞŌ](?![A-Z])|(?<=[A-Z])[ƟƩƫƞŌ](?=[a-z])|Ɵ(?=[a-z]{2})")
_NUMBER = re.compile(r"[-–−+]?\d[\d.,]*")
_ACCENTS = {"¨": "\u0308", "´": "\u0301", "`": "\u0300", "ˆ": "\u0302"}

_PLAUSIBLE = re.compile(
    r"""[(\[“"'‘]*(?:
        [-–−+±<>]?\d[\d.,:/-]*[a-zA-Z%°]{0,3}       # a number
      | [A-Z]?[a-zß-ÿ]*[aeiouyà-ÿ][a-zß-ÿ]* | [A-Z][a-z]+ | [A-Z]*[AEIOUY][A-Z]*   # a word
      | [A-Za-z]+[-./_]?\d+[a-z]?                      # a name such as DKM-1
      | [A-Za-zΑ-ω][\w']*(?:[-;,._/'’]\w+)+            # a symbol, unit or compound
      | kN\w* | [kMG]Pa | [\W_]+
    )[)\]”"'’.,:;?!]*""",
    re.VERBOSE,
)


@lru_cache(maxsize=8192)
def character(code: int, font: str) -> str:
    """What is printed: several letters for a ligature, none for a zero-width sign, UNKNOWN when the font hides it."""
    if code == 0x20:
        return SPACE
    if _ORNAMENT_FONT.search(font):
        return "•"
    if _SYMBOL_FONT.match(font) and code in _LETTERS:
        return _LETTERS[code]
    if code > 0x10FFFF:
        return UNKNOWN
    char = chr(code)
    if code > 0x100000 and chr(code - 0x100000) in _LIGATURES:  # macOS puts the glyph's number in a private plane
        return chr(code - 0x100000)
    category = unicodedata.category(char)
    if category == "Co":
        if not re.search("symbol", font, re.IGNORECASE) and not _MATHS_FONT.search(font):
            return UNKNOWN
        return _SYMBOL.get(code - 0xF000, SPACE if code >= 0xF8E5 else UNKNOWN)
    if char in _SAME:
        return _SAME[char]
    if category[0] == "Z" or char in "\t\r\n":
        return SPACE
    if category == "Cf":
        return ""
    if category[0] == "C" or _NO_LETTER.match(char) or (code == 0x374 and _MATHS_FONT.search(font)):
        return UNKNOWN
    if 0xFB00 <= code <= 0xFB06 or 0x1D400 <= code <= 0x1D7FF or 0xFF01 <= code <= 0xFF5E or char in "ĳĲℎ":
        return unicodedata.normalize("NFKC", char)
    return char


def as_symbol(code: int) -> str:
    """The Symbol font's character at a private-use code point, which Word also writes under other font names."""
    return _SYMBOL.get(code - 0xF000, UNKNOWN)


def accented(letter: str, accent: str) -> str | None:
    """The one character for a letter with an accent that is drawn over it, as TeX does."""
    joined = unicodedata.normalize("NFC", letter.replace("ı", "i") + _ACCENTS.get(accent, accent))
    return joined if len(joined) == 1 else None


def spelt_out(text: str, edges: list[float], x1: float) -> tuple[str, list[float]]:
    """A word with the letters of its misnamed ligatures, and the left of each character."""
    for found in reversed(list(_LIGATURE.finditer(text))):
        at, letters = found.start(), _LIGATURES[found[0]]
        step = ([*edges, x1][at + 1] - edges[at]) / len(letters)
        text = text[:at] + letters + text[at + 1 :]
        edges = [*edges[:at], *(edges[at] + step * index for index in range(len(letters))), *edges[at + 1 :]]
    return text, edges


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def is_maths_font(font: str) -> bool:
    return bool(_MATHS_FONT.search(font) or _SYMBOL_FONT.match(font))


def is_garbage(words: list[str], font: str, misfits: float | None) -> bool:
    """Whether the words of one font come from a wrong Unicode map, and are not the words that are printed.

    `misfits` is the share of its characters whose glyph has another height than theirs, where that can be measured.
    """
    text = "".join(words)
    unknown, foreign = text.count(UNKNOWN), len(_FOREIGN.findall(text))
    if foreign >= 3 and unknown + foreign > 0.5 * len(text):
        return True
    accented = _ACCENTED.findall(text)
    if (len(set(accented)) >= 3 and len(accented) > 0.5 * len(text)) or (
        "???" in text and text.count("?") > 0.5 * len(text)
    ):
        return True
    maths = is_maths_font(font)  # its words are no words, and it has odd signs that no map names
    if unknown > 0.25 * len(text) and not maths:
        return True
    long = [word for word in words if len(word) >= 3][:400]
    odd = sum(len(word) for word in long if not _PLAUSIBLE.fullmatch(word)) / max(sum(map(len, long)), 1)
    if maths or len(long) < 8:  # too little to judge by the words alone
        return misfits is not None and ((misfits > 0.25 and odd > 0.6) or (misfits > 0.5 and odd > 0))
    looks_right = misfits is not None and misfits < 0.08 and len(text.encode("ascii", "ignore")) > 0.8 * len(text)
    return odd > 0.6 and not looks_right
