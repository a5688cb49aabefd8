"""rapidocr's recognition network: from the picture of a phrase to characters with their places."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from paaltoets.pdf.ocr.ink import Pixels

_HEIGHT = 48  # of the network's input
_MOST_THREADS = 4
# The network also knows Chinese, whose signs for one, two and mouth look like a dash, an equals sign and a nought.
_ALPHABET = (
    {chr(code) for code in (*range(0x20, 0x7F), *range(0x391, 0x3CA))}
    | set("àáâäçèéêëíïóôöúüÉËØø°±²³¹·×½‰€§µ–−•′≤≥≈√∑∫∅'")
) - set("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοικυ`")


class Letter(NamedTuple):
    char: str
    x: float  # about its middle, in the pixels of the picture
    sure: float


def certainty(letters: Sequence[Letter]) -> float:
    """Of the least certain letter or digit. Punctuation is left out: the ink is a better witness to it."""
    return min((letter.sure for letter in letters if letter.char.isalnum()), default=0.0)


@cache
def network() -> tuple[Any, Pixels, list[str]]:
    """The network, the indices of the outputs that count, and their characters; the first is 'nothing here'."""
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    import onnxruntime
    import rapidocr

    onnxruntime.disable_telemetry_events()
    # Given a path, rapidocr takes the model that came in its wheel and never tries to fetch one.
    model = max((Path(rapidocr.__file__).parent / "models").glob("*_rec_*.onnx"))
    engine = rapidocr.RapidOCR(
        params={
            "Global.log_level": "critical",
            "Rec.model_path": str(model),
            "EngineConfig.onnxruntime.intra_op_num_threads": 1,
        }
    )
    engine(np.full((_HEIGHT, _HEIGHT, 3), 255, np.uint8), use_det=False, use_cls=False)  # loads the recogniser
    recogniser: Any = engine.text_rec
    characters = recogniser.postprocess_op.character
    kept = [0, *(index for index, char in enumerate(characters) if char in _ALPHABET)]
    return recogniser.session, np.array(kept), [characters[index] for index in kept]


def recognise(pictures: Sequence[Pixels], stretch: float = 1.0) -> list[list[Letter]]:
    """Each picture on its own and at its own width, so that no reading depends on what else is on the page."""
    network()
    threads = os.environ.get("OMP_NUM_THREADS", "")
    with ThreadPoolExecutor(
        max(1, min(int(threads) if threads.isdecimal() else os.cpu_count() or 1, _MOST_THREADS))
    ) as pool:
        return list(pool.map(lambda picture: _recognise(picture, stretch), pictures))


def _recognise(picture: Pixels, stretch: float) -> list[Letter]:
    session, kept, characters = network()
    height, width = picture.shape
    across = min(max(16, 8 * round(stretch * width * _HEIGHT / height / 8)), 6400)
    scaled = cv2.resize(
        picture, (across, _HEIGHT), interpolation=cv2.INTER_AREA if height > _HEIGHT else cv2.INTER_CUBIC
    )
    chances = session(np.repeat((scaled.astype(np.float32) / 127.5 - 1)[None, None], 3, axis=1))[0][:, kept]
    best = chances.argmax(axis=1).tolist()
    letters: list[Letter] = []
    for step, index in enumerate(best):
        sure = float(chances[step, index])
        if index and step and best[step - 1] == index:
            letters[-1] = letters[-1]._replace(sure=max(letters[-1].sure, sure))
        elif index:
            letters.append(Letter(characters[index], (step + 0.5) * width / len(best), sure))
    return letters
