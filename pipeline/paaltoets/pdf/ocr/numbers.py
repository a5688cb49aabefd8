"""The second reading: an OCR'd number counts only when another look, and the ink itself, agree with it."""

import re
from collections import Counter
from itertools import pairwise
from statistics import median

from paaltoets.pdf.ocr.engine import certainty, recognise
from paaltoets.pdf.ocr.ink import Ink
from paaltoets.pdf.ocr.tokens import Token, cut_out

_SURE, _UNSURE = 0.85, 0.6  # one reading must be above the first, and both above the second
_LEGIBLE = 4.2  # points; in lower digits a comma is hardly a pixel of an ordinary scan
_PLAIN = re.compile(r"[-–−+]?\d+(?:[.,]\d+)*")
_ONE_POINT = re.compile(r"[-–−+]?(?:\d+\.(?:\d\d?|\d{4,})|0\.\d+)")  # cannot be a thousands separator
_THOUSANDS = re.compile(r"[-–−+]?[1-9]\d{0,2}[.,]\d{3}")
_LOOKALIKES = re.compile(r"[-–−+]?[\dOolI|.,][\dOolI|SB.,:;]*")


def confirm(ink: Ink, tokens: list[Token], dpi: float) -> None:
    """Set `doubtful` on each number. It takes another text only when two more readings outvote the first."""
    numbers = [token for token in tokens if not (token.mark or token.symbol) and _holds_number(token.text)]
    again = _read(ink, numbers, margin=0.42, stretch=1.35)
    disputed = []
    for token, (text, sure) in zip(numbers, again, strict=True):
        if _figures(text) != _figures(token.text):
            disputed.append((token, text))
        weak = max(sure, token.sure) < _SURE or min(sure, token.sure) < _UNSURE
        weak = weak and bool(_LOOKALIKES.fullmatch(token.text))
        token.doubtful = weak or token.phrase.height < _LEGIBLE * dpi / 72 or not _fits_ink(token)
        if "," in text and _ONE_POINT.fullmatch(token.text):  # a comma loses its tail sooner than a point grows one
            token.text = token.text.replace(".", ",")
    third = _read(ink, [token for token, _ in disputed], margin=0.15, stretch=1.15)
    for (token, second), (text, _) in zip(disputed, third, strict=True):
        token.doubtful = True
        if second == text and _PLAIN.fullmatch(text):
            token.text = text
    _settle_points(numbers)
    for left, right in pairwise(numbers):  # 9 3 may be 9,3 with its comma faded; 1 184 is ordinary
        close = left.phrase is right.phrase and 0 < right.box.x0 - left.box.x1 < 0.65 * left.phrase.height
        if close and re.fullmatch(r"[-–−+]?\d+ \d\d?", f"{left.text} {right.text}"):
            left.doubtful = right.doubtful = True


def _settle_points(numbers: list[Token]) -> None:
    """Among decimal commas, a point is a worn comma or a thousands separator; 1.184 may be either."""
    commas = sum(bool(re.fullmatch(r"[-–−+]?\d+,\d+", token.text)) for token in numbers)
    points = [token for token in numbers if _ONE_POINT.fullmatch(token.text)]
    if commas < 3 or 3 * commas < len(points):
        return
    worn = [token for token in points if _has_tail(token) or len(points) >= 3]
    for token in worn:
        token.text = token.text.replace(".", ",")
    for token in numbers:
        if _THOUSANDS.fullmatch(token.text) and "." in token.text and (worn or _has_tail(token)):
            token.doubtful = True


def _has_tail(token: Token) -> bool:
    height = max(blot.height for blot in token.blots)
    floor = median(blot.bottom for blot in token.blots if blot.height > 0.7 * height)
    return max(blot.bottom for blot in token.blots) > floor + 0.11 * height


def _holds_number(text: str) -> bool:
    """A number, or a name with one in it. The digit in a symbol such as ξ3 is no reading of a value."""
    return bool(re.search(r"[0-9]", text)) and not re.fullmatch(r"[(\[]?[^\W\dOolI]\d(?:[;,.]\w*)*[)\]]?", text)


def _read(ink: Ink, tokens: list[Token], margin: float, stretch: float) -> list[tuple[str, float]]:
    pictures = [cut_out(ink, token.blots, token.phrase.height, margin)[0] for token in tokens]
    readings = [[letter for letter in letters if letter.char != " "] for letters in recognise(pictures, stretch)]
    return [("".join(letter.char for letter in letters), certainty(letters)) for letters in readings]


def _figures(text: str) -> list[str]:
    """The numbers in a text; point and comma are alike where both can only be the decimal sign."""
    found = re.findall(r"-?[0-9]+(?:[.,][0-9]+)*", re.sub("[–−]", "-", text))
    return [number.replace(".", ",") if _ONE_POINT.fullmatch(number) else number for number in found]


def _fits_ink(token: Token) -> bool:
    """Both readings come from one network, which can overlook a small mark twice; so count the marks."""
    text = token.text.rstrip(".,;:-")
    if not _PLAIN.fullmatch(text):
        return not _LOOKALIKES.fullmatch(text) or ":" in text
    height = max(blot.height for blot in token.blots)
    digits = [blot for blot in token.blots if blot.height > 0.7 * height]
    top, bottom = min(blot.top for blot in digits), min(blot.bottom for blot in digits)
    if len(digits) == 1 and digits[0].width < 0.25 * height:
        return False  # a bare stroke may be a piece of a rule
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
    if loose and not separators and count > 1:  # room for a comma that has faded
        for index, (a, b) in enumerate(pairwise(digits)):
            room = 0.35 + 0.2 * text.lstrip("-–−+")[index : index + 2].count("1")
            if (b.x0 - a.x1) / height > room and count - index != 4:
                return False
    pitch = (max(digit.x1 for digit in digits) - digits[0].x0) / height / (count + 0.6 * separators)
    return len(digits) <= count and pitch < 1.2 and (count == 1 or pitch > 0.4)
