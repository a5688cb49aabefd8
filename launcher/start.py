"""The launcher's first half, on any Python and without libraries: install those, then hand over to `use.py`.

Only the libraries are installed. paaltoets runs from this folder, so a newer one works as soon as it is unpacked.
"""

import os
import re
import sqlite3
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import home
import pythons
from home import COULD_NOT_RUN, PROJECT, say

_INSTALLED = "installed.txt"  # written last, so an installation that was broken off is done again
_DOWNLOAD = "https://www.python.org/downloads/windows/"


def main() -> int:
    sys.argv[1:] = dropped(os.environ.get("PAALTOETS_STARTED_AS", "")) or sys.argv[1:]
    folder = home.data_folder()
    python = best(pythons.suitable(), folder)
    if not python:
        say(
            f"paaltoets heeft een 64-bits Python nodig. Installeer Python 3.14 (64-bit) van {_DOWNLOAD}",
            f"paaltoets needs a 64-bit Python. Install Python 3.14 (64-bit) from {_DOWNLOAD}",
        )
        return COULD_NOT_RUN
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if not prepare(python, folder / python.venv):
            say(
                "\nDe installatie is mislukt; de oorzaak staat hierboven. Controleer de internetverbinding (of de "
                "proxy) en de vrije schijfruimte, en probeer het opnieuw. Helpt dat niet, installeer dan Python 3.14 "
                f"(64-bit) van {_DOWNLOAD}",
                "\nThe installation failed; the cause is given above. Check the internet connection (or the proxy) "
                "and the free disk space, and try again. If that does not help, install Python 3.14 (64-bit) from "
                f"{_DOWNLOAD}",
            )
            return COULD_NOT_RUN
        use = PROJECT / "launcher" / "use.py"
        return subprocess.call([_interpreter(folder / python.venv), "-E", use, folder, *sys.argv[1:]])
    except (OSError, sqlite3.Error) as error:
        say(f"paaltoets kan niet werken in {folder}: {error}", f"paaltoets cannot work in {folder}: {error}")
        return COULD_NOT_RUN
    except KeyboardInterrupt:
        return 0


def dropped(line: str) -> list[str]:
    """The arguments in the line with which Explorer started cmd.exe, which itself cuts a name at `&` and drops `^`."""
    found = re.search(r' /c ""[^"]*\\start-paaltoets\.cmd"(.*)"\s*$', line, re.IGNORECASE)
    return [word.replace('"', "") for word in re.findall(r'(?:[^ "]|"[^"]*")+', found[1])] if found else []


def best(found: list[pythons.Python], folder: Path) -> pythons.Python | None:
    """One with OCR; then one that needs no new download; then the newest."""
    return max(found, key=lambda it: (it.has_ocr, (folder / it.venv / _INSTALLED).exists(), it.version), default=None)


def prepare(python: pythons.Python, venv: Path) -> bool:
    """Whether the libraries are there. Of two that start together, one installs and the other waits."""
    told = False
    while True:
        with home.lock(venv.parent / "install.lock") as ours:
            if ours:
                return _install(python, venv)
        if not told:
            say("Wachten op de installatie in het andere venster...", "Waiting for the other window to install...")
            told = True
        time.sleep(1)


def _install(python: pythons.Python, venv: Path) -> bool:
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + (project["optional-dependencies"]["ocr"] if python.has_ocr else [])
    stamp, interpreter = venv / _INSTALLED, _interpreter(venv)
    whole = stamp.exists() and pythons.described(interpreter)  # its Python may have been removed or moved
    if whole and stamp.read_text(encoding="utf-8").splitlines() == wanted:
        return True
    say(
        f"paaltoets haalt eenmalig zijn bibliotheken op, naar {venv}. Dat duurt enkele minuten.\n",
        f"paaltoets fetches its libraries, once, into {venv}. That takes a few minutes.\n",
    )
    stamp.unlink(missing_ok=True)
    if not whole and subprocess.call([python.path, "-I", "-m", "venv", "--clear", venv]):
        return False
    pip = [interpreter, "-I", "-m", "pip", "install", "--prefer-binary", "--disable-pip-version-check"]
    if subprocess.call([*pip, *wanted]):
        return False
    stamp.write_text("\n".join(wanted), encoding="utf-8")
    return True


def _interpreter(venv: Path) -> str:
    return str(venv / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))


if __name__ == "__main__":
    sys.exit(main())
