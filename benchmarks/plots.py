"""Read back plots drawn from real CPTs: `python -m benchmarks.plots ../shared/cpt`.

First the capacities from each plot against those from its file, then sheets in styles put together at random.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from paaltoets import core, cpt
from paaltoets.model import Trace
from tests.cpt.drawing import BLACK, BLUE, GREEN, RED, STYLES, Scale, Sounding, Style, draw, sounding_of
from tests.cpt.reading import coverage, faults, read

PILE = core.Pile(core.Section.square(0.29), alpha_p=0.7, alpha_s=0.01)
SHAFT = 5.0  # m of friction above each tip


def deviations(file: Trace, plot: Trace) -> Iterator[tuple[bool, float]]:
    """For a tip at every half metre: whether the plot is off its scale there, and the deviation of Rc;cal in %."""
    both = [core.Cpt(trace.level, trace.qc, gaps=trace.gaps) for trace in (file, plot)]
    for tip in np.arange(np.floor(file.level[0] - SHAFT), file.level[-1], -0.5):
        try:
            measured, plotted = (core.compression(one, PILE, [tip], tip + SHAFT).Rc_cal[0] for one in both)
        except core.NotComputable:
            continue
        bound = any(
            top > tip - 4 * PILE.foot.D_eq and bottom < tip + 8 * PILE.foot.D_eq for top, bottom in plot.off_scale
        )
        yield bound, 100 * (plotted / measured - 1)


def random_style(rng: random.Random) -> Style:
    colours = [BLACK] * 5 if rng.random() < 0.5 else rng.sample([BLUE, RED, GREEN, BLACK, (0.6, 0, 0.6)], 5)
    end = rng.choice([0.6, 0.75, 0.75, 1.0])
    title = rng.choice(["Conusweerstand [MPa]", "qc in MPa", "Cone resistance (qc) in MPa", "CONUSWEERSTAND (MN/m2)"])
    qc = Scale("qc", title, rng.choice([20, 30, 30, 40, 50]), rng.choice([2, 5, 10]), end=end)
    fs = Scale("fs", "Kleef (MPa)", rng.choice([0.2, 0.3, 0.5]), 0.1, end=rng.choice([0.5, end]))
    options = [
        (1.0, replace(qc, width=rng.choice([0.5, 0.5, 0.8]))),
        (0.75, replace(fs, row=rng.choice([1, -1]), dash=rng.choice([(), (), (2, 2)]))),
        (0.7, Scale("rf", "Wrijvingsgetal [%]", rng.choice([8, 10]), 2, start=1, end=0.8, row=0 if end < 0.8 else 2)),
        (0.2, Scale("u", "Waterspanning [MPa]", 1, 0.25, start=rng.choice([0, 0.1]), end=0.6, row=-2)),
        (0.15, Scale("tilt", "Helling [gr]", 15, 5, end=0.4, row=-3)),
    ]
    scales = (
        replace(one, colour=c) for (chance, one), c in zip(options, colours, strict=True) if rng.random() < chance
    )
    depth_axis = rng.random() < 0.25
    return Style(
        tuple(scales),
        level_title="Diepte in m - maaiveld" if depth_axis else "Diepte in m t.o.v. NAP",
        depth_axis=depth_axis,
        level_step=rng.choice([1, 1, 2]),
        metres_a_sheet=rng.choice([None, None, 20]),
        paths=rng.choice(["whole", "whole", "segments", "pieces", "shuffled", "upward"]),
        beyond=rng.choice(["flat", "clip", "lift", "wrap", "modulo", "run"]),
        grid=rng.choice(["lines", "lines", "fine", "ticks", "none"]),
        labels=rng.choice(["centred", "centred", "corner"]),
        comma=rng.random() < 0.5,
        legend=rng.random() < 0.2,
        tinted=rng.random() < 0.3,
        turned=rng.random() < 0.1,
        font=rng.choice(["Helvetica", "Courier", "Times-Roman"]),
    )


def random_case(seed: int, files: list[Trace]) -> tuple[Sounding, Style]:
    rng = random.Random(seed)
    return sounding_of(rng.choice(files), "S1"), random_style(rng)


def outcome(sounding: Sounding, style: Style) -> str:
    traces, gaps = read(draw([sounding], style))
    if not traces:
        return "listed as not read" if gaps else "missed"
    if any(faults(trace, sounding) for trace in traces):
        return "wrong somewhere"
    return "right" if coverage(traces[0], sounding) > 0.98 else "right, but not whole"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--sheets", type=int, default=300)
    parser.add_argument("--seed", type=int, default=1000)
    arguments = parser.parse_args()
    files = list({trace.name: trace for trace in cpt.read_paths([arguments.folder])[0]}.values())

    found: list[tuple[bool, float]] = []
    for style in STYLES.values():
        for file in files:
            for plot in read(draw([sounding_of(file, "S1")], style))[0]:
                found += deviations(file, plot)
    print(f"{len(files)} CPTs in {len(STYLES)} styles; Rc;cal from the plot against the file, in %")
    for label, wanted in (("on the scale", False), ("off the scale", True)):
        part = np.array([deviation for bound, deviation in found if bound == wanted])
        median, p95 = np.quantile(np.abs(part), [0.5, 0.95])
        print(
            f"  {label}: {len(part)} tips, median {median:.3f}, 95th {p95:.3f}, {part.min():+.2f} to {part.max():+.2f}"
        )

    seeds = range(arguments.seed, arguments.seed + arguments.sheets)
    outcomes = {seed: outcome(*random_case(seed, files)) for seed in seeds}
    print(dict(Counter(outcomes.values())))
    print("wrong:", [seed for seed, result in outcomes.items() if result == "wrong somewhere"])


if __name__ == "__main__":
    main()
