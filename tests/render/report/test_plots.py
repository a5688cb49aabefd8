from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from paaltoets.model import CptUse, Trace
from paaltoets.render import advised
from paaltoets.render.report import capacity_plot, cpt_plot
from paaltoets.render.report.axes import Axis
from tests.render import samples


@given(st.floats(-1e7, 1e7), st.floats(0, 1e7))
def test_an_axis_holds_its_range_with_a_few_ticks(low, width):
    axis = Axis.around(low, low + width, 0, 100)
    assert axis.low <= low + 1e-6 * axis.step and low + width <= axis.high + 1e-6 * axis.step
    assert 2 <= len(axis.ticks) <= 8


def dots(result):
    (panel,) = capacity_plot.panels(result, advised.advice(result))
    return panel, {dot.value.id: dot for series in panel.series for dot in series.dots}


def test_printed_beside_recomputed():
    panel, drawn = dots(samples.result())
    assert (drawn["r9c3"].printed, drawn["r9c3"].recomputed) == (panel.x(580), panel.x(520))
    assert drawn["r0c3"].printed == drawn["r0c3"].recomputed == panel.x(340)
    assert drawn["r11c3"].recomputed is None
    assert drawn["r0c3"].y < drawn["r11c3"].y


def test_a_capacity_that_carries_a_mistake_is_not_drawn_as_equal():
    _, drawn = dots(samples.changed(samples.result(), "r0c3", status="discrepant"))
    assert drawn["r0c3"].recomputed is None


def test_the_trace_breaks_at_a_gap_and_the_zones_stand_at_their_levels():
    plot = cpt_plot.plot(samples.result().cpts[0])
    upper, lower = plot.paths
    assert upper[-1][1] == pytest.approx(plot.y(-3.5), abs=1) and lower[0][1] == pytest.approx(plot.y(-4.3), abs=1)
    lane = plot.lanes[0]
    assert lane.trajectory == (plot.y(-7.75), plot.y(-10.8))
    assert (lane.friction, lane.negative) == ((plot.y(-8), plot.y(-10)), (plot.y(0.5), plot.y(-6)))
    assert (len(plot.tips), plot.lanes[-1].tip_level) == (12, -15.5)


def test_thinning_keeps_a_thin_soft_layer():
    levels = tuple(-step / 500 for step in range(15_000))
    trace = Trace("S1", "csv", "s1.csv", levels, tuple(0.5 if step == 7001 else 20.0 for step in range(15_000)))
    plot = cpt_plot.plot(CptUse(trace, "S1"))
    assert len(plot.paths[0]) < 800
    assert min(x for x, _ in plot.paths[0]) == plot.x(0.5)
    assert cpt_plot.plot(CptUse(replace(trace, level=(), qc=()), None)) is None
