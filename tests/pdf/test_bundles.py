"""Several pages on one sheet, and files in a file."""

import io
import zipfile

import pytest

from paaltoets import pdf, pipeline
from paaltoets.meaning import load_vocabulary
from paaltoets.pdf import file as limits
from tests.pdf.making import PROSE, TABLE, edited, made, prose, table, texts

LANDSCAPE = (842, 595)


def titled(title):
    return lambda canvas: (canvas.drawString(100, 740, title), table(canvas))


def placed(*pages, scale=0.707, step=(421, 0), frames=False):
    def draw(canvas):
        for index, page in enumerate(pages):
            canvas.saveState()
            canvas.translate(step[0] * (index % 2), step[1] * (1 - index // 2))
            canvas.scale(scale, scale)
            if frames:
                canvas.rect(0, 0, 595, 841)
            page(canvas)
            canvas.restoreState()

    return draw


def unfolded(*sheets, size=LANDSCAPE, rotation=0):
    with pdf.open_pdf(edited(made(*sheets, size=size), lambda w: w.pages[0].rotate(rotation))) as file:
        return pdf.unfolded(pdf.read_text(file)).pages


@pytest.mark.parametrize(("frames", "rotation"), [(False, 0), (True, 0), (False, 90)])
def test_two_pages_on_a_sheet_are_read_one_after_the_other(frames, rotation):
    titles = ["Prefab betonpaal 320 mm", "Prefab betonpaal 350 mm"]
    pages = unfolded(placed(*map(titled, titles), frames=frames), rotation=rotation)
    assert [(page.number, texts(page)) for page in pages] == [(1, [title, *TABLE]) for title in titles]
    place = pages[1].displayed(pages[1].lines[0].box)
    assert (place.top if rotation else place.x0) == pytest.approx(421 + 70.7, abs=0.1)


def test_a_later_sheet_needs_no_prose():
    pages = unfolded(placed(prose, prose), placed(table, table))
    assert [(page.number, texts(page)) for page in pages[2:]] == [(2, TABLE), (2, TABLE)]


def test_four_pages_on_a_sheet():
    titles = [f"Prefab betonpaal {size} mm" for size in (290, 320, 350, 380)]
    pages = unfolded(placed(*map(titled, titles), scale=0.5, step=(297.5, 421)), size=(595, 842))
    assert [texts(page)[0] for page in pages] == titles


def test_a_wide_table_with_white_in_its_middle_stays_whole():
    def draw(canvas):
        canvas.drawString(60, 540, "Draagvermogen van de palen op druk")
        for row in range(6):
            for x in (60, 200, 340, 620, 700, 780):
                canvas.drawString(x, 500 - 16 * row, "1184")
            canvas.drawString(481, 500 - 16 * row, "zand met kleilagen")

    assert len(unfolded(draw)) == 1


def zipped(**members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return out.getvalue()


def carrying(**files):
    data = edited(made(prose), lambda w: [w.add_attachment(n.replace("_", "."), c) for n, c in files.items()])
    return pdf.open_pdf(data)


def test_attached_zips_are_unpacked_within_limits(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ATTACHMENT", 2000)
    inner = zipped(b_gef=b"two", deep_zip=zipped(c_gef=b"three"))
    with carrying(a_zip=zipped(a_gef=b"one", big_pdf=b"0" * 3000, in_zip=inner), broken_zip=b"PK nothing") as file:
        found = {each.name: each.content or each.problem.en for each in pdf.attached_files(file)}
    assert found == {
        "a.zip/a.gef": b"one",
        "a.zip/big.pdf": "it is empty or too large",
        "a.zip/in.zip/b.gef": b"two",
        "a.zip/in.zip/deep.zip": "it holds too many files, or zips within zips",
        "broken.zip": "it is damaged or packed in an unknown way",
    }


def calculation(canvas):
    rows = ["Sondering|Paalpunt|Rb;cal|Rs;cal|Rc;d|Fnk;d|Rc;net;d", "|[m NAP]|[kN]|[kN]|[kN]|[kN]|[kN]"]
    rows += ["S01|-16,00|756|428|710|130|580", "S01|-16,50|1184|495|1007|130|877", "S01|-17,00|950|555|903|130|773"]
    canvas.drawString(60, 740, "Draagvermogen van de palen op druk volgens NEN 9997-1")
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells.split("|")):
            canvas.drawRightString(120 + 65 * column, 700 - 16 * row, cell)


def test_each_attachment_is_named_and_blocks_only_when_it_may_hold_a_calculation():
    terms = made(lambda canvas: canvas.drawString(60, 700, PROSE))
    files = {
        "voorwaarden_pdf": terms,
        "som_xlsx": b"PK",
        "Standard_joboptions": b"<<>>",
        "stukken": zipped(b4_pdf=made(calculation)),
        "kapot_pdf": b"%PDF-",
        "z_zip": zipped(b3_pdf=made(calculation)),
    }
    with carrying(**files) as file:
        document, reading, _ = pipeline.read(file, ocr="never", vocabulary=(words := load_vocabulary(None)))
    for gaps in (reading.gaps, pipeline.reread(document, reading, words, ()).gaps):
        named = {gap.reason.en.split()[3]: gap.blocking for gap in gaps if "attached" in gap.reason.en}
        assert named == dict.fromkeys(["voorwaarden.pdf", "Standard.joboptions"], False) | dict.fromkeys(
            ["som.xlsx", "kapot.pdf", "stukken/b4.pdf", "z.zip/b3.pdf"], True
        )


def test_a_cpt_in_an_attached_zip_is_used():
    head = "#GEFID= 1, 1, 0\n#PROCEDURECODE= GEF-CPT-Report, 1, 1, 0\n#TESTID= S02\n#ZID= 31000, -1.0\n#COLUMN= 2\n"
    head += "#COLUMNINFO= 1, m, lengte, 1\n#COLUMNINFO= 2, MPa, conus, 2\n#EOH=\n"
    gef = head + "".join(f"{step / 50:.2f} {5 + step % 7}\n" for step in range(200))
    with carrying(sonderingen_zip=zipped(S02_gef=gef)) as file:
        assert [trace.name for trace in pipeline.read(file, ocr="never", vocabulary=load_vocabulary(None))[2]] == [
            "S02"
        ]
