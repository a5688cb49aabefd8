import json
import shutil
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator
from pypdf import PdfWriter

from paaltoets import render
from paaltoets.cli import main
from paaltoets_schemas import result_schema
from tests.render import samples

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"


def verify(*args):
    return main(["verify", *map(str, args)])


def written(folder):
    return json.loads((folder / "result.json").read_bytes(), parse_constant=pytest.fail)


def test_a_report_with_mistakes(tmp_path, capsys):
    assert verify(FIXTURES / "mistakes.pdf", "--out", tmp_path, "--lang", "en", "--edition", "2025") == 1
    plain = written(tmp_path)
    Draft202012Validator(result_schema()).validate(plain)
    assert plain["verdict"] == "discrepancies" and plain["under_edition"]
    assert (
        render.load_result(render.result_json(render.load_result(json.dumps(plain)), "nl")).findings[0].message.en
        == plain["findings"][0]["message"]
    )
    assert "data:image/png" in (tmp_path / "report.html").read_text(encoding="utf-8")
    out, err = capsys.readouterr()
    assert out.startswith("mistakes.pdf: Errors found") and str(tmp_path / "report.html") in out
    assert err == ""


def test_a_sound_report_gives_the_same_bytes_twice_in_the_default_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(FIXTURES / "sound.pdf", "één advies.PDF")
    assert verify("één advies.PDF") == verify("één advies.PDF", "--out", "again") == 0
    for name in ("report.html", "result.json"):
        assert Path("outputs", "één advies", name).read_bytes() == Path("again", name).read_bytes()


def test_a_locked_pdf_without_a_calculation(tmp_path, capsys):
    writer = PdfWriter()
    writer.add_blank_page(595, 842)
    writer.encrypt("geheim")
    writer.write(tmp_path / "a.pdf")
    assert verify(tmp_path / "a.pdf", "--out", tmp_path / "out") == 2
    assert "wachtwoord" in capsys.readouterr().err
    assert verify(tmp_path / "a.pdf", "--out", tmp_path / "out", "--password", "geheim") == 3
    assert written(tmp_path / "out")["verdict"] == "incomplete"


@pytest.mark.parametrize(
    ("args", "told"),
    [
        (["missing.pdf"], "missing.pdf bestaat niet"),
        (["notes.txt"], "geen PDF"),
        (["a.pdf", "--out", "notes.txt"], "een bestand waar een map moet komen"),
        (["a.pdf", "--out", "notes.txt/deeper"], "Kan notes.txt"),
        (["a.pdf", "--policy", "notes.txt"], "notes.txt"),
        (["a.pdf", "--vocabulary", "notes.txt"], "notes.txt"),
        (["a.pdf", "--cpt", "missing.gef"], "missing.gef"),
    ],
)
def test_what_cannot_run_is_one_line_and_writes_nothing(args, told, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("a.pdf").write_bytes(samples.pdf())
    Path("notes.txt").write_text("geen rapport")
    assert verify(*args) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert told in line and "Onvoorzien" not in line
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.pdf", "notes.txt"]
