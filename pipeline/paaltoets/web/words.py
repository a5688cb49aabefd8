"""The desk's own words, which the page, the letter and the history share."""

import unicodedata
from collections.abc import Iterable
from datetime import date, datetime
from itertools import groupby

from paaltoets.model import QUANTITIES, Text, localised
from paaltoets.store.dossiers_state import Outcome, Ruling, State

OUTCOME: dict[Outcome, Text] = {
    "approved": Text("akkoord", "approved"),
    "conditional": Text("akkoord onder voorwaarden", "approved on conditions"),
    "rejected": Text("niet akkoord", "not approved"),
    "more_information": Text("aanvullende gegevens nodig", "further information needed"),
}
STATE: dict[State, Text] = {
    "empty": Text("wacht op rapport", "awaiting report"),
    "reading": Text("wordt gelezen", "being read"),
    "review": Text("in beoordeling", "under review"),
    "reopened": Text("gewijzigd na conclusie", "changed since conclusion"),
    **OUTCOME,  # type: ignore[dict-item]
}
RULING: dict[Ruling, Text] = {
    "confirmed": Text("bevestigd", "confirmed"),
    "dismissed": Text("afgewezen", "dismissed"),
}
EXPORT = {
    "letter": Text("brief", "letter"),
    "pdf": Text("rapport met opmerkingen", "annotated report"),
    "workbook": Text("werkmap", "workbook"),
    "report": Text("toetsrapport", "verification report"),
    "zip": Text("dossier", "dossier"),
}

_SYMBOLS = {quantity.symbol for quantity in QUANTITIES.values()}
_MONTHS = Text(
    "januari februari maart april mei juni juli augustus september oktober november december",
    "January February March April May June July August September October November December",
)


def day(when: date) -> Text:
    return Text(*(f"{when.day} {names.split()[when.month - 1]} {when.year}" for names in (_MONTHS.nl, _MONTHS.en)))


def moment(when: datetime) -> str:
    """In the time zone of this machine."""
    return when.astimezone().strftime("%d-%m-%Y %H:%M")


def figure(number: float) -> Text:
    return localised(f"{number:.10g}")


def pages(numbers: Iterable[int | None]) -> Text:
    """`blz. 2, 5–7`; empty without any."""
    spans = []
    ordered = sorted({number for number in numbers if number})
    for _, run in groupby(enumerate(ordered), lambda item: item[1] - item[0]):
        members = [str(number) for _, number in run]
        spans += members if len(members) < 3 else [f"{members[0]}–{members[-1]}"]
    listed = ", ".join(spans)
    return Text(f"blz. {listed}", f"{'pages' if len(ordered) > 1 else 'page'} {listed}") if spans else Text("", "")


def capitalised(text: str) -> str:
    """Not a symbol, whose capital is another symbol."""
    first = text.partition(" ")[0].rstrip(",.:")
    is_word = first.isalpha() and first.islower() and first[0].isascii() and first not in _SYMBOLS
    return text[:1].upper() + text[1:] if is_word else text


def searchable(text: str) -> str:
    """Without case and accents."""
    return "".join(sign for sign in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(sign))
