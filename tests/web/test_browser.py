"""A day at the desk, in a real browser against the real server."""

import os
import re
import shutil

import docx
import pytest

from tests.web.drawn import advice, plan, zipped
from tests.web.running import MISTAKES, SOUND, Server

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
PATIENCE = 120_000  # ms; only a failure waits this long


@pytest.fixture
def browser():
    path = os.environ.get("PAALTOETS_CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        pytest.skip("no Chromium on PATH; name one in PAALTOETS_CHROMIUM")
    with playwright.sync_playwright() as driver:
        context = driver.chromium.launch(executable_path=path, args=QUIET).new_context()
        context.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)
        yield context


def press(page, name):
    page.get_by_role("button", name=name).click()


def go(page, name):
    page.get_by_role("navigation").get_by_role("link", name=name).click()


def open_finding(page, number):
    expect(page.locator(".point").first).to_be_visible()
    page.wait_for_load_state()  # the script has started, and hears clicks
    page.locator(".point > .summary", has_text=f"= {number}").click()
    return page.locator(".point.selected")


def test_from_upload_to_letter_to_revision(browser, tmp_path):
    server, page = Server(tmp_path / "store.sqlite"), browser.new_page()
    requests, complaints = [], []
    browser.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("console", lambda message: "Content Security Policy" in message.text and complaints.append(message.text))
    uploaded = shutil.copy(MISTAKES, tmp_path / "advies.pdf")

    with server:
        page.goto(server.url)
        page.get_by_label("Uw naam").fill("Toetser A")
        page.get_by_label("Zaaknummer").fill("OV-2024-117")
        page.get_by_label("Adres van het bouwplan").fill("Proefkade 1")
        page.locator("[type=file]").set_input_files(uploaded)
        press(page, "Dossier openen")
        expect(page.get_by_role("heading", name="Fouten gevonden")).to_be_visible()
        uploaded.unlink()

        # The keyboard moves through the findings, and the page follows with the number ringed.
        expect(page.locator(".focus rect").first).to_be_in_viewport()
        page.keyboard.press("ArrowDown")
        expect(page.locator(".point").nth(1)).to_have_class(re.compile("selected"))
        expect(page.locator(".focus rect").first).to_be_in_viewport()

        other = browser.new_page()
        other.goto(page.url)
        open_finding(page, "10,0")
        page.keyboard.press("a")
        page.keyboard.type("Dit niveau wordt niet toegepast")
        page.keyboard.press("Enter")
        expect(page.locator(".point.dismissed")).to_have_count(1)

        # The tab that did not see this is told, and keeps what was typed.
        open_finding(other, "10,0").get_by_label("Reden").fill("Wel melden")
        press(other, "Bevestigen")
        expect(other.get_by_role("alert")).to_contain_text("Dit niveau wordt niet toegepast")
        expect(other.locator(".point.selected").get_by_label("Reden")).to_have_value("Wel melden")
        other.close()

        # The sample has these digits swapped.
        open_finding(page, "53,0")
        page.locator("[data-page='5'] .mark[data-text='53,0']").click()
        inspector = page.locator("#inspector")
        expect(inspector).to_contain_text("wijkt af")
        inspector.get_by_text("Verkeerd gelezen?").click()
        inspector.get_by_label("Er staat").fill("35")
        press(page, "Corrigeren")
        expect(inspector).to_contain_text("Gecorrigeerd door Toetser A; gelezen was 53,0")
        expect(inspector).to_contain_text("klopt")
        expect(page.locator(".point > .summary", has_text="= 53,0")).to_have_count(0)

        open_finding(page, "1224")
        page.keyboard.press("b")
        expect(page.locator(".point.confirmed")).to_have_count(1)
        page.get_by_text("Eigen opmerking toevoegen").click()
        page.locator("#new-remark").get_by_label("Opmerking").fill("Het palenplan ontbreekt.")
        press(page, "Opmerking toevoegen")
        expect(page.locator(".point", has_text="Het palenplan ontbreekt.")).to_be_visible()

        go(page, "Conclusie en brief")
        expect(page.locator("#undecided")).to_contain_text("niet bevestigt")
        page.get_by_label("Niet akkoord").check()
        page.get_by_label("Ik heb gezien").check()
        press(page, "Conclusie vastleggen")
        expect(page.locator("#concluded")).to_contain_text("niet akkoord")
        with page.expect_download() as download:
            press(page, "Brief aan de aanvrager")
        assert download.value.suggested_filename == "OV-2024-117 brief.docx"
        letter = "\n".join(paragraph.text for paragraph in docx.Document(str(download.value.path())).paragraphs)
        for said in ("Proefkade 1", "niet akkoord", "Blz. 3", "1224", "Verzoek:", "Het palenplan ontbreekt."):
            assert said in letter
        assert "10,0" not in letter and "CONCEPT" not in letter

        # The server goes down while it reads the revision.
        go(page, "Stukken")
        page.locator("[type=file]").set_input_files(SOUND)
        page.get_by_label("Een herziening").check()
        with page.expect_response("**/upload"):
            press(page, "Toevoegen en toetsen")
        server.process.kill()

    with server:
        page.goto(server.url)
        page.get_by_role("link", name="OV-2024-117").click()
        expect(page.get_by_role("heading", name="Wat is er veranderd in versie 2")).to_be_visible()
        expect(page.locator("#resolved")).to_contain_text("1224")
        expect(page.locator("#numbers tr", has_text="1224")).to_contain_text("881")
        expect(page.locator("#new, #unconfirmed")).to_have_count(0)

        page.get_by_role("link", name="Versie 1", exact=True).click()
        expect(open_finding(page, "10,0")).to_contain_text("Dit niveau wordt niet toegepast")
        expect(page.locator(".sheet img[data-loaded]").first).to_be_attached()
        press(page, "English")
        go(page, "History")
        for recorded in ("Finding dismissed", "read 53,0, should be 35", "Conclusion: not approved", "Made: letter"):
            expect(page.locator("main")).to_contain_text(recorded)

    assert not complaints
    assert all(url.removeprefix("blob:").startswith(server.url) for url in requests)


