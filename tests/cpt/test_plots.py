import io
from dataclasses import replace

import numpy as np
import pytest
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from benchmarks.plots import deviations
from paaltoets import cpt, pdf
from tests.cpt.charts import CHARTS, caption, chart, cone_panel
from tests.cpt.drawing import BLACK, FS, QC, RF, STYLES, Scale, Style, draw, sounding_of, synthetic
from tests.cpt.forms import FORMS, form
from tests.cpt.reading import coverage, faults, read, within

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SOUNDING = synthetic(1, peak=40, step=0.04)
BLACK_PENS = tuple(replace(scale, colour=BLACK, width=0.5) for scale in (QC, FS, RF))


def assert_read(data, sounding=SOUNDING):
    (trace,), gaps = read(data)
    assert (gaps, trace.name, faults(trace, sounding)) == ((), sounding.name, [])
    assert coverage(trace, sounding) > 0.98
    assert (np.diff(trace.level) < 0).all()
    return trace


def assert_refused(data, cause):
    traces, (gap,) = read(data)
    assert (traces, gap.kind, gap.page, gap.blocking) == ((), "plot", 1, False)
    assert cause in gap.reason.en


@pytest.mark.parametrize("style", STYLES)
def test_styles(style):
    trace = assert_read(draw([SOUNDING], STYLES[style]))
    assert trace.ground_level == 0.45
    assert trace.qc_error < 0.06 and trace.level_error < 0.04


@pytest.mark.parametrize("habit", sorted(CHARTS.keys() - {"short_labels", "masked"}))
def test_habits(habit):
    assert_read(chart(habit, SOUNDING))


@pytest.mark.parametrize("name", sorted(FORMS.keys() - {"by_soil"}))
def test_forms(name):
    trace = assert_read(form(name, SOUNDING))
    assert trace.ground_level == 0.45
    assert bool(trace.friction_ratio) == (name in ("crowded", "no_zero", "in_turns", "there_and_back"))


def test_a_curve_that_changes_colour_gives_no_trace():
    assert_refused(form("by_soil", SOUNDING), "which curve")


def test_curves_drawn_in_turns_do_not_swap_where_they_meet():
    touching = replace(SOUNDING, ratio=np.where(np.abs(SOUNDING.level + 1.7) < 0.2, 2.5, SOUNDING.ratio))
    assert_read(form("in_turns", touching), touching)


def test_a_pore_pressure_is_not_taken_for_a_soft_cone_resistance(shared):
    sounding = sounding_of(cpt.read_paths([str(shared / "cpt" / "geost__CPT000000157983_IMBRO.gef")])[0][0])
    scales = (
        BLACK_PENS[0],
        replace(BLACK_PENS[1], most=0.2, end=0.75),
        Scale("u", "u2 [MPa]", 1, 0.25, end=0.6, row=-1),
    )
    assert_refused(draw([sounding], Style(scales)), "which curve")


@pytest.mark.parametrize("style", ["classic", "black", "dashed", "panels"])
def test_real_cpts(shared, style):
    for name in ("pygef__cpt4.gef", "pygef__example.gef"):
        sounding = sounding_of(cpt.read_paths([str(shared / "cpt" / name)])[0][0], "S1")
        assert_read(draw([sounding], STYLES[style]), sounding)


@pytest.mark.parametrize("paths", ["segments", "pieces", "shuffled", "upward"])
def test_broken_paths_all_in_black(paths):
    assert assert_read(draw([SOUNDING], Style(BLACK_PENS, paths=paths))).gaps == ()


@pytest.mark.parametrize("beyond", ["flat", "lift", "wrap", "modulo"])
def test_beyond_the_scale_is_a_lower_bound(beyond):
    trace = assert_read(draw([SOUNDING], Style((QC, RF), beyond=beyond)))
    assert within(SOUNDING.level[SOUNDING.qc > 30], trace.off_scale).all()
    assert not within(SOUNDING.level[SOUNDING.qc < 20], trace.off_scale, margin=-1e-3).any()
    assert max(trace.qc) == pytest.approx(30, abs=0.02)


def test_readings_left_out_beyond_the_scale_are_never_bridged():
    (trace,), _ = read(chart("masked", SOUNDING))
    assert faults(trace, SOUNDING) == []
    left_out = SOUNDING.level[(SOUNDING.qc > 20) & (SOUNDING.level > trace.level[-1])]
    assert within(left_out, (*trace.off_scale, *trace.gaps)).all()


def test_sharp_layers_are_not_taken_for_a_wrap():
    layers = replace(SOUNDING, qc=np.where(np.sin(SOUNDING.level) > 0, 28, 1) + 0.1 * np.sin(40 * SOUNDING.level))
    assert assert_read(draw([layers], Style((QC,))), layers).off_scale == ()


def test_a_void_and_a_predrilled_top_are_gaps():
    unmeasured = (SOUNDING.level > -1) | (np.abs(SOUNDING.level + 8) < 0.5)
    sounding = replace(SOUNDING, qc=np.where(unmeasured, np.nan, SOUNDING.qc))
    trace = assert_read(draw([sounding]), sounding)
    assert np.ravel(trace.gaps) == pytest.approx([0.45, -1, -7.5, -8.5], abs=0.05)


def test_friction_ratio_and_position():
    trace = assert_read(draw([SOUNDING]))
    drawn = np.interp(trace.level, SOUNDING.level[::-1], SOUNDING.ratio[::-1])
    assert np.nanmedian(np.abs(np.array(trace.friction_ratio, dtype=float) - drawn)) < 0.01
    assert trace.position == (123456.78, 456789.12)


