"""Draws CPTs as PDF in the habits of several firms, for tests and benchmarks.

pdf = draw([synthetic(seed=1, name="DKM-1")], STYLES["classic"])     # a PDF of only plots
draw_sheets(canvas, [sounding_of(trace)], STYLES["black"])           # more pages on a reportlab canvas
"""

import io
import math
import random
from dataclasses import dataclass, replace

import numpy as np
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

BLACK, BLUE, RED, GREEN, GREY = (0, 0, 0), (0, 0, 0.8), (0.8, 0, 0), (0, 0.5, 0), (0.6, 0.6, 0.6)


@dataclass(frozen=True)
class Sounding:
    name: str
    level: np.ndarray  # m NAP, from the top down
    qc: np.ndarray  # MPa; NaN lifts the pen
    ratio: np.ndarray  # %
    ground: float
    position: tuple[float, float] = (123456.78, 456789.12)

    def series(self, quantity):
        depth = self.ground - self.level
        return {
            "qc": self.qc,
            "fs": self.qc * self.ratio / 100,
            "rf": self.ratio,
            "u": 0.01 * depth + np.where(self.ratio > 2, 0.25 * np.minimum(self.qc, 1.5), 0),
            "tilt": 0.5 + 0.15 * depth + 0.3 * np.sin(depth),
        }[quantity]


def sounding_of(trace, name=None):
    """A trace as a Sounding. Without measured friction it gets the ratio usual for its cone resistance."""
    level, qc = np.array(trace.level), np.array(trace.qc)
    ratio = np.array(trace.friction_ratio, dtype=float) if trace.friction_ratio else 0.7 + 4 / (1 + qc**2)
    ground = level[0] if trace.ground_level is None else trace.ground_level
    return Sounding(name or trace.name, level, qc, ratio, ground)


def synthetic(seed=0, name="DKM-1", ground=0.45, depth=24.0, peak=22.0, step=0.02):
    """Fill, then clay and peat, then sand of up to about `peak` MPa with a clay lens."""
    rng = np.random.default_rng(seed)
    below = np.arange(0, depth + step / 2, step)
    bottoms = depth * (np.array([0.08, 0.25, 0.33, 0.48, 0.62, 0.68, 0.85]) + rng.uniform(-0.02, 0.02, 7))
    layer = np.searchsorted(bottoms, below)

    def smooth(values, metres):
        width = max(1, round(metres / step))
        return np.convolve(np.pad(values, width, "edge"), np.ones(width) / width, "same")[width:-width]

    def varied(means, spread):
        noise = smooth(rng.normal(size=len(below)), 0.2)
        return np.exp(smooth(np.log(means)[layer], 0.2) + spread * noise / noise.std())

    qc = varied([4, 0.6, 0.3, 0.9, 0.45 * peak, 2, 0.75 * peak, 0.6 * peak], 0.13)
    return Sounding(name, ground - below, qc, varied([0.9, 3.5, 7, 3, 0.8, 3, 0.7, 0.9], 0.1), ground)


@dataclass(frozen=True)
class Scale:
    """A horizontal axis with its curve. `start` and `end` are the places of 0 and `most`, as parts of the frame."""

    quantity: str
    title: str
    most: float
    step: float
    start: float = 0.0
    end: float = 1.0
    row: int = 0  # 0 and up above the frame, -1 and down below it
    colour: tuple = BLACK
    width: float = 0.5
    dash: tuple = ()
    unit: float = 1.0  # printed numbers per MPa


@dataclass(frozen=True)
class Style:
    scales: tuple[Scale, ...]
    level_title: str = "Diepte in m t.o.v. NAP"
    depth_axis: bool = False  # metres below ground
    level_step: int = 1
    block: tuple[str, ...] = ("Sondering: {name}", "Maaiveld: NAP {ground} m", "X = {x}   Y = {y}")
    size: tuple[float, float] = A4
    across: int = 1  # plots side by side
    metres_a_sheet: int | None = None  # a deeper CPT goes on to the next sheet
    paths: str = "whole"  # or segments, pieces, shuffled, upward
    beyond: str = "flat"  # what a curve does past its scale: flat, clip, lift, wrap, modulo, run
    grid: str = "lines"  # or fine, ticks, none
    grid_pen: tuple = (GREY, 0.3)  # colour, width and dashes
    labels: str = "centred"  # or corner: to the right of and above their lines
    comma: bool = False
    legend: bool = False
    tinted: bool = False  # titles in their curve's colour
    turned: bool = False  # the whole sheet lies on its side
    font: str = "Helvetica"


