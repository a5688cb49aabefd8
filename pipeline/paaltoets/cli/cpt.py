"""`paaltoets cpt`: the CPTs that a report plots, as CSV and GEF files."""

import datetime
import os
from pathlib import Path
from typing import Annotated

import typer

from paaltoets.cli import common
from paaltoets.cli.common import helptext, option, say
from paaltoets.model import InputError, Text, number

NOT_ALL_READ = 3

_WRITTEN = Text(
    "{name}: NAP {top} tot {bottom} m, in {stem}.csv en .gef", "{name}: NAP {top} to {bottom} m, in {stem}.csv and .gef"
)
_ON_PAGE = Text("Pagina {page}: {reason}", "Page {page}: {reason}")
_NONE = Text("Geen leesbare sondeergrafiek gevonden.", "No readable CPT plot was found.")
_NO_TEXT = Text(
    "Pagina's zonder leesbare tekst, niet doorzocht: {pages}.", "Pages without readable text, not searched: {pages}."
)
_NOT_OURS = Text(
    "{path} bestaat al en is niet door paaltoets gemaakt; kies met --out een andere map.",
    "{path} exists and was not made by paaltoets; choose another folder with --out.",
)


def register(app: typer.Typer) -> None:
    app.command(
        help=helptext(
            "Haal de sondeergrafieken uit een rapport.\n\nSchrijft per sondering NAAM.csv en NAAM.gef. Afsluitcode: "
            "0 alle gevonden grafieken gelezen, 2 kon niet worden uitgevoerd, 3 geen of niet alle gelezen.",
            "Take the CPT plots out of a report.\n\nWrites NAME.csv and NAME.gef for each CPT. Exit status: "
            "0 all plots found were read, 2 could not run, 3 none or not all were read.",
        )
    )(cpt)


def cpt(
    report: common.ReportArgument,
    out: Annotated[
        Path | None,
        option(
            "--out",
            "DIR",
            "Map voor de bestanden; anders outputs/<naam van het rapport>/cpt.",
            "Folder for the files; else outputs/<name of the report>/cpt.",
        ),
    ] = None,
    lang: common.LangOption = "nl",
    password: common.PasswordOption = None,
) -> None:
    from paaltoets import pdf
    from paaltoets.cpt import export, from_report, read_sheets
    from paaltoets.render.files import write_together

    out = out or Path("outputs", report.stem, "cpt")
    with common.progress(lang) as progress, pdf.open_pdf(report, password) as file:
        document = pdf.read_text(file, progress)
        sheets = read_sheets(file, document, progress=progress)
    document = sheets.removed_from(document)
    traces, gaps = from_report(document)
    traces, gaps = (*traces, *sheets.traces), (*gaps, *sheets.gaps)
    stems = export.file_stems(traces)
    files: dict[Path, str | bytes] = {}
    for trace, stem in zip(traces, stems, strict=True):
        gef, csv = out / f"{stem}.gef", out / f"{stem}.csv"
        _spare_originals(gef, csv)
        files |= {gef: export.as_gef(trace, datetime.date.today()), csv: export.as_csv(trace)}
    write_together(files)
    for trace, stem in zip(traces, stems, strict=True):
        top, bottom = number(trace.level[0], 2), number(trace.level[-1], 2)
        say(_WRITTEN.format(name=trace.name, top=top, bottom=bottom, stem=str(out / stem)), lang)
        for remark in trace.remarks:
            say(f"  {remark(lang)}")
    for gap in gaps:
        say(_ON_PAGE.format(page=gap.page or "?", reason=gap.reason), lang)
    if unread := [str(page.number) for page in document.pages if page.kind in ("unread", "failed")]:
        say(_NO_TEXT.format(pages=", ".join(unread)), lang)
    if not traces:
        say(_NONE, lang)
    raise typer.Exit(NOT_ALL_READ if gaps or not traces else 0)


def _spare_originals(gef: Path, csv: Path) -> None:
    """A measured file of the same name is worth more than its plot. A CSV is ours if the GEF beside it is."""
    from paaltoets.cpt.formats.gef import DIGITISED

    try:
        ours = gef.is_file() and DIGITISED.encode() in gef.read_bytes()[:2000]
    except OSError:
        ours = False
    for path in (gef, csv):
        if not ours and os.path.lexists(path):
            raise InputError(_NOT_OURS.format(path=str(path)))
