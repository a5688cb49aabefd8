"""A finding as an engineer would put it to the author: from its numbers, without the doubts that are ours."""

import math
from collections.abc import Sequence

from paaltoets.model import QUANTITIES, Finding, Scope, Text, Value, number
from paaltoets.render import wording
from paaltoets.render.advised import copied_from
from paaltoets.render.wording import joined, same
from paaltoets.web import words
from paaltoets.web.corrections import only_for
from paaltoets.web.review import Review

_NOTHING = same("")


def _factor(nl: str, en: str) -> Text:
    return Text(
        f"Het advies rekent met {{given}}; dat is {{way}} dan {nl}.",
        f"The report uses {{given}}, which is {{way}} than {en}.",
    )


_PILE_FACTOR = _factor("de norm voor dit paaltype en deze grond geeft", "the norm gives for this pile type and soil")
# For the rules whose message speaks of paaltoets' reading or its sources; the request has the value to use.
# Any other rule is told by its working, or else by its own message.
_SENTENCES = {
    "norm-alpha-p": _PILE_FACTOR,
    "norm-alpha-s": _PILE_FACTOR,
    "norm-alpha-t": _PILE_FACTOR,
    "norm-alpha-p-old": Text(
        "Het advies rekent met {given}, de waarde die tot 1 januari 2017 gold.",
        "The report uses {given}, the value that held until 1 January 2017.",
    ),
    "norm-beta": _factor("bij de maten van de paalvoet hoort", "the sizes of the foot allow"),
    "norm-shape-factor": _factor("bij de doorsnede van de paalvoet hoort", "the section of the foot allows"),
    "norm-partial-factor": _factor("de norm voorschrijft", "the norm prescribes"),
    "norm-nsf-factor": _factor("uit de formule van de norm volgt", "the norm's formula gives"),
    "norm-xi": _factor(
        "de norm geeft bij dit aantal sonderingen en de vermelde stijfheid van het bouwwerk",
        "the norm gives for this number of CPTs and the stated stiffness of the structure",
    ),
    "norm-qb-limit": Text(
        "Met {given}{case} komt de puntweerstand boven de 15 MPa die de norm toelaat.",
        "With {given}{case} the tip resistance exceeds the 15 MPa that the norm allows.",
    ),
    "norm-auger-trajectory": Text(
        "Het advies rekent met {given}{case}; voor een avegaarpaal geldt in traject III ten hoogste 2 MPa.",
        "The report uses {given}{case}; for an auger pile, trajectory III is at most 2 MPa.",
    ),
    "norm-shaft-limit": Text(
        "Voor {given}{case} is meer conusweerstand nodig dan de 15 MPa die langs de schacht ten hoogste meetelt.",
        "{given}{case} takes more cone resistance than the 15 MPa that count along the shaft at most.",
    ),
    "norm-foot-friction": Text(
        "De voet steekt meer dan 10 mm buiten de schacht uit, maar in {given}{case} is ook de wrijving boven de voet"
        " meegeteld.",
        "The foot sticks out more than 10 mm from the shaft, yet {given}{case} includes the friction above the foot.",
    ),
    "norm-curve": Text(
        "Het advies gebruikt last-zakkingslijn {printed}, die niet bij dit paaltype hoort.",
        "The report uses load-settlement curve {printed}, which is not that of this pile type.",
    ),
    "norm-pile-type": Text(
        "Uit het advies blijkt niet onder welk paaltype van de norm het paalsysteem valt.",
        "The report does not show which of the norm's pile types the pile system falls under.",
    ),
    "norm-cpt-count": Text("Het advies berust op te weinig sonderingen.", "The report rests on too few CPTs."),
    "norm-cpt-depth": Text(
        "Het grondonderzoek reikt niet ver genoeg onder de paalpunt{case}.",
        "The site investigation does not reach far enough below the tip{case}.",
    ),
    "norm-cpt-spacing": Text("De sonderingen liggen te ver uit elkaar.", "The CPTs lie too far apart."),
    "valid-value": Text(
        "Op {page} staat {given}{case}; dat kan op die plaats niet juist zijn.",
        "On {page} the report has {given}{case}, which cannot be right in that place.",
    ),
    "read-covered": Text(
        "Op {page} is {given} over een ander getal heen gezet.", "On {page}, {given} was put over another number."
    ),
}
_UNIT = Text(
    "Op {page} heeft {symbol} de eenheid {unit}; dat moet {own} zijn.",
    "On {page}, {symbol} has the unit {unit}; that should be {own}.",
)
_CONE = Text(
    "Op {page} bevat de kolom ‘{label}’ geen schachtwrijving, maar conusweerstanden in MPa.",
    "On {page}, the column ‘{label}’ holds no shaft friction, but cone resistances in MPa.",
)
_STANDS = Text("Op {page} staat {given}{case}", "On {page} the report has {given}{case}")
_FOLLOWS = Text("uit de overige getallen volgt {right}.", "its other numbers give {right}.")
_WE_GET = Text("met de gegevens in het advies komen wij op {right}.", "from its data we arrive at {right}.")
_FROM_CPT = Text("uit de sondering volgt {right}.", "the CPT gives {right}.")
_ELSEWHERE = Text("op {other} staat daarvoor {right}.", "{other} gives {right} for it.")
_SHOULD_BE = Text("dat moet {right} zijn.", "that should be {right}.")


