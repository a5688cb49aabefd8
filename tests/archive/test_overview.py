"""The list, the overview and the export."""

import csv
import json
import re
import shutil
from urllib.parse import unquote

import pytest
from openpyxl import load_workbook

from paaltoets.archive import overview, pages
from paaltoets.archive.history import Run, Setup
from paaltoets.model import About, Gap, Text
from tests.archive.samples import entry, finding
from tests.archive.support import fill, pdf, results, run

MARKUP = '"></template><img src=x id=planted>'


@pytest.fixture
def checked(folder, store):
    run(fill(folder, {"a goed.pdf": pdf(1), "p #1/fout.pdf": pdf(2, planted=True), "stuk.pdf": b"x"}), store)


def test_the_list_gives_each_file_with_its_verdict_and_coverage(checked, archive, store):
    files = {file["path"]: file for file in json.loads(archive("list", "--json").out)}
    assert {path: file["verdict"] for path, file in files.items()} == {
        "p #1/fout.pdf": "discrepancies",
        "stuk.pdf": "failed",
        "a goed.pdf": "consistent",
    }
    assert files["a goed.pdf"]["coverage"] == json.loads(results(store)["a goed.pdf"])["coverage"]
    assert re.search(r"Mislukt +stuk.pdf +\(stuk.pdf is geen PDF-bestand.\)", archive("list", lang="nl").out)


def test_without_a_store_there_is_nothing_to_list(archive, store):
    assert (archive("list").status, store.exists()) == (2, False)


def test_a_run_under_an_edition_names_who_loses(folder, archive):
    fill(folder, {"oud.pdf": pdf(1, edition="2012"), "nieuw.pdf": pdf(1, edition="2025")})
    printed = archive("run", folder, "--edition", "2025").out
    assert re.search(r"under NEN 9997-1:2025: 1\n +\d+ kN \(\d+\.\d %\)  oud.pdf\n", printed)
    losses = {file["path"]: file["edition_loss"] for file in json.loads(archive("list", "--json").out)}
    assert losses["nieuw.pdf"]["lower"] == 0
    # Only the tip is hit, by a factor of 0.7; friction softens that, and negative friction sharpens it.
    assert 10 < losses["oud.pdf"]["percent"] < 60


def test_the_overview_leads_into_each_report_and_makes_only_the_missing(
    checked, archive, folder, tmp_path, monkeypatch
):
    def linked():
        index = (tmp_path / "uit" / "index.html").read_text("utf-8")
        return {
            name: tmp_path / "uit" / unquote(href) for href, name in re.findall(r'"name" href="(.*?)">(.*?)<', index)
        }

    (folder / "p #1").rename(tmp_path / "elders")
    assert "without crops" in archive("report", "--out", tmp_path / "uit").err
    assert set(linked()) == {"fout.pdf", "a goed.pdf"}
    assert all(name in page.read_text("utf-8") for name, page in linked().items())

    (tmp_path / "elders").rename(folder / "p #1")
    made, render_page = [], pages.render_page
    monkeypatch.setattr(pages, "render_page", lambda *args: made.append(args) or render_page(*args))
    assert archive("report", "--out", tmp_path / "uit").err == ""
    assert len(made) == 1
    assert "data:image/" in linked()["fout.pdf"].read_text("utf-8")
    assert set((tmp_path / "uit" / "reports").iterdir()) == set(linked().values())

    archive("report", "--out", tmp_path / "uit", "--reports", "0")
    assert [page.exists() for page in linked().values()] == [True, True]
    assert archive("report", "--out", tmp_path / "kaal.html", "--reports", "0").status == 0
    assert "stuk.pdf is not a PDF file." in (tmp_path / "kaal.html").read_text("utf-8")


def test_the_export_holds_every_value_and_finding(checked, archive, store, tmp_path):
    assert "not in the export: 1" in archive("export", "--out", tmp_path / "uit").err
    book = load_workbook(tmp_path / "uit" / "archive.xlsx")
    stored = {path: json.loads(text) for path, text in results(store).items() if text}
    for kind in ("values", "findings"):
        expected = {(path, item["id"]) for path, result in stored.items() for item in result[kind]}
        with (tmp_path / "uit" / f"{kind}.csv").open(encoding="utf-8-sig", newline="") as stream:
            assert {(row["Report"], row["Id"]) for row in csv.DictReader(stream)} == expected
        headings, *rows = book[kind.capitalize()].values
        assert {(row[0], row[headings.index("Id")]) for row in rows} == expected != set()


def test_in_a_browser_rows_sort_and_filter_and_text_stays_text(tmp_path):
    sync_api = pytest.importorskip("playwright.sync_api")
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium:
        pytest.skip("needs Chromium")
    words = Text(MARKUP, MARKUP)
    files = [
        entry(
            f"wijk/rapport {n}.pdf",
            findings=[finding("error", "unsafe", 300 - n)],
            about=About(date=f"{2000 + n % 3}-01-01"),
        )
        for n in range(300)
    ]
    files += [
        entry("Café 't Hoekje/advies.pdf"),
        entry(
            MARKUP.replace("/", ""),
            findings=[finding("warning", message=words, rule=MARKUP)],
            about=About(MARKUP, None, None, (MARKUP,)),
            gaps=[Gap("column", words, header=MARKUP)],
        ),
    ]
    done = Run(1, tmp_path, "2026-01-01T00:00:00+00:00", "2026-01-01T00:00:00+00:00", Setup("1", "", ""), ())
    (tmp_path / "index.html").write_text(overview.page(done, files, {}, "en"), "utf-8")

    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page()
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        page.goto((tmp_path / "index.html").as_uri())
        names = page.locator("#files .name")
        assert (names.first.inner_text(), page.inner_text("#count")) == ("rapport 0.pdf", "50 of 302 shown")
        page.click("#files th:has-text('Unsafe effect')")
        page.click("#files th:has-text('Unsafe effect')")
        assert names.all_inner_texts()[:2] == ["rapport 299.pdf", "rapport 298.pdf"]
        page.click("[data-set=year][value='2001']")
        assert (names.first.inner_text(), page.inner_text("#count")) == ("rapport 298.pdf", "50 of 100 shown")
        page.click(".tile.consistent")
        assert names.count() == 2
        assert page.locator("#planted").count() == 0
        page.fill("[name=text]", "CAFE advies")
        assert names.all_inner_texts() == ["advies.pdf"]
        page.click("[type=reset]")
        page.click("#more")
        assert page.inner_text("#count") == "200 of 302 shown"
        assert errors == []
        browser.close()
