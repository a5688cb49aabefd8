"""The printed capacities of one CPT on the range of its second opinion: a panel for each pile."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from paaltoets.model import QUANTITIES, Point, Result, SecondOpinion, Text, Value
from paaltoets.render import wording
from paaltoets.render.report.axes import Axis

Mark = Literal["error", "warning", "above", "within", "below"]

MOST_PANELS = 4
_GRAVITY: tuple[Mark, ...] = ("error", "warning", "above", "within", "below")
_REASONS = {
    "cpt-range": Text("boven de bandbreedte", "above the range"),
    "cpt-zone": Text("de kleefzones liggen te hoog", "the friction zones lie too high"),
    "cpt-negative-friction": Text("weinig negatieve kleef", "little negative friction"),
    "cpt-excavation": Text("geen reductie voor de ontgraving", "no reduction for the excavation"),
    "cpt-fit": Text("hoger dan uit het verloop van de tabel volgt", "above what the table's course gives"),
}
_LEFT, _WIDTH, _TOP, _HEIGHT = 450, 450, 0, 458  # the part of the picture that the panels share


@dataclass(frozen=True, slots=True)
class Row:
    value: Value
    opinion: SecondOpinion
    tip: float
    mark: Mark  # a finding on the CPT names it; or else where it lies

    @property
    def kn(self) -> float:
        return abs(self.value.amount) if self.value.quantity == "Rt_d" else self.value.amount

    @property
    def mended(self) -> float | None:
        """Why a value within the range is questioned: it should be this."""
        if self.mark not in ("error", "warning"):
            return None
        if self.opinion.mended is not None:
            return self.opinion.mended
        return fitted if (fitted := self.opinion.fitted) and self.kn > 1.05 * fitted else None


@dataclass(frozen=True, slots=True)
class Panel:
    title: Text
    symbol: str
    x: Axis
    y: Axis
    band: tuple[Point, ...]
    best: tuple[Point, ...]
    ceiling: tuple[Point, ...]  # empty when it lies far beyond all else
    dots: tuple[tuple[Point, Row], ...]


def questioned(result: Result) -> dict[str, Mark]:
    """The values that an error or a warning on the CPTs names."""
    marks: dict[str, Mark] = {}
    for finding in reversed(result.findings):
        if finding.rule.startswith("cpt-") and finding.severity != "note" and finding.effect.side == "unsafe":
            marks |= dict.fromkeys((*finding.blamed, *finding.related), "warning")
    return marks | {v.id: "error" for v in result.values if v.id in marks and v.status == "discrepant"}


def rows_by_cpt(result: Result, marks: dict[str, Mark]) -> dict[str, list[Row]]:
    found = defaultdict(list)
    for value in result.values:
        if (opinion := value.second_opinion) and opinion.cpt and value.scope.tip_level is not None:
            row = Row(value, opinion, value.scope.tip_level, "within")
            side: Mark = "above" if row.kn > opinion.high + 0.5 else "below" if row.kn < opinion.low - 0.5 else "within"
            found[opinion.cpt].append(replace(row, mark=marks.get(value.id, side)))
    return found


def verdict(rows: Sequence[Row], codes: Collection[str] = ()) -> tuple[Mark, Text]:
    """`codes` are those of the rules that question these rows."""
    mark = min((row.mark for row in rows), key=_GRAVITY.index)
    text = {
        "error": Text("{n} van {all} waarden fout", "{n} of {all} values wrong"),
        "warning": Text("{n} van {all} waarden ter beoordeling", "{n} of {all} values to be judged"),
        "above": Text("{n} van {all} waarden net boven de bandbreedte", "{n} of {all} values just above the range"),
    }.get(mark, Text("geen waarde boven de bandbreedte", "no value above the range"))
    text = text.format(n=sum(row.mark == mark for row in rows), all=len(rows))
    why = next((reason for code, reason in _REASONS.items() if code in codes), None)
    return mark, Text("{text}: {why}", "{text}: {why}").format(text=text, why=why) if why else text


def panels(rows: Sequence[Row]) -> tuple[list[Panel], int]:
    """Those with the gravest marks, in the report's order; and how many there are in all."""
    piles: dict[tuple[str, Text], list[Row]] = defaultdict(list)
    for row in rows:
        scope = replace(row.value.scope, cpt=None, tip_level=None, direction=None, edition=None)
        piles[str(row.value.quantity), wording.scope(scope)].append(row)
    gravest = sorted(piles, key=lambda key: min(_GRAVITY.index(row.mark) for row in piles[key]))[:MOST_PANELS]
    shown = [key for key in piles if key in gravest]
    across, down = (1, len(shown)) if len(shown) <= 2 else (2, 2)
    width, height = _WIDTH / across, _HEIGHT / max(down, 1)
    return [
        _panel(*key, piles[key], _LEFT + at % across * width, _TOP + at // across * height, width, height)
        for at, key in enumerate(shown)
    ], len(piles)


def _panel(quantity: str, title: Text, rows: list[Row], left: float, top: float, width: float, height: float) -> Panel:
    rows = sorted(rows, key=lambda row: -row.tip)
    most = max(1.0, *(force for row in rows for force in (row.kn, row.opinion.high)))
    ceilings = [(ceiling, row.tip) for row in rows if (ceiling := row.opinion.ceiling) is not None]
    if len(ceilings) < len(rows) or max(ceilings)[0] > 1.6 * most:
        ceilings = []
    x = Axis.around(0, max([most, *(ceiling for ceiling, _ in ceilings)]) * 1.03, left + 52, left + width - 14, ticks=5)
    y = Axis.around(rows[-1].tip - 0.2, rows[0].tip + 0.2, top + height - 38, top + 30, ticks=7)

    def line(forces: Sequence[float]) -> tuple[Point, ...]:
        points = [(x(force), y(row.tip)) for force, row in zip(forces, rows, strict=False)]
        # One tip level would leave no band to see.
        return ((points[0][0], points[0][1] - 6), *points, (points[-1][0], points[-1][1] + 6)) if points else ()

    return Panel(
        title,
        QUANTITIES[quantity].symbol,
        x,
        y,
        line([row.opinion.low for row in rows]) + line([row.opinion.high for row in rows])[::-1],
        line([row.opinion.best for row in rows]),
        line([ceiling for ceiling, _ in ceilings]),
        tuple(((x(row.kn), y(row.tip)), row) for row in rows),
    )
