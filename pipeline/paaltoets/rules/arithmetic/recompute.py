"""The rules that recompute a report from its own numbers."""

from collections.abc import Iterator
from dataclasses import replace

from paaltoets.model import CAPACITIES, Effect, Finding, Gap, Text
from paaltoets.proof.lookup.scopes import RESULTS
from paaltoets.proof.routes.factors import QS_HOLDS_QC
from paaltoets.rules.arithmetic import effects, slips
from paaltoets.rules.arithmetic.blame import Blame, Mistake
from paaltoets.rules.arithmetic.evidence import may_be_chosen
from paaltoets.rules.arithmetic.wording import case_of
from paaltoets.rules.arithmetic.workings import as_printed, as_recomputed, in_printed_unit, notes, symbol, working
from paaltoets.rules.context import Context
from paaltoets.rules.registry import Outcome, Rule, Yield, rule

_DIFFERS = Text(
    "Voor {symbol}{case} staat er {printed}; uit de andere getallen volgt {right}.",
    "{symbol}{case} is printed as {printed}; the other numbers give {right}.",
)
_REPEATED = Text(
    "{symbol}{case} is hier {printed}, maar op blz. {page} staat {right}.",
    "{symbol}{case} is {printed} here, but page {page} has {right}.",
)
_OPERAND = Text(
    "Voor {symbol}{case} staat er {printed}; de getallen die ermee zijn berekend passen bij {right}.",
    "{symbol}{case} is printed as {printed}; the numbers computed from it fit {right}.",
)
_EITHER = Text("De fout kan ook zitten in {others}.", "The mistake may also be in {others}.")
_FACTOR = Text(
    "De reeks is niet berekend met de vermelde {symbol} = {printed} (blz. {page}).",
    "The series was not computed with the stated {symbol} = {printed} (page {page}).",
)
_CARRIED = Text("Dit werkt door in nog {count} getallen.", "This carries on into {count} more numbers.")
_CARRIED_ONCE = Text("Dit werkt door in nog één getal.", "This carries on into one more number.")
_REQUEST = Text(
    "Verbeter dit getal en wat ervan is afgeleid, of licht toe hoe het is berekend.",
    "Correct this number and what follows from it, or explain how it was computed.",
)
_IN_DOUBT = Text("hangt samen met een getal waarover twijfel is", "tied to a number that is in doubt")
_NOT_THIS = Text(
    "{symbol}{case} is niet gereproduceerd: er staat {printed}, en uit de vermelde gegevens volgt {right}.",
    "{symbol}{case} was not reproduced: {printed} is printed, and the stated data give {right}.",
)
_LOOK = Text(
    "De tekstherkenning is hier niet zeker: bekijk de uitsnede voordat u dit als fout aanmerkt.",
    "Text recognition is not sure here: look at the crop before you call this a mistake.",
)
_CHOSEN = Text(
    "Het ligt aan de veilige kant en kan bewust zijn afgerond of begrensd.",
    "It is on the safe side, and may have been rounded down or limited on purpose.",
)
_OTHER_CASE = Text("Ga na of die waarde wel bij deze reeks hoort.", "Check that this value does belong to this series.")
_NOT_FOLLOWED = Text(
    "paaltoets kon niet vaststellen hoe dit getal is berekend", "paaltoets could not establish how this was computed"
)
_UNREAD = Text(
    "Van {symbol}{case} kon paaltoets niet vaststellen hoe het is berekend of bij welk geval het hoort.",
    "paaltoets could not establish how {symbol}{case} was computed, or which case it belongs to.",
)
_NOR_THOSE = Text("Dit geldt in totaal voor {count} getallen.", "This holds for {count} numbers in all.")
_NOT_REPRODUCED = Text(
    "niet gereproduceerd; de berekening rust mogelijk op gegevens die het rapport niet afdrukt",
    "not reproduced; the calculation may rest on data that the report does not print",
)


