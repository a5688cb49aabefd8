"""The options of `paaltoets capacity` as input for the core. What is missing or contradictory is refused by name."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from paaltoets import core
from paaltoets.core import tables
from paaltoets.core.shaft import limit
from paaltoets.cpt import read_paths
from paaltoets.model import Edition, InputError, Text, Trace
from paaltoets.model.typed import typed_level, typed_number
from paaltoets.rules.from_cpt.sounding import as_cpt

Numbers = Mapping[str, float]  # by option

_MOST_TIPS = 1000
_LEVELS = ("--tip", "--shaft-from", "--negative-to", "--groundwater", "--excavation", "--ground-level", "--layer")
_RANGES = {
    **dict.fromkeys(("--round", "--square", "--long-side", "--foot"), (50, 5000)),
    **dict.fromkeys(("--alpha-s", "--alpha-t"), (0, 0.1)),
    "--foot-height": (0, 20000),
    "--alpha-p": (0, 2),
    "--beta": (0.3, 1),
    "--xi": (0.5, 3),
    "--gamma": (1, 3),
    "--gamma-var": (1, 1.5),
    "--fnk": (0, 100000),
    "--surcharge": (0, 1000),
    "--ocr": (1, 100),
    "--fill": (0, 20),
    "--spacing": (0.3, 50),
    "γ (--layer)": (1, 30),
    "γsat (--layer)": (10, 30),
    "φ (--layer)": (0, 50),
}
_NEED_LAYERS = ("--negative-to", "--excavation", "--surcharge", "--groundwater", "--ground-level", "--ocr")
_NEEDS = {"--long-side": "--square", "--foot-height": "--foot"}


@dataclass(frozen=True)
class Job:
    trace: Trace
    pile: core.Pile
    ground: core.Ground | None
    edition: Edition
    numbers: Numbers
    xi: float  # multiplies under NEN 6743
    gamma: float
    tension: bool
    stiff: bool

    @cached_property
    def bands(self) -> core.Bands:
        return core.Bands(as_cpt(self.trace), self.edition)

    @property
    def is_6743(self) -> bool:
        return self.edition in ("1991", "2006")


def refuse(nl: str, en: str, **fields: str) -> InputError:
    return InputError(Text(nl, en).format(**fields))


def read(name: str, text: str) -> float:
    if name in _LEVELS:
        return typed_level(text, name=name, within=(-500, 5000))
    return typed_number(text, name=name, within=_RANGES[name])


def tips(text: str) -> list[float]:
    parts = [read("--tip", part) for part in text.split(":")]
    if len(parts) == 1:
        return parts
    if len(parts) != 3 or abs(parts[1] - parts[0]) >= abs(parts[2]) * _MOST_TIPS:
        raise refuse(
            "Een reeks paalpuntniveaus is VAN:TOT:STAP, zoals -12:-18:0,5, met ten hoogste {n} niveaus.",
            "A range of tip levels is FROM:TO:STEP, such as -12:-18:0.5, with at most {n} levels.",
            n=str(_MOST_TIPS),
        )
    start, end, step = parts[0], parts[1], math.copysign(parts[2], parts[1] - parts[0])
    return [round(start + index * step, 6) for index in range(int((end - start) / step + 1e-9) + 1)]


def job(
    path: Path,
    numbers: Numbers,
    pile_type: str | None,
    layers: Sequence[str],
    edition: Edition,
    *,
    stiff: bool,
    tension: bool,
) -> Job:
    tension = tension or "--alpha-t" in numbers or "--gamma-var" in numbers
    needs = {name: other for name, other in _NEEDS.items() if name in numbers and other not in numbers}
    if "--shaft-from" not in numbers:
        needs |= {"--layer": "--shaft-from"} if layers else {}
    elif extra := numbers.keys() & {"--fill", "--spacing"}:
        raise refuse(
            "{name} hoort bij de schatting; laat --shaft-from weg.",
            "{name} belongs to the estimate; leave out --shaft-from.",
            name=min(extra),
        )
    elif not layers:
        needs |= {name: "--layer" for name in _NEED_LAYERS if name in numbers} | (
            {"--tension": "--layer"} if tension else {}
        )
    elif "--groundwater" not in numbers:
        needs["--layer"] = "--groundwater"
    for name, other in needs.items():
        raise refuse("{name} heeft ook {other} nodig.", "{name} needs {other} too.", name=name, other=other)
    if "--fnk" in numbers and "--negative-to" in numbers:
        raise refuse("Geef --fnk of --negative-to, niet beide.", "Give --fnk or --negative-to, not both.")
    if numbers.get("--negative-to", math.inf) < numbers.get("--shaft-from", -math.inf):
        raise refuse(
            "De positieve kleef (--shaft-from) begint boven de onderkant van de negatieve kleef (--negative-to).",
            "Shaft friction (--shaft-from) starts above the bottom of the negative friction (--negative-to).",
        )
    pile = _pile(numbers, pile_type, edition, tension)
    xi, old_xi = tables.xi(1, stiff, edition), tables.constant("xi_6743", edition)
    if old_xi and (tension or stiff):
        raise refuse(
            "--tension en --stiff zijn er niet voor NEN 6743.", "--tension and --stiff are not available for NEN 6743."
        )
    if numbers.get("--xi", 1) > 1 if old_xi else numbers.get("--xi", 1) < 1:
        raise refuse(
            "Deze --xi past niet bij de uitgave van {edition}: NEN 6743 vermenigvuldigt met een ξ tot 1, en NEN 9997-1 "
            "deelt door een ξ vanaf 1. Kies de uitgave met --edition.",
            "This --xi does not fit the edition of {edition}: NEN 6743 multiplies by a ξ up to 1, and NEN 9997-1 "
            "divides by a ξ from 1. Choose the edition with --edition.",
            edition=edition,
        )
    trace = _trace(path)
    ground = _ground(trace, numbers, layers) if layers else None
    if (
        old_xi
        and ground
        and any(not layer.coarse and layer.bottom < numbers["--shaft-from"] for layer in ground.layers)
    ):
        raise refuse(
            "De αs van NEN 6743 in klei, leem en veen is niet bekend; laat --shaft-from onder die lagen beginnen.",
            "The αs of NEN 6743 in clay, loam and peat is not known; start --shaft-from below those layers.",
        )
    usual_xi = xi.value[0] if xi else limit("xi_6743", edition)
    factors = numbers.get("--xi", usual_xi), numbers.get("--gamma", limit("gamma_t", edition))
    return Job(trace, pile, ground, edition, numbers, *factors, tension, stiff)


def _trace(path: Path) -> Trace:
    traces, unread = read_paths([str(path)])
    if len(traces) == 1:
        return replace(traces[0], remarks=(*traces[0].remarks, *(gap.reason for gap in unread)))
    if unread and not traces:
        raise InputError(unread[0].reason)
    raise refuse(
        "‘{path}’ bevat {n} sonderingen; geef er één.",
        "‘{path}’ holds {n} CPTs; give one.",
        path=str(path),
        n=str(len(traces)),
    )


def _pile(numbers: Numbers, pile_type: str | None, edition: Edition, tension: bool) -> core.Pile:
    if ("--round" in numbers) == ("--square" in numbers):
        raise refuse(
            "Geef de paalmaat met --round of met --square.", "Give the pile's size with --round or with --square."
        )
    is_round = "--round" in numbers
    size = numbers["--round" if is_round else "--square"] / 1000
    long_side = numbers.get("--long-side", size * 1000) / 1000
    shaft = core.Section.round(size) if is_round else core.Section.rectangle(size, long_side)
    fields: dict[str, Any] = {
        name: numbers[flag]
        for name in ("alpha_p", "alpha_s", "alpha_t", "beta")
        if (flag := "--" + name.replace("_", "-")) in numbers
    }
    if "--foot" in numbers:
        foot = numbers["--foot"] / 1000
        if foot < max(size, long_side):
            raise refuse("De voet (--foot) is kleiner dan de schacht.", "The foot (--foot) is smaller than the shaft.")
        fields["base"] = core.Section.round(foot) if is_round else core.Section.square(foot)
        fields["base_height"] = numbers.get("--foot-height", 0.0) / 1000
    pile = _typed(pile_type, shaft, edition, fields, tension) if pile_type else core.Pile(shaft, **fields)
    for name in ("alpha_p", "alpha_s", *(["alpha_t"] if tension else [])):
        if getattr(pile, name) is None:
            raise refuse(
                "Geef {flag}, of een --pile-type waarvan die factor in de uitgave van {edition} bekend is.",
                "Give {flag}, or a --pile-type for which that factor is known in the edition of {edition}.",
                flag="--" + name.replace("_", "-"),
                edition=edition,
            )
    try:
        return replace(pile, beta=pile.foot_factor)
    except ValueError:
        raise refuse(
            "Deze voet valt buiten de figuur voor β; geef --beta.",
            "This foot lies beyond the figure for β; give --beta.",
        ) from None


def _typed(name: str, shaft: core.Section, edition: Edition, fields: dict[str, Any], tension: bool) -> core.Pile:
    classes = tables.pile_classes(edition)
    rows = (classes[name.upper()],) if name.upper() in classes else tables.recognise(name, edition)
    piles = [core.Pile.of_class(row.code, shaft, edition, **fields) for row in rows]
    if len({pile if tension else replace(pile, alpha_t=None) for pile in piles}) == 1:
        return piles[0]
    choices = rows or classes.values()
    nl, en = (", ".join(f"{row.code} {getattr(row, field)}" for row in choices) for field in ("name_nl", "name_en"))
    problem = (
        Text("past bij meer paaltypen", "fits several pile types")
        if rows
        else Text("is geen bekend paaltype", "is no known pile type")
    )
    message = Text("‘{name}’ {problem}. Kies een code: {codes}.", "‘{name}’ {problem}. Choose a code: {codes}.")
    raise InputError(message.format(name=name, problem=problem, codes=Text(nl, en)))


def _ground(trace: Trace, numbers: Numbers, specs: Sequence[str]) -> core.Ground:
    top = numbers.get("--ground-level", trace.level[0] if trace.ground_level is None else trace.ground_level)
    layers = []
    for spec in specs:
        parts = spec.split(":")
        kinds = tables.soil_kinds(parts[1]) if len(parts) == 5 else ()
        if len(kinds) != 1:
            raise refuse(
                "--layer is ONDERKANT:GRONDSOORT:γ:γsat:φ met grind, zand, leem, klei of veen, niet ‘{spec}’.",
                "--layer is BOTTOM:SOIL:γ:γsat:φ with gravel, sand, loam, clay or peat, not ‘{spec}’.",
                spec=spec,
            )
        bottom = read("--layer", parts[0])
        if bottom >= top:
            raise refuse(
                "Laag ‘{spec}’ ligt niet onder het maaiveld of de vorige laag.",
                "Layer ‘{spec}’ is not below the ground level or the layer before it.",
                spec=spec,
            )
        dry, wet = read("γ (--layer)", parts[2]), read("γsat (--layer)", parts[3])
        layers.append(core.Layer(top, bottom, kinds[0], dry, wet, read("φ (--layer)", parts[4])))
        top = bottom
    pit = core.Excavation(numbers["--excavation"]) if "--excavation" in numbers else None
    return core.Ground(
        layers, numbers["--groundwater"], numbers.get("--surcharge", 0.0), numbers.get("--ocr", 1.0), pit
    )