def test_from_a_dropped_zip_to_the_letter(browser, origin):
    page, complaints = browser.new_page(), []
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.goto(origin)
    page.get_by_label("Uw naam").fill("Toetser A")
    page.get_by_label("Zaaknummer").fill("OV-2024-118")
    dropped = page.evaluate_handle(
        "bytes => { const t = new DataTransfer(); t.items.add(new File([new Uint8Array(bytes)], 'a.zip')); return t }",
        list(zipped(advies=advice(), plan=plan())),
    )
    page.dispatch_event("body", "drop", {"dataTransfer": dropped})
    press(page, "Dossier openen")

    open_finding(page, "395")
    expect(page.locator("[data-page='2'] .focus rect")).to_be_in_viewport()
    expect(page.locator("#document option:checked")).to_have_text("Palenplan: plan.pdf")
    page.keyboard.press("b")
    expect(page.locator(".point.confirmed")).to_have_count(1)

    go(page, "Stukken")
    expect(page.get_by_label("Rol van stukken/plan.pdf")).to_have_value("pile_plan")
    go(page, "Belasting")
    page.get_by_label("Belasting [kN]").first.fill("260")
    press(page, "Toetsen")
    expect(page.locator("#load-summary")).to_contain_text("260 kN druk")

    go(page, "Conclusie en brief")
    page.get_by_label("Niet akkoord").check()
    page.get_by_label("Ik heb gezien").check()
    press(page, "Conclusie vastleggen")
    expect(page.locator("#concluded")).to_be_visible()
    page.get_by_label("Kop boven de opmerkingen").fill("Wat moet worden aangepast")
    press(page, "Teksten opslaan")
    expect(page.locator(".passage.edited")).to_have_count(1)
    with page.expect_download() as download:
        press(page, "Brief aan de aanvrager")
    letter = "\n".join(paragraph.text for paragraph in docx.Document(str(download.value.path())).paragraphs)
    for said in ("vergeleken met het palenplan", "Palenplan, blz. 1", "395 kN", "380 kN", "260 kN", "herziene stukken"):
        assert said in letter
    assert "\nConclusie\n" in letter and "\nWat moet worden aangepast\n" in letter and "\nOpmerkingen" not in letter
    assert not complaints


@pytest.fixture
def review_page(browser, tab, origin):
    """The review screen of a new dossier, with its first finding selected."""
    visitor, page = tab(("advies.pdf", MISTAKES.read_bytes())), browser.new_page()
    browser.add_cookies([{"name": "paaltoets_reviewer", "value": "A", "url": origin}])
    page.goto(f"{origin}{visitor.base}/review")
    expect(page.locator(".point.selected")).to_have_count(1)
    return visitor, page


def test_keys_that_are_typed_ahead_judge_the_findings_that_they_were_meant_for(review_page):
    visitor, page = review_page
    held = []
    page.route("**/decide*", lambda route: route.continue_() if held else held.append(route))
    for keys in ("b", "ArrowDown", "a", *"bak", "Enter", "b"):
        page.keyboard.press(keys)
    while not held:
        page.wait_for_timeout(20)
    held[0].continue_()
    expect(page.locator(".point.confirmed")).to_have_count(2)
    review = visitor.review
    assert [review.state(point) for point in review.points[:4]] == ["confirmed", "open", "dismissed", "confirmed"]
    assert review.decision(review.points[2].first).reason == "bak"

    # What was typed behind a decision that is not saved does not happen.
    page.unroute("**/decide*")
    page.route("**/decide*", lambda route: held.append(route))
    page.keyboard.type("bjb")
    while not held[1:]:
        page.wait_for_timeout(20)
    held[1].abort()
    expect(page.get_by_role("alert")).to_contain_text("niets opgeslagen")
    page.wait_for_timeout(100)
    assert len(held) == 2


def test_the_numbers_are_reached_by_keyboard(review_page):
    visitor, page = review_page
    focused, blamed = page.locator(".mark:focus"), visitor.review.points[0].first.blamed[0]
    expect(page.locator(f"[data-value='{blamed}']")).to_be_attached()
    page.keyboard.press("n")
    expect(focused).to_have_attribute("data-value", blamed)
    page.keyboard.press("ArrowLeft")
    before = focused.get_attribute("data-value")
    assert before != blamed
    page.keyboard.press("Enter")
    expect(page.locator("#inspector:focus [data-inspected]")).to_have_attribute("data-inspected", before)
    page.keyboard.press("Escape")
    expect(focused).to_have_attribute("data-value", before)
    start = visitor.review.values[before].page
    for _ in range(100):
        page.keyboard.press("ArrowUp" if start > 2 else "ArrowDown")
    expect(page.locator(f".sheet:not([data-page='{start}']) .mark:focus")).to_be_in_viewport()
