"""Completes each mention of a pile with what the report said of that same pile elsewhere."""

from collections.abc import Iterable
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache
from typing import TypeVar

from paaltoets.core.tables.pile_names import recognise
from paaltoets.meaning.cases import Case
from paaltoets.model import Pile, Shape

T = TypeVar("T")


def _only(items: Iterable[T | None]) -> T | None:
    distinct = set(items) - {None}
    return distinct.pop() if len(distinct) == 1 else None


def _kinship(name: str | None) -> object:
    """Spellings of one type count as one."""
    return name and (frozenset(row.code for row in recognise(name)) or name.lower())


@cache
def _is_spelling_of(a: str, b: str) -> bool:
    return _kinship(a) == _kinship(b) and SequenceMatcher(None, a.lower(), b.lower()).ratio() > 0.85


@cache
def _shape_of_type(name: str) -> Shape | None:
    rows = recognise(name)
    return (
        "round" if rows and all(row.material == "in_situ" or row.code in ("S1", "S3", "S5") for row in rows) else None
    )


class Piles:
    def __init__(self, described: Iterable[Case]) -> None:
        """`described` holds only what was stated together, not what a sheet inherited."""
        self._described = list(
            dict.fromkeys(
                replace(case, cpt=None, tip=None, deepest_tip=None, limit_state=None, variant=None, statistic=None)
                for case in described
            )
        )
        self._one_type = len({_kinship(case.type) for case in self._described} - {None}) <= 1
        self.only_size = _only(Case(shaft=case.shaft) for case in self._described if case.shaft)
        self._spellings = list(dict.fromkeys(case.type for case in self._described if case.type))
        self._known: dict[tuple[object, ...], Pile | None] = {}

    def knows(self, name: str | None) -> bool:
        return _only(other.shaft for other in self._described if name and other.name == name) is not None

    def complete(self, case: Case, type_is_stated: bool, size_may_be_added: bool) -> Pile | None:
        key = (
            case.name,
            case.type,
            case.shape,
            case.shaft,
            case.base,
            case.long_side,
            type_is_stated,
            size_may_be_added,
        )
        if key not in self._known:
            self._known[key] = self._complete(case, type_is_stated, size_may_be_added)
        return self._known[key]

    def _complete(self, case: Case, type_is_stated: bool, size_may_be_added: bool) -> Pile | None:
        named = [other for other in self._described if case.name and other.name == case.name]
        if case.shaft is None and _only(other.shaft for other in named) is not None:
            for other in named:
                case = other | case if type_is_stated else case | other
            type_is_stated = True
        if case.shaft is None and case.name and _only(other.shaft for other in self._described):
            case = next(other for other in self._described if other.shaft) | case  # a variant of the one pile
        if case.shaft is None and case.type and size_may_be_added:
            sizes = _only(
                Case(shaft=other.shaft)
                for other in self._described
                if other.shaft and _kinship(other.type) == _kinship(case.type)
            )
            case = sizes | case if sizes else case
        if case.shaft is None and size_may_be_added and (self._one_type or not case.type) and self.only_size:
            case = self.only_size | case
        twins = [
            other
            for other in self._described
            if case.shaft is not None
            and other.shaft == case.shaft
            and all(
                None in pair or pair[0] == pair[1]
                for pair in ((other.shape, case.shape), (other.base, case.base), (other.long_side, case.long_side))
            )
            and not (type_is_stated and other.type and case.type and _kinship(other.type) != _kinship(case.type))
        ]
        name = case.type
        if not (type_is_stated and name) and _only(_kinship(other.type) for other in twins) is not None:
            name = next(other.type for other in twins if other.type)
        if name is None and self._one_type:
            name = next((other.type for other in self._described if other.type), None)
        if name is not None:  # a misspelling or a plural is no other type
            name = next((known for known in self._spellings if _is_spelling_of(known, name)), name)
        long_side = case.long_side or (
            _only(other.long_side for other in twins)
            if all(other.shape in (None, "rectangular") for other in (case, *twins))
            else None
        )
        shape = case.shape or _only(other.shape for other in twins) or (_shape_of_type(name) if name else None)
        if shape is None and self._one_type:
            shape = _only(other.shape for other in self._described)
        if long_side is not None:
            shape, long_side = ("square", None) if long_side == case.shaft else ("rectangular", long_side)
        elif shape == "rectangular":
            shape = None
        base = case.base or _only(other.base for other in twins)
        pile = Pile(name, shape, case.shaft, None if base == case.shaft else base, long_side)
        return pile if pile != Pile() else None
