"""One pile is the same pile on every sheet, and its friction grows with its perimeter."""

from collections import defaultdict
from collections.abc import Iterator

from paaltoets.model import Pile, Text, Value
from paaltoets.proof.lookup.scopes import Match, close, same_size, same_type
from paaltoets.proof.sums.checks import Check, column_of
from paaltoets.rules.arithmetic.wording import case_of
from paaltoets.rules.arithmetic.workings import as_printed, as_recomputed, symbol, working
from paaltoets.rules.context import Context
from paaltoets.rules.registry import Outcome, Rule, Yield, rule

_TWO_FEET = Text(
    "Dezelfde paal is op druk berekend met een voet van {compression} (blz. {page}) en op trek met {tension} "
    "(blz. {other}).",
    "The same pile has a foot of {compression} in compression (page {page}) and of {tension} in tension "
    "(page {other}).",
)
_OUT_OF_LINE = Text(
    "{symbol}{case} is {printed}; volgens de andere regels voor deze sondering zou dat {right} moeten zijn.",
    "{symbol}{case} is {printed}; by the other rows for this CPT it would be {right}.",
)
_TWO_OUTCOMES = Text(
    "{symbol}{case} is hier {printed} en op blz. {page} {other}. Beide berekeningen kloppen op zichzelf, dus hun "
    "uitgangspunten verschillen.",
    "{symbol}{case} is {printed} here and {other} on page {page}. Each calculation holds by itself, so their "
    "inputs differ.",
)
_IN_CONFLICT = Text(
    "elders staat een andere uitkomst voor hetzelfde geval", "another outcome for the same case stands elsewhere"
)


@rule(
    "agree-pile",
    Text("Twee maten voor één paal", "Two sizes for one pile"),
    None,
    "error",
    Text(
        "Een paal van één type en schachtmaat heeft in de berekening op druk een andere voet dan in die op trek. Dat "
        "is een fout als beide over hetzelfde paalpuntniveau gaan, en anders een waarschuwing.",
        "A pile of one type and shaft size has another foot in compression than in tension. That is an error when "
        "both are for the same tip level, and a warning otherwise.",
    ),
)
def two_feet(rule: Rule, ctx: Context) -> Iterator[Yield]:
    feet = ctx.all("base_size")
    seen: set[Pile | None] = set()
    for foot in (value for value in feet if value.scope.direction == "tension" and value.scope.pile not in seen):
        seen.add(foot.scope.pile)
        others = [value for value in feet if value.scope.direction == "compression" and _same_shaft(value, foot)]
        if (
            not others
            or any(close(other.amount, foot.amount) for other in others)
            or len({v.amount for v in others}) > 1
        ):
            continue
        tips = {value.scope.tip_level for value in ctx.all("Rb_cal") if value.scope.pile == others[0].scope.pile}
        certain = foot.scope.tip_level in tips - {None} and not any(value.ocr for value in (foot, *others))
        yield rule.finding(
            _TWO_FEET.format(
                compression=as_printed(others[0]), page=others[0].page, tension=as_printed(foot), other=foot.page
            ),
            [others[0], foot],
            others[1:],
            severity="error" if certain else "warning",
            effect=ctx.effect({value.id: foot.amount for value in others}),
            request=Text(
                "Geef aan met welke voet de paal wordt gemaakt, en reken daarmee.",
                "Say which foot the pile will have, and compute with that.",
            ),
            group="foot",
        )


def _same_shaft(a: Value, b: Value) -> bool:
    one, other = a.scope.pile, b.scope.pile
    return bool(
        one and other and one.shaft and same_size(one, other, False) == same_type(one.type, other.type) == Match.SAME
    )


@rule(
    "agree-friction",
    Text("Kleef past niet bij de andere regels", "Friction is out of line with the other rows"),
    None,
    "warning",
    Text(
        "Bij één sondering is de schachtwrijving evenredig met de omtrek van de paal, en is de negatieve kleef op elk "
        "paalpuntniveau gelijk. Houdt een tabel zich daaraan op een enkel getal na, dan wordt dat getal gemeld.",
        "At one CPT shaft friction is proportional to the pile's perimeter, and negative skin friction is the same "
        "at each tip level. Where a table keeps to that but for the odd number, that number is reported.",
    ),
)
def out_of_line(rule: Rule, ctx: Context) -> Iterator[Yield]:
    ties: defaultdict[str, list[tuple[Check, bool]]] = defaultdict(list)
    columns: defaultdict[object, list[bool]] = defaultdict(list)
    for check in ctx.ledger.supports:
        holds = ctx.blame.holds(check, ctx.blame.right)
        ties[check.value.id].append((check, holds))
        columns[column_of(ctx.facts, check.value)].append(holds)
    reported: set[str] = set()
    for own in ties.values():
        check, value = own[0][0], own[0][0].value
        column = columns[column_of(ctx.facts, value)]
        others = [leaf for tie, _ in own for leaf in tie.term.leaves if leaf.quantity == value.quantity]
        if any(holds for _, holds in own) or len(column) < 6 or sum(column) < 0.75 * len(column):
            continue
        if (
            any(ctx.status(v) == "discrepant" or v.id in reported for v in (value, *others))
            or ctx.status(value) == "verified"
        ):
            continue
        # Of two that disagree, the one that no other row bears out.
        if len(own) == 1 and len(ties[others[0].id]) > 1 and not any(holds for _, holds in ties[others[0].id]):
            continue
        if (right := check.computed(ctx.blame.get)) is not None:
            reported.add(value.id)
            yield rule.finding(
                _OUT_OF_LINE.format(
                    symbol=symbol(value),
                    case=case_of(value),
                    printed=as_printed(value),
                    right=as_recomputed(value, right),
                ),
                [value],
                others,
                working=working(ctx.facts, check, ctx.blame.get),
                effect=ctx.effect({value.id: right.mid}),
                request=Text(
                    "Licht toe waarom dit getal afwijkt, of verbeter het.",
                    "Explain why this number differs, or correct it.",
                ),
            )


@rule(
    "agree-outcome",
    Text("Twee uitkomsten voor één geval", "Two outcomes for one case"),
    None,
    "warning",
    Text(
        "Dezelfde paal, sondering en diepte zijn twee keer berekend, beide keren zonder rekenfout, maar met een andere "
        "uitkomst. Dat kan een bedoelde variant zijn.",
        "The same pile, CPT and level were computed twice, both times without a slip, but with different outcomes. "
        "That may be an intended variant.",
    ),
)
def two_outcomes(rule: Rule, ctx: Context) -> Iterator[Yield]:
    conflicts: defaultdict[object, list[Check]] = defaultdict(list)
    for check in ctx.blame.conflicts:
        conflicts[check.value.table or check.value.sheet].append(check)
        yield Outcome(check.value.id, "unchecked", reason=_IN_CONFLICT)
    for first, *rest in conflicts.values():
        value, other = first.value, first.term.leaves[0]
        yield rule.finding(
            _TWO_OUTCOMES.format(
                symbol=symbol(value),
                case=case_of(value),
                printed=as_printed(value),
                page=other.page,
                other=as_printed(other),
            ),
            [value, other],
            [check.value for check in rest],
            request=Text("Geef aan welke berekening geldt.", "Say which calculation holds."),
        )
