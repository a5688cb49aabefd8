"""What a second opinion assumed, in words."""

from paaltoets.core.opinion.given import Assumption
from paaltoets.model import Text, number

_WORDS = {
    "soil": Text(
        "grondsoorten en volumieke gewichten volgen uit conusweerstand en wrijvingsgetal",
        "soils and unit weights follow from the cone resistance and the friction ratio",
    ),
    "no_ratio": Text(
        "zonder wrijvingsgetal volgt de grond uit de conusweerstand alleen (gunstigst telt 2 tot 9 MPa als leem)",
        "with no friction ratio the soil follows from the cone resistance alone (at best, 2 to 9 MPa is loam)",
    ),
    "zones": Text(
        "de negatieve kleef eindigt, en de positieve begint, onder de diepste slappe laag van 0,5 m of meer",
        "negative friction ends, and shaft friction starts, under the deepest soft layer of 0.5 m or more",
    ),
    "water_depth": Text(
        "het grondwater staat {best} m onder maaiveld (gunstigst {high} m)",
        "the groundwater is {best} m below ground (at best {high} m)",
    ),
    "xi": Text("er is gedeeld door ξ = {best} (gunstigst {high})", "the divisor ξ is {best} (at best {high})"),
    "gamma_var": Text("γm;var;qc = {best} (gunstigst {high})", "γm;var;qc = {best} (at best {high})"),
    "piles_first": Text(
        "de palen worden na het ontgraven geheid (gunstigst: ervoor)",
        "the piles are driven after the excavation (at best: before it)",
    ),
    "single": Text("de trekpaal staat alleen", "the tension pile stands alone"),
}


def worded(assumption: Assumption) -> Text:
    name, best, high = assumption
    if best is None or high is None:
        return _WORDS[name]
    return _WORDS[name].format(best=number(best, 2), high=number(high, 2))
