"""Advices that print little more than capacities, written on real CPTs: sound ones, and one for each fault.

The author works layer by layer with the calculation core. The layers are those that `Profile` sees, with weights,
water, zones and factors of the author's own.
"""

import io
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from paaltoets import core
from paaltoets.core.arrays import Array
from paaltoets.model import Trace
from paaltoets.rules.from_cpt.sounding import as_profile

SOUND = ("plain", "light", "heavy", "Fnk", "light Fnk", "neutral zone", "zones", "fill", "pit", "pull", "grid")
FAULTS = ("Fnk cut", "zone high", "fill ignored", "through peat", "pit ignored", "table high", "row high", "no grid")
_PULLED = ("pull", "grid", "no grid")
_WITH_FNK = ("Fnk", "light Fnk", "neutral zone", "fill", "Fnk cut", "fill ignored")
_WITH_ZONES = ("zones", "zone high", "through peat")
_PILES = {
    "B1": ("geheide prefab betonpalen", core.Section.square, "{0} x {0} mm", (250, 290, 320, 350, 400)),
    "B7": ("avegaarpalen", core.Section.round, "Ø {0} mm", (300, 350, 400, 450, 500)),
    "S1": ("geheide stalen buispalen met gesloten punt", core.Section.round, "rond {0} mm", (219, 273, 324, 356, 406)),
}
_WORDS = {
    "water": ("De freatische lijn ligt op {level}.", "Voor het grondwater is {level} aangehouden.", ""),
    "fill": (
        "Het terrein wordt {depth} m opgehoogd.",
        "Op het hele terrein wordt {depth} m zand aangebracht.",
        "Het maaiveld komt na ophoging op {level}.",
        "Het terrein wordt tot {level} opgehoogd.",
    ),
    "pit": (
        "Er wordt {depth} m ontgraven.",
        "Onder het hele gebouw komt een kelder met een diepte van {depth} m.",
        "Voor de kelder wordt tot {level} ontgraven.",
        "De bodem van de bouwkuip ligt op {level}.",
        "De onderkant van de keldervloer ligt op {level}.",
    ),
    "grid": (
        "De onderlinge afstand van de palen is {depth} m.",
        "De palen staan in een raster van {depth} x {depth} m.",
        "De hart-op-hartafstand bedraagt in beide richtingen {depth} m.",
    ),
    "zones": (
        "Bij sondering {cpt} eindigt de negatieve kleef op {bottom}; de positieve kleef begint op {top}.",
        "Sondering {cpt}: negatieve kleef tot {bottom}, schachtwrijving vanaf {top}.",
    ),
}


def _dutch(number: float, digits: int = 2) -> str:
    return f"{number:.{digits}f}".replace(".", ",")


def _nap(level: float) -> str:
    return f"NAP {'+' * (level >= 0)}{_dutch(level)} m"


def moved(trace: Trace, name: str, ground: float, strength: float, with_ratio: bool) -> Trace:
    """Another CPT in the same soil."""
    shift = ground - as_profile(trace).top
    level, gaps = (np.round(np.add(levels, shift), 3).tolist() for levels in (trace.level, trace.gaps))
    trace = replace(trace, qc=tuple(strength * qc for qc in trace.qc), friction_ratio=trace.friction_ratio * with_ratio)
    return replace(trace, name=name, level=tuple(level), gaps=tuple(map(tuple, gaps)), ground_level=ground)


@dataclass(frozen=True)
class Author:
    kind: str
    xi: float
    weights: str
    water: float  # m below ground
    fill: float
    dug: float
    spacing: float

    @classmethod
    def of(cls, kind: str, rng: random.Random) -> "Author":
        weights = "light" if "light" in kind else "heavy" if kind == "heavy" else "best"
        fill = rng.choice((1.5, 2.0, 2.5)) if "fill" in kind else 0.0
        dug = rng.choice((3.5, 4.0, 5.0)) if "pit" in kind else 0.0
        water = 0.5 if weights == "light" else rng.choice((0.6, 1.0, 1.4))
        return cls(kind, rng.choice((1.39, 1.39, 1.32, 1.26)), weights, water, fill, dug, rng.choice((1.2, 1.3, 1.5)))

    def zones(self, soil: core.Profile, tip: float) -> tuple[float, float]:
        """The bottom of the negative friction and the top of the shaft friction."""
        highest, deepest = (float(soil.zone(which, tip)[0]) for which in ("highest", "deepest"))
        tops, bottoms = soil.runs(soil.soft, 0.5)
        usual = float(bottoms[tops > tip].min(initial=soil.top))
        bottom, top = {
            **dict.fromkeys(("light", "light Fnk"), (highest, highest)),
            "heavy": (deepest, deepest),
            "neutral zone": (highest, usual),
            "zone high": (min(usual + 8, soil.top - 1), usual),
            "through peat": (soil.top - 0.8, soil.top - 0.8),
        }.get(self.kind, (usual, usual))
        return round(bottom, 1), round(top, 1)

    def forces(self, soil: core.Profile, pile: core.Pile, tips: Array) -> tuple[Array, float]:
        """The design resistance, and Fnk;d."""
        pit = core.Excavation(soil.top - self.dug) if self.dug else None
        load = 18 * self.fill * (self.kind != "fill ignored")
        ground = core.Ground(soil.layers(self.weights), soil.top - self.water, load, excavation=pit)
        pile = replace(pile, alpha_fine=0.0)
        if self.kind in _PULLED:
            grid = [(x * self.spacing, y * self.spacing) for x in (0, -1, 1) for y in (0, -1, 1)]
            cell = core.cell(grid, 0) if self.kind == "grid" else None
            return core.tension(soil.cpt, pile, tips, soil.cpt.level[0] - 1, ground, xi=self.xi, cell=cell).Rt_d, 0.0
        bottom, top = self.zones(soil, tips[0])
        drag = core.negative_friction(ground, pile, bottom) / (3 if self.kind == "Fnk cut" else 1)
        felt = replace(ground, excavation=None) if self.kind == "pit ignored" else ground
        top = min(top, ground.surface, soil.cpt.level[0])
        return core.compression(soil.cpt, pile, tips, top, felt).Rc_cal / self.xi / 1.2, drag


