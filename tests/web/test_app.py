import hashlib
import io
import json
import re
import zipfile

import docx
import openpyxl
import pytest
from pypdf import PdfReader, PdfWriter
from reportlab.pdfgen.canvas import Canvas

from paaltoets.archive.isolation import Limits
from paaltoets.web import work
from tests.web.drawn import small_report
from tests.web.running import MISTAKES, SOUND

REPORT, REVISED = ("advies.pdf", MISTAKES.read_bytes()), ("herzien.pdf", SOUND.read_bytes())
SCREENS = ("files", "review", "load", "changes", "conclusion", "history")
MARKUP = "=1+1 <script>x</script> \"'{{adres}}"


def altered(report, edit):
    writer, output = PdfWriter(clone_from=PdfReader(io.BytesIO(report))), io.BytesIO()
    edit(writer)
    writer.write(output)
    return output.getvalue()


def printed(visitor, page, text):
    return next(value for value in visitor.review.result.values if (value.page, value.text) == (page, text))


def key_of(visitor, value):
    review = visitor.review
    return review.revision.check.keys[next(f.id for f in review.result.findings if value.id in f.blamed)]


def letter_text(visitor):
    return "\n".join(
        p.text for p in docx.Document(io.BytesIO(visitor.post("export", kind="letter").content)).paragraphs
    )


def test_what_was_typed_or_uploaded_stays_text_everywhere(tab):
    visitor = tab((f"..\\..\\{MARKUP.replace('/', '')}.pdf", REPORT[1]), case_number=f"../{MARKUP}", reviewer=MARKUP)
    wrong = printed(visitor, 3, "1224")
    visitor.post("describe", case_number=f"../{MARKUP}\r\nX-Own: 1", address=MARKUP, applicant=MARKUP)
    visitor.post("decide", finding=key_of(visitor, wrong), ruling="confirmed", reason=MARKUP, request=MARKUP)
    visitor.post("remark", text=MARKUP + "\x0b", request=MARKUP, clause=MARKUP)
    visitor.post("conclude", outcome="rejected", explanation=MARKUP, aware=1)
    for page in (visitor.client.get("/"), *map(visitor.get, SCREENS)):
        assert not re.search(r"[ (]--[a-z]", page.text), "the page names an option of the command line"
        assert "<script>x" not in page.text and "&lt;script&gt;x" in page.text

    letter = visitor.post("export", kind="letter")
    assert "x-own" not in letter.headers and not set("/\\<\r\n") & set(letter.headers["content-disposition"])
    assert f"Verzoek: {MARKUP}" in [p.text for p in docx.Document(io.BytesIO(letter.content)).paragraphs]
    book = openpyxl.load_workbook(io.BytesIO(visitor.post("export", kind="workbook").content))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert MARKUP in [cell.value for cell in cells] and 1224 in [cell.value for cell in cells]
    assert "f" not in {cell.data_type for cell in cells}

    with zipfile.ZipFile(io.BytesIO(visitor.post("export", kind="zip").content)) as records:
        assert not any(".." in name.split("/") or "\\" in name or "<" in name for name in records.namelist())
        listed = dict(line.split("  ", 1)[::-1] for line in records.read("SHA256SUMS").decode().splitlines())
        assert set(listed) == set(records.namelist()) - {"SHA256SUMS"}
        assert all(hashlib.sha256(records.read(name)).hexdigest() == digest for name, digest in listed.items())
        for original in (REPORT[1], letter.content):
            assert hashlib.sha256(original).hexdigest() in listed.values()
        assert json.loads(records.read("dossier.json"))["state"] == "rejected"
        notes = PdfReader(io.BytesIO(records.read("versie-1/rapport met opmerkingen.pdf"))).pages[2].annotations
        assert any(MARKUP in note.get_object()["/Contents"] for note in notes)


def test_a_bad_upload_gets_a_message_and_the_dossier_keeps_what_it_had(tab, desk, monkeypatch):
    visitor = tab(REPORT)
    before = visitor.dossier.latest.check
    for files, message in (
        ([], "Kies eerst"),
        ([("leeg.pdf", b"")], "is leeg"),
        ([("brief.pdf", b"PK\x03\x04")], "geen PDF"),
        ([REPORT], "hetzelfde bestand"),
    ):
        assert message in visitor.refused("upload", files)
    for file, message in ((("half.pdf", REVISED[1][:5000]), "afgebroken"), (("1.gef", b"rubbish"), "1.gef")):
        visitor.post("upload", [file])
        assert (
            message in visitor.dossier.refusal.data["reason"]["nl"] and "niets toegevoegd" in visitor.get("files").text
        )
    monkeypatch.setattr(desk.readers, "limits", Limits(megabytes=1))
    visitor.post("upload", [REVISED])
    assert "geheugenlimiet" in visitor.get("files").text
    assert [revision.check for revision in visitor.dossier.revisions] == [before]


