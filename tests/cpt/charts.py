"""CPT sheets drawn with matplotlib, each in another habit. `chart(name, sounding)` gives the PDF."""

import io

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MultipleLocator

CHARTS = {}


def habit(function):
    CHARTS[function.__name__] = function
    return function


def chart(habit, sounding, **settings):
    with matplotlib.rc_context({"pdf.fonttype": 42, "font.size": 8, **settings}):
        figure = Figure(figsize=(8.27, 11.69))
        CHARTS.get(habit, habit)(figure, sounding)
        buffer = io.BytesIO()
        figure.savefig(buffer, format="pdf")
    return buffer.getvalue()


def cone_panel(axes, s, title="Conusweerstand [MPa]", level="Niveau [m NAP]", **pen):
    axes.plot(s.qc, s.level, **{"linewidth": 0.7, **pen})
    axes.set(xlabel=title, ylabel=level)
    return axes


def caption(figure, s):
    figure.text(0.1, 0.04, f"Sondering {s.name}\nMaaiveld {s.ground:.2f} m t.o.v. NAP")


@habit
def notebook(figure, s):
    """Nothing set: margins around the data, no grid."""
    cone_panel(figure.subplots(), s, "qc (MPa)").set_title(f"CPT {s.name}, maaiveld NAP {s.ground:+.2f} m")


@habit
def mathtext(figure, s):
    left, middle, right = figure.subplots(1, 3, sharey=True, width_ratios=(3, 1, 1))
    cone_panel(left, s, "$q_c$ [MPa]", "z [m+NAP]", color="k").grid()
    middle.plot(1000 * s.series("fs"), s.level, "k")
    right.plot(s.ratio, s.level, "k")
    middle.set_xlabel("$f_s$ [kPa]")
    right.set(xlabel="$R_f$ [%]", xlim=(0, 10))
    caption(figure, s)


@habit
def tinted_twins(figure, s):
    """Three curves in one frame, told apart by the colour of their titles alone."""
    axes = cone_panel(figure.subplots(), s, color="C3")
    axes.set_xlim(0, 40)
    axes.xaxis.label.set_color("C3")
    for at, (quantity, title, most, colour) in enumerate((("fs", "fs [MPa]", 0.4, "C0"), ("u", "u2 [MPa]", 0.8, "C2"))):
        twin = axes.twiny()
        twin.spines["top"].set_position(("outward", 34 * at))
        twin.plot(s.series(quantity), s.level, color=colour, linewidth=0.7)
        twin.set_xlim(0, most)
        twin.set_xlabel(title, color=colour)
    caption(figure, s)


@habit
def filled(figure, s):
    axes = figure.subplots()
    axes.fill_betweenx(s.level, 0, s.qc, facecolor="wheat", edgecolor="brown", linewidth=0.5)
    axes.set(xlabel="Conusweerstand in MN/m²", ylabel="Diepte t.o.v. N.A.P. in m", xlim=(0, 35))
    caption(figure, s)


@habit
def legend_only(figure, s):
    """One scale for qc and 50 × fs, with the curves named in a legend."""
    axes = figure.subplots()
    axes.plot(50 * s.series("fs"), s.level, "b", linewidth=0.6, label="kleef × 50")
    axes.plot(s.qc, s.level, "r", linewidth=0.6, label="conusweerstand")
    axes.set(xlabel="[MPa]", ylabel="m NAP", xlim=(0, 30))
    axes.legend(loc="upper right")
    caption(figure, s)


@habit
def annotated(figure, s):
    """With a pile, its tip, the water table, layer boundaries and a note."""
    axes = cone_panel(figure.subplots(), s, color="k")
    axes.set_xlim(0, 30)
    axes.plot([24, 24, 24.5, 25, 25], [s.ground, -14, -14.4, -14, s.ground], "k", linewidth=0.7)
    for level in (-2, -9, -14.4):
        axes.axhline(level, color="k", linewidth=0.7)
    axes.annotate("ppn NAP -14,40 m", (24.5, -14.4), (15, -7), arrowprops={"arrowstyle": "->"})
    axes.text(10, -2, "grondwater 1,20 m - mv")
    axes.step([2, 2, 1, 12, 4, 18], np.linspace(s.level[0], s.level[-1], 6), "r")
    caption(figure, s)


@habit
def two_depth_axes(figure, s):
    axes = figure.subplots()
    axes.plot(s.qc, s.ground - s.level, linewidth=0.6)
    axes.set(xlabel="Cone resistance qc [MPa]", ylabel="Depth [m]", xlim=(0, 50))
    axes.invert_yaxis()
    flip = (lambda value: s.ground - value,) * 2
    axes.secondary_yaxis("right", functions=flip).set_ylabel("Elevation [m NAP]")
    figure.suptitle(f"Test ID: {s.name}")


