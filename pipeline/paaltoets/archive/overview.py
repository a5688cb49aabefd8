"""The overview of a run: one self-contained page, which links to the report of each file."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from urllib.parse import quote

from jinja2 import Environment

from paaltoets.archive import listing, statistics
from paaltoets.archive import wording as words
from paaltoets.archive.history import Entry, Run
from paaltoets.archive.inventory import shown
from paaltoets.archive.summary import DEVIATIONS
from paaltoets.model import QUANTITIES, Lang, Text, localised, number
from paaltoets.render import wording
from paaltoets.render.templates import templates_of

# The other rows wait in a <template>, where they cost the browser no layout.
ROWS_AT_FIRST = 50


def page(run: Run, entries: Sequence[Entry], links: Mapping[str, str], lang: Lang) -> str:
    """`entries` come with the riskiest first; `links` has the address of a file's own report, by its name."""
    from paaltoets.rules import RULES

    reports = statistics.distinct(entries)
    families = statistics.pile_families(entries)

    def piles(entry: Entry) -> list[str]:
        return statistics.pile_types(entry, families)

    return (
        _environment(lang)
        .get_template("overview.html")
        .render(
            run=run,
            root=shown(str(run.root)),
            entries=entries,
            reports=reports,
            verdicts=Counter(entry.verdict for entry in entries),
            link=lambda entry: quote(links.get(entry.name, ""), errors="surrogateescape"),
            original=lambda entry: (run.root / entry.name).as_uri() if run.root.is_absolute() else "",
            piles=piles,
            known_rules={code: rule for code, (rule, _) in RULES.items()},
            rules=statistics.by_rule(reports),
            years=statistics.grouped(reports, lambda entry: [statistics.year(entry)]),
            pile_types=sorted(statistics.grouped(reports, piles), key=lambda group: (not group.name, -group.reports)),
            formulas=statistics.by_formula(reports),
            headers=statistics.unknown_headers(reports),
            losers=listing.losers(entries),
        )
    )


def _environment(lang: Lang) -> Environment:
    environment = templates_of("paaltoets.archive", lang)
    environment.filters["n"] = lambda count: f"{count:,}".replace(",", "." if lang == "nl" else ",")
    bounds = [localised(f"{bound:+g}".replace("-", "−"))(lang) for bound in DEVIATIONS]
    environment.globals.update(
        w=wording,
        words=words,
        share=_share,
        year=statistics.year,
        quantities=QUANTITIES,
        rows_at_first=ROWS_AT_FIRST,
        bounds=bounds,
        classes=[f"< {bounds[0]} %", *(f"{a} … {b} %" for a, b in pairwise(bounds)), f"> {bounds[-1]} %"],
    )
    return environment


def _share(part: int, whole: int) -> Text:
    """Rounded down, so that 100 % means all."""
    return (
        number(1000 * part // whole / 10, 0 if part == whole else 1) + wording.same("%") if whole else wording.same("")
    )
