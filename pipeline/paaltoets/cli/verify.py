"""`paaltoets verify`: one report, to report.html and result.json."""

from pathlib import Path
from typing import Annotated

import typer

from paaltoets.cli import common
from paaltoets.cli.common import helptext, option, say
from paaltoets.model import Text, Verdict

EXIT: dict[Verdict, int] = {"consistent": 0, "discrepancies": 1, "incomplete": 3}


def register(app: typer.Typer) -> None:
    app.command(
        help=helptext(
            "Toets een funderingsadvies.\n\nSchrijft report.html en result.json. Afsluitcode: 0 geen fouten gevonden, "
            "1 fouten gevonden, 2 kon niet worden uitgevoerd, 3 niet volledig getoetst.",
            "Check a foundation report.\n\nWrites report.html and result.json. Exit status: 0 consistent, "
            "1 discrepancies, 2 could not run, 3 incomplete.",
        )
    )(verify)


def verify(
    report: common.ReportArgument,
    cpt: common.CptOption = None,
    out: Annotated[
        Path | None,
        option(
            "--out",
            "DIR",
            "Map voor de uitvoer; anders outputs/<naam van het rapport>.",
            "Folder for the output; else outputs/<name of the report>.",
        ),
    ] = None,
    lang: common.LangOption = "nl",
    ocr: common.OcrOption = "auto",
    password: common.PasswordOption = None,
    vocabulary: common.VocabularyOption = None,
    policy: common.PolicyOption = None,
    edition: common.EditionOption = None,
) -> None:
    from paaltoets import pdf, pipeline, render

    out = out or Path("outputs", report.stem)
    with common.progress(lang) as progress:
        result = pipeline.verify(
            report,
            cpt=cpt or (),
            ocr=ocr,
            password=password,
            vocabulary=vocabulary,
            policy=policy,
            edition=edition,
            progress=progress,
        )
        progress(Text("Rapport schrijven", "Writing the report"), 0, 1)
        render.write_atomically(out / "result.json", render.result_json(result, lang))
        with pdf.open_pdf(report, password) as file:
            render.write_atomically(out / "report.html", render.report_html(result, file, lang))
    say(render.wording.VERDICT[result.verdict], lang)
    raise typer.Exit(EXIT[result.verdict])
