"""The desk's own words, which the page, the letter and the history share."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from itertools import groupby

from paaltoets.model import InputError, Text, localised
from paaltoets.render.wording import joined, same
from paaltoets.store.dossiers_state import Dossier, Outcome, Purpose, Revision, Ruling, State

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
PURPOSE: dict[Purpose, Text] = {
    "revision": Text("als herziening", "as a revision"),
    "addition": Text("als aanvulling", "as an addition"),
}
DIRECTION = {"compression": Text("druk", "compression"), "tension": Text("trek", "tension")}
EXPORT = {
    "letter": Text("brief", "letter"),
    "pdf": Text("rapport met opmerkingen", "annotated report"),
    "workbook": Text("werkmap", "workbook"),
    "report": Text("toetsrapport", "verification report"),
    "zip": Text("dossier", "dossier"),
}


def state(dossier: Dossier) -> Text:
    if dossier.state == "review" and dossier.latest and dossier.latest.check.causes and not dossier.latest.undecided:
        return Text("wacht op conclusie", "awaiting conclusion")
    return STATE[dossier.state]


def progress(revision: Revision) -> Text:
    """`2 te beoordelen, 1 bevestigd`. Repeats of one cause count once."""
    counts: Counter[str] = Counter()
    for cause in revision.check.causes:
        rulings = {decision.ruling if (decision := revision.decision(finding)) else "open" for finding in cause}
        counts[next(ruling for ruling in ("open", *RULING) if ruling in rulings)] += 1
    names = (("open", Text("te beoordelen", "to judge")), *RULING.items())
    return joined(same(str(counts[ruling])) + name for ruling, name in names if counts[ruling])


def typed_day(text: str) -> date | None:
    """As a browser sends it, or as a person writes it; None for nothing."""
    for form in ("%Y-%m-%d", "%d-%m-%Y"):
        with suppress(ValueError):
            if 2000 <= (found := datetime.strptime(text, form).date()).year < 2200:
                return found
    if text:
        wrong = Text(
            "‘{text}’ is geen datum. Schrijf dag, maand en jaar, zoals 31-12-2027.",
            "‘{text}’ is not a date. Write day, month and year, such as 31-12-2027.",
        )
        raise InputError(wrong.format(text=text))
    return None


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


def searchable(text: str) -> str:
    """Without case and accents."""
    return "".join(sign for sign in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(sign))
