"""`paaltoets capacity`: the checker's own calculation from one CPT."""

import json
from pathlib import Path
from typing import Annotated, Literal

import typer

from paaltoets.cli import common
from paaltoets.cli.common import helptext, option, say

INCOMPLETE = 3

# Numbers are taken as text, so that a decimal comma will do.
Number = str | None


def register(app: typer.Typer) -> None:
    app.command(
        help=helptext(
            "Bereken zelf de draagkracht uit een sondering.\n\nNiveaus in m NAP, maten in mm. Afsluitcode: 0 berekend, "
            "2 kon niet worden uitgevoerd, 3 niet voor elk paalpuntniveau berekend.",
            "Compute the capacity from a CPT yourself.\n\nLevels in m NAP, sizes in mm. Exit status: 0 computed, "
            "2 could not run, 3 not computed for every tip level.",
        )
    )(capacity)


def capacity(
    cpt_file: Annotated[
        Path, typer.Argument(metavar="CPT_FILE", help=helptext("GEF, BRO-XML of CSV.", "GEF, BRO-XML or CSV."))
    ],
    tip: Annotated[
        list[str],
        option(
            "--tip",
            "LEVEL",
            "Paalpuntniveau, of VAN:TOT:STAP. Mag vaker.",
            "Tip level, or FROM:TO:STEP. May be repeated.",
        ),
    ],
    shaft_from: Annotated[
        Number,
        option(
            "--shaft-from",
            "LEVEL",
            "Begin van de positieve kleef. Zonder dit niveau volgt een schatting met bandbreedte.",
            "Top of the shaft friction zone. Without it, you get an estimate with a range.",
        ),
    ] = None,
    round_: Annotated[
        Number, option("--round", "MM", "Diameter van een ronde paal.", "Diameter of a round pile.")
    ] = None,
    square: Annotated[
        Number, option("--square", "MM", "Zijde van een vierkante paal.", "Side of a square pile.")
    ] = None,
    long_side: Annotated[
        Number, option("--long-side", "MM", "Maakt --square rechthoekig.", "Makes --square a rectangle.")
    ] = None,
    alpha_p: Annotated[Number, option("--alpha-p", "X", "Paalklassefactor punt.", "Pile class factor, tip.")] = None,
    alpha_s: Annotated[
        Number, option("--alpha-s", "X", "Paalklassefactor schacht, in zand.", "Pile class factor, shaft, in sand.")
    ] = None,
    pile_type: Annotated[
        str | None,
        option(
            "--pile-type",
            "NAME",
            "Naam of code uit tabel 7.c (avegaar, B1): geeft de factoren en de avegaarregel.",
            "A name or code of table 7.c (auger, B1): gives the factors and the auger rule.",
        ),
    ] = None,
    foot: Annotated[
        Number, option("--foot", "MM", "Diameter of zijde van de voet.", "Diameter or side of the foot.")
    ] = None,
    foot_height: Annotated[
        Number, option("--foot-height", "MM", "Hoogte van de voet; anders 0.", "Height of the foot; else 0.")
    ] = None,
    beta: Annotated[
        Number, option("--beta", "X", "β; anders uit de voetvorm.", "β; else from the foot's shape.")
    ] = None,
    edition: Annotated[
        Literal["1991", "2006", "2012", "2017", "2025"],
        option("--edition", "YEAR", "Uitgave van de norm.", "Edition of the norm."),
    ] = "2017",
    xi: Annotated[Number, option("--xi", "X", "ξ; anders die voor één sondering.", "ξ; else that for one CPT.")] = None,
    stiff: Annotated[bool, option("--stiff", None, "Het bouwwerk is stijf.", "The structure is stiff.")] = False,
    gamma: Annotated[Number, option("--gamma", "X", "γt; anders die van de norm.", "γt; else the norm's.")] = None,
    fnk: Annotated[
        Number, option("--fnk", "KN", "Negatieve kleef Fnk;d, als gegeven.", "Negative skin friction Fnk;d, as given.")
    ] = None,
    negative_to: Annotated[
        Number,
        option(
            "--negative-to",
            "LEVEL",
            "Bereken de negatieve kleef tot hier, uit --layer.",
            "Compute negative skin friction down to here, from --layer.",
        ),
    ] = None,
    layer: Annotated[
        list[str] | None,
        option(
            "--layer",
            "BOTTOM:SOIL:γ:γsat:φ",
            "Een laag, van boven af, zoals -6:klei:15:15:17,5. Mag vaker. Zonder lagen telt alles als zand.",
            "A layer, from the top down, such as -6:clay:15:15:17.5. May be repeated. Without layers all is sand.",
        ),
    ] = None,
    groundwater: Annotated[Number, option("--groundwater", "LEVEL", "Grondwaterstand.", "Groundwater level.")] = None,
    ground_level: Annotated[
        Number,
        option("--ground-level", "LEVEL", "Maaiveld; anders dat van de sondering.", "Ground level; else the CPT's."),
    ] = None,
    surcharge: Annotated[Number, option("--surcharge", "KPA", "Bovenbelasting.", "Surcharge.")] = None,
    excavation: Annotated[
        Number,
        option(
            "--excavation",
            "LEVEL",
            "Ontgraving na het sonderen, vóór de palen.",
            "Excavation after the CPT, before the piles.",
        ),
    ] = None,
    fill: Annotated[Number, option("--fill", "M", "Ophoging, bij een schatting.", "Fill, for an estimate.")] = None,
    spacing: Annotated[
        Number, option("--spacing", "M", "Paalstramien, bij een schatting.", "Pile grid, for an estimate.")
    ] = None,
    ocr: Annotated[Number, option("--ocr", "X", "Overconsolidatiegraad.", "Overconsolidation ratio.")] = None,
    tension: Annotated[
        bool, option("--tension", None, "Ook Rt;d van een alleenstaande paal.", "Also Rt;d of a single pile.")
    ] = False,
    alpha_t: Annotated[
        Number, option("--alpha-t", "X", "Paalklassefactor trek.", "Pile class factor, tension.")
    ] = None,
    gamma_var: Annotated[Number, option("--gamma-var", "X", "γm;var;qc; anders 1,5.", "γm;var;qc; else 1.5.")] = None,
    as_json: Annotated[
        bool, option("--json", None, "Een JSON-lijst, een object per niveau.", "A JSON list, an object for each tip.")
    ] = False,
    lang: common.LangOption = "nl",
) -> None:
    from paaltoets.cli import capacity_input, capacity_opinion, capacity_sheet

    typed = {
        "--shaft-from": shaft_from, "--round": round_, "--square": square, "--long-side": long_side,
        "--alpha-p": alpha_p, "--alpha-s": alpha_s, "--alpha-t": alpha_t, "--foot": foot, "--foot-height": foot_height,
        "--beta": beta, "--xi": xi, "--gamma": gamma, "--gamma-var": gamma_var, "--fnk": fnk,
        "--negative-to": negative_to, "--groundwater": groundwater, "--ground-level": ground_level,
        "--surcharge": surcharge, "--excavation": excavation, "--ocr": ocr, "--fill": fill, "--spacing": spacing,
    }  # fmt: skip
    numbers = {name: capacity_input.read(name, text) for name, text in typed.items() if text is not None}
    tips = [level for text in tip for level in capacity_input.tips(text)]
    job = capacity_input.job(cpt_file, numbers, pile_type, layer or [], edition, stiff=stiff, tension=tension)
    if shaft_from is None:
        sheet = capacity_opinion.Sheet(job, tips)
        objects, lines, remarks, failed = sheet.as_json(lang), sheet.table(lang), list(sheet.remarks()), sheet.failed
    else:
        rows = [capacity_sheet.compute(job, level) for level in tips]
        objects, lines = (row.as_json(lang) for row in rows), capacity_sheet.table(job, rows, lang)
        remarks, failed = capacity_sheet.remarks(job, rows), sum(row.reason is not None for row in rows)
    for line in [json.dumps(list(objects), indent=2)] if as_json else lines:
        say(line)
    for remark in remarks:
        say(remark, lang, err=as_json)
    if failed:
        raise typer.Exit(common.COULD_NOT_RUN if failed == len(tips) else INCOMPLETE)
