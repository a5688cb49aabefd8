import pytest

from paaltoets.pdf.table_finders import FINDERS
from paaltoets.proof import recut
from tests.typed import amounts, as_marked, read, report
from tests.worked import HEAD, SOUND

CLOSE = """
    Sondering   Paalpunt   Rb;cal   Rs;cal Rc;d   Fnk;d Rc;net;d
                [m NAP]    [kN]       [kN] [kN]    [kN] [kN]
    S1          -18,00     350         300 390✓      60 330✓
    S1          -18,50     420         352 463✓      60 403✓
    S2          -18,00     315         284 359✓      72 287✓
    S2          -18,50     385         333 430✓      72 458✗
"""


@pytest.mark.parametrize("name", FINDERS)
def test_each_finder_parts_columns_that_are_one_space_apart(name, monkeypatch):
    monkeypatch.setattr(recut, "FINDERS", {name: FINDERS[name]})
    assert amounts(as_marked(report(HEAD, CLOSE)), "Fnk_d") == [60, 60, 72, 72]


def test_a_cut_that_proves_no_more_is_not_taken():
    thousands = """
        Sondering   Paalpunt   Rc;d     Fnk;d   Rc;net;d   Kental
                    [m NAP]    [kN]     [kN]    [kN]       [kN]
        S1          -18,00     1 390    60      1 330      17
        S1          -18,50     1 463    60      1 403      29
    """
    assert amounts(read(report(HEAD, thousands)), "Rc_d") == [1390, 1463]


def test_a_table_that_proves_itself_is_not_cut_again(monkeypatch):
    monkeypatch.setattr(recut, "column_rules", lambda *_: pytest.fail("a finder was asked"))
    assert amounts(read(SOUND), "Rc_d")[0] == 390
