"""`paaltoets archive`: run a folder of reports, see the outcome, and compare runs."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from paaltoets.cli import common
from paaltoets.cli.archive_options import (
    DEFAULT_STORE,
    AgainstOption,
    FolderArgument,
    JobsOption,
    JsonOption,
    KeepOption,
    MemoryOption,
    RehashOption,
    ReportsOption,
    RetryOption,
    RunOption,
    SchedulerOption,
    StoreOption,
    TimeOption,
    warn_if_synchronised,
)
from paaltoets.cli.archive_progress import progress
from paaltoets.cli.common import LangOption, helptext, option, say
from paaltoets.model import InputError, Lang, Text

if TYPE_CHECKING:
    from paaltoets.archive.history import Run
    from paaltoets.store.database import Store

_DONE = Text(
    "Run {run}: {files} bestanden; {read} gelezen en {checked} getoetst in deze run.",
    "Run {run}: {files} files; {read} read and {checked} checked in this run.",
)
_NEXT = Text(
    "Bekijk ze met 'paaltoets archive list' of 'paaltoets archive report'.",
    "See them with 'paaltoets archive list' or 'paaltoets archive report'.",
)
_RESUME = Text(
    "Wat klaar was is bewaard; dezelfde opdracht gaat verder.", "What was done is kept; the same command resumes."
)
_NO_BASELINE = Text(
    "Er is geen referentie. Leg er een vast met 'paaltoets archive baseline', of geef --against.",
    "There is no baseline. Pin one with 'paaltoets archive baseline', or give --against.",
)
_LEFT_OUT = Text(
    "Zonder resultaat, en dus niet in de export: {count} bestanden; zie 'paaltoets archive list'.",
    "Without a result, and so not in the export: {count} files; see 'paaltoets archive list'.",
)
_OVER_STORE = Text(
    "{path} is de opslag zelf; kies een andere naam.", "{path} is the store itself; choose another name."
)


def register(app: typer.Typer) -> None:
    archive = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    for name, command, nl, en in (
        ("run", run, "Toets alle PDF's onder een map.", "Check every PDF under a folder."),
        ("list", list_files, "Toon de bestanden, de riskantste eerst.", "List the files, the riskiest first."),
        ("report", report, "Schrijf een overzicht in HTML.", "Write an overview in HTML."),
        ("export", export, "Schrijf alle getallen en bevindingen uit.", "Write out all values and findings."),
        ("baseline", baseline, "Leg een run vast als referentie.", "Pin a run as the baseline."),
        ("diff", diff, "Vergelijk twee runs; afsluitcode 1 bij verschil.", "Compare two runs; exit 1 if they differ."),
        ("runs", runs, "Toon de runs in de opslag.", "List the runs in the store."),
        ("prune", prune, "Verwijder oude runs en maak ruimte vrij.", "Delete old runs and free their space."),
    ):
        archive.command(name, help=helptext(nl, en))(command)
    app.add_typer(
        archive,
        name="archive",
        help=helptext("Toets een heel archief en zie wat er verandert.", "Check a whole archive and see what changes."),
    )


def run(
    folder: FolderArgument,
    store: StoreOption = DEFAULT_STORE,
    ocr: common.OcrOption = "auto",
    edition: common.EditionOption = None,
    policy: common.PolicyOption = None,
    vocabulary: common.VocabularyOption = None,
    password: common.PasswordOption = None,
    jobs: JobsOption = None,
    time_limit: TimeOption = 1800,
    memory_limit: MemoryOption = 4096,
    retry: RetryOption = False,
    rehash: RehashOption = False,
    scheduler: SchedulerOption = None,
    lang: LangOption = "nl",
) -> None:
    from paaltoets.archive import history, listing
    from paaltoets.archive.cluster import DaskRunner
    from paaltoets.archive.isolation import Limits
    from paaltoets.archive.run import Settings, run_archive
    from paaltoets.archive.runners import LocalRunner, Runner

    warn_if_synchronised(store, lang)
    limits = Limits(time_limit, memory_limit)
    runner: Runner = LocalRunner(jobs, limits)
    if scheduler:
        runner = DaskRunner(scheduler, limits, lambda text: say(text, lang, err=True))
    settings = Settings(ocr, edition, vocabulary, policy, password, retry, rehash)
    try:
        with closing(runner), progress(lang) as show:
            effort = run_archive(folder, store, runner, settings, show)
    except KeyboardInterrupt:
        say(_RESUME, lang, err=True)
        raise
    with _opened(store, str(effort.run), lang) as (opened, done):
        counts = history.verdicts(opened, done.id)
        say(_DONE.format(run=done.id, files=sum(counts.values()), read=effort.read, checked=effort.checked), lang)
        _print(listing.tally(counts, lang))
        if edition:
            _print(("", *listing.losses(history.entries(opened, done), edition, lang), ""))
    say(_NEXT, lang)


def list_files(
    store: StoreOption = DEFAULT_STORE, run: RunOption = None, as_json: JsonOption = False, lang: LangOption = "nl"
) -> None:
    from paaltoets.archive import history, listing

    with _opened(store, run, lang) as (opened, chosen):
        entries = history.entries(opened, chosen)
    if as_json:
        print("[\n" + ",\n".join(json.dumps(listing.as_json(entry, lang)) for entry in entries) + "\n]")
        return
    _print(listing.as_lines(entries, lang))
    if chosen.setup.edition:
        _print(("", *listing.losses(entries, chosen.setup.edition, lang)))


def report(
    store: StoreOption = DEFAULT_STORE,
    out: Annotated[
        Path,
        option(
            "--out", "DIR", "Map voor index.html, of een naam op .html.", "Folder for index.html, or a name in .html."
        ),
    ] = Path("outputs", "archive"),
    run: RunOption = None,
    reports: ReportsOption = None,
    jobs: JobsOption = None,
    password: common.PasswordOption = None,
    lang: LangOption = "nl",
) -> None:
    from paaltoets.archive import history, overview, pages
    from paaltoets.archive.runners import LocalRunner
    from paaltoets.render import write_atomically

    named = out.suffix.lower() in (".html", ".htm")
    index, folder = (out, out.with_name(f"{out.stem}-reports")) if named else (out / "index.html", out / "reports")
    with _opened(store, run, lang) as (opened, chosen), closing(LocalRunner(jobs)) as runner, progress(lang) as show:
        _refuse_harm(opened, index, folder)
        entries = history.entries(opened, chosen)
        links, troubles = pages.write(opened, chosen, entries, reports, folder, runner, lang, password, show)
        write_atomically(index, overview.page(chosen, entries, links, lang))
    for trouble in troubles:
        say(trouble, lang, err=True)
    say(str(index))


def export(
    store: StoreOption = DEFAULT_STORE,
    out: Annotated[Path, option("--out", "DIR", "Map voor de uitvoer.", "Folder for the output.")] = Path(
        "outputs", "archive"
    ),
    run: RunOption = None,
    kind: Annotated[
        Literal["csv", "xlsx", "both"], option("--format", "csv|xlsx|both", "Soort bestand.", "Kind of file.")
    ] = "both",
    lang: LangOption = "nl",
) -> None:
    from paaltoets.archive import history, listing

    with _opened(store, run, lang) as (opened, chosen), progress(lang) as show:
        _refuse_harm(opened, out)
        entries = history.entries(opened, chosen)
        written = listing.export(opened, entries, out, kind, lang, show)
    if absent := sum(not entry.result for entry in entries):
        say(_LEFT_OUT.format(count=absent), lang, err=True)
    _print(map(str, written))


def baseline(
    store: StoreOption = DEFAULT_STORE,
    run: RunOption = None,
    name: Annotated[str, option("--name", "NAME", "Naam van de referentie.", "Name of the baseline.")] = "baseline",
    out: Annotated[
        Path | None,
        option("--out", "FILE", "Schrijf haar ook als tekst, voor versiebeheer.", "Also write it as text, to commit."),
    ] = None,
    remove: Annotated[bool, option("--remove", None, "Maak de referentie los.", "Unpin the baseline.")] = False,
    lang: LangOption = "nl",
) -> None:
    from paaltoets.archive import history, snapshot
    from paaltoets.render.files import replacing

    with _opened(store, run) as (opened, chosen):
        _refuse_harm(opened, out, changes_store=True)
        if remove:
            history.unpin(opened, name)
            return
        history.pin(opened, chosen, name)
        if out:
            with replacing(out) as stream:
                stream.writelines(line.encode() for line in snapshot.lines(snapshot.of_run(opened, chosen)))
    pinned = Text("Run {run} is vastgelegd als '{name}'.", "Run {run} is pinned as '{name}'.")
    say(pinned.format(run=chosen.id, name=name), lang)


def diff(
    store: StoreOption = DEFAULT_STORE,
    run: RunOption = None,
    against: AgainstOption = None,
    junit: Annotated[Path | None, option("--junit", "FILE", "Schrijf ook JUnit XML.", "Also write JUnit XML.")] = None,
    as_json: JsonOption = False,
    everything: Annotated[bool, option("--all", None, "Kort niets in.", "Abridge nothing.")] = False,
    lang: LangOption = "nl",
) -> None:
    from paaltoets.archive import diff, diff_output, history, snapshot
    from paaltoets.render import write_atomically

    with _opened(store, run) as (opened, chosen):
        _refuse_harm(opened, junit)
        names = {name for known in history.runs(opened) for name in (str(known.id), *known.baselines)}
        if against is None and history.DEFAULT_BASELINE not in names:
            raise InputError(_NO_BASELINE)
        if against and against not in names and (Path(against).suffix or Path(against).exists()):
            before = snapshot.of_file(Path(against))
        else:
            earlier = history.find_run(opened, against or history.DEFAULT_BASELINE)
            before, against = snapshot.of_run(opened, earlier), f"run {earlier.id}"
        comparison = diff.compare(before, snapshot.of_run(opened, chosen))
    if junit:
        write_atomically(junit, diff_output.as_junit(comparison, lang))
    if as_json:
        json.dump(diff_output.as_json(comparison), sys.stdout, indent=1)
        print()
    else:
        heading = Text("Run {run} vergeleken met {against}", "Run {run} compared with {against}")
        say(heading.format(run=chosen.id, against=against), lang)
        _print(diff_output.as_lines(comparison, lang, None if everything else 10))
    raise typer.Exit(1 if comparison.changed else 0)


def runs(store: StoreOption = DEFAULT_STORE, lang: LangOption = "nl") -> None:
    from paaltoets.archive import history, listing

    with _opened(store, None) as (opened, _):
        _print(listing.run_line(run, history.verdicts(opened, run.id), lang) for run in history.runs(opened))


def prune(
    store: StoreOption = DEFAULT_STORE,
    keep: KeepOption = 2,
    lang: LangOption = "nl",
) -> None:
    from paaltoets.archive import history

    with _opened(store, None) as (opened, _):
        _refuse_harm(opened, changes_store=True)
        gone = history.prune(opened, keep)
    done = Text("Runs verwijderd: {gone}. De opslag is nu {mb} MB.", "Runs deleted: {gone}. The store is now {mb} MB.")
    say(done.format(gone=gone, mb=round(store.stat().st_size / 1e6)), lang)


@contextmanager
def _opened(path: Path, run: str | None, warn_in: Lang | None = None) -> Iterator[tuple["Store", "Run"]]:
    from paaltoets.archive import history
    from paaltoets.store.database import open_store

    with open_store(path, create=False) as store:
        chosen = history.find_run(store, run)
        if warn_in and not chosen.finished:
            say(history.UNFINISHED.format(run=chosen.id), warn_in, err=True)
        yield store, chosen


def _refuse_harm(store: "Store", *outputs: Path | None, changes_store: bool = False) -> None:
    """No output goes into a folder that the store knows as an archive, or over the store."""
    from paaltoets.archive import history, inventory

    archives = {run.root for run in history.runs(store)}
    for output in filter(None, (*outputs, store.path if changes_store else None)):
        inventory.refuse_inside(output, archives)
    for output in filter(None, outputs):
        if output.exists() and output.samefile(store.path):
            raise InputError(_OVER_STORE.format(path=str(output)))


def _print(lines: Iterable[str]) -> None:
    for line in lines:
        say(line)
