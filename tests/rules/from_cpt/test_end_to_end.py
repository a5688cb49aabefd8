"""A drawn report with its CPT in an appendix, through the whole pipeline."""

import io

import pytest
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

import paaltoets
from paaltoets import core
from paaltoets.cpt import read_paths
from paaltoets.rules.from_cpt.sounding import as_cpt
from tests.cpt.drawing import STYLES, draw_sheets, sounding_of, synthetic
from tests.rules.from_cpt.worked import HEADER, row

HEADINGS = ("ppn", "qc;I;gem", "qc;II;gem", "qc;III;gem", "qb;max", "Rb;cal", "Rs;cal", "Rc;d", "Fnk;d", "Rc;net;d")
UNITS = ("m NAP", *["MPa"] * 4, *["kN"] * 5)
CONES = ("qc_I", "qc_II", "qc_III")


class Site:
    def __init__(self, folder, sounding, top, tips, file=None):
        self.folder, self.sounding, self.top, self.tips = folder, sounding, top, tips
        self.file = f"DKM-1={file}" if file else folder / "DKM-1.csv"
        if file is None:
            lines = (f"{z:.2f},{qc:.3f}" for z, qc in zip(sounding.level, sounding.qc, strict=True))
            self.file.write_text("level,qc\n" + "\n".join(lines))

    def verify(self, cones=1.0, plot=True):
        out = io.BytesIO()
        canvas = Canvas(out, pagesize=A4)
        canvas.setFont("Helvetica", 9)
        lines = (
            "Berekening paaldraagvermogen volgens NEN 9997-1:2016+C2:2017",
            "Paaltype: prefab betonpaal, vierkant 290 mm",
            "Sondering: DKM-1",
            f"Maaiveld: NAP {self.sounding.ground:+.2f} m",
            f"Bovenkant positieve kleef: NAP {self.top:+.2f} m",
            *("alfa p = 0.70", "alfa s = 0.010", "ksi3 = 1.39", "gamma t = 1.20"),
        )
        for index, line in enumerate(lines):
            canvas.drawString(50, 790 - 15 * index, line if index == 0 else line.replace(".", ","))
        numbers = (row(self.sounding, tip, cones=cones, top=self.top) for tip in self.tips)
        body = ([one[name].replace(".", ",") for name in HEADER.split()] for one in numbers)
        for index, cells in enumerate((HEADINGS, [f"[{unit}]" for unit in UNITS], *body)):
            for column, cell in enumerate(cells):
                canvas.drawRightString(85 + 51 * column, 620 - 14 * index, cell)
        canvas.showPage()
        if plot:
            draw_sheets(canvas, [self.sounding], STYLES["classic"])
        canvas.save()
        (path := self.folder / "report.pdf").write_bytes(out.getvalue())
        return paaltoets.verify(path, cpt=() if plot else self.file, ocr="never")


@pytest.fixture(params=["synthetic", "real"])
def site(request, tmp_path):
    if request.param == "synthetic":
        return Site(tmp_path, synthetic(1), -11.0, (-12.0, -12.5, -17.5, -18.0, -18.5, -19.0))
    file = request.getfixturevalue("shared") / "cpt" / "py-pilecore__cpt.gef"
    (trace,), _ = read_paths([str(file)])
    return Site(tmp_path, sounding_of(trace, "DKM-1"), -12.0, (-13.0, -14.0, -15.0, -16.0, -17.0, -18.0), file)


@pytest.mark.parametrize("plot", [True, False])
def test_inflated_trajectories_are_caught_and_the_sound_twin_is_not(site, plot):
    sound, inflated = site.verify(plot=plot), site.verify(1.15, plot=plot)
    assert [finding for finding in sound.findings if finding.rule.startswith("cpt-")] == []
    assert [value.status for value in sound.values if value.quantity in CONES] == ["verified"] * 3 * len(site.tips)
    assert sound.verdict == "consistent"
    errors = [finding for finding in inflated.findings if finding.severity == "error"]
    assert [(finding.rule, finding.effect.side) for finding in errors] == [("cpt-trajectory", "unsafe")] * len(
        site.tips
    )
    assert {value.status for value in inflated.values if value.quantity in (*CONES, "Rc_net_d")} == {"discrepant"}


def test_capacities_from_a_plot_are_within_3_percent_of_those_from_the_file(site):
    pile = core.Pile.of_class("B1", core.Section.square(0.29))
    traces = (site.verify(plot=plot).cpts[0].trace for plot in (True, False))
    plotted, measured = (core.compression(as_cpt(trace), pile, site.tips, site.top) for trace in traces)
    for name in ("Rb_cal", "Rs_cal", "Rc_cal"):
        assert getattr(plotted, name) == pytest.approx(getattr(measured, name), rel=0.03)
