"""How many numbers OCR reads right on made scans of PDFs that have a text layer, which serves as the truth.

python benchmarks/ocr.py REPORT.pdf:PAGE,PAGE... [--quality office fax poor] [--show]
"""

import argparse
import io
import re
import time
from collections import Counter
from pathlib import Path

import numpy as np
from PIL import Image, ImageFilter

from paaltoets import pdf
from paaltoets.model import Page, Word

# Resolution in dpi, skew in degrees, blur in pixels, noise in grey levels, and whether it is stored in one bit.
QUALITIES = {"office": (200, 0.8, 0.5, 6, False), "fax": (200, -1.6, 0.6, 14, True), "poor": (120, 2.5, 0.6, 12, False)}
NUMBER = re.compile(r"-?\d+(?:[.,]\d+)*")


def scanned(file: pdf.PdfFile, page: int, quality: str) -> bytes:
    dpi, skew, blur, noise, bilevel = QUALITIES[quality]
    image = file.image(page, dpi=2 * dpi).convert("L").rotate(skew, Image.Resampling.BICUBIC, fillcolor=255).reduce(2)
    grey = 20 + 0.87 * np.asarray(image.filter(ImageFilter.GaussianBlur(blur)))
    grey += np.random.default_rng(page).normal(0, noise, grey.shape)
    out = io.BytesIO()
    Image.fromarray(grey > 165 if bilevel else grey.clip(0, 255).astype(np.uint8)).save(out, "PDF", resolution=dpi)
    return out.getvalue()


def figures(word: Word) -> list[str]:
    """A point and a comma count as the same, except before three digits, where they change the value."""
    found = NUMBER.findall(re.sub("[–−]", "-", word.text))
    return [re.sub(r"(?<=^0)\.|\.(?!\d{3}$)", ",", number) for number in found]


def compare(truth: Page, read: Page, skew: float) -> list[tuple[str, str, str]]:
    """For each printed number: how it ended, its text, and what was read in its place."""
    cos, sin = np.cos(np.radians(skew)), np.sin(np.radians(skew))
    found = [(read.displayed(word.box), word) for line in read.lines for word in line.words if not word.mark]
    outcomes = []
    for line in truth.lines:
        for before, word in zip((None, *line.words), line.words, strict=False):
            if word.mark or not NUMBER.fullmatch(re.sub("[–−]", "-", word.text)):
                continue
            box = truth.displayed(word.box)
            dx, dy = box.x - truth.width / 2, box.y - truth.height / 2
            x, y = truth.width / 2 + cos * dx + sin * dy, truth.height / 2 - sin * dx + cos * dy
            there = [other for place, other in found if place.holds(x, y)]
            texts = [text for other in there for text in figures(other)]
            if (
                before and before.text[-1] in "-–−" and figures(word)[0][0] != "-"
            ):  # a minus that stands apart may be read as attached
                texts = [text.removeprefix("-") for text in texts]
            doubt = any(other.doubtful for other in there)
            if figures(word)[0] in texts:
                outcome = "right, doubted" if doubt else "right"
            else:
                outcome = "wrong, doubted" if doubt else "WRONG" if texts else "not read"
            outcomes.append((outcome, word.text, " ".join(other.text for other in there)))
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="+")
    parser.add_argument("--quality", nargs="+", choices=QUALITIES, default=list(QUALITIES))
    parser.add_argument("--show", action="store_true", help="list the numbers that were not read right")
    arguments = parser.parse_args()
    for quality in arguments.quality:
        total: Counter[str] = Counter()
        seconds = []
        for path, _, numbers in (item.rpartition(":") for item in arguments.pages):
            with pdf.open_pdf(Path(path)) as file:
                document = pdf.read_text(file)
                for number in map(int, numbers.split(",")):
                    with pdf.open_pdf(scanned(file, number, quality)) as scan:
                        start = time.process_time()
                        (page,) = pdf.read_scans(scan, pdf.read_text(scan), "all").pages
                        seconds.append(time.process_time() - start)
                    outcomes = compare(document.pages[number - 1], page, QUALITIES[quality][1])
                    total.update(outcome for outcome, _, _ in outcomes)
                    if arguments.show:
                        print(Path(path).name, number, [outcome for outcome in outcomes if outcome[0] != "right"][:25])
        print(f"{quality}: {total.total()} numbers, {dict(total.most_common())}, {np.mean(seconds):.1f} s CPU a page")


if __name__ == "__main__":
    main()