def tips_in(soil: core.Profile, count: int, step: float) -> Array | None:
    """From a metre into the first firm sand under the soft layers; None when the CPT ends too soon."""
    soft = soil.zone("highest", soil.level[-1])[0]
    tops = soil.runs(soil.cpt.at(soil.level) > 7, 1.0)[0]
    tips = np.floor(2 * tops[tops < min(soft + 0.1, soil.top - 7)].max(initial=-99) - 2) / 2 - step * np.arange(count)
    return tips if tips[-1] > soil.level[-1] + 2.1 else None


def write(
    kind: str, traces: Sequence[Trace], rng: random.Random, *, sizes: int = 2, tips: int = 5, step: float = 0.5
) -> tuple[bytes, float]:
    """The PDF, and how many times too high its worst capacity is. The CPTs have one ground level."""
    author, code, ground = Author.of(kind, rng), rng.choice(list(_PILES)), traces[0].ground_level
    honest = replace(
        author, kind={"no grid": "grid", "pit ignored": "pit"}.get(kind, "plain" if kind in FAULTS else kind)
    )
    name, section, size_words, widths = _PILES[code]
    piles = {width: core.Pile.of_class(code, section(width / 1000)) for width in sorted(rng.sample(widths, sizes))}

    def say(topic: str, level: float = 0.0, depth: float = 0.0, **more: str) -> str:
        return rng.choice(_WORDS[topic]).format(level=_nap(level), depth=_dutch(depth, 1), **more)

    lines = [
        f"Het gebouw komt op {name}. Er is gerekend volgens NEN 9997-1+C2:2017.",
        say("water", ground - author.water),
    ]
    lines += [say("fill", ground + author.fill, author.fill)] if author.fill else []
    lines += [say("pit", ground - author.dug, author.dug)] if author.dug else []
    lines += [say("grid", depth=author.spacing)] if "grid" in kind else []
    lines += [f"Correlatiefactor ξ3 = {_dutch(author.xi)}"] if author.xi < 1.3 or rng.random() < 0.7 else []
    lines += ["Het bouwwerk is als stijf beschouwd."] * (author.xi < 1.3)
    heads = ["Rt;d"] if kind in _PULLED else ["Rc;d", "Fnk;d", "Rc;net;d"] if kind in _WITH_FNK else ["Rc;net;d"]
    styles, tables, worst = getSampleStyleSheet(), [], 1.0
    for width, pile in piles.items():
        rows = [["Sondering", "Maaiveld [m NAP]", "Puntniveau [m NAP]", *(f"{head} [kN]" for head in heads)]]
        for trace in traces:
            soil = as_profile(trace)
            levels = tips_in(soil, tips, step)
            gross, drag = author.forces(soil, pile, levels)
            net = right = gross.round() - round(drag)
            if kind in FAULTS:
                right = np.subtract(*honest.forces(soil, pile, levels))
                wrong_row = kind == "row high" and not tables and trace is traces[0]
                net = net * (1.4 if kind == "table high" else 1 + 0.25 * wrong_row * (levels == levels[2]))
            worst = max(worst, (net / np.maximum(right, 100)).max())
            if kind in _WITH_ZONES and not tables:
                bottom, top = map(_nap, author.zones(soil, levels[0]))
                lines.append(say("zones", cpt=trace.name, bottom=bottom, top=top))
            for tip, *forces in np.column_stack(np.broadcast_arrays(levels, gross, drag, net))[net > 0]:
                rows.append([trace.name, _dutch(ground), _dutch(tip), *(f"{kn:.0f}" for kn in forces[-len(heads) :])])
        tables += [
            Paragraph(f"Paalafmeting: {size_words.format(width)}", styles["Heading3"]),
            Table(rows, repeatRows=1),
        ]
    story = [Paragraph("Funderingsadvies", styles["Title"]), Paragraph("Uitgangspunten", styles["Heading2"])]
    story += [Paragraph(line, styles["BodyText"]) for line in lines if line]
    story += [Paragraph(f"Draagkracht op {'trek' if kind in _PULLED else 'druk'}", styles["Heading2"]), *tables]
    SimpleDocTemplate(pdf := io.BytesIO(), invariant=True).build(story)
    return pdf.getvalue(), worst
