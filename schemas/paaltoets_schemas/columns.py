"""The groups of columns that tables are made of. Every column is optional and may have gaps."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import pandera.pandas as pa

from paaltoets_schemas import order, ranges


class Amounts(pa.DataFrameModel):
    """A frame may name the unit of each column in `attrs["units"]`; they must be the model's."""

    def __init_subclass__(cls, within: Mapping[str, ranges.Range] | None = None, **options: Any) -> None:
        """Each entry of `within` stands for `name: float | None = pa.Field(...)` in the body of the class."""
        cls.__annotations__ = cls.__annotations__ | dict.fromkeys(within or (), float | None)
        for name, (low, high, unit) in (within or {}).items():
            column = pa.Field(in_range={"min_value": low, "max_value": high}, nullable=True, metadata={"unit": unit})
            column.__set_name__(cls, name)
            setattr(cls, name, column)
        super().__init_subclass__(**options)  # type: ignore[no-untyped-call]

    @pa.dataframe_check
    @classmethod
    def units(cls, frame: pd.DataFrame) -> bool:
        columns = cls.to_schema().columns
        stated = frame.attrs.get("units", {})
        return all(columns[name].metadata["unit"] == unit for name, unit in stated.items() if name in columns)


class Levels(Amounts, within=ranges.LEVELS):
    """Where the pile, the ground and the water are."""


class Layers(Amounts, within=ranges.LAYERS):
    """A row for each layer."""

    @pa.check("layer_top", "layer_bottom")
    @classmethod
    def in_sequence(cls, levels: pd.Series) -> pd.Series:
        return order.in_sequence(levels)

    @pa.dataframe_check
    @classmethod
    def top_above_bottom(cls, frame: pd.DataFrame) -> pd.Series:
        return order.same_way(frame, "layer_top", "layer_bottom")


class Geometry(Amounts, within=ranges.GEOMETRY):
    """The pile's sizes."""


class Tip(Amounts, within=ranges.TIP):
    """The base resistance and what it is computed from."""


class Shaft(Amounts, within=ranges.SHAFT):
    """Shaft friction."""


class Resistance(Amounts, within=ranges.RESISTANCE):
    """From calculated to net capacity."""

    @pa.check("n_cpts", "n_piles")
    @classmethod
    def whole(cls, counts: pd.Series) -> pd.Series:
        return counts == counts.round()


class Soil(Amounts, within=ranges.SOIL):
    """Weights, strength and stresses."""


class NegativeFriction(Amounts, within=ranges.NEGATIVE_FRICTION):
    """Negative skin friction."""


class Tension(Amounts, within=ranges.TENSION):
    """Tension resistance and what it is computed from."""


class Deformation(Amounts, within=ranges.DEFORMATION):
    """Loads and what they settle."""
