import io

import docx
import pytest

from paaltoets.model import Text
from paaltoets.store.database import open_store
from paaltoets.web import work
from paaltoets.web.flags import for_the_page
from paaltoets.web.settings import Office

POLICY = b"[limits]\nmin_cpts = 4\n"


def test_a_letterhead_starts_from_the_standard_one(client, desk, set_up):
    own, output = docx.Document(io.BytesIO(client.get("/settings/letterhead").content)), io.BytesIO()
    own.add_paragraph("Gemeente Nergenshuizen")
    own.save(output)
    set_up("letterhead", ("..\\<b>eigen.docx", output.getvalue()))
    assert desk.template == client.get("/settings/letterhead").content == output.getvalue()
    assert "&lt;b&gt;eigen.docx" in client.get("/settings").text
    set_up("letterhead", reset=1)
    assert desk.template is None


def test_a_municipality_replaces_the_conditions(desk, set_up):
    assert "palenplan" in desk.office.conditions("nl")[0]
    set_up("conditions", conditions=" Eén.\r\n\r\nTwee. ")
    assert desk.office.conditions("nl") == ["Eén.", "Twee."]


@pytest.mark.parametrize(
    ("name", "files", "message"),
    [
        ("policy", [("ons beleid.toml", b"[limits]\nmin_cpt = 4")], "ons beleid.toml"),
        ("vocabulary", [("woorden.toml", b'onzin = "x"')], "woorden.toml"),
        ("letterhead", [("brief.doc", b"\xd0\xcf")], "geen Word-document"),
        ("policy", [], "Kies één bestand"),
    ],
)
def test_an_unusable_file_is_refused_and_the_settings_stay(desk, set_up, name, files, message):
    set_up("policy", ("beleid.toml", POLICY))
    before = desk.office.stored()
    assert message in set_up(name, *files).json()["error"]
    assert desk.office.stored() == before and desk.settings.policy.limits.min_cpts == 4


def test_what_was_given_at_the_start_comes_before_what_is_stored(tmp_path):
    given = tmp_path / "start.toml"
    given.write_text('Fnk_d = "Sleep"')
    with open_store(tmp_path / "store.sqlite") as store:
        office = Office(store, work.load_settings(vocabulary=given), None)
        office.put("policy", "A", "beleid.toml", POLICY)
        office.put("vocabulary", "A", "woorden.toml", b'Fnk_d = "Hang"')
        assert [name for name, _ in office.for_the_check().files] == ["beleid.toml", "start.toml"]
        assert office.is_fixed("vocabulary") and not office.is_fixed("policy")


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("Overgeslagen: geen tekst. Lees haar met --ocr all.", "Overgeslagen: geen tekst."),
        ("a.pdf is beveiligd; geef dat op (--password).", "a.pdf is beveiligd."),
        ("oud--nieuw.pdf is leeg. Kies een ander.", "oud--nieuw.pdf is leeg. Kies een ander."),
    ],
)
def test_the_page_names_no_option_of_the_command_line(message, shown):
    assert for_the_page(Text(message, message)).nl == shown