def test_a_correction_runs_the_checks_again_without_reading_the_pdf(tab, desk, monkeypatch):
    visitor = tab(REPORT)
    monkeypatch.setattr(desk, "readers", None)
    slip = printed(visitor, 5, "53,0")  # its digits were swapped
    key = key_of(visitor, slip)
    visitor.post("decide", finding=key, ruling="confirmed")
    stale = visitor.dossier.seen
    assert "dubbelzinnig" in visitor.refused("correct", kind="number", value=slip.id, number="1.035")
    visitor.post("correct", kind="number", value=slip.id, number="35,0")
    corrected = printed(visitor, 5, "53,0")
    assert (corrected.value, corrected.status, corrected.corrected_by) == (35, "verified", "Toetser A")
    shown = visitor.get(f"value?id={slip.id}").text
    assert "35,0" in shown and "Gecorrigeerd door Toetser A" in shown and "<b>53,0</b>" in shown
    assert "vervallen" in visitor.refused("decide", finding=key, ruling="confirmed")
    assert "ander tabblad" in visitor.refused("correct", status=409, seen=stale, kind="number", value=slip.id, number=1)
    visitor.post("uncorrect", correction=f"number:{slip.id}")
    assert printed(visitor, 5, "53,0").status == "discrepant" and key in visitor.dossier.latest.decisions


def test_naming_a_column_and_supplying_a_factor_bring_a_table_under_check(tab):
    visitor = tab(("klein.pdf", small_report()))
    (unknown,) = visitor.review.not_understood()
    assert printed(visitor, 1, "770").status == "unchecked"
    named = {"kind": "column", "value": unknown.id, "quantity": "Rs_cal"}
    assert "geen eenheid" in visitor.refused("correct", **named, unit="MPa")
    visitor.post("correct", **named, unit="KN")
    visitor.post("correct", kind="factor", quantity="xi3", number="1,32")
    assert [v.status for v in visitor.review.result.values if v.quantity == "Rc_d"] == ["verified"] * 2 + ["discrepant"]
    assert "Kolom benoemd door Toetser A" in visitor.get(f"value?id={unknown.id}").text
    assert "aangevuld door Toetser A" in visitor.get("value?id=supplied-xi3").text

    notes = PdfReader(io.BytesIO(visitor.post("export", kind="pdf").content)).pages[0].annotations
    shown = [str(note.get_object()["/Contents"]) for note in notes]
    shown += [visitor.get(part).text for part in ("review", "conclusion", "pages/1/marks")]
    assert any("hebben wij gerekend met ξ3 = 1,32" in text for text in shown)
    assert "Correctie van Toetser A: kolom ‘Zwaai" in visitor.get("review").text
    assert "770" in "".join(shown) and "Geheim" not in "".join(shown)
    assert "zwarte vlakken staat nog tekst (blz. 1)" in visitor.get("blacked-out").json()["notice"]


def test_the_download_of_the_annotated_report_warns_of_text_under_black_boxes(tab):
    visitor = tab(("klein.pdf", small_report()))
    assert "Geheim4711" in PdfReader(io.BytesIO(visitor.post("export", kind="pdf").content)).pages[0].extract_text()
    assert "ook tekst onder zwarte vlakken" in visitor.get("conclusion").text


def test_decisions_follow_findings_to_other_pages_and_the_old_version_is_closed(tab):
    visitor = tab(REPORT)
    for key in visitor.dossier.latest.check.keys.values():
        assert "reden" in visitor.refused("decide", finding=key, ruling="dismissed")
        visitor.post("decide", finding=key, ruling="dismissed", reason="besproken")
    visitor.post("upload", [("met voorblad.pdf", altered(REPORT[1], lambda writer: writer.insert_blank_page(index=0)))])
    review = visitor.review
    assert (review.revision.number, review.revision.undecided, set(review.fates.values())) == (2, 0, {"remains"})
    assert not review.comparison.changed and "overgenomen uit versie 1" in visitor.get("review").text
    assert "nieuwe versie" in visitor.refused("remark?v=1", text="te laat")
    for lang in ("en", "nl"):
        visitor.client.post("/preferences", data={"lang": lang})
        for screen in SCREENS:
            assert all(f'<html lang="{lang}">' in visitor.get(f"{screen}?v={n}").text for n in (1, 2))


