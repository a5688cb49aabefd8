"""Which lines above a table are its header, and which columns each of their texts belongs to."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from paaltoets.layout.blocks import Head, Table
from paaltoets.layout.cells import Row, kind_of, row_of
from paaltoets.layout.lanes import Lane, nearest, walls_at
from paaltoets.layout.spans import Span, joined, spans_of
from paaltoets.model import Line, Word

_MOST_LINES = 8
_MOST_BANDS = 2  # lines across the table between its header and its first row
# In font sizes, from the middle of one line to the middle of the next.
_TO_THE_ROWS, _BETWEEN_LINES, _WITHIN_A_CELL = 4.2, 2.7, 1.5
_UPRIGHT = 170  # points: the height of a header that is turned
_ALIGNED = 0.6  # font sizes by which a text may miss the edge or the middle of its lane
CAPTION = re.compile(r"(?:Tabel|Table|Figuur|Figure|Bijlage|Appendix|Annex)\s+[A-Z]?[\dIV]|\d+(?:\.\d+)+\.?\s+[A-Z]")


def header_of(above: Sequence[Row], first: Row, lanes: Sequence[Lane]) -> list[Row]:
    """The header among the lines above the first row."""
    header: list[Row] = []
    loose: list[Row] = []  # short lines that belong to it if it goes on above them
    below, bands = first, 0
    for row in reversed(above[-_MOST_LINES - _MOST_BANDS :]):
        reach = _BETWEEN_LINES if header else _TO_THE_ROWS
        if below.y - row.y > reach * below.span.size or CAPTION.match(row.span.text):
            break
        if _is_of_a_list(row) and _is_of_a_list(first):
            break
        if _heads_columns(row, lanes, bool(header)) or _is_part_of_a_header(row, below, lanes, header):
            is_tight = below.y - row.y < _WITHIN_A_CELL * row.span.size
            if loose and header and not is_tight:
                break
            header[:0], loose = [row, *(line for line in loose if is_tight and line.span.bold == row.span.bold)], []
        elif (
            len(row.cells) == 1
            and len(row.span.words) < 3
            and not row.is_labelled
            and not loose
            and not re.search(r"\d", row.span.text)
        ):
            loose = [row]
        elif header or (bands := bands + 1) > _MOST_BANDS:
            break
        below = row
    return header if any(_heads_columns(row, lanes, False) for row in header) else []


def _is_of_a_list(row: Row) -> bool:
    """Labels, each with one value and its unit."""
    return re.fullmatch("(t+f)+", "".join(cell.kind[0] for cell in row.cells)) is not None


def _heads_columns(row: Row, lanes: Sequence[Lane], has_header: bool) -> bool:
    if row.is_labelled and re.search(r"[=:][ \t]+[^\t]*\d|\t[=:]|:\t", row.span.text):
        # Titles may name their case with a colon, but then they do not start at the table's edge.
        return has_header and row.span.box.x0 > lanes[0].x1 and "=" not in row.span.text
    if row.is_labelled and len(row.cells) == 1 and row.span.box.x0 < lanes[0].x1:
        return False
    pieces = _pieces(row, lanes, not has_header)
    kinds = "".join("n" if cell.kind == "number" else "t" for cell in row.cells)
    if "n" in kinds and ("tnt" in kinds or kinds.count("n") == 1):
        return False
    homes = set(_homes(pieces, lanes))
    is_over_numbers = any(lanes[at].numeric for at in homes)
    is_prose = any(len(piece.words) > 7 and piece.box.x0 < lanes[0].x1 for piece in pieces)
    return len(homes) > 1 and (is_over_numbers or has_header) and not is_prose


def _is_part_of_a_header(row: Row, below: Row, lanes: Sequence[Lane], header: Sequence[Row]) -> bool:
    """A line with one text: a title over some columns, or a line of one column's header."""
    box, size = row.span.box, row.span.size
    if len(row.cells) > 1 or len(row.span.words) > 5 or row.is_labelled or size > 1.15 * below.span.size:
        return False
    if box.x0 > lanes[0].x1:
        width = lanes[-1].x1 - lanes[0].x0
        is_inside = box.x0 < lanes[-1].x1 + size and box.x1 < lanes[-1].x1 + 0.3 * width
        fits = sum(lane.touches(box) for lane in lanes) < 2 and len(row.span.words) < 4
        return is_inside and (box.x1 - box.x0 < 0.85 * width if header else fits)
    fits = len(lanes) > 1 and box.x1 < lanes[1].x0 and not re.search(r"\d", row.span.text)
    if not header:
        return fits and (row.span.text[0] in "[(" or row.span.text[0].islower())
    is_tight = below.y - row.y < _WITHIN_A_CELL * size and row.span.bold == below.span.bold
    has_room = not any(cell.box.x0 < box.x1 for cell in below.cells) or below.span.text[0].islower()
    return fits and is_tight and (has_room or below.y - row.y < size or below.span.text[0] in "[(")