def test_each_plot_on_a_page_gets_its_own_block():
    soundings = [synthetic(n, f"S{n}", ground=-n / 2, step=0.1) for n in (1, 2, 3)]
    traces, _ = read(draw(soundings, STYLES["side_by_side"]))
    assert [(trace.name, trace.ground_level) for trace in traces] == [("S1", -0.5), ("S2", -1), ("S3", -1.5)]
    assert not any(map(faults, traces, soundings))


@pytest.mark.parametrize(
    ("block", "name", "ground"),
    [
        (("Sondeernr.: 07 1/2", "G.L. : 0.45 m NAP", "Conusnr. 1721"), "07", 0.45),
        (("Sond. DKM 7", "MV = N.A.P. + 0,45 m", "Grondwater 1,20 m - mv"), "DKM 7", 0.45),
        (("DKMP-7a", "Maaiveldhoogte t.o.v. NAP: 0,45 m"), "DKMP-7a", 0.45),
        (("Sondering 12-03-2021", "Maaiveld 0,45 m t.o.v. putdeksel"), "naamloos", None),
        (("Sondering 1", "Sondering 2"), "naamloos", None),
    ],
)
def test_title_block(block, name, ground):
    (trace,), _ = read(draw([SOUNDING], Style((QC,), block=block)))
    assert (trace.name, trace.ground_level) == (name, ground)


@pytest.mark.parametrize(
    ("style", "cause"),
    [
        (replace(STYLES["panels"], block=("CPT no.: 1",)), "no ground level"),
        (Style((QC,), level_title="Diepte in m t.o.v. vast punt", block=("Sondering 1",)), "cannot be tied to NAP"),
        (Style((QC,), block=("Maaiveld NAP -2,00 m",)), "above the stated ground level"),
        (Style((QC,), depth_axis=True), "cannot be tied to NAP"),  # the title says NAP over plain depths
    ],
)
def test_a_doubtful_datum_gives_no_trace(style, cause):
    assert_refused(draw([SOUNDING], style), cause)


def test_friction_is_not_taken_for_a_cone_resistance_that_is_off_the_sheet():
    dense = replace(SOUNDING, qc=31 + SOUNDING.qc / 5, ratio=SOUNDING.ratio / 5)
    assert_refused(draw([dense], Style(BLACK_PENS, beyond="lift")), "which curve")


def test_two_cpts_in_one_frame_give_no_trace():
    def overlaid(figure, s):
        cone_panel(figure.subplots(), s).plot(synthetic(2).qc, synthetic(2).level, "r--")

    assert_refused(chart(overlaid, SOUNDING), "which curve")


def test_a_logarithmic_scale_gives_no_trace():
    def logarithmic(figure, s):
        cone_panel(figure.subplots(), s).set(xscale="log", xticks=[1, 2, 5, 10, 20, 50])
        figure.axes[0].xaxis.set_major_formatter("{x:g}")

    assert_refused(chart(logarithmic, SOUNDING), "not read")


def test_a_scale_of_two_labels_gives_no_trace():
    assert_refused(chart("short_labels", SOUNDING), "axes were not recognised")


def test_two_different_plots_of_one_name_give_no_trace():
    assert_refused(draw([SOUNDING, synthetic(2, "dkm 01")]), "Different plots")
    assert_read(draw([SOUNDING, SOUNDING]))


@pytest.mark.parametrize("title", ["Rc;net;d [kN]", "qb;max [MPa]", "qc;I;gem [MPa]", "Zakking [mm]"])
def test_other_charts_give_nothing(title):
    def other(figure, s):
        figure.subplots().plot(np.linspace(2, 14, 40) + np.sin(range(40)), np.linspace(-10, -20, 40))
        figure.axes[0].set(xlabel=title, ylabel="Paalpuntniveau [m NAP]")
        caption(figure, s)

    assert read(chart(other, SOUNDING)) == ((), ())


def test_an_image_is_listed_as_not_read():
    with pdf.open_pdf(draw([SOUNDING]), name="plot.pdf") as file:
        image = file.image(1, dpi=40)
    canvas = Canvas(buffer := io.BytesIO())
    canvas.drawString(60, 800, "Bijlage 2: sondering DKM-1")
    canvas.drawImage(ImageReader(image), 50, 150, 400, 560)
    canvas.save()
    assert_refused(buffer.getvalue(), "as an image")


def test_capacities_from_a_plot_are_those_from_the_file(shared):
    (file,), _ = cpt.read_paths([str(shared / "cpt" / "pygef__cpt.gef")])
    (plot,), _ = read(draw([sounding_of(file, "S1")], STYLES["black"]))
    found = [abs(deviation) for _, deviation in deviations(file, plot)]
    assert len(found) > 20 and max(found) < 3


def test_report_c(shared):
    (trace,), gaps = read((shared / "reports" / "C.pdf").read_bytes())
    assert (trace.name, trace.page, trace.off_scale, gaps) == ("01", 10, (), ())
    # Read off the page by eye: the peak runs past the last label, to a quarter of a square beyond 32.
    assert (max(trace.qc), trace.level[np.argmax(trace.qc)]) == pytest.approx((32.5, -18.7), abs=0.1)


def test_pdfs_on_other_subjects_give_nothing(shared):
    for name in ("camelot__diesel_engines", "camelot__image", "pdfplumber__table-curves-example"):
        assert read((shared / "pdf-samples" / f"{name}.pdf").read_bytes()) == ((), ())
