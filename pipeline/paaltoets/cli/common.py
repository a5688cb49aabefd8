"""What the commands share: options, help in two languages, output and progress.

A command raises InputError for what it cannot use, and `main` turns that into one line and exit 2.
"""

import re
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Literal

import typer

from paaltoets.long_paths import plain
from paaltoets.model import Lang, OcrMode, Progress, Text, no_progress

COULD_NOT_RUN = 2
INTERRUPTED = 130

ENGLISH_HELP: dict[str, str] = {}

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def helptext(nl: str, en: str) -> str:
    """The `help=` of a command or an option: Dutch, and English under `--lang en`."""
    ENGLISH_HELP[nl] = en
    return nl


def option(name: str, metavar: str | None, nl: str, en: str) -> typer.models.OptionInfo:
    """For use in `Annotated[...]`."""
    info: typer.models.OptionInfo = typer.Option(name, metavar=metavar, help=helptext(nl, en))
    return info


# Name the parameter `lang`, with the default "nl": `paaltoets --lang en COMMAND` then reaches it too.
LangOption = Annotated[Lang, option("--lang", "nl|en", "Taal van de uitvoer.", "Language of the output.")]
ReportArgument = Annotated[
    Path, typer.Argument(metavar="REPORT.pdf", help=helptext("Het funderingsadvies.", "The foundation report."))
]
CptOption = Annotated[
    list[str] | None,
    option(
        "--cpt",
        "FILE_OR_DIR",
        "Sondering (GEF, BRO-XML, CSV), een map daarmee, of NAAM=BESTAND. Mag vaker.",
        "A CPT (GEF, BRO-XML, CSV), a folder of them, or NAME=FILE. May be repeated.",
    ),
]
OcrOption = Annotated[
    OcrMode,
    option(
        "--ocr",
        "auto|all|never",
        "Gescande pagina's lezen: waar een berekening kan staan, allemaal, of nooit.",
        "Read scanned pages: where they may hold a calculation, all of them, or never.",
    ),
]
PasswordOption = Annotated[
    str | None, option("--password", "P", "Wachtwoord van een beveiligde PDF.", "Password of a locked PDF.")
]
VocabularyOption = Annotated[
    Path | None,
    option(
        "--vocabulary", "FILE", "Eigen woorden voor kolomkoppen en labels.", "Your own words for headers and labels."
    ),
]
PolicyOption = Annotated[
    Path | None,
    option(
        "--policy", "FILE", "Eigen toetsbeleid (TOML): regels en grenzen.", "Your own policy (TOML): rules and limits."
    ),
]
EditionOption = Annotated[
    Literal["1991", "2006", "2012", "2017", "2025"] | None,
    option(
        "--edition",
        "YEAR",
        "Toon ook de draagkracht volgens deze uitgave van de norm: 1991, 2006, 2012, 2017 of 2025.",
        "Also show the capacities under this edition of the norm: 1991, 2006, 2012, 2017 or 2025.",
    ),
]


def default_folder(report: Path) -> Path:
    """Windows cannot make a folder whose name ends in a dot or a space."""
    return Path("outputs", report.stem.rstrip(". ") or "report")


def say(text: Text | str = "", lang: Lang = "nl", *, err: bool = False) -> None:
    """Print without markup. Control characters from a PDF or a file name do not reach the terminal."""
    line = text(lang) if isinstance(text, Text) else text
    print(_CONTROL.sub("?", plain(line)), file=sys.stderr if err else sys.stdout)


@contextmanager
def interruptible(show: Progress) -> Iterator[Progress]:
    """Ctrl-C ends the block at its next step, also when a library swallowed it or made another error of it."""
    pressed = False

    def press(number: int, frame: object) -> None:
        nonlocal pressed
        pressed = True
        raise KeyboardInterrupt

    def step(stage: Text, done: int, total: int) -> None:
        if pressed:
            raise KeyboardInterrupt
        show(stage, done, total)

    in_main = threading.current_thread() is threading.main_thread()
    if not in_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield show
        return
    signal.signal(signal.SIGINT, press)
    try:
        yield step
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if pressed:
            raise KeyboardInterrupt


@contextmanager
def progress(lang: Lang) -> Iterator[Progress]:
    """A bar with the time left, on a terminal only; it is gone when the block ends."""
    if not sys.stderr.isatty():
        yield no_progress
        return

    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TimeRemainingColumn(),
    )
    with bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(Text("Starten", "Starting")(lang), total=None)
        current = None

        def show(stage: Text, done: int, total: int) -> None:
            nonlocal current
            if stage != current:
                current = stage
                bar.reset(task, total=total, description=_CONTROL.sub("?", stage(lang)))
            bar.update(task, completed=done, total=total)

        yield show
