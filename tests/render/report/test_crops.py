import base64
import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfWriter

from paaltoets.model import Box
from paaltoets.pdf import open_pdf
from paaltoets.render.report.crops import Cropper
from tests.render import samples

SHOWN = {
    0: lambda b: b,
    90: lambda b: Box(842 - b.bottom, b.x0, 842 - b.top, b.x1),
    180: lambda b: Box(595 - b.x1, 842 - b.bottom, 595 - b.x0, 842 - b.top),
    270: lambda b: Box(b.top, 595 - b.x1, b.bottom, 595 - b.x0),
}


def crop_of(degrees, top=110):
    """Of the wrong number, on a page that is displayed turned clockwise."""
    writer, stream = PdfWriter(clone_from=io.BytesIO(samples.pdf())), io.BytesIO()
    writer.pages[0].rotate(degrees)
    writer.write(stream)
    shown, result = SHOWN[degrees], samples.result()
    result = replace(
        result,
        values=tuple(replace(value, bbox=shown(value.bbox)) for value in result.values),
        tables=tuple(replace(table, bbox=shown(table.bbox._replace(top=top))) for table in result.tables),
    )
    with open_pdf(stream.getvalue(), name="a.pdf") as file:
        return Cropper(result, {None: file}).crop(1, shown(samples.place(9, 3)))


def ink_by_column(strip):
    picture = Image.open(io.BytesIO(base64.b64decode(strip.uri.partition(",")[2]))).convert("L")
    return 255 - np.asarray(picture.resize((40, 1), Image.Resampling.BOX), dtype=float)[0]


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_turned_page_is_cropped_upright(degrees):
    (_, expected), (_, row) = crop_of(0).strips, crop_of(degrees).strips
    assert row.marks[0] == pytest.approx(expected.marks[0], abs=3)
    assert np.corrcoef(ink_by_column(row), ink_by_column(expected))[0, 1] > 0.9


def test_a_table_without_its_header_says_so():
    assert (crop_of(0).headless, crop_of(0, top=129).headless) == (False, True)


def test_the_first_line_of_a_transposed_table_is_part_of_its_header():
    result = samples.result()
    swapped = replace(result, values=tuple(replace(v, row=v.column, column=v.row) for v in result.values))
    with open_pdf(samples.pdf(), name="a.pdf") as file:
        plain, transposed = (Cropper(r, {None: file}).crop(1, samples.place(9, 3)).strips[0] for r in (result, swapped))
    assert transposed.height - plain.height > 9 * 130 / 72
