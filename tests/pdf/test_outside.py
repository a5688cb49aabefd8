"""On the outside material, where it is there."""

import json
import re
from collections import Counter

import pytest

from paaltoets import pdf
from tests.pdf.making import read, words


def missing(path, pages):
    def digits(text):
        return re.sub(r"[–−]\s*", "-", text)

    truth = json.loads(path.with_suffix(".truth.json").read_text(encoding="utf-8"))["values"]
    lines = [(page.number, digits(line.text)) for page in pages for line in page.lines]
    found = Counter((number, text) for number, line in lines for text in re.findall(r"-?\d+(?:[.,]\d+)*", line))
    return Counter((value["page"], digits(value["text"])) for value in truth) - found


def test_every_number_of_every_hazard_is_read(shared):
    paths = sorted((shared / "hazards").glob("*.pdf"))
    assert paths
    for path in paths:
        assert not missing(path, read(path, "auto")), path.name


def test_every_number_of_a_scanned_report_is_read_without_doubt(shared):
    path = shared / "reports" / "A-scan.pdf"
    pages = read(path, "auto")
    assert not missing(path, pages)
    assert not [w.text for page in pages for w in words(page) if w.doubtful and re.fullmatch(r"[-\d,]+", w.text)]


def test_prose_without_a_unicode_map_is_skipped(shared):
    pages = read(shared / "reports" / "B.pdf", "auto", found_elsewhere=True)
    assert {page.number: page.kind for page in pages if page.kind != "text"} == dict.fromkeys(range(3, 7), "skipped")


def test_pdfs_on_other_subjects_open(shared):
    for path in sorted((shared / "pdf-samples").glob("*.pdf")):
        if re.search("password|protected", path.name):
            with pytest.raises(pdf.PasswordError):
                pdf.open_pdf(path)
        else:
            assert "failed" not in {page.kind for page in read(path)}, path.name
