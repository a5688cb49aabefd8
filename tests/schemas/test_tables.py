from typing import get_args

import pandas as pd
import pytest

from paaltoets.model import QUANTITIES, TableKind
from paaltoets_schemas import ranges, tables


def failing(model, series=None, **columns):
    frame = pd.DataFrame(columns, dtype="float64")
    if series:
        frame.index = pd.MultiIndex.from_arrays([series, frame.index])
    return {(failure.column, failure.row) for failure in tables.failures(model, frame)}


def test_every_kind_has_a_model_and_every_quantity_a_column_in_its_unit():
    assert set(tables.MODELS) == set(get_args(TableKind)) - {"other"}
    units = {name: column.metadata["unit"] for name, column in tables.Parameters.to_schema().columns.items()}
    assert units == {key: quantity.unit for key, quantity in QUANTITIES.items()}


def test_the_plain_ranges_name_the_columns_of_each_model():
    columns = {kind: set(model.to_schema().columns) for kind, model in tables.MODELS.items()}
    assert columns == {kind: set(within) for kind, within in ranges.KINDS.items()}


def test_every_failing_cell_is_reported():
    found = failing(tables.Capacity, qc_I=[12, 1200, None, -3], Rb_cal=[-5, 300, 310, 320], n_cpts=[1, 1, 2.5, 1])
    assert found == {("qc_I", 1), ("qc_I", 3), ("Rb_cal", 0), ("n_cpts", 2)}


def test_a_column_of_the_wrong_type_does_not_stop_the_rest():
    frame = pd.DataFrame({"layer_top": ["a", "b"], "layer_bottom": [-1.0, -2.0], "phi": [30.0, 300.0]})
    found = {(failure.column, failure.row) for failure in tables.failures(tables.SoilProfile, frame)}
    assert found == {("layer_top", None), ("phi", 1)}


def test_a_frame_in_other_units_is_refused():
    frame = pd.DataFrame({"qb_max": [12.0]})
    frame.attrs["units"] = {"qb_max": "kPa"}
    assert tables.failures(tables.Capacity, frame) == [tables.Failure("units", None, None)]


def test_signs_that_programs_print_are_no_fault():
    assert not failing(tables.Capacity, Fnk_d=[-40, 40], Rc_net_d=[-12, 0], Rt_d=[-100, 100])


@pytest.mark.parametrize(
    ("levels", "odd"),
    [
        ([-7, -7.5, -8, -8.5, -9], []),
        ([-9, -8.5, -8, -7.5, -7], []),
        ([-7, -8, -9, -7, -8, -9], []),  # a second CPT that was not told apart
        ([-7, -7.5, -8, -8.5, -9, -8], []),  # the chosen level, repeated at the end
        ([-7, -7.5, -8.5, -8, -9, -9.5], []),  # two rows swapped
        ([-7, -7, -8, -8, -9, -9], []),
        ([-7, -7.5, -8, -5.8, -9, -9.5], [3]),
        ([-9.5, -9, -85, -8, -7.5, -7], [2]),
    ],
)
def test_tip_levels(levels, odd):
    assert failing(tables.Capacity, tip_level=levels) == {("tip_level", row) for row in odd}


def test_series_are_judged_apart():
    levels = [-7, -8, -12, -9, -10, -11]
    assert failing(tables.Capacity, tip_level=levels) == {("tip_level", 2)}
    assert not failing(tables.Capacity, series=list("aaabbb"), tip_level=levels)


@pytest.mark.parametrize("model", [tables.ShaftLayers, tables.NsfLayers, tables.TensionLayers, tables.SoilProfile])
def test_a_layer_upside_down(model):
    assert failing(model, layer_top=[0, -1, -2], layer_bottom=[-1, 2, -3]) == {("layer_bottom", 1)}
    assert not failing(model, layer_top=[0, 1, 2], layer_bottom=[1, 2, 3])  # depths


def test_saturated_soil_is_not_lighter():
    assert failing(tables.SoilProfile, gamma_dry=[18, 18, 18], gamma_sat=[20, 2, 0]) == {("gamma_sat", 1)}


def test_settlement_grows_with_the_load():
    settlements = [1, 2, 0.3, 4, 6]
    assert failing(tables.Settlement, F_net=[100, 200, 300, 400, 500], s_b=settlements) == {("s_b", 2)}
    assert not failing(tables.Settlement, F_net=[100] * 5, s_b=settlements)
