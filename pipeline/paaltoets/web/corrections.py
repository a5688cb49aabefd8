"""A reviewer's corrections in words, and the likely choices for the next one."""

from collections.abc import Iterable
from dataclasses import astuple, replace

from paaltoets.meaning.units import scale_of
from paaltoets.model import CAPACITIES, QUANTITIES, Correction, Pile, Result, Text, Value
from paaltoets.model.quantities import Quantity
from paaltoets.model.reading import Reach
from paaltoets.render import wording
from paaltoets.render.wording import joined, same
from paaltoets.web import words

REACH: dict[Reach, Text] = {
    "number": Text("alleen dit getal", "this number alone"),
    "row": Text("de hele rij", "the whole row"),
    "column": Text("de hele kolom", "the whole column"),
    "table": Text("de hele tabel", "the whole table"),
    "calculation": Text("de hele berekening", "the whole calculation"),
}
_LIKELY = 6  # quantities that are offered before the rest
_USUAL = ("Rc_net_d", "Rc_d", "Rb_cal", "Rs_cal", "Fnk_d", "Rc_cal", "Rt_d", "qb_max", "qc_I", "qc_II", "qc_III")
_USUAL_FACTORS = ("xi3", "xi4", "gamma_t", "alpha_p", "alpha_s", "beta")
_SENTENCES = {
    "number": Text(
        "{name} op {page}: gelezen {read}, moet zijn {number}", "{name} on {page}: read {read}, should be {number}"
    ),
    "column": Text("kolom ‘{label}’ op {page} is {name}{unit}", "column ‘{label}’ on {page} is {name}{unit}"),
    "name": Text("{read} op {page} is {name}{unit}", "{read} on {page} is {name}{unit}"),
    "case": Text("{read} op {page} hoort bij {case} ({reach})", "{read} on {page} belongs to {case} ({reach})"),
    "factor": Text("aangevuld: {name} = {number}{unit}{only}", "supplied: {name} = {number}{unit}{only}"),
    "ignore": Text("{what} buiten de toets gelaten", "{what} left out of the check"),
}


def is_understood(value: Value) -> bool:
    return value.quantity is not None and value.reading != "guessed"


def meaning(value: Value) -> Text:
    """A guess is never shown as what the number is."""
    return wording.quantity(value if is_understood(value) else replace(value, quantity=None))


def column_of(value: Value) -> str | None:
    return None if value.table is None or value.column is None else f"{value.table}/{value.column}"


def key_of(correction: Correction) -> str:
    """A later correction with the same key takes the place of the earlier."""
    subjects: dict[str, list[object]] = {
        "factor": [correction.quantity, correction.pile and pile_key(correction.pile)],
        "ignore": [correction.page, correction.bbox and correction.bbox.place(correction.page or 0)],
        "case": [correction.target, correction.reach, correction.cpt and "cpt", correction.pile and "pile"],
    }
    subject = subjects.get(correction.kind, [correction.target])
    return ":".join(str(part) for part in (correction.kind, *subject) if part)


def reaches(correction: Correction, hold: Value, value: Value) -> bool:
    """Whether a correction that was made at `hold` also changed `value`."""
    in_table = hold.table is not None and value.table == hold.table
    return {
        "number": value.id == hold.id,
        "row": in_table and value.row == hold.row,
        "column": in_table and value.column == hold.column,
        "table": in_table,
        "calculation": (value.document, value.sheet) == (hold.document, hold.sheet),
    }["column" if correction.kind == "column" else correction.reach]


def describe(correction: Correction, hold: Value | None, page: Text) -> Text:
    """What was read, beside what the reviewer made of it."""
    quantity, pile = QUANTITIES.get(correction.quantity or ""), correction.pile
    unit = correction.unit or (quantity.unit if quantity and correction.kind == "factor" else "-")
    cpt = Text("sondering", "CPT") + same(correction.cpt) if correction.cpt else same("")
    return _SENTENCES[correction.kind].format(
        number=words.figure(correction.number or 0),
        page=page if page.nl else "?",
        read=hold.text if hold else "?",
        label=hold.label if hold else "?",
        name=quantity.name + same(quantity.symbol) if quantity else meaning(hold) if hold else "",
        unit="" if unit == "-" else f" {unit}" if correction.kind == "factor" else f" in {unit}",
        only=only_for(pile),
        case=joined([cpt, pile_name(pile) if pile else same("")]),
        reach=REACH[correction.reach],
        what=Text("tabel op", "table on") + page if correction.bbox else page,
    )


def only_for(pile: Pile | None) -> Text:
    return Text(" voor {pile}", " for {pile}").format(pile=pile_name(pile)) if pile else same("")


def pile_name(pile: Pile) -> Text:
    return joined([same(pile.type or ""), wording.pile(pile)])


def pile_key(pile: Pile) -> str:
    return "|".join("" if part is None else str(part) for part in astuple(pile))


def likely_quantities(result: Result, value: Value | None) -> list[Quantity]:
    """The guess; then what fits the unit and is not yet in the number's row or calculation."""
    unit, has_unit = value.unit if value else None, bool(value and value.unit not in (None, "-"))
    usual: tuple[str, ...] = (*_USUAL, "tip_level", "ground_level", "shaft_size")
    if not has_unit:
        usual = (*usual, *_USUAL_FACTORS) if value and abs(value.value) > 3 else (*_USUAL_FACTORS, *usual)
    beside = (
        v
        for v in result.values
        if value and (v.document, v.sheet, v.table) == (value.document, value.sheet, value.table)
    )
    taken = {other.quantity for other in beside if is_understood(other)}
    fitting = [key for key in usual if key not in taken and scale_of(key, unit) is not None]
    first = [value.quantity] if value and value.quantity else []
    return [QUANTITIES[key] for key in dict.fromkeys((*first, *fitting))][:_LIKELY]


def _nearest_first(result: Result, value: Value | None) -> Iterable[Value]:
    own = [other for other in result.values if other.page and (not value or other.document == value.document)]
    return sorted(
        own, key=lambda other: (abs(other.page - value.page), abs(other.sheet - value.sheet)) if value else (0, 0)
    )


def cpts(result: Result, value: Value | None) -> list[str]:
    return list(dict.fromkeys(other.scope.cpt for other in _nearest_first(result, value) if other.scope.cpt))


def piles(result: Result, value: Value | None) -> dict[str, Pile]:
    found = (other.scope.pile for other in _nearest_first(result, value))
    return {pile_key(pile): pile for pile in dict.fromkeys(found) if pile and pile.shaft}


def factor_scopes(result: Result) -> dict[str, Pile]:
    """Each type of pile that has a capacity, and each size of it."""
    found = dict.fromkeys(v.scope.pile for v in result.values if v.quantity in CAPACITIES and v.scope.pile)
    scopes = (*(Pile(pile.type) for pile in found if pile.type), *(pile for pile in found if pile.shaft))
    return {pile_key(pile): pile for pile in scopes}
