"""`paaltoets serve`: the review page."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from paaltoets.cli import common
from paaltoets.cli.archive_options import DEFAULT_STORE, warn_if_synchronised
from paaltoets.cli.common import helptext, option, say
from paaltoets.cli.dossier import StoreOption, TemplateOption, read_template
from paaltoets.model import Text


def register(app: typer.Typer) -> None:
    app.command(
        help=helptext(
            "Beoordeel rapporten in de browser.\n\nDe pagina is alleen op deze computer te bereiken. Stop met Ctrl-C.",
            "Review reports in the browser.\n\nThe page can be reached from this computer only. Stop with Ctrl-C.",
        )
    )(serve)


def serve(
    store: StoreOption = DEFAULT_STORE,
    port: Annotated[
        int,
        typer.Option(
            "--port",
            metavar="N",
            min=0,
            max=65535,
            help=helptext("Poort; 0 kiest een vrije.", "Port; 0 takes a free one."),
        ),
    ] = 8997,
    policy: common.PolicyOption = None,
    vocabulary: common.VocabularyOption = None,
    template: TemplateOption = None,
    browser: Annotated[
        bool, option("--open", None, "Open de pagina meteen in de browser.", "Open the page in the browser at once.")
    ] = False,
    lang: common.LangOption = "nl",
) -> None:
    from paaltoets.store.database import open_store
    from paaltoets.web import server
    from paaltoets.web.app import create_app
    from paaltoets.web.desk import Desk
    from paaltoets.web.work import load_settings

    settings, letter = load_settings(policy, vocabulary), read_template(template)
    warn_if_synchronised(store, lang)
    with server.listen(port) as listener, open_store(store) as opened, Desk(opened, settings, letter) as desk:
        announcement = Text(
            "Open {address} in uw browser. Stop met Ctrl-C.\nDe dossiers staan in {store}.",
            "Open {address} in your browser. Stop with Ctrl-C.\nThe dossiers are kept in {store}.",
        )
        say(announcement.format(address=server.address(listener), store=str(Path(store).absolute())), lang)
        sys.stdout.flush()
        if browser:
            import webbrowser

            webbrowser.open(server.address(listener))
        server.run(create_app(desk, lang), listener)
