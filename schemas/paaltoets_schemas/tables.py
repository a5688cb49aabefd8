"""A pandera model for each kind of table: a column a quantity, in that quantity's unit."""

import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaErrors

from paaltoets_schemas import order
from paaltoets_schemas.columns import (
    Amounts,
    Deformation,
    Geometry,
    Layers,
    Levels,
    NegativeFriction,
    Resistance,
    Shaft,
    Soil,
    Tension,
    Tip,
)
from paaltoets_schemas.ranges import RANGES
from paaltoets_schemas.rows import Failure


class Capacity(Levels, Geometry, Tip, Shaft, Resistance, NegativeFriction, Tension):
    """A row for each tip level, going up or down."""

    @pa.check("tip_level")
    @classmethod
    def tip_in_sequence(cls, levels: pd.Series) -> pd.Series:
        return order.in_sequence(levels, by_choice=True)


class SoilProfile(Layers, Soil):
    """The layers with their properties."""

    @pa.dataframe_check
    @classmethod
    def saturated_is_heavier(cls, frame: pd.DataFrame) -> pd.Series:
        return order.not_below(frame, "gamma_sat", "gamma_dry")


class ShaftLayers(Layers, Shaft):
    """Shaft friction, layer by layer."""


class NsfLayers(SoilProfile, NegativeFriction):
    """Stresses and negative skin friction, layer by layer."""


class TensionLayers(Layers, Shaft, Soil, Tension):
    """Tension resistance, layer by layer."""


class Settlement(Levels, Resistance, NegativeFriction, Deformation):
    """A row for each load or tip level."""

    @pa.dataframe_check
    @classmethod
    def settles_with_load(cls, frame: pd.DataFrame) -> pd.Series:
        return order.follows(frame, next((load for load in ("F_total", "F_net") if load in frame), "F_d"), "s_b")


class Parameters(Levels, Layers, Geometry, Tip, Shaft, Resistance, Soil, NegativeFriction, Tension, Deformation):
    """Any quantity: labelled numbers and numbers in sentences, each in a series of its own."""


MODELS: dict[str, type[Amounts]] = {
    "capacity": Capacity,
    "shaft_layers": ShaftLayers,
    "nsf_layers": NsfLayers,
    "tension_layers": TensionLayers,
    "settlement": Settlement,
    "soil_profile": SoilProfile,
    "parameters": Parameters,
}

# The cell that a check over several columns points at.
_POINTS_AT = {"top_above_bottom": "layer_bottom", "saturated_is_heavier": "gamma_sat", "settles_with_load": "s_b"}


def failures(model: type[Amounts], frame: pd.DataFrame) -> list[Failure]:
    """Every failing cell; one failure does not hide the next."""
    try:
        model.validate(frame, lazy=True)
    except SchemaErrors as errors:
        found = []
        for error in errors.schema_errors:
            check = str(getattr(error.check, "name", error.check))
            column = error.schema.name if isinstance(error.schema, pa.Column) else _POINTS_AT.get(check)
            passes = error.check_output
            rows = passes.index[~passes.astype(bool)] if isinstance(passes, pd.Series) else [None]
            found += [Failure(check, column, row) for row in rows]
        return found
    return []


def limits(column: str) -> tuple[float, float]:
    """The lowest and the highest that a quantity can be."""
    return RANGES[column][:2]
