import json
import math
from dataclasses import replace

import pytest

from paaltoets.model import Effect, InputError, Text, Working
from paaltoets.render import load_result, result_json
from tests.render import samples


@pytest.mark.parametrize("lang", ["nl", "en"])
def test_a_result_comes_back_whole_in_both_languages(lang):
    text = result_json(samples.result(), lang)
    assert load_result(text) == samples.result()
    assert load_result("\ufeff" + text.replace("\n", "\r\n")) == samples.result()
    assert load_result(text.encode("utf-16")) == samples.result()


def test_the_fields_of_the_contract():
    plain = json.loads(result_json(samples.result(), "en"))
    assert (plain["format"], plain["verdict"]) == (1, "discrepancies")
    expected = {
        "id": "ap",
        "page": 1,
        "bbox": [149, 72, 162, 82],
        "text": "1,0",
        "value": 1.0,
        "unit": None,
        "quantity": "alpha_p",
        "scope": {"cpt": None, "tip_level": None},
        "status": "input",
        "ocr": False,
    }
    assert plain["values"][0].items() >= expected.items()
    finding = plain["findings"][0]
    assert finding["message"] == "Rc;net;d is 580 kN, and should be 520 kN."
    assert (finding["severity"], finding["blamed"], finding["related"]) == ("error", ["r9c3"], [])
    assert (finding["effect"]["percent"], finding["effect"]["percent_of_right"]) == (10.3, 11.5)  # 580 for 520


def test_nothing_but_json_is_written():
    working = Working("qb_max.cpt", None, 12.0, math.inf, Text("a", "b"))
    result = samples.changed(samples.result(), "ap", working=working, text="1\udce9")
    odd = replace(result, findings=(replace(result.findings[0], effect=Effect("unsafe", 5.0, math.nan)),))
    plain = json.loads(result_json(odd).encode(), parse_constant=pytest.fail)
    assert plain["values"][0]["working"]["high"] is None
    assert plain["findings"][0]["effect"] == {"side": "unsafe", "kn": 5.0}
    assert load_result(result_json(result)) == result


def test_fields_of_a_later_release_are_ignored():
    plain = json.loads(result_json(samples.result()))
    plain["novelty"] = plain["values"][0]["novelty"] = 1
    assert load_result(json.dumps(plain)) == samples.result()


@pytest.mark.parametrize("text", ["", "{}", '{"format": 1}', '{"format": 1, "findings": [3], "values": 4}'])
def test_what_is_no_result_is_refused(text):
    with pytest.raises(InputError):
        load_result(text)
