"""Fills the templates of report.html."""

import base64
import hashlib
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import cache

from jinja2 import Environment

from paaltoets.model import QUANTITIES, ROLE_NAMES, Lang, Result, Text
from paaltoets.pdf import PdfFile
from paaltoets.render import checklist, summary, wording
from paaltoets.render.report import capacity_plot, cpt_plot, findings, numbers, packing, templating
from paaltoets.render.report.crops import Cropper


def page(result: Result, file: PdfFile | Mapping[str, PdfFile] | None, lang: Lang) -> str:
    # By content, not by name: a crop of another file would be false evidence.
    at_hand = {one.source.sha256: one for one in (file.values() if isinstance(file, Mapping) else filter(None, [file]))}
    wanted = {None: result.source.sha256} | {each.name: each.sha256 for each in result.documents}
    files = {name: at_hand[sha256] for name, sha256 in wanted.items() if sha256 in at_hand}
    values = {value.id: value for value in result.values}
    cropper = Cropper(result, files)
    groups = findings.grouped(result, values, cropper)
    advice = summary.advice(result)
    named: dict[str, findings.Entry] = {}
    for role in ("blamed", "related"):
        for entry in (entry for group in groups for entry in group.entries):
            for value in getattr(entry, role):
                if role == "blamed" or value.status == "discrepant":
                    named.setdefault(value.id, entry)
    environment = _environment(lang)
    script = environment.get_template("report.js").render()
    return environment.get_template("report.html").render(
        result=result,
        values=values,
        groups=groups,
        named=named,
        advice=advice,
        tone=summary.tone(result),
        has_pdf=bool(files),
        crops_refused=cropper.refused,
        panels=capacity_plot.panels(result, advice),
        cpt_plots=cpt_plot.plots(result),
        corrected=[value for value in result.values if value.corrected_by],
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def cpt_picture(result: Result, name: str, lang: Lang) -> str | None:
    """The picture of the report's CPT of this name, as an SVG that needs no style sheet."""
    alone = replace(result, cpts=tuple(use for use in result.cpts if use.cpt == name))
    template = _environment(lang).from_string('{% from "cpt_picture.html" import picture %}{{ picture(plot) }}')
    return next((template.render(plot=plot) for plot in cpt_plot.plots(alone)), None)


def _date(iso: str) -> Text:
    try:
        return wording.day(date.fromisoformat(iso))
    except ValueError:
        return wording.same(iso)


@cache
def _environment(lang: Lang) -> Environment:
    environment = templating.environment(lang)
    environment.globals.update(
        w=wording,
        summary=summary,
        checklist=checklist,
        numbers=numbers,
        packing=packing,
        long_date=_date,
        QUANTITIES=QUANTITIES,
        ROLE_NAMES=ROLE_NAMES,
        MOST_PANELS=capacity_plot.MOST_PANELS,
    )
    return environment
