"""Where CPTs come from: paths, uploads, and the report itself."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from paaltoets.cpt.formats import MAX_BYTES, NoCptError, parse
from paaltoets.model import Document, Gap, InputError, Page, Text, Trace

Found = tuple[tuple[Trace, ...], tuple[Gap, ...]]

SUFFIXES = (".gef", ".xml", ".csv")
MAX_FILES = 2000

_CPT_WORDS = re.compile(r"(?i)conus|cone|sond|sounding|puntdruk|puntweerstand|tip resist|q[ _]?c|cpt|dk[mp]")

_UNUSABLE = Text("Sondeerbestand {name} is niet te gebruiken: {why}.", "CPT file {name} cannot be used: {why}.")
_IN_PART = Text("Een deel van {name} is niet te gebruiken: {why}.", "A part of {name} cannot be used: {why}.")
_NO_CPT = Text("{name} is geen sondering: {why}.", "{name} is not a CPT: {why}.")
_MISSING = Text("Sondeerbestand of map niet gevonden: {name}", "CPT file or folder not found: {name}")
_CLOSED = Text(
    "het is niet te openen; ontbreken er rechten, of staat het open in een ander programma",
    "it cannot be opened; permission may be lacking, or another program may hold it",
)
_SEVERAL = Text("het bevat {count} sonderingen, waar er één wordt verwacht", "it holds {count} CPTs, not one")
_EMPTY_FOLDER = Text(
    "De map {name} bevat geen .gef-, .xml- of .csv-bestand.", "Folder {name} holds no .gef, .xml or .csv file."
)
_HUGE_FOLDER = Text(
    "De map {name} bevat meer dan {most} sondeerbestanden; kies de map van dit project.",
    "Folder {name} holds more than {most} CPT files; choose this project's folder.",
)
_NAMED_FOLDER = Text(
    "NAAM=BESTAND vraagt om een bestand, maar {name} is een map.", "NAME=FILE needs a file, but {name} is a folder."
)


def read_file(name: str, data: bytes) -> Trace:
    """The one CPT in a GEF, BRO-XML or CSV file. Raises InputError when there is none that can be used."""
    return _only(name, read_cpts(name, data, chosen=True))


def read_files(files: Iterable[tuple[str, bytes]]) -> Found:
    """The CPTs in files given as (name, content), and a gap for each file that gave none."""
    traces: list[Trace] = []
    gaps: list[Gap] = []
    for name, data in files:
        try:
            found, unusable = read_cpts(name, data, chosen=False)
            traces += found
            gaps += unusable
        except InputError as error:
            gaps.append(Gap("cpt", error.text))
    return tuple(dict.fromkeys(traces)), tuple(gaps)


def read_paths(specs: Iterable[str]) -> Found:
    """The CPTs in files, folders and NAME=FILE pairs. A file named here must be usable; one in a folder need not be."""
    traces: list[Trace] = []
    gaps: list[Gap] = []
    for spec in specs:
        name, path = _split(spec)
        if not path.is_dir():
            found = read_cpts(path.name, _content(path), chosen=True)
            traces += [replace(_only(path.name, found), name=name, assigned=True)] if name else found[0]
            gaps += found[1]
        elif name:
            raise InputError(_NAMED_FOLDER.format(name=str(path)))
        else:
            for file in _files_in(path):
                try:
                    found = read_cpts(file.name, _content(file), chosen=False)
                    traces += found[0]
                    gaps += found[1]
                except InputError as error:
                    gaps.append(Gap("cpt", error.text))
    # A file given a name of its own may lie in a folder that was given too.
    renamed = {(trace.source, trace.qc) for trace in traces if trace.assigned}
    kept = (trace for trace in traces if trace.assigned or (trace.source, trace.qc) not in renamed)
    return tuple(dict.fromkeys(kept)), tuple(dict.fromkeys(gaps))


def from_report(document: Document, attachments: Iterable[tuple[str, bytes]] = ()) -> Found:
    """The CPTs attached to a report, then those plotted in it."""
    traces, gaps = read_files((name, data) for name, data in attachments if name.lower().endswith(SUFFIXES))
    if pages := [page for page in document.pages if _may_show_cpt(page)]:
        from paaltoets.cpt.plots import read_plots

        plotted, unread = read_plots(pages, document.source.name)
        return (*traces, *plotted), (*gaps, *unread)
    return traces, gaps


def _may_show_cpt(page: Page) -> bool:
    if not (page.curves or page.pictures or page.kind == "ocr"):
        return False
    return bool(
        _CPT_WORDS.search(" ".join([*(line.text for line in page.lines), *(word.text for word in page.turned)]))
    )


def read_cpts(name: str, data: bytes, *, chosen: bool) -> Found:
    source = PureWindowsPath(name).name or name  # splits at both kinds of slash
    try:
        traces, causes = parse(source, data, chosen=chosen)
    except InputError as error:
        message = _NO_CPT if isinstance(error, NoCptError) else _UNUSABLE
        raise type(error)(message.format(name=source, why=error.text)) from None
    return tuple(traces), tuple(Gap("cpt", _IN_PART.format(name=source, why=cause)) for cause in causes)


def _only(name: str, found: Found) -> Trace:
    """The name that a user gives to a file may have been meant for the CPT in it that cannot be used."""
    if (count := len(found[0]) + len(found[1])) != 1:
        raise InputError(_UNUSABLE.format(name=name, why=_SEVERAL.format(count=count)))
    return found[0][0]


def _split(spec: str) -> tuple[str, Path]:
    """A name and a path may both hold `=`, so the reading under which the file exists is the right one."""
    readings = [("", spec), *((spec[:at], spec[at + 1 :]) for at, sign in enumerate(spec) if sign == "=")]
    for name, rest in readings:
        for spelling in (rest, rest.strip().strip('"')):
            try:
                if spelling and (path := Path(spelling).expanduser()).exists():
                    return name.strip(), path
            except (OSError, RuntimeError, ValueError):  # too long, an unknown ~user, a character that no path holds
                continue
    raise InputError(_MISSING.format(name=spec))


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError:
        raise InputError(_UNUSABLE.format(name=path.name, why=_CLOSED)) from None


def _files_in(folder: Path) -> list[Path]:
    files = []
    for path in folder.rglob("*"):
        # Office and macOS leave companions such as ~$1.csv and ._1.gef beside the real file.
        if path.suffix.lower() in SUFFIXES and not path.name.startswith(("~$", "._")) and path.is_file():
            files.append(path)
            if len(files) > MAX_FILES:
                raise InputError(_HUGE_FOLDER.format(name=str(folder), most=MAX_FILES))
    if not files:
        raise InputError(_EMPTY_FOLDER.format(name=str(folder)))
    return sorted(files, key=Path.as_posix)
