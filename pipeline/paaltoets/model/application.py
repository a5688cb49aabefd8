"""The files of a permit application, and the piles on its plan."""

from dataclasses import dataclass
from typing import Literal

from paaltoets.model.page import Box
from paaltoets.model.reading import About
from paaltoets.model.text import Text

Role = Literal["advice", "site_investigation", "cpt", "structural", "pile_plan", "other"]

ROLE_NAMES: dict[Role, Text] = {
    "advice": Text("funderingsadvies", "foundation advice"),
    "site_investigation": Text("grondonderzoek", "site investigation"),
    "cpt": Text("sondering", "CPT"),
    "structural": Text("constructieberekening", "structural calculation"),
    "pile_plan": Text("palenplan", "pile plan"),
    "other": Text("overig", "other"),
}


@dataclass(frozen=True, slots=True)
class Submitted:
    """One file of an application."""

    name: str  # its path in the zip or folder; `a.pdf/b.pdf` for an attachment
    role: Role
    sha256: str = ""
    pages: int = 0
    remark: Text | None = None  # why it was not read or not used
    about: About | None = None  # of an advice
    result: str | None = None  # where the result of an attached PDF is, from the folder of this result.json


@dataclass(frozen=True, slots=True)
class PlannedPile:
    """A group of equal piles as the plan states it, even when that is wrong. Levels are in m NAP."""

    size_mm: float | None  # of the shaft
    tip_level: float | None
    load_kn: float | None
    count: int | None
    document: str
    page: int
    bbox: Box
    type: str | None = None
    base_mm: float | None = None
    head_level: float | None = None
    length: float | None = None
    tension_kn: float | None = None
    cpts: tuple[str, ...] = ()  # those that the plan names for it
    capacity_kn: float | None = None  # the governing net capacity in the advice; the recomputed one where that is lower
    capacity: str | None = None  # the id of that value
    values: tuple[str, ...] = ()  # ids of its numbers