@habit
def millimetre_paper(figure, s):
    axes = cone_panel(figure.subplots(), s, "CONUSWEERSTAND IN kgf/cm²", "DIEPTE IN m T.O.V. NAP", color="k")
    axes.set_xlim(0, 39.2266)
    axes.set_xticks(np.arange(0, 401, 50) * 0.0980665, [str(n) for n in range(0, 401, 50)])
    axes.xaxis.set_minor_locator(MultipleLocator(0.980665))
    axes.yaxis.set_major_locator(MultipleLocator(1))
    axes.yaxis.set_minor_locator(MultipleLocator(0.2))
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda v, _: f"{abs(v):.2f} {'+' if v > 0 else '-'}" if v else "N.A.P.")
    )
    axes.grid(which="both", color="orange", linewidth=0.2)
    caption(figure, s)


@habit
def lying(figure, s):
    """Depth runs to the right, and the text is upright."""
    figure.set_size_inches(11.69, 6)
    axes = figure.subplots()
    axes.plot(s.level, s.qc, linewidth=0.6)
    axes.set(xlabel="Niveau [m NAP]", ylabel="Conusweerstand [MPa]", ylim=(0, 40), title=f"Sondering {s.name}")
    axes.invert_xaxis()


@habit
def ruled_block(figure, s):
    """Labels above their values in a table, the depth as negative numbers."""
    axes = figure.add_axes((0.12, 0.2, 0.8, 0.7))
    axes.plot(s.qc, s.level - s.ground, "navy", linewidth=0.6)
    axes.set(xlabel="Puntdruk (MPa)", ylabel="Diepte (m t.o.v. maaiveld)", xlim=(0, 40))
    axes.xaxis.tick_top()
    axes.xaxis.set_label_position("top")
    cells = [["2024-117", s.name, f"{s.ground:.2f}".replace(".", ","), "123456,78", "456789,12"]]
    labels = ["Projectnr.", "Sondeernr.", "Maaiveld (m NAP)", "X", "Y"]
    axes.table(cells, colLabels=labels, bbox=(0, -0.15, 1, 0.06), cellLoc="center")


@habit
def broken_scale(figure, s):
    axes = cone_panel(figure.subplots(), s)
    squeeze = (lambda q: np.where(q > 20, 20 + (q - 20) / 5, q), lambda x: np.where(x > 20, 20 + (x - 20) * 5, x))
    axes.set_xscale("function", functions=squeeze)
    axes.set(xlim=(0, 70), xticks=[*range(0, 20, 2), *range(20, 71, 10)])
    axes.grid()
    caption(figure, s)


@habit
def masked(figure, s):
    """Readings beyond the scale are left out, and the ratio shares the frame from the right."""
    axes = figure.subplots()
    axes.plot(np.where(s.qc > 20, np.nan, s.qc), s.level, "k", linewidth=0.5)
    axes.set(xlabel="qc [MPa]", ylabel="Diepte [m NAP]", xlim=(0, 20))
    twin = axes.twiny()
    twin.plot(s.ratio, s.level, "k", linewidth=0.5)
    twin.set(xlim=(25, 0), xticks=[0, 2, 4, 6, 8, 10])
    twin.set_xlabel("Rf [%]", loc="right")
    caption(figure, s)


@habit
def magnified(figure, s):
    """The soft layers once more, ten times as wide."""
    axes = cone_panel(figure.subplots(), s, color="b")
    axes.set_xlim(0, 30)
    twin = axes.twiny()
    twin.plot(np.where(s.qc < 3, s.qc, np.nan), s.level, "b:", linewidth=0.7)
    twin.set(xlim=(0, 3), xlabel="Conusweerstand vergroot [MPa]")
    caption(figure, s)


@habit
def soil_column(figure, s):
    column, axes = figure.subplots(1, 2, sharey=True, width_ratios=(1, 8))
    for top, hatch in zip(np.linspace(s.level[0], s.level[-1], 5)[:-1], ("..", "//", "--", "xx"), strict=True):
        column.bar(0, (s.level[-1] - s.level[0]) / 4, bottom=top, hatch=hatch, color="w", edgecolor="k")
    column.set(xticks=[], ylabel="Hoogte t.o.v. NAP (m)")
    axes.step(s.qc, s.level, "k", linewidth=0.7)
    axes.set(xlabel="Conusweerstand [MPa]", xlim=(0, 40))
    figure.text(0.8, 0.92, s.name, size=16)


@habit
def short_labels(figure, s):
    """Only 0 and the end of the scale are numbered."""
    axes = cone_panel(figure.subplots(), s)
    axes.set(xlim=(0, 30), xticks=[0, 30])
    caption(figure, s)


@habit
def ratio_across(figure, s):
    """qc and the ratio both from the left, in one colour; the ratio's line is thinner."""
    axes = cone_panel(figure.subplots(), s, color="k", linewidth=1)
    axes.set_xlim(0, 30)
    twin = axes.twiny()
    twin.plot(s.ratio, s.level, "k", linewidth=0.4)
    twin.set(xlim=(0, 10), xlabel="Wrijvingsgetal [%]")
    caption(figure, s)