def heading(review: Review, findings: Sequence[Finding]) -> Text:
    """Names the matter: one rule finds many sums wrong, so its title would not tell the points apart."""
    first, blamed = findings[0], [value for finding in findings for value in review.blamed(finding)[:1]]
    names = {QUANTITIES[value.quantity].name if value.quantity else None for value in blamed}
    if len(names) != 1 or not (name := names.pop()):
        return review.title(first)
    if first.rule == "agree-factor":
        return Text("Twee waarden voor de", "Two values for the") + wording.quantity(blamed[0])
    if first.rule == "agree-pile" and (pile := blamed[0].scope.pile):
        return joined([review.title(first), wording.pile(pile)], ": ")
    if not (first.rule.startswith("calc-") or (first.working and first.rule.startswith("agree-"))):
        return review.title(first)
    ways = {_way(finding, value) for finding, value in zip(findings, blamed, strict=False)}
    return joined(
        [name + (ways.pop() if len(ways) == 1 else Text("klopt niet", "is wrong")), _shared_case(blamed)], ": "
    )


def _way(finding: Finding, value: Value) -> Text:
    right = finding.working and wording.right_value(finding.working, value)
    if finding.severity != "error":
        return Text("niet te herleiden", "cannot be traced")
    if not right or len(finding.blamed) > 1 or value.value < 0:
        return Text("klopt niet", "is wrong")
    return Text("te hoog", "too high") if value.value > right[0] else Text("te laag", "too low")


def _shared_case(values: Sequence[Value]) -> Text:
    """The CPT and the pile, as far as all have the same."""
    cpts, piles = {value.scope.cpt for value in values}, {value.scope.pile for value in values}
    return wording.scope(Scope(cpts.pop() if len(cpts) == 1 else None, piles.pop() if len(piles) == 1 else None))


def statement(review: Review, finding: Finding, *, slip: bool = False) -> Text:
    """What is amiss, with one right value. A `slip` is told in short."""
    blamed = review.blamed(finding)
    value = blamed[0] if blamed else None
    if value and finding.working and (right := wording.right_value(finding.working, value)):
        return _against_working(review, finding, value, right, slip)
    if value and value.quantity and finding.rule == "agree-unit" and not value.unit_fits:
        return _UNIT.format(**_fields(value), unit=wording.unit(value), own=QUANTITIES[value.quantity].unit)
    if value and (finding.rule, finding.group) == ("agree-unit", "cone"):
        return _CONE.format(**_fields(value), label=value.label)
    sentence = _SENTENCES.get(finding.rule)
    if sentence is None or finding.group == "failed":
        return finding.message
    way = Text("ongunstiger", "less favourable")
    if finding.effect.side != "safe":
        way = Text("gunstiger", "more favourable")
    about = value or next(iter(review.related(finding)), None)
    try:
        return sentence.format(way=way, **(_fields(about) if about else {"case": ""}))
    except KeyError:  # the rule blames no number here
        return finding.message


