import math

import numpy as np
import pytest

from paaltoets.model import Box, Correction, Curve, Document, InputError, Line, Page, Reading, Trace, Word, codec
from tests.render import samples


def document():
    word = Word("R\udce9c;d", Box(1, 2, 3, 4), 9.0, (1.0, 1.5), bold=True, covers="12")
    page = Page(1, 595, 842, "ocr", (Line((word,), word.box),), curves=(Curve(((0.0, 1.0), (2.0, 3.0))),))
    return Document(samples.result().source, (page,))


def reading():
    result = samples.result()
    return Reading(result.source, result.about, result.values, result.tables, gaps=result.gaps)


@pytest.mark.parametrize(
    "stored", [document(), reading(), samples.trace("S1"), Correction("number", "toetser", "v1", 0.0), samples.result()]
)
def test_what_is_stored_comes_back_equal(stored):
    assert codec.loads(type(stored), codec.dumps(stored)) == stored


def test_a_tuple_with_numpy_numbers_and_an_open_end():
    trace = Trace("S1", "plot", "a.pdf", (np.float32(0.5), -1.0), (1.0, math.inf), (None, 2.0), page=np.int64(3))
    assert codec.loads(tuple[Trace, ...], codec.dumps((trace,))) == (trace,)


def test_data_of_the_first_release_opens():
    stored = b'{"format":1,"data":{"kind":"factor","reviewer":"toetser","number":1.39,"quantity":"xi3"}}'
    assert codec.loads(Correction, stored) == Correction("factor", "toetser", number=1.39, quantity="xi3")


@pytest.mark.parametrize("data", [b"", b"\xff\xfe\x00", b"[]", b'{"format":1}', b'{"format":1,"data":{"kind":"x"}}'])
def test_damaged_data_is_named(data):
    with pytest.raises(InputError, match="damaged"):
        codec.loads(Correction, data)


def test_newer_data_asks_for_an_update():
    with pytest.raises(InputError, match="newer version"):
        codec.loads(Correction, b'{"format":2,"data":{}}')
