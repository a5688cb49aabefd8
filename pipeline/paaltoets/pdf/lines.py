"""Words to lines."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from paaltoets.model import Box, Line, Word
from paaltoets.pdf.glyphs import ASCENT, Run
from paaltoets.pdf.scripts import MARK, alone, spell
from paaltoets.pdf.words import Cluster, clusters

_SPREAD = 0.48  # of the font size: how far the baselines in one line may lie apart


@dataclass(slots=True)
class _Row:
    top: float  # the highest and the lowest baseline
    bottom: float
    size: float
    members: list[int]


def rows(places: Sequence[tuple[float, float, float, float]]) -> list[list[int]]:
    """Group (x0, x1, baseline, size) in lines, from top to bottom and from left to right, as indices.

    Words on one baseline never part. Neighbouring baselines join, the closest first, while the line stays thinner
    than half a letter and no word comes to stand over another; so a chain of small steps cannot link two rows.
    """
    by_baseline: dict[float, list[int]] = defaultdict(list)
    for index, place in enumerate(places):
        by_baseline[round(place[2], 1)].append(index)
    found = [
        _Row(y, y, sorted(places[index][3] for index in members)[len(members) // 2], members)
        for y, members in sorted(by_baseline.items())
    ]
    first, last = list(range(len(found))), list(range(len(found)))  # the extent of the line at each of its ends
    for _, upper in sorted((b.top - a.top, index) for index, (a, b) in enumerate(pairwise(found))):
        start, stop = first[upper], last[upper + 1]
        a, b = found[start], found[upper + 1]
        size = min(max(a.size, b.size), 1.5 * min(a.size, b.size))
        if b.bottom - a.top > _SPREAD * size or (b.top - a.bottom > 0.1 * size and _stacked(places, a, b)):
            continue
        a.size = a.size if len(a.members) >= len(b.members) else b.size
        a.bottom, a.members, b.members = b.bottom, a.members + b.members, []
        last[start], first[stop] = stop, start
    return [sorted(row.members, key=lambda index: places[index][0]) for row in found if row.members]


def _stacked(places: Sequence[tuple[float, float, float, float]], a: _Row, b: _Row) -> bool:
    spans = sorted((*places[index][:2], row is a) for row in (a, b) for index in row.members)
    return any(p[2] != q[2] and min(p[1], q[1]) - q[0] > 0.4 * min(a.size, b.size) for p, q in pairwise(spans))


def line_of(words: Iterable[Word]) -> Line:
    first, *others = ordered = tuple(words)
    return Line(ordered, first.box.union(*(word.box for word in others)))


def lines_from(words: list[Word]) -> list[Line]:
    """Lines of words that are known by their boxes only."""
    plain = [word for word in words if not word.mark]
    places = [(word.box.x0, word.box.x1, word.box.top + ASCENT * word.size, word.size) for word in plain]
    found = [[plain[index] for index in row] for row in rows(places)]
    for mark in (word for word in words if word.mark and found):
        min(
            found, key=lambda row: min(abs(w.box.x1 - mark.box.x0) + 3 * abs(w.box.y - mark.box.y) for w in row)
        ).append(mark)
    return [line_of(sorted(row, key=lambda word: word.box.x0)) for row in found]


def lines_of(runs: list[Run], rules: Sequence[Box] = ()) -> list[Line]:
    found = clusters(runs, rules)
    places = [(cluster.parts[0][1].edges[0], cluster.x1, cluster.y, cluster.size) for cluster in found]
    return [line_of(_words([found[index] for index in row])) for row in rows(places)]


def _words(row: list[Cluster]) -> list[Word]:
    words: list[Word] = []
    for cluster, following in zip(row, [*row[1:], None], strict=True):
        if (
            len(cluster.parts) == 1
            and not (following and cluster.size < 0.85 * following.size)
            and (word := alone(cluster))
        ):
            words.append(word)
            continue
        start = cluster.parts[0][1].edges[0]
        before = words[-1].text if words and start - words[-1].box.x1 < 0.8 * cluster.size else ""
        close = following and following.parts[0][1].edges[0] - cluster.x1 < 0.8 * following.size
        spelt = spell(cluster, before, following.parts[0][1].text if following and close else "")
        if following and close and _opens_footnote(spelt[0], cluster, following):
            spelt[0] = replace(spelt[0], mark=True)
        words += spelt
    return words


def _opens_footnote(word: Word, cluster: Cluster, following: Cluster) -> bool:
    raised = following.y - cluster.y > 0.2 * following.size and cluster.size < 0.85 * following.size
    return raised and bool(MARK.fullmatch(word.text)) and len(word.text) <= 4
