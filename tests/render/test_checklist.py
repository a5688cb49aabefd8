from dataclasses import replace

import pytest

from paaltoets.model import About, Gap, Text
from paaltoets.render import checklist
from paaltoets.rules import RULES
from paaltoets.rules.run import load_rules
from tests.render import samples

FACTOR_RULES = ("norm-alpha-p", "norm-alpha-p-old", "norm-alpha-s", "norm-alpha-t", "norm-pile-type")


def answers(result):
    return [question.answer for question in checklist.questions(result)]


def test_each_question_is_answered_by_its_own_findings():
    sound, warning = samples.sound(), samples.result().findings[1]
    assert checklist.answers(sound).en == "Arithmetic: no discrepancy; norm: no discrepancy; ground: not checked"
    assert answers(samples.result())[0] == "failed"
    assert answers(replace(sound, findings=(replace(warning, rule="norm-xi"),))) == ["passed", "doubt", "unanswered"]
    assert answers(replace(sound, findings=(replace(warning, rule="cpt-shaft"),))) == ["passed", "passed", "doubt"]


def test_what_was_not_read_answers_nothing():
    blocked = replace(samples.sound(), gaps=(Gap("page", Text("", ""), 2, blocking=True),))
    assert answers(blocked) == ["partly", "partly", "unanswered"]
    assert answers(replace(samples.sound(), values=())) == ["unanswered"] * 3


def test_a_factor_passes_only_when_its_rules_ran_and_found_nothing():
    def ticked(**fields):
        return "Pile class factors" in [name.en for name, _ in checklist.passed(replace(samples.sound(), **fields))]

    warning = replace(samples.result().findings[1], rule="norm-pile-type", blamed=())
    assert ticked(completed_rules=FACTOR_RULES)
    assert not ticked(completed_rules=FACTOR_RULES[1:])
    assert not ticked(completed_rules=FACTOR_RULES, findings=(warning,))


def test_a_right_sum_of_a_doubted_number_has_not_passed():
    warning = replace(samples.result().findings[1], blamed=("r0c2",))  # the negative friction of a row
    assert not list(checklist.passed(replace(samples.sound(), findings=(warning,))))


def test_the_rules_that_it_names_exist():
    load_rules()
    assert {f"norm-{rule}" for _, _, rules in checklist._LIMITS for rule in rules.split()} <= set(RULES)


@pytest.mark.parametrize(("cited", "told"), [("2012", "newer edition"), (None, "not found"), ("2025", None)])
def test_a_superseded_edition_is_left_to_the_checker(cited, told):
    line = checklist.edition(replace(samples.sound(), about=About(edition=cited)))
    assert told in line.en if told else line is None
