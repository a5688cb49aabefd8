"""The norm's tables as data, per edition. Each entry has its clause and how sure it is; the unknown is None."""

from paaltoets.core.tables.factors import CPT_GRID, Constant, constant, lowest_xi, xi
from paaltoets.core.tables.facts import EDITIONS, TITLES, Certainty, Edition, Fact
from paaltoets.core.tables.figures import BASE_CURVES, BETA_LATITUDE, SHAFT_CURVES, Curve, beta
from paaltoets.core.tables.pile_classes import PileClass, pile_classes
from paaltoets.core.tables.pile_names import is_vague, recognise
from paaltoets.core.tables.soils import Soil, SoilKind, alpha_s_fine, soil_kinds, soils

__all__ = [
    "BASE_CURVES",
    "BETA_LATITUDE",
    "CPT_GRID",
    "EDITIONS",
    "SHAFT_CURVES",
    "TITLES",
    "Certainty",
    "Constant",
    "Curve",
    "Edition",
    "Fact",
    "PileClass",
    "Soil",
    "SoilKind",
    "alpha_s_fine",
    "beta",
    "constant",
    "is_vague",
    "lowest_xi",
    "pile_classes",
    "recognise",
    "soil_kinds",
    "soils",
    "xi",
]