@rule(
    "calc-mismatch",
    Text("Getal volgt niet uit de andere getallen", "A number does not follow from the others"),
    None,
    "error",
    Text(
        "Elk afgeleid getal wordt nagerekend uit de andere getallen van het rapport, en elk herhaald getal vergeleken "
        "met zijn bron. Een getal staat voor alles wat daarop afrondt; het wijkt pas af als dat interval en "
        "het nagerekende elkaar niet raken. Eén fout geeft één bevinding, op de plaats waar zij binnenkomt.",
        "Each derived number is recomputed from the report's other numbers, and each repeated number is compared with "
        "its source. A printed number stands for everything that rounds to it; it differs only when that interval and "
        "the recomputed one do not meet. One mistake gives one finding, at the place where it enters.",
    ),
)
def mismatch(rule: Rule, ctx: Context) -> Iterator[Yield]:
    blame = ctx.blame
    settled: set[str] = {check.value.id for check in blame.conflicts}
    for mistake in blame.mistakes:
        finding = _finding(rule, ctx, mistake)
        yield finding
        for value in (*mistake.blamed, *mistake.carried):
            settled.add(value.id)
            checks = [mistake.check] if value is mistake.check.value else ctx.ledger.own.get(value.id, [])
            failing = [check for check in checks if not check.holds(blame.get, ctx.interval(value))] or checks
            worked = (
                working(ctx.facts, failing[0], ctx.ledger.get if value in mistake.blamed[1:] else blame.get)
                if failing
                else None
            )
            if finding.severity == "error":
                yield Outcome(value.id, "discrepant", worked)
            else:
                yield Outcome(value.id, "unchecked", worked, _IN_DOUBT)
        for value in mistake.also_possible:
            settled.add(value.id)
            yield Outcome(value.id, "unchecked", reason=_IN_DOUBT)
    yield from _verified(ctx, blame, settled)


def _verified(ctx: Context, blame: Blame, settled: set[str]) -> Iterator[Yield]:
    assumptions: dict[Text, None] = {}
    verified = set()
    for identity, checks in ctx.ledger.own.items():
        if checks and identity not in settled and all(blame.holds(check, blame.right) for check in checks):
            verified.add(identity)
            yield Outcome(identity, "verified", working(ctx.facts, checks[0], blame.get))
            assumptions.update(dict.fromkeys(notes(checks[0])))
            if (rounding := ctx.facts.printed.rounding(checks[0].value)) is not None:
                assumptions[rounding] = None
    # A pattern proves a number only when it ties it to one that was recomputed.
    for check in (*ctx.ledger.supports, *reversed(ctx.ledger.supports), *ctx.ledger.supports):
        known = all(leaf.id in verified for leaf in check.term.leaves if leaf.quantity == check.value.quantity)
        if (
            known
            and check.value.id not in verified
            and not ctx.ledger.own.get(check.value.id)
            and check.value.id not in settled
            and blame.holds(check, blame.right)
        ):
            verified.add(check.value.id)
            yield Outcome(check.value.id, "verified", working(ctx.facts, check, blame.get))
    for note in assumptions:
        if note != QS_HOLDS_QC.note:
            yield Text(*(f"{text[0].upper()}{text[1:]}." for text in (note.nl, note.en)))


def _finding(rule: Rule, ctx: Context, mistake: Mistake) -> Finding:
    check, first = mistake.check, mistake.blamed[0]
    fields: dict[str, Text | str | int] = {
        "symbol": symbol(first),
        "case": case_of(first),
        "printed": as_printed(first),
        "right": as_recomputed(first, mistake.right[first.id]),
    }
    if check.role == "repeat":
        other = check.term.leaves[0] if first is check.value else check.value
        elsewhere: dict[str, Text | str | int] = {**fields, "page": other.page, "right": as_printed(other)}
        message = _REPEATED.format(**elsewhere)
        if other.id in ctx.blame.right and other.id not in mistake.right:
            message = _DIFFERS.format(**fields)
    else:
        message = (_DIFFERS if first is check.value else _OPERAND).format(**fields)
    if (factor := mistake.stated_factor) is not None:
        message += _FACTOR.format(symbol=symbol(factor), printed=as_printed(factor), page=factor.page)
    elif (others := [*mistake.blamed[1:], *mistake.also_possible]) and check.role != "repeat":
        names = [Text(f"{symbol(v)} = {as_printed(v).nl}", f"{symbol(v)} = {as_printed(v).en}") for v in others[:4]]
        message += _EITHER.format(others=Text(" of ".join(n.nl for n in names), " or ".join(n.en for n in names)))
    carried = {value.id for value in mistake.carried} - {value.id for value in mistake.blamed}
    if carried:
        message += _CARRIED.format(count=len(carried)) if len(carried) > 1 else _CARRIED_ONCE
    worked = working(
        ctx.facts, check, ctx.ledger.getter({k: v for k, v in ctx.blame.right.items() if k not in mistake.right})
    )
    if worked is not None and first is not check.value:
        span = in_printed_unit(first, mistake.right[first.id])
        worked = replace(worked, low=round(span.low, 8), high=round(span.high, 8))
    right = {identity: span.mid for identity, span in mistake.right.items()}
    effect = effects.effect_of(ctx.ledger, right, [first])
    if effect.side == "none" and len(mistake.blamed) > 1:
        effect = replace(effect, side="unknown")
    doubt = _latitude(ctx, mistake, effect)
    return rule.finding(
        message + doubt if doubt else message,
        mistake.blamed,
        [*mistake.carried, *mistake.also_possible],
        severity="warning" if doubt else "error",
        clause=worked.clause if worked else None,
        working=worked,
        effect=effect,
        cause=mistake.slip.text if mistake.slip else None,
        request=_REQUEST,
        group="doubt" if doubt else f"{first.quantity}:{mistake.slip.code}" if mistake.slip else first.id,
    )


