"""The groups of piles whose loads are tested: as the plan states them, until the reviewer edits the table."""

import re
from collections.abc import Iterator

from paaltoets.model import CAPACITIES, Lang, PlannedPile, Scope, Text, cpt_key, cpt_keys
from paaltoets.render import wording
from paaltoets.render.letter import BULLET
from paaltoets.render.wording import joined, same
from paaltoets.store.dossiers_state import DesignLoad
from paaltoets.web import design_load, words
from paaltoets.web.design_load import Option, Standing
from paaltoets.web.review import Review

NOT_ADVISED = "none"  # the choice for a pile that the advice gives no capacity for
_OUTSIDE = ("plan-tip", "plan-size", "plan-datum")
_SAME_SIZE, _SAME_LEVEL = 0.6, 0.005  # mm, m


def groups(review: Review, lang: Lang) -> tuple[DesignLoad, ...]:
    edited = review.revision.loads
    return planned(review, lang) if edited is None else edited


def planned(review: Review, lang: Lang) -> tuple[DesignLoad, ...]:
    return tuple(load for pile in review.result.planned_piles for load in _loads(review, pile, name(pile)(lang)))


def name(pile: PlannedPile) -> Text:
    count = same(str(pile.count or "")) + (Text("paal", "pile") if pile.count == 1 else Text("palen", "piles"))
    size = Text("van", "of") + words.figure(pile.size_mm) + same("mm") if pile.size_mm else same("")
    tip = Text("punt", "tip") + wording.level(pile.tip_level) if pile.tip_level is not None else same("")
    piles = joined([count, size], " ")
    return joined([Text(piles.nl.strip(), piles.en.strip()), tip])


def _loads(review: Review, pile: PlannedPile, called: str) -> Iterator[DesignLoad]:
    cpts = tuple(_as_advised(review, name) for name in pile.cpts)
    for load in (DesignLoad(pile.load_kn or 0, "compression"), DesignLoad(pile.tension_kn or 0, "tension")):
        if load.kn > 0:
            options = design_load.options(review, load.direction, cpts)
            if load.direction == "compression":  # the comparison of the files has found the pile, or could not
                fitting = [option for option in options if any(v.id == pile.capacity for v in option.capacities)]
            else:
                fitting = [option for option in options if _fits(option, pile) and not review.result.about.below_ground]
            yield DesignLoad(
                load.kn, load.direction, fitting[0].key if len(fitting) == 1 else NOT_ADVISED, called, cpts
            )


def _as_advised(review: Review, cpt: str) -> str:
    """`2` on a plan is DKM2 in the advice, when no other CPT has that number."""
    names = (value.scope.cpt for value in review.result.values if value.quantity in CAPACITIES)
    advised = {cpt_key(name): name for name in names if name and len(cpt_keys(name)) == 1}
    number = re.findall(r"\d+", cpt_key(cpt))[-1:]
    fitting = [name for key, name in advised.items() if re.findall(r"\d+", key)[-1:] == number]
    return advised.get(cpt_key(cpt)) or (fitting[0] if len(fitting) == 1 else cpt)


def _fits(option: Option, pile: PlannedPile) -> bool:
    advised = option.lowest.scope.pile
    if not (advised and advised.shaft and pile.size_mm) or option.tip_level is None or pile.tip_level is None:
        return False
    sizes = [(advised.shaft, pile.size_mm), *([(advised.base, pile.base_mm)] if advised.base and pile.base_mm else [])]
    is_as_large = all(abs(1000 * metres - mm) < _SAME_SIZE for metres, mm in sizes)
    return is_as_large and abs(option.tip_level - pile.tip_level) < _SAME_LEVEL


def unloaded(review: Review) -> list[PlannedPile]:
    """The groups on the plan of which no load was read, while the table follows the plan."""
    piles = review.result.planned_piles if review.revision.loads is None else ()
    return [pile for pile in piles if not pile.load_kn and not pile.tension_kn]


def standing(review: Review, load: DesignLoad, option: Option) -> Standing:
    """A load that only paaltoets took from the plan is too high only where a finding that stands says so."""
    found = design_load.standing(review, option, load.kn)
    if found != "short" or review.revision.loads is not None or option.is_lowered:
        return found
    overloads = (finding for finding in review.judged.findings if finding.rule in ("plan-load", "plan-tension"))
    is_found = any(abs(value.amount) == load.kn for finding in overloads for value in review.blamed(finding))
    return "short" if is_found else "unread"


def fails(review: Review) -> bool:
    return any(
        standing(review, load, option) == "short"
        if (option := design_load.chosen(review, load))
        else design_load.fails(review, load)
        for load in groups(review, "nl")
    )


def summary(review: Review) -> Text:
    """For the conclusion and the letter. Empty without a load."""
    return Text(_summary(review, "nl")("nl"), _summary(review, "en")("en"))


def _summary(review: Review, lang: Lang) -> Text:
    loads = groups(review, lang)
    if not loads:
        return same("")
    if len(loads) == 1 and not loads[0].name:
        return design_load.summary(review, loads[0])
    lead = Text(
        "Wij hebben de rekenwaarde van de paalbelasting vergeleken met de draagkracht in het advies:",
        "We compared the design pile load with the capacity in the report:",
    )
    untested = Text("niet getoetst, want wij hebben geen belasting gevonden.", "not tested, as we found no load.")
    lines = [
        *((same(load.name), _line(review, load)) for load in loads),
        *((name(pile), untested) for pile in unloaded(review)),
    ]
    return joined([lead, *(same(BULLET.strip()) + joined(line, ": ") for line in lines)], "\n")


def _is_outside(review: Review, load: DesignLoad) -> bool:
    """A confirmed finding says that the advice does not cover the group; else we may only have missed it."""
    piles = (pile for pile in review.result.planned_piles if load.name in (name(pile).nl, name(pile).en))
    own = {identity for pile in piles for identity in pile.values}
    found = (f for f in review.result.findings if f.rule in _OUTSIDE and review.ruling(f) == "confirmed")
    return any(own.intersection(finding.blamed) for finding in found)


def _line(review: Review, load: DesignLoad) -> Text:
    if not load.choice:
        return design_load.summary(review, load)
    amount = words.figure(load.kn) + same("kN") + words.DIRECTION[load.direction]
    option = design_load.chosen(review, load)
    if option is None and _is_outside(review, load):
        return Text(
            "{amount}. Voor deze palen geeft het advies geen {what}.",
            "{amount}. The report gives no {what} for these piles.",
        ).format(
            amount=amount,
            what=Text("trekweerstand", "tension resistance")
            if load.direction == "tension"
            else Text("draagkracht", "capacity"),
        )
    if option is None:
        return Text(
            "{amount}. Die hebben wij niet aan een draagkracht uit het advies kunnen toetsen.",
            "{amount}. We could not test that against a capacity in the report.",
        ).format(amount=amount)
    how = [
        option.name if review.revision.loads is not None else same(""),
        wording.scope(Scope(cpt=option.lowest.scope.cpt)),
        Text("nagerekend", "recomputed") if option.is_lowered else words.pages([option.lowest.page]),
    ]
    line = Text("{amount}, bij een draagkracht van {kn} kN ({how}).", "{amount}, on a capacity of {kn} kN ({how}).")
    line = line.format(amount=amount, kn=words.figure(option.kn), how=joined(how))
    return line + design_load.VERDICTS[standing(review, load, option)]
