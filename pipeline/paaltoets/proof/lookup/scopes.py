"""Whether two values belong to the same case, and which parts of a scope each quantity depends on."""

import re
from dataclasses import replace
from difflib import SequenceMatcher
from enum import IntEnum
from functools import cache, lru_cache

from paaltoets.core.tables.pile_names import recognise
from paaltoets.model import Pile, Scope, cpt_keys

# 219,0 and 219,1 mm are one tube, named to the millimetre or to the tenth.
_SAME_SIZE = 0.0006


class Match(IntEnum):
    OTHER = 0
    UNSURE = 1
    SAME = 2


def _depending(parts: str, quantities: str) -> dict[str, frozenset[str]]:
    return dict.fromkeys(quantities.split(), frozenset(parts.split()))


RESULTS = _depending(
    "cpt tip size base type",
    "qc_I qc_II qc_III qc_mean qb_max Rb_cal Rs_cal Rc_cal Rb_k Rs_k Rc_k Rb_d Rs_d Rc_d Rc_net_d A_friction "
    "Rt_cal Rt_k Rt_friction Rt_cone Rt_d pile_weight deviation variation unity s_b s_el s_1 s_2 s_total k_v k_b "
    "F_net F_base F_shaft F_total f1 f2 qc_d qs_d",
)
# A quantity that is absent here holds for the whole report until it is stated again.
DEPENDS = (
    RESULTS
    | _depending("cpt tip direction", "delta_L qc_shaft qc_reduced qc qc_reduction friction_bottom")
    | _depending("cpt tip type direction", "qs qs_length")
    | _depending("cpt size type", "Fnk_k Fnk_d")
    | _depending("cpt", "fnk_k fnk_d ground_level sand_top nsf_top nsf_bottom cpt_end_level x y")
    | _depending("cpt direction", "friction_top")
    | _depending("tip", "pile_length tip_level")
    | _depending("size", "O_s A_shaft d_eq shaft_size long_side side_ratio")
    | _depending("size base", "A_b O_b D_eq area_ratio height_ratio base_size base_height")
    | _depending("size base type", "beta s_shape")
    | _depending("type", "alpha_p alpha_s alpha_s_fine alpha_t curve")
)


GEOMETRY = ("A_b", "A_shaft", "O_s", "O_b", "D_eq", "d_eq")


def same_cpt(a: Scope, b: Scope) -> Match:
    if a.cpt is None or b.cpt is None:
        return Match.SAME if a.cpt == b.cpt else Match.UNSURE
    return Match.OTHER if cpt_keys(a.cpt).isdisjoint(cpt_keys(b.cpt)) else Match.SAME


def same_tip(a: Scope, b: Scope) -> Match:
    if a.tip_level is None or b.tip_level is None:
        return Match.SAME if a.tip_level == b.tip_level else Match.UNSURE
    return Match.SAME if abs(a.tip_level - b.tip_level) < 1e-6 else Match.OTHER


def close(a: float | None, b: float | None) -> bool:
    return a is not None and b is not None and abs(a - b) <= _SAME_SIZE


def sized(pile: Pile | None) -> bool:
    return pile is not None and (pile.shaft is not None or pile.base is not None)


@cache
def same_size(a: Pile | None, b: Pile | None, with_base: bool) -> Match:
    if a is None or b is None or not sized(a) or not sized(b):
        return Match.SAME if sized(a) == sized(b) else Match.UNSURE
    if a.shape and b.shape and a.shape != b.shape:
        return Match.OTHER
    if not close(a.shaft or a.base, b.shaft or b.base):
        # A pile with a foot may go by the size of its foot alone.
        by_its_foot = None in (a.base, b.base) and close(a.base or a.shaft, b.base or b.shaft)
        return Match.UNSURE if by_its_foot else Match.OTHER
    if a.long_side and b.long_side and not close(a.long_side, b.long_side):
        return Match.OTHER
    if not with_base or close(a.base or a.shaft, b.base or b.shaft):
        return Match.SAME
    return Match.OTHER if a.base and b.base else Match.UNSURE


@cache
def same_type(a: str | None, b: str | None) -> Match:
    """Two names never prove two types: reports abbreviate and misspell them."""
    if a is None or b is None:
        return Match.SAME if a == b else Match.UNSURE
    x, y = (re.sub(r"[\W\d_]|pa+l(?:en)?|piles?", "", name.lower()) for name in (a, b))
    if (classes := {row.code for row in recognise(a)}) and classes == {row.code for row in recognise(b)}:
        return Match.SAME
    return Match.SAME if x in y or y in x or SequenceMatcher(None, x, y).ratio() > 0.85 else Match.UNSURE


def is_among(pile: Pile | None, piles: Pile) -> bool:
    """It has the type and the size of `piles`, as far as those are given."""
    return (
        pile is not None
        and piles.type in (None, pile.type)
        and (not sized(piles) or same_size(pile, piles, True) == Match.SAME)
    )


@lru_cache(maxsize=4096)
def over_layers(scope: Scope, with_tip: bool) -> Scope:
    """The case that a layer, or without its tip a row of a capacity table, is part of."""
    return replace(scope, layer=None, tip_level=scope.tip_level if with_tip else None)


def type_of(scope: Scope) -> str | None:
    return scope.pile.type if scope.pile else None


def differ(a: object, b: object) -> bool:
    """Both are known, and they are not the same."""
    return a is not None and b is not None and a != b


def is_6743(edition: str | None) -> bool | None:
    return None if edition is None else edition in ("1991", "2006")
