"""The catalogue of quantities, each with the unit that paaltoets computes it in."""

from dataclasses import dataclass
from typing import Literal

from paaltoets.model.text import Text

# exact: a norm factor, a nominal size or a chosen level. rounded: an interval of half a digit either way.
# figure: read off a figure or computed, so rounded, unless it is a plain 1 or its own limit.
Precision = Literal["exact", "rounded", "figure"]


@dataclass(frozen=True, slots=True)
class Quantity:
    key: str
    symbol: str
    unit: str
    precision: Precision
    name: Text


_ROWS: tuple[tuple[str, str, str, Precision, str, str], ...] = (
    # Levels
    ("tip_level", "ppn", "m NAP", "exact", "paalpuntniveau", "tip level"),
    ("ground_level", "mv", "m NAP", "exact", "maaiveld", "ground level"),
    ("future_ground_level", "mv", "m NAP", "exact", "toekomstig maaiveld", "future ground level"),
    ("groundwater_level", "gws", "m NAP", "exact", "grondwaterstand", "groundwater level"),
    ("piezometric_level", "h;p", "m NAP", "exact", "stijghoogte", "piezometric head"),
    ("head_level", "pkn", "m NAP", "exact", "paalkopniveau", "pile head level"),
    ("excavation_level", "z;ontgr", "m NAP", "exact", "ontgravingsniveau", "excavation level"),
    ("friction_top", "bk pos.", "m NAP", "exact", "bovenkant positieve kleef", "top of the shaft friction zone"),
    ("friction_bottom", "ok pos.", "m NAP", "exact", "onderkant positieve kleef", "bottom of the shaft friction zone"),
    ("sand_top", "bk zand", "m NAP", "exact", "bovenkant draagkrachtige laag", "top of the bearing layer"),
    ("nsf_top", "bk neg.", "m NAP", "exact", "bovenkant negatieve kleef", "top of the negative friction zone"),
    ("nsf_bottom", "ok neg.", "m NAP", "exact", "onderkant negatieve kleef", "bottom of the negative friction zone"),
    ("layer_top", "bk", "m NAP", "exact", "bovenkant laag", "top of layer"),
    ("layer_bottom", "ok", "m NAP", "exact", "onderkant laag", "bottom of layer"),
    ("cpt_end_level", "z;eind", "m NAP", "exact", "verkende diepte", "end of the CPT"),
    ("x", "x", "m", "exact", "x-coördinaat", "x coordinate"),
    ("y", "y", "m", "exact", "y-coördinaat", "y coordinate"),
    # Geometry
    ("shaft_size", "d", "m", "exact", "schachtafmeting", "shaft size"),
    ("base_size", "D", "m", "exact", "voetafmeting", "base size"),
    ("long_side", "b", "m", "exact", "lange zijde", "long side"),
    ("base_height", "H", "m", "exact", "voethoogte", "base height"),
    ("base_volume", "Vvoet", "l", "exact", "inhoud voet", "base volume"),
    ("spacing", "h.o.h.", "m", "exact", "paalafstand", "pile spacing"),
    ("pit_width", "B", "m", "exact", "breedte bouwput", "pit width"),
    ("A_b", "Ab", "m²", "rounded", "oppervlakte paalpunt", "base area"),
    ("A_shaft", "As", "m²", "rounded", "doorsnede schacht", "shaft section"),
    ("A_friction", "Os·ΔL", "m²", "rounded", "manteloppervlak", "shaft surface"),
    ("O_s", "Os", "m", "rounded", "omtrek schacht", "shaft perimeter"),
    ("O_b", "Ob", "m", "rounded", "omtrek voet", "base perimeter"),
    ("D_eq", "Deq", "m", "rounded", "equivalente diameter", "equivalent diameter"),
    ("d_eq", "deq", "m", "rounded", "equivalente schachtdiameter", "equivalent shaft diameter"),
    ("area_ratio", "Deq²/deq²", "-", "rounded", "verhouding voet/schacht", "base to shaft ratio"),
    ("height_ratio", "H/Deq", "-", "rounded", "verhouding voethoogte/diameter", "base height ratio"),
    ("side_ratio", "b/a", "-", "rounded", "verhouding zijden", "side ratio"),
    ("pile_length", "L", "m", "rounded", "paallengte", "pile length"),
    ("delta_L", "ΔL", "m", "rounded", "lengte positieve kleef", "length of the friction zone"),
    ("thickness", "h", "m", "rounded", "laagdikte", "layer thickness"),
    # Tip
    ("qc_I", "qc;I;gem", "MPa", "rounded", "conusweerstand traject I", "cone resistance, trajectory I"),
    ("qc_II", "qc;II;gem", "MPa", "rounded", "conusweerstand traject II", "cone resistance, trajectory II"),
    ("qc_III", "qc;III;gem", "MPa", "rounded", "conusweerstand traject III", "cone resistance, trajectory III"),
    ("qc_mean", "qc;gem", "MPa", "rounded", "gewogen conusweerstand punt", "weighted cone resistance at the tip"),
    ("qc_reduction", "f;ontgr", "-", "rounded", "reductiefactor ontgraving", "excavation reduction"),
    ("alpha_p", "αp", "-", "exact", "paalklassefactor punt", "pile class factor, tip"),
    ("beta", "β", "-", "figure", "paalvoetvormfactor", "base shape factor"),
    ("s_shape", "s", "-", "figure", "dwarsdoorsnedefactor", "cross-section factor"),
    ("qb_max", "qb;max", "MPa", "rounded", "maximale puntweerstand", "maximum tip resistance"),
    ("qb_limit", "qb;lim", "MPa", "exact", "grens puntweerstand", "limit on the tip resistance"),
    ("Rb_cal", "Rb;cal", "kN", "rounded", "puntdraagkracht", "base resistance"),
    # Shaft
    ("qc", "qc", "MPa", "rounded", "conusweerstand", "cone resistance"),
    ("qc_shaft", "qc;z;a", "MPa", "rounded", "conusweerstand langs de schacht", "cone resistance along the shaft"),
    ("qc_reduced", "qc;z;red", "MPa", "rounded", "gereduceerde conusweerstand", "reduced cone resistance"),
    ("alpha_s", "αs", "-", "exact", "paalklassefactor schacht", "pile class factor, shaft"),
    ("alpha_s_fine", "αs;klei", "-", "exact", "schachtfactor in klei, leem en veen", "shaft factor in fine soil"),
    ("share", "%", "%", "exact", "bijdrage", "share that counts"),
    ("qs", "qs;max", "MPa", "rounded", "schachtwrijving", "unit shaft friction"),
    (
        "qs_length",
        "qs·ΔL",
        "kN/m",
        "rounded",
        "schachtwrijving per meter omtrek",
        "shaft friction per metre of perimeter",
    ),
    ("Rs_layer", "Rs;cal;j", "kN", "rounded", "schachtwrijving van de laag", "shaft resistance of the layer"),
    ("Rs_cal", "Rs;cal", "kN", "rounded", "schachtwrijvingskracht", "shaft resistance"),
    # Capacity
    ("Rc_cal", "Rc;cal", "kN", "rounded", "maximale draagkracht", "calculated capacity"),
    ("Rb_k", "Rb;k", "kN", "rounded", "karakteristieke puntdraagkracht", "characteristic base resistance"),
    ("Rs_k", "Rs;k", "kN", "rounded", "karakteristieke schachtwrijving", "characteristic shaft resistance"),
    ("Rc_k", "Rc;k", "kN", "rounded", "karakteristieke draagkracht", "characteristic capacity"),
    ("Rb_d", "Rb;d", "kN", "rounded", "rekenwaarde puntdraagkracht", "design base resistance"),
    ("Rs_d", "Rs;d", "kN", "rounded", "rekenwaarde schachtwrijving", "design shaft resistance"),
    ("Rc_d", "Rc;d", "kN", "rounded", "rekenwaarde draagkracht", "design capacity"),
    ("Rc_net_d", "Rc;net;d", "kN", "rounded", "netto draagkracht", "net capacity"),
    ("xi3", "ξ3", "-", "exact", "correlatiefactor", "correlation factor"),
    ("xi4", "ξ4", "-", "exact", "correlatiefactor", "correlation factor"),
    ("xi_6743", "ξ", "-", "exact", "ξ-factor van NEN 6743", "ξ of NEN 6743"),
    ("gamma_t", "γt", "-", "exact", "weerstandsfactor", "resistance factor"),
    ("gamma_b", "γb", "-", "exact", "weerstandsfactor punt", "resistance factor, base"),
    ("gamma_s", "γs", "-", "exact", "weerstandsfactor schacht", "resistance factor, shaft"),
    ("n_cpts", "n", "-", "exact", "aantal sonderingen", "number of CPTs"),
    ("n_piles", "M", "-", "exact", "aantal palen", "number of piles"),
    ("stiff", "stijf", "-", "exact", "stijf bouwwerk (1) of niet (0)", "stiff structure (1) or not (0)"),
    ("deviation", "σ", "kN", "rounded", "standaardafwijking", "standard deviation"),
    ("variation", "V", "-", "rounded", "variatiecoëfficiënt", "coefficient of variation"),
    ("F_d", "Fc;d", "kN", "rounded", "rekenwaarde paalbelasting", "design load"),
    ("unity", "u.c.", "-", "rounded", "unity check", "unity check"),
    # Stresses and negative skin friction
    ("gamma_dry", "γ", "kN/m³", "exact", "volumiek gewicht", "unit weight"),
    ("gamma_sat", "γsat", "kN/m³", "exact", "verzadigd volumiek gewicht", "saturated unit weight"),
    ("gamma_eff", "γ′", "kN/m³", "rounded", "effectief volumiek gewicht", "effective unit weight"),
    ("gamma_water", "γw", "kN/m³", "exact", "volumiek gewicht water", "unit weight of water"),
    ("phi", "φ′", "°", "exact", "hoek van inwendige wrijving", "friction angle"),
    ("delta", "δ", "°", "rounded", "wandwrijvingshoek", "wall friction angle"),
    ("cohesion", "c′", "kPa", "exact", "cohesie", "cohesion"),
    ("ocr", "OCR", "-", "exact", "overconsolidatiegraad", "overconsolidation ratio"),
    ("K0", "K0", "-", "rounded", "neutrale gronddrukfactor", "earth pressure at rest"),
    ("k_nk", "K0·tan δ", "-", "rounded", "wrijvingsfactor negatieve kleef", "negative friction factor"),
    ("fill_height", "h;oph", "m", "exact", "hoogte ophoging", "height of fill"),
    ("fill_weight", "γ;oph", "kN/m³", "exact", "volumiek gewicht ophoging", "unit weight of fill"),
    ("surcharge", "p", "kPa", "rounded", "bovenbelasting", "surcharge"),
    ("surcharge_total", "psur", "kPa", "rounded", "totale bovenbelasting", "total surcharge"),
    ("sigma_top", "σ′v;boven", "kPa", "rounded", "korrelspanning bovenin de laag", "effective stress, top of layer"),
    ("sigma_bottom", "σ′v", "kPa", "rounded", "korrelspanning onderin de laag", "effective stress, bottom of layer"),
    ("sigma_mean", "σ′v;gem", "kPa", "rounded", "gemiddelde korrelspanning", "mean effective stress"),
    (
        "sigma_excavated",
        "σ′v;ontgr",
        "kPa",
        "rounded",
        "korrelspanning na ontgraven",
        "effective stress after excavation",
    ),
    ("Fnk_layer", "Fnk;j", "kN", "rounded", "negatieve kleef van de laag", "negative friction of the layer"),
    ("Fnk_k", "Fnk;k", "kN", "rounded", "karakteristieke negatieve kleef", "characteristic negative friction"),
    ("Fnk_d", "Fnk;d", "kN", "rounded", "rekenwaarde negatieve kleef", "design negative friction"),
    (
        "fnk_layer",
        "fnk;j",
        "kN/m",
        "rounded",
        "negatieve kleef van de laag per meter omtrek",
        "negative friction of the layer per metre",
    ),
    (
        "fnk_k",
        "fnk;k",
        "kN/m",
        "rounded",
        "negatieve kleef per meter omtrek",
        "negative friction per metre of perimeter",
    ),
    (
        "fnk_d",
        "fnk;d",
        "kN/m",
        "rounded",
        "rekenwaarde negatieve kleef per meter omtrek",
        "design negative friction per metre",
    ),
    ("gamma_nk", "γf;nk", "-", "exact", "belastingfactor negatieve kleef", "load factor on negative friction"),
    # Tension
    ("alpha_t", "αt", "-", "exact", "paalklassefactor trek", "pile class factor, tension"),
    ("gamma_st", "γs;t", "-", "exact", "weerstandsfactor trek", "resistance factor, tension"),
    ("gamma_var", "γm;var;qc", "-", "figure", "factor wisselende belasting", "load variation factor"),
    ("Ft_max", "Ft;max;rep", "kN", "rounded", "grootste trekbelasting", "highest tension load"),
    ("Ft_min", "Ft;min;rep", "kN", "rounded", "kleinste trekbelasting", "lowest tension load"),
    ("Ft_ratio", "Ft;min/Ft;max", "-", "rounded", "verhouding belastingen", "load ratio"),
    ("Ft_d", "Ft;d", "kN", "rounded", "rekenwaarde trekbelasting", "design tension load"),
    ("gamma_pile", "γpaal", "kN/m³", "exact", "volumiek gewicht paal", "unit weight of the pile"),
    ("gamma_weight", "γγ", "-", "exact", "factor eigen gewicht", "factor on self-weight"),
    ("qc_d", "qc;z;d", "MPa", "rounded", "rekenwaarde conusweerstand", "design cone resistance"),
    ("qs_d", "qs;z;d", "MPa", "rounded", "rekenwaarde schachtwrijving", "design unit friction"),
    ("A_influence", "A", "m²", "rounded", "invloedsoppervlak", "area of influence"),
    ("f1", "f1", "-", "figure", "verdichtingsfactor", "compaction factor"),
    ("M_layer", "M", "kPa", "rounded", "hulpgrootheid voor f2", "auxiliary term for f2"),
    ("q_t", "qt", "kPa", "rounded", "trekweerstand per eenheid invloedsoppervlak", "tension resistance per unit area"),
    ("f2", "f2", "-", "figure", "ontspanningsfactor", "stress relief factor"),
    ("Rt_layer", "Rt;d;j", "kN", "rounded", "trekweerstand van de laag", "tension resistance of the layer"),
    ("Rt_cal", "Rt;cal", "kN", "rounded", "berekende trekweerstand", "calculated tension resistance"),
    ("Rt_k", "Rt;k", "kN", "rounded", "karakteristieke trekweerstand", "characteristic tension resistance"),
    ("Rt_friction", "Rt;s;d", "kN", "rounded", "trekweerstand uit wrijving", "tension resistance from friction"),
    ("Rt_cone", "Rt;kluit;d", "kN", "rounded", "kluitgewicht", "cone weight"),
    ("pile_weight", "Gpaal;d", "kN", "rounded", "paalgewicht", "pile weight"),
    ("Rt_d", "Rt;d", "kN", "rounded", "rekenwaarde trekweerstand", "design tension resistance"),
    # Settlement
    ("F_net", "Fc;netto", "kN", "rounded", "netto paalbelasting", "net pile load"),
    ("F_base", "Fb", "kN", "rounded", "deel van de belasting op de punt", "part of the load on the tip"),
    ("F_total", "Fc;tot", "kN", "rounded", "paalbelasting met negatieve kleef", "pile load with negative friction"),
    ("modulus", "E", "kPa", "exact", "elasticiteitsmodulus", "modulus of elasticity"),
    ("curve", "lijn", "-", "exact", "last-zakkingslijn", "load-settlement curve"),
    ("s_b", "sb", "mm", "rounded", "zakking paalpunt", "settlement of the tip"),
    ("s_el", "sel", "mm", "rounded", "elastische verkorting", "elastic shortening"),
    ("s_1", "s1", "mm", "rounded", "zakking paalkop", "settlement of the head"),
    ("s_2", "s2", "mm", "rounded", "zakking diepere lagen", "settlement of the deeper layers"),
    ("s_total", "s", "mm", "rounded", "totale zakking", "total settlement"),
    ("k_v", "kv", "kN/mm", "rounded", "veerstijfheid", "spring stiffness"),
)

QUANTITIES = {key: Quantity(key, symbol, unit, kind, Text(nl, en)) for key, symbol, unit, kind, nl, en in _ROWS}

# What a report advises, the most final first.
CAPACITIES = ("Rc_net_d", "Rt_d", "Rc_d")
