from dataclasses import replace

import pytest

from paaltoets.model import Effect, Gap, Text, Working
from paaltoets.render import advised, summary
from tests.render import samples


def test_the_net_capacity_is_the_advice_where_there_is_one():
    advice = advised.advice(samples.result())
    assert (advice.total, advice.recomputed, advice.discrepant) == (12, 11, 1)
    without_net = samples.changed(samples.result(), "r0c3", quantity=None)
    assert "r0c1" in [value.id for value in advised.advice(without_net).values]


def test_a_copy_is_only_as_recomputed_as_its_source():
    def copy_of(source):
        working = Working("Rc_net_d.repeat", None, 0, 1, Text("", ""), (source,))
        return advised.advice(samples.changed(samples.result(), "r0c3", working=working)).recomputed

    assert (copy_of("r1c3"), copy_of("r11c3"), copy_of("r0c3")) == (11, 10, 10)


def test_consistent_carries_its_reservation():
    sound = replace(samples.changed(samples.result(), samples.WRONG, status="verified"), verdict="consistent")
    assert summary.headline(sound).en == "No errors found, but not every capacity was recomputed"
    whole = samples.changed(sound, "r11c3", status="verified")
    assert summary.headline(replace(whole, findings=())).en.endswith("but not everything was read")
    whole = samples.understood(whole)
    assert summary.headline(replace(whole, findings=whole.findings[1:])).en.endswith("points to judge")
    assert summary.headline(replace(whole, findings=())).en == "No errors found"


@pytest.mark.parametrize("verdict", ["consistent", "incomplete"])
def test_a_warning_on_the_unsafe_side_leads_the_headline(verdict):
    warning = replace(samples.result().findings[1], effect=Effect("unsafe"))
    checked = replace(samples.sound(), verdict=verdict, findings=(warning,))
    assert summary.headline(checked).nl.startswith("Draagkracht mogelijk overschat")
    assert "Geen fout" not in summary.meaning(checked).nl


def test_no_total_is_claimed_beside_what_was_not_read():
    whole = samples.sound()
    assert summary.advice_line(whole).nl == "Geadviseerde draagkrachten: 12 van 12 nagerekend"
    for checked in (
        replace(whole, gaps=(Gap("table", Text("", ""), 2, blocking=True),)),
        samples.changed(whole, "ap", quantity=None, unit="kN", status="unchecked"),
    ):
        assert summary.advice_line(checked).nl == "Geadviseerde draagkrachten: 12 nagerekend, van een onbekend aantal"
        assert summary.tone(checked) == "open"


def test_unsafe_first_and_repeats_together():
    error, warning = samples.result().findings
    findings = [
        replace(error, id="safe", effect=Effect("safe", -90, -20)),
        replace(warning, id="note", severity="note"),
        replace(error, id="small", group="slip", effect=Effect("unsafe", 5, 1)),
        replace(warning, id="risk", effect=Effect("unsafe", 99, 30)),
        replace(error, id="apart", effect=Effect("unsafe", 10, 2)),
        replace(error, id="large", group="slip"),
    ]
    order = [[finding.id for finding in group] for group in summary.groups(findings)]
    assert order == [["large", "small"], ["apart"], ["risk"], ["safe"], ["note"]]


def test_the_worst_effect_and_an_unknown_one_are_both_told():
    result = samples.result()
    result = replace(result, findings=(*result.findings, replace(result.findings[0], effect=Effect())))
    assert [line.en for _, line in summary.consequences(result)] == [
        "Up to 60 kN (11.5 %) too high through an error.",
        "The effect of 1 error was not determined.",
    ]


def test_what_was_not_checked():
    lines = [line.en.replace("\u00a0", " ") for line in summary.not_checked(replace(samples.result(), cpts=()))]
    assert lines == [
        "1 advised capacity not recomputed (p. 1)",
        "12 numbers not understood (p. 1)",
        "1 column not understood (p. 1)",
        "Cone resistances not compared with the CPTs",
    ]


def test_a_cpt_without_a_trace_is_named():
    result = samples.result()
    result = samples.changed(result, "r0c3", scope=replace(result.values[1].scope, cpt="DKM-2"))
    result = samples.changed(result, "r1c3", scope=replace(result.values[1].scope, cpt="dkm 01"))
    assert summary.cpts_without_trace(result) == ["DKM-2"]


def test_the_loss_under_another_edition():
    assert (
        summary.under_edition(samples.result()).en
        == "Under NEN 9997-1:2025: up to 10.0 % lower; not determined for 1 of 2."
    )


def test_an_attachment_is_named_and_not_counted_as_a_page():
    reason = Text("De bijlage b3.pdf is niet getoetst.", "")
    lines = summary.not_checked(replace(samples.sound(), gaps=(Gap("page", reason, blocking=True),)))
    assert lines[0].nl == "De bijlage b3.pdf is niet getoetst"
