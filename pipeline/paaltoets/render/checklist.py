"""The three questions that a check answers, what passed, and what it leaves to the checker."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from paaltoets.core.tables import EDITIONS
from paaltoets.model import QUANTITIES, Finding, Result, Text, Value
from paaltoets.render import summary, wording
from paaltoets.render.advised import copied_from, of_the_advice
from paaltoets.render.wording import counted, joined, same

Answer = Literal["failed", "doubt", "partly", "unanswered", "passed"]

MARK: dict[Answer, str] = {"failed": "✗", "doubt": "!", "partly": "?", "unanswered": "?", "passed": "✓"}
_ANSWERS: dict[Answer, Text] = {
    "failed": Text("fouten", "errors"),
    "doubt": Text("ter beoordeling", "to be judged"),
    "partly": Text("deels getoetst", "partly checked"),
    "unanswered": Text("niet getoetst", "not checked"),
    "passed": Text("geen afwijking", "no discrepancy"),
}
_NORM, _GROUND, _PLAN = ("norm-", "local-"), ("cpt-",), ("plan-",)

# A name, and the quantities that it covers.
_SUMS = (
    (Text("Puntdraagkracht", "Base resistance"), "qb_max Rb_cal Rb_k Rb_d"),
    (Text("Schachtwrijving", "Shaft friction"), "qs Rs_layer Rs_cal Rs_k Rs_d"),
    (Text("Negatieve kleef", "Negative skin friction"), "Fnk_layer Fnk_k Fnk_d fnk_layer fnk_k fnk_d"),
    (Text("Draagkracht op druk", "Capacity in compression"), "Rc_cal Rc_k Rc_d Rc_net_d"),
    (Text("Trekweerstand", "Tension resistance"), "Rt_layer Rt_cal Rt_k Rt_friction Rt_cone Rt_d"),
    (Text("Zakking en veerstijfheid", "Settlement and stiffness"), "s_b s_el s_1 s_2 s_total k_v"),
)
# A name, the quantities of which one must be printed, and the rules that must all have run and found nothing.
_LIMITS = (
    (
        Text("Paalklassefactoren", "Pile class factors"),
        "alpha_p alpha_s alpha_t",
        "alpha-p alpha-p-old alpha-s alpha-t pile-type",
    ),
    (Text("Correlatiefactoren", "Correlation factors"), "xi3 xi4", "xi variation"),
    (
        Text("Partiële factoren", "Partial factors"),
        "gamma_t gamma_b gamma_s gamma_st gamma_nk",
        "partial-factor",
    ),
    (
        Text("Grenzen aan de puntweerstand", "Limits on the tip resistance"),
        "qb_max",
        "qb-limit auger-trajectory trajectory-order",
    ),
    (Text("Grondparameters", "Soil parameters"), "gamma_dry gamma_sat phi", "soil"),
)


@dataclass(frozen=True, slots=True)
class Question:
    name: Text
    answer: Answer

    @property
    def words(self) -> Text:
        return _ANSWERS[self.answer]


def questions(result: Result) -> tuple[Question, ...]:
    """Do the numbers add up, do they keep to the norm, and do the CPTs bear them out?"""
    advised, gaps = summary.advice(result), of_the_advice(result).gaps
    gaps = tuple(gap for gap in gaps if gap.document or not result.documents)  # the others are of the comparison
    blocked = any(gap.blocking for gap in gaps)
    done = [value for value in result.values if value.working and value.status in ("verified", "discrepant")]
    compared = any(_is_from_cpt(value) and value.quantity != "ground_level" for value in done)
    limits = {quantity for _, quantities, _ in _LIMITS for quantity in quantities.split()}
    return (
        Question(
            Text("Rekenwerk", "Arithmetic"),
            _answer(
                (finding for finding in result.findings if not finding.rule.startswith(_NORM + _GROUND + _PLAN)),
                begun=any(not _is_from_cpt(value) and not copied_from(value.working) for value in done),
                whole=advised.is_whole,
            ),
        ),
        Question(
            Text("Norm", "Norm"),
            _answer(
                (finding for finding in result.findings if finding.rule.startswith(_NORM)),
                begun=any(value.quantity in limits and value.status != "unchecked" for value in result.values),
                whole=not blocked and all(gap.kind != "check" for gap in gaps),
            ),
        ),
        Question(
            Text("Ondergrond", "Ground"),
            _answer(
                (finding for finding in result.findings if finding.rule.startswith(_GROUND)),
                begun=compared or any(value.second_opinion for value in result.values),
                whole=compared and not blocked and summary.cone_line(result) is None,
            ),
        ),
        *([_about_the_plan(result)] if result.documents else []),
    )


def _about_the_plan(result: Result) -> Question:
    compared = [pile.capacity_kn is not None and pile.load_kn is not None for pile in result.planned_piles]
    plans = {each.name for each in result.documents if each.role == "pile_plan"}
    is_left = any(gap.blocking or gap.document in plans for gap in result.gaps)
    findings = (finding for finding in result.findings if finding.rule.startswith(_PLAN))
    return Question(
        Text("Palenplan", "Pile plan"), _answer(findings, begun=any(compared), whole=all(compared) and not is_left)
    )


def _answer(findings: Iterable[Finding], *, begun: bool, whole: bool) -> Answer:
    severities = {finding.severity for finding in findings}
    if severities - {"note"}:
        return "failed" if "error" in severities else "doubt"
    return "unanswered" if not begun else "passed" if whole else "partly"


def _is_from_cpt(value: Value) -> bool:
    return value.working is not None and value.working.formula.endswith(".cpt")


def answers(result: Result) -> Text:
    """`Rekenwerk: fouten; norm: geen afwijking; ondergrond: niet getoetst`."""
    line = joined((joined((question.name, question.words), ": ") for question in questions(result)), "; ")
    return Text(line.nl.capitalize(), line.en.capitalize())


def passed(result: Result) -> Iterator[tuple[Text, Text]]:
    """Each subject in which something was checked and nothing is amiss, with what that rests on."""

    def values_of(quantities: str) -> list[Value]:
        wanted = set(quantities.split())
        return [value for value in result.values if value.quantity in wanted]

    live = [finding for finding in result.findings if finding.severity != "note"]
    named = {identity for finding in live for identity in finding.blamed}
    suspect = _resting_on(named, result)
    for name, quantities in _SUMS:
        values = values_of(quantities)
        sums = [value for value in values if value.status == "verified" and not copied_from(value.working)]
        if sums and all(value.status in ("verified", "input") and value.id not in suspect for value in values):
            count = counted(len(sums), Text("getal", "number"), Text("getallen", "numbers"))
            yield name, count + Text("nagerekend", "recomputed")
    clean = set(result.completed_rules) - {finding.rule for finding in live}
    for name, quantities, rules in _LIMITS:
        values = [value for value in values_of(quantities) if value.page]
        sound = all(value.status in ("verified", "input") and value.id not in named for value in values)
        if values and sound and clean >= {f"norm-{rule}" for rule in rules.split()}:
            symbols = dict.fromkeys(QUANTITIES[str(value.quantity)].symbol for value in values)
            yield name, same(", ".join(symbols)) + Text("aan de norm getoetst", "checked against the norm")
    if questions(result)[2].answer == "passed":
        yield Text("Conusweerstanden", "Cone resistances"), Text("passen bij de sonderingen", "fit the CPTs")


def _resting_on(named: set[str], result: Result) -> set[str]:
    """These values and all that was computed from them: a right sum of a doubted number has not passed."""
    users = defaultdict(list)
    for value in result.values if named else ():
        for operand in value.working.operands if value.working else ():
            users[operand].append(value.id)
    found, waiting = set(named), list(named)
    while waiting:
        later = set(users[waiting.pop()]) - found
        found |= later
        waiting += later
    return found


def edition(result: Result) -> Text | None:
    """For a report that cites a superseded edition, or none."""
    cited = {value.scope.edition for value in result.values} | {result.about.edition}
    old = [wording.EDITION[year] for year in EDITIONS[:-1] if year in cited]
    if old:
        return Text(
            "Het rapport volgt {old}; er is een nieuwere uitgave, {new}. Ga na welke hier geldt",
            "The report follows {old}; there is a newer edition, {new}. Establish which applies here",
        ).format(old=Text(" en ".join(old), " and ".join(old)), new=wording.EDITION[EDITIONS[-1]])
    if result.values and cited == {None}:
        return Text(
            "Niet gevonden welke uitgave van de norm het rapport volgt",
            "It was not found which edition of the norm the report follows",
        )
    return None


# No rule answers these.
BY_HAND_WITH_PLAN = Text(
    "Kloppen de belastingen en de paalposities, en passen de bodemopbouw en de uitvoering bij de locatie?",
    "Are the loads and the pile positions right, and do the soil model and the execution suit the site?",
)
BY_HAND = Text(
    "Passen paaltype, puntniveau en belasting bij het palenplan, en de bodemopbouw en de uitvoering bij de locatie?",
    "Do pile type, tip level and load suit the pile plan, and the soil model and the execution the site?",
)
