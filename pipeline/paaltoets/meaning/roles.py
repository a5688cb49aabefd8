"""What each part of a report is about. Only the pile calculation and the advice supply operands and results."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise
from typing import cast

from paaltoets import layout
from paaltoets.layout import Block, Rank
from paaltoets.meaning.fields import OURS, Role
from paaltoets.meaning.lexicon import has, pattern, which

_A_LETTER = 2  # pages; so short a text need not use the words of a calculation
_FOREIGN: tuple[Role, ...] = ("shallow", "execution", "structural", "site")


@dataclass(frozen=True)
class _Signs:
    """How many different symbols and words of each subject a text holds."""

    symbols: int
    words: int
    foreign: int
    subject: Role

    @staticmethod
    def of(text: str) -> "_Signs":
        foreign, subject = max((_count(role, text), role) for role in _FOREIGN)
        return _Signs(_count("symbols", text), _count("calculation", text), foreign, subject)

    @property
    def ours(self) -> int:
        return 2 * self.symbols + self.words


@lru_cache(maxsize=4096)  # a page is often one passage
def _count(name: str, text: str) -> int:
    return len({re.sub(r"\W", "", found.lower()) for found in set(pattern(f"content.{name}").findall(text))})


def _ours(text: str) -> int:
    return _Signs(_count("symbols", text), _count("calculation", text), 0, "other").ours


def roles_of(blocks: Sequence[Block]) -> dict[Block, Role]:
    """A passage runs from a heading or the top of a page to the next of either."""
    text = [block for block in blocks if block.kind not in ("margin", "contents", "figure")]
    roles: dict[Block, Role] = {}
    of_tables: dict[layout.Table, Role] = {}
    open_headings: list[tuple[Rank, int, Role | None]] = []
    passages = list(_passages(text))
    signs = [_Signs.of("\n".join(map(_with_its_header, passage))) for passage in passages]
    our_pages = _pages_about_piles(text)
    on_pages = [(passage[0].page.number, sign) for passage, sign in zip(passages, signs, strict=True)]
    in_prose = {block.page.number for block in text if block.kind == "paragraph" and len(block.text) > 150}
    worked = {page for page, sign in on_pages if sign.symbols or page not in in_prose}
    worked -= {page for page, sign in on_pages if sign.foreign}
    role: Role = "calculation"
    last_page = 0
    for passage, sign in zip(passages, signs, strict=True):
        first, page = passage[0], passage[0].page.number
        own = None
        if first.rank:
            own = cast(Role | None, next(iter(which("heading", first.text)), None))
            # A title without a number rules its own page only.
            open_headings = [h for h in open_headings if h[0][:2] > first.rank[:2] and (h[0].numbered or h[1] == page)]
            open_headings.append((first.rank, page, own))
        if page != last_page and page in worked:  # an annex need not have a heading that ends the chapter before it
            open_headings = [h for h in open_headings if h[1] == page or h[2] in (None, *OURS)]
            role = role if role in OURS else "calculation"
        above = next((said for _, _, said in reversed(open_headings) if said), None)
        goes_on = first.rank and not first.rank.numbered and role in OURS and last_page == page
        last_page = page
        role = _role(sign, own, above if first.rank and not goes_on else role if role != "other" or above else None)
        if page not in our_pages and role in OURS:
            role = "other"
        for block in passage:
            roles[block] = _of_block(block, role, sign) if page in our_pages else role
            # A list may happen to keep to the columns of a table on another subject.
            before = of_tables.get(block.table.continues) if block.table and block.table.continues else None
            if before and (before in OURS or not _Signs.of(block.text).ours):
                roles[block] = before
            if block.table:
                of_tables[block.table] = roles[block]
    return roles


def _pages_about_piles(blocks: Sequence[Block]) -> set[int]:
    """Those with the symbols or words of a pile calculation, and their neighbours while these name a pile or CPT."""
    texts = {
        page: "\n".join(map(_with_its_header, own)) for page, own in groupby(blocks, lambda block: block.page.number)
    }
    whole = "\n".join(texts.values())
    if len(texts) <= _A_LETTER and (has("content.piles", whole) or _Signs.of(whole).symbols):
        return set(texts)
    if all(_ours(text) < 2 for text in (*texts.values(), whole)):
        return set()
    pages = {page for page, text in texts.items() if _ours(text) > (not has("content.piles", text))}
    order = list(texts)
    for neighbour, page in (*pairwise(order), *pairwise(reversed(order))):
        if neighbour in pages and (has("content.piles", texts[page]) or has("content.force", texts[page])):
            pages.add(page)
    return pages


def _with_its_header(block: Block) -> str:
    heads = block.table.heads if block.table and not block.table.header else ()
    return " ".join([*(span.text for head in heads for span in head.own), block.text])


def _passages(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    passage: list[Block] = []
    for block in blocks:
        if passage and (block.rank or block.page is not passage[0].page):
            yield passage
            passage = []
        passage.append(block)
    if passage:
        yield passage


def _role(signs: _Signs, own: Role | None, inherited: Role | None) -> Role:
    if own and (own in OURS or signs.symbols < 3):
        return own if own != "advice" or signs.ours or signs.foreign < 2 else signs.subject
    if signs.ours > signs.foreign + (inherited not in (None, *OURS)):
        return inherited if inherited in OURS and inherited else "calculation"
    if signs.foreign > max(1, signs.ours):
        return signs.subject
    return inherited or "calculation"


def _of_block(block: Block, role: Role, passage: _Signs) -> Role:
    """A paragraph or a table may stray from the subject of its passage."""
    if block.rank or not (passage.foreign if role in OURS else passage.ours):
        return role
    signs = _Signs.of(block.text)
    if role in OURS:
        return signs.subject if not signs.ours and signs.foreign > (0 if block.table else 1) else role
    is_worked = signs.symbols > 1 or (signs.ours > 1 and (block.table or signs.symbols))
    return "calculation" if is_worked or (role == "site" and signs.words and not signs.foreign) else role