def test_a_conclusion_is_the_persons_and_needs_a_look_at_what_is_open(tab):
    visitor = tab(REPORT)
    assert visitor.dossier.state == "review"
    assert "Kies een conclusie" in visitor.refused("conclude", aware=1)
    assert "Vink aan" in visitor.refused("conclude", outcome="approved")
    assert "geen enkele reden" in visitor.refused("conclude", outcome="conditional", aware=1)
    stale = visitor.dossier.seen
    # For 320 mm at NAP -15,00 m, DKM-3 gives 457 kN, which the summary rounds down to 455.
    visitor.post("design-load", kn="460", direction="compression", choice="compression|square 320 mm|-15.0")
    assert re.search(r"45[57] kN \(sondering DKM-3, blz. \d\). Dat is niet voldoende", visitor.get("conclusion").text)
    assert "460 kN" in visitor.refused("conclude", status=409, seen=stale, outcome="approved", aware=1)
    for outcome in ("approved", "conditional"):
        assert "Schrijf uw reden" in visitor.refused("conclude", outcome=outcome, aware=1)
    visitor.post("conclude", outcome="approved", explanation="De balk herverdeelt.", aware=1)
    assert re.search(r"akkoord.*hoewel de belasting hoger is.*\nDe balk herverdeelt", letter_text(visitor))
    assert visitor.dossier.latest.conclusion.event.data["undecided"] == len(visitor.review.points) > 0


def test_the_letter_takes_the_reviewers_words_conditions_and_date(tab):
    visitor = tab(("klein.pdf", small_report()))
    concluded = {"outcome": "conditional", "aware": 1, "condition": ["Eerst dit.", "Dan dat."]}
    assert "geen datum" in visitor.refused("conclude", **concluded, reply_by="31-02-2099")
    assert "verstreken" in visitor.refused("conclude", **concluded, reply_by="2020-01-01")
    visitor.post("conclude", **concluded, reply_by="2099-03-01")
    name, stale = re.search(r'name="(nl/closing@\w+)"', visitor.get("conclusion").text)[1], visitor.dossier.seen
    visitor.post("reword", **{name: MARKUP})
    for said in ("Eerst dit.\nDan dat.", "uiterlijk 1 maart 2099", MARKUP):
        assert said in letter_text(visitor)
    assert visitor.dossier.state == "conditional" and "<script>x" not in visitor.get("conclusion").text
    assert "ander tabblad" in visitor.refused("reword", status=409, seen=stale, **{name: "Anders."})
    assert "vervallen" in visitor.refused("reword", **{"nl/closing@0": "Anders."})
    visitor.post("reword", restore="nl/closing", **{name: MARKUP})
    assert "De opsteller blijft" in letter_text(visitor) and "Brief bewerkt" in visitor.get("history").text


def test_a_corrected_level_stays_below_nap(tab):
    output = io.BytesIO()
    canvas = Canvas(output)
    lines = ("Sondering 1, betonpaal 290 x 290 mm", "Paalpuntniveau : 14,5 m - NAP", "Rc;d = 600 kN", "Fnk;d = 100 kN")
    for index, line in enumerate((*lines, "Rc;net;d = 500 kN")):
        canvas.drawString(60, 780 - 16 * index, line)
    canvas.save()
    visitor = tab(("niveau.pdf", output.getvalue()))
    visitor.post("correct", kind="number", value=printed(visitor, 1, "14,5").id, number="14,6")
    assert printed(visitor, 1, "14,5").value == -14.6


def test_other_rules_change_nothing_until_the_reviewer_asks(tab, set_up):
    visitor = tab(REPORT)
    first = visitor.review.result.findings[0]
    assert set_up("policy", ("beleid.toml", f'off = ["{first.rule}"]'.encode())).status_code == 200
    assert "Opnieuw toetsen" in visitor.get("review").text and first in visitor.review.result.findings
    visitor.post("recheck")
    assert first.rule not in {finding.rule for finding in visitor.review.result.findings}
    assert [file.name for file in visitor.dossier.latest.check.setting_files] == ["beleid.toml"]


def test_a_password_is_asked_and_never_stored(tab, desk):
    password = "niet-op-schijf"
    visitor = tab(("dicht.pdf", altered(REPORT[1], lambda writer: writer.encrypt(password, algorithm="AES-256"))))
    assert 'type="password"' in visitor.get("files").text
    assert "onjuist" in visitor.refused("unlock", password="fout")
    visitor.post("unlock", password=password)
    assert visitor.get("pages/1/image").content.startswith(b"\x89PNG")
    stored = [desk.store.get(row["key"]) for row in desk.store.query("SELECT key FROM blobs")]
    assert not any(password.encode() in content for content in (desk.store.path.read_bytes(), *stored))
    desk.passwords.clear()  # as a restart does
    assert 'type="password"' in visitor.get("review").text and visitor.get("pages/1/image", 422)
    assert "wachtwoord" in visitor.refused("export", kind="pdf")
    with zipfile.ZipFile(io.BytesIO(visitor.post("export", kind="zip").content)) as records:
        assert "opmerkingen.pdf ontbreekt" in records.read("logboek.txt").decode()


