"""A reference case as input for the core, and its results beside the core's."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from paaltoets import core
from paaltoets.core.downdrag import group_area
from paaltoets.core.interval import Interval
from paaltoets.core.plan import cluster

Json = dict[str, Any]

# What D-Foundations keeps of qc along the shaft in sand (when driven, only in coarse sand) and in gravel.
_DRIVEN = (0.9, 0.85)
_VIBRATED = {"H": (0.85, 0.75), "S": (0.7, 0.5)}


@dataclass(frozen=True)
class Row:
    quantity: str
    program: str
    where: str
    expected: float
    got: float
    rounding: float = 0.0

    @property
    def miss(self) -> float:
        return max(abs(self.got - self.expected) - self.rounding, 0.0)


@dataclass(frozen=True)
class BandRow:
    quantity: str
    where: str
    expected: Interval
    band: Interval

    @property
    def inside(self) -> bool:
        return self.band.meets(self.expected)


class Case:
    def __init__(self, data: Json) -> None:
        self.data, self.id, self.real = data, data["id"], data["real_cpt"]
        self.site, self.factors, self.program = data["site"], data["factors"], data["source"]["program"]
        self.tension = data["schema"] == "tension"
        self.soundings = {cpt["name"]: cpt for cpt in data["cpts"]}
        self.cpts = {name: core.Cpt(cpt["level"], cpt["qc"]) for name, cpt in self.soundings.items()}
        self.piles = {pile["name"]: pile for pile in data["piles"]}
        self.positions = [(place["x"], place["y"]) for place in self.site["positions"]]

    def row(self, quantity: str, source: Json, expected: float, got: float, rounding: float | None = None) -> Row:
        where = ", ".join(str(source[key]) for key in ("pile", "cpt", "position", "tip") if key in source)
        half = self.data["force_resolution"] / 2 if rounding is None else rounding
        return Row(quantity, self.program, where, expected, float(got), half)

    def method(self, own_settings: bool) -> Any:
        return self.program.lower() if own_settings else "norm"

    def grouped(self, *keys: str) -> dict[tuple[Any, ...], list[Json]]:
        groups = defaultdict(list)
        for row in self.data["expected"]:
            groups[tuple(row.get(key) for key in keys)].append(row)
        return groups

    def pile(self, name: str) -> core.Pile:
        given = self.piles[name]
        shaft, base = (
            core.Section(part["a"], None if part["form"] == "round" else part["b"])
            for part in (given["shaft"], given["base"])
        )
        bore = math.pi / 4 * (given["inner_diameter"] or 0) ** 2
        return core.Pile(
            shaft,
            base,
            base_height=given["base_height"] or 0.0,
            taper=given["taper"] or 0.0,
            alpha_p=given.get("alpha_p"),
            alpha_s=given.get("alpha_s_sand"),
            alpha_t=given.get("alpha_t_sand"),
            alpha_fine=given.get("alpha_t_cohesive" if self.tension else "alpha_s_cohesive"),
            beta=given.get("beta"),
            s=given["s"] if given.get("s_given") else None,
            low_vibration=given["low_vibration"],  # and never `auger`: no case applies that rule
            displacing=given.get("displacing", True),
            foot_friction_only=given["shape"].startswith("enlarged") and given["type"].startswith("B1"),
            delta_over_phi=given.get("delta_over_phi", 0.75),
            slip_adhesion=given.get("slip_adhesion"),
            unit_weight=given.get("unit_weight") or 0.0,
            wall_area=shaft.area - bore,
        )

    def ground(self, cpt: str, pile: str) -> core.Ground:
        sounding, excavation = self.soundings[cpt], None
        if pit := sounding["excavation"]:
            order = pit["order"].split(",")
            excavation = core.Excavation(
                pit["level"],
                pit["edge_distance"] if pit["method"] == "begemann" else None,
                piles_first=order.index("install") < order.index("excavation"),
                before_cpt=order.index("excavation") < order.index("cpt") or pit["method"] == "manual",
                two_sided=self.tension,
            )
        layers = [
            core.Layer(
                *(layer[key] for key in ("top", "bottom", "soil", "gamma", "gamma_sat", "phi")),
                qc_factor=1 - (layer.get("qc_reduction_pct") or 0) / 100,
                shaft_factor=self._shaft_factor(layer, self.piles[pile]),
                e_min=layer.get("e_min", 0.4),
                e_max=layer.get("e_max", 0.8),
            )
            for layer in sounding["layers"]
        ]
        water, site = sounding["groundwater_level"], self.site
        return core.Ground(layers, water, site["surcharge"], sounding["ocr"], excavation, site["gamma_water"])

    def _shaft_factor(self, layer: Json, pile: Json) -> float:
        if not layer.get("tension_friction", True):
            return 0.0
        factors = {"driving": _DRIVEN, "vibrating": _VIBRATED.get(pile["type"][0])}.get(pile["installation"])
        if factors and layer["soil"] == "gravel":
            return factors[1]
        reduces = pile["installation"] == "vibrating" or (layer.get("d50") or 0) > 0.6
        return factors[0] if factors and layer["soil"] == "sand" and reduces else 1.0

    def negative_friction(self, cpt: str, pile: str, row: Json, position: int | None = None) -> float:
        """The design value, for one pile of the plan or for a single pile."""
        sounding, made, ground = self.soundings[cpt], self.pile(pile), self.ground(cpt, pile)
        if sounding["ground_settlement"] == 0:
            return 0.0
        bottom, area = row.get("negative_bottom", sounding["negative_bottom"]), None
        if position is not None and self.site["negative_friction"] == "group":
            area = group_area(core.cell(self.positions, position), made, ground.surface - bottom)
            area = area and (self.site["area_per_pile"] or area)
        factor = self.factors["gamma_fnk"] or (1.2 if area else 1.0)
        return factor * core.negative_friction(ground, made, bottom, row["tip"], area=area)


def rows(case: Case, own_settings: bool) -> Iterator[Row]:
    """Each result of the case. Without `own_settings`, the core reads the method in its default way."""
    if case.tension:
        yield from _tension(case, own_settings)
    else:
        yield from _compression(case, own_settings)
    yield from _settlement(case)


def _compression(case: Case, own_settings: bool) -> Iterator[Row]:
    method = case.method(own_settings)
    totals = defaultdict(list)
    for (pile, cpt), expected in case.grouped("pile", "cpt").items():
        tips = [row["tip"] for row in expected]
        tops = [row.get("positive_top", case.soundings[cpt]["positive_top"]) for row in expected]
        found = core.compression(case.cpts[cpt], case.pile(pile), tips, tops, case.ground(cpt, pile), method=method)
        for index, row in enumerate(expected):
            totals[pile, row["tip"]].append(found.Rc_cal[index])
            for name in ("qc_I", "qc_II", "qc_III", "Rb_cal", "Rs_cal"):
                if printed := _printed(case, row, name):
                    yield case.row(name, row, printed.mid, getattr(found, name)[index], printed.width / 2)
            if row.get("Fnk_d") is not None:
                yield case.row("Fnk_d", row, row["Fnk_d"], case.negative_friction(cpt, pile, row))
    for row in case.data["expected_group"]:
        # PileCore takes ξ from the table and the variation itself; D-Foundations was given it.
        xi = None if "variation_pct" in row else (case.factors["xi3"], case.factors["xi4"])
        design = core.characteristic(totals[row["pile"], row["tip"]], xi=xi).Rc_k / case.factors["gamma_b"]
        piles = len(case.positions) if case.site["rigid"] else 1
        yield case.row("Rc_d over the CPTs", row, row.get("R_foundation_d", row.get("Rc_d")), design * piles)
        if row.get("Fnk_d_max"):
            places = range(len(case.positions))
            forces = [case.negative_friction(cpt, row["pile"], row, at) for cpt in case.cpts for at in places]
            yield case.row("Fnk_d in a plan", row, row["Fnk_d_min"], min(forces))
            yield case.row("Fnk_d in a plan", row, row["Fnk_d_max"], max(forces))


def _printed(case: Case, row: Json, name: str) -> Interval | None:
    half = case.data["force_resolution"] / 2
    if row.get(name) is not None:
        return Interval.around(row[name], half)
    design = row.get(name.replace("_cal", "_d")) if name.endswith("_cal") else None
    return None if design is None else Interval.around(design, half) * case.factors["xi3"] * case.factors["gamma_b"]


def _pulled(case: Case, pile: str, cpt: str, position: int, xi: float, tips: list[float], own_settings: bool) -> Any:
    made, ground = case.pile(pile), case.ground(cpt, pile)
    return core.tension(
        case.cpts[cpt],
        made,
        tips,
        case.soundings[cpt]["friction_top"],
        ground,
        xi=xi,
        gamma_var=case.factors["gamma_var"],
        head_level=case.site["pile_head_level"],
        cell=core.cell(case.positions, position),
        compaction=case.site["compaction"],
        method=case.method(own_settings),
        limits=(case.factors["cut_thin"], case.factors["cut_thick"]),
    )


def _tension(case: Case, own_settings: bool) -> Iterator[Row]:
    for (pile, cpt, position, xi), expected in case.grouped("pile", "cpt", "position", "xi").items():
        found = _pulled(case, pile, cpt, position, xi, [row["tip"] for row in expected], own_settings)
        rim = ", rim pile" if len(case.positions) > 1 and not core.cell(case.positions, position).enclosed else ""
        for index, row in enumerate(expected):
            yield case.row(f"Rt_d{rim}", row, row["Rt_d"], found.Rt_d[index])
            yield case.row(f"Rt_cone{rim}", row, row["Rt_cone_d"], found.Rt_cone[index])
            if "pile_weight_d" in row:
                yield case.row("pile_weight", row, row["pile_weight_d"], found.pile_weight[index])
    for row in case.data["expected_group"]:
        if "tips" in row:
            factors = case.factors["xi3"], case.factors["xi4"]
            by_xi = [
                [
                    [
                        _pulled(case, row["pile"], cpt, at, xi, [tip], own_settings).Rt_d[0]
                        for cpt, tip in row["tips"].items()
                    ]
                    for at in range(len(case.positions))
                ]
                for xi in set(factors)
            ]
            each = np.min(by_xi, axis=(0, 2))
            yield case.row(
                "Rt_d of a plan", row, row["R_foundation_d"], each.sum() if case.site["rigid"] else each.min()
            )


def _settlement(case: Case) -> Iterator[Row]:
    for row in case.data["expected_settlement"]:
        given, pile = case.piles[row["pile"]], case.pile(row["pile"])
        rounding = 0.005 if case.program == "D-Foundations" else 0.0
        if row["s_b"] is not None:
            found = core.tip_settlement(
                row["F_tot"], row.get("Rb_max", 0.0), row["Rs_max"], pile.foot.D_area, given["settlement_curve"]
            )
            yield case.row("s_b in tension" if case.tension else "s_b", row, row["s_b"], found.s_b, rounding)
            if not case.tension and not pile.taper:
                sounding = case.soundings[row["cpt"]]
                head = (
                    sounding["ground_level"] if case.site["pile_head_level"] is None else case.site["pile_head_level"]
                )
                top, stiffness = max(sounding["positive_top"], row["tip"]), given["E"] * pile.shaft.area
                building_up = row["F_tot"] - row.get("F_head", row["F_tot"])
                s_el = core.elastic_shortening(
                    row["F_tot"], found.base_force, head - top, top - row["tip"], stiffness, building_up
                )
                yield case.row("s_el", row, row["s_el"], s_el, rounding)
        if row.get("s_2") and case.site["Eea_mean"] and not case.tension:
            group = cluster(case.positions, row["position"], 10 * pile.foot.D_area)
            length, width = np.ptp(group, axis=0)
            s_2 = core.group_settlement(
                len(group) * row["F_tot"], length, width, pile.foot.D_area, case.site["Eea_mean"]
            )
            yield case.row("s_2", row, row["s_2"], s_2, rounding)


def band_rows(case: Case) -> Iterator[BandRow]:
    """Each compression result against the band; on real CPTs also against the band that does not know the soil."""
    bands = {name: core.Bands(cpt) for name, cpt in case.cpts.items()}
    for (name, cpt), expected in ({} if case.tension else case.grouped("pile", "cpt")).items():
        pile, tips = case.pile(name), [row["tip"] for row in expected]
        tops = [row.get("positive_top", case.soundings[cpt]["positive_top"]) for row in expected]
        known = bands[cpt].capacity(pile, tips, tops, case.ground(cpt, name))
        unknown = bands[cpt].capacity(pile, tips, tops) if case.real else None
        for index, (row, band) in enumerate(zip(expected, known, strict=True)):
            found = {key: getattr(band.tip, key) for key in ("qc_I", "qc_II", "qc_III")}
            found |= {"qb_max": band.qb_max, "Rb_cal": band.Rb_cal, "Rs_cal": band.Rs_cal}
            if unknown:
                found["Rs_cal, soil unknown"] = unknown[index].Rs_cal
            for quantity, interval in found.items():
                if printed := _printed(case, row, quantity.partition(",")[0]):
                    yield BandRow(quantity, f"{case.id}: {name}, {cpt}, {row['tip']}", printed, interval)
