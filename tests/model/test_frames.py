from dataclasses import replace

import pandas as pd

from paaltoets.model import Cell
from tests.render import samples


def test_values_have_their_printed_and_their_own_unit():
    result = samples.changed(samples.result(), "r0c1", value=0.4, unit="MN", scale=1000.0)
    frame = result.values_frame()
    assert len(frame) == 61
    assert list(frame.loc["r0c1", ["value", "unit", "amount", "own_unit", "cpt"]]) == [0.4, "MN", 400, "kN", "DKM-1"]
    assert pd.isna(frame.loc["r0c4", "amount"])


def test_findings_in_either_language():
    row = samples.result().findings_frame("en").iloc[0]
    assert list(row[["printed", "low", "high", "effect_kn", "side"]]) == [580, 519, 521, 60, "unsafe"]
    assert "should be" in row["message"]
    assert "moet" in samples.result().findings_frame().iloc[0]["message"]


def test_an_empty_result_keeps_its_columns_and_types():
    full = samples.result()
    empty = replace(full, values=(), findings=(), tables=())
    assert empty.values_frame().dtypes.equals(full.values_frame().dtypes)
    assert empty.findings_frame().dtypes.equals(full.findings_frame().dtypes)
    assert empty.table_frames() == {}


def test_a_table_has_a_column_for_each_quantity():
    frame = samples.result().table_frames()["t1"]
    assert list(frame.columns) == ["cpt", "tip_level", "Rc_d", "Fnk_d", "Rc_net_d"]
    assert list(frame.loc[9]) == ["DKM-1", -14.5, 580, 60, 580]


def test_an_empty_cell_does_not_shift_the_same_quantity_beside_it():
    result = samples.result()
    values = tuple(replace(v, quantity="Rc_d") if v.column == 3 else v for v in result.values)
    table = result.tables[0]
    first = (table.rows[0][0], Cell(), *table.rows[0][2:])
    frame = replace(result, values=values, tables=(replace(table, rows=(first, *table.rows[1:])),)).table_frames()["t1"]
    assert pd.isna(frame.loc[0, "Rc_d"])
    assert frame.loc[0, "Rc_d.1"] == 340
