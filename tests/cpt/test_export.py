from dataclasses import replace

import numpy as np
import pytest

from paaltoets import cpt
from paaltoets.cli import main
from paaltoets.cpt.export import file_stems
from paaltoets.model import Trace
from tests.cpt.drawing import QC, Style, draw, synthetic
from tests.cpt.reading import read


def run(tmp_path, data):
    (tmp_path / "report.pdf").write_bytes(data)
    return main(["cpt", str(tmp_path / "report.pdf"), "--out", str(tmp_path / "out"), "--lang", "en"])


def test_pygef_reads_what_was_drawn(tmp_path):
    import pygef

    sounding = synthetic(3)
    assert run(tmp_path, draw([sounding])) == 0
    theirs = pygef.read_cpt(tmp_path / "out" / "DKM-1.gef")
    assert (theirs.alias, theirs.delivered_location.x) == ("DKM-1", 123456.78)
    assert theirs.data["depthOffset"].to_numpy() == pytest.approx(sounding.level, abs=0.002)
    assert theirs.data["coneResistance"].to_numpy() == pytest.approx(sounding.qc, abs=0.01)
    assert "Digitised" in str(theirs.raw_headers["COMMENT"])
    assert (tmp_path / "out" / "DKM-1.csv").read_text().startswith("level,qc\n0.450")


@pytest.mark.parametrize("suffix", ["gef", "csv"])
def test_lower_bounds_and_gaps_survive(tmp_path, suffix):
    sounding = synthetic(3, peak=40)
    sounding.qc[300:305] = np.nan
    data = draw([sounding], Style((QC,), block=("Sondering {name}",)))
    run(tmp_path, data)
    (plotted,), _ = read(data)
    (again,), _ = cpt.read_paths([str(tmp_path / "out" / f"DKM-1.{suffix}")])
    assert again.ground_level is None
    assert np.ravel(again.gaps) == pytest.approx([-5.53, -5.65], abs=0.005)
    assert all(
        any(a + 1e-3 >= top and b - 1e-3 <= bottom for a, b in again.off_scale) for top, bottom in plotted.off_scale
    )
    assert plotted.off_scale


def test_a_measured_file_is_not_overwritten_but_an_earlier_run_is(tmp_path, capsys):
    data = draw([synthetic(step=0.1)])
    assert (run(tmp_path, data), run(tmp_path, data)) == (0, 0)
    (tmp_path / "out" / "DKM-1.gef").write_text("#GEFID= 1, 1, 0")
    assert run(tmp_path, data) == 2
    assert "not made by paaltoets" in capsys.readouterr().err
    assert (tmp_path / "out" / "DKM-1.gef").read_text() == "#GEFID= 1, 1, 0"


def test_a_plot_that_is_not_read_is_named(tmp_path, capsys):
    assert run(tmp_path, draw([synthetic(step=0.1)], Style((QC,), level_title="", block=("Sondering 4",)))) == 3
    assert "Page 1: The CPT plot of 4 was not read" in capsys.readouterr().out
    assert not (tmp_path / "out").exists()


def test_file_names_are_safe_and_distinct():
    names = ["../../S1", "a\\b:c?", "COM1", "s2", "S2", "..", "Sé"]
    traces = [replace(Trace("", "plot", "", (), ()), name=name) for name in names]
    assert file_stems(traces) == ["_.._S1", "a_b_c_", "_COM1", "s2", "S2_2", "cpt", "Se"]
