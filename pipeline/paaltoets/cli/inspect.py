"""`paaltoets inspect`: what was read as what on one page."""

from pathlib import Path
from typing import Annotated

import typer

from paaltoets.cli import common
from paaltoets.cli.common import helptext, option, say
from paaltoets.model import InputError, Text

_NO_PAGE = Text(
    "{name} heeft geen pagina {page}; kies 1 tot en met {pages}.", "{name} has no page {page}; choose 1 to {pages}."
)


def register(app: typer.Typer) -> None:
    app.command(
        help=helptext(
            "Toon hoe een pagina is gelezen.\n\nTekent op de pagina welk getal als welke grootheid is gelezen, "
            "toont de blokken, kandidaten en beslissende sommen, "
            "en noemt de onbekende koppen met een opzet voor een eigen woordenlijst.",
            "Show how a page was read.\n\nDraws on the page which number was read as which quantity, "
            "shows the blocks, the candidates and the deciding sums, "
            "and lists the unknown headers with a start for a vocabulary of your own.",
        )
    )(inspect)


def inspect(
    report: common.ReportArgument,
    page: Annotated[int, option("--page", "N", "De pagina, geteld vanaf 1.", "The page, counted from 1.")],
    out: Annotated[
        Path | None,
        option(
            "--out",
            "DIR",
            "Map voor page-N.png; anders outputs/<naam van het rapport>.",
            "Folder for page-N.png; else outputs/<name of the report>.",
        ),
    ] = None,
    lang: common.LangOption = "nl",
    ocr: common.OcrOption = "auto",
    password: common.PasswordOption = None,
    vocabulary: common.VocabularyOption = None,
) -> None:
    from paaltoets import pdf, pipeline
    from paaltoets.meaning import load_vocabulary
    from paaltoets.proof.lookup.facts import Facts
    from paaltoets.render import files, inspected_steps, inspection

    folder = out or common.default_folder(report)
    words = load_vocabulary(vocabulary)
    with pdf.open_pdf(report, password) as file, common.progress(lang) as bar, common.interruptible(bar) as progress:
        if not 1 <= page <= file.source.pages:
            raise InputError(_NO_PAGE.format(name=file.source.name, page=page, pages=file.source.pages))
        files.require_writable(folder)
        # The whole report, since a table may take its header and its scope from earlier pages.
        _, steps, _ = pipeline.read_pages(file, (), ocr, words, progress)
        reading = Facts(steps.reading).reading  # in which a guess has no name
        picture = inspection.picture(file, reading, page, lang)
    target = folder / f"page-{page}.png"
    files.write_atomically(target, picture)
    made = inspected_steps.account(steps, page, lang)
    for line in (*made, *inspection.account(reading, page, lang)):
        say(line)
    if headers := inspection.unknown_headers(reading, page):
        say("\n".join(inspection.snippet(headers, lang)) + "\n")
    say(f"{Text('Afbeelding', 'Picture')(lang)}: {target}")
