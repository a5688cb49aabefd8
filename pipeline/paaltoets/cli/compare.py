"""`paaltoets compare`: what a revised report resolves, keeps and adds."""

from pathlib import Path
from typing import Annotated

import typer

from paaltoets.cli import common
from paaltoets.cli.common import helptext, option, say
from paaltoets.cli.verify import EXIT

_MOST_LISTED = 40


def register(app: typer.Typer) -> None:
    app.command(
        help=helptext(
            "Vergelijk een herzien rapport met het vorige.\n\nToont welke bevindingen zijn opgelost, blijven of nieuw "
            "zijn, en welke getallen veranderden. De afsluitcode is die van verify voor het nieuwe rapport, en 3 als "
            "van een fout niet vaststaat dat ze is opgelost.",
            "Compare a revised report with the previous one.\n\nShows which findings are resolved, remain or are new, "
            "and which numbers changed. The exit status is that of verify for the new report, and 3 when an error "
            "is not known to be resolved.",
        )
    )(compare)


def compare(
    old: Annotated[
        Path, typer.Argument(metavar="OLD.pdf", help=helptext("De vorige versie.", "The previous version."))
    ],
    new: Annotated[
        Path, typer.Argument(metavar="NEW.pdf", help=helptext("De herziene versie.", "The revised version."))
    ],
    cpt: common.CptOption = None,
    as_json: Annotated[bool, option("--json", None, "Schrijf JSON.", "Print JSON.")] = False,
    everything: Annotated[
        bool, option("--all", None, "Kort de lijsten met getallen niet in.", "Do not cut the lists of numbers short.")
    ] = False,
    lang: common.LangOption = "nl",
    ocr: common.OcrOption = "auto",
    password: common.PasswordOption = None,
    vocabulary: common.VocabularyOption = None,
    policy: common.PolicyOption = None,
) -> None:
    from paaltoets import pipeline
    from paaltoets.render import compare_words
    from paaltoets.render.compare import compare as compare_results

    with common.progress(lang) as progress:
        before, after = (
            pipeline.verify(
                path, cpt=cpt or (), ocr=ocr, password=password, vocabulary=vocabulary, policy=policy, progress=progress
            )
            for path in (old, new)
        )
    comparison = compare_results(before, after)
    if as_json:
        say(compare_words.as_json(comparison, lang))
    else:
        for line in compare_words.lines(comparison, lang, None if everything else _MOST_LISTED):
            say(line)
    in_doubt = any(change.old and change.old.severity == "error" for change in comparison.with_fate("unconfirmed"))
    raise typer.Exit(EXIT["incomplete" if in_doubt and after.verdict == "consistent" else after.verdict])
