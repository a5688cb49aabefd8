"""Carries the case down the outline, and cuts the report into sheets."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any

from paaltoets.layout import Rank
from paaltoets.meaning.candidates import LABELLED
from paaltoets.meaning.cases import SEVERAL, SIZE_FIELDS, Case, Topic
from paaltoets.meaning.fields import Field, Part, Role, Sheet
from paaltoets.model import CAPACITIES, QUANTITIES, Edition

_PARTS = ("cpt", "name", "type", *SIZE_FIELDS, "tip", "limit_state")
_OF_THE_PILE = ("name", "type", *SIZE_FIELDS)
_ENDS_A_CASE = (*CAPACITIES, "s_1", "k_v")


def is_result(quantity: str | None) -> bool:
    starts = ("qc_I", "qc_shaft", "qb_max", "R", "Fnk", "fnk", "s_b", "s_el", "s_1", "s_2", "k_v")
    return quantity is not None and quantity.startswith(starts)


@dataclass(eq=False)
class _Section:
    rank: Rank
    topic: Topic | None  # as it was before its heading


@dataclass(frozen=True)
class _Said:
    """Where a part of the case was given its value."""

    value: Any
    section: _Section | None
    sheet: Sheet
    in_heading: bool
    one_of_a_list: bool  # it took the place of another that was never worked out


class Outline:
    def __init__(self, levels: Counter[float]) -> None:
        self.levels = levels  # how often the tables hold each depth
        self.sheets = [Sheet(0, Case())]
        self.cpts: set[str] = set()  # every name that was introduced as a CPT's
        self.piles: set[str] = set()  # and as a pile's, in lower case
        self.in_heading = False
        self.last_level: str | None = None  # what the last level in this paragraph was of
        self.in_paragraph: set[str] = set()  # the parts of the case that it has named so far
        self._sections: list[_Section] = []
        self._said: dict[str, list[_Said]] = {part: [] for part in _PARTS}
        self._last: dict[tuple[str, Case], Field] = {}

    @property
    def sheet(self) -> Sheet:
        return self.sheets[-1]

    def begin(self) -> None:
        """Starts a sheet with what is in force."""
        old = self.sheet
        in_force = {part: said[-1] for part, said in self._said.items() if said}
        case = Case(**{part: said.value for part, said in in_force.items()})
        if old.items or old.stated:
            self.sheets.append(Sheet(len(self.sheets), case, old.topic, old.edition, old.role))
            self._last = {}
        self.sheet.case = case
        self.sheet.carried = {
            part
            for part, said in in_force.items()
            if said.sheet.is_finished and not (said.in_heading and said.section in self._sections)
        }

    def open(self, rank: Rank, is_overview: bool, keeps_pile: bool) -> None:
        """What a heading says ends with its section. What the text says goes on until its case is worked out."""
        closed = [section for section in self._sections if section.rank[:2] <= rank[:2]]
        self._sections = [section for section in self._sections if section not in closed]
        is_break = rank.numbered or is_overview or any(section.rank.numbered for section in closed)
        ended = False
        for part, stack in self._said.items() if is_break else ():
            while stack and stack[-1].section not in self._sections and self._is_over(stack[-1], part, is_overview):
                if keeps_pile and part != "cpt":
                    break
                ended |= stack.pop().value is not None
        if ended or (is_break and (self.sheet.is_finished or not self.sheet.has_results)):
            self.begin()
        if closed and (is_break or any(section.rank[:2] < rank[:2] for section in closed)):
            self.sheet.topic = closed[0].topic
        self._sections.append(_Section(rank, self.sheet.topic))

    def _is_over(self, said: _Said, part: str, is_overview: bool) -> bool:
        since = self.sheets[said.sheet.index :]
        if any(sheet.is_finished for sheet in since) or (is_overview and said.sheet.has_results):
            return said.sheet.has_results or (said.in_heading and part not in _OF_THE_PILE) or said.one_of_a_list
        return said.one_of_a_list and not any(sheet.has_results for sheet in since)

    def set_role(self, role: Role) -> None:
        if (role == "site") != (self.sheet.role == "site"):
            self.begin()
        self.sheet.role = role

    def set_topic(self, topic: Topic) -> None:
        turns_round = "tension" in (topic, self.sheet.topic) and self.sheet.has_results
        if topic != self.sheet.topic and (turns_round or self.sheet.is_finished):
            self.begin()
        self.sheet.topic = topic

    def cite(self, edition: Edition) -> None:
        if edition != self.sheet.edition and self.sheet.is_finished:
            self.begin()
        if not self.sheet.has_results or self.sheet.edition is None:
            self.sheet.edition = edition

    def turn_page(self) -> None:
        if self.sheet.is_finished:
            self.begin()

    def state(self, case: Case, several: Collection[str] = (), *, is_new_pile: bool = False) -> None:
        """What is stated in a sheet holds for all of it, so a different statement starts the next one."""
        given = {part: value for part in _PARTS if (value := getattr(case, part)) is not None}
        self.cpts |= {case.cpt} - {SEVERAL} if case.cpt else set()
        several = {*several, *(["cpt"] if given.pop("cpt", None) == SEVERAL else [])}
        given |= {"cpt": case.cpt} if case.cpt and "cpt" not in several else {}
        # Where the text lists more than one, none is the running one; unless this sheet has already named its own.
        for part in several - (self.sheet.stated if not self.sheet.is_finished and self.sheet.has_results else set()):
            given |= dict.fromkeys(("shaft", "base", "long_side") if part == "shaft" else [part])
        if given:
            self._change(given, is_new_pile)

    def _change(self, given: dict[str, Any], is_new_pile: bool) -> None:
        sheet = self.sheet
        changed = {part for part, value in given.items() if getattr(sheet.case, part) != value}
        replaced = {part for part in changed if getattr(sheet.case, part) is not None}
        gains_a_foot = "base" in changed and "shaft" in given and "shaft" in sheet.stated and len(sheet.items) > 2
        if (
            replaced & sheet.stated
            or gains_a_foot
            or ("name" in changed and self.in_heading and "shaft" in sheet.stated)
            or (replaced and sheet.has_results)
            or ((changed or given.keys() & {"shaft", "cpt", "tip"}) and sheet.is_finished)
        ):
            self.begin()
        named = self._said["name"][-1:]
        if "shaft" in given and named and named[0].in_heading and named[0].section in self._sections[-1:]:
            given = {"name": named[0].value} | given  # this is the pile that its heading names
        if replaced & {"name", "type", "shaft", "base", "long_side"} or (is_new_pile and changed):
            stale = (*SIZE_FIELDS, "name", *(["type"] if is_new_pile or "name" in replaced else []))
            given = dict.fromkeys(set(stale) - self.sheet.stated) | given
        elif "shaft" in changed:  # the foot of the pile before is not this one's
            given = dict.fromkeys({"base", "long_side"} - self.sheet.stated) | given
        sheet, section = self.sheet, self._sections[-1] if self._sections else None
        if given.get("shaft") is not None and "shaft" not in sheet.stated:
            sheet.before_size = len(sheet.items)
        for part, value in given.items():
            self._say(part, value, section)
        sheet.case = replace(sheet.case, **given)
        sheet.stated |= {part for part, value in given.items() if value is not None}
        sheet.carried -= given.keys()

    def _say(self, part: str, value: Any, section: _Section | None) -> None:
        stack = self._said[part]
        last = stack[-1] if stack else None
        if last and last.value == value and last.section in self._sections:
            return
        is_idle = last is not None and not any(sheet.has_results for sheet in self.sheets[last.sheet.index :])
        listed = bool(last and is_idle and (last.one_of_a_list or last.value not in (None, value)))
        listed |= (
            self.in_heading and any(part in s.stated and not s.has_results for s in self.sheets[-3:-1]) and not last
        )
        # A heading's word comes back into force after a subsection, and so does the pile that the report is about.
        stack[:] = [
            said
            for said in stack
            if said.section is not section
            and said.section in self._sections
            and (said.in_heading or (part in _OF_THE_PILE and not said.one_of_a_list))
        ]
        stack.append(_Said(value, section, self.sheet, self.in_heading, listed))

    def add_fields(self, fields: Sequence[Field]) -> None:
        """Another value for the same result starts the next case, once the last one has been worked out."""
        named = [
            (one.candidates[0], one)
            for one in fields
            if one.best and one.candidates[0].weight >= LABELLED and one.use != "operand"
        ]
        if any(self._starts_anew(best.quantity, one) for best, one in named if not (best.statistic or best.variant)):
            self.begin()
        if any(best.statistic for best, _ in named) and self.sheet.case.cpt and self.sheet.has_results:
            self._change({"cpt": None}, False)
        self.sheet.items += fields
        for best, one in named:
            self._last[best.quantity, one.case] = one
            self.sheet.has_results |= is_result(best.quantity)
            self.sheet.is_finished |= best.quantity in _ENDS_A_CASE

    def _starts_anew(self, quantity: str, one: Field) -> bool:
        earlier = self._last.get((quantity, one.case))
        if earlier is None or not (is_result(quantity) or QUANTITIES[quantity].unit == "-"):
            return False
        steps = (field.entries[0].number.step * field.candidates[0].scale for field in (one, earlier))
        differs = abs(abs(earlier.amount) - abs(one.amount)) > max(steps) / 2 * 1.001
        return differs and (
            (self.sheet.is_finished and quantity not in _ENDS_A_CASE) or quantity in ("qc_I", "Rb_cal", "alpha_p")
        )

    def add_part(self, part: Part) -> None:
        table = part.table
        cases = [*(record.case for record in part.records), *(one.case for one in table.fields)]
        self.cpts |= {case.cpt for case in cases if case.cpt}
        is_over_cpts = any(one.best and one.candidates[0].statistic == "mean" for one in table.fields)
        if is_over_cpts and self.sheet.case.cpt and not any(case.cpt for case in cases):
            self._change({"cpt": None}, False)
        part.sheet = self.sheet
        self.sheet.items.append(part)
        self.sheet.has_results |= any(is_result(one.best) for one in table.fields)
        if table.kind in ("capacity", "settlement"):
            self.sheet.is_finished |= (
                any(case.cpt or case.tip or case.shaft for case in cases) or table.kind == "settlement"
            )
            self.sheet.is_finished |= any(one.best in _ENDS_A_CASE for one in table.fields)
        piles = {replace(record.case, cpt=None, tip=None) for record in part.records}
        if table.kind == "text" and len(piles) == 1 and next(iter(piles)).shaft:
            self.state(piles.pop())

    def leave(self, part: Part) -> None:
        """After a table of several CPTs or levels, no one of them is the running one."""
        cases = [*(record.case for record in part.records), *(one.case for one in part.table.fields)]
        varying = [name for name in ("cpt", "tip") if any(getattr(case, name) is not None for case in cases)]
        if part.table.kind == "capacity" and any(getattr(self.sheet.case, name) is not None for name in varying):
            self._change(dict.fromkeys(varying), False)
