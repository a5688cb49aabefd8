"""Makes a scan of a drawn sheet, with what paper, a sheet feeder and compression do to it."""

import io
from dataclasses import dataclass

import cv2
import numpy as np
import pypdfium2
from PIL import Image


@dataclass(frozen=True)
class Scanner:
    mode: str = "colour"  # or grey, or bilevel
    dpi: int = 200
    skew: float = 0.8  # degrees
    turns: int = 0  # quarters
    bow: float = 0.3  # points by which lines bend
    blur: float = 0.2  # points
    noise: float = 4
    quality: int = 60  # of the JPEG


def random_scanner(rng):
    mode = rng.choice(["colour", "colour", "grey", "bilevel"])
    return Scanner(
        mode,
        dpi=rng.choice([200, 300] if mode == "bilevel" else [150, 200, 300]),
        skew=rng.uniform(-2.5, 2.5),
        turns=rng.choice([0] * 7 + [1, 2, 3]),
        bow=rng.uniform(-0.6, 0.6),
        blur=rng.uniform(0.1, 0.3),
        noise=rng.uniform(1, 7),
        quality=rng.choice([40, 60, 80]),
    )


def pictures(pdf, scanner):
    document, rng = pypdfium2.PdfDocument(pdf), np.random.default_rng(0)
    scale = scanner.dpi / 72
    for page in document:
        # Drawn larger first, since pdfium makes no line thinner than a pixel.
        fine = np.array(page.render(scale=2 * scale).to_pil().convert("RGB"))
        image = cv2.GaussianBlur(
            cv2.resize(fine, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA), (0, 0), scanner.blur * scale
        )
        height, width = image.shape[:2]
        y, x = np.mgrid[-1 : 1 : height * 1j, -1 : 1 : width * 1j].astype(np.float32)
        cos, sin = float(np.cos(np.radians(scanner.skew))), float(np.sin(np.radians(scanner.skew)))
        u, v, bow = x * width / 2, y * height / 2, 2 * scanner.bow * scale
        maps = cos * u + sin * v + width / 2 + bow * y**2, cos * v - sin * u + height / 2 + bow * x**2
        image = cv2.remap(image, *maps, cv2.INTER_LINEAR, borderValue=(255, 255, 255))
        light = (0.9 + 0.03 * x)[..., None] * np.float32([1, 0.99, 0.95])
        image = 15 + image * light + scanner.noise * rng.standard_normal((height, width, 1), np.float32)
        picture = Image.fromarray(np.rot90(image.clip(0, 255).astype(np.uint8), scanner.turns))
        if scanner.mode != "colour":
            picture = picture.convert("L")
        yield picture.point(lambda grey: 255 * (grey > 185)).convert("1") if scanner.mode == "bilevel" else picture
    document.close()


def scan(pdf, scanner=None):
    scanner = scanner or Scanner()
    first, *rest = pictures(pdf, scanner)
    options = {} if scanner.mode == "bilevel" else {"quality": scanner.quality}
    first.save(out := io.BytesIO(), "PDF", save_all=True, append_images=rest, resolution=scanner.dpi, **options)
    return out.getvalue()
