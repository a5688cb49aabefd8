"""Units, project numbers and editions that do not fit, and numbers printed over other numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from paaltoets.model import QUANTITIES, Effect, Text, Value
from paaltoets.proof.lookup.scopes import is_6743
from paaltoets.proof.routes.factors import QS_HOLDS_QC
from paaltoets.rules.arithmetic.workings import symbol
from paaltoets.rules.context import Context
from paaltoets.rules.registry import Rule, Yield, rule

_WRONG_UNIT = Text(
    "{symbol} ({name}) heeft de eenheid {unit}; het getal is gelezen in {own}.",
    "{symbol} ({name}) stands under the unit {unit}; the number was read in {own}.",
)
_CONE_AS_FRICTION = Text(
    "De kolom ‘{label}’ heeft het symbool en de eenheid van schachtwrijving, maar bevat conusweerstanden in MPa: "
    "alleen zo volgt Rs;cal eruit.",
    "The column ‘{label}’ has the symbol and the unit of shaft friction, but holds cone resistances in MPa: only "
    "then does Rs;cal follow from it.",
)
_TWO_NUMBERS = Text(
    "Op blz. {page} staat projectnummer ‘{odd}’, elders ‘{usual}’.",
    "The project number is ‘{odd}’ on page {page} and ‘{usual}’ elsewhere.",
)
_TWO_EDITIONS = Text(
    "Op blz. {page} wordt verwezen naar ‘{odd}’, elders naar ‘{usual}’.",
    "Page {page} cites ‘{odd}’; elsewhere it is ‘{usual}’.",
)
_COVERED = Text(
    "Onder het zichtbare getal {text} ligt in het bestand een ander, afgedekt getal: {hidden}. Getoetst is het "
    "zichtbare.",
    "Under the visible number {text} the file holds another, covered number: {hidden}. The visible one was checked.",
)
_NO_EFFECT = Effect("none")


@rule(
    "agree-unit",
    Text("Eenheid past niet bij de grootheid", "A unit does not fit its quantity"),
    None,
    "note",
    Text(
        "Een getal heeft een eenheid die niet bij de grootheid past, zoals een volumiek gewicht in kN/m². "
        "Het getal is gelezen in de eenheid die wel past.",
        "A number stands under a unit that its quantity cannot have, such as a unit weight under kN/m². The number "
        "was read in the unit that does fit.",
    ),
)
def wrong_unit(rule: Rule, ctx: Context) -> Iterator[Yield]:
    request = Text("Verbeter de eenheid.", "Correct the unit.")
    misfits: defaultdict[object, list[Value]] = defaultdict(list)
    for value in ctx.reading.values:
        if value.quantity and not value.unit_fits:
            misfits[value.table or value.id, value.quantity].append(value)
    for first, *rest in misfits.values():
        quantity = QUANTITIES[str(first.quantity)]
        message = _WRONG_UNIT.format(symbol=symbol(first), name=quantity.name, unit=str(first.unit), own=quantity.unit)
        yield rule.finding(
            message, [first], rest, effect=_NO_EFFECT, request=request, group=f"{first.unit} for {quantity.unit}"
        )
    cones: defaultdict[object, list[Value]] = defaultdict(list)
    for check in ctx.ledger.checks():
        for value in check.term.leaves if QS_HOLDS_QC in check.term.choices else ():
            cones[value.table] += [value] if value.quantity == "qs" else []
    for first, *rest in filter(None, cones.values()):
        yield rule.finding(
            _CONE_AS_FRICTION.format(label=first.label), [first], rest, effect=_NO_EFFECT, request=request, group="cone"
        )


@rule(
    "agree-reference",
    Text("Verwijzingen verschillen", "References differ"),
    None,
    "note",
    Text(
        "Het projectnummer is op twee bijna gelijke manieren geschreven, of het rapport haalt twee uitgaven van "
        "NEN 9997-1 aan. Dat wijst vaak op een blad uit een ander rapport.",
        "The project number is written in two ways that are nearly alike, or the report cites two editions of "
        "NEN 9997-1. That often points at a sheet from another report.",
    ),
)
def two_references(rule: Rule, ctx: Context) -> Iterator[Yield]:
    scanned = {value.page for value in ctx.reading.values if value.ocr}
    for topic, template in (("project_number", _TWO_NUMBERS), ("edition", _TWO_EDITIONS)):
        statements = [
            item
            for item in ctx.statements(topic)
            if item.page not in scanned and not (topic == "edition" and is_6743(item.meaning))
        ]
        first = {item.meaning: item for item in reversed(statements)}
        ranked = [meaning for meaning, _ in Counter(item.meaning for item in statements).most_common()]
        for odd in (first[meaning] for meaning in ranked[1:4]):
            if topic == "edition" or _nearly_alike(odd.meaning, ranked[0]):
                yield rule.finding(
                    template.format(page=odd.page, odd=odd.text, usual=first[ranked[0]].text),
                    effect=_NO_EFFECT,
                    request=Text("Geef aan welke verwijzing juist is.", "Say which reference is right."),
                    group=f"{topic} {odd.meaning}",
                    place=(odd.page, odd.bbox),
                )


def _nearly_alike(a: str, b: str) -> bool:
    return len(a) == len(b) and 0 < sum(x != y for x, y in zip(a, b, strict=True)) <= 2


@rule(
    "read-covered",
    Text("Getal over een ander getal heen", "A number printed over another"),
    None,
    "warning",
    Text(
        "In het bestand is een getal afgedekt en er een ander getal overheen gezet. Het rapport is dan na het rekenen "
        "bewerkt. Tekst onder een zwart lakvlak wordt nooit getoond.",
        "In the file a number was covered and another put on top, so the report was edited after it was computed. "
        "Text under a black redaction box is never shown.",
    ),
)
def covered(rule: Rule, ctx: Context) -> Iterator[Yield]:
    for value in ctx.reading.values:
        if value.covers and re.search(r"\d", value.covers):
            request = Text(
                "Licht toe waarom dit getal achteraf is gewijzigd.", "Explain why this number was changed afterwards."
            )
            yield rule.finding(_COVERED.format(text=value.text, hidden=value.covers), [value], request=request)