def test_an_upload_that_waits_can_be_cancelled(tab):
    visitor = tab(("dicht.pdf", altered(REVISED[1], lambda writer: writer.encrypt("x"))))
    assert "nog gelezen" in visitor.refused("upload", [REPORT])
    visitor.post("cancel")
    assert visitor.dossier.state == "empty"


def test_a_capacity_shows_the_picture_of_its_cpt(tab):
    visitor = tab(REVISED)
    value = next(value for value in visitor.review.result.values if value.second_opinion)
    assert "/cpt.svg?v=1&amp;name=" in visitor.get(f"value?id={value.id}").text
    picture = visitor.get(f"cpt.svg?name={value.second_opinion.cpt}")
    assert picture.headers["content-type"] == "image/svg+xml" and "beste schatting" in picture.text


def test_cpt_files_can_be_added_named_and_set_aside(tab):
    visitor = tab(REVISED)
    rows = "".join(f"{-0.6 - step / 10:.1f},{1 if step < 120 else 12}\n" for step in range(240))
    visitor.post("upload", [("meting.csv", f"level,qc\n{rows}".encode())])
    (file,) = visitor.dossier.latest.check.cpts
    assert "Hoort bij geen sondering" in visitor.get("files").text
    visitor.post("cpt", file=file.key, cpt="DKM-2")
    assert [use.cpt for use in visitor.review.result.cpts if use.trace.source == "meting.csv"] == ["DKM-2"]
    visitor.post("cpt", file=file.key, remove=1)
    assert not visitor.dossier.latest.check.cpts and len(visitor.dossier.revisions) == 1


def test_the_list_is_searched_without_case_or_accents(tab, client):
    tab(case_number="OV-77", address="Curaçaostraat 3")
    for query, found in (("curacao ov-77", True), ("wacht", True), ("curacao 78", False), ("%", False)):
        assert ("Curaçaostraat" in client.get("/", params={"q": query}).text) is found


def test_the_list_shows_who_must_do_what_by_when(tab, client):
    tab(case_number="PL-later", assignee="Toetser A", due="2099-01-01")
    late = tab(case_number="PL-laat", due="2021-02-03")
    tab(case_number="PL-zonder")
    late.post("assign", assignee="Toetser B", due="2020-02-03")
    late.post("describe", case_number="PL-laat", address="Dijk 2")
    listed = client.get("/", params={"q": "PL-"}).text
    assert re.findall(r">(PL-\w+)<", listed) == ["PL-laat", "PL-later", "PL-zonder"]
    assert "te laat: 3 februari 2020" in listed and "Toetser B, 3 februari 2020" in late.get("history").text
    assert re.findall(r">(PL-\w+)<", client.get("/", params={"q": "PL-", "mine": 1}).text) == ["PL-later"]


def test_a_dossier_is_removed_for_good_and_the_store_records_it(tab, client, desk):
    report = ("klein.pdf", small_report())
    other, visitor = tab(report), tab(report, case_number="WEG-1", address="Verdwenenlaan 9")
    stale = visitor.dossier.seen
    visitor.post("remark", text="Nog in behandeling.")
    assert "reden" in visitor.refused("remove", confirm="WEG-1")
    assert "typ ter bevestiging" in visitor.refused("remove", confirm="WEG-2", reason="ingetrokken")
    assert "ander tabblad" in visitor.refused("remove", status=409, seen=stale, confirm="WEG-1", reason="ingetrokken")
    fields = {"seen": visitor.dossier.seen, "confirm": "weg-1", "reason": "ingetrokken"}
    assert visitor.send(f"{visitor.base}/remove", fields).json() == {"location": "/"}
    assert "verwijderd door Toetser A" in visitor.get("files", 404).text
    assert "<b>WEG-1</b> ingetrokken" in client.get("/").text and b"Verdwenenlaan" not in desk.store.path.read_bytes()
    assert other.get(f"files/{other.dossier.latest.report.key}").content == report[1]


def test_nothing_is_recorded_without_a_name(tab):
    visitor = tab()
    visitor.client.cookies.clear()
    assert "uw naam" in visitor.refused("describe", case_number="anders")


@pytest.mark.parametrize("address", ["nothing", "pages/1/image", "value?id=x", "files/" + "0" * 64])
def test_what_is_not_there_is_a_message(tab, address):
    assert "Naar de dossiers" in tab().get(address, 404).text


def test_settings_change_their_fingerprint(tmp_path):
    policy = tmp_path / "beleid.toml"
    policy.write_text("[limits]\nmin_cpts = 4\n")
    assert work.load_settings(policy).fingerprint != work.load_settings().fingerprint