def _pieces(row: Row, lanes: Sequence[Lane], is_lowest: bool, below: Sequence[str] = ()) -> list[Span]:
    """Its cells; one that holds the headers of several columns, a space apart, is cut between them."""
    pieces: list[Span] = []
    taken = _homes([cell.span for cell in row.cells], lanes)
    of_words = [
        [own if (home := nearest(lanes, word.box)) in taken else home for word in cell.span.words]
        for cell, own in zip(row.cells, taken, strict=True)
    ]
    covered = len({home for homes in of_words for home in homes})
    for cell, homes in zip(row.cells, of_words, strict=True):
        span = cell.span
        cuts = [
            at
            for at in range(1, len(homes))
            if homes[at] > homes[at - 1] and not (span.words[at].text.isdigit() and span.words[at - 1].text.isalpha())
        ]
        cuts = [at for at in cuts if not re.search(r"[(\[][^)\]]*$", span.text[: span.starts[at]])]
        cuts = [at for at in cuts if not re.fullmatch(r"[-+]?[\d.,]+ [a-z]{1,2}", span.part(at - 1, at + 1).text)]
        cuts = [
            at
            for at in cuts
            if span.words[at].text[0] not in "[(" or re.search(r"[\])] $", span.text[: span.starts[at]])
        ]
        parts = [span.part(a, b) for a, b in pairwise([0, *cuts, len(homes)])]
        aligned = sum(_is_aligned(part, lanes[nearest(lanes, part.box)]) for part in parts)
        count = covered if len(row.cells) > 2 else len(row.cells) + len(cuts)
        is_among_headers = count >= 0.6 * len(lanes) and len(span.words) <= 2 * len(parts)
        if len(row.cells) > 1:
            is_cut = is_among_headers and (is_lowest or aligned > 0.5 * len(parts))
            is_cut |= span.monospaced and aligned == len(parts) == len(homes)
        else:  # a sentence falls over the columns too
            is_cut = (
                is_among_headers and aligned >= 0.75 * len(parts) and (span.monospaced or len(homes) < 1.3 * len(parts))
            )
        is_cut &= is_lowest or not re.search(r"\d[.,]\d+ [a-z]", span.text)  # a title with its level
        is_cut &= not (below and all(kind_of(below[at]) in ("number", "figure") for at in homes))  # a title over cases
        # The same word under each needs a word of its own to tell them apart.
        under = {below[at] for at in homes} if below and len(parts) == len(homes) else set()
        is_over_twins = len(under) == 1 and (
            bool(re.match("[a-z]{4}", under.pop())) or (aligned == len(parts) and len(row.cells) > 1)
        )
        if (
            pieces
            and span.text[0] in "[("
            and pieces[-1].text[0] not in "[("
            and nearest(lanes, pieces[-1].box) == nearest(lanes, span.box)
        ):
            pieces[-1] = joined([pieces[-1], span])  # a unit, set apart from its name
            continue
        pieces += parts if cuts and (is_cut or is_over_twins) else [span]
    return pieces


def _homes(pieces: Sequence[Span], lanes: Sequence[Lane]) -> list[int]:
    """The nearest lane of each; but no two share one, where there are lanes enough."""
    homes = [nearest(lanes, piece.box) for piece in pieces]
    if len(set(homes)) == len(homes) or len(pieces) > len(lanes):
        return homes
    best: dict[int, tuple[float, list[int]]] = {-1: (0.0, [])}
    for piece in pieces:
        costs = [max(-lane.overlap(piece.box), 0) + abs(lane.x - piece.box.x) / 4 for lane in lanes]
        before = {at: min(way for last, way in best.items() if last < at) for at in range(min(best) + 1, len(lanes))}
        best = {at: (cost + costs[at], [*way, at]) for at, (cost, way) in before.items()}
    spread = min(best.values())[1]
    is_near = all(lanes[at].overlap(piece.box) > -5 * piece.size for at, piece in zip(spread, pieces, strict=True))
    return spread if is_near else homes


