"""The form of the design loads."""

from dataclasses import asdict
from itertools import zip_longest
from typing import Literal

from paaltoets.model import InputError, Text
from paaltoets.model.typed import typed_number
from paaltoets.render.wording import same
from paaltoets.store.dossiers_state import DesignLoad
from paaltoets.web import design_load, pile_groups
from paaltoets.web.visit import PROSE, Visit

_POSITIVE = Text("Geef de belasting als positief getal, in kN.", "Give the load as a positive number, in kN.")
_OTHER_WAY = Text(
    "Voor deze paal geeft het advies geen draagkracht in die richting.",
    "The report gives no capacity in that direction for this pile.",
)


def save(visit: Visit) -> None:
    """A row whose load is emptied goes."""
    review = visit.open_review
    if "remove" in visit.form:
        visit.record("loaded", loads=None)
        return
    columns = (visit.column(name, PROSE) for name in ("kn", "direction", "choice", "name", "cpts"))
    loads, piles = [], []
    for kn, direction, choice, name, cpts in (row for row in zip_longest(*columns, fillvalue="") if row[0]):
        named = tuple(filter(None, map(str.strip, cpts.split(","))))
        way: Literal["compression", "tension"] = "tension" if direction == "tension" else "compression"
        load = DesignLoad(typed_number(kn, visit.lang), way, choice, " ".join(name.split()), named)
        if load.kn <= 0:
            raise InputError(_POSITIVE)
        option = design_load.chosen(review, load)
        if option is None and choice not in ("", pile_groups.NOT_ADVISED):
            at_cpts = Text(
                "Voor deze paal geeft het advies geen draagkracht bij {cpts}.",
                "The report gives no capacity for this pile at {cpts}.",
            )
            raise InputError(at_cpts.format(cpts=cpts) if named and choice.startswith(way) else _OTHER_WAY)
        loads.append(asdict(load))
        piles.append(asdict(option.name if option else same("")))
    if not loads and not pile_groups.groups(review, visit.lang):
        raise InputError(_POSITIVE)
    visit.record("loaded", loads=loads, choices=piles)
