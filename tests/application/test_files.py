"""Zips, folders and portfolios, through the API and the command."""

import io
import json
import zipfile
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

import paaltoets
from paaltoets import application, render
from paaltoets.application import files
from paaltoets.cli import main
from paaltoets.model import InputError
from paaltoets_schemas import result_schema
from tests.pdf.making import edited, made, prose

ADVICE = (Path(__file__).parents[2] / "fixtures" / "mistakes.pdf").read_bytes()


def plan(canvas):
    canvas.drawString(700, 60, "Palenplan 1:100")
    canvas.drawString(700, 700, "8 st. prefab <b>paal</b> 110x110, ppn NAP -3,00 m, Fd = 165 kN")


PLAN = made(plan, size=(1191, 842))


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def names(members):
    return [each.name for each in application.unpack([("a.zip", zipped(members))])]


def test_names_are_paths_in_the_zip_and_never_lead_out_of_it():
    members = {"../../x.pdf": PLAN, "C:\\map\\x.pdf": PLAN, "/x.pdf": PLAN, "__MACOSX/._x.pdf": b"-", "Thumbs.db": b"-"}
    assert names(members | {"in.zip": zipped({"s.gef": b"-"})}) == ["x.pdf", "map/x.pdf", "x (2).pdf", "in.zip/s.gef"]


def test_limits_on_depth_and_size(monkeypatch):
    deep = zipped({"c.zip": zipped({"d.zip": zipped({"x.pdf": PLAN})})})
    (member,) = application.unpack([("a.zip", zipped({"b.zip": deep}))])
    assert member.name == "b.zip/c.zip/d.zip" and "zips within zips" in member.problem.en
    monkeypatch.setattr(files, "MAX_TOTAL", 100)
    (member,) = application.unpack([("a.zip", zipped({"x.pdf": bytes(101)}))])
    assert "too large" in member.problem.en


@pytest.mark.parametrize(("content", "cause"), [(b"PK no zip", "damaged"), (zipped({}), "holds no files")])
def test_a_zip_that_cannot_be_used_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        application.unpack([("a.zip", content)])


def test_a_folder_with_a_damaged_pdf_and_no_advice(tmp_path):
    (tmp_path / "plan.pdf").write_bytes(PLAN)
    (tmp_path / "cut.pdf").write_bytes(ADVICE[:500])
    result = paaltoets.verify(tmp_path)
    assert [(each.name, each.role) for each in result.documents] == [("cut.pdf", "other"), ("plan.pdf", "pile_plan")]
    assert result.verdict == "incomplete" and "cut off" in result.documents[0].remark.en
    assert [(pile.size_mm, pile.tip_level, pile.count) for pile in result.planned_piles] == [(110, -3, 8)]
    assert "plan.pdf" in render.report_html(result)


def carrying(content, attached):
    return edited(content, lambda writer: [writer.add_attachment(*each) for each in attached.items()])


def ids_named(result):
    findings, piles = result["findings"], result["planned_piles"]
    named = {key for each in findings for key in (*each["blamed"], *each["related"], each["effect"].get("capacity"))}
    return (named | {key for each in piles for key in (*each["values"], each.get("capacity"))}) - {None}


def test_each_pdf_of_a_portfolio_gets_the_result_of_its_own_pages(tmp_path, capsys):
    cover = made(lambda canvas: canvas.drawString(99, 700, "Portfolio"))
    attached = {"advies.pdf": ADVICE, "stukken.zip": zipped({"<i>plan.pdf": PLAN}), "brief.pdf": made(prose)}
    (tmp_path / "map.pdf").write_bytes(carrying(cover, attached))
    out, name = tmp_path / "out", "map.pdf/stukken.zip/<i>plan.pdf"
    assert main(["verify", str(tmp_path / "map.pdf"), "--out", str(out)]) == 1
    assert "[fout, funderingsadvies" in capsys.readouterr().out
    page = (out / "report.html").read_text("utf-8")
    assert "<figcaption>map.pdf/stukken.zip/&lt;i&gt;plan.pdf" in page and "<i>plan" not in page

    own = json.loads((out / "result.json").read_text("utf-8"))
    assert (own["source"]["name"], own["verdict"], own["values"], own["findings"]) == (
        "map.pdf",
        "discrepancies",
        [],
        [],
    )
    listed = {each["name"]: (each["role"], each.get("result", "").rpartition("/")[0][14:]) for each in own["documents"]}
    assert listed == {
        "map.pdf": ("other", ""),
        "map.pdf/advies.pdf": ("advice", "advies"),
        "map.pdf/brief.pdf": ("other", ""),
        name: ("pile_plan", "i-plan"),
    }
    named = {gap["document"]: gap["blocking"] for gap in own["gaps"] if "not part of this" in gap["reason"]["en"]}
    assert named == {"map.pdf/advies.pdf": True, "map.pdf/brief.pdf": False, name: True}

    rules = {}
    for each in own["documents"]:
        path = out / each.get("result", "result.json")
        result = json.loads(text := path.read_text("utf-8"))
        assert Draft202012Validator(result_schema()).is_valid(result) and path.with_name("report.html").exists()
        assert render.result_json(render.load_result(text)) == text
        assert {value["document"] for value in result["values"]} <= {result["source"]["name"]}
        assert ids_named(result) <= {value["id"] for value in result["values"]}
        rules[result["source"]["name"]] = {f["rule"] for f in result["findings"] if f["severity"] == "error"}
    assert "calc-mismatch" in rules["map.pdf/advies.pdf"] and {"plan-size", "plan-tip"} & rules[name]
