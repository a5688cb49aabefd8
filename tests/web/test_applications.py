"""A dossier of several files."""

import io
import zipfile

import pytest
from pypdf import PdfReader

from paaltoets.store.checks import Member
from paaltoets.web import members, pile_groups
from tests.web.drawn import advice, plan, zipped

ADVICE, PLAN = ("advies.pdf", advice()), ("palenplan.pdf", plan())


def roles(visitor):
    return {member.name: member.role for member in visitor.dossier.latest.members}


def test_a_zip_makes_one_dossier_whose_roles_can_be_changed(tab):
    visitor = tab(("aanvraag.zip", zipped(plan=plan(), advies=advice(), stuk=b"%PDF-1.4 half")))
    assert roles(visitor) == {
        "stukken/advies.pdf": "advice",
        "stukken/plan.pdf": "pile_plan",
        "stukken/stuk.pdf": "other",
    }
    assert "konden wij niet lezen: stukken/stuk.pdf" in visitor.get("conclusion").text
    assert visitor.get(f"files/{visitor.dossier.latest.members[1].key}").content == plan()
    assert visitor.get("pages/2/image").content != visitor.get("pages/1/image").content
    visitor.get("pages/3/image", 404)
    visitor.post("role", member="stukken/plan.pdf", role="other")
    assert roles(visitor)["stukken/plan.pdf"] == "other" and not visitor.review.result.planned_piles
    visitor.post("upload", [("stuk.zip", zipped(a=plan())[:60])], purpose="addition")
    assert "niet te openen" in visitor.dossier.refusal.data["reason"]["nl"]


def test_a_later_plan_never_replaces_the_advice_and_each_step_can_be_undone(tab):
    visitor = tab(("advies.pdf", advice(net="430")))
    (key,) = visitor.dossier.latest.check.keys.values()
    visitor.post("decide", finding=key, ruling="confirmed")
    visitor.post("upload", [PLAN])
    assert roles(visitor) == {"advies.pdf": "advice", "palenplan.pdf": "pile_plan"}
    assert key in visitor.dossier.latest.check.keys.values() and len(visitor.dossier.revisions) == 1

    visitor.post("upload", [("plan B.pdf", plan("370"))], purpose="revision")
    assert roles(visitor) == {"advies.pdf": "advice", "plan B.pdf": "pile_plan"} and visitor.dossier.latest.number == 2
    assert "palenplan.pdf → plan B.pdf" in visitor.get("changes").text
    stale = visitor.dossier.seen
    visitor.post("undo")
    assert list(roles(visitor)) == ["advies.pdf", "palenplan.pdf"] and len(visitor.dossier.revisions) == 1
    visitor.refused("undo", status=409, seen=stale)  # a second click must not take the addition too
    visitor.post("undo")
    assert list(roles(visitor)) == ["advies.pdf"] and not visitor.review.revision.undecided
    assert "vervallen" in visitor.refused("undo") and "Herziening ongedaan gemaakt" in visitor.get("history").text


@pytest.mark.parametrize(
    ("fresh", "left"),
    [
        ({"nieuw/blad 1.pdf": "pile_plan"}, {"advies.pdf", "blad 2.pdf"}),
        ({"blad 1b.pdf": "pile_plan"}, {"advies.pdf", "blad 1.pdf", "blad 2.pdf"}),  # nothing tells which
        ({"a.pdf": "pile_plan", "b.pdf": "pile_plan"}, {"advies.pdf"}),
        ({"herzien.pdf": "advice"}, {"blad 1.pdf", "blad 2.pdf"}),
    ],
)
def test_what_a_revision_leaves_in_place(fresh, left):
    def made(files):
        return [Member(name, name, role, ((595, 842),)) for name, role in files.items()]

    earlier = made({"advies.pdf": "advice", "blad 1.pdf": "pile_plan", "blad 2.pdf": "pile_plan"})
    assert {member.name for member in members.revised(earlier, made(fresh))} == {*fresh, *left}


def test_the_plan_fills_the_table_of_loads_and_its_finding_stands_on_its_own_page(tab):
    visitor = tab(ADVICE, PLAN)
    review = visitor.review
    (finding,) = [finding for finding in review.result.findings if finding.rule == "plan-load"]
    assert review.pages([finding]).nl == "palenplan, blz. 1" and review.places(finding)[0][0] == 2
    assert 'data-text="395"' in visitor.get("pages/2/marks").text and "395" not in visitor.get("pages/1/marks").text
    notes = PdfReader(io.BytesIO(visitor.post("export", annotate="palenplan.pdf").content)).pages[0].annotations
    assert any("395" in str(note.get_object()["/Contents"]) for note in notes)
    records = zipfile.ZipFile(io.BytesIO(visitor.post("export", kind="zip").content)).namelist()
    assert {"versie-1/palenplan met opmerkingen.pdf", "versie-1/toetsrapport.html"} <= set(records)

    loads = pile_groups.groups(review, "nl")
    assert [load.kn for load in loads] == [250, 395]
    assert "395 kN druk, bij een draagkracht van 380 kN (sondering S2, blz. 1). Dat is niet" in visitor.get("load").text
    assert "hoewel de belasting" in visitor.refused("conclude", outcome="approved", aware="1")
    table = {key: [getattr(load, key) for load in loads] for key in ("name", "direction", "choice")}
    assert "bij S7" in visitor.refused("design-load", **table, kn=["250", "395"], cpts=["", "S7"])
    visitor.post("design-load", **table, kn=["", "395"], cpts=["", "S1"])
    assert "van 403 kN" in visitor.get("load").text and not pile_groups.fails(visitor.review)
    visitor.post("design-load", remove="1")
    assert pile_groups.groups(visitor.review, "nl") == loads
