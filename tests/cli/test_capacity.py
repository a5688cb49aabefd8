import json
import math
import shlex

import pytest
from pytest import approx

from paaltoets.cli import main

PILE = "--square 250 --alpha-p 0.7 --alpha-s 0.01 --shaft-from=-10"
LAYERS = "--layer=-10:klei:15:15:17,5 --layer=-20:zand:18:20:30 --groundwater=0"


@pytest.fixture
def run(tmp_path, capsys):
    """On 10 m of clay at 1 MPa over 10 m of sand at 10 MPa."""
    path = tmp_path / "DKM 1.csv"
    lines = (f"{-cm / 100:.2f},{1 if cm < 1000 else 10}" for cm in range(0, 2001, 2))
    path.write_text("level,qc\n" + "\n".join(lines))

    def run(options):
        status = main(["capacity", str(path), *shlex.split(options)])
        return status, *capsys.readouterr()

    return run


def test_json_has_an_object_for_each_tip_in_the_order_given(run):
    status, out, _ = run(f"{PILE} --tip=-15 --tip=-13 --json")
    deep, shallow = json.loads(out)
    assert status == 0
    expected = {"tip_level": -15, "qc_I": 10, "qc_II": 10, "qc_III": 10, "qb_max": 7, "Rb_cal": 437.5, "Rs_cal": 500}
    expected |= {"Rc_cal": 937.5, "Rc_k": 937.5 / 1.39, "Rc_d": 937.5 / 1.39 / 1.2, "xi3": 1.39, "beta": 1}
    assert {name: deep[name] for name in expected} == approx(expected)
    assert deep["band"]["Rb_cal"] == approx([437.5 * 0.99, 437.5 * 1.01])
    assert (shallow["tip_level"], shallow["Rs_cal"]) == (-13, approx(300))


def test_the_table_is_dutch_and_takes_commas_and_a_range(run):
    status, out, _ = run("--square 300 --pile-type B1 --shaft-from=-10 --tip=-14:-15:0,5 --fnk 100")
    rows = [line.split() for line in out.splitlines() if line.startswith("-1")]
    assert status == 0 and "αp = 0,7" in out
    assert [row[0] for row in rows] == ["-14,00", "-14,50", "-15,00"]
    assert rows[2][4:] == ["7,00", "630", "600", "1230", "737", "100", "637"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--round 300 --pile-type avegaarpaal", {"qc_III": 2, "qb_max": 0.56 * 6, "Rs_cal": math.pi * 0.3 * 300}),
        ("--round 300 --pile-type avegaarpaal --edition 2025", {"qc_III": 10, "qb_max": 3}),
        ("--square 250 --pile-type B1 --edition 2006", {"Rc_d": (625 + 500) * 0.72 / 1.2}),
        ("--square 250 --pile-type B1 --stiff", {"Rc_k": 937.5 / 1.26}),
        ("--square 250 --pile-type B1 --xi 1,3 --gamma 1", {"Rc_d": 937.5 / 1.3}),
        ("--round 273 --foot 290 --beta 0.88 --pile-type S1", {"Rb_cal": math.pi / 4 * 0.29**2 * 0.7 * 8800}),
        (f"--square 250 --pile-type B1 {LAYERS} --negative-to=-10", {"Fnk_d": 62.5, "Rc_net_d": 562.05 - 62.5}),
        (f"--square 250 --pile-type B1 {LAYERS} --ocr 4", {"qb_max": 3.5, "Rs_cal": 250}),
        (f"--square 250 --pile-type B1 {LAYERS} --tension", {"Rt_d": 350 / 1.39 / 1.35 / 1.5 + 0.0625 * 15 * 11.818}),
    ],
)
def test_options(run, options, expected):
    (row,) = json.loads(run(f"{options} --shaft-from=-10 --tip=-15 --json")[1])
    assert {name: row[name] for name in expected} == approx(expected, rel=1e-3)


@pytest.mark.parametrize("tip", ["NAP -14,50", "–14,5", "14,5 m - NAP"])
def test_numbers_as_a_report_writes_them(run, tip):
    (row,) = json.loads(run(f"{PILE} --tip '{tip}' --fnk '1 250' --xi 1.390 --json")[1])
    assert (row["tip_level"], row["Fnk_d"], row["xi3"]) == (-14.5, 1250, 1.39)


def test_a_cpt_that_is_too_short_gives_a_reason(run):
    status, out, err = run(f"{PILE} --tip=-15 --tip=-19.5 --json --lang en")
    short = json.loads(out)[1]
    assert (status, short["Rb_cal"], short["qc_I"]) == (3, None, None)
    assert "ends at NAP -20.00 m" in short["reason"] and short["reason"] in err
    assert run(f"{PILE} --tip=-19.5")[0] == 2


def test_without_zones_it_gives_a_second_opinion(run):
    options = "--square 250 --pile-type B1 --tip=-15 --tip=-19.5 --fnk 100 --tension"
    status, out, err = run(f"{options} --json")
    row, short = json.loads(out)
    assert (status, short["second_opinion"]) == (3, None) and "Aangenomen: er is gedeeld door ξ = 1,39" in err
    assert (row["friction_top"], row["Rc_net_d"]) == approx((-10, 937.5 / 1.668 - 100), rel=0.005)
    for opinion in (row["second_opinion"], row["second_opinion_tension"]):
        assert opinion["low"] < opinion["best"] < opinion["high"] < opinion["ceiling"]
    assert "plafond" in run(options)[1].splitlines()[3]
    assert "--shaft-from" in run(f"{options} {LAYERS}")[2]


def test_soft_soil_that_counts_as_sand_is_mentioned(run):
    assert "telt als zand, ook 4,0 m" in run(f"{PILE} --shaft-from=-6 --tip=-15")[1]


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ("--alpha-p 0.7 --alpha-s 0.01", "--round"),
        (f"{PILE} --round 300", "--round"),
        ("--round 0.3 --pile-type B1", "van 50 tot 5000"),
        ("--round 300 --alpha-p 0.7", "--alpha-s"),
        ("--round 300 --alpha-p nan --alpha-s 0.01", "--alpha-p"),
        ("--round 300 --pile-type vibropaal", "B3"),
        ("--round 300 --pile-type toverpaal", "geen bekend paaltype"),
        (f"{PILE} --fnk 1.250", "--fnk ‘1.250’ is dubbelzinnig"),
        (f"{PILE} --xi 0,72", "--edition"),
        (f"{PILE} --xi 1,39 --edition 2006", "--edition"),
        (f"{PILE} --foot 200", "kleiner"),
        (f"{PILE} --foot 900", "--beta"),
        (f"{PILE} --negative-to=-10", "--layer"),
        (f"{PILE} --layer=-10:klei:15:15:17", "--groundwater"),
        (f"{PILE} --layer=-10:kaas:15:15:17 --groundwater=0", "kaas"),
        (f"{PILE} {LAYERS} --layer=-5:klei:15:15:17", "vorige laag"),
        (f"{PILE} {LAYERS} --negative-to=-12", "--shaft-from"),
        (f"{PILE} --tip=-10:-15:0", "VAN:TOT:STAP"),
    ],
)
def test_bad_options_are_refused_by_name(run, options, named):
    status, out, err = run(f"--shaft-from=-10 --tip=-15 {options}")
    assert (status, out) == (2, "") and named in err and err.count("\n") == 1
