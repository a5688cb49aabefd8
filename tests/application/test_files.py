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
from tests.pdf.making import edited, made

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


def test_the_command_checks_a_portfolio(tmp_path):
    def attach(writer):
        writer.add_attachment("advies.pdf", ADVICE)
        writer.add_attachment("stukken.zip", zipped({"<i>plan.pdf": PLAN}))

    (tmp_path / "map.pdf").write_bytes(edited(made(lambda canvas: canvas.drawString(99, 700, "Portfolio")), attach))
    status = main(["verify", str(tmp_path / "map.pdf"), "--out", str(tmp_path / "out")])
    text = (tmp_path / "out" / "result.json").read_text("utf-8")
    result, name = json.loads(text), "map.pdf/stukken.zip/<i>plan.pdf"
    assert status == 1 and Draft202012Validator(result_schema()).is_valid(result)
    roles = {"map.pdf": "other", "map.pdf/advies.pdf": "advice", name: "pile_plan"}
    assert {each["name"]: each["role"] for each in result["documents"]} == roles
    assert {f["document"] for f in result["findings"] if f["rule"] in ("plan-size", "plan-tip")} == {name}
    assert render.result_json(render.load_result(text)) == text
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "<figcaption>map.pdf/stukken.zip/&lt;i&gt;plan.pdf" in page and "<i>plan" not in page
