import json

from pypdf import PdfWriter

from paaltoets.cli import main
from tests.web.running import MISTAKES, SOUND

# The mistakes that were put into the sample, and what the sound one prints there.
PLANTED = {(1224, 881), (10, 7), (895, 765), (53, 35)}


def test_the_sound_sample_resolves_the_mistakes(capsys):
    assert main(["compare", str(MISTAKES), str(SOUND), "--json"]) == 0
    told = json.loads(capsys.readouterr().out)
    errors = [change for change in told["findings"] if change["old"] and change["old"]["severity"] == "error"]
    assert [change["fate"] for change in errors] == ["resolved"] * len(PLANTED)
    assert {(pair["old"]["value"], pair["new"]["value"]) for pair in told["values"]["changed"]} >= PLANTED
    assert not told["values"]["added"] and not told["values"]["removed"]


def test_a_revision_that_cannot_be_read_resolves_nothing(capsys, tmp_path):
    blank = PdfWriter()
    blank.add_blank_page(595, 842)
    blank.write(tmp_path / "blank.pdf")
    assert main(["compare", str(MISTAKES), str(tmp_path / "blank.pdf")]) == 3
    told = capsys.readouterr().out
    assert " 0 opgelost" in told and "geen berekening gelezen" in told and "--all toont ze alle" in told


def test_a_missing_file_is_one_line(capsys):
    assert main(["compare", "nergens.pdf", str(SOUND)]) == 2
    assert capsys.readouterr().err == "paaltoets: nergens.pdf bestaat niet.\n"
