"""The launcher's second half, with the libraries at hand: `use.py DATA_FOLDER [FILE...] [--lang en]`."""

import os
import socket
import sys
import time
import webbrowser
import zlib
from contextlib import suppress
from pathlib import Path

import home
from home import COULD_NOT_RUN, PROJECT, say

_USUAL_PORT = 8997
_CPT_SUFFIXES = (".gef", ".xml", ".csv")
_VERDICTS = (0, 1, 3)  # the exit statuses that come with a report


def main(args: list[str]) -> int:
    folder, *rest = args
    if "--lang" in rest:
        at = rest.index("--lang")
        del rest[at : at + 2]
    return verify(Path(folder), [Path(name).absolute() for name in rest]) if rest else review(Path(folder))


def verify(folder: Path, dropped: list[Path]) -> int:
    """Each in turn. CPT files that are dropped with a single report are its CPTs."""
    cpts = [path for path in dropped if path.suffix.lower() in _CPT_SUFFIXES]
    reports = [path for path in dropped if path not in cpts]
    if len(reports) != 1:
        reports, cpts = dropped, []
    status = 0
    for report in reports:
        say(f"\n{report.name} wordt getoetst...", f"\nChecking {report.name}...")
        # Every project has its advies.pdf.
        out = folder / "rapporten" / f"{report.stem[:60]}-{zlib.crc32(os.fsencode(report)):08x}"
        page = out / "report.html"
        verdict = _paaltoets("verify", str(report), *(f"--cpt={path}" for path in cpts), f"--out={out}")
        if verdict not in _VERDICTS or not webbrowser.open(str(page) if sys.platform == "win32" else page.as_uri()):
            status = COULD_NOT_RUN  # which keeps the window open, with the cause or the report's place
    return status


def review(folder: Path) -> int:
    """The lock tells whether this user's page runs. A taken port does not: on a shared server it may be another's."""
    note = folder / "port.txt"
    for _ in range(60):
        with home.lock(folder / "page.lock") as ours:
            if ours:
                port = _free(_noted(note) or _USUAL_PORT)
                note.write_text(str(port))
                say("Laat dit venster open zolang u paaltoets gebruikt.", "Keep this window open while you work.")
                return _paaltoets("serve", "--open", f"--port={port}", f"--store={folder / home.STORE}")
        with suppress(OSError):
            if port := _noted(note):
                socket.create_connection(("127.0.0.1", port), timeout=5).close()
                webbrowser.open(f"http://127.0.0.1:{port}/")
                return 0
        time.sleep(0.5)
    say(
        "paaltoets draait al, maar antwoordt niet. Sluit het andere venster en probeer het opnieuw.",
        "paaltoets is running already, but does not answer. Close the other window and try again.",
    )
    return COULD_NOT_RUN


def _noted(note: Path) -> int:
    with suppress(OSError, ValueError):
        return port if 0 < (port := int(note.read_text())) < 2**16 else 0
    return 0


def _free(preferred: int) -> int:
    """The same as last time where possible, so that bookmarks keep working."""
    from paaltoets.model import InputError
    from paaltoets.web.server import listen

    with suppress(InputError), listen(preferred):
        return preferred
    with listen(0) as listener:
        return int(listener.getsockname()[1])


def _paaltoets(*args: str) -> int:
    from paaltoets import cli

    return cli.main([*args, "--lang", home.language()])


if __name__ == "__main__":
    sys.path[:0] = [str(PROJECT / "pipeline"), str(PROJECT / "schemas")]
    sys.exit(main(sys.argv[1:]))
