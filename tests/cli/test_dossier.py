import json
import zipfile

import docx
import openpyxl
import pytest
from pypdf import PdfReader

from paaltoets.cli import main
from paaltoets.store.database import open_store
from paaltoets.store.dossiers import Dossiers
from paaltoets.store.dossiers_state import Details
from tests.web.drawn import advice, plan, zipped
from tests.web.running import MISTAKES


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    store = str(tmp_path_factory.mktemp("dossier") / "store.sqlite")

    def run(*args):
        return main(["dossier", *map(str, args), "--store", store])

    assert run("add", "Z/1", MISTAKES, "--address", "Proefkade 1", "--reviewer", "Toetser A") == 0
    return run


def test_list(run, capsys):
    assert run("list", "--json") == 0
    (listed,) = json.loads(capsys.readouterr().out)
    assert (listed["case_number"], listed["state"], listed["revisions"]) == ("Z/1", "review", 1)


def test_add_takes_a_zip_and_then_an_addition(tmp_path, capsys):
    store, bundle, sheet = (tmp_path / name for name in ("store.sqlite", "aanvraag.zip", "blad 2.pdf"))
    bundle.write_bytes(zipped(advies=advice(), plan=plan()))
    sheet.write_bytes(plan("370"))
    assert main(["dossier", "add", "Z-2", str(bundle), "--store", str(store)]) == 0
    assert "stukken/plan.pdf: palenplan" in capsys.readouterr().out
    assert main(["dossier", "add", "Z-2", str(sheet), "--as", "addition", "--store", str(store)]) == 0
    with open_store(store) as opened:
        (version,) = Dossiers(opened).find("Z-2").revisions
    assert [member.role for member in version.members] == ["advice", "pile_plan", "pile_plan"]


def test_the_four_files(run, tmp_path):
    for kind in ("letter", "pdf", "workbook", "zip"):
        assert run(kind, "z/1", "--out", tmp_path, "--lang", "en") == 0
    assert docx.Document(str(tmp_path / "Z_1 letter.docx")).paragraphs[0].text == "DRAFT"
    notes = PdfReader(tmp_path / "Z_1 annotated report.pdf").pages[2].annotations
    assert any("1224" in note.get_object()["/Contents"] for note in notes)
    assert {"Review", "Findings", "Values"} <= set(openpyxl.load_workbook(tmp_path / "Z_1 workbook.xlsx").sheetnames)
    with zipfile.ZipFile(tmp_path / "Z_1 dossier.zip") as records:
        assert records.read("version-1/received/mistakes.pdf") == MISTAKES.read_bytes()


def test_a_municipality_adapts_the_template(run, tmp_path):
    own, letter = str(tmp_path / "sjabloon.docx"), str(tmp_path / "brief.docx")
    assert [main(["dossier", "template", own]) for _ in range(2)] == [0, 2], "an adapted template is never overwritten"
    template = docx.Document(own)
    template.add_paragraph("Gemeente Nergenshuizen, over {{adres}}")
    template.save(own)
    assert run("letter", "Z/1", "--letter-template", own, "--out", letter) == 0
    assert docx.Document(letter).paragraphs[-1].text == "Gemeente Nergenshuizen, over Proefkade 1"


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["letter", "Z/2"], "geen dossier Z/2"),
        (["letter", "Z/1", "--revision", "2"], "versies: 1"),
        (["letter", "Z/1", "--letter-template", MISTAKES], "geen Word-document"),
        (["add", "Z/1", MISTAKES], "hetzelfde bestand"),
        (["add", "Z/3", "nergens.pdf"], "bestaat niet"),
    ],
)
def test_what_cannot_be_done_is_one_line(run, capsys, args, message):
    assert run(*args) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_assign_and_remove(tmp_path, capsys):
    def run(*args):
        return main(["dossier", *args, "--store", str(tmp_path / "store.sqlite")])

    with open_store(tmp_path / "store.sqlite") as store:
        Dossiers(store).open("Toetser A", Details("Z/1"))
    assert [run("assign", "Z/1", *args) for args in (["--to", "Toetser B"], ["--due", "1-3-2027"])] == [0, 0]
    assert [run("assign", "Z/1", "--due", "morgen"), run("remove", "Z/1")] == [2, 2]
    capsys.readouterr()
    run("list", "--json")
    (listed,) = json.loads(capsys.readouterr().out)
    assert (listed["assignee"], listed["due"]) == ("Toetser B", "2027-03-01")
    assert [run("remove", "Z/1", "--reason", "ingetrokken"), run("letter", "Z/1")] == [0, 2]
