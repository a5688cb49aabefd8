"""The norm: formulas and tables. No files, no frames, nothing of reports. The offered API is in docs/core.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from paaltoets.core.band import Bands as Bands
    from paaltoets.core.bearing import characteristic as characteristic
    from paaltoets.core.bearing import compression as compression
    from paaltoets.core.cpt import Cpt as Cpt
    from paaltoets.core.cpt import NotComputable as NotComputable
    from paaltoets.core.downdrag import negative_friction as negative_friction
    from paaltoets.core.ground import Excavation as Excavation
    from paaltoets.core.ground import Ground as Ground
    from paaltoets.core.ground import Layer as Layer
    from paaltoets.core.ground import reduced as reduced
    from paaltoets.core.koppejan import trajectories as trajectories
    from paaltoets.core.opinion.compression import Opinion as Opinion
    from paaltoets.core.opinion.fit import Fit as Fit
    from paaltoets.core.opinion.fit import fit as fit
    from paaltoets.core.opinion.given import Given as Given
    from paaltoets.core.opinion.given import Spread as Spread
    from paaltoets.core.opinion.soil import Profile as Profile
    from paaltoets.core.opinion.tension import TensionOpinion as TensionOpinion
    from paaltoets.core.pile import Pile as Pile
    from paaltoets.core.pile import Section as Section
    from paaltoets.core.plan import cell as cell
    from paaltoets.core.settlement import elastic_shortening as elastic_shortening
    from paaltoets.core.settlement import group_settlement as group_settlement
    from paaltoets.core.settlement import spring_stiffness as spring_stiffness
    from paaltoets.core.settlement import tip_settlement as tip_settlement
    from paaltoets.core.shaft import cut_off as cut_off
    from paaltoets.core.uplift import cone_weight as cone_weight
    from paaltoets.core.uplift import tension as tension

# Resolved on first use, so that the intervals and the tables load without numpy.
_OFFERED = {
    "band": ("Bands",),
    "bearing": ("characteristic", "compression"),
    "cpt": ("Cpt", "NotComputable"),
    "downdrag": ("negative_friction",),
    "ground": ("Excavation", "Ground", "Layer", "reduced"),
    "koppejan": ("trajectories",),
    "opinion.compression": ("Opinion",),
    "opinion.fit": ("Fit", "fit"),
    "opinion.given": ("Given", "Spread"),
    "opinion.soil": ("Profile",),
    "opinion.tension": ("TensionOpinion",),
    "pile": ("Pile", "Section"),
    "plan": ("cell",),
    "settlement": ("elastic_shortening", "group_settlement", "spring_stiffness", "tip_settlement"),
    "shaft": ("cut_off",),
    "uplift": ("cone_weight", "tension"),
}
_HOMES = {name: module for module, names in _OFFERED.items() for name in names}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
