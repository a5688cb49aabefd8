"""`paaltoets capacity` without layers or zones: the second opinion."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from paaltoets import core
from paaltoets.cli.capacity_input import Job
from paaltoets.cli.capacity_sheet import aligned, pile_size
from paaltoets.core import tables
from paaltoets.core.arrays import Array
from paaltoets.model import QUANTITIES, Lang, Text, localised, number
from paaltoets.rules.from_cpt.opinion.assumed import worded
from paaltoets.rules.from_cpt.sounding import as_profile, nap, why

_ENDS = {"low": Text("laag", "low"), "high": Text("hoog", "high"), "ceiling": Text("plafond", "ceiling")}


class Sheet:
    def __init__(self, job: Job, tips: Sequence[float]) -> None:
        self.job, self.tips, typed = job, tips, job.numbers
        given = core.Given(
            job.edition,
            xi=(1 / job.xi if job.is_6743 else job.xi,) if "--xi" in typed else (),
            stiff=job.stiff,
            gamma_var=typed.get("--gamma-var"),
            groundwater_level=typed.get("--groundwater"),
            fill=typed.get("--fill", 0.0),
            surcharge=typed.get("--surcharge", 0.0),
            excavation_level=typed.get("--excavation"),
            ocr=typed.get("--ocr", 1.0),
            spacing=typed.get("--spacing"),
            gamma_t=typed.get("--gamma"),
        )
        profile = as_profile(job.trace, typed.get("--ground-level"))
        self.pushed = core.Opinion(
            profile,
            job.pile,
            tips,
            given,
            nsf_bottom=typed.get("--negative-to", math.nan),
            Fnk_d=typed.get("--fnk", math.nan),
        )
        self.opinions: dict[str, core.Opinion] = {"Rc_net_d": self.pushed}
        if job.tension:
            self.opinions["Rt_d"] = core.TensionOpinion(profile, job.pile, tips, given)
        known = self.pushed.gross.best * 0
        self.parts = {
            "friction_top": self.pushed.zones("best")[1] + known,
            "Rc_d": self.pushed.gross.best,
            "Fnk_d": typed.get("--fnk", self.pushed.negative("best")) + known,
        }
        self.failed = sum(lack is not None for lack in self.pushed.lacks)

    def as_json(self, lang: Lang) -> Iterator[dict[str, Any]]:
        for row, (tip, lack) in enumerate(zip(self.tips, self.pushed.lacks, strict=True)):
            found: dict[str, Any] = {"tip_level": tip} | {name: _at(part, row) for name, part in self.parts.items()}
            for name, opinion in self.opinions.items():
                spread = {end: _at(forces, row) for end, forces in opinion.net._asdict().items()}
                key = "second_opinion_tension" if opinion.tension else "second_opinion"
                found |= {name: spread["best"], key: None if opinion.lacks[row] else spread}
            yield found | {"reason": why(lack)(lang) if lack else None}

    def table(self, lang: Lang) -> Iterator[str]:
        job = self.job
        heading = Text(
            "Schatting uit sondering {name} ({source}), paal {size} mm, {norm}",
            "Estimate from CPT {name} ({source}), pile {size} mm, {norm}",
        )
        names = {"name": job.trace.name, "source": job.trace.source, "norm": tables.TITLES[job.edition]}
        yield heading.format(size=pile_size(job.pile), **names)(lang)
        factors = ("alpha_p", "alpha_s", "beta", *(["alpha_t"] if job.tension else []))
        yield localised("   ".join(f"{QUANTITIES[name].symbol} = {getattr(job.pile, name):.3g}" for name in factors))(
            lang
        )
        yield ""
        columns = [
            (QUANTITIES[name].symbol, QUANTITIES[name].unit, part)
            for name, part in {"tip_level": self.pushed.tips, **self.parts}.items()
        ]
        for name, opinion in self.opinions.items():
            columns.append((QUANTITIES[name].symbol, "kN", opinion.net.best))
            columns += [(title(lang), "kN", getattr(opinion.net, end)) for end, title in _ENDS.items()]
        cells = [
            [title, unit, *("-" if math.isnan(x) else number(x, 0 if unit == "kN" else 2)(lang) for x in part)]
            for title, unit, part in columns
        ]
        yield from aligned(list(zip(*cells, strict=True)))
        yield ""

    def remarks(self) -> Iterator[Text]:
        for tip, lack in zip(self.tips, self.pushed.lacks, strict=True):
            if lack:
                text = Text("Niet berekend voor {tip}: {why}.", "Not computed for {tip}: {why}.")
                yield text.format(tip=nap(tip), why=why(lack))
        yield Text(
            "Dit is een schatting, geen ontwerp. Van laag tot hoog is aannemelijk; boven het plafond komt geen lezing "
            "van de norm. Met --shaft-from en --layer rekent u met eigen lagen.",
            "This is an estimate, not a design. From low to high is plausible; no reading of the norm passes the "
            "ceiling. With --shaft-from and --layer you compute with your own layers.",
        )
        for assumption in dict.fromkeys(one for opinion in self.opinions.values() for one in opinion.assumptions):
            yield Text("Aangenomen: {what}.", "Assumed: {what}.").format(what=worded(assumption))
        yield from self.job.trace.remarks


def _at(values: Array, row: int) -> float | None:
    return None if math.isnan(values[row]) else round(float(values[row]), 2)
