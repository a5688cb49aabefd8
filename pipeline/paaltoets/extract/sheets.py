"""Follows the report's running scope, and cuts it into sheets: stretches that work out one case."""

import re
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from paaltoets.extract.cases import SEVERAL, SIZE_FIELDS, Case
from paaltoets.extract.drafts import Draft
from paaltoets.model import CAPACITIES, QUANTITIES, Edition, Text

Topic = Literal["tension", "compression", "nsf"]

_PARTS = ("cpt", "name", "type", *SIZE_FIELDS, "tip", "limit_state")
_MAY_REPEAT = (None, "spacing", "qc_reduction", "x", "y", "n_cpts", "thickness", "qc", "layer_top", "layer_bottom")


_ONE_OF_SEVERAL = Text(
    "dezelfde grootheid staat hier met meer waarden, en het is niet duidelijk waar deze bij hoort",
    "the same quantity stands here with several values, and it is not clear what this one belongs to",
)


def _is_result(quantity: str | None) -> bool:
    return (
        quantity is not None
        and (quantity[:2] in ("qc", "qb") or quantity[0] == "R" or quantity.startswith(("Fnk", "fnk", "s_", "k_v")))
        and quantity not in ("s_shape", "qb_limit")
    )


@dataclass(eq=False)
class Sheet:
    index: int
    case: Case
    topic: Topic | None = None
    edition: Edition | None = None
    stated: set[str] = field(default_factory=set)  # the rest of `case` is inherited
    drafts: list[Draft] = field(default_factory=list)
    before_size: int = 0  # how many drafts came before the pile's size was stated
    has_results: bool = False
    is_finished: bool = False  # it reached a capacity or a table of results
    last: dict[tuple[str, Case], Draft] = field(default_factory=dict)


class Sheets:
    def __init__(self) -> None:
        self.all = [Sheet(0, Case())]
        self.cpts: set[str] = set()  # every name that was introduced as a CPT's
        self.introduction = ""  # a sentence that ends in a colon, while its list runs
        self.in_meganewtons = False  # as a line above says
        self.named: set[str] = set()  # every CPT that the text names
        self.columns: list[str] = []  # the CPTs that head the columns of the table just above

    @property
    def current(self) -> Sheet:
        return self.all[-1]

    def begin(self, *forget: str) -> None:
        """Start a sheet that inherits the running scope, but for these parts."""
        old = self.current
        blank: dict[str, Any] = dict.fromkeys(forget)
        if old.drafts or old.stated:
            self.all.append(Sheet(len(self.all), replace(old.case, **blank), old.topic, old.edition))
        else:
            old.case = replace(old.case, **blank)

    def note_introduction(self, text: str, has_numbers: bool) -> None:
        if text.endswith(":"):
            self.introduction = re.split(r"\. (?=[A-Z])", text)[-1]
        elif not has_numbers or len(text.split()) > 12:
            self.introduction = ""
        if not has_numbers and len(text.split()) < 12:
            self.in_meganewtons = bool(re.search(r"\bMN\b(?!/)", text))

    def adopt_the_only_cpt(self) -> None:
        """A report that names one CPT, however casually, is about that one."""
        if len(self.named) == 1 and not self.cpts and SEVERAL not in self.named:
            for sheet in self.all:
                sheet.case = replace(sheet.case, cpt=next(iter(self.named)))

    def turn_page(self) -> None:
        if self.current.is_finished:
            self.begin()

    def set_topic(self, topic: Topic | None) -> None:
        turns_round = {topic, self.current.topic} == {"tension", "compression"} and self.current.has_results
        if turns_round or (topic != self.current.topic and self.current.is_finished):
            self.begin()
        self.current.topic = topic

    def cite(self, edition: Edition) -> None:
        sheet = self.current
        if edition != sheet.edition and sheet.is_finished:
            self.begin()
        if not self.current.has_results or self.current.edition is None:
            self.current.edition = edition

    def state(self, case: Case, *, new_pile: bool = False) -> None:
        """What is stated in a sheet holds for all of it, so a different statement starts the next one."""
        given = {part: value for part in _PARTS if (value := getattr(case, part)) is not None}
        if case.cpt not in (None, SEVERAL):
            self.cpts.add(str(case.cpt))
        given = {part: None if value == SEVERAL else value for part, value in given.items()}
        self._change(given, new_pile)

    def several(self, *parts: str) -> None:
        """The text lists more than one of these, so none is the running one."""
        if not self.current.stated & set(parts):
            self._change(dict.fromkeys(parts), False)

    def _change(self, given: dict[str, Any], new_pile: bool) -> None:
        sheet = self.current
        changed = {part for part, value in given.items() if getattr(sheet.case, part) != value}
        replaces = {part for part in changed if getattr(sheet.case, part) is not None}
        gains_a_foot = "base" in changed and "shaft" in given and "shaft" in sheet.stated
        if (
            replaces & sheet.stated
            or (gains_a_foot and (sheet.has_results or any(item.quantity == "A_b" for item in sheet.drafts)))
            or (replaces and sheet.has_results)
            or ((changed or given.keys() & {"shaft", "cpt", "tip"}) and sheet.is_finished)
        ):
            self.begin()
            sheet = self.current
        if replaces & {"name", "type", "shaft", "base", "long_side"} or (new_pile and changed):
            stale = (*SIZE_FIELDS, "name", *(["type"] if new_pile or "name" in replaces else []))
            given = dict.fromkeys(set(stale) - sheet.stated) | given
        if given.get("shaft") is not None and "shaft" not in sheet.stated:
            sheet.before_size = len(sheet.drafts)
        sheet.case = replace(sheet.case, **given)
        sheet.stated |= {part for part, value in given.items() if value is not None}

    def recent(self) -> list[Draft]:
        """What a formula may fill in here: this sheet's numbers, and the factors stated before it."""
        factors = {
            item.quantity: item
            for sheet in self.all[-8:-1]
            for item in sheet.drafts[:60]
            if item.quantity and QUANTITIES[item.quantity].unit == "-" and not item.aside
        }
        return [
            *factors.values(),
            *(item for item in self.current.drafts[-80:] if not item.aside and item.table is None),
        ]

    def add(self, item: Draft) -> None:
        if item.table is None and not item.aside and item.quantity not in _MAY_REPEAT:
            self._note_repeat(item)
        sheet = self.current
        sheet.drafts.append(item)
        if item.case.cpt is not None:
            self.cpts.add(item.case.cpt)
        if _is_result(item.quantity):
            sheet.has_results = True
            in_table_of_cases = item.table is not None and item.layer is None and item.case.statistic is None
            sheet.is_finished |= item.quantity in (*CAPACITIES, "s_1", "k_v") or in_table_of_cases

    def _note_repeat(self, item: Draft) -> None:
        """Another value for the same quantity starts the next case, or leaves open which one is meant."""
        key = str(item.quantity), item.case
        earlier = self.current.last.get(key)
        margin = max(item.number.step * item.scale, earlier.number.step * earlier.scale) / 2 if earlier else 0.0
        if earlier is not None and abs(earlier.amount - item.amount) > margin * 1.001:
            if earlier.span is not item.span and (QUANTITIES[key[0]].unit == "-" or self.current.is_finished):
                self.begin()
            elif item.quantity == "F_total" and earlier.amount < item.amount:
                earlier.quantity = "F_net"
            elif _is_result(item.quantity) and earlier.label.split()[-1:] == item.label.split()[-1:]:
                earlier.quantity, earlier.reason = None, _ONE_OF_SEVERAL
        self.current.last[key] = item
