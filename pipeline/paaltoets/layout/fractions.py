"""Writes a stacked fraction on the line that it belongs to."""

import re
from collections.abc import Sequence
from dataclasses import replace

from paaltoets.model import Box, Line, Word

_EQUALS = re.compile("[=≔]")
_NEAR = 1.1  # font sizes from the bar to the middle of what stands over or under it
_OVERHANG = 0.8  # font sizes by which the bar may outrun the wider of the two


def with_fractions_inline(lines: Sequence[Line], rules: Sequence[Box]) -> list[Line]:
    if not any(_EQUALS.search(line.text) for line in lines):
        return list(lines)
    words = [list(line.words) for line in lines]
    bars = [rule for rule in rules if rule.bottom - rule.top < 2 and 3 < rule.x1 - rule.x0 < 300]
    for bar in sorted(bars, key=lambda bar: bar.x1 - bar.x0):
        near = [at for at, line in enumerate(lines) if line.box.top - 12 < bar.y < line.box.bottom + 12]
        inside = [(at, word) for at in near for word in words[at] if bar.x0 - 1 < word.box.x < bar.x1 + 1]
        over = [(at, word) for at, word in inside if 0 < bar.y - word.box.y < _NEAR * word.size]
        under = [(at, word) for at, word in inside if 0 < word.box.y - bar.y < _NEAR * word.size]
        homes = [
            at
            for at in near
            if lines[at].box.top < bar.y < lines[at].box.bottom
            and any(_EQUALS.search(word.text) and word.box.x1 < bar.x0 + 1 for word in words[at])
        ]
        if not (over and under and homes):
            continue
        box = over[0][1].box.union(*(word.box for _, word in (*over, *under)))
        if max(abs(box.x0 - bar.x0), abs(box.x1 - bar.x1)) > _OVERHANG * over[0][1].size:
            continue
        for at, word in (*over, *under):
            words[at].remove(word)
        before = [word for word in words[homes[0]] if word.box.x < bar.x]
        inline = _inline([word for _, word in over], [word for _, word in under], bar)
        words[homes[0]][len(before) : len(before)] = inline
    return [
        line if tuple(kept) == line.words else Line(tuple(kept), line.box)
        for line, kept in zip(lines, words, strict=True)
        if kept
    ]


def _inline(over: list[Word], under: list[Word], bar: Box) -> list[Word]:
    """The signs get the bar's place, so that no gap opens between the parts."""

    def sign(text: str) -> Word:
        return replace(over[0], text=text, box=over[0].box._replace(x0=bar.x0, x1=bar.x1), edges=())

    def bracketed(part: list[Word]) -> list[Word]:
        is_one_term = len(part) == 1 and not set(part[0].text) & set("+−-·*×")
        return part if is_one_term else [sign("("), *part, sign(")")]

    return [*bracketed(over), sign("/"), *bracketed(under)]