QC = Scale("qc", "Conusweerstand qc [MPa]", 30, 2, end=0.75, colour=BLUE, width=0.7)
FS = Scale("fs", "Plaatselijke wrijving fs [MPa]", 0.5, 0.1, end=0.5, row=1, colour=RED)
RF = Scale("rf", "Wrijvingsgetal Rf [%]", 8, 2, start=1.0, end=0.8, colour=GREEN)
_PLAIN = {"colour": BLACK, "width": 0.5}
_PANELS = (
    Scale("qc", "Cone resistance (MPa)", 40, 10, end=0.4),
    Scale("fs", "Sleeve friction (MPa)", 0.4, 0.2, start=0.45, end=0.6),
    Scale("rf", "Friction ratio (%)", 10, 5, start=0.65, end=0.8),
    Scale("u", "Pore pressure (MPa)", 1, 0.5, start=0.85),
)
STYLES = {
    "classic": Style((QC, FS, RF)),
    "black": Style(
        (replace(QC, **_PLAIN), replace(FS, most=0.3, end=0.75, row=-1, **_PLAIN), replace(RF, **_PLAIN)),
        paths="segments",
        beyond="lift",
        comma=True,
        font="Courier",
    ),
    "dashed": Style(
        (replace(QC, step=5, end=1.0, **_PLAIN), replace(FS, most=0.3, end=1.0, dash=(3, 2), **_PLAIN)),
        block=("Sondeernummer {name}", "mv = {unsigned} m {sign} NAP"),
        paths="pieces",
        beyond="wrap",
        grid="fine",
        labels="corner",
    ),
    "panels": Style(
        _PANELS,
        level_title="Depth below ground level (m)",
        depth_axis=True,
        level_step=2,
        block=("CPT no.: {name}", "Ground level: {ground} m NAP", "Coordinates: {x} / {y}"),
        size=A4[::-1],
        beyond="clip",
        grid="ticks",
    ),
    "piezocone": Style(
        (
            QC,
            FS,
            Scale("u", "Waterspanning u2 [MPa]", 1, 0.25, start=0.1, end=0.6, row=-1, colour=GREEN),
            Scale("tilt", "Helling [graden]", 15, 5, end=0.4, row=-2, colour=(0.6, 0, 0.6)),
        ),
        legend=True,
        beyond="run",
    ),
    "two_sheets": Style((QC, FS, RF), metres_a_sheet=16, beyond="clip", font="Times-Roman"),
    "side_by_side": Style(
        (replace(QC, title="qc [MPa]", step=10, end=1.0),), size=A4[::-1], across=3, level_step=5, paths="upward"
    ),
    "turned": Style((replace(QC, title="Conusweerstand [kPa]", step=5, unit=1000), RF), turned=True),
}


def draw(soundings, style=STYLES["classic"]):
    buffer = io.BytesIO()
    canvas = Canvas(buffer, invariant=True)
    draw_sheets(canvas, soundings, style)
    canvas.save()
    return buffer.getvalue()


def draw_sheets(canvas, soundings, style=STYLES["classic"]):
    plots = [(sounding, *window) for sounding in soundings for window in _windows(sounding, style)]
    width, height = style.size
    for first in range(0, len(plots), style.across):
        canvas.setPageSize((height, width) if style.turned else style.size)
        if style.turned:
            canvas.transform(0, 1, -1, 0, height, 0)
        for column, (sounding, top, bottom) in enumerate(plots[first : first + style.across]):
            left = column * width / style.across
            frame = (left + 65, 160, left + width / style.across - 30, height - 80)
            _Plot(canvas, style, sounding, frame, top, bottom).draw()
        canvas.showPage()


def _windows(sounding, style):
    """The levels at the top and the bottom of each sheet."""
    step = style.level_step
    top = sounding.ground if style.depth_axis else step * math.ceil((sounding.ground + 0.3) / step)
    span = style.metres_a_sheet or step * math.ceil((top - sounding.level[-1] + 0.3) / step)
    return [(top - n * span, top - (n + 1) * span) for n in range(math.ceil((top - sounding.level[-1]) / span))]