def _is_aligned(span: Span, lane: Lane) -> bool:
    box = span.box
    return min(abs(box.x0 - lane.x0), abs(box.x1 - lane.x1), abs(box.x - lane.x)) < _ALIGNED * span.size


def heads_of(header: Sequence[Row], lanes: Sequence[Lane]) -> tuple[Head, ...]:
    """From the lowest line up, so that each text knows what stands under it."""
    own: list[list[Span]] = [[] for _ in lanes]
    titles: list[list[Span]] = [[] for _ in lanes]
    near: list[list[Span]] = [[] for _ in lanes]
    lanes = _with_their_headers(header, lanes)
    for row in reversed(header):
        below = [" ".join(span.text for span in (*titles[at], *own[at])) for at in range(len(lanes))]
        pieces = _pieces(row, lanes, row is header[-1], below)
        cores = _cores(pieces, lanes, below)
        ranges = (
            _by_rules(pieces, lanes, below) or _by_count(pieces, cores, below) or _by_repetition(cores, below) or cores
        )
        if row is not header[0] and all(re.fullmatch("[a-z]+", piece.text) for piece in pieces):
            ranges, below = cores, [""] * len(lanes)  # the last words of headers that start higher up
        reaches = [_reach(piece, core, cores, lanes, below) for piece, core in zip(pieces, cores, strict=True)]
        centred = {at for reach, is_centred in reaches if is_centred for at in reach}
        for piece, core, spanned, (reach, is_centred) in zip(pieces, cores, ranges, reaches, strict=True):
            for at in spanned:
                (own if len(spanned) == 1 else titles)[at].insert(0, piece)
            if spanned == core:
                for at in (at for at in reach if is_centred or at not in centred):
                    near[at].insert(0, piece)
    return tuple(
        Head(tuple(a), tuple(b), _of_one_title(c, b, lane))
        for a, b, c, lane in zip(own, titles, near, lanes, strict=True)
    )


def _of_one_title(near: Sequence[Span], titles: Sequence[Span], lane: Lane) -> tuple[Span, ...]:
    """A lane between two titles goes with the nearer, and with the lines above and under that one."""
    if not near:
        return ()
    nearest_title = max((*near, *titles), key=lambda span: lane.overlap(span.box))
    return tuple(span for span in near if span.box.x0 < nearest_title.box.x1 and nearest_title.box.x0 < span.box.x1)


def _with_their_headers(header: Sequence[Row], lanes: Sequence[Lane]) -> Sequence[Lane]:
    """A line with a text for each lane shows how wide the columns are, also where text and numbers are set apart."""
    for row in (row for row in reversed(header) if len(row.cells) == len(lanes)):
        pairs = zip(lanes, (cell.box for cell in row.cells), strict=True)
        wide = [Lane(min(lane.x0, box.x0), max(lane.x1, box.x1), lane.numeric) for lane, box in pairs]
        if all(left.x1 < right.x0 for left, right in pairwise(wide)):
            return wide
    return lanes


def _cores(pieces: Sequence[Span], lanes: Sequence[Lane], below: Sequence[str]) -> list[range]:
    """The lanes that each text stands over, or halfway between. Text far from every lane heads none."""
    homes = _homes(pieces, lanes)
    cores = []
    for piece, home in zip(pieces, homes, strict=True):
        box = piece.box
        over = [at for at, lane in enumerate(lanes) if lane.overlap(box) > 1 and (at == home or at not in homes)]
        if len(over) < 2 and not _is_aligned(piece, lanes[home]):
            other = home + (1 if box.x > lanes[home].x else -1)
            if 0 <= other < len(lanes) and other not in homes and below[other] and below[home]:
                pitch = abs(lanes[other].x - lanes[home].x)
                over = sorted((home, other)) if abs(box.x - lanes[home].x) > 0.3 * pitch else over
        over = [at for at in over if below[at] or at == home] or [home]
        is_astray = lanes[home].overlap(box) < -6 * piece.size and not lanes[0].x0 < box.x < lanes[-1].x1
        cores.append(range(0) if is_astray else range(over[0], over[-1] + 1))
    return cores


