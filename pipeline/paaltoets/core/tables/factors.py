"""Correlation factors, partial factors and the limits of the method, per edition."""

from typing import Literal

from paaltoets.core.tables.facts import Certainty, Edition, Fact

_COUNTS = (1, 2, 3, 4, 5, 7, 10)
_XI = {  # by stiffness: ξ3 and ξ4
    False: ((1.39, 1.32, 1.30, 1.28, 1.28, 1.27, 1.25), (1.39, 1.32, 1.30, 1.03, 1.03, 1.01, 1.00)),
    True: ((1.26, 1.20, 1.18, 1.17, 1.17, 1.15, 1.14), (1.26, 0.96, 0.94, 0.93, 0.93, 0.92, 0.91)),
}


def xi(n: int, stiff: bool = False, edition: Edition = "2017") -> Fact[tuple[float, float]] | None:
    """ξ3 and ξ4 for n CPTs; between two columns of the table, those of the lower n. NEN 6743 has neither."""
    if n < 1:
        raise ValueError("ξ needs at least one CPT")
    if edition in ("1991", "2006"):
        return None
    column = max(index for index, count in enumerate(_COUNTS) if count <= n)
    xi3, xi4 = _XI[stiff]
    clause = "tabel A.10b" if stiff else "tabel A.10a"
    return Fact((xi3[column], xi4[column]), clause, "one_source" if edition == "2025" else "confirmed")


def lowest_xi(n: int, stiff: bool = False, edition: Edition = "2017") -> Fact[tuple[float, float]] | None:
    """The lowest ξ3 and ξ4 that programs take for n CPTs: for 6, 8 and 9 some use the next column."""
    return xi(min((count for count in _COUNTS if count >= n), default=n) if n >= 1 else n, stiff, edition)


Constant = Literal[
    "gamma_t",  # also γb and γs, and γm;b of NEN 6743
    "gamma_st",
    "gamma_nk",  # with the single-pile formula
    "gamma_nk_group",
    "gamma_weight",  # divides a favourable weight
    "gamma_var_max",
    "xi_6743",  # multiplies; one pile and one CPT
    "qb_limit",  # MPa
    "auger_qc_III",  # MPa; absent where the edition has no such rule
    "cut_thin",  # MPa, for a stretch thinner than 1 m
    "cut_thick",
    "cut_gravel",
    "k_nk_min",
    "variation_max",
    "foot_protrusion",  # m; beyond it a foot is enlarged
    "cpt_count_min",
    "cpt_spacing_max",  # m
    "cpt_depth_min",  # m below the tip
    "tension_length_min",  # m
    "tension_length_max",
    "tension_slenderness_min",
]

_EUROCODE: tuple[Edition, ...] = ("2012", "2017", "2025")
_CONSTANTS: tuple[tuple[Constant, tuple[Edition, ...], float, str, Certainty], ...] = (
    ("gamma_t", ("1991",), 1.25, "NEN 6740", "one_source"),
    ("gamma_t", ("2006",), 1.20, "NEN 6740", "one_source"),
    ("gamma_t", _EUROCODE, 1.20, "tabel A.6–A.8", "confirmed"),
    ("gamma_st", _EUROCODE, 1.35, "tabel A.6–A.8", "confirmed"),
    ("gamma_nk", _EUROCODE, 1.0, "7.3.2.2(b)", "confirmed"),
    ("gamma_nk_group", _EUROCODE, 1.2, "7.3.2.2(b)", "one_source"),
    ("gamma_weight", _EUROCODE, 1.1, "tabel A.4a", "confirmed"),
    ("gamma_var_max", _EUROCODE, 1.5, "7.6.3.3", "confirmed"),
    ("xi_6743", ("1991",), 0.75, "NEN 6743", "one_source"),
    ("xi_6743", ("2006",), 0.72, "NEN 6743-1", "one_source"),
    ("qb_limit", ("1991", "2006"), 15.0, "NEN 6743", "confirmed"),
    ("qb_limit", _EUROCODE, 15.0, "7.6.2.3(e)", "confirmed"),
    ("auger_qc_III", ("1991", "2006"), 2.0, "NEN 6743", "memory"),
    ("auger_qc_III", ("2012", "2017"), 2.0, "7.6.2.3(e)", "one_source"),
    ("cut_thin", ("1991", "2006"), 12.0, "NEN 6743", "memory"),
    ("cut_thin", _EUROCODE, 12.0, "7.6.2.3(i)", "confirmed"),
    ("cut_thick", ("1991", "2006"), 15.0, "NEN 6743", "memory"),
    ("cut_thick", _EUROCODE, 15.0, "7.6.2.3(i)", "confirmed"),
    ("cut_gravel", _EUROCODE, 20.0, "7.6.2.3(i)", "one_source"),
    ("k_nk_min", _EUROCODE, 0.25, "7.3.2.2(d)", "confirmed"),
    ("variation_max", _EUROCODE, 0.12, "tabel A.10", "confirmed"),
    ("foot_protrusion", _EUROCODE, 0.010, "7.6.2.3(c)", "one_source"),
    ("cpt_count_min", _EUROCODE, 2, "3.2.3", "one_source"),
    ("cpt_spacing_max", _EUROCODE, 25.0, "3.2.3", "confirmed"),
    ("cpt_depth_min", _EUROCODE, 5.0, "3.2.3", "memory"),
    ("tension_length_min", _EUROCODE, 7.0, "7.6.3.3", "one_source"),
    ("tension_length_max", _EUROCODE, 50.0, "7.6.3.3", "one_source"),
    ("tension_slenderness_min", _EUROCODE, 13.5, "7.6.3.3", "one_source"),
)

# The mean grid in m that is allowed while (highest − lowest)/mean of Rc;cal stays within each share.
CPT_GRID: Fact[tuple[tuple[float, float], ...]] = Fact(
    ((0.3, 25.0), (0.4, 20.0), (0.5, 15.0)), "3.2.3(6)(e)", "one_source"
)


def constant(name: Constant, edition: Edition = "2017") -> Fact[float] | None:
    for key, editions, value, clause, certainty in _CONSTANTS:
        if key == name and edition in editions:
            return Fact(value, clause, certainty)
    return None
