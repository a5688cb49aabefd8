"""The structure's design load against the capacities that the report advises."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from paaltoets.model import Finding, Scope, Text, Value, cpt_keys, number
from paaltoets.render import wording
from paaltoets.store.dossiers_state import DesignLoad
from paaltoets.web import words
from paaltoets.web.review import Review

Standing = Literal["short", "disputed", "gross", "partial", "unverified", "enough"]

# The gravest first. Only the last is a plain yes.
STANDING: dict[Standing, Text] = {
    "short": Text("voldoet niet", "not enough"),
    "disputed": Text("onzeker: een bevinding raakt deze draagkracht", "uncertain: a finding affects this capacity"),
    "gross": Text("onzeker: negatieve kleef is niet afgetrokken", "uncertain: negative friction is not subtracted"),
    "partial": Text("onzeker: niet voor elke sondering gegeven", "uncertain: not given for every CPT"),
    "unverified": Text(
        "voldoet volgens het rapport; niet nagerekend", "enough according to the report; not recomputed"
    ),
    "enough": Text("voldoet", "enough"),
}


@dataclass(frozen=True, slots=True)
class Option:
    """One pile at one tip level, over all the CPTs that the report gives for it."""

    key: str
    pile: Text
    tip_level: float | None
    capacities: tuple[Value, ...]  # the lowest first
    every_cpt: bool  # reports leave out a level at the very CPT where it is of no use

    @property
    def lowest(self) -> Value:
        return self.capacities[0]

    @property
    def name(self) -> Text:
        tip = [] if self.tip_level is None else [Text("punt", "tip") + wording.level(self.tip_level)]
        return wording.joined([self.pile, *tip])


def options(review: Review, direction: str) -> list[Option]:
    """Where a pile has no net capacity, its design capacity stands in, and never gives a plain yes."""
    quantities = ("Rt_d",) if direction == "tension" else ("Rc_net_d", "Rc_d")
    found: dict[tuple[Text, str, float | None], list[Value]] = defaultdict(list)
    for value in review.result.values:
        scope = value.scope
        if value.quantity not in quantities or not value.page or scope.limit_state == "sls":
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
    cpts = _cpts(value for values in merged.values() for value in values)
    return [
        Option(f"{direction}|{pile.en}|{tip}", pile, tip, _governing(values), _cpts(values) in (cpts, set()))
        for (pile, tip), values in sorted(
            merged.items(), key=lambda item: (order.index(item[0][0]), -(item[0][1] or 0))
        )
    ]


def _cpts(values: Iterable[Value]) -> set[str]:
    return {key for value in values if value.scope.cpt for key in cpt_keys(value.scope.cpt)}


def _governing(values: list[Value]) -> tuple[Value, ...]:
    net = [value for value in values if value.quantity != "Rc_d"]
    covered = {value.scope.cpt for value in net}
    gross = [v for v in values if v.quantity == "Rc_d" and not (net and (v.scope.cpt in covered or not v.scope.cpt))]
    return tuple(sorted([*net, *gross], key=_kn))


def _kn(capacity: Value) -> float:
    """Some programs print tension as negative; a negative net capacity really is one."""
    return abs(capacity.amount) if capacity.quantity == "Rt_d" else capacity.amount


def standing(review: Review, option: Option, kn: float) -> Standing:
    if kn > _kn(option.lowest):
        return "short"
    live = [finding for finding in review.result.findings if review.ruling(finding) != "dismissed"]
    if any(_endangers(finding, value, kn) for finding in live for value in option.capacities):
        return "disputed"
    if any(value.quantity == "Rc_d" for value in option.capacities):
        return "gross"
    if not option.every_cpt:
        return "partial"
    return "enough" if all(value.status == "verified" for value in option.capacities) else "unverified"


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
    capacity = _kn(option.lowest)
    return number(math.ceil(round(100 * kn / capacity, 6)) / 100, 2) if capacity > 0 else wording.same("∞")


def chosen(review: Review, load: DesignLoad) -> Option | None:
    return next((option for option in options(review, load.direction) if option.key == load.choice), None)


def summary(review: Review, load: DesignLoad) -> Text:
    """For the conclusion and the letter."""
    kind = Text("trekbelasting", "tension load") if load.direction == "tension" else Text("paalbelasting", "pile load")
    opening = Text("De rekenwaarde van de {kind} is {kn} kN.", "The design {kind} is {kn} kN.")
    opening = opening.format(kind=kind, kn=words.figure(load.kn))
    option, every = chosen(review, load), options(review, load.direction)
    if not every or (load.choice and option is None):
        return opening + Text(
            "In het advies is geen draagkracht gelezen waaraan die kon worden getoetst.",
            "No capacity was read in the report against which it could be tested.",
        )
    if option is None:
        standings = [standing(review, option, load.kn) for option in every]
        return opening + Text(
            "Van de {all} combinaties van paal en puntniveau in het advies: {enough} met voldoende draagkracht,"
            " {short} met te weinig, en {rest} waarvoor dat niet vaststaat.",
            "Of the {all} combinations of pile and tip level in the report: {enough} with enough capacity,"
            " {short} with too little, and {rest} for which that is not established.",
        ).format(
            all=len(every),
            enough=standings.count("enough"),
            short=standings.count("short"),
            rest=len(every) - standings.count("enough") - standings.count("short"),
        )
    cpt = wording.scope(Scope(cpt=option.lowest.scope.cpt))
    capacity = Text(
        "De laagste draagkracht die het advies geeft voor de toegepaste paal ({name}) is {kn} kN ({place}).",
        "The lowest capacity that the report gives for the pile used ({name}) is {kn} kN ({place}).",
    ).format(
        name=option.name,
        kn=number(option.lowest.amount),
        place=wording.joined([cpt, words.pages([option.lowest.page])]),
    )
    return opening + capacity + _VERDICTS[standing(review, option, load.kn)]


_VERDICTS: dict[Standing, Text] = {
    "short": Text("Dat is niet voldoende.", "That is not enough."),
    "disputed": Text(
        "Of dat voldoende is, staat niet vast, omdat een bevinding deze draagkracht raakt.",
        "Whether that is enough is not established, since a finding affects this capacity.",
    ),
    "gross": Text(
        "Of dat voldoende is, staat niet vast, omdat de negatieve kleef er niet van is afgetrokken.",
        "Whether that is enough is not established, since negative skin friction has not been subtracted.",
    ),
    "unverified": Text(
        "Dat is voldoende, maar niet elke draagkracht van deze paal is door narekenen bevestigd.",
        "That is enough, but not every capacity of this pile was confirmed by recomputing.",
    ),
    "partial": Text(
        "Dat is daar voldoende, maar het advies geeft dit puntniveau niet voor elke sondering.",
        "That is enough there, but the report does not give this tip level for every CPT.",
    ),
    "enough": Text("Dat is voldoende.", "That is enough."),
}