def _latitude(ctx: Context, mistake: Mistake, effect: Effect) -> Text | None:
    """Why an engineer has to judge it, though the reading is sure."""
    value, factor, slip = mistake.check.value, mistake.stated_factor, mistake.slip
    if any(suspect.doubtful for suspect in (*mistake.blamed, *mistake.also_possible)):
        return _LOOK
    is_unexplained = slip is None or slip.code == "neighbour" or (value.footnote and slip.code.startswith("alpha"))
    if is_unexplained and value.id in mistake.right and may_be_chosen(ctx.ledger, value, mistake.right[value.id]):
        return _CHOSEN
    if factor is None or slip is not None:
        return None
    is_the_only_one = len({other.amount for other in ctx.all(str(factor.quantity))}) == 1
    return None if is_the_only_one and effect.side == "unsafe" and factor.unit in (None, "-") else _OTHER_CASE


@rule(
    "calc-not-reproduced",
    Text("Berekening niet gereproduceerd", "A calculation was not reproduced"),
    None,
    "warning",
    Text(
        "Als een hele kolom afwijkt zonder dat een bekende vergissing het verklaart, of als een draagkracht alleen met "
        "een aanname was na te rekenen en dan niet uitkomt, kan de opsteller een methode of factor hebben gebruikt "
        "die er niet bij staat. De getallen gelden dan als niet getoetst, niet als fout.",
        "When a whole column differs and no known slip explains it, or when a capacity could only be recomputed on an "
        "assumption and then does not come out, the author may have used a method or factor that is not printed. The "
        "numbers then count as not checked, not as wrong.",
    ),
)
def not_reproduced(rule: Rule, ctx: Context) -> Iterator[Yield]:
    for column in ctx.unexplained:
        misses = [check for check in column.misses if ctx.status(check.value) not in ("verified", "discrepant")]
        if not misses or (computed := misses[0].computed(ctx.ledger.get)) is None:
            continue
        first, values = misses[0], [check.value for check in misses]
        fields: dict[str, Text | str | int] = {
            "symbol": symbol(first.value),
            "case": case_of(first.value),
            "count": len(misses),
        }
        is_capacity = first.value.quantity in CAPACITIES and first.value.value != 0 and first.value.use != "old"
        if column.weight == "guess":
            yield from (
                Outcome(value.id, "unchecked", reason=_NOT_FOLLOWED)
                for value in values
                if ctx.status(value) != "input" or not first.term.doubt
            )
            if is_capacity or (first.value.quantity in RESULTS and not first.term.doubt and len(misses) > 1):
                message = (_UNREAD + _NOR_THOSE if len(misses) > 1 else _UNREAD).format(**fields)
                yield Gap(
                    "column" if first.value.table else "line",
                    message,
                    first.value.page,
                    first.value.bbox,
                    blocking=not first.value.in_passing,
                )
            continue
        yield from (Outcome(value.id, "unchecked", reason=_NOT_REPRODUCED) for value in values)
        message = (_NOT_THIS + _NOR_THOSE if len(misses) > 1 else _NOT_THIS).format(
            **fields, printed=as_printed(first.value), right=as_recomputed(first.value, computed)
        )
        changes = {c.value.id: span.mid for c in misses if (span := c.computed(ctx.ledger.get)) is not None}
        slip = slips.method_slip(ctx.facts, first, ctx.ledger.get)
        yield rule.finding(
            message,
            values[:1],
            values[1:],
            working=working(ctx.facts, first, ctx.ledger.get),
            effect=ctx.effect(changes),
            cause=slip.text if slip else None,
            request=Text(
                "Geef de berekening van deze waarden, met alle gebruikte factoren.",
                "Give the calculation of these values, with all the factors used.",
            ),
        )
        yield Gap("column", message, first.value.page, first.value.bbox, blocking=True)
