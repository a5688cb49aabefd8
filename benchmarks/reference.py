"""Compare the core with D-Foundations and PileCore: `python -m benchmarks.reference ../shared/reference`."""

import argparse
import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.reference_cases import Case, Row, band_rows, rows

SMALL_FORCE = 50.0  # kN; below it one sample is several per cent of Rs


def load(folder: Path) -> list[Case]:
    return [Case(json.loads(path.read_text(encoding="utf-8"))) for path in sorted(folder.glob("*.json"))]


@dataclass(frozen=True)
class Spread:
    """Of the absolute deviations, in %."""

    count: int
    median: float
    p95: float
    worst: float

    def __str__(self) -> str:
        return f"{self.median:.2f} / {self.p95:.2f} / {self.worst:.1f}"


def spreads(found: list[Row]) -> dict[tuple[str, str], Spread]:
    """By quantity and program."""
    groups: dict[tuple[str, str], list[float]] = defaultdict(list)
    for row in found:
        if row.expected > (SMALL_FORCE if row.quantity == "Rs_cal" else 0):
            groups[row.quantity, row.program].append(100 * row.miss / row.expected)
    return {
        key: Spread(len(misses), float(np.median(misses)), float(np.percentile(misses, 95)), max(misses))
        for key, misses in sorted(groups.items())
    }


def misses(found: list[Row]) -> list[Row]:
    """The forces that are off by more than 1 % and more than 2 kN."""
    return [row for row in found if row.quantity[0] in "RFp" and not row.miss <= max(0.01 * abs(row.expected), 2.0)]


def report(cases: list[Case]) -> Iterator[str]:
    own: dict[str, Any] = {case.id: list(rows(case, own_settings=True)) for case in cases}
    real = [case for case in cases if case.real]
    theirs = spreads([row for case in real for row in own[case.id]])
    ours = spreads([row for case in real for row in rows(case, own_settings=False)])
    yield "Real CPTs: absolute deviation in %, median / 95th percentile / maximum\n"
    yield "| quantity | program | results | its settings | default settings |\n|---|---|---|---|---|"
    for key, spread in theirs.items():
        yield f"| {key[0]} | {key[1]} | {spread.count} | {spread} | {ours[key]} |"
    yield "\nSynthetic CPTs, under the program's settings\n"
    for key, spread in spreads([row for case in cases if not case.real for row in own[case.id]]).items():
        yield f"{key[0]}: {spread.count} results, {spread}"
    yield "\nForces off by more than 1 % and 2 kN, under the program's settings\n"
    for case in cases:
        for quantity in sorted({row.quantity for row in misses(own[case.id])}):
            off = [row for row in misses(own[case.id]) if row.quantity == quantity]
            worst = max(off, key=lambda row: row.miss)
            yield f"{case.id} {quantity}: {len(off)}; worst {worst.got:.1f} for {worst.expected:.1f} ({worst.where})"
    yield "\nThe accepted band\n"
    banded = [(case, row) for case in cases for row in band_rows(case)]
    for quantity in sorted({row.quantity for _, row in banded}):
        held = [(case, row) for case, row in banded if row.quantity == quantity]
        widths = [50 * row.band.width / row.band.mid for case, row in held if case.real and row.band.low > 0]
        yield (
            f"{quantity}: {sum(not row.inside for _, row in held)} of {len(held)} outside; on real CPTs "
            f"± {np.median(widths):.1f} % at the median, ± {np.percentile(widths, 95):.1f} % at the 95th percentile"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    found = load(parser.parse_args().folder)
    if not found:
        parser.error("that folder holds no reference cases")
    print(*report(found), sep="\n")
