"""Help and usage errors in the user's language. Typer speaks English only, so its fixed phrases are replaced."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from paaltoets.cli.common import ENGLISH_HELP
from paaltoets.model import Lang

_HELP = (
    (r"^Usage:", "Gebruik:"),
    (r"^Arguments:", "Argumenten:"),
    (r"^Options:", "Opties:"),
    (r"^Commands:", "Opdrachten:"),
    (r"\[OPTIONS\]", "[OPTIES]"),
    (r"\bCOMMAND \[ARGS\]", "OPDRACHT [ARGUMENTEN]"),
    (r"Show\s+this\s+message\s+and\s+exit\.", "Toon deze hulp."),
    (r"\[default:", "[standaard:"),
    (r"\brequired\]", "verplicht]"),
)
_ERRORS = (
    (r"^Missing command", "Geef een opdracht"),
    (r"^Missing (?:argument|option|parameter) ('.*?')", r"\1 ontbreekt"),
    (r"^No such command", "Onbekende opdracht"),
    (r"^No such option", "Onbekende optie"),
    (r"Possible options:", "bedoelt u:"),
    (r"Did you mean", "Bedoelt u"),
    (r"Choose from:", "Kies uit:"),
    (r"^Got unexpected extra argument\S*", "Te veel argumenten; zet een pad met spaties tussen aanhalingstekens"),
    (r"^Option ('.*?') requires .*", r"Optie \1 heeft een waarde nodig."),
    (r"^Option ('.*?') does not take a value", r"Optie \1 heeft geen waarde"),
    (r"^Invalid value for", "Ongeldige waarde voor"),
    (r"^Invalid value", "Ongeldige waarde"),
    (r"is not one of", "is niet een van"),
    (r"Input should be a valid integer.*", "geef een geheel getal."),
    (r"Input should be a valid number.*", "geef een getal."),
    (r"Input should be greater than or equal to", "geef ten minste"),
    (r"Input should be less than or equal to", "geef ten hoogste"),
    (r"Input should be", "kies"),
    (r"' or '", "' of '"),
    (r"is not readable", "is niet leesbaar"),
    (r"does not exist", "bestaat niet"),
)


def asked_for(args: Sequence[str]) -> Lang:
    """The language is needed before the arguments are parsed: for the help, and for errors in them."""
    named = [after for before, after in pairwise(args) if before == "--lang"]
    named += [arg.removeprefix("--lang=") for arg in args if arg.startswith("--lang=")]
    return "en" if named[-1:] == ["en"] else "nl"


def speak(command: Any, lang: Lang) -> None:
    """Put a freshly built command, and those under it, in this language."""
    if lang == "en":
        for item in (command, *command.params):
            item.help = ENGLISH_HELP.get(item.help, item.help)
        for param in command.params:
            if param.name == "lang":
                param.default = lang
    else:
        english = command.get_help
        command.get_help = lambda context: _replaced(english(context), _HELP)
    for child in getattr(command, "commands", {}).values():
        speak(child, lang)


def usage_error(message: str, lang: Lang) -> str:
    message = message.replace("Value error, ", "")
    return _replaced(message, _ERRORS) if lang == "nl" else message


def _replaced(text: str, phrases: Sequence[tuple[str, str]]) -> str:
    for pattern, dutch in phrases:
        text = re.sub(pattern, dutch, text, flags=re.MULTILINE)
    return text
