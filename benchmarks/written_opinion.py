"""The second opinion on written advices: python -m benchmarks.written_opinion ../shared/cpt [--speed]"""

import argparse
import random
import time
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from benchmarks.advices import FAULTS, SOUND, moved, tips_in, write
from paaltoets import cpt, pdf, pipeline, rules
from paaltoets.core import NotComputable
from paaltoets.meaning import load_vocabulary
from paaltoets.model import Reading, Trace
from paaltoets.rules.from_cpt.sounding import as_profile

MATTERS = 1.1  # a fault that flatters less is not counted


def read(data: bytes) -> Reading:
    with pdf.open_pdf(data, None, "advice.pdf") as file:
        return pipeline.read(file, ocr="never", vocabulary=load_vocabulary(None))[1]


def site(files: list[Trace], count: int, rng: random.Random, tips: int = 5, step: float = 0.5) -> list[Trace]:
    """CPTs that are deep enough for these tips. One in three has no friction ratio."""
    ground, found = round(rng.uniform(-3, 2), 2), []
    for _ in range(50 * count):
        trace = moved(rng.choice(files), f"S{len(found) + 1:02}", ground, rng.uniform(0.9, 1.1), rng.random() > 1 / 3)
        found += [trace] * (tips_in(as_profile(trace), tips, step) is not None)
        if len(found) == count:
            return found
    raise SystemExit("these CPTs do not reach far enough into the sand")


def score(files: list[Trace], kinds: list[str], count: int, seed: int) -> Iterator[str]:
    yield "| kind | advices | with a warning or an error on the CPT | with an error |"
    for kind in kinds:
        tally: Counter[str] = Counter()
        for number in range(seed, seed + count):
            rng = random.Random(f"{kind}/{number}")
            traces = site([files[number % len(files)]], 2, rng)
            try:
                data, too_high = write(kind, traces, rng)
            except NotComputable:
                continue
            if kind in FAULTS and too_high < MATTERS:
                continue
            found = [one for one in rules.check(read(data), traces).findings if one.severity != "note"]
            unsafe = sorted({one.rule for one in found if one.rule.startswith("cpt-") and one.effect.side == "unsafe"})
            tally.update(all=1, flagged=bool(unsafe), errors=any(one.severity == "error" for one in found))
            if bool(unsafe) != (kind in FAULTS):
                yield f"    {number}: ×{too_high:.2f} {' '.join([traces[0].source, *unsafe])}"
        title = kind if kind in FAULTS else f"{kind} (sound)"
        yield f"| {title} | {tally['all']} | {tally['flagged']} | {tally['errors']} |"


def speed(files: list[Trace]) -> str:
    """In CPU time. The opinions cost what the check takes longer with the CPTs than without."""
    rng = random.Random(1)
    traces = site(files, 40, rng, 35, 0.25)
    data, _ = write("plain", traces, rng, sizes=5, tips=35, step=0.25)
    rules.check(read(write("plain", traces[:1], rng)[0]), traces[:1])  # pays for the imports
    marks = [time.process_time()]
    reading = read(data)
    marks.append(time.process_time())
    rules.check(reading)
    marks.append(time.process_time())
    result = rules.check(reading, traces)
    marks.append(time.process_time())
    read_in, without, with_cpts = (later - earlier for earlier, later in pairwise(marks))
    count = sum(value.second_opinion is not None for value in result.values)
    return f"{count:,} opinions on {len(traces)} CPTs in {with_cpts - without:.1f} s; reading took {read_in:.1f} s"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--kinds", nargs="+", choices=SOUND + FAULTS, default=SOUND + FAULTS)
    parser.add_argument("--advices", type=int, default=20, help="of each kind")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--speed", action="store_true", help="time one report with 40 CPTs and 7,000 rows")
    options = parser.parse_args()
    distinct = {trace.name: trace for trace in cpt.read_paths([options.folder])[0]}.values()
    usable = [trace for trace in distinct if tips_in(as_profile(trace), 7, 0.5) is not None]
    if not usable:
        parser.error("that folder holds no CPT that reaches far enough into the sand")
    for line in [speed(usable)] if options.speed else score(usable, options.kinds, options.advices, options.seed):
        print(line, flush=True)
