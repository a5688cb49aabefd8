import csv
import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from paaltoets.render import workbook
from tests.render import samples

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1+1", "#N/A"]


def records(sheet):
    heading, *rows = sheet.iter_rows(values_only=True)
    return [dict(zip(heading, row, strict=True)) for row in rows]


def test_numbers_are_numbers():
    book = load_workbook(io.BytesIO(workbook.xlsx(samples.result(), "nl")))
    assert book.sheetnames == ["Bevindingen", "Getallen", "Niet getoetst", "Rapporten"]
    wrong = next(row for row in records(book["Getallen"]) if row["Id"] == samples.WRONG)
    assert (wrong["Waarde"], wrong["Puntniveau (m NAP)"], wrong["Status"]) == (580, -14.5, "wijkt af")
    finding = records(book["Bevindingen"])[0]
    assert (finding["Nagerekend van"], finding["Gevolg (kN)"], finding["Gevolg (%)"]) == (519, 60, 10.3)


def with_labels(labels):
    result = samples.result()
    return replace(result, values=tuple(replace(result.values[0], label=label) for label in labels))


def test_text_stays_text():
    sheet = load_workbook(io.BytesIO(workbook.xlsx(with_labels([*FORMULAS, "a\x00\udce9"]), "en")))["Values"]
    assert [row["Printed label"] for row in records(sheet)] == [*FORMULAS, "a\ufffd\ufffd"]
    assert not [cell for row in sheet for cell in row if cell.data_type in "fe"]


def test_many_results_are_walked_once_and_overflow_to_a_next_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 101)
    workbook.write_xlsx(tmp_path / "all.xlsx", ((name, samples.result()) for name in "ab"), "en")
    book = load_workbook(tmp_path / "all.xlsx")
    assert (len(records(book["Values"])), len(records(book["Values 2"]))) == (100, 22)
    assert [row["Report"] for row in records(book["Reports"])] == ["a", "b"]


@pytest.mark.parametrize(("lang", "separator", "level"), [("nl", ";", "-14,5"), ("en", ",", "-14.5")])
def test_csv_as_excel_opens_it(tmp_path, lang, separator, level):
    values, findings = tmp_path / "values.csv", tmp_path / "findings.csv"
    workbook.write_csv(values, findings, iter([("a", samples.result()), ("b", with_labels(FORMULAS[:5]))]), lang)
    assert values.read_bytes().startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader(io.StringIO(values.read_text("utf-8-sig")), delimiter=separator))
    assert len(rows) == 1 + 61 + 5
    assert level in next(row for row in rows if row[-1] == samples.WRONG)
    assert all(f"'{formula}" in row for formula, row in zip(FORMULAS, rows[-5:], strict=False))
    assert len(findings.read_text("utf-8-sig").splitlines()) == 5
