"""Symbols with subscripts, and units with exponents, which the network reads poorly as they are printed."""

import re
from dataclasses import replace

import cv2
import numpy as np

from paaltoets.pdf.characters import UNKNOWN
from paaltoets.pdf.ocr.engine import certainty, recognise
from paaltoets.pdf.ocr.ink import Ink, Pixels
from paaltoets.pdf.ocr.phrases import Blot
from paaltoets.pdf.ocr.tokens import Token, cut_out
from paaltoets.pdf.scripts import RAISED

_SUBSCRIPT_SCALE = 1.6
_HANGING = "qQ95gγyYξφρβμη"  # read for letters whose tail hangs as low as their subscript
_EXPONENT = re.compile(r"(?:(?<=/m)|(?<=/[cdm]m)|(?<=^m)|(?<=^[cdm]m)|(?<=[(\[]m)|(?<=[(\[][cdm]m))[123](?![\d,.])")
_TRAJECTORY = re.compile(r"(?<=qc)[;,.]?([Iil1|]{1,3})[;,.]?(?=gem|avg|mean)|(?<=qc[;,])([Il|]{1,3})$")
_GAMMA = re.compile(r"^[Yy](?=['′]?(?:[bst]|[fms][;,.]?(?:nk|t|b|var[;,.]?qc)|sat|dr|grond|paal)$)")


def with_symbols(ink: Ink, tokens: list[Token]) -> list[Token]:
    """Subscripts joined to their symbol and read again, enlarged and lifted to the line. Numbers are left alone."""
    joined: list[Token] = []
    for token in tokens:
        if joined and _continues(joined[-1], token):
            last = joined.pop()
            token = replace(last, text=last.text + token.text, blots=last.blots + token.blots)
        joined.append(token)
    symbols = [(token, lowered) for token in joined if (lowered := _subscript(token.blots, token.text))]
    readings = recognise([_typeset(ink, token, lowered) for token, lowered in symbols])
    for (token, _), letters in zip(symbols, readings, strict=True):
        text = "".join(letter.char for letter in letters).replace(" ", "")
        if len(text) > 1 and certainty(letters) > 0.4:
            # The first reading saw the symbol among its neighbours, which tell a Greek letter from a Latin one.
            token.text = (token.text if token.text[0].isalpha() else text)[0] + text[1:]
        token.text = _head(token, ink.height) + re.sub(r"(?<=\w)[:.](?=\w)", ";", token.text[1:])
        token.symbol = True
    for token in joined:
        token.text = _shape_sign(ink, token)
        if re.fullmatch(r"(?=.*I)[Il|]{2,3}", token.text):
            token.text = "I" * len(token.text)
        if token.text == "S" and token.blots[0].height < 0.85 * ink.height:
            token.text = "s"
        token.text = _EXPONENT.sub(lambda found: found[0].translate(RAISED), _GAMMA.sub("γ", token.text))
        token.text = _TRAJECTORY.sub(_trajectory, token.text)
    return joined


def _shape_sign(ink: Ink, token: Token) -> str:
    """The text with the Ø or □ that it starts with, which the network takes for a nought or for nothing."""
    first = token.blots[0]
    if not 0.82 < first.width / first.height < 1.25 or token.symbol or first.height < 8:
        return token.text
    own = ink.labels[first.top : first.bottom, first.x0 : first.x1] == first.label
    third, edge = first.height // 3, max(2, first.height // 7)
    middle = own[third:-third, third:-third].mean()
    if token.text[0] in "0O∅ø" + UNKNOWN and middle > 0.3 and not re.match(r".[.,]", token.text):
        alone = len(token.blots) == 1
        return "Ø" + token.text[1:] if alone or re.match(r".[1-9]\d\d", token.text) else token.text
    sides = (own[:edge].any(axis=0), own[-edge:].any(axis=0), own[:, :edge].any(axis=1), own[:, -edge:].any(axis=1))
    return "□" if len(token.blots) == 1 and not middle and all(side.mean() > 0.9 for side in sides) else token.text


