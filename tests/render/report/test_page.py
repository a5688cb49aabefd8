import base64
import hashlib
import io
import re
from dataclasses import replace

import numpy as np
import pytest
from lxml import html
from PIL import Image

from paaltoets.model import About, Box, Gap, Text
from paaltoets.pdf import open_pdf
from paaltoets.render import load_result, report_html, result_json
from paaltoets.render.report import crops
from tests.render import samples


@pytest.fixture(scope="module")
def file():
    with open_pdf(samples.pdf(), name="advies.pdf") as opened:
        yield opened


def page_of(result, file=None, lang="en"):
    return html.fromstring(report_html(result, file, lang))


def words(page, path):
    return " ".join(" ".join(element.text_content() for element in page.xpath(path)).split())


def test_the_first_screen(file):
    page = page_of(samples.result(), file, "nl")
    assert "Fouten gevonden" in words(page, "//section[contains(@class, 'verdict')]")
    facts = words(page, "//section[@class='facts' or @class='checklist']")
    for told in (
        "11 nagerekend, van ten minste 12",
        "tot 60 kN (11,5 %) te hoog",
        "1 kolom niet begrepen",
        "sondering S99",
    ):
        assert told in facts
    assert hashlib.sha256(samples.pdf()).hexdigest() in words(page, "//footer")
    assert "vervangt dat niet" in words(page, "//footer")


def test_a_finding_has_its_evidence(file):
    finding = words(page_of(samples.result(), file), "//*[@id='f-1']")
    for told in ("580 kN", "519.0 … 521.0 kN", "580 − 60", "7.6.2.1", "60 kN (11.5 %) too high", "not subtracted"):
        assert told in finding


def test_the_mark_lies_around_the_number_under_its_header(file):
    header, row = page_of(samples.result(), file).xpath("//*[@id='f-1']//figure//svg")
    assert not header.xpath("rect")
    picture = Image.open(io.BytesIO(base64.b64decode(row.xpath("image/@href")[0].partition(",")[2]))).convert("L")
    x, y, width, height = (round(float(row.xpath("rect")[0].get(name))) for name in ("x", "y", "width", "height"))
    ink = np.asarray(picture)[y : y + height, x - 10 : x + width + 10] < 128
    assert ink[:, 10:-10].sum() > 60
    assert not ink[:, :10].any() and not ink[:, -10:].any()


def test_without_the_pdf_or_with_another_the_row_is_shown_as_read(file):
    other = replace(samples.result(), source=replace(samples.result().source, sha256="0" * 64))
    for page in (page_of(samples.result()), page_of(other, file)):
        assert not page.xpath("//image")
        assert words(page, "//*[@id='f-1']//mark") == "580"


def test_crops_are_bounded_and_every_cause_comes_first(file, monkeypatch):
    monkeypatch.setattr(crops, "MOST_CROPS", 3)
    error, warning = samples.result().findings
    repeats = [replace(error, id=f"e{row}", blamed=(f"r{row}c3",), group="slip") for row in range(12)]
    page = page_of(replace(samples.result(), findings=(*repeats, warning)), file)
    assert len(page.xpath("//article")) == 2
    assert len(page.xpath("//figure[contains(@class, 'crop')]")) == 3
    assert page.xpath("//*[@id='f-2']//figure")
    assert len(page.xpath("//details[@class='repeat']")) == 11


@pytest.mark.parametrize("place", [(1, Box(900, 900, 950, 950)), (7, Box(1, 1, 5, 5)), (1, Box(0, 0, 595, 842))])
def test_an_odd_place_does_not_cost_the_report(file, place):
    finding = replace(samples.result().findings[1], blamed=(), page=place[0], bbox=place[1])
    assert "αp is high." in words(page_of(replace(samples.result(), findings=(finding,)), file), "//article")


def test_every_number_shows_its_status_and_its_working_or_reason():
    page = page_of(samples.result())
    numbers = {element.get("id"): element for element in page.find_class("n")}
    assert set(numbers) == {f"v-{value.id}" for value in samples.result().values}
    assert [numbers[f"v-{key}"].text_content()[-1] for key in ("r0c0", "r0c3", "r9c3", "r11c3")] == list("○✓✗?")
    assert "400 − 60" in numbers["v-r0c3"].get("title")
    assert "No working is given" in numbers["v-r11c3"].get("title")


