"""The structure's design load against the capacities that the report advises."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from paaltoets.model import Finding, Scope, Text, Value, cpt_keys, number
from paaltoets.render import wording
from paaltoets.render.advised import advice, is_recomputed, of_the_advice, unread
from paaltoets.store.dossiers_state import DesignLoad
from paaltoets.web import words
from paaltoets.web.review import Review

Standing = Literal["short", "disputed", "foreign", "gross", "partial", "unread", "unverified", "enough"]

_FORCE = re.compile(r"[kM]?N|ton|tf?|-|")  # a unit that a capacity may have; a column may also print none

# With one of these, the advice may not be about the piles that are built.
_OF_ANOTHER_JOB = ("plan-type", "plan-address", "plan-revision")

# The gravest first. Only the last is a plain yes.
STANDING: dict[Standing, Text] = {
    "short": Text("voldoet niet", "not enough"),
    "disputed": Text("onzeker: een bevinding raakt deze draagkracht", "uncertain: a finding affects this capacity"),
    "foreign": Text("onzeker: geldt dit advies wel?", "uncertain: does this report apply?"),
    "gross": Text("onzeker: negatieve kleef is niet afgetrokken", "uncertain: negative friction is not subtracted"),
    "partial": Text("onzeker: niet voor elke sondering gegeven", "uncertain: not given for every CPT"),
    "unread": Text("onzeker: niet alles is gelezen", "uncertain: not everything was read"),
    "unverified": Text("onzeker: niet nagerekend", "uncertain: not recomputed"),
    "enough": Text("voldoet", "enough"),
}


@dataclass(frozen=True, slots=True)
class Option:
    """One pile at one tip level, over all the CPTs that the report gives for it."""

    key: str
    pile: Text
    tip_level: float | None
    capacities: tuple[Value, ...]  # the lowest first
    kn: float  # of the lowest: as printed, or as recomputed where that is less
    every_cpt: bool  # reports leave out a level at the very CPT where it is of no use
    hidden: bool  # a lower one may stand in what was not read
    strays: tuple[Value, ...]  # capacities of unknown size or level, which may be this pile's

    @property
    def lowest(self) -> Value:
        return self.capacities[0]

    @property
    def is_lowered(self) -> bool:
        return self.kn < _kn(self.lowest)

    @property
    def name(self) -> Text:
        tip = [] if self.tip_level is None else [Text("punt", "tip") + wording.level(self.tip_level)]
        return wording.joined([self.pile, *tip])


def options(review: Review, direction: str, only: Sequence[str] = ()) -> list[Option]:
    """Where a pile has no net capacity, its design capacity stands in, and never gives a plain yes.

    With `only`, the capacities at other CPTs do not count.
    """
    quantities = ("Rt_d",) if direction == "tension" else ("Rc_net_d", "Rc_d")
    named = {key for name in only for key in cpt_keys(name)}
    found: dict[tuple[Text, str, float | None], list[Value]] = defaultdict(list)
    for value in review.judged.values:
        scope = value.scope
        if value.quantity not in quantities or not value.page or scope.limit_state == "sls":
            continue
        if value.reading == "guessed" or value.use == "old" or not review.is_advice(value):
            continue
        if named and scope.cpt and named.isdisjoint(cpt_keys(scope.cpt)):
            continue
        if scope.statistic in ("deviation", "variation") or (scope.layer is not None and scope.statistic != "total"):
            continue
        size = wording.pile(scope.pile) if scope.pile else wording.same("")
        kind = (scope.pile.type if scope.pile else None) or ""
        found[size, kind, scope.tip_level].append(value)
    several_kinds = len({kind for _, kind, _ in found} - {""}) > 1
    merged: dict[tuple[Text, float | None], list[Value]] = defaultdict(list)
    for (size, kind, tip), values in found.items():
        name = size if size.nl else Text("paal zonder gelezen afmeting", "pile of unread size")
        merged[wording.joined([wording.same(kind if several_kinds else ""), name]), tip] += values
    order = list(dict.fromkeys(pile for pile, _ in merged))
    cpts = named | _cpts(value for values in merged.values() for value in values)
    lowered = _lowered(review)
    read = of_the_advice(review.result)
    hidden = advice(read).blocked or any(_FORCE.fullmatch(v.unit or "") for v in unread(read) if v.use != "operand")
    vague = [value for values in merged.values() for value in values if None in _case(value)]

    def usable(value: Value) -> float:
        return lowered.get(value.id, _kn(value))

    listed = []
    for (pile, tip), values in sorted(merged.items(), key=lambda item: (order.index(item[0][0]), -(item[0][1] or 0))):
        capacities, own = tuple(sorted(_governing(values), key=usable)), _case(values[0])
        strays = tuple(
            other
            for other in vague
            if _case(other) != own and all(a in (None, b) for a, b in zip(_case(other), own, strict=True))
        )
        key, every_cpt = f"{direction}|{pile.en}|{tip}", _cpts(values) in (cpts, set())
        listed.append(Option(key, pile, tip, capacities, usable(capacities[0]), every_cpt, hidden, strays))
    return listed


def _case(capacity: Value) -> tuple[float | None, float | None]:
    scope = capacity.scope
    return (scope.pile.shaft or scope.pile.base) if scope.pile else None, scope.tip_level


def _on_the_advice(review: Review) -> list[Finding]:
    """A plan that assumes too much takes nothing off the advised capacity."""
    return [finding for finding in review.judged.findings if not finding.rule.startswith("plan-")]


def _lowered(review: Review) -> dict[str, float]:
    """What was recomputed for each capacity that an error, or a confirmed warning, finds too high."""
    claims: list[tuple[Value, float]] = []
    for finding in _on_the_advice(review):
        is_error, effect = finding.severity == "error", finding.effect
        if effect.subject or not (is_error or review.ruling(finding) == "confirmed"):
            continue
        workings = [(value, finding.working) for value in review.blamed(finding)[:1]]
        if is_error and len(finding.blamed) == 1:  # of two suspects, either may be the right one
            workings += [(value, value.working) for value in review.related(finding) if value.status == "discrepant"]
            if (hit := review.values.get(effect.capacity or "")) and effect.kn and math.isfinite(effect.kn):
                claims.append((hit, round(_kn(hit) - effect.kn, hit.decimals)))
        for value, working in workings:
            if working and (right := wording.right_value(working, value)):
                claims.append((value, _kn(replace(value, value=right[0]))))
    return {value.id: kn for value, kn in sorted(claims, key=lambda claim: -claim[1]) if kn < _kn(value)}


def _cpts(values: Iterable[Value]) -> set[str]:
    return {key for value in values if value.scope.cpt for key in cpt_keys(value.scope.cpt)}


def _governing(values: list[Value]) -> list[Value]:
    net = [value for value in values if value.quantity != "Rc_d"]
    covered = {value.scope.cpt for value in net}
    gross = [v for v in values if v.quantity == "Rc_d" and not (net and (v.scope.cpt in covered or not v.scope.cpt))]
    return [*net, *gross]


def _kn(capacity: Value) -> float:
    """Some programs print tension as negative; a negative net capacity really is one."""
    return abs(capacity.amount) if capacity.quantity == "Rt_d" else capacity.amount


def standing(review: Review, option: Option, kn: float) -> Standing:
    if kn > option.kn:
        return "short"
    if any(_endangers(finding, value, kn) for finding in _on_the_advice(review) for value in option.capacities):
        return "disputed"
    if any(finding.rule in _OF_ANOTHER_JOB for finding in review.judged.findings):
        return "foreign"
    if any(value.quantity == "Rc_d" for value in option.capacities):
        return "gross"
    if not option.every_cpt:
        return "partial"
    if option.hidden or any(_kn(value) < kn or value.status != "verified" for value in option.strays):
        return "unread"
    sound = all(value.status == "verified" and is_recomputed(value, review.values) for value in option.capacities)
    return "enough" if sound else "unverified"


def _endangers(finding: Finding, capacity: Value, kn: float) -> bool:
    effect = finding.effect
    if finding.severity == "note" or effect.side in ("safe", "none"):
        return False
    if capacity.id in finding.blamed or (capacity.id in finding.related and capacity.status == "discrepant"):
        return True
    if effect.side != "unsafe":
        return False
    touched = capacity.id == effect.capacity or capacity.id in finding.related
    if effect.kn is None:
        return touched or finding.severity == "warning"
    # A finding names only the capacity that it hits hardest. An error's reach is known, since what follows from it
    # is discrepant; a warning, such as on a factor, may cost any capacity as much.
    loss = max(abs(effect.kn), abs(capacity.amount * (effect.percent or 0) / 100))
    return (touched or finding.severity == "warning") and kn > _kn(capacity) - loss


def unity(option: Option, kn: float) -> Text:
    """Rounded up, so that a load just above the capacity never shows as 1,00."""
    return number(math.ceil(round(100 * kn / option.kn, 6)) / 100, 2) if option.kn > 0 else wording.same("∞")


def chosen(review: Review, load: DesignLoad) -> Option | None:
    return next((option for option in options(review, load.direction, load.cpts) if option.key == load.choice), None)


def fails(review: Review, load: DesignLoad) -> bool:
    """For the pile that is used; where that is not known, for every pile."""
    tested = [option for option in options(review, load.direction, load.cpts) if load.choice in ("", option.key)]
    return bool(tested) and all(load.kn > option.kn for option in tested)


def summary(review: Review, load: DesignLoad) -> Text:
    """For the conclusion and the letter."""
    kind = Text("trekbelasting", "tension load") if load.direction == "tension" else Text("paalbelasting", "pile load")
    opening = Text("De rekenwaarde van de {kind} is {kn} kN.", "The design {kind} is {kn} kN.")
    opening = opening.format(kind=kind, kn=words.figure(load.kn))
    option, every = chosen(review, load), options(review, load.direction)
    if not every or (load.choice and option is None):
        return opening + Text(
            "Wij hebben die niet aan een draagkracht uit het advies kunnen toetsen.",
            "We could not test it against a capacity in the report.",
        )
    if option is None:
        return opening + _of_all([standing(review, option, load.kn) for option in every])
    lowest = option.lowest
    line = Text(
        "Voor de toegepaste paal ({name}) geeft het advies een draagkracht van {printed} kN ({place}).",
        "For the pile used ({name}) the report gives a capacity of {printed} kN ({place}).",
    )
    if option.is_lowered:
        line += Text("Nagerekend is dat {kn} kN.", "Recomputed, that is {kn} kN.")
    capacity = line.format(
        name=option.name,
        printed=words.figure(_kn(lowest)),
        kn=words.figure(option.kn),
        place=wording.joined([wording.scope(Scope(cpt=lowest.scope.cpt)), words.pages([lowest.page])]),
    )
    return opening + capacity + VERDICTS[standing(review, option, load.kn)]


def _of_all(standings: list[Standing]) -> Text:
    enough, short = standings.count("enough"), standings.count("short")
    if short == len(standings):
        return Text("Geen van de geadviseerde palen kan die dragen.", "None of the advised piles can carry it.")
    if enough == len(standings):
        return Text("Elke geadviseerde paal kan die dragen.", "Each of the advised piles can carry it.")
    counts = (
        (enough, Text("bij {n} is de draagkracht voldoende", "for {n} the capacity is enough")),
        (short, Text("bij {n} is de draagkracht te laag", "for {n} the capacity is too low")),
        (
            len(standings) - enough - short,
            Text("bij {n} staat niet vast of de paal die kan dragen", "for {n} it is not established"),
        ),
    )
    return Text(
        "Wij hebben die vergeleken met elke combinatie van paal en puntniveau in het advies: {counts}.",
        "We compared it with each combination of pile and tip level in the report: {counts}.",
    ).format(counts=wording.joined((line.format(n=n) for n, line in counts if n), "; "))


def _open(nl: str, en: str) -> Text:
    return Text(
        f"Of de paal de belasting kan dragen, staat niet vast: {nl}.",
        f"Whether the pile can carry the load is not established: {en}.",
    )


VERDICTS: dict[Standing, Text] = {
    "short": Text("Dat is niet voldoende.", "That is not enough."),
    "disputed": _open("de berekening van deze draagkracht roept vragen op", "this capacity's calculation is in doubt"),
    "foreign": _open(
        "mogelijk geldt het ingediende advies niet voor deze palen", "the report may not apply to these piles"
    ),
    "gross": _open("de negatieve kleef is niet afgetrokken", "negative skin friction has not been subtracted"),
    "partial": _open(
        "het advies geeft dit puntniveau niet voor elke sondering",
        "the report does not give this tip level for every CPT",
    ),
    "unread": _open(
        "wij hebben niet kunnen nagaan of dit de maatgevende draagkracht is",
        "we could not ascertain that this is the governing capacity",
    ),
    "unverified": _open(
        "wij hebben niet elke draagkracht van deze paal kunnen narekenen",
        "we could not recompute every capacity of this pile",
    ),
    "enough": Text("Dat is voldoende.", "That is enough."),
}
