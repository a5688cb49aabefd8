"""Runs to words, by place alone: the order in which they were drawn says nothing."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from paaltoets.model import Box
from paaltoets.pdf.characters import accented
from paaltoets.pdf.glyphs import Run

Level = Literal["main", "sub", "sup"]

# In units of the font size.
_WORD_GAP = 0.15  # a thin space is 0.17 or more
_SCRIPT_GAP = 0.42  # a space may be typed between a symbol and its subscript
_LEVEL = 0.1  # baselines that differ less are the same
_SMALLER = 0.9

_BAND = 8.0  # points; the height of the strips in which neighbours are looked up
_NUMBER = re.compile(r"[-–−+]?[\d.,]*\d")


@dataclass(slots=True, eq=False)
class Cluster:
    """A word in the making: its main characters and what is raised or lowered beside them."""

    y: float
    size: float
    parts: list[tuple[Level, Run]]
    x1: float
    main_x1: float

    def add(self, level: Level, run: Run) -> None:
        self.parts.append((level, run))
        self.x1 = max(self.x1, run.x1)
        if level == "main":
            self.main_x1 = run.x1
            self.size = max(self.size, run.size)

    def last(self, level: Level) -> Run | None:
        return next((run for at, run in reversed(self.parts) if at == level), None)


def clusters(runs: list[Run], rules: Sequence[Box] = ()) -> list[Cluster]:
    """Sweep from left to right, and add each run to the word that it continues best."""
    uprights = sorted(rule for rule in rules if rule.bottom - rule.top > rule.x1 - rule.x0)
    found: list[Cluster] = []
    open_in: dict[int, list[Cluster]] = defaultdict(list)
    for run in sorted(_once(runs), key=lambda run: (run.edges[0], run.y)):
        x, band = run.edges[0], int(run.y // _BAND)
        reach = min(int(run.size // _BAND) + 1, 12)
        best: tuple[float, Level, Cluster] | None = None
        for near in range(band - reach, band + reach + 1):
            if not (strip := open_in.get(near)):
                continue
            strip[:] = [cluster for cluster in strip if x - cluster.x1 < 0.7 * cluster.size]
            for cluster in strip:
                fit = _fit(cluster, run)
                if fit and (not best or fit[0] < best[0]) and not _ruled_off(cluster, run, uprights):
                    best = (*fit, cluster)
        if best:
            best[2].add(best[1], run)
        else:
            found.append(Cluster(run.y, run.size, [("main", run)], run.x1, run.x1))
            open_in[band].append(found[-1])
    return found


def _fit(cluster: Cluster, run: Run) -> tuple[float, Level] | None:
    """How far the run is from continuing the word, and at which level it would."""
    size = cluster.size
    drop, gap = (run.y - cluster.y) / size, (run.edges[0] - cluster.x1) / size
    if abs(drop) > 0.75 or run.edges[0] < cluster.main_x1 - 0.45 * size:
        return None
    smaller = run.size < _SMALLER * size
    if abs(drop) < (0.04 if smaller and drop > 0 else _LEVEL):
        touches = gap < _WORD_GAP and not run.spaced and run.size < 2.2 * size
        return (abs(gap), "main") if touches else None
    level: Level = "sub" if drop > 0 else "sup"
    host = cluster.last("main")
    if host is None or run.size > 1.05 * size or run.size < 0.35 * size:
        return None
    after_number = host.text[-1].isdigit() and bool(_NUMBER.fullmatch("".join(part.text for _, part in cluster.parts)))
    before = cluster.last(level)
    continues = before is not None and before.x1 > cluster.main_x1
    if before and continues and run.edges[0] < before.x1 - 0.3 * size:
        return None
    if level == "sub":
        if after_number or (drop > 0.55 and not continues):
            return None
        symbol = host.text[-1].isalpha() or host.text[-1] in "'′’"
        widest = _SCRIPT_GAP if smaller and symbol else _WORD_GAP
        fits = gap < widest and (smaller or (symbol and 0.14 < drop < 0.45))
    else:
        fits = (smaller and drop < -0.17 and gap < _SCRIPT_GAP) or (-0.55 < drop < -0.25 and abs(gap) < 0.08)
        if not fits and drop >= -0.17 and gap < _WORD_GAP and not run.spaced:
            return abs(gap) + abs(drop), "main"
    return (0.2 + max(gap, 0) + abs(drop) / 2, level) if fits else None


def _ruled_off(cluster: Cluster, run: Run, uprights: list[Box]) -> bool:
    """Whether a cell border runs between the two. One that merely crosses a word has no gap to fall in."""
    left, right = cluster.x1, run.edges[0]
    if right - left < 0.03 * run.size and min(len(run.text), len(cluster.parts[-1][1].text)) < 2:
        return False
    y = run.y - 0.3 * run.size
    for rule in uprights[bisect_left(uprights, (left - 3,)) : bisect_left(uprights, (right + 1,))]:
        if rule.top <= y <= rule.bottom and left - 0.6 <= rule.x <= right + 0.6:
            return True
    return False


def _once(runs: list[Run]) -> Iterator[Run]:
    """Each glyph once. Text that is struck again a little aside is bold, or has a shadow."""
    rows: dict[int, list[Run]] = defaultdict(list)
    row = 0
    top = float("-inf")
    for run in sorted(_distinct(runs), key=lambda run: run.y):
        if run.y - top > 0.2 * run.size:
            row, top = row + 1, run.y
        rows[row].append(run)
    for members in rows.values():
        members.sort(key=lambda run: run.edges[0])
        pile: list[Run] = []
        end = float("-inf")
        for run in members:
            if run.edges[0] > end - 0.4 * (run.x1 - run.edges[0]) / len(run.text):
                yield from _untangled(pile) if len(pile) > 1 else pile
                pile = []
            pile.append(run)
            end = max(end, run.x1)
        yield from _untangled(pile)


def _distinct(runs: list[Run]) -> list[Run]:
    kept: list[Run] = []
    seen: dict[str, dict[int, list[Run]]] = defaultdict(dict)
    for run in runs:
        band, bands = int(run.y // _BAND), seen[run.text]
        for other in (*bands.get(band - 1, ()), *bands.get(band, ()), *bands.get(band + 1, ())):
            aside = abs(other.edges[0] - run.edges[0])
            if aside > 0.5 * run.size or aside > 0.6 * (run.x1 - run.edges[0]):
                continue
            if abs(other.y - run.y) < 0.3 * run.size and abs(other.size - run.size) < 0.1 * run.size:
                other.bold = True
                break
        else:
            bands.setdefault(band, []).append(run)
            kept.append(run)
    return kept


def _untangled(pile: list[Run]) -> list[Run]:
    """Overlapping runs glyph by glyph, where they repeat each other or put an accent on a letter."""
    if len(pile) < 2:
        return pile
    glyphs = sorted((run.part(i, i + 1) for run in pile for i in range(len(run.text))), key=lambda run: run.edges[0])
    kept: list[Run] = []
    for glyph in _distinct(glyphs):
        if kept and glyph.edges[0] < kept[-1].x1 - 0.1 * glyph.size:
            last = kept[-1]
            if letter := accented(last.text, glyph.text) or accented(glyph.text, last.text):
                last.text, last.x1 = letter, max(last.x1, glyph.x1)
                continue
        kept.append(glyph)
    # Different texts that are printed through each other stay apart: shuffled together they would be a new number.
    return kept if len(kept) < len(glyphs) and not _collide(kept) else pile


def _collide(glyphs: list[Run]) -> bool:
    return any(b.edges[0] < (a.edges[0] + a.x1) / 2 - 0.05 * a.size for a, b in pairwise(glyphs))
