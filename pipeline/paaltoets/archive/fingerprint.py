"""Fingerprints of the installed code, so that stored work is done again exactly when the code that did it changes."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).parents[1]
_READING_LIBRARIES = (
    *("camelot-py", "numpy", "onnxruntime", "opencv-python-headless", "pdfminer.six", "pdfplumber", "pillow"),
    *("msvc-runtime", "pypdf", "pypdfium2", "rapidocr"),
)
_CHECKING_LIBRARIES = ("numpy", "pandas", "pandera")
_CORE_IMPORT = re.compile(rb"^\s*(?:from|import) paaltoets\.(core[\w.]*)(?: import (\([^)]*\)|.*))?", re.MULTILINE)


class Code(NamedTuple):
    reading: str
    checking: str


def key(*parts: str | None) -> str:
    return hashlib.sha256("\0".join(part or "" for part in parts).encode("utf-8", "backslashreplace")).hexdigest()[:32]


@cache
def installed() -> Code:
    """Read from the files, without importing any of them."""
    both = _files("model", "pipeline.py", "archive/jobs.py")
    reading = both | _files("pdf", "layout", "meaning", "proof", "cpt")
    checking = both | _files("core", "proof", "rules", "version.py", "render/json_file.py", "archive/summary.py")
    if (schemas := find_spec("paaltoets_schemas")) and schemas.submodule_search_locations:
        checking |= _files(*schemas.submodule_search_locations)
        reading |= {path for path in checking if path.name == "ranges.py"}  # they rule out meanings
    # A mended formula changes what is recomputed, not what a column is called: it must not repeat the OCR.
    return Code(
        _digest(_with_core(reading) - _files("core/formulas.py"), _READING_LIBRARIES),
        _digest(checking, _CHECKING_LIBRARIES),
    )


@cache
def rendering() -> str:
    return _digest(_files("render", "pdf", "model", "rules", "core"), ())


def _files(*places: str) -> set[Path]:
    found: set[Path] = set()
    for place in (_PACKAGE / name for name in places):
        found.update(place.rglob("*") if place.is_dir() else [place])
    return {
        path for path in found if path.is_file() and path.parent.name != "__pycache__" and not path.name.startswith(".")
    }


def _with_core(files: set[Path]) -> set[Path]:
    """With the modules of the core that these import, and no more."""
    files, waiting = set(files), list(files)
    while waiting:
        for module, names in _CORE_IMPORT.findall(waiting.pop().read_bytes()):
            place = module.decode().replace(".", "/")
            for name in re.findall(r"\w+", names.decode()) or ["__init__"]:
                homes = (f"{place}.py", f"{place}/{name}.py", f"{place}/{name}/__init__.py", f"{place}/__init__.py")
                home = next((_PACKAGE / home for home in homes if (_PACKAGE / home).is_file()), None)
                if home and home not in files:
                    files.add(home)
                    waiting.append(home)
    return files


def _digest(files: Iterable[Path], libraries: Iterable[str]) -> str:
    """The same wherever the package is installed, and whichever line ends the checkout has."""
    hashes = (key(path.name, hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()) for path in files)
    return key(*sorted(hashes), *map(_version, libraries))


@cache
def _version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""
