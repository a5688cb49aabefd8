from dataclasses import replace

from paaltoets import rules
from paaltoets.model import Reading
from tests.render import samples


def checked(result):
    values = tuple(replace(value, status="unchecked", working=None, reason=None) for value in result.values)
    result = rules.check(Reading(result.source, result.about, values, result.tables))
    findings = [finding for finding in result.findings if finding.rule == "valid-value"]
    return findings, {value.id: value for value in result.values}


def test_possible_values_give_nothing():
    assert checked(samples.result())[0] == []


def test_each_failing_cell_is_a_warning_with_its_place():
    result = samples.changed(samples.result(), "r3c0", value=-1.15)
    findings, values = checked(samples.changed(result, "ap", value=70.0))
    assert {(f.severity, f.blamed, f.bbox) for f in findings} == {
        ("warning", ("ap",), values["ap"].bbox),
        ("warning", ("r3c0",), samples.place(3, 0)),
    }
    assert values["ap"].status == values["r3c0"].status == "unchecked"
    assert values["ap"].reason.en == "is not physically possible (0 to 2)"


def test_an_impossible_value_that_adds_up_does_not_stay_verified():
    result = samples.changed(samples.changed(samples.result(), "r0c1", value=400_000.0), "r0c3", value=399_940.0)
    findings, values = checked(result)
    assert (values["r0c3"].status, values["r1c3"].status) == ("unchecked", "verified")
    assert all("unit" in finding.cause.en for finding in findings)


def test_a_discrepant_value_is_not_reported_twice():
    findings, values = checked(samples.changed(samples.result(), "r0c3", value=340_000.0))
    assert (findings, values["r0c3"].status) == ([], "discrepant")


def test_ranges_hold_in_the_own_unit_and_outside_the_kinds_columns():
    def faults(**fields):
        return len(checked(samples.changed(samples.result(), "r0c4", quantity="s_b", **fields))[0])

    assert (faults(value=7.0, unit="mm"), faults(value=7.0, unit="m", scale=1000.0)) == (0, 1)


def test_side_by_side_lists_and_totals_are_series_of_their_own():
    result = samples.result()
    second = [replace(v, quantity="tip_level", value=-16.0 - v.row) if v.column == 4 else v for v in result.values]
    result = replace(result, values=tuple(second))
    total = samples.changed(result, "r5c0", value=-3.0, scope=replace(result.values[1].scope, statistic="min"))
    assert checked(total)[0] == []
    assert [f.blamed for f in checked(samples.changed(result, "r5c4", value=-2.1))[0]] == [("r5c4",)]
