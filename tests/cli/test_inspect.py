import tomllib
from pathlib import Path

import pytest
from PIL import Image

from paaltoets.cli import main
from paaltoets.render import inspection
from tests.render import samples


@pytest.fixture
def inspect(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("a.pdf").write_bytes(samples.pdf())

    def run(*args):
        status = main(["inspect", "a.pdf", "--lang", "en", *args])
        return status, "".join(capsys.readouterr())

    return run


def test_the_page_is_drawn_and_told(inspect):
    status, told = inspect("--page", "1")
    assert status == 0
    assert "Rc;net;d [kN] -> Rc_net_d [kN] 340; 360; 380" in " ".join(told.split())
    with Image.open("outputs/a/page-1.png") as picture:
        box = samples.place(9, 3)
        around = picture.crop([round(edge * 150 / 72) for edge in box])
        assert any(abs(red - blue) > 5 or abs(red - green) > 5 for _, (red, green, blue) in around.getcolors(9999))
        assert picture.width > 595 * 150 / 72 + 300


def test_each_step_is_shown(inspect):
    told = " ".join(inspect("--page", "1")[1].split())
    assert "table calculation ppn" in told
    assert "Rc;net;d [kN] 340; … Rc_net_d 14" in told and "Kx 7; … - => ?" in told


def test_the_snippet_teaches_the_unknown_header(inspect):
    (line,) = [line for line in inspect("--page", "1")[1].splitlines() if line.startswith('# QUANTITY = ["Kx')]
    Path("words.toml").write_text(line.replace("# QUANTITY", "n_piles"), encoding="utf-8")
    status, told = inspect("--page", "1", "--vocabulary", "words.toml")
    assert status == 0 and "Kx -> n_piles" in " ".join(told.split()) and '["Kx' not in told


def test_a_snippet_is_toml_whatever_the_header_holds():
    header = 'a "b" \\ ξ [MPa]'
    lines = list(inspection.snippet([header], "en"))
    assert tomllib.loads("\n".join(lines)) == {}
    assert tomllib.loads(lines[-1].replace("# QUANTITY", "qc")) == {"qc": [header]}
    assert "qb_max" in " ".join(lines) and "Rc_d" not in " ".join(lines)


@pytest.mark.parametrize("page", ["0", "2"])
def test_a_page_that_is_not_there(inspect, page):
    assert inspect("--page", page) == (2, f"paaltoets: a.pdf has no page {page}; choose 1 to 1.\n")
