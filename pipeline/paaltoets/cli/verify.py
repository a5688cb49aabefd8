"""`paaltoets verify`: a report or an application, to report.html and result.json."""

import os
from pathlib import Path
from typing import Annotated

import typer

from paaltoets.cli import common
from paaltoets.cli.common import helptext, option, say
from paaltoets.cli.single_run import single_run
from paaltoets.model import ROLE_NAMES, InputError, Lang, Result, Text, Verdict

EXIT: dict[Verdict, int] = {"consistent": 0, "discrepancies": 1, "incomplete": 3}
_MOST_LINES = 5

_UNQUOTED = Text(
    "{name} bestaat niet; zet een pad met spaties tussen aanhalingstekens.",
    "{name} does not exist; put a path with spaces in quotes.",
)


def register(app: typer.Typer) -> None:
    app.command(
        help=helptext(
            "Toets een funderingsadvies of een aanvraag.\n\nSchrijft report.html en result.json. "
            "Afsluitcode: 0 geen fouten gevonden, 1 fouten gevonden, 2 kon niet worden uitgevoerd, "
            "3 niet volledig getoetst.",
            "Check a foundation report or an application.\n\nWrites report.html and result.json. "
            "Exit status: 0 consistent, 1 discrepancies, 2 could not run, 3 incomplete.",
        )
    )(verify)


def verify(
    reports: Annotated[
        list[Path],
        typer.Argument(
            metavar="REPORT.pdf",
            help=helptext(
                "Het funderingsadvies, of een hele aanvraag: een zip, een map of meer bestanden.",
                "The foundation report, or a whole application: a zip, a folder or several files.",
            ),
        ),
    ],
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
    if loose := [path for path in reports[:-1] if not path.suffix and not os.path.lexists(path)]:
        raise InputError(_UNQUOTED.format(name=loose[0].name))
    out = out or common.default_folder(reports[0])
    with (
        common.progress(lang) as bar,
        common.interruptible(bar) as progress,
        single_run(),
    ):
        from paaltoets import pipeline, render, second_core
        from paaltoets.render.attached import by_pdf
        from paaltoets.render.files import require_writable, write_together

        # Both fail at once, before minutes of OCR are spent.
        files = pipeline.files_of(reports, password, without=out)
        require_writable(out)
        result = pipeline.verify(
            files,
            cpt=cpt or (),
            ocr=ocr,
            password=password,
            vocabulary=vocabulary,
            policy=policy,
            edition=edition,
            progress=progress,
        )
        progress(Text("Rapport schrijven", "Writing the report"), 0, 1)
        with pipeline.opened(files, result, password) as pdfs:
            own, apart = by_pdf(result) if files.is_one_pdf and result.documents else (result, {})
            as_json = second_core.later(render.result_json, own, lang)
            written = {out / "report.html": render.report_html(result, pdfs, lang), out / "result.json": as_json()}
            for folder, part in apart.items():
                written[out / folder / "report.html"] = render.report_html(part, pdfs, lang)
                written[out / folder / "result.json"] = render.result_json(part, lang)
    write_together(written)
    _summarise(result, lang)
    say(f"\n{Text('Rapport', 'Report')(lang)}: {out / 'report.html'}")
    for folder, part in apart.items():
        say(f"  {part.source.name}: {out / folder / 'report.html'}")
    raise typer.Exit(EXIT[result.verdict])


def _summarise(result: Result, lang: Lang) -> None:
    from paaltoets.pdf.ocr.libraries import CURES
    from paaltoets.render import checklist, summary, wording

    tally = summary.tally(result)(lang)
    say(f"{result.source.name}: {summary.headline(result)(lang)}" + (f" ({tally})" if tally else ""))
    for each in result.documents:
        if each.role not in ("other", "cpt") or each.remark:
            say(f"  {ROLE_NAMES[each.role](lang)}: {each.name}")
    if result.values:
        say(f"  {checklist.answers(result)(lang)}")
        counts = ", ".join(f"{wording.STATUS[status](lang)} {count}" for status, count in result.coverage.items())
        say(f"  {Text('Getallen', 'Numbers')(lang)}: {counts}")
        say(f"  {summary.advice_line(result)(lang)}")
        for _, line in summary.consequences(result):
            say(f"  {line(lang)}")
        if edition := summary.under_edition(result):
            say(f"  {edition(lang)}")
    if groups := summary.groups(result.findings):
        say()
    for number, group in enumerate(groups[:_MOST_LINES], 1):
        first = group[0]
        where = wording.pages((finding.page for finding in group if finding.page), most=3)(lang)
        where = summary.role_of(result, first.document, where)(lang) + where
        head = ", ".join(
            filter(None, (wording.SEVERITY[first.severity](lang), f"{len(group)}x" if group[1:] else "", where))
        )
        say(f"  {number}. [{head}] {' '.join(first.message(lang).split())}")
    if groups[_MOST_LINES:]:
        say(Text("  en nog {n}", "  and {n} more").format(n=len(groups) - _MOST_LINES), lang)
    if limits := summary.not_checked(result):
        say(Text("\nNiet getoetst:", "\nNot checked:"), lang)
    for line in limits:
        say(f"  - {line(lang)}")
    for gap in result.gaps:
        if gap.reason in CURES:
            say(f"\n{gap.reason(lang)}")
