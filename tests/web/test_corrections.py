"""Corrections on the page, beyond a misread number."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

from paaltoets import pipeline
from paaltoets.meaning import load_vocabulary
from paaltoets.model import Correction, Document, Pile, Reading, codec
from paaltoets.store.database import open_store
from paaltoets.store.dossiers import Dossiers
from paaltoets.web import corrections
from tests.web import built
from tests.web.drawn import advice, sheet, small_report


def printed(visitor, text):
    return next(value for value in visitor.review.result.values if value.text == text)


def test_a_named_column_is_saved_to_the_vocabulary_and_serves_the_next_dossier(tab, set_up, desk):
    set_up("vocabulary", ("eigen.toml", b'# van bureau X\nRs_cal = "Sleep"\n'))
    visitor = tab(("klein.pdf", small_report()))
    visitor.post("correct", kind="meaning", value=printed(visitor, "292").id, quantity="Rs_cal", teach="1")
    assert desk.office.content("vocabulary").decode() == '# van bureau X\nRs_cal = ["Zwaai [kN]", "Sleep"]\n'
    assert printed(tab(("klein.pdf", small_report())), "292").quantity == "Rs_cal"


def test_a_row_is_moved_and_a_table_is_ignored_until_that_is_withdrawn(tab):
    visitor = tab(("advies.pdf", advice(net="430")))
    wrong = {"kind": "meaning", "value": printed(visitor, "430").id, "quantity": "Rc_net_d"}
    assert "wat er anders is" in visitor.refused("correct", **wrong)
    visitor.post("correct", **wrong, cpt="S3", reach="row")
    assert [printed(visitor, text).scope.cpt for text in ("463", "390")] == ["S3", "S1"]
    assert "hoort bij sondering S3 (de hele rij)" in visitor.get("review").text
    visitor.post("correct", kind="ignore", value=wrong["value"])
    assert visitor.review.result.verdict == "incomplete" and "buiten de toets" in visitor.get("conclusion").text
    visitor.post("uncorrect", correction=corrections.key_of(visitor.dossier.latest.check.corrections[-1]))
    assert visitor.review.result.verdict == "discrepancies"


def test_a_number_that_was_passed_over_is_named_and_a_factor_gets_a_scope(tab):
    lines = ("Prefab betonpaal 250 x 250 mm", "Wij delen steeds door 1,26 zoals afgesproken.", "Rc;cal = 650 kN")
    visitor = tab(("kort.pdf", sheet(*lines, "Rc;d = 430 kN")))  # 650 / 1.26 / 1.2
    place = re.search('data-text="1,26" data-spot="(.*?)"', visitor.get("pages/1/marks").text)[1]
    assert "Zeggen wat dit is" in visitor.get(f"value?id={place}&text=1,26").text
    visitor.post("correct", kind="meaning", value=place, text="1,26", quantity="xi3")
    factor = {"kind": "factor", "quantity": "gamma_t", "number": "1,2"}
    assert "welke palen" in visitor.refused("correct", **factor, pile="")
    visitor.post("correct", **factor, pile=list(corrections.factor_scopes(visitor.review.result))[-1])
    assert printed(visitor, "430").status == "verified"
    assert re.search("= 1,20? voor [^.]*vierkant 250 mm", visitor.get("conclusion").text)
    assert "‘1,26’ op blz. 1 is" in visitor.get("history").text


def test_a_guess_is_not_understood_and_is_the_first_choice():
    guess = built.value("a", 330, "Rt_d", "unchecked", reading="guessed", label="Kental")
    review = built.review(built.result([built.value("b", 390, "Rc_d"), guess]))
    assert review.not_understood() == [guess] and corrections.meaning(guess).nl == "Kental"
    likely = [quantity.key for quantity in corrections.likely_quantities(review.result, guess)]
    assert likely[:2] == ["Rt_d", "Rc_net_d"] and "Rc_d" not in likely
    assert list(corrections.piles(review.result, guess).values()) == [Pile(shape="square", shaft=0.25)]


def test_a_column_that_the_first_release_named_keeps_its_hold(tmp_path):
    sample = shutil.copyfile(Path(__file__).parents[1] / "store" / "format-1.sqlite", tmp_path / "store.sqlite")
    with open_store(sample) as store:
        revision = Dossiers(store).find("Z-1").latest
        document = codec.loads(Document, store.get(revision.report.document))
        earlier = codec.loads(Reading, store.get(revision.reading))
    first = next(value for value in earlier.values if value.table and value.quantity == "Rc_d")
    column = {value.id for value in earlier.values if (value.table, value.column) == (first.table, first.column)}
    named = Correction("column", "Toetser A", f"{first.table}/{first.column}", quantity="Rc_k")
    reading = pipeline.reread(document, earlier, load_vocabulary(), [named])
    assert {(v.quantity, v.corrected_by) for v in reading.values if v.id in column} == {("Rc_k", "Toetser A")}
    assert built.review(replace(built.result(), values=reading.values)).corrected(named).id in column
