import base64
import re
import zlib
from dataclasses import replace

import pytest
from lxml import html

from paaltoets.render import report_html
from paaltoets.render.report import crops, packing
from tests.render.report import long
from tests.web.test_browser import browser, expect  # noqa: F401

MARKUP = '"><u>x</u>'


@pytest.fixture(scope="module")
def result():
    made = long.result(pages=20, mistakes=30)
    return replace(made, values=(replace(made.values[0], text=MARKUP), *made.values[1:]))


@pytest.fixture(scope="module")
def text(result):
    return report_html(result, None, "en")


def unpacked(text):
    def inflate(found):
        return zlib.decompress(base64.b64decode(found[1])).decode()

    return re.sub(r'(?s)<p class="quiet" data-packed="(.*?)">.*?</p>', inflate, text)


def test_57000_numbers_stay_under_5_mb():
    result = long.result(pages=300, mistakes=300)
    text = report_html(result)
    assert len(result.values) == 57_000
    assert len(text.encode()) + crops.MOST_BYTES // 3 < 5_000_000
    assert len(html.fromstring(text).xpath("//*")) < 10_000


def test_the_findings_are_plain_and_the_rest_unpacks_to_all_that_a_short_report_has(result, text, monkeypatch):
    def parts(text):
        page = html.fromstring(text)
        shown = "//*[@class='repeat' or @class='list' or self::figure or self::article] | //table[@class='read']"
        return page.xpath("//@id[. != 'unfold']"), [
            " ".join(html.tostring(it, encoding=str).split()) for it in page.xpath(shown)
        ]

    assert len(html.fromstring(text).xpath("//article")) == 21 and ' id="v-' not in text
    assert set(re.findall(r' id="v-(.*?)"', unpacked(text))) == {value.id for value in result.values}
    monkeypatch.setattr(packing, "MOST_PLAIN", 10**6)
    assert parts(unpacked(text)) == parts(report_html(result, None, "en"))


def test_a_folded_page_says_what_it_holds(result, text):
    wrong = sum(value.page == 3 and value.status == "discrepant" for value in result.values)
    summary = html.fromstring(text).xpath("//*[@id='numbers']//summary")[2]
    assert wrong and re.findall(r"\d+", summary.text_content()) == ["3", str(4 * 19 - wrong), str(wrong), str(6 * 19)]


def test_in_a_browser_links_folds_and_print_reach_every_number(result, text, tmp_path, browser):  # noqa: F811
    (tmp_path / "report.html").write_text(text, encoding="utf-8")
    page, errors = browser.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".n")).to_have_count(0)

    page.locator(".versus a").first.click()
    expect(page.locator(".n.chosen.discrepant")).to_be_in_viewport()
    expect(page.locator(".n.operand")).to_have_count(2)
    expect(page.locator(".n")).to_have_count(190)

    page.evaluate("location.hash = 'f-21.10'")
    expect(page.locator("[id='f-21.10'] .versus")).to_be_in_viewport()

    page.locator("#capacity .fold > summary").first.click()
    expect(page.locator("#capacity figure")).to_have_count(5)

    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("details[open] .n")).to_have_count(len(result.values))
    expect(page.locator("[data-packed], u")).to_have_count(0)
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(page.locator(".sheet > [open]")).to_have_count(1)

    page.reload()
    page.get_by_role("button", name="Unfold all pages").click()
    expect(page.locator("details[open] .n")).to_have_count(len(result.values))
    assert not errors
