"""Names the columns of a table of layers, whose headers often leave open which level or force is meant."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from paaltoets.extract.fields import Field
from paaltoets.model import TableKind

# A force in a layer's row: of that layer, and summed down to it.
_FORCES = {
    "shaft_layers": ("Rs_layer", "Rs_cal"),
    "tension_layers": ("Rt_layer", "Rt_friction"),
    "nsf_layers": ("Fnk_layer", "Fnk_k"),
}


def name_layer_columns(fields: Sequence[Field], kind: TableKind) -> None:
    levels = [
        item
        for item in fields
        if item.quantity
        in (
            "level",
            "tip_level",
            "layer_top",
            "layer_bottom",
            "friction_top",
            "friction_bottom",
            "nsf_top",
            "nsf_bottom",
        )
    ]
    for item in levels:
        if str(item.quantity).endswith(("_top", "_bottom")):
            item.quantity = "layer_" + str(item.quantity).rpartition("_")[2]
    for item in fields:
        if item.quantity in ("delta_L", "pile_length", "shaft_size") and item.unit != "mm":
            item.quantity = "thickness"
        elif item.quantity == "qs" and item.unit == "MPa" and median(item.numbers) > 0.45:
            item.quantity = "qc_shaft"  # no soil gives such friction
        elif (
            item.quantity == "qc"
            and kind != "soil_profile"
            and not any(other.quantity == "qc_shaft" for other in fields)
        ):
            item.quantity = "qc_shaft"
        elif kind == "tension_layers" and item.quantity in ("alpha_s", "qs"):
            item.quantity = {"alpha_s": "alpha_t", "qs": "qs_d"}[item.quantity]
    weights = [item for item in fields if item.quantity == "gamma_dry"]
    if len(weights) == 2 and "'" in weights[1].header and "'" not in weights[0].header:
        weights[1].quantity = "gamma_eff"
    elif len(weights) == 1 and min(weights[0].numbers) < 10:  # lighter than water
        weights[0].quantity = "gamma_eff"
    elif len(weights) == 2 and all(a <= b for a, b in zip(weights[0].numbers, weights[1].numbers, strict=False)):
        weights[1].quantity = "gamma_sat"
    _name_levels([item for item in levels if item.quantity in ("level", "tip_level")], fields)
    if kind in _FORCES:
        _name_forces(fields, kind)


def _name_levels(vague: list[Field], fields: Sequence[Field]) -> None:
    """A plain `level` is the bottom of its layer, unless the thicknesses show that it is the top."""
    has = {item.quantity for item in fields}
    if len(vague) == 2:
        vague[0].quantity, vague[1].quantity = "layer_top", "layer_bottom"
    elif len(vague) == 1:
        levels = vague[0].numbers
        steps = [abs(a - b) for a, b in pairwise(levels)]
        thick = next((item.numbers for item in fields if item.quantity == "thickness"), [])
        as_top, as_bottom = (
            sum(abs(a - b) < 0.06 for a, b in zip(steps, rows, strict=False))
            for rows in (thick, thick[1:] if len(thick) == len(levels) else thick)
        )
        vague[0].quantity = (
            "layer_top" if "layer_bottom" in has or (as_top > as_bottom and "layer_top" not in has) else "layer_bottom"
        )


def _name_forces(fields: Sequence[Field], kind: TableKind) -> None:
    seen: Counter[tuple[str, str]] = Counter()
    for item in fields:
        quantity = item.quantity or ""
        is_sum = bool(item.meaning and item.meaning.cumulative) or bool(
            re.search(r"(?-i:Σ)|cum|\bsom\b|\bsum\b|tota|opgeteld", item.header, re.I)
        )
        known = quantity.startswith(("Rs_", "Rc_", "Rt_d", "Rt_f", "Fnk", "fnk", "capacity", "qs_length"))
        vague = (
            not quantity
            and item.unit in ("kN", "MN", "kN/m")
            and (is_sum or re.search(r"laag|layer|aandeel|bijdrage|contribution|kracht|force|Δ", item.header, re.I))
        )
        if not (known or vague) or item.corrected_by or not item.numbers:
            continue
        layer, total = ("fnk_layer", "fnk_k") if item.unit == "kN/m" and kind == "nsf_layers" else _FORCES[kind]
        if kind == "tension_layers" and re.search("druk|compr", item.header, re.I):
            layer, total = _FORCES["shaft_layers"]
        if item.unit == "kN/m" and kind != "nsf_layers":
            continue
        rising = item.numbers == sorted(item.numbers, key=abs)
        is_sum = is_sum or (
            rising
            and seen[layer, item.group] == 1
            and not any(o.header == item.header for o in fields if o is not item)
            and quantity not in ("Fnk_d", "fnk_d")
        )
        if is_sum and quantity in ("Rt_d", "Fnk_d", "fnk_d"):
            continue
        item.quantity = total if is_sum else layer
        item.case = replace(item.case, statistic=None)
        seen[layer, item.group] += not is_sum
