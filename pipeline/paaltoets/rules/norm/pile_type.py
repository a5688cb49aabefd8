"""The pile type itself, and the load-settlement curve that goes with it."""

from collections.abc import Iterator

from paaltoets.core import tables
from paaltoets.model import CAPACITIES, Text
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import (
    OR,
    clearest_first,
    grouped,
    listed,
    not_checked,
    open_values,
    say,
    with_caveat,
)
from paaltoets.rules.norm.piles import PileTypes, row_name
from paaltoets.rules.registry import Rule, Yield, rule


@rule(
    "norm-curve",
    Text("Last-zakkingslijn van een ander paaltype", "Load-settlement curve of another pile type"),
    "tabel 7.c",
    "warning",
    Text(
        "Vergelijkt het nummer van de last-zakkingslijn met de tabel. Een stijvere lijn geeft te kleine zakkingen en "
        "is een waarschuwing; een slappere is een opmerking.",
        "Compares the number of the load-settlement curve with the table. A stiffer curve gives settlements that are "
        "too small and is a warning; a softer one is a note.",
    ),
)
def curve(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types = PileTypes(ctx)
    for (printed, rows), values in grouped(open_values(ctx, "curve"), lambda v: (v.amount, types.named(v))).items():
        facts = [row.curve for row in rows if row.curve]
        if not rows or len(facts) < len(rows) or printed not in (1, 2, 3) or printed in [f.value for f in facts]:
            continue
        first, *rest = clearest_first(values)
        stiffer = printed < min(fact.value for fact in facts)
        message = say(
            "Het rapport gebruikt last-zakkingslijn {printed}; bij het paaltype ({kind}) hoort lijn {right}.",
            "The report uses load-settlement curve {printed}; the pile type ({kind}) has curve {right}.",
            printed=printed,
            kind=types.title(first, rows),
            right=listed((str(fact.value) for fact in facts), OR),
        )
        request = say(
            "Bereken de zakking en de veerstijfheid met lijn {right}.",
            "Calculate the settlement and the spring stiffness with curve {right}.",
            right=listed((str(fact.value) for fact in facts), OR),
        )
        severity = rule.severity if stiffer else "note"
        yield rule.finding(
            with_caveat(message, *facts), [first], rest, severity=severity, request=request if stiffer else None
        )


@rule(
    "norm-pile-type",
    Text("Onbekend paaltype", "Unknown pile type"),
    "tabel 7.c",
    "warning",
    Text(
        "Herkent het paaltype aan Nederlandse en Engelse namen en merknamen, ook met een spelfout. Bij een onbekende "
        "naam zijn de factoren niet te toetsen; de waarschuwing zegt bij welke paaltypen de gebruikte factoren horen.",
        "Recognises the pile type by Dutch, English and trade names, misspelt ones too. Under an unknown name the "
        "factors cannot be checked; the warning says which pile types have the factors that were used.",
    ),
)
def pile_type(rule: Rule, ctx: Context) -> Iterator[Yield]:
    types = PileTypes(ctx)
    factors = ctx.all("alpha_p", "alpha_s", "alpha_t")
    by_names = grouped(factors or ctx.all(*CAPACITIES), types.names)
    if () in by_names and factors:
        yield not_checked(
            "Het paaltype is niet (overal) gevonden; de paalklassefactoren zijn daar alleen aan de hoogste waarde van "
            "tabel 7.c getoetst.",
            "The pile type was not found (everywhere); there the pile class factors were checked only against the "
            "highest value of table 7.c.",
        )
    unknown = {name: found for names, found in by_names.items() for name in names if not tables.recognise(name, "2025")}
    # `sobu-palen` and `sobupalen` are one name.
    for stem, names in grouped(unknown, lambda name: "".join(filter(str.isalpha, name.lower()))[:4]).items():
        name, value = names[0], unknown[names[0]][0]
        message = say(
            "Het paaltype ‘{name}’ is niet herkend als een type uit tabel 7.c.",
            "The pile type ‘{name}’ was not recognised as a type of table 7.c.",
            name=name,
        )
        if rows := types.likely(value):
            message += say(
                "De gebruikte factoren zijn die van: {rows}.",
                "The factors used are those of: {rows}.",
                rows=listed(map(row_name, rows), OR),
            )
        request = Text(
            "Geef aan onder welk paaltype van tabel 7.c dit systeem valt en hoe het wordt aangebracht, of onderbouw de "
            "factoren met proefbelastingen.",
            "State which pile type of table 7.c this system falls under and how it is installed, or support the "
            "factors with load tests.",
        )
        related = unknown[name] if factors else ()
        where = types.stated_at(names) or ((value.page, value.bbox) if factors and value.page else None)
        yield rule.finding(message, (), related, request=request, group=stem, place=where)
