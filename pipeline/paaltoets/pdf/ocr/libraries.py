"""Whether OCR can run on this machine. Its libraries are not built for every Python, and need a DLL on Windows."""

import logging
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from paaltoets.model import Text

NOT_INSTALLED = Text(
    "Tekstherkenning (OCR) is niet geïnstalleerd: gebruik Python 3.11 tot en met 3.14 voor x64, ook op een "
    "ARM-computer, en open start-paaltoets.cmd opnieuw of installeer paaltoets met de extra [ocr].",
    "Text recognition (OCR) is not installed: use Python 3.11 to 3.14 for x64, also on an ARM computer, "
    "and open start-paaltoets.cmd again or install paaltoets with the extra [ocr].",
)
NO_RUNTIME = Text(
    "Tekstherkenning (OCR) start niet: installeer de Microsoft Visual C++ Redistributable, "
    "of zonder beheerdersrechten het Python-pakket msvc-runtime.",
    "Text recognition (OCR) does not start: install the Microsoft Visual C++ Redistributable, "
    "or without administrator rights the Python package msvc-runtime.",
)
BROKEN = Text(
    "Tekstherkenning (OCR) start niet: installeer de Python-pakketten onnxruntime, rapidocr en "
    "opencv-python-headless opnieuw.",
    "Text recognition (OCR) does not start: reinstall the Python packages onnxruntime, rapidocr and "
    "opencv-python-headless.",
)
CURES = (NOT_INSTALLED, NO_RUNTIME, BROKEN)

log = logging.getLogger(__name__)


def why_no_ocr() -> Text | None:
    """The cause with its cure; None when OCR works. Loads the network, so ask only when there is something to read."""
    _offer_runtime()
    try:
        from paaltoets.pdf.ocr.engine import network

        network()
    except ModuleNotFoundError:
        return NOT_INSTALLED
    except (ImportError, OSError) as error:
        log.debug("OCR does not start", exc_info=True)
        return NO_RUNTIME if "DLL load failed" in str(error) else BROKEN
    return None


@cache
def _offer_runtime() -> None:
    """msvc-runtime puts its DLLs beside a venv's python.exe, but Windows looks beside the real one that it starts."""
    if sys.platform == "win32":
        from importlib import metadata

        with suppress(metadata.PackageNotFoundError, OSError):
            for file in metadata.files("msvc-runtime") or ():
                if file.name == "msvcp140.dll":
                    os.add_dll_directory(str(Path(file.locate()).resolve().parent))
