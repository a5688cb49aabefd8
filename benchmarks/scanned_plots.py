"""Read back made scans of sheets drawn from real CPTs: `python -m benchmarks.scanned_plots ../shared/cpt`."""

import argparse
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.plots import deviations, random_style
from paaltoets import cpt
from paaltoets.model import Trace
from tests.cpt.charts import CHARTS, chart
from tests.cpt.drawing import BLACK, GREY, Sounding, draw, sounding_of
from tests.cpt.forms import FORMS, form
from tests.cpt.reading import coverage, faults, read, read_scanned
from tests.cpt.scanning import random_scanner, scan

GRID_PENS = ((GREY, 0.3), (BLACK, 0.25), (BLACK, 0.3, (1, 2)))
GROSS = 1.0  # MPa beyond the stated error


def sheets(files: list[Trace], seed: int, count: int) -> Iterator[tuple[str, Trace, Sounding, bytes]]:
    """Every form and habit, then styles put together at random."""
    for name in (*FORMS, *CHARTS, *map(str, range(seed, seed + count))):
        rng = random.Random(f"{seed}/{name}")
        file = rng.choice(files)
        sounding = sounding_of(file, "S1")
        if name.isdecimal():
            pdf = draw([sounding], replace(random_style(rng), grid_pen=rng.choice(GRID_PENS)))
        else:
            pdf = (form if name in FORMS else chart)(name, sounding)
        yield name, file, sounding, pdf


def outcome(traces: tuple[Trace, ...], listed: bool, sounding: Sounding) -> str:
    if not traces:
        return "listed as not read" if listed else "not taken for a CPT"
    if any(faults(replace(trace, qc_error=trace.qc_error + GROSS), sounding) for trace in traces):
        return f"somewhere more than {GROSS:g} MPa beyond the stated error"
    if any(faults(trace, sounding) for trace in traces):
        return "somewhere a little beyond the stated error"
    return "right" if coverage(traces[0], sounding) > 0.98 else "right, but not whole"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--sheets", type=int, default=20, help="in random styles")
    parser.add_argument("--seed", type=int, default=5000)
    arguments = parser.parse_args()
    files = list({trace.name: trace for trace in cpt.read_paths([arguments.folder])[0]}.values())
    outcomes, found = Counter(), []
    for name, file, sounding, pdf in sheets(files, arguments.seed, arguments.sheets):
        if not read(pdf)[0]:  # what cannot be read from the drawing itself is no test of reading its scan
            continue
        scanner = random_scanner(random.Random(f"{arguments.seed}/{name}/scanner"))
        traces, gaps = read_scanned(scan(pdf, scanner))
        result = outcome(traces, bool(gaps), sounding)
        own = [deviation for trace in traces for bound, deviation in deviations(file, trace) if not bound]
        outcomes["colour" if scanner.mode == "colour" else "no colour", result] += 1
        found += own
        errors = [(trace.name, trace.qc_error, trace.level_error) for trace in traces]
        worst = f"{max(own, key=abs):+.1f} %" if own else ""
        print(name, scanner.mode, scanner.dpi, result, *errors, worst, *(gap.reason.en for gap in gaps), flush=True)
    print(*(f"{mode}: {result}: {count}" for (mode, result), count in sorted(outcomes.items())), sep="\n")
    median, p95 = np.quantile(np.abs(found), [0.5, 0.95])
    print(f"Rc;cal on the scale, in %: {len(found)} tips, median {median:.2f}, 95th {p95:.2f}", end=", ")
    print(f"{min(found):+.1f} to {max(found):+.1f}")


if __name__ == "__main__":
    main()
