"""What kind of table its columns make, and what that says of columns whose header fits several quantities."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from paaltoets.extract.cases import statistic_in
from paaltoets.extract.fields import Field
from paaltoets.extract.identities import name_by_identity
from paaltoets.extract.layer_columns import name_layer_columns
from paaltoets.extract.sheets import Topic
from paaltoets.extract.units import split_unit
from paaltoets.model import TableKind

_OF_THE_TIP = {"qb_max", "Rb_cal", "Rb_d", "Rb_k", "qc_I", "Rc_net_d"}
_OF_LAYERS = {"thickness", "layer_top", "layer_bottom", "k_nk", "phi", "gamma_dry", "gamma_sat", "gamma_eff", "share"}
_OF_NSF = {"k_nk", "K0", "Fnk_k", "Fnk_d", "fnk_k", "fnk_d", "Fnk_layer", "fnk_layer"}
_OF_TENSION = {"alpha_t", "qc_d", "qs_d", "f1", "f2", "Rt_d", "Rt_friction", "Rt_cone", "Rt_cal", "Rt_k", "Rt_layer"}
_OF_SHAFT = {"Rs_cal", "Rs_layer", "qs", "alpha_s", "qc_shaft"}
_CAPACITY = _OF_THE_TIP | {"Rs_cal", "Rc_cal", "Rc_k", "Rc_d", "Rt_d", "Fnk_d", "Fnk_k", "capacity", "unity"}
IN_TENSION = {
    "Rc_d": "Rt_d",
    "Rc_net_d": "Rt_d",
    "capacity": "Rt_d",
    "Rc_cal": "Rt_d",
    "Rs_cal": "Rt_friction",
    "Rs_d": "Rt_friction",
    "Rc_k": "Rt_k",
    "F_d": "Ft_d",
    "alpha_s": "alpha_t",
    "gamma_t": "gamma_st",
    "gamma_s": "gamma_st",
}
_ON_THE_TIP = re.compile(r"^(?!.*(?:draag|weerst|capac|resist|\bR)).*(?:punt|voet|\btoe|\btip|\bbase)", re.I)
LAYER_KINDS = ("shaft_layers", "nsf_layers", "tension_layers", "soil_profile")


def settle(fields: Sequence[Field], topic: Topic | None) -> TableKind:
    """Decides the kind, and renames the quantities of `fields` to suit it."""
    _name_statistics(fields)
    _name_load_on_the_tip(fields)
    for item in [item for item in fields if item.quantity == "shaft_size"][1:]:
        if item.meaning is not None and item.meaning.by == "weak" and len(item.header) > 8:
            item.quantity = None  # taken for a size by its millimetres alone
    kind = _kind(fields, topic)
    if kind in LAYER_KINDS and (second := _second_stack(fields)):
        for item in fields[second:]:
            item.quantity = None
        return settle(fields[:second], topic)
    if kind in LAYER_KINDS:
        name_layer_columns(fields, kind)
    elif kind == "settlement":
        _as_settlement(fields)
    else:
        _as_cases(fields, topic)
    for item in fields:
        if item.quantity in ("level", "capacity"):
            item.quantity = None
    if kind == "capacity":
        name_by_identity(fields)
    return kind


def _name_load_on_the_tip(fields: Sequence[Field]) -> None:
    """Beside settlements, a force at the tip is what it carries, not what it could."""
    found = {item.quantity for item in fields}
    is_of_one_case = not any(item.is_key for item in fields)
    for item in fields if found & {"s_b", "s_1"} and "Rc_d" not in found else ():
        if item.quantity in ("F_d", "F_total", "Rb_cal") and _ON_THE_TIP.search(item.header):
            item.quantity = "F_base"
        elif item.quantity in ("Rb_cal", "Rs_cal") and is_of_one_case:
            item.quantity = "F_base" if item.quantity == "Rb_cal" else "F_shaft"


def _second_stack(fields: Sequence[Field]) -> int | None:
    """Where the layers start again with other levels: two tables side by side, whose rows do not belong together."""
    first = None
    for index, item in enumerate(fields):
        if str(item.quantity).endswith(("_top", "_bottom", "level")) and not str(item.quantity).startswith("sigma"):
            has_force = any(other.unit in ("kN", "MN", "kN/m") for other in fields[:index])
            if first is not None and has_force and len(set(item.numbers) & set(first.numbers)) < len(item.numbers) / 2:
                return index
            first = first or item
    return None


def _name_statistics(fields: Sequence[Field]) -> None:
    """A column headed only `mean` or `lowest` is of the quantity that the columns of the CPTs hold."""
    per_cpt = {item.quantity for item in fields if item.case.cpt} - {None, "tip_level"}
    if not per_cpt and {"Rc_k", "deviation", "variation"} & {item.quantity for item in fields}:
        per_cpt = {"Rc_cal"}  # the norm takes its statistics of that
    governing = []
    for before, item in pairwise(fields):
        if before.case.variant in ("xi3", "xi4") and re.match(
            r"(?:maatgevend|governing|laagste|lowest|min)\w*\W*(?:\W[kM]N\W?)?$", item.header, re.I
        ):
            item.quantity, item.unit, item.case = (
                before.quantity,
                item.unit or before.unit,
                replace(before.case, variant=None),
            )
            governing.append(item)
    for item in (item for item in fields if item not in governing):
        statistic = statistic_in(item.header)
        if (
            (
                item.quantity in (None, "capacity")
                or (not item.group and split_unit(item.header)[0].strip(". ").isalpha() and item.header[0] != "R")
            )
            and item.numbers
            and statistic in ("mean", "min", "max")
            and len(per_cpt) == 1
        ):
            item.quantity, item.case = next(iter(per_cpt)), replace(item.case, statistic=statistic)


def _kind(fields: Sequence[Field], topic: Topic | None) -> TableKind:
    found = {item.quantity for item in fields}
    names = {item.name for item in fields}
    if found & {"s_b", "s_1", "s_el", "s_total", "k_v"} and not found & (_OF_THE_TIP | {"Rc_d"}):
        return "settlement"
    layered = bool(found & _OF_LAYERS) or "soil" in names or any(q and q.startswith("sigma") for q in found)
    if not layered and "tip_level" not in found and not names & {"cpt", "pile"} and not found & {"Rc_d", "Rc_k"}:
        layered = "delta_L" in found or (
            bool(found & {"qc", "qc_shaft"}) and any(item.meaning and item.meaning.cumulative for item in fields)
        )
    if (
        not layered
        or found & _OF_THE_TIP
        or ("tip_level" in found and found & {"Rc_d", "Rt_d"} and "soil" not in names)
    ):
        return "capacity" if found & _CAPACITY else "parameters" if found - {None} else "other"
    has_force = any(item.unit in ("kN", "MN", "kN/m") for item in fields)
    if found & _OF_TENSION or (topic == "tension" and has_force and not found & _OF_NSF):
        return "tension_layers"
    if found & _OF_NSF or (has_force and any(q and q.startswith("sigma") for q in found)):
        return "nsf_layers"
    return "shaft_layers" if found & _OF_SHAFT or (has_force and "qc" in found) else "soil_profile"


def _as_settlement(fields: Sequence[Field]) -> None:
    found = {item.quantity for item in fields}
    for before, item in pairwise(fields):
        is_with_friction = (
            item.quantity in ("Fnk_d", "Fnk_k")
            and not item.header.startswith("F")
            and all(a < b for a, b in zip(before.numbers, item.numbers, strict=False))
        )
        if is_with_friction and before.quantity in ("F_d", "F_total", "F_net"):
            before.quantity, item.quantity = "F_net", "F_total"  # headed only `with negative friction`
    loads = [item for item in fields if item.quantity in ("F_d", "F_total", "F_net")]
    for item in loads:
        if item.quantity == "F_d" and "F_net" in found:
            item.quantity = "F_total"
    if len(loads) == 2 and "F_net" not in found and found & {"Fnk_d", "Fnk_k"}:
        lower, higher = sorted(loads, key=lambda item: median(item.numbers))
        lower.quantity, higher.quantity = "F_net", "F_total"
    for item in fields:
        if item.quantity == "level" and "tip_level" not in found:
            item.quantity = "tip_level"
        if item.quantity == "s_total" and not found & {"s_1", "s_2"} and {"s_b", "s_el"} <= found:
            item.quantity = "s_1"


def _as_cases(fields: Sequence[Field], topic: Topic | None) -> None:
    found = {item.quantity for item in fields}
    _name_design_values(fields)
    _name_increments(fields)
    in_meganewtons = any(item.quantity == "Rb_cal" and item.unit == "MN" for item in fields)
    in_tension = (topic == "tension" or bool(found & _OF_TENSION)) and not found & {"qb_max", "Rb_cal", "Fnk_d", "qc_I"}
    for index, item in enumerate(fields):
        by_words = item.meaning is not None and item.meaning.by != "symbol" and not item.corrected_by
        if (
            item.quantity == "level"
            and found & (_CAPACITY | {"k_v", "s_1", "F_d"})
            and ("tip_level" not in found or any(o.quantity == "tip_level" and o.header == item.header for o in fields))
        ):
            item.quantity = "tip_level"
        elif (
            item.quantity == "qc"
            and "qc_II" in found
            and "qc_I" not in found
            and fields[index + 1 :][:1]
            and fields[index + 1].quantity == "qc_II"
        ):
            item.quantity = "qc_I"
        elif item.quantity == "qc" and found & {"Rs_cal", "Rt_d", "Rt_friction"}:
            item.quantity = "qc_shaft"
        elif item.quantity == "qs" and item.unit is None and by_words and "Rs_cal" not in found and in_meganewtons:
            item.quantity, item.unit = "Rs_cal", "MN"
        elif item.quantity == "F_net" and "Rc_d" in found and "Rc_net_d" not in found:
            item.quantity = "Rc_net_d"
        elif item.quantity == "F_base" and "Rb_cal" not in found and "Rs_cal" in found:
            item.quantity = "Rb_cal"
        elif item.quantity == "thickness" and found & _CAPACITY:
            item.quantity = "delta_L"
        elif (
            in_tension
            and (by_words or item.quantity in ("Rs_cal", "Rs_d"))
            and item.quantity in IN_TENSION
            and IN_TENSION[item.quantity] not in found
            and not re.search("druk|compr", item.header, re.I)
        ):
            item.quantity = "Rt_cal" if item.quantity == "Rs_cal" and not by_words else IN_TENSION[item.quantity]
        elif item.quantity == "capacity":
            item.quantity = by_elimination(found)
        elif (
            item.quantity == "Rc_d"
            and by_words
            and "Rc_d" in {o.quantity for o in fields[:index] if o.case == item.case and o.header != item.header}
            and "Rc_net_d" not in found
            and "Fnk_d" in found
        ):
            item.quantity = "Rc_net_d"


def _name_increments(fields: Sequence[Field]) -> None:
    """Beside a running total of the shaft friction stands what each step down adds."""
    shaft = [item for item in fields if item.quantity == "Rs_cal"]
    if len(shaft) == 2 and shaft[0].case == shaft[1].case and shaft[0].group == shaft[1].group:
        step, total = shaft
        if (total.meaning and total.meaning.cumulative) or re.match("d ?R|Δ", step.header):
            step.quantity = "Rs_layer"


def _name_design_values(fields: Sequence[Field]) -> None:
    """`Punt`, `Schacht` and `Totaal` are design values where the net capacity is that total less the friction."""
    by = {item.quantity: item for item in fields}
    if (
        "Rc_d" in by
        or not {"Rc_cal", "Fnk_d", "Rc_net_d"} <= by.keys()
        or not by["Rc_cal"].meaning
        or by["Rc_cal"].meaning.by == "symbol"
    ):
        return
    rows = zip(by["Rc_cal"].numbers, by["Fnk_d"].numbers, by["Rc_net_d"].numbers, strict=False)
    if median(abs(total - abs(friction) - net) / max(total, 1e-9) for total, friction, net in rows) < 0.02:
        for name in {"Rb_cal", "Rs_cal", "Rc_cal"} & by.keys():
            by[name].quantity = str(name).replace("cal", "d")


def by_elimination(found: set[str | None]) -> str | None:
    """A plain `capacity`, where only one step of the calculation is missing."""
    missing = []
    if {"Rb_cal", "Rs_cal"} <= found and "Rc_cal" not in found and found & {"Rc_d", "Rc_k"}:
        missing.append("Rc_cal")
    if "Rc_net_d" in found and "Rc_d" not in found and "Fnk_d" in found:
        missing.append("Rc_d")
    return missing[0] if len(missing) == 1 else None
