"""The generator's promises, checked without paaltoets."""

import ast
import json
import os
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

import pypdfium2
import pytest

from fixtures.generator import compose, samples, unrelated_pages, with_unrelated
from fixtures.generator.__main__ import main
from fixtures.generator.text.unrelated import TOPICS
from fixtures.generator.traits import CHOICES, HAZARDS, draw_traits

FIXTURES = Path(__file__).parents[2] / "fixtures"
PLAIN = {"hazard": None, "plots": False}


def page_texts(pdf):
    document = pypdfium2.PdfDocument(pdf)
    texts = ["".join(page.get_textpage().get_text_range().split()) for page in document]
    document.close()
    return texts


def spot(number):
    return number["page"], number["value"]


@pytest.mark.parametrize("seed", range(12))
def test_the_truth_stands_on_the_page(seed):
    pdf, truth = compose(seed, whole=seed % 3 == 0, **PLAIN)
    texts = page_texts(pdf)
    assert len(texts) == truth["pages"]
    assert [v for v in truth["values"] if v["text"].replace(" ", "") not in texts[v["page"] - 1]] == []


@pytest.mark.parametrize("seed", range(100, 108))
def test_errors_change_only_what_the_truth_lists(seed):
    sound, wrong = (compose(seed, planted=planted, producer="reportlab", **PLAIN)[1] for planted in (False, True))
    assert sound["planted"] == sound["known"] == []
    planted = {spot(error) for error in wrong["planted"]}
    changed = set(Counter(map(spot, wrong["values"])) - Counter(map(spot, sound["values"])))
    assert planted
    assert planted <= changed <= planted | {spot(number) for number in wrong["known"]}


def test_the_printed_rows_of_the_sound_sample_add_up():
    rows = defaultdict(list)
    for value in samples.sound()[1]["values"]:
        if value["section"] == "capacity" and "cpt" in value:
            rows[value["quantity"]].append(value["value"])
    assert len(rows["Rc_d"]) == 30
    for i, side in enumerate([0.32] * 15 + [0.35] * 15):
        r = {name: column[i] for name, column in rows.items()}
        assert r["qb_max"] == pytest.approx(0.35 * ((r["qc_I"] + r["qc_II"]) / 2 + r["qc_III"]), abs=0.085)
        assert r["Rb_cal"] == pytest.approx(1000 * side**2 * r["qb_max"], abs=50 * side**2 + 0.5)
        assert r["Rc_d"] == pytest.approx((r["Rb_cal"] + r["Rs_cal"]) / 1.39 / 1.2, abs=1.1)
        assert r["Rc_net_d"] == pytest.approx(r["Rc_d"] - r["Fnk_d"], abs=1)


@pytest.mark.parametrize("name", ["sound", "mistakes"])
def test_the_samples_are_up_to_date(name):
    """If not: python -m fixtures.generator.samples"""
    pdf, truth = getattr(samples, name)()
    stored = json.loads((FIXTURES / f"{name}.truth.json").read_text(encoding="utf-8"))
    assert (truth["values"], truth["planted"]) == (stored["values"], stored["planted"])
    assert page_texts(pdf) == page_texts((FIXTURES / f"{name}.pdf").read_bytes())


@pytest.mark.parametrize("producer", CHOICES["producer"])
def test_another_process_writes_the_same_bytes(producer, tmp_path):
    traits = {"producer": producer, "hazard": "owner-password", "font": "stix"}
    options = [f"--trait={name}={value}" for name, value in traits.items()]
    command = [sys.executable, "-m", "fixtures.generator", "--seeds", "7", "--planted", "--out", tmp_path, *options]
    subprocess.run(command, check=True, cwd=FIXTURES.parent, env=os.environ | {"PYTHONHASHSEED": "1"})
    pdf, truth = compose(7, planted=True, **traits)
    assert (tmp_path / "0007.pdf").read_bytes() == pdf
    assert json.loads((tmp_path / "0007.truth.json").read_text(encoding="utf-8")) == truth


def test_the_benchmark_seeds_hold_every_choice():
    drawn = [vars(draw_traits(seed)) for seed in range(300)]
    for name, choices in CHOICES.items():
        assert set(choices) <= {traits[name] for traits in drawn}, name
    assert {traits["hazard"] for traits in drawn} == {None, *HAZARDS}


@pytest.mark.parametrize("hazard", ["scan", "no-unicode-map"])
@pytest.mark.parametrize("producer", CHOICES["producer"])
def test_the_ocr_hazards_leave_no_readable_digit(hazard, producer):
    pdf, _ = compose(8, hazard=hazard, producer=producer, font="stix", layout="sentences", plots=False, cover=False)
    assert not any(letter.isdigit() for text in page_texts(pdf) for letter in text)


@pytest.mark.parametrize("seed", range(3))
def test_a_whole_report_adds_no_result_and_its_contents_are_right(seed):
    options = {"planted": False, "wording": "nen", "cover": False, **PLAIN}
    (pdf, whole), (_, bare) = compose(seed, whole=True, **options), compose(seed, **options)
    results = [Counter(v["value"] for v in truth["values"] if v["role"] == "derived") for truth in (whole, bare)]
    assert results[0] == results[1]
    assert whole["pages"] >= bare["pages"] + 3
    document = pypdfium2.PdfDocument(pdf)
    lines = document[0].get_textpage().get_text_range().partition("Inhoud")[2].splitlines()
    document.close()
    entries = [found.groups() for line in lines if (found := re.fullmatch(r"([\d. ]*[A-Z][a-zö ]+?)[ .]+(\d+)", line))]
    texts = page_texts(pdf)
    assert len(entries) >= 8
    assert [title for title, page in entries if title.replace(" ", "") not in texts[int(page) - 1]] == []


@pytest.mark.parametrize("topic", TOPICS)
def test_unrelated_pages_hold_numbers_and_differ_by_seed(topic):
    texts = ["".join(page_texts(unrelated_pages(seed, [topic]))) for seed in range(4)]
    assert len(set(texts)) == 4
    assert min(len(re.findall(r"\d", text)) for text in texts) > 20


@pytest.mark.parametrize("after", [None, 0, 3, 8])
def test_unrelated_pages_go_anywhere_and_the_others_stay_as_they_were(after):
    pdf = (FIXTURES / "sound.pdf").read_bytes()
    longer, moved = with_unrelated(pdf, 5, after=after)
    texts = page_texts(longer)
    assert [texts[page - 1] for page in moved.values()] == page_texts(pdf)
    added = [page for page in range(1, len(texts) + 1) if page not in moved.values()]
    assert [texts[page - 1] for page in added] == page_texts(unrelated_pages(5))
    assert after is None or added[0] == after + 1


def test_a_report_of_a_given_length():
    pdf, truth = compose(3, pages=20)
    assert len(page_texts(pdf)) == 20
    assert max(value["page"] for value in truth["values"]) >= 17


@pytest.mark.parametrize("options", [["--seeds", "5:2"], ["--trait", "font=comic"], ["--seeds", "1", "--pages", "2"]])
def test_a_bad_option_is_refused(options, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["--out", str(tmp_path), *options])
    assert "error:" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_the_generator_imports_nothing_of_the_product():
    nodes = [node for path in (FIXTURES / "generator").rglob("*.py") for node in ast.walk(ast.parse(path.read_bytes()))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert "numpy" in modules
    assert [module for module in modules if module.startswith("paaltoets")] == []