@dataclass
class _Plot:
    canvas: Canvas
    style: Style
    sounding: Sounding
    frame: tuple  # left, bottom, right, top in points
    top: float
    bottom: float

    def x(self, scale, value):
        part = scale.start + (scale.end - scale.start) * value / scale.most
        return self.frame[0] + part * (self.frame[2] - self.frame[0])

    def y(self, level):
        return self.frame[1] + (level - self.bottom) / (self.top - self.bottom) * (self.frame[3] - self.frame[1])

    def spelt(self, text):
        return text.replace(".", ",") if self.style.comma else text

    def pen(self, colour, width, dash=()):
        self.canvas.setStrokeColorRGB(*colour)
        self.canvas.setLineWidth(width)
        self.canvas.setDash(list(dash))

    def draw(self):
        left, bottom, right, top = self.frame
        self.canvas.setFont(self.style.font, 7)
        self.level_axis()
        for scale in self.style.scales:
            self.axis(scale)
        self.pen(BLACK, 0.5)
        self.canvas.rect(left, bottom, right - left, top - bottom)
        self.canvas.rect(left, 25, right - left, 60)
        for scale in self.style.scales[::-1]:
            self.curve(scale)
        sounding = self.sounding
        fields = {"name": sounding.name, "sign": "-" if sounding.ground < 0 else "+"}
        numbers = {"ground": f"{sounding.ground:+.2f}", "unsigned": f"{abs(sounding.ground):.2f}"}
        numbers |= {"x": f"{sounding.position[0]:.2f}", "y": f"{sounding.position[1]:.2f}"}
        fields |= {key: self.spelt(text) for key, text in numbers.items()}
        for row, line in enumerate(("Sondering volgens NEN-EN-ISO 22476-1 klasse 2", *self.style.block)):
            self.canvas.drawString(left + 6, 74 - 12 * row, line.format(**fields))

    def level_axis(self):
        canvas, style = self.canvas, self.style
        left, bottom, right, top = self.frame
        metres = round(self.top - self.bottom)
        if style.grid == "fine":
            self.pen((0.85, 0.85, 0.85), 0.1)
            canvas.lines([(left, y, right, y) for y in np.linspace(bottom, top, 5 * metres + 1)])
        self.pen(*style.grid_pen)
        for down in range(0, metres + 1, style.level_step):
            level = self.top - down
            y = self.y(level)
            if style.grid != "none":
                canvas.line(*((left - 3, y, left, y) if style.grid == "ticks" else (left, y, right, y)))
            value = round(self.sounding.ground - level if style.depth_axis else level)
            canvas.drawRightString(left - 6, y + (0.5 if style.labels == "corner" else -2.5), str(value))
        canvas.saveState()
        canvas.rotate(90)
        canvas.drawCentredString((bottom + top) / 2, 30 - left, style.level_title)
        canvas.restoreState()

    def axis(self, scale):
        canvas, style = self.canvas, self.style
        _, bottom, _, top = self.frame
        edge, outward = (top, 1) if scale.row >= 0 else (bottom, -1)
        baseline = top + 7 + 24 * scale.row if scale.row >= 0 else bottom + 11 + 24 * scale.row
        self.pen(*style.grid_pen)
        for value in np.arange(0, scale.most + scale.step / 2, scale.step):
            x = self.x(scale, value)
            if style.grid == "ticks":
                canvas.line(x, edge, x, edge + 3 * outward)
            elif style.grid != "none" and scale.row == 0:
                canvas.line(x, bottom, x, top)
            write = canvas.drawString if style.labels == "corner" else canvas.drawCentredString
            write(x, baseline, self.spelt(f"{value * scale.unit:g}"))
        middle, y = self.x(scale, scale.most / 2), baseline + 10 * outward
        canvas.setFillColorRGB(*(scale.colour if style.tinted else BLACK))
        canvas.drawCentredString(middle, y, scale.title)
        canvas.setFillColorRGB(*BLACK)
        if style.legend:
            start = middle - canvas.stringWidth(scale.title) / 2
            self.pen(scale.colour, scale.width, scale.dash)
            canvas.line(start - 25, y + 2, start - 5, y + 2)

    def curve(self, scale):
        canvas, style = self.canvas, self.style
        level, values = self.sounding.level, self.sounding.series(scale.quantity)
        canvas.saveState()
        if style.beyond == "clip":
            clip = canvas.beginPath()
            left, right = sorted((self.x(scale, 0), self.x(scale, scale.most)))
            clip.rect(left, self.frame[1], right - left, self.frame[3] - self.frame[1])
            canvas.clipPath(clip, stroke=0)
        else:
            shown = (level <= self.top) & (level >= self.bottom)
            level, values = level[shown], values[shown]
        beyond = style.beyond if scale.quantity == "qc" or style.beyond == "clip" else "flat"
        runs = [[(self.x(scale, v), self.y(z)) for v, z in run] for run in _runs(values, level, scale.most, beyond)]
        length = {"segments": 1, "shuffled": 7, "pieces": 50}.get(style.paths, len(level))
        paths = [run[at : at + length + 1] for run in runs for at in range(0, len(run) - 1, length)]
        if style.paths == "shuffled":
            random.Random(0).shuffle(paths)
        if style.paths == "upward":
            paths = [path[::-1] for path in paths[::-1]]
        self.pen(scale.colour, scale.width, scale.dash)
        for points in paths:
            path = canvas.beginPath()
            path.moveTo(*points[0])
            for point in points[1:]:
                path.lineTo(*point)
            canvas.drawPath(path)
        canvas.restoreState()


def _runs(values, level, most, beyond):
    """The stretches that are drawn without lifting the pen, as (value, level)."""
    values = {"flat": np.minimum(values, most), "modulo": values % most}.get(beyond, values)
    runs = [[]]
    for at, (value, z) in enumerate(zip(values, level, strict=True)):
        before = values[at - 1] if at else math.nan
        if math.isnan(value):
            runs.append([])
            continue
        over = beyond in ("lift", "wrap") and value > most
        if beyond in ("lift", "wrap") and not math.isnan(before) and (before > most) != over:
            crossing = level[at - 1] + (z - level[at - 1]) * (most - before) / (value - before)
            if over or beyond == "wrap":
                runs[-1].append((most if over else 0, crossing))
            runs.append([(0 if over else most, crossing)])
        if not over or beyond == "wrap":
            runs[-1].append((min(value - most, most) if over else value, z))
    return runs
