"""The forms that correct the reading."""

import re
from collections.abc import Iterator
from typing import get_args

from paaltoets.meaning import units
from paaltoets.model import QUANTITIES, Correction, InputError, Text, Value
from paaltoets.model.reading import Reach
from paaltoets.model.typed import typed_correction
from paaltoets.render.wording import joined, same
from paaltoets.web import corrections, words
from paaltoets.web.review import Review
from paaltoets.web.visit import GONE, PROSE, Visit

_CHOOSE_QUANTITY = Text("Kies een grootheid.", "Choose a quantity.")
_CHOOSE_PILE = Text("Kies voor welke palen de factor geldt.", "Choose the piles that the factor is for.")
_NO_CHANGE = Text("Kies wat er anders is dan gelezen.", "Choose what differs from the reading.")


def correct(visit: Visit) -> None:
    review = visit.open_review
    kind = visit.choice("kind", ("number", "column", "meaning", "factor", "ignore"))
    value = review.values.get(visit.text("value"))
    if kind == "factor":
        made = [_factor(visit, review)]
    elif kind == "ignore":
        made = [_ignored(visit, review)]
    elif kind == "meaning" and value is None and re.fullmatch(r"p\d+--?\d+--?\d+", place := visit.text("value")):
        made = list(_meaning(visit, review, place, None))
    elif value is None or not value.page or (kind != "number" and not review.is_advice(value)):
        raise InputError(GONE)
    elif kind == "number":
        made = [
            Correction("number", visit.reviewer, value.id, typed_correction(visit.text("number"), value, visit.lang))
        ]
    else:
        made = list(_meaning(visit, review, value.id, value))
    if not made:
        raise InputError(_NO_CHANGE)
    if "teach" in visit.form and value and made[0].quantity:
        visit.desk.office.teach(visit.reviewer, value.label, made[0].quantity)
    typed = same(f"‘{visit.text('text')}’")
    told = (review.describe(item) if value or not item.target else _adopted(item, typed) for item in made)
    kept = [old for old in review.revision.check.corrections if not any(_replaces(review, new, old) for new in made)]
    change = Text("Correctie:", "Correction:") + joined(told, "; ")
    visit.desk.check_again(visit.dossier, visit.reviewer, change, seen=visit.seen, corrections=[*kept, *made])


def _adopted(item: Correction, printed: Text) -> Text:
    """For the history, where the number is no value yet."""
    said = corrections.describe(item, None, words.pages([int(str(item.target)[1:].partition("-")[0])]))
    return Text(said.nl.replace("?", printed.nl, 1), said.en.replace("?", printed.en, 1))


def _replaces(review: Review, new: Correction, old: Correction) -> bool:
    if new.kind == old.kind == "column" and (hold := review.corrected(old)) and (value := review.corrected(new)):
        return corrections.reaches(old, hold, value)
    return corrections.key_of(new) == corrections.key_of(old)


def _meaning(visit: Visit, review: Review, target: str, value: Value | None) -> Iterator[Correction]:
    """Only what differs from the reading. A column is held by one of its numbers, whose id no release changes."""
    who, unit = visit.reviewer, visit.text("unit", 20) or None
    if visit.text("quantity") or value is None or visit.text("kind") == "column":
        quantity = visit.choice("quantity", QUANTITIES, _CHOOSE_QUANTITY)
        unit = _known_unit(unit, quantity) if unit else None
        if unit is None and value and value.unit and visit.text("kind") == "meaning":
            _known_unit(value.unit, quantity)  # a printed unit that does not fit is refused as a typed one is
        is_as_read = value and corrections.is_understood(value) and value.quantity == quantity and not unit
        if not is_as_read or "teach" in visit.form or visit.text("kind") == "column":
            yield Correction("column" if value and value.table else "name", who, target, quantity=quantity, unit=unit)
    piles, cpt = corrections.piles(review.result, value), visit.text("cpt") or None
    pile = piles[visit.choice("pile", piles, GONE)] if visit.text("pile", PROSE) else None
    reaches: tuple[Reach, ...] = get_args(Reach)
    if cpt or pile:
        reach = visit.choice("reach", reaches) if "reach" in visit.form else "number"
        yield Correction("case", who, target, cpt=cpt, pile=pile, reach=reach)


def _factor(visit: Visit, review: Review) -> Correction:
    scopes = {"all": None, **corrections.factor_scopes(review.result)}
    pile = scopes[visit.choice("pile", scopes, _CHOOSE_PILE)] if "pile" in visit.form else None
    quantity = visit.choice("quantity", QUANTITIES, _CHOOSE_QUANTITY)
    return Correction("factor", visit.reviewer, number=visit.number("number"), quantity=quantity, pile=pile)


def _ignored(visit: Visit, review: Review) -> Correction:
    """The table of a number, or a page of the leading advice."""
    if "value" in visit.form:
        value = review.values.get(visit.text("value"))
        table = review.tables.get(value.table or "") if value else None
        if table is None or review.member(table.document) != review.revision.report:
            raise InputError(GONE)
        return Correction("ignore", visit.reviewer, page=table.page, bbox=table.bbox)
    return Correction("ignore", visit.reviewer, page=visit.page(len(review.revision.report.pages)))


def _known_unit(typed: str, quantity: str) -> str:
    spelling = units.UNIT.fullmatch(typed)
    unit = units.name_of(spelling) if spelling else typed
    if units.scale_of(quantity, unit) is None:
        unfit = Text(
            "‘{unit}’ is geen eenheid voor {name}; gebruikelijk is {own}.",
            "‘{unit}’ is no unit for {name}; the usual one is {own}.",
        )
        raise InputError(unfit.format(unit=typed, name=QUANTITIES[quantity].name, own=QUANTITIES[quantity].unit))
    return unit


def uncorrect(visit: Visit) -> None:
    review = visit.open_review
    made = {corrections.key_of(correction): correction for correction in review.revision.check.corrections}
    undone = made.pop(visit.choice("correction", made, GONE))
    change = Text("Correctie ingetrokken:", "Correction withdrawn:") + review.describe(undone)
    visit.desk.check_again(visit.dossier, visit.reviewer, change, seen=visit.seen, corrections=[*made.values()])
