"""A municipality's own limits. Without a policy that sets them, these rules do nothing."""

from collections.abc import Iterator

from paaltoets.model import CAPACITIES, Text, number
from paaltoets.rules.context import Context
from paaltoets.rules.norm.common import and_others, beside, grouped, not_checked, say, shown
from paaltoets.rules.norm.costs import cost
from paaltoets.rules.norm.piles import PileTypes, base_area
from paaltoets.rules.norm.shaft import shaft_forces
from paaltoets.rules.norm.tip import tip_pressure, tips_above
from paaltoets.rules.registry import Rule, Yield, rule


@rule(
    "local-qb-limit",
    Text("qb;max boven de grens van het beleid", "qb;max above the policy's limit"),
    None,
    "warning",
    Text(
        "Toetst qb;max, of Rb;cal gedeeld door het puntoppervlak, aan `max_qb_mpa` uit het beleid.",
        "Checks qb;max, or Rb;cal over the base area, against the policy's `max_qb_mpa`.",
    ),
)
def local_tip(rule: Rule, ctx: Context) -> Iterator[Yield]:
    if (limit := ctx.policy.limits.max_qb_mpa) is None:
        return
    if found := list(tips_above(ctx, limit)):
        value, _, pressure = max(found, key=lambda case: case[2])
        message = say(
            "{what} is meer dan de {limit} MPa die het beleid toelaat.",
            "{what} is more than the {limit} MPa that the policy allows.",
            what=tip_pressure(value, pressure),
            limit=float(limit),
        )
        effect = cost(ctx, {other.id: other.amount * limit / qb for other, _, qb in found}, "unsafe")
        request = say("Begrens qb;max op {x} MPa.", "Cap qb;max at {x} MPa.", x=float(limit))
        related = [case[0] for case in found]
        yield rule.finding(and_others(message, len(found) - 1), [value], related, effect=effect, request=request)
    elif (
        ctx.all("Rc_net_d", "Rc_d") and not ctx.all("qb_max") and not any(base_area(ctx, f) for f in ctx.all("Rb_cal"))
    ):
        yield not_checked(
            "De grens van het beleid op qb;max is niet getoetst: de puntweerstand is niet gevonden.",
            "The policy's limit on qb;max was not checked: the tip resistance was not found.",
        )


@rule(
    "local-shaft-share",
    Text("Schachtwrijving boven de grens van het beleid", "Shaft friction above the policy's limit"),
    None,
    "warning",
    Text(
        "Toetst Rs;cal aan `max_shaft_percent_of_base` procent van Rb;cal.",
        "Checks Rs;cal against `max_shaft_percent_of_base` per cent of Rb;cal.",
    ),
)
def local_shaft(rule: Rule, ctx: Context) -> Iterator[Yield]:
    if (limit := ctx.policy.limits.max_shaft_percent_of_base) is None:
        return
    pairs = [(shaft, base) for shaft in shaft_forces(ctx) if (base := beside(ctx, "Rb_cal", shaft)) and base.amount > 0]
    if not pairs and ctx.all("Rc_net_d", "Rc_d"):
        yield not_checked(
            "De grens van het beleid op de schachtwrijving is niet getoetst: Rb en Rs zijn niet apart gevonden.",
            "The policy's limit on shaft friction was not checked: Rb and Rs were not found apart.",
        )
    if found := [(s, b) for s, b in pairs if ctx.interval(s).low > ctx.interval(b).high * limit / 100]:
        shaft, base = max(found, key=lambda pair: pair[0].amount / pair[1].amount)
        message = say(
            "{shaft} is {share} % van {base}; het beleid laat {limit} % toe.",
            "{shaft} is {share} % of {base}; the policy allows {limit} %.",
            shaft=shown(shaft),
            share=number(100 * shaft.amount / base.amount),
            base=shown(base),
            limit=float(limit),
        )
        effect = cost(ctx, {s.id: b.amount * limit / 100 for s, b in found}, "unsafe")
        request = say(
            "Tel de schachtwrijving mee tot ten hoogste {x} % van de puntdraagkracht.",
            "Count the shaft friction up to {x} % of the base resistance at most.",
            x=float(limit),
        )
        related = [base, *(pair[0] for pair in found)]
        yield rule.finding(and_others(message, len(found) - 1), [shaft], related, effect=effect, request=request)


@rule(
    "local-pile-type",
    Text("Paaltype buiten het beleid", "Pile type outside the policy"),
    None,
    "warning",
    Text(
        "Waarschuwt bij `driven_displacement_only` voor elk paaltype dat niet geheid en grondverdringend is.",
        "Under `driven_displacement_only`, warns of each pile type that is not a driven displacement pile.",
    ),
)
def local_pile_type(rule: Rule, ctx: Context) -> Iterator[Yield]:
    if not ctx.policy.limits.driven_displacement_only:
        return
    types, unknown = PileTypes(ctx), False
    for rows, values in grouped(ctx.all(*CAPACITIES), lambda v: types.named(v) and types.likely(v)).items():
        allowed = {row.installation == "driven" and row.displacing for row in rows}
        unknown |= len(allowed) != 1
        if allowed == {False}:
            message = say(
                "Het paaltype ({kind}) is geen geheide grondverdringende paal, wat het beleid vraagt.",
                "The pile type ({kind}) is not a driven displacement pile, which the policy asks for.",
                kind=types.title(values[0], rows),
            )
            request = Text(
                "Kies een geheide grondverdringende paal, of toon de draagkracht aan met sonderingen naast de gemaakte "
                "palen of met proefbelastingen.",
                "Choose a driven displacement pile, or prove the capacity with CPTs beside the finished piles or with "
                "load tests.",
            )
            yield rule.finding(
                message, request=request, group=rows[0].code, place=types.stated_at(types.names(values[0]))
            )
    if unknown:
        yield not_checked(
            "De eis van het beleid aan het paaltype is niet overal getoetst: het type is onbekend of niet eenduidig.",
            "The policy's requirement on the pile type was not checked everywhere: the type is unknown or ambiguous.",
        )