def test_the_page_is_self_contained_and_its_links_arrive(file):
    page = page_of(samples.result(), file)
    links = page.xpath("//@href | //@src")
    assert all(link.startswith(("#", "data:")) for link in links)
    assert {link[1:] for link in links if link[0] == "#"} <= set(page.xpath("//@id"))
    digest = base64.b64encode(hashlib.sha256(page.xpath("//script")[0].text.encode()).digest()).decode()
    assert digest in page.xpath("//meta[@http-equiv]/@content")[0]


def test_text_from_the_pdf_stays_text():
    markup = '"><u>x</u></style>'
    text = result_json(samples.changed(samples.result(), "r0c1", corrected_by="NAME"))
    escaped = markup.replace('"', '\\"')
    text = re.sub(
        r"NAME|advies\.pdf|DKM-1|S99|Kx|P-1234|prefab beton|Tabel 1|is high|no working", lambda _: escaped, text
    )
    page = page_of(load_result(text))
    assert not page.xpath("//u")
    assert words(page, "//h1") == markup


def test_green_only_when_the_whole_advice_was_recomputed():
    def tone(result):
        return page_of(result).find_class("verdict")[0].get("class").split()[1]

    sound = replace(samples.changed(samples.result(), "r9c3", status="verified"), verdict="consistent", findings=())
    assert tone(sound) == "open"
    assert tone(samples.sound()) == "good"


def test_the_first_page_is_a_checklist():
    page = page_of(samples.result())
    assert "should be 520 kN" in words(page, "//*[@id='failed']")
    for left in ("2. Sample", "a newer edition, NEN 9997-1:2025", "1 advised capacity not recomputed", "pile plan"):
        assert left in words(page, "//*[@id='left']")
    assert not page.xpath("//*[@id='passed']")
    page = page_of(samples.sound())
    assert words(page, "//*[@id='passed']") == "✓Capacity in compression 12 numbers recomputed"
    assert "12 of 12 recomputed" in words(page, "//section[@class='facts']") and not page.xpath("//*[@id='failed']")


def test_reading_nothing_does_not_look_like_a_pass():
    gap = Gap("no_calculation", Text("Geen paalberekening.", "No pile calculation."), blocking=True)
    base = samples.result()
    page = page_of(type(base)("incomplete", base.version, base.source, About(), (), (), gaps=(gap,)))
    assert "No pile calculation." in words(page, "//section[@class='verdict open']")
    assert "✓" not in words(page, "//main")


def test_a_correction_is_the_reviewers_beside_what_was_read():
    page = page_of(samples.changed(samples.result(), "r0c1", text="4OO", corrected_by="toetser"))
    assert words(page, "//*[@id='v-r0c1']/..") == "400○✎ toetser; read: 4OO"
    assert re.search(r"4OO.*400 kN.*toetser", words(page, "//*[@id='corrections']"))


def test_assumptions_cpts_and_another_edition():
    page = page_of(samples.result())
    assert "ξ3 = 1.39 was inferred." in words(page, "//*[@id='limits']")
    assert "not used: S99" in words(page, "//*[@id='cpts']")
    assert re.search(r"9997-1:2025.*340 306 -10.0 %.*560 unknown", words(page, "//*[@id='capacity']"))


def test_a_contradiction_shows_both_places_and_accuses_one(file):
    error = samples.result().findings[0]
    working = replace(error.working, formula="Rc_net_d.repeat", operands=("r2c3",))
    page = page_of(replace(samples.result(), findings=(replace(error, working=working),)), file)
    assert [figure.get("class") for figure in page.xpath("//article//figure")] == ["crop error", "crop source"]
    assert "380 kN" in words(page, "//dl[@class='versus']")


def test_a_title_over_several_columns_is_shown_once():
    table = samples.result().tables[0]
    titles = ["ppn [m]", "", "Negatieve kleef Fnk;k [kN]", "Negatieve kleef Fnk;d [kN]", "Kx"]
    table = replace(table, columns=tuple(replace(c, header=t) for c, t in zip(table.columns, titles, strict=True)))
    page = page_of(replace(samples.result(), tables=(table,)))
    assert words(page, "//*[@id='numbers']//th[@colspan='2']") == "Negatieve kleef"
    assert words(page, "//*[@id='numbers']//thead/tr[2]/th") == "ppn [m] Fnk;k [kN] Fnk;d [kN] Kx"


def test_a_line_parts_the_rows_of_two_cpts():
    result = samples.result()
    values = [replace(v, scope=replace(v.scope, cpt="DKM-2")) if (v.row or 0) >= 8 else v for v in result.values]
    (row,) = page_of(replace(result, values=tuple(values))).find_class("next")
    assert row.text_content().startswith("-14,00")
