"""The text of a sheet as passages. On a drawing one baseline runs through legend, notes and grid alike."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from paaltoets.application import words
from paaltoets.layout import Span, joined
from paaltoets.layout.spans import spans_of
from paaltoets.model import Box, Line, Page, Word

Passage = list[Span]  # its lines

# In font sizes.
_NEAR = 3.0  # pieces this close are one line, whatever they say
_TAB_STOP = 25.0  # from a label to its value
_LINE_GAP = 2.6
_INDENT = 8.0
_A4 = 900  # points: the long side, with some to spare
_FEWEST_TURNED = 8  # words; fewer are dimensions
_BULLET = re.compile(r"(?:[-•*·]|\d{1,2}[.)]|[a-z][.)])[ \t]")


def text_of(pages: Sequence[Page]) -> str:
    lines = ((*(line.text for line in page.lines), " ".join(word.text for word in page.turned)) for page in pages)
    return "\n".join(line for page in lines for line in page)


def is_drawing(page: Page) -> bool:
    return max(page.width, page.height) > _A4 or words.has("content.scale", text_of([page]))


def upright(page: Page) -> Iterator[Page]:
    """The page, and then its text at a right angle as a page of its own."""
    yield page
    if len(page.turned) < _FEWEST_TURNED:
        return
    steps = [b.box.y - a.box.y for a, b in pairwise(page.turned) if abs(a.box.x - b.box.x) < a.size / 2]
    way = 1 if 2 * sum(step > 0 for step in steps) > len(steps) else -1  # 1 reads downwards

    def turn(box: Box) -> Box:
        (x0, x1), (top, bottom) = sorted((way * box.top, way * box.bottom)), sorted((-way * box.x0, -way * box.x1))
        return Box(x0, top, x1, bottom)

    rows: list[list[Word]] = []
    for word in sorted((replace(word, box=turn(word.box)) for word in page.turned), key=lambda word: word.box.y):
        if not rows or word.box.y - rows[-1][0].box.y > 0.45 * word.size:
            rows.append([])
        rows[-1].append(word)
    a, b, c, d, e, f = page.to_display
    yield Page(
        page.number,
        page.width,
        page.height,
        page.kind,
        tuple(line_of(row) for row in rows),
        tuple(map(turn, page.rules)),
        to_display=(way * c, way * d, -way * a, -way * b, e, f),
    )


def line_of(row: Sequence[Word]) -> Line:
    return Line(tuple(sorted(row, key=lambda word: word.box.x0)), row[0].box.union(*(word.box for word in row)))


def passages(page: Page, without: Sequence[Box] = ()) -> list[Passage]:
    """Lines that stand under each other, leaving out what lies in these boxes."""
    found: list[Passage] = []
    is_mixed = is_drawing(page)
    for span in spans_of(page, page.lines):
        pieces = [piece for piece in span.pieces() if not any(box.holds(piece.box.x, piece.box.y) for box in without)]
        for run in _runs(pieces) if is_mixed or not pieces else [joined(pieces, "\t" * (len(pieces) - 1))]:
            if not re.search(r"[^\W\d_]{2}|Ø ?\d{3}|\d{3} ?x ?\d{3}|[LPn] ?=", run.text):
                continue
            above = [passage for passage in found if _follows(passage, run)]
            if above:
                min(above, key=lambda passage: abs(passage[-1].box.x0 - run.box.x0)).append(run)
            else:
                found.append([run])
    return found


def _runs(pieces: Sequence[Span]) -> Iterator[Span]:
    run: list[Span] = []
    for piece in pieces:
        if run:
            size, gap = max(piece.size, run[-1].size), piece.box.x0 - run[-1].box.x1
            is_alike = min(piece.size, run[-1].size) > 0.8 * size
            if not is_alike or gap > size * (_TAB_STOP if _is_open(run, piece) else _NEAR):
                yield joined(run, "\t" * (len(run) - 1))
                run = []
        run.append(piece)
    if run:
        yield joined(run, "\t" * (len(run) - 1))


def _is_open(run: Sequence[Span], piece: Span) -> bool:
    """A label waits for its values, and one fact about a pile for the next."""
    label = run[0].text
    if label.endswith(":") or (not re.search(r"\d", label) and len(label) < 40 and _is_about_piles(label)):
        return True
    if not re.search(r"\d", label) and (words.has("paper.address_label", label) or words.has("paper.advice", label)):
        return not run[1:]
    return any(_is_about_piles(one.text) for one in run) and _is_about_piles(piece.text) and piece.text[0] != "-"


def _is_about_piles(text: str) -> bool:
    if words.has("pile.cpts", text) and len(text) < 10:  # a mark on the drawing
        return False
    named = words.last("measure", text) or words.last("force", text) or words.first("column", text)
    return bool(named) or any(
        words.has(name, text) for name in ("pile.word", "pile.count", "pile.numbers", "level.peil", "pile.figure")
    )


def _follows(passage: Passage, run: Span) -> bool:
    last = passage[-1]
    size = max(last.size, run.size)
    if not -0.4 * size < run.box.top - last.box.bottom < _LINE_GAP * size:
        return False
    starts = [line.box.x0 for line in passage[-4:]] + [piece.box.x0 for piece in last.pieces()]
    return min(abs(run.box.x0 - start) for start in starts) < size * (_INDENT if len(run.text) > 12 else 1)


def sentences(passage: Passage) -> list[Span]:
    """Each sentence, or each line of a list."""
    right = max(line.box.x1 for line in passage)
    paragraphs: list[list[Span]] = []
    for previous, line in zip((None, *passage), passage, strict=False):
        if previous is None or not _wraps(previous, line, right):
            paragraphs.append([])
        paragraphs[-1].append(line)
    found = []
    for span in map(joined, paragraphs):
        ends = {
            match.end()
            for match in re.finditer(
                r"(?:(?<=[\w)]{4})|(?<=\d)|(?<=[ ](?:kN|mm))|(?<= m)|(?<=NAP))\. (?=[A-Z][a-z]+ )|; ", span.text
            )
        }
        cuts = [0, *(index for index, start in enumerate(span.starts) if start in ends), len(span.words)]
        found += [span.part(first, stop) for first, stop in pairwise(cuts)]
    return found


def _wraps(previous: Span, line: Span, right: float) -> bool:
    if "\t" in line.text or "\t" in previous.text or line.box.top - previous.box.bottom > 0.8 * line.size:
        return False
    is_full = previous.box.x1 + line.words[0].box.x1 - line.words[0].box.x0 + 2 * line.size > right
    opens = _BULLET.match(line.text) and not re.match(r"- (?:NAP|N\.A|peil)", line.text)
    opens = opens or any(words.pattern(f"pile.{name}").match(line.text) for name in ("count", "numbers", "mark"))
    if re.match(r"[A-Z][a-z]{2}", line.text) and not re.search(r"(?:[a-z]{2}|,)$", previous.text):
        return False
    return is_full and len(previous.words) > 4 and not opens and not re.match(r"[A-Z][\w ]{2,20}:", line.text)
