import math
from dataclasses import replace

import pytest

from paaltoets.model import Effect, Pile, Scope, Text, Working
from paaltoets.render import wording
from tests.render import samples


def test_scope():
    scope = Scope("DKM-1", Pile(None, "round", 0.273, 0.3), -7.5, limit_state="uls", variant="xi4")
    assert wording.scope(scope) == Text(
        "sondering DKM-1, Ø 273/300 mm, punt NAP -7,50 m, UGT, ξ4", "CPT DKM-1, Ø 273/300 mm, tip NAP -7.50 m, ULS, ξ4"
    )
    assert wording.scope(Scope(tip_level=0.0, pile=Pile("prefab"))).en == "tip NAP +0.00 m"
    assert wording.scope(Scope()).nl == ""


@pytest.mark.parametrize(
    ("effect", "dutch"),
    [
        (Effect("unsafe", 170, 51.5), "onveilige kant: draagkracht 170 kN (106 %) te hoog"),  # 330 for 160
        (Effect("safe", -25, -33.3), "veilige kant: draagkracht 25 kN (25,0 %) te laag"),  # 75 for 100
        (Effect("unsafe", 120, 120), "onveilige kant: draagkracht 120 kN te hoog"),  # 100 for -20
        (Effect("unsafe", 20, 20, subject="load"), "onveilige kant: belasting 20 kN (20,0 %) te hoog"),
        (Effect("safe", -2.5), "veilige kant: draagkracht 2,5 kN te laag"),
        (Effect("unsafe"), "onveilige kant"),
        (Effect(), "gevolg niet bepaald"),
    ],
)
def test_effect(effect, dutch):
    assert wording.effect(effect).nl == dutch


def test_pages_in_runs():
    assert wording.pages([7, 2, 5, 4, 6, 2]).en == "p.\u00a02, 4–7"
    assert wording.pages([1, 3, 5], most=2).nl == "blz.\u00a01, 3, …"


def test_a_symbol_keeps_its_case_at_the_start_of_a_sentence():
    starts = ["de paal", "αp is", "qb;max is", "qc is", "s is", "kN", "paaltoets leest", ""]
    assert [wording.sentence(start) for start in starts] == ["De paal", *starts[1:]]


def test_a_correction_keeps_its_extra_digits():
    value = samples.cell_value(0, 1)
    assert wording.printed(value).nl == "400 kN"
    assert wording.printed(replace(value, value=400.25)).nl == "400,25 kN"


def test_an_open_interval():
    working = Working("qb_max.cpt", None, 12.0, math.inf, Text("", ""))
    assert wording.recomputed(working, samples.cell_value(0, 1)).nl == "≥ 12,0 kN"
