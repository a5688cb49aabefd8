"""The steps of OCR on one picture, in order."""

from dataclasses import dataclass, replace
from statistics import fmean, median

from paaltoets.model import Box, Word
from paaltoets.pdf.characters import UNKNOWN
from paaltoets.pdf.geometry import Matrix, blocks, rounded
from paaltoets.pdf.glyphs import ASCENT, DESCENT
from paaltoets.pdf.ocr.engine import certainty, recognise
from paaltoets.pdf.ocr.ink import Ink, Pixels, cleaned, direction, parted, turned
from paaltoets.pdf.ocr.numbers import confirm
from paaltoets.pdf.ocr.phrases import Layout, Phrase, layout_of
from paaltoets.pdf.ocr.symbols import with_symbols
from paaltoets.pdf.ocr.tokens import Token, cut_out, raised_tail, tokens_of
from paaltoets.pdf.ruling import joined

DPI = 300

_CAP_HEIGHT = 0.72  # of the font size
_SAMPLE = 10  # phrases that are read to tell which way is up
_PLAINLY_UPRIGHT = 0.93
_READABLE = 0.5
_MOST_PHRASES = 6000  # a page of small print has 2,000; more is grain


@dataclass(frozen=True, slots=True)
class Scan:
    """What a picture says, in points and in the frame in which it is level."""

    words: list[Word]
    rules: list[Box]
    graphics: list[Box]
    frame: Matrix  # from the picture as it was given, in points


@dataclass(frozen=True, slots=True)
class _Attempt:
    ink: Ink
    layout: Layout
    frame: Matrix
    legibility: float


def read_picture(grey: Pixels, pixels_per_point: float) -> Scan | None:
    """None when the picture holds no text that can be read."""
    dpi = max(72 * pixels_per_point, 200)  # a huge page is mostly an ordinary one that was scanned without its size
    clean = cleaned(grey, dpi)
    angle = direction(clean, dpi)
    attempts = []
    for turn in (0, 180, 90, 270):
        attempts.append(_attempt(clean, angle + turn, dpi))
        best = max(attempts, key=lambda attempt: attempt.legibility)
        if best.legibility > (_PLAINLY_UPRIGHT if turn == 0 else 0.8):
            break
    if best.legibility < _READABLE:
        return None
    return _scan(best, pixels_per_point, dpi)


def read_level(grey: Pixels, pixels_per_point: float) -> list[Word]:
    """The words in a picture that is known to be level and upright."""
    dpi = max(72 * pixels_per_point, 200)
    ink = parted(cleaned(grey, dpi), dpi)
    layout = layout_of(ink)
    if not 0 < len(layout.phrases) <= _MOST_PHRASES:
        return []
    return _scan(_Attempt(ink, layout, Matrix(), 1), pixels_per_point, dpi).words


def _scan(best: _Attempt, pixels_per_point: float, dpi: float) -> Scan:
    ink, layout = best.ink, best.layout
    tokens = _without_marks(ink, with_symbols(ink, _tokens(ink, layout.phrases)))
    confirm(ink, tokens, dpi)
    tokens += _sign_tokens(layout)
    scale = 1 / pixels_per_point
    to_points = Matrix(scale, 0, 0, scale)
    graphics = blocks([to_points.box(*box) for box in layout.graphics], 20)
    return Scan(
        [_word(token, ink.height, scale) for token in tokens],
        joined((to_points.box(*rule) for rule in ink.rules), same=1.5),
        [box for box in graphics if min(box.x1 - box.x0, box.bottom - box.top) > 60],
        to_points.inverse().then(best.frame).then(to_points),
    )


