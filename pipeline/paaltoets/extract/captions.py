"""Some authors put the caption under its table, where it would be taken for that of the next one."""

import re
from collections.abc import Sequence

from paaltoets.extract.cells import Row
from paaltoets.extract.grids import Grid

_CAPTION = re.compile(r"(?:Tabel|Table) [\w.]+\W")


def with_captions_first(rows: list[Row], grids: Sequence[Grid]) -> list[Row]:
    """The rows in the order in which they take effect. Also gives each such caption to its grid."""
    if not grids or any(_CAPTION.match(row.span.text) for row in grids[0].captions) or grids[0].carries_on:
        return rows
    place = {row: index for index, row in enumerate(rows)}
    under = [rows[at] if (at := place[grid.rows[-1]] + 1) < len(rows) else None for grid in grids]
    if not all(
        row and _CAPTION.match(row.span.text) and row.y - grid.rows[-1].y < 3.5 * row.span.size
        for row, grid in zip(under, grids, strict=True)
    ):
        return rows
    rows = list(rows)
    for grid, caption in zip(grids, filter(None, under), strict=True):
        grid.captions = [caption, *(row for row in grid.captions if row not in under)]
        rows.remove(caption)
        rows.insert(rows.index(next(row for row in (*grid.header, *grid.rows) if row in place)), caption)
    return rows
