"""Whether a trace is surely the CPT that the author computed with. Only then may it fail a report."""

import statistics
from collections.abc import Iterator, Sequence

from paaltoets.core.interval import Interval
from paaltoets.model import Text
from paaltoets.rules.from_cpt.comparison import Comparison
from paaltoets.rules.from_cpt.matching import Match
from paaltoets.rules.norm.common import grouped

_MOST = 0.7  # of the rows
_SLACK = Interval.around(1, 0.02)
_GROSS = 1.6  # past this factor a wrong axis or a wrong pile is likelier than a wrong calculation

_OTHER_GROUND = Text(
    "het maaiveld van de sondering is niet dat uit het rapport", "the CPT's ground level is not the report's"
)
_UNCONFIRMED = Text(
    "niets bevestigt dat met deze sondering is gerekend: geen ander paalpuntniveau klopt ermee, en de afwijking "
    "volgt geen patroon",
    "nothing confirms that this is the CPT that was used: no other tip level agrees with it, and the deviation "
    "follows no pattern",
)
_SCALE = Text(
    "het verschil is zo groot dat de schaal van de grafiek verkeerd gelezen kan zijn",
    "the difference is so large that the plot's scale may have been misread",
)
SCANNED_TRACE = Text("de sondering is van een scan afgelezen", "the CPT was read off a scan")
_OTHER_PILE = Text(
    "het verschil is zo groot dat het getal bij een andere paal kan horen dan gelezen is",
    "the difference is so large that the number may belong to another pile than was read",
)
_ODD_COLUMN = Text(
    "alleen deze paal of tabel wijkt af, dus een paalmaat of factor kan anders zijn dan gelezen is",
    "only this pile or table differs, so a size or a factor may be other than was read",
)


def agrees(rows: Sequence[Comparison]) -> bool:
    within = [row for row in rows if row.side == "within"]
    return len({row.tip for row in rows}) > 1 and len(within) >= len(rows) / 2


def common_factor(rows: Sequence[Comparison]) -> float | None:
    """The one factor by which the rows outside the band differ from the CPT, when there is one."""
    outside = [row for row in rows if row.side != "within"]
    if not outside:
        return None
    factor = statistics.median(row.ratio for row in outside)
    fitting = [row for row in outside if fits_scaled(row, factor)]
    # One number always has some factor; three trajectories, or two tip levels, need not.
    telling = len({row.tip for row in fitting}) > 1 or any(len(row.parts) >= 3 for row in fitting)
    return factor if telling and len(fitting) >= _MOST * len(outside) else None


def fits_scaled(row: Comparison, factor: float) -> bool:
    return factor > 0 and all((part.printed / factor * _SLACK).meets(part.estimate.band) for part in row.parts)


def misread(rows: Sequence[Comparison]) -> Iterator[tuple[Comparison, Text]]:
    """The rows of a pile that misses throughout, where its size or its factors may have been misread."""
    columns = grouped(rows, lambda row: (row.first.table, row.first.scope.pile, row.first.scope.variant)).values()
    another_fits = any(map(agrees, columns))
    for column in (column for column in columns if not agrees(column)):
        yield from ((row, _OTHER_PILE) for row in column if row.parts[0].unit == "kN" and row.ratio > _GROSS)
        # No other size puts three trajectories off by one factor.
        scaled = len(column[0].parts) >= 3 and common_factor(column)
        if another_fits and len(column) > 1 and not scaled and all(row.side != "within" for row in column):
            yield from ((row, _ODD_COLUMN) for row in column)


def doubt(match: Match, rows: Sequence[Comparison]) -> Text | None:
    """A file is vouched for by the user, or by its name and ground level. Any other trace must fit the numbers."""
    if agrees(rows):
        return None
    if match.other_ground:
        return _OTHER_GROUND
    plot = match.trace.origin == "plot"
    if not plot and (match.basis == "assigned" or (match.basis == "name" and match.same_ground)):
        return None
    if factor := common_factor(rows):
        return _SCALE if plot and not 1 / _GROSS < factor < _GROSS else None
    explained = [row for row in rows if row.cause or row.side == "within"]
    return None if any(row.cause for row in rows) and len(explained) >= _MOST * len(rows) else _UNCONFIRMED
