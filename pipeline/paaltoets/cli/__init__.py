"""The command line. Each command's module has `register(app)`, and imports heavy libraries only when it runs."""

import os
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from paaltoets import temporary
from paaltoets.cli import arguments, console, language
from paaltoets.cli.common import COULD_NOT_RUN, INTERRUPTED, LangOption, helptext, say
from paaltoets.model import InputError, Lang, Text
from paaltoets.version import VERSION

# In the order of the help.
COMMANDS = [
    "verify",
    "inspect",
    "serve",
    "compare",
    "dossier",
    "cpt",
    "capacity",
    "archive",
    "rules",
]

_UNFORESEEN = Text(
    "Onvoorziene fout in paaltoets ({error}). Met de omgevingsvariabele PAALTOETS_DEBUG=1 ziet u de details.",
    "Unforeseen error in paaltoets ({error}). Set the environment variable PAALTOETS_DEBUG=1 for the details.",
)


def main(args: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    args = arguments.with_each_cpt_named(arguments.of_process() if args is None else list(args))
    lang = language.asked_for(args)
    console.prepare()
    status = 0
    try:
        command = typer.main.get_command(_app(args))
        language.speak(command, lang)
        arguments.resolve_paths(command)
        # Not `command.main`: it exits 1, which means discrepancies here, when the output's reader has gone.
        try:
            with temporary.removed_on_signal(), command.make_context("paaltoets", args) as context:
                command.invoke(context)
        except typer.Exit as done:
            status = done.exit_code
        sys.stdout.flush()
    except (KeyboardInterrupt, typer.Abort):
        _complain(Text("Afgebroken.", "Interrupted.")(lang))
        return INTERRUPTED
    except Exception as error:
        if console.reader_has_gone(error):
            console.discard_output()
            return COULD_NOT_RUN
        if os.environ.get("PAALTOETS_DEBUG", "0") not in ("", "0"):
            traceback.print_exc()
        _complain(_explain(error, lang))
        return COULD_NOT_RUN
    return status


def _app(args: Sequence[str] = ()) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 110},
        help=helptext(
            "Rekent een funderingsadvies (PDF) na volgens NEN 9997-1 en laat zien welke getallen niet kloppen.",
            "Recomputes a pile-foundation report (PDF) to NEN 9997-1 and shows which numbers do not hold.",
        ),
    )
    app.callback(invoke_without_command=True)(_root)
    for name in args[:1] if args and args[0] in COMMANDS else COMMANDS:  # each takes time to set up
        import_module(f"{__name__}.{name}").register(app)
    return app


def _root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help=helptext("Toon de versie.", "Show the version."))] = False,
    lang: LangOption = "nl",
) -> None:
    if version:
        say(f"paaltoets {VERSION}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        say(context.get_help(), err=True)
        raise typer.Exit(COULD_NOT_RUN)
    if context.invoked_subcommand != "serve":  # which may run for so long that the system clears the folder away
        context.with_resource(temporary.gathered())


def _explain(error: Exception, lang: Lang) -> str:
    if isinstance(error, InputError):
        return error.text(lang)
    if isinstance(error, typer.TyperException):
        if type(error).__name__ == "NoArgsIsHelpError":
            return Text("Geef een opdracht; --help toont ze.", "Name a command; --help lists them.")(lang)
        context = getattr(error, "ctx", None)
        hint = Text("Zie '{command} --help'.", "See '{command} --help'.")
        message = language.usage_error(error.format_message(), lang).rstrip(".")
        stop = "" if message.endswith("?") else "."
        return f"{message}{stop} {hint.format(command=context.command_path if context else 'paaltoets')(lang)}"
    if isinstance(error, MemoryError):
        return Text("Er is te weinig geheugen.", "There is not enough memory.")(lang)
    return _UNFORESEEN.format(error=f"{type(error).__name__}: {error}"[:200])(lang)


def _complain(message: str) -> None:
    try:
        say("paaltoets: " + " ".join(message.split()), err=True)
    except OSError:
        console.discard_output()
