"""What each step of the reader made of one page: blocks, their roles, candidates, and the sums that decided."""

import textwrap
from collections.abc import Iterator

from paaltoets.meaning.fields import Field
from paaltoets.model import Lang, Text, localised
from paaltoets.proof.naming.names import Name
from paaltoets.proof.reader import Steps

_KINDS = {
    "heading": "kop",
    "paragraph": "alinea",
    "line": "regel",
    "caption": "bijschrift",
    "table": "tabel",
    "figure": "figuur",
    "contents": "inhoud",
    "margin": "kop/voet",
}
_ROLES = {
    "calculation": "berekening",
    "advice": "advies",
    "site": "terrein",
    "execution": "uitvoering",
    "structural": "constructie",
    "shallow": "op staal",
    "other": "overig",
}
_STANDINGS = {"proven": "bewezen", "labelled": "volgens label", "guessed": "gok"}
_BLOCKS = Text(
    "Blokken en hun rol (alleen berekening en advies leveren uitkomsten):",
    "Blocks and their roles (only calculation and advice supply results):",
)
_CANDIDATES = Text(
    "Kandidaten met hun gewicht, en de sommen die beslisten:", "Candidates with their weights, and the deciding sums:"
)
_SHOWN = 4  # candidates


def account(steps: Steps, page: int, lang: Lang) -> Iterator[str]:
    yield _BLOCKS(lang)
    for block in (block for block in steps.blocks if block.page.number == page):
        role = steps.proposal.roles.get(block, "other")
        kind, part = Text(_KINDS[block.kind], block.kind), Text(_ROLES[role], role)
        yield f"  {kind(lang):10}  {part(lang):11}  {_short(block.text, 70)}".rstrip()
    yield ""
    own = [(one, name) for one, name in steps.names.items() if any(e.span.page.number == page for e in one.entries)]
    if own:
        yield _CANDIDATES(lang)
        yield from (line for one, name in own for line in _field(one, name, lang))
        yield ""


def _field(one: Field, name: Name, lang: Lang) -> Iterator[str]:
    entry = one.entries[0]
    digits = entry.span.text[entry.number.start : entry.number.end] + ("; …" if one.entries[1:] else "")
    candidates = ", ".join(f"{c.quantity} {c.weight:.0f}" for c in one.candidates[:_SHOWN]) or "-"
    standing = Text(_STANDINGS[name.standing], name.standing)(lang)
    chosen = f"{name.candidate.quantity} ({standing})" if name.candidate else "?"
    yield f"  {_short(one.label, 32):32}  {digits:>11}  {candidates}  =>  {chosen}"
    yield from (f"      {localised(line)(lang)}" for line in name.sums)


def _short(text: str, width: int) -> str:
    return textwrap.shorten(text, width, placeholder="…")
