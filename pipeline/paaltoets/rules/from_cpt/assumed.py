"""What a second opinion assumed, in words."""

from paaltoets.core.opinion.given import Assumption
from paaltoets.model import Text, number
from paaltoets.rules.from_cpt.sounding import nap

_WORDS = {
    "soil": Text(
        "grondsoorten en volumieke gewichten volgen uit conusweerstand en wrijvingsgetal",
        "soils and unit weights follow from the cone resistance and the friction ratio",
    ),
    "no_ratio": Text(
        "zonder wrijvingsgetal volgt de grond uit de conusweerstand alleen; bovenin de bandbreedte telt 2 tot 9 MPa "
        "als leem",
        "with no friction ratio the soil follows from the cone resistance alone; at the top of the range, 2 to 9 MPa "
        "counts as loam",
    ),
    "zones": Text(
        "de negatieve kleef eindigt, en de positieve begint, onder de diepste slappe laag van 0,5 m of meer",
        "negative friction ends, and shaft friction starts, under the deepest soft layer of 0.5 m or more",
    ),
    "groundwater_level": Text(
        "het grondwater staat op {best} (gunstigst {high})", "the groundwater is at {best} (at best {high})"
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
    best_text, high_text = (nap(x) if name == "groundwater_level" else number(x, 2) for x in (best, high))
    return _WORDS[name].format(best=best_text, high=high_text)