def _trajectory(found: re.Match[str]) -> str:
    return f";{'I' * len(found[1])};" if found[1] else "I" * len(found[2])


def _subscript(blots: list[Blot], text: str) -> list[Blot]:
    """What follows the first character, when all of that starts well below its top and reaches at least as low."""
    first = blots[0]
    rest = [
        blot for blot in blots[1:] if blot.x > first.x1 - 0.2 * first.width and blot.y > first.y - 0.2 * first.height
    ]
    if not rest or not text[0].isalnum() or first.height < 1.1 * max(blot.height for blot in rest) - 1:
        return []
    letters = [blot for blot in rest if blot.height > 0.3 * first.height and blot.width > 0.12 * first.height]
    if not letters or min(blot.top for blot in rest) < first.top + 0.18 * first.height:
        return []
    drop = float(np.median([blot.bottom for blot in letters]) - first.bottom) / first.height
    size = float(np.median([blot.height for blot in letters])) / first.height
    if re.fullmatch(r"[\d.,]+\W*", text) and not (text in ("53", "54") and size < 0.7):  # ξ looks like a 5
        return []
    hangs = drop > -0.25 and size < (0.66 if text[0] in _HANGING else 0.58)
    return (
        rest if (drop > 0.07 or hangs) and max(blot.top for blot in letters) < first.bottom + 0.1 * first.height else []
    )


def _continues(token: Token, following: Token) -> bool:
    """Whether `following` is more of the subscript: its separators are often too faint to count as ink."""
    close = following.box.x0 - token.box.x1 < 0.6 * token.phrase.height
    if following.phrase is not token.phrase or not close or not following.text[0].isalnum():
        return False
    first = token.blots[0]
    small = max(blot.height for blot in following.blots) < 0.85 * token.phrase.height
    low = max(blot.bottom for blot in following.blots) > first.bottom - 0.25 * first.height
    whole = _subscript(token.blots + following.blots, token.text + following.text)
    return small and low and bool(whole) and (len(token.text) == 1 or bool(_subscript(token.blots, token.text)))


def _typeset(ink: Ink, token: Token, lowered: list[Blot]) -> Pixels:
    own = [blot for blot in token.blots if blot not in lowered]
    head, tail = (cut_out(ink, blots, 0)[0] for blots in (own, lowered))
    tail = cv2.resize(tail, None, fx=_SUBSCRIPT_SCALE, fy=_SUBSCRIPT_SCALE, interpolation=cv2.INTER_CUBIC)
    foot = float(np.median([blot.bottom for blot in lowered])) - min(blot.top for blot in lowered) + 2
    rises = [round(len(head) * (0.75 if token.text[0] in _HANGING else 1)) - 2, round(foot * _SUBSCRIPT_SCALE)]
    margin = round(0.25 * token.phrase.height)
    above = max(rises) + margin
    below = max(len(head) - rises[0], len(tail) - rises[1], 0) + margin
    parts = [
        np.pad(part, ((above - rise, below - len(part) + rise), sides), constant_values=255)
        for part, rise, sides in zip((head, tail), rises, ((2 * margin, 0), (0, 2 * margin)), strict=True)
    ]
    return np.hstack(parts)


def _head(token: Token, usual: float) -> str:
    """The symbol's letter, told from its lookalike by its shape or by the subscript that it has."""
    head, first = token.text[0], token.blots[0]
    if head in "Q9" and first.width < 0.74 * first.height:
        return "q"
    if head in "SZV" and first.height < 0.87 * usual:
        return head.lower()
    if head in "CG" and re.match(r".[bcs][;,I1l]", token.text) and first.width < 0.74 * first.height:
        return "q"
    if (head == "a" or (head == "d" and first.height < 0.87 * usual)) and token.text[1:2] in ("p", "s", "t"):
        return "α"
    if head == "K" and token.text[1:2] == "v" and first.width < 0.66 * first.height:
        return "k"
    return {"Y": "γ", "y": "γ", "0": "O", "5": "ξ"}.get(head, head)
