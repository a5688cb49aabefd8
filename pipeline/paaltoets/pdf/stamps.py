"""What is put on top of a finished page must neither mix with its text nor hide a number in silence."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

import numpy as np

from paaltoets.model import Box
from paaltoets.pdf.annotations import STAMP
from paaltoets.pdf.characters import is_number
from paaltoets.pdf.geometry import Matrix, area, common, grown, meet, rounded
from paaltoets.pdf.glyphs import Run
from paaltoets.pdf.native import Sheet
from paaltoets.pdf.objects import Content

_TABLE = 12  # so many numbers are a table, not the date and the file number of a stamp
_LAST = 12  # texts; a stamp that is part of the page was put after all that it had
_BAND = 16.0  # points; the strips in which crossings are looked for
_MOST_PAIRS = 4_000_000
_WORD = re.compile(r"[^\W\d]{3}")


def without_stamps(runs: list[Run], covered: list[Run], drawing: bool) -> tuple[list[Run], list[Box]]:
    """The runs without stamps and without remarks that cross the text, and where two numbers cross each other."""
    if not runs:
        return runs, []
    stamps = {note for run in runs if run.source and (note := run.source.note) and note.kind == STAMP}
    gone: set[Run] = set()
    for note in stamps:
        members = [run for run in runs if run.note is note]
        if _is_words(members) and not any(_replaces(run, old) for run in members for old in covered):
            gone.update(members)
    gone.update(_remarks(runs, covered))
    muddled = []
    for under, over in _crossings([run for run in runs if run not in gone] if gone else runs):
        if under in gone or over in gone or (drawing and not over.is_added and not is_number(under.text)):
            continue
        if _is_words(members := _stamp_of(over, under, runs)):
            gone.update(members)
        elif is_number(under.text) and is_number(over.text) and (over.is_added or not drawing):
            gone.update((under, over, *(members if len(members) < _TABLE else ())))
            muddled.append(rounded(under.box.union(over.box)))
    return ([run for run in runs if run not in gone] if gone else runs), muddled


def _remarks(runs: list[Run], covered: list[Run]) -> Iterator[Run]:
    """Words that a reader typed beside a row of numbers would become part of its nearest cell."""
    for run in (run for run in runs if run.is_added):
        level = [other for other in runs if abs(other.y - run.y) < other.size]
        typed = [other for other in level if other.is_added and other.note is run.note]
        in_row = sum(is_number(other.text) for other in level if not other.is_added) >= 3
        is_remark = _is_words(typed) or not any(map(_has_digit, typed))
        if in_row and is_remark and not any(_replaces(new, old) for new in typed for old in covered):
            yield run


def _is_words(runs: list[Run]) -> bool:
    numbers = sum(is_number(run.text) for run in runs)
    words = sum(bool(_WORD.search(run.text)) for run in runs)
    # Browsers and printer drivers write a glyph or two at a time.
    spelt = "".join(run.text for run in sorted(runs, key=lambda run: run.order))
    spelt_out = len(runs) > 5 and _WORD.search(spelt) and len(spelt) < 1.5 * len(runs)
    return bool(spelt_out) or (numbers < _TABLE and numbers <= 2 * words and words > 0)


def _has_digit(run: Run) -> bool:
    return any(map(str.isdigit, run.text))


def _replaces(new: Run, old: Run) -> bool:
    return _has_digit(new) and _has_digit(old) and area(common(new.box, old.box)) > 0.25 * area(old.box)


def _crossings(runs: list[Run]) -> Iterator[tuple[Run, Run]]:
    """Runs that are printed through each other; the second is the stranger."""
    colours = Counter(run.source.colour[:3] for run in runs if run.source)
    usual = max(colours, key=colours.__getitem__, default=None)
    # A stamp in the colour of the text is told by its font, which nothing before it uses.
    sources = sorted({run.source for run in runs if run.source}, key=lambda source: -source.order)
    last = list(takewhile(lambda source: source.font is sources[0].font, sources))
    trailing = last if sum(source.font is last[0].font for source in sources) == len(last) < len(sources) else []
    odd = {None, *trailing, *(source for source in sources if source.note or source.colour[:3] != usual)}
    apart = {source for source in sources if source.uncertain}  # in a form of its own, or see-through
    apart = apart if 2 * len(apart) < len(sources) else set()
    late = set(sources[:_LAST])
    strangers = [
        run
        for run in runs
        if run.source in odd or run.source in apart or (run.source in late and _WORD.search(run.text))
    ]
    if not strangers or len(strangers) * len(runs) > _MOST_PAIRS:
        return
    bands = {int(run.y // _BAND) + step for run in strangers for step in (-1, 0, 1)}
    runs = [run for run in runs if int(run.y // _BAND) in bands]
    hearts = np.array([(r.edges[0] + 0.15 * r.size, r.y - 0.6 * r.size, r.x1 - 0.15 * r.size, r.y) for r in runs])
    place = {run: index for index, run in enumerate(runs)}
    for row, column in np.argwhere(meet(hearts[[place[run] for run in strangers], None], hearts)).tolist():
        over, under = strangers[row], runs[column]
        differs = over.is_added or over.colour != under.colour or over.font is not under.font
        differs &= over.source in odd or (over.source in apart and is_number(under.text))
        differs |= over.source in late and is_number(under.text) and bool(_WORD.search(over.text))
        on_top = over.order > under.order or (under.colour == usual and over.colour != usual)
        if (
            differs
            and on_top
            and not under.is_added
            and over.text not in under.text
            and (len(under.text + over.text) > 2 or (under.text.isdigit() and over.text.isalnum()))
        ):
            yield under, over


def _stamp_of(over: Run, under: Run, runs: list[Run]) -> list[Run]:
    """The runs in the same ink that hang together with `over`."""
    if over.is_added:
        return [run for run in runs if run.is_added and run.note is over.note and (run.note or run.y == over.y)]
    by_colour = over.colour != under.colour
    if not by_colour and over.font is under.font:  # nothing tells the rest of it from the page
        return [run for run in runs if run.source is over.source]
    rest = [
        run
        for run in runs
        if run.colour == over.colour and (by_colour or (run.font is over.font and run.order > under.order))
    ]
    members, box = [], over.box
    while near := [run for run in rest if area(common(grown(run.box, 1.5 * run.size), box))]:
        members += near
        box = box.union(*(run.box for run in near))
        rest = [run for run in rest if run not in near]
    return members


def under_stamps(
    sheet: Sheet, content: Content, frame: Matrix, seen: list[Run], covered: list[Run], drawing: bool
) -> list[Box]:
    """The numbers that something opaque hides, other than white paper or the numbers that replace them."""
    numbers = list(filter(_has_digit, covered))
    if not numbers:
        return []
    covers = [(each.order, frame.box(*each.box), each.note) for each in content.pictures]
    covers += ((path.order, frame.box(*path.box), path.note) for path in content.paths if path.fill)
    by_cover: dict[tuple[int, Box], list[Run]] = {}
    for run in numbers:
        above = [(order, box) for order, box, _ in covers if order > run.order and box.holds(run.box.x, run.box.y)]
        if above and not any(_replaces(new, run) for new in seen if abs(new.y - run.y) < run.size):
            by_cover.setdefault(min(above), []).append(run)
    found: list[Box] = []
    for (order, box), hidden in by_cover.items():
        on_it = [run for run in seen if run.order > order and box.holds(run.box.x, run.box.y)]
        is_added = any(note for at, _, note in covers if at == order)
        if (on_it and not _is_words(on_it)) or (not is_added and (drawing or len(hidden) >= _TABLE)):
            continue
        if on_it or np.asarray(sheet.render(frame.inverse().box(*grown(box, -1.5)), 72)[0]).min() < 235:
            found += (rounded(run.box) for run in hidden)
    return found