def _by_rules(pieces: Sequence[Span], lanes: Sequence[Lane], below: Sequence[str]) -> list[range] | None:
    """In a ruled header each text spans the lanes between its own two rules."""
    walls = walls_at(pieces[0].page.rules, pieces[0].box.y)
    rooms: defaultdict[int, list[int]] = defaultdict(list)
    for at, lane in enumerate(lanes):
        rooms[sum(x < lane.x for x in walls)].append(at)
    homes = [sum(x < piece.box.x for x in walls) for piece in pieces]
    if len(rooms) < 2 or len(set(homes)) < len(homes):
        return None
    if any(len(rooms[home]) > 1 and len({below[at] for at in rooms[home]}) == 1 for home in homes):
        return None  # nothing under it tells those lanes apart yet
    return [range(rooms[home][0], rooms[home][-1] + 1) if rooms[home] else range(0) for home in homes]


def _by_repetition(cores: Sequence[range], below: Sequence[str]) -> list[range] | None:
    """Where the same headers come round again, each round has one title."""
    for length in range(len(below) // 2, 1, -1):
        for start in range(len(below) - 2 * length + 1):
            unit, rounds = list(below[start : start + length]), 1
            while list(below[start + rounds * length : start + (rounds + 1) * length]) == unit:
                rounds += 1
            groups = [range(start + n * length, start + (n + 1) * length) for n in range(rounds)]
            held = [[core for core in cores if core and core[len(core) // 2] in group] for group in groups]
            if rounds > 1 and len(set(unit)) > 1 and all(len(inside) == 1 for inside in held):
                spans = {inside[0]: group for inside, group in zip(held, groups, strict=True)}
                return [spans.get(core, core) for core in cores]
    return None


def _by_count(pieces: Sequence[Span], cores: Sequence[range], below: Sequence[str]) -> list[range] | None:
    """Titles that differ only in their numbers share the last lanes evenly."""
    looks = [re.sub(r"\d+", "0", piece.text) for piece in pieces]
    titles = [core for core, look in zip(cores, looks, strict=True) if look == looks[-1] and "0" in look and core]
    others = [core[-1] for core in cores if core and core not in titles]
    length = (len(below) - max(others, default=0) - 1) // len(titles) if len(titles) > 1 else 0
    start = len(below) - length * len(titles)
    groups = {core: range(start + at * length, start + (at + 1) * length) for at, core in enumerate(titles)}
    fits = length > 1 and all(below[start:]) and all(core[0] in own and core[-1] in own for core, own in groups.items())
    is_even = (
        fits and len({core[0] - own[0] for core, own in groups.items()}) <= 2 and start <= max(others, default=0) + 1
    )
    return [groups.get(core, core) for core in cores] if is_even else None


def _reach(
    piece: Span, core: range, cores: Sequence[range], lanes: Sequence[Lane], below: Sequence[str]
) -> tuple[list[int], bool]:
    """The further lanes that a title may span: as far to the left as to the right, or on up to the next title."""
    if not core or not below[core[0]]:
        return [], False

    def is_free(at: int) -> bool:
        return 0 <= at < len(lanes) and bool(below[at]) and not any(at in other for other in cores)

    left, right = core[0], core[-1]
    while is_free(left - 1):
        left -= 1
    while is_free(right + 1):
        right += 1
    ranges = [range(a, b + 1) for a in range(left, core[0] + 1) for b in range(core[-1], right + 1)]
    centred = [r for r in ranges if abs((lanes[r[0]].x0 + lanes[r[-1]].x1) / 2 - piece.box.x) < 2 * piece.size]
    widest = max(centred, key=len, default=core)
    is_centred = len(widest) > len(core)
    return [at for at in (widest if is_centred else range(core[0], right + 1)) if at not in core], is_centred


def with_upright_heads(table: Table) -> Table:
    """Narrow columns may have their headers turned a quarter."""
    page, top = table.page, table.body[0].span.box.top
    words = [
        word
        for word in page.turned
        if 0 < top - word.box.y < _UPRIGHT and table.box.x0 - 20 < word.box.x < table.box.x1 + 20
    ]
    held: defaultdict[int, list[Word]] = defaultdict(list)
    for word in sorted(words, key=lambda word: (round(word.box.x / 3), -word.box.y)):
        held[nearest(table.lanes, word.box)].append(word)
    if len(held) < 0.5 * len(table.lanes):
        return table
    spans = {
        at: joined([span for w in own for span in spans_of(page, [Line((w,), w.box)])]) for at, own in held.items()
    }
    heads = (replace(head, own=(spans[at], *head.own)) if at in spans else head for at, head in enumerate(table.heads))
    return replace(table, heads=tuple(heads), header=table.header or (row_of(joined(list(spans.values()))),))
