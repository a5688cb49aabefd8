"""Piles, levels and forces as the findings name them."""

from collections.abc import Iterable
from dataclasses import replace

from paaltoets.application.capacities import Capacity
from paaltoets.application.stated import Stated
from paaltoets.model import Finding, Severity, Text, Value, localised, number
from paaltoets.rules.arithmetic.wording import pile_size

PLAN = Text("het palenplan", "the pile plan")
CALCULATION = Text("de constructieberekening", "the structural calculation")


def say(nl: str, en: str, **fields: Text | str | int) -> Text:
    text = Text(nl, en).format(**fields)
    return Text(text.nl[0].upper() + text.nl[1:], text.en[0].upper() + text.en[1:])


def nap(level: float) -> Text:
    return localised(f"NAP {level:+.2f} m")


def metres(length: float) -> Text:
    return localised(f"{length:.2f} m")


def kn(force: float) -> Text:
    return number(force, 0 if abs(force - round(force)) < 0.05 else 1) + Text("kN", "kN")


def piles(group: Stated) -> Text:
    return (
        Text("de palen {size}", "the {size} piles").format(size=pile_size(group.pile))
        if group.pile.shaft
        else Text("de palen", "the piles")
    )


def case(capacity: Capacity) -> Text:
    at = Text("op {level}", "at {level}").format(level=nap(capacity.level))
    return at + Text("bij sondering {cpt}", "for CPT {cpt}").format(cpt=capacity.cpt) if capacity.cpt else at


def listed(items: Iterable[Text]) -> Text:
    *most, last = dict.fromkeys(items)
    if not most:
        return last
    return Text(", ".join(item.nl for item in most) + " en", ", ".join(item.en for item in most) + " and") + last


def error_if(is_certain: bool, *values: Value) -> Severity:
    return "error" if is_certain and not any(value.doubtful for value in values) else "warning"


def of(document: str, finding: Finding) -> Finding:
    return replace(finding, document=document)