def _fields(value: Value) -> dict[str, Text | str]:
    case, is_level = wording.scope(value.scope), wording.quantity(value) == QUANTITIES["tip_level"].name
    known = QUANTITIES.get(value.quantity or "")
    # A level's symbol is an abbreviation of ours.
    name = wording.quantity(value) if not known or known.unit == "m NAP" else wording.symbol(value)
    return {
        "given": name + same("=") + wording.printed(value),
        "printed": wording.printed(value),
        "symbol": name,
        "page": words.pages([value.page]),
        "case": same(" ({case})").format(case=case) if case.nl and not is_level else "",
    }


def _against_working(review: Review, finding: Finding, value: Value, right: tuple[float, int], slip: bool) -> Text:
    working = finding.working
    assert working is not None
    amount = joined([number(*right), same(wording.unit(value))], " ")
    source = review.values.get(copied_from(working) or "")
    is_bound = working.formula.endswith(".cpt") or not math.isfinite(working.high - working.low)
    if is_bound:
        most = Text("ten hoogste", "at most") if value.value > right[0] else Text("ten minste", "at least")
        amount = most + amount
    elif right[1] < value.decimals or working.high - working.low > 5 * value.step:
        amount = Text("ongeveer", "about") + amount
    ending = _SHOULD_BE if slip else _FOLLOWS if finding.severity == "error" else _WE_GET
    if finding.rule.startswith("cpt-"):
        ending = _FROM_CPT
    elif source and source is not value and working.low <= source.amount / value.scale <= working.high:
        ending, amount = _ELSEWHERE, wording.printed(source)
    line = joined([_STANDS, ending], "; ").format(
        **_fields(value), right=amount, other=words.pages([source.page if source else None])
    )
    others = [other for other in review.blamed(finding)[1:3] if other is not source]
    if others and finding.rule.startswith("calc-"):
        names = [_fields(other)["given"] for other in others]
        either = Text("De fout kan ook in {one} zitten.", "The mistake may also be in {one}.")
        if others[1:]:
            either = Text("De fout kan ook in {one} of {two} zitten.", "The mistake may also be in {one} or {two}.")
        line += either.format(one=names[0], two=names[-1])
    return line


def cause(finding: Finding) -> Text:
    if finding.cause is None or finding.rule == "plan-datum":  # its heading says so
        return _NOTHING
    said = Text(*(_in_a_sentence(text) for text in (finding.cause.nl, finding.cause.en)))
    return Text("Vermoedelijke oorzaak: {said}.", "Likely cause: {said}.").format(said=said)


def _in_a_sentence(text: str) -> str:
    first = text.partition(" ")[0]
    is_word = first.isascii() and first.isalpha() and first.istitle() and len(first) > 1
    return (text[0].lower() + text[1:] if is_word else text).rstrip(".")


def effect(findings: Sequence[Finding]) -> Text:
    """Of the gravest, which comes first."""
    first = findings[0]
    if first.severity == "note" and first.effect.side == "safe":
        # A message of its own says so already.
        told = first.rule in _SENTENCES or first.working
        return Text("Dat is aan de veilige kant.", "That is on the safe side.") if told else _NOTHING
    size = wording.effect_size(first.effect)
    if not size.nl or first.effect.subject or first.rule.startswith("plan-"):  # that gives both numbers
        return _NOTHING
    line = Text("De draagkracht is daardoor {size} {way}.", "This makes the capacity {size} {way}.")
    if first.severity == "warning" or len(first.blamed) > 1:
        line = Text("De draagkracht kan daardoor {size} {way} zijn.", "This may make the capacity {size} {way}.")
    several = len(findings) > 1 or bool(first.related)
    return line.format(
        size=Text("tot", "up to") + size if several else size,
        way=Text("te hoog", "too high") if first.effect.side == "unsafe" else Text("te laag", "too low"),
    )


def premises(review: Review, findings: Sequence[Finding]) -> Text:
    """The factors that the reviewer supplied. A mended misreading is nothing that the author need know of."""
    behind = (correction for finding in findings for correction in review.corrections_behind(finding))
    return supplied([review.corrected(correction) for correction in behind if correction.kind == "factor"])


def supplied(factors: Sequence[Value | None]) -> Text:
    given = dict.fromkeys(
        joined([wording.symbol(v) + same("=") + wording.printed(v), only_for(v.scope.pile)], "") for v in factors if v
    )
    line = Text(
        "Waar het advies geen waarde geeft, hebben wij gerekend met {given}.",
        "Where the report gives no value, we used {given}.",
    )
    return line.format(given=joined(given, "; ")) if given else _NOTHING
