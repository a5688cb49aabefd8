"""`paaltoets rules`: what is checked, and under which clause."""

import shutil
import textwrap
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from paaltoets.cli.common import LangOption, helptext, option, say
from paaltoets.model import InputError, Lang, Text

if TYPE_CHECKING:
    from paaltoets.rules.registry import Rule

# By the first word of a rule's code; the arithmetic takes all others.
_TOPICS = {
    "": Text("Lezen en narekenen", "Reading and arithmetic"),
    "norm": Text("De norm", "The norm"),
    "cpt": Text("De sonderingen", "The CPTs"),
    "plan": Text("De aanvraag", "The application"),
    "local": Text("Eigen beleid", "Local policy"),
}
_HEADS = (Text("regel", "rule"), Text("ernst", "severity"), Text("artikel", "clause"), Text("meldt", "reports"))
_PAGE = Text(
    """# Regels

Deze pagina is de uitvoer van `paaltoets rules --markdown`. Een [beleidsbestand](policy.md) kan elke regel uitzetten of
een andere ernst geven. De ernst hieronder is de zwaarste die de regel geeft:

- **fout**: het getal volgt niet uit de andere getallen, spreekt ze tegen, of overschrijdt een harde grens van de norm
  aan de onveilige kant;
- **waarschuwing**: een ingenieur moet oordelen;
- **opmerking**: benamingen, eenheden, verwijzingen en keuzes aan de veilige kant.

Artikelnummers zijn die van NEN 9997-1:2016+C2:2017. De waarden van de norm komen uit programma's, rapporten en
publicaties die haar toepassen, niet uit de normtekst. Wat niet uit twee bronnen bekend is, geeft nooit een fout.""",
    """# Rules

This page is the output of `paaltoets rules --markdown --lang en`. A [policy file](policy.md) can switch any rule off or
give it another severity. The severity below is the gravest that the rule gives:

- **error**: the number does not follow from the other numbers, contradicts them, or breaks a hard limit of the norm on
  the unsafe side;
- **warning**: an engineer must judge;
- **note**: labels, units, references and choices on the safe side.

Clauses are numbered as in NEN 9997-1:2016+C2:2017. The norm's values come from programs, reports and publications that
apply it, not from its text. What is not known from two sources never gives an error.""",
)


def register(app: typer.Typer) -> None:
    app.command(
        "rules", help=helptext("Toon de regels, elk met zijn artikel.", "List the rules, each with its clause.")
    )(_rules)


def _rules(
    code: Annotated[
        str | None,
        typer.Argument(metavar="[RULE]", help=helptext("Toon deze regel volledig.", "Show this rule in full.")),
    ] = None,
    markdown: Annotated[
        bool, option("--markdown", None, "De volledige tekst, als Markdown.", "The full text, as Markdown.")
    ] = False,
    lang: LangOption = "nl",
) -> None:
    from paaltoets.rules import RULES
    from paaltoets.rules.policy import unknown_rule

    if code is None:
        rules = sorted((rule for rule, _ in RULES.values()), key=lambda rule: rule.code)
        lines = _page(rules, lang) if markdown else _listing(rules, lang)
    elif found := RULES.get(code.strip().lower()):
        lines = _section(found[0], lang) if markdown else _in_full(found[0], lang)
    else:
        raise InputError(unknown_rule(code))
    say("\n".join(lines).strip())


def _by_topic(rules: "list[Rule]") -> "Iterator[tuple[Text, list[Rule]]]":
    def topic(rule: "Rule") -> str:
        prefix = rule.code.partition("-")[0]
        return prefix if prefix in _TOPICS else ""

    for prefix, title in _TOPICS.items():
        if own := [rule for rule in rules if topic(rule) == prefix]:
            yield title, own


def _cells(rule: "Rule", lang: Lang) -> tuple[str, str, str, str]:
    from paaltoets.rules.policy import SEVERITY_NAMES

    clause = rule.clause or "–"
    if lang == "en":
        clause = clause.replace("tabel", "table").replace("figuur", "figure")
    return rule.code, SEVERITY_NAMES[rule.severity](lang), clause, rule.title(lang)


def _listing(rules: "list[Rule]", lang: Lang) -> Iterator[str]:
    width = max(len(rule.code) for rule in rules)
    for title, own in _by_topic(rules):
        yield title(lang)
        for rule in own:
            code, severity, clause, name = _cells(rule, lang)
            yield f"  {code:{width}}  {severity:12}  {name}" + (f" ({clause})" if rule.clause else "")
        yield ""
    yield Text("`paaltoets rules REGEL` toont één regel volledig.", "`paaltoets rules RULE` shows one rule in full.")(
        lang
    )


def _in_full(rule: "Rule", lang: Lang) -> Iterator[str]:
    for head, cell in zip(_HEADS, _cells(rule, lang), strict=True):
        yield f"{head(lang) + ':':10}{cell}"
    yield ""
    yield from textwrap.wrap(rule.explanation(lang), min(max(shutil.get_terminal_size().columns - 1, 40), 100))


def _page(rules: "list[Rule]", lang: Lang) -> Iterator[str]:
    yield _PAGE(lang)
    for title, own in _by_topic(rules):
        yield from ("", f"## {title(lang)}")
        for rule in own:
            yield from _section(rule, lang)


def _section(rule: "Rule", lang: Lang) -> Iterator[str]:
    code, severity, clause, title = _cells(rule, lang)
    yield from ("", f"### {code}", "", f"**{title}** ({severity}{f'; {clause}' if rule.clause else ''})", "")
    yield from textwrap.wrap(rule.explanation(lang), 120, break_on_hyphens=False)
