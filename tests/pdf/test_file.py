import hashlib
import io
import os

import pypdf
import pytest
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    NameObject,
    NumberObject,
    TextStringObject,
)

from paaltoets import pdf, second_core
from paaltoets.model import Box, InputError
from paaltoets.pdf import file as module
from paaltoets.pdf import text
from paaltoets.pdf.native import MAX_PIXELS
from tests.pdf.making import TABLE, edited, made, read, table, texts, word

SOUND = made(table)


def refusal(source, password=None):
    with pytest.raises(InputError) as raised:
        pdf.open_pdf(source, password)
    assert "\n" not in raised.value.text.nl + raised.value.text.en
    return raised.value


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04 a Word file", "not a PDF"),
        (SOUND[: len(SOUND) // 2], "cut off"),
        (SOUND + b"\n9 0 obj\n<< /Length 900 >>\nstream\nan update that bre", "cut off"),
        (b"%PDF-1.7\nnothing\n%%EOF\n", "damaged"),
    ],
    ids=["empty", "other", "half", "half an update", "hollow"],
)
def test_a_bad_file_is_refused_by_name_and_cause(tmp_path, content, cause):
    path = tmp_path / "advies {één}.pdf"
    path.write_bytes(content)
    message = str(refusal(path))
    assert cause in message and path.name in message


def test_a_missing_file_and_a_folder(tmp_path):
    assert "does not exist" in str(refusal(tmp_path / "nothing.pdf"))
    assert "is a folder" in str(refusal(tmp_path))


def test_padding_around_a_pdf_is_no_damage():
    assert texts(read(b"\xef\xbb\xbf" + SOUND + b"\0" * 5000)[0]) == TABLE


def test_passwords():
    locked = edited(SOUND, lambda writer: writer.encrypt("géheim", algorithm="AES-256"))
    for password, cause in [(None, "locked"), ("fout", "wrong")]:
        error = refusal(locked, password)
        assert isinstance(error, pdf.PasswordError)
        assert cause in error.text.en and "password" in error.text.en and "wachtwoord" in error.text.nl
    with pdf.open_pdf(locked, "géheim") as file:
        assert texts(pdf.read_text(file).pages[0]) == TABLE


def test_a_file_that_only_forbids_copying_opens_with_any_password():
    guarded = edited(SOUND, lambda writer: writer.encrypt("", "owner", permissions_flag=0))
    with pdf.open_pdf(guarded, "meant for another file") as file:
        assert texts(pdf.read_text(file).pages[0]) == TABLE


def test_limits(tmp_path, monkeypatch):
    writer, out = pypdf.PdfWriter(), io.BytesIO()
    for _ in range(2001):
        writer.add_blank_page(595, 842)
    writer.write(out)
    assert "2001 pages" in str(refusal(out.getvalue()))
    monkeypatch.setattr(module, "MAX_BYTES", 1_000_000)
    (tmp_path / "large.pdf").write_bytes(SOUND + b"\0" * 1_000_000)
    assert "limit of 1 MB" in str(refusal(tmp_path / "large.pdf"))


def test_a_huge_page_is_drawn_within_the_pixel_cap():
    with pdf.open_pdf(made(table, size=(14400, 14400))) as file:
        width, height = file.image(1, dpi=300).size
    assert width == height and width * height <= MAX_PIXELS


def test_the_source_and_a_crop():
    with pdf.open_pdf(SOUND, name="a.pdf") as file:
        assert (file.source.name, file.source.sha256) == ("a.pdf", hashlib.sha256(SOUND).hexdigest())
        crop = file.image(1, word(pdf.read_text(file).pages[0], "1184").box, dpi=144)
        assert crop.height == 20 and crop.convert("L").getextrema()[0] < 80
        assert file.image(1, Box(0, 0, 50, 50)).convert("L").getextrema() == (255, 255)
        assert file.image(1, Box(-90, -90, -10, -10)).size == (1, 1)
        with pytest.raises(InputError, match="no page 2"):
            file.image(2)


def test_a_page_that_is_no_page_fails_alone():
    def spoil(writer):
        writer.root_object["/Pages"]["/Kids"][1] = NumberObject(7)

    pages = read(edited(made(table, table, table), spoil))
    assert [page.kind for page in pages] == ["text", "failed", "text"]


def test_a_page_that_does_not_unpack_is_failed_and_an_empty_one_blank():
    def spoil(writer):
        stream = DecodedStreamObject()
        stream.set_data(bytes(range(200)))
        stream[NameObject("/Filter")] = NameObject("/FlateDecode")
        writer.pages[0][NameObject("/Contents")] = writer._add_object(stream)

    pages = read(edited(made(table, lambda canvas: None, table), spoil))
    assert [page.kind for page in pages] == ["failed", "blank", "text"]


def test_attachments_of_the_document_and_of_its_annotations(monkeypatch):
    def attach(writer):
        writer.add_attachment("C:\\werk\\sondering één.gef", b"#GEFID= 1,1,0")
        writer.add_attachment("large.bin", b"0" * 2000)
        stream = DecodedStreamObject()
        stream.set_data(b"<xml/>")
        embedded = DictionaryObject({NameObject("/F"): writer._add_object(stream)})
        spec = DictionaryObject({NameObject("/F"): TextStringObject("S02.xml"), NameObject("/EF"): embedded})
        fields = {"/Subtype": NameObject("/FileAttachment"), "/FS": spec}
        fields["/Rect"] = ArrayObject(map(NumberObject, (0, 0, 20, 20)))
        writer.add_annotation(0, DictionaryObject({NameObject(key): value for key, value in fields.items()}))

    monkeypatch.setattr(module, "MAX_ATTACHMENT", 1000)
    with pdf.open_pdf(edited(SOUND, attach)) as file:
        pdf.read_text(file)
        assert dict(file.attachments()) == {
            "sondering één.gef": b"#GEFID= 1,1,0",
            "large.bin": b"",
            "S02.xml": b"<xml/>",
        }


@pytest.mark.skipif(second_core.cores() < 2, reason="this machine has one core")
def test_the_second_core_reads_the_pages_of_a_locked_file_as_the_first_does(monkeypatch):
    monkeypatch.setattr(text, "_PAGES_PER_SHARE", 2)
    data = made(*(lambda canvas, n=n: canvas.drawString(50, 700, f"Rc;d = {n}00 kN") for n in range(5)), encrypt="café")
    with pdf.open_pdf(data, "café") as file:
        alone = pdf.read_text(file)
        with second_core.engaged():
            monkeypatch.setattr(text, "_read_page", None)  # so that this process cannot have read any
            shared = pdf.read_text(file, lambda *step: second_core.later(os.getpid)())  # waits for the other
    assert shared == alone
    assert [line.text for page in shared.pages for line in page.lines] == [f"Rc;d = {n}00 kN" for n in range(5)]
