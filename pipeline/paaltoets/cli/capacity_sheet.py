"""The calculation of `paaltoets capacity`, and its table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from paaltoets import core
from paaltoets.cli.capacity_input import Job
from paaltoets.core import formulas, tables
from paaltoets.core.bearing import qc_III_limit
from paaltoets.core.interval import Interval
from paaltoets.core.koppejan import ABOVE, DEEPEST
from paaltoets.model import QUANTITIES, Lang, Text, localised, number
from paaltoets.rules.from_cpt.sounding import bridges, nap, why

_GAMMA_VAR = 1.5  # the safe value when the loads are not known
_SOFT_WORTH_SAYING = 0.5  # m
_CONES = ("qc_I", "qc_II", "qc_III", "qb_max")
_FORCES = ("Rb_cal", "Rs_cal", "Rc_cal", "Rc_k", "Rc_d")
_BANDED = ("qb_max", "Rb_cal", "Rs_cal")


@dataclass(frozen=True)
class Row:
    values: dict[str, float | None]  # by quantity
    band: dict[str, Interval] = field(default_factory=dict)
    reason: Text | None = None  # why there are no results

    def as_json(self, lang: Lang) -> dict[str, Any]:
        values = {name: None if value is None else round(value, 4) for name, value in self.values.items()}
        band = {name: [round(span.low, 4), round(span.high, 4)] for name, span in self.band.items()}
        return values | {"band": band or None, "reason": self.reason(lang) if self.reason else None}


def _results(job: Job) -> list[str]:
    net = ["Fnk_d", "Rc_net_d"] if {"--fnk", "--negative-to"} & job.numbers.keys() else []
    return [*_CONES, *_FORCES, *net, *(["Rt_d"] if job.tension else [])]


def _factors(job: Job) -> dict[str, float | None]:
    pile = job.pile
    factors = {"alpha_p": pile.alpha_p, "alpha_s": pile.alpha_s, "beta": pile.foot_factor, "s_shape": pile.shape_factor}
    factors |= {"xi_6743": job.xi} if job.is_6743 else {"xi3": job.xi, "xi4": job.xi}
    pulled = {"alpha_t": pile.alpha_t, "gamma_var": job.numbers.get("--gamma-var", _GAMMA_VAR)}
    return factors | {"gamma_t": job.gamma} | (pulled if job.tension else {})


def compute(job: Job, tip: float) -> Row:
    try:
        values, band = _compute(job, tip)
    except core.NotComputable as lack:
        return Row({"tip_level": tip, **dict.fromkeys(_results(job)), **_factors(job)}, reason=why(lack))
    return Row({"tip_level": tip, **{name: float(values[name]) for name in _results(job)}, **_factors(job)}, band)


def _compute(job: Job, tip: float) -> tuple[dict[str, Any], dict[str, Interval]]:
    cpt, pile, ground, top = job.bands.cpt, job.pile, job.ground, job.numbers["--shaft-from"]
    found = core.compression(cpt, pile, tip, top, ground, job.edition)
    values = {name: getattr(found, name)[0] for name in (*_CONES, "Rb_cal", "Rs_cal", "Rc_cal")}
    values["Rc_k"] = (formulas.RC_K_6743 if job.is_6743 else formulas.RC_K)(xi=job.xi, xi_6743=job.xi, **values)
    values["Rc_d"] = formulas.RC_D(gamma_t=job.gamma, **values)
    values["Fnk_d"] = job.numbers.get("--fnk", 0.0)
    if ground and "--negative-to" in job.numbers:  # γf;nk is 1 for a single pile
        values["Fnk_d"] = core.negative_friction(ground, pile, job.numbers["--negative-to"], tip)
    values["Rc_net_d"] = formulas.RC_NET_D(**values)
    if ground and job.tension:
        gamma_var = job.numbers.get("--gamma-var", _GAMMA_VAR)
        values["Rt_d"] = core.tension(cpt, pile, tip, top, ground, job.edition, xi=job.xi, gamma_var=gamma_var).Rt_d[0]
    sand = core.Ground([core.Layer(max(top, cpt.level[0]), cpt.level[-1])], top)
    band = job.bands.capacity(pile, tip, top, ground or sand)[0]
    return values, {name: getattr(band, name) for name in _BANDED}


def table(job: Job, rows: Sequence[Row], lang: Lang) -> Iterator[str]:
    heading = Text(
        "Sondering {name} ({source}), paal {size} mm, positieve kleef vanaf {top}, {norm}",
        "CPT {name} ({source}), pile {size} mm, shaft friction from {top}, {norm}",
    )
    yield heading.format(
        name=job.trace.name,
        source=job.trace.source,
        size=pile_size(job.pile),
        top=nap(job.numbers["--shaft-from"]),
        norm=tables.TITLES[job.edition],
    )(lang)
    factors = (f"{QUANTITIES[name].symbol} = {value:.3g}" for name, value in _factors(job).items() if name != "xi4")
    yield localised("   ".join(factors))(lang)
    yield ""
    names = ["tip_level", *(name for name in _results(job) if name != "Rc_k")]
    lines = [
        [QUANTITIES[name].symbol.removesuffix(";gem") for name in names],
        [QUANTITIES[name].unit for name in names],
    ]
    lines += [[_cell(name, row.values[name], lang) for name in names] for row in rows]
    yield from aligned(lines)
    yield ""


def aligned(lines: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return ["  ".join(cell.rjust(width) for cell, width in zip(cells, widths, strict=True)) for cells in lines]


def pile_size(pile: core.Pile) -> str:
    return " / ".join(_size(section) for section in (pile.shaft, pile.base) if section)


def _size(section: core.Section) -> str:
    size = f"{section.size * 1000:g}"
    return f"Ø {size}" if section.long_side is None else f"{size} × {section.long_side * 1000:g}"


def _cell(name: str, value: float | None, lang: Lang) -> str:
    return "-" if value is None else number(value, 0 if QUANTITIES[name].unit == "kN" else 2)(lang)


def remarks(job: Job, rows: Sequence[Row]) -> list[Text]:
    """What was not computed, what was assumed, and what was changed in reading the CPT."""
    found = [
        Text("Niet berekend voor {tip}: {why}.", "Not computed for {tip}: {why}.").format(
            tip=nap(row.values["tip_level"] or 0.0), why=row.reason
        )
        for row in rows
        if row.reason
    ]
    tips = [row.values["tip_level"] or 0.0 for row in rows if not row.reason]
    if not tips:
        return found
    top, diameter = job.numbers["--shaft-from"], job.pile.foot.D_eq
    if job.ground is None and (soft := job.bands.soft_length(top, min(tips))) >= _SOFT_WORTH_SAYING:
        text = Text(
            "Alles langs de schacht telt als zand, ook {length} m met een lage conusweerstand; geef lagen met --layer.",
            "All along the shaft counts as sand, also {length} m of low cone resistance; give layers with --layer.",
        )
        found.append(text.format(length=number(soft, 1)))
    if job.ground and min(tips) < (end := job.ground.layers[-1].bottom):
        text = Text("De onderste laag is onder {level} doorgezet.", "The lowest layer was carried on below {level}.")
        found.append(text.format(level=nap(end)))
    if start := qc_III_limit(job.pile.auger, job.edition):
        text = Text(
            "Traject III begint bij ten hoogste {qc} MPa (avegaarpaal).",
            "Trajectory III starts at {qc} MPa at most (auger pile).",
        )
        found.append(text.format(qc=number(start)))
    if job.pile.foot_friction_only:
        found.append(Text("Alleen de voet krijgt schachtwrijving.", "Only the foot gets shaft friction."))
    if job.tension:
        text = Text(
            "Het paalgewicht in Rt;d is dat van massief beton.", "The pile weight in Rt;d is that of solid concrete."
        )
        found += [text] if job.pile.displacing else []
    if "Fnk_d" not in _results(job):
        found.append(Text("Negatieve kleef is niet afgetrokken.", "Negative skin friction was not subtracted."))
    if bridged := bridges(job.trace, max(top, max(tips) + ABOVE * diameter), min(tips) - DEEPEST * diameter):
        found.append(Text("Let op: {what}.", "Note: {what}.").format(what=bridged))
    return [*found, *job.trace.remarks]
