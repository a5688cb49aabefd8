"""The second reading: an OCR'd number counts only when another look, and the ink itself, agree with it."""

import re
from collections import Counter

from paaltoets.pdf.ocr.engine import recognise
from paaltoets.pdf.ocr.ink import Ink
from paaltoets.pdf.ocr.tokens import Token, cut_out

_SURE = 0.85
_LEGIBLE = 4.2  # points; in lower digits a comma is hardly a pixel of an ordinary scan
_PLAIN = re.compile(r"[-–−+]?\d+(?:[.,]\d+)*")
_LOOKALIKES = re.compile(r"[-–−+]?[\dOolI|SB.,:;]+")


def confirm(ink: Ink, tokens: list[Token], dpi: float) -> None:
    """Set `doubtful` on each number. It takes another text only when two more readings outvote the first."""
    numbers = [token for token in tokens if not token.mark and _holds_number(token.text)]
    again = _read(ink, numbers, margin=0.42, stretch=1.35)
    disputed = []
    for token, (text, sure) in zip(numbers, again, strict=True):
        if _figures(text) != _figures(token.text):
            disputed.append((token, text))
        unsure = bool(_LOOKALIKES.fullmatch(token.text)) and (
            max(sure, token.sure) < _SURE or min(sure, token.sure) < 0.6
        )
        token.doubtful = unsure or token.phrase.height < _LEGIBLE * dpi / 72 or not _fits_ink(token)
    third = _read(ink, [token for token, _ in disputed], margin=0.15, stretch=1.15)
    for (token, second), (text, _) in zip(disputed, third, strict=True):
        token.doubtful = True
        if second == text and _PLAIN.fullmatch(text):
            token.text = text


def _holds_number(text: str) -> bool:
    """A number, or a name with one in it. The digit in a symbol such as ξ3 is no reading of a value."""
    return bool(re.search(r"[0-9]", text)) and not re.fullmatch(r"[(\[]?[^\W\dOolISB]\d(?:[;,.]\w*)*[)\]]?", text)


def _read(ink: Ink, tokens: list[Token], margin: float, stretch: float) -> list[tuple[str, float]]:
    pictures = [cut_out(ink, token.blots, token.phrase.height, margin)[0] for token in tokens]
    readings = [[letter for letter in letters if letter.char != " "] for letters in recognise(pictures, stretch)]
    return [("".join(c.char for c in letters), min((c.sure for c in letters), default=0.0)) for letters in readings]


def _figures(text: str) -> list[str]:
    return re.findall(r"-?[0-9]+(?:[.,][0-9]+)*", re.sub("[–−]", "-", text))


def _fits_ink(token: Token) -> bool:
    """Both readings come from one network, which can overlook a small mark twice; so count the marks."""
    text = token.text.rstrip(".,;:")
    if not _PLAIN.fullmatch(text):
        return not _LOOKALIKES.fullmatch(text) or ":" in text
    height = max(blot.height for blot in token.blots)
    digits = [blot for blot in token.blots if blot.height > 0.7 * height]
    top, bottom = min(blot.top for blot in digits), min(blot.bottom for blot in digits)
    marks: Counter[str] = Counter()
    for blot in token.blots:
        if blot in digits or any(digit.x0 < blot.x < digit.x1 and blot.bottom <= digit.bottom for digit in digits):
            continue
        if blot.x < digits[0].x0 and top + 0.25 * height < blot.y < bottom - 0.15 * height:
            marks["sign"] += 1
        elif digits[0].x < blot.x < digits[-1].x and blot.y > bottom - 0.25 * height:
            marks["separator"] += 1
    count, separators = sum(map(str.isdigit, text)), text.count(",") + text.count(".")
    signed = not text[0].isdigit()
    if (marks["sign"] and not signed) or marks["separator"] > separators:
        return False
    # Digits that touch are one blot, and may have swallowed a mark; they still take up their width.
    loose = len(digits) == count and all(digit.width < 0.85 * height for digit in digits)
    if loose and ((signed and not marks["sign"]) or marks["separator"] < separators):
        return False
    pitch = (max(digit.x1 for digit in digits) - digits[0].x0) / height / (count + 0.6 * separators)
    return len(digits) <= count and pitch < 1.2 and (count == 1 or pitch > 0.4)
