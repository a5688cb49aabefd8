import json
from dataclasses import fields
from typing import Literal, get_args, get_origin

import pytest
from jsonschema import Draft202012Validator

from paaltoets import model
from paaltoets.render import result_json
from paaltoets_schemas import result_schema
from tests.render import samples

SCHEMA = result_schema()
ADDED = {"Effect": {"percent_of_right"}, "Result": {"lang", "coverage"}, "Finding": {"messages"}}


def problems(plain):
    return [error.message for error in Draft202012Validator(SCHEMA).iter_errors(plain)]


def test_it_is_a_schema():
    assert Draft202012Validator(Draft202012Validator.META_SCHEMA).is_valid(SCHEMA)


@pytest.mark.parametrize("lang", ["nl", "en"])
def test_a_result_conforms(lang):
    assert problems(json.loads(result_json(samples.result(), lang))) == []


@pytest.mark.parametrize(
    ("part", "change"),
    [("values", {"status": "fine"}), ("values", {"bbox": [1, 2]}), ("findings", {"message": {"nl": "a", "en": "b"}})],
)
def test_a_broken_result_does_not(part, change):
    plain = json.loads(result_json(samples.result()))
    plain[part][0] |= change
    assert len(problems(plain)) == 1


@pytest.mark.parametrize("name", ["Result", *(name for name in SCHEMA["$defs"] if name != "Box")])
def test_the_schema_has_every_field_and_choice_of_the_model(name):
    properties = SCHEMA["$defs"].get(name, SCHEMA)["properties"]
    assert set(properties) == {field.name for field in fields(getattr(model, name))} | ADDED.get(name, set())
    for field in fields(getattr(model, name)):
        for kind in (field.type, *get_args(field.type)):
            if get_origin(kind) is Literal:
                assert set(properties[field.name]["enum"]) == set(get_args(kind))
