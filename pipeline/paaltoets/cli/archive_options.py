"""The options of `paaltoets archive`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from paaltoets.cli.common import helptext, option, say
from paaltoets.long_paths import plain
from paaltoets.model import Lang, Text

DEFAULT_STORE = Path("outputs", "paaltoets.sqlite")

_IN_ONEDRIVE = Text(
    "Let op: de opslag staat in OneDrive, dat hem tijdens het schrijven kan beschadigen en de rapporten naar de cloud "
    "kopieert. Kies met --store een plaats daarbuiten.",
    "Note: the store lies in OneDrive, which can damage it during writing and copies the reports to the cloud. "
    "Choose a place outside it with --store.",
)


def warn_if_synchronised(store: Path, lang: Lang) -> None:
    """OneDrive often holds the desktop and the documents without the user's knowing."""
    roots = filter(None, map(os.environ.get, ("OneDrive", "OneDriveCommercial", "OneDriveConsumer")))
    if any(Path(plain(os.path.realpath(store))).is_relative_to(os.path.realpath(root)) for root in roots):
        say(_IN_ONEDRIVE, lang, err=True)


def at_least(least: float, name: str, metavar: str, nl: str, en: str) -> typer.models.OptionInfo:
    info: typer.models.OptionInfo = typer.Option(name, metavar=metavar, min=least, help=helptext(nl, en))
    return info


FolderArgument = Annotated[
    Path, typer.Argument(metavar="DIR", help=helptext("De map met rapporten.", "The folder of reports."))
]
StoreOption = Annotated[
    Path, option("--store", "FILE", "De opslag: één SQLite-bestand.", "The store: one SQLite file.")
]
RunOption = Annotated[
    str | None,
    option(
        "--run", "RUN", "Nummer of naam van een run; anders de laatste.", "Number or name of a run; else the latest."
    ),
]
AgainstOption = Annotated[
    str | None,
    option(
        "--against",
        "RUN_OR_FILE",
        "Nummer of naam van een run, of een referentiebestand; anders de vastgelegde referentie.",
        "Number or name of a run, or a baseline file; else the pinned baseline.",
    ),
]
JsonOption = Annotated[bool, option("--json", None, "Geef JSON.", "Print JSON.")]
JobsOption = Annotated[
    int | None, at_least(1, "--jobs", "N", "Aantal processen; anders één per kern.", "Processes; else one a core.")
]
TimeOption = Annotated[
    float,
    at_least(
        0.001,
        "--time-limit",
        "SECONDS",
        "Langste tijd voor het lezen, en voor het toetsen, van één bestand.",
        "Longest time for reading one file, and for checking it.",
    ),
]
MemoryOption = Annotated[
    int, at_least(1, "--memory-limit", "MB", "Meeste geheugen voor één proces.", "Most memory for one process.")
]
RetryOption = Annotated[
    bool, option("--retry", None, "Probeer mislukte bestanden opnieuw.", "Try the files that failed again.")
]
RehashOption = Annotated[
    bool,
    option(
        "--rehash",
        None,
        "Controleer ook de inhoud van bestanden met dezelfde grootte en datum.",
        "Check the content also of files whose size and date are unchanged.",
    ),
]
SchedulerOption = Annotated[
    str | None, option("--scheduler", "ADDRESS", "Reken op dit Dask-cluster.", "Do the work on this Dask cluster.")
]
KeepOption = Annotated[
    int,
    at_least(
        1, "--keep", "N", "Zoveel runs blijven per map, naast de referenties.", "Runs kept a folder, besides baselines."
    ),
]
ReportsOption = Annotated[
    int | None,
    at_least(
        0,
        "--reports",
        "N",
        "Schrijf alleen van de N riskantste het volledige toetsrapport.",
        "Write the full report of the N riskiest only.",
    ),
]
