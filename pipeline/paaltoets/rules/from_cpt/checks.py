"""The rules that hold a report against its CPTs."""

from collections.abc import Iterator

from paaltoets.model import Gap, Text
from paaltoets.proof.lookup.scopes import RESULTS
from paaltoets.rules.context import Context
from paaltoets.rules.from_cpt import study, trust, usage
from paaltoets.rules.from_cpt.comparison import Comparison
from paaltoets.rules.from_cpt.verdicts import judge
from paaltoets.rules.registry import Rule, Yield, rule

_IN_DEPTHS = Text(
    "De paalpuntniveaus zijn dieptes onder maaiveld, en zijn daarom niet met de sonderingen vergeleken.",
    "The tip levels are depths below ground, and so were not compared with the CPTs.",
)
_NO_CPT = Text(
    "Er is geen sondeerbestand of leesbare sondeergrafiek, dus de conusweerstanden zijn als gegeven aangenomen. Geef "
    "de sonderingen mee met --cpt.",
    "There is no CPT file or readable CPT plot, so the cone resistances were taken as given. Supply CPTs with --cpt.",
)


@rule(
    "cpt-match",
    Text("Het maaiveld wijkt af van dat van de sondering", "The ground level differs from the CPT's"),
    None,
    "warning",
    Text(
        "Koppelt bestanden en grafieken op naam aan de sonderingen van het rapport; een bestand gaat voor een "
        "grafiek. Lukt dat niet, dan telt een uniek nummer of een uniek maaiveld, en dat wordt gemeld. Een maaiveld "
        "dat meer dan 5 cm afwijkt is een waarschuwing, of een opmerking als de berekening verder bij de sondering "
        "past.",
        "Matches files and plots to the report's CPTs by name; a file comes before a plot. Failing that, a unique "
        "number or a unique ground level counts, and the result says so. A ground level that differs by more than 5 "
        "cm is a warning, or a note when the calculation otherwise fits the CPT.",
    ),
)
def match(rule: Rule, ctx: Context) -> Iterator[Yield]:
    if not ctx.traces:
        yield from [Gap("cpt", _NO_CPT)] if ctx.all(*RESULTS) else []
        return
    matches, tips = study.matches(ctx), study.tips(ctx)
    if ctx.reading.about.below_ground:
        yield Gap("cpt", _IN_DEPTHS)
    yield from usage.uses(ctx, matches)
    yield from usage.unmatched(ctx, matches)
    for found in matches.by_key.values():
        rows = [row for row in tips if isinstance(row, Comparison) and row.match is found]
        yield from usage.ground_level(rule, ctx, found, trust.agrees(rows))


@rule(
    "cpt-trajectory",
    Text(
        "De puntweerstand wijkt af van de sondering",
        "The tip resistance differs from the CPT",
    ),
    "7.6.2.3(e)",
    "error",
    Text(
        "Rekent qc;I, qc;II en qc;III na, of anders qb;max of Rb, en vergelijkt ze met de band van de gangbare "
        "lezingen van de methode. Meer dan 5 % boven de band is een fout als vaststaat dat met deze sondering is "
        "gerekend en niets onbekends het kan verklaren; anders is het een waarschuwing. Onder de band is een "
        "opmerking. Een ontgraving van 2 m of meer zonder reductie van qc is een waarschuwing.",
        "Recomputes qc;I, qc;II and qc;III, or else qb;max or Rb, and compares them with the band of the accepted "
        "readings of the method. More than 5 % above the band is an error when this is surely the CPT that was used "
        "and nothing unknown can explain it; otherwise it is a warning. Below the band is a note. An excavation of 2 "
        "m or more with no reduction of qc is a warning.",
    ),
)
def trajectory(rule: Rule, ctx: Context) -> Iterator[Yield]:
    if ctx.traces:
        yield from judge(rule, ctx, study.tips(ctx), study.tips(ctx))


@rule(
    "cpt-shaft",
    Text("De schachtwrijving wijkt af van de sondering", "Shaft friction differs from the CPT"),
    "7.6.2.3(i)",
    "error",
    Text(
        "Rekent de conusweerstand per laag of over de schacht na, of anders Rs, met het afsnuiten op 12 en 15 MPa. "
        "Boven de band is alleen een fout als het begin van de positieve kleef is vermeld en ook leem of klei het "
        "getal niet verklaart. Zonder dat niveau wordt alleen de toename van Rs tussen paalpuntniveaus getoetst.",
        "Recomputes the cone resistance per layer or along the shaft, or else Rs, with the cut-off at 12 and 15 MPa. "
        "Above the band is an error only when the top of the friction zone is stated and not even loam or clay "
        "explains the number. Without that level, only the growth of Rs between tip levels is checked.",
    ),
)
def shaft_friction(rule: Rule, ctx: Context) -> Iterator[Yield]:
    if ctx.traces:
        yield from judge(rule, ctx, study.shafts(ctx), study.tips(ctx))


@rule(
    "cpt-capacity",
    Text("De draagkracht wijkt af van de sondering", "The capacity differs from the CPT"),
    "7.6.2.3",
    "error",
    Text(
        "Rekent een draagkracht die zonder punt en schacht is afgedrukt na uit de sondering, met de factoren, de "
        "negatieve kleef en het begin van de positieve kleef uit het rapport. Het oordeel is als bij punt en schacht.",
        "Recomputes a capacity that is printed without its tip and shaft from the CPT, with the report's factors, "
        "negative skin friction and top of the friction zone. It is judged as the tip and the shaft are.",
    ),
)
def capacity(rule: Rule, ctx: Context) -> Iterator[Yield]:
    if ctx.traces:
        yield from judge(rule, ctx, study.capacities(ctx), study.tips(ctx))