def _attempt(clean: Pixels, angle: float, dpi: float) -> _Attempt:
    level, frame = turned(clean, angle)
    ink = parted(level, dpi)
    layout = layout_of(ink)
    if not 0 < len(layout.phrases) <= _MOST_PHRASES:
        return _Attempt(ink, layout, frame, 0)
    # Long phrases tell most: a short number is another number when it is upside down.
    sample = sorted(layout.phrases, key=lambda p: (p.height > 2 * ink.height, -min(len(p.blots), 20)))[:_SAMPLE]
    readings = recognise([cut_out(ink, phrase.blots[:24], phrase.height)[0] for phrase in sample])
    scores = [
        sum(letter.sure for letter in letters) / max(len(letters), 0.6 * min(len(phrase.blots), 24))
        for phrase, letters in zip(sample, readings, strict=True)
    ]
    weights = [min(len(phrase.blots), 20) for phrase in sample]
    return _Attempt(ink, layout, frame, fmean(scores, weights))


def _tokens(ink: Ink, phrases: list[Phrase]) -> list[Token]:
    pictures = [cut_out(ink, phrase.blots, phrase.height) for phrase in phrases]
    readings = recognise([picture for picture, _ in pictures])
    tokens = []
    for phrase, (_, left), letters in zip(phrases, pictures, readings, strict=True):
        if letters and median(letter.sure for letter in letters) > _READABLE:
            tokens += tokens_of(phrase, letters, left)
        elif (
            0.75 < (phrase.box.bottom - phrase.box.top) / ink.height < 1.6 and phrase.x1 - phrase.x0 > 0.3 * ink.height
        ):
            tokens.append(Token(UNKNOWN, phrase.blots, phrase, doubtful=True))  # an illegible cell is not an empty one
    return tokens


def _sign_tokens(layout: Layout) -> list[Token]:
    """The signs that stand in a line of text; dashes that follow each other closely are one word."""
    middles = [phrase.middle for phrase in layout.phrases]
    tokens: list[Token] = []
    for sign, phrase in sorted(layout.signs, key=lambda pair: pair[1].x0):
        if any(abs(middle - phrase.middle) < 0.5 * phrase.height for middle in middles):
            level = (
                token for token in reversed(tokens) if abs(token.phrase.middle - phrase.middle) < 0.3 * phrase.height
            )
            last = next(level, None)
            if last and last.text[-1] == sign and phrase.x0 - last.box.x1 < 0.8 * phrase.height:
                last.text, last.blots = last.text + sign, last.blots + phrase.blots
            else:
                tokens.append(Token(sign, phrase.blots, phrase))
    return tokens


def _without_marks(ink: Ink, tokens: list[Token]) -> list[Token]:
    """Read a number again without the footnote mark on it, which the network takes for one more digit."""
    marked = []
    for token in tokens:
        if token.text.lstrip("-–−")[:1].isdigit() and token.text[-1] not in "°%" and (tail := raised_tail(token)):
            marked += [token, replace(token, blots=tail, mark=True)]
            token.blots = token.blots[: -len(tail)]
    readings = recognise([cut_out(ink, token.blots, token.box.bottom - token.box.top)[0] for token in marked])
    for token, letters in zip(marked, readings, strict=True):
        token.text = "".join(letter.char for letter in letters).replace(" ", "") or ("*" if token.mark else UNKNOWN)
        token.sure = certainty(letters)
    return [*tokens, *marked[1::2]]


def _word(token: Token, usual: float, scale: float) -> Word:
    """With the box that the same word would have in a text layer."""
    height = usual if 0.8 < token.phrase.height / usual < 1.15 else token.phrase.height
    size, baseline = height / _CAP_HEIGHT * scale, token.phrase.baseline * scale
    if token.text == "*" and token.phrase.baseline == token.box.bottom:
        baseline += 0.25 * size
    bearing = 0.04 * size
    box = Box(
        token.box.x0 * scale - bearing,
        baseline - ASCENT * size,
        token.box.x1 * scale + bearing,
        baseline + DESCENT * size,
    )
    return Word(token.text, rounded(box), round(size, 2), mark=token.mark, doubtful=token.doubtful, ocr=True)
