"""Score paaltoets on generated reports: python benchmarks/generated.py [--seeds 0:300] [--misses]"""

import argparse
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from fixtures.generator import compose
from fixtures.generator.options import add_options, options_of
from fixtures.generator.traits import CHOICES
from fixtures.scoring import Score, score_run

COLUMNS = (
    " reports    read  recomputed   caught   false alarms  wrongly verified  passed over  false doubts  wrong exits"
)


def run(seed, options):
    pdf, truth = compose(seed, **options)
    return truth["about"], truth["traits"], score_run(truth, pdf)


def row(name, scores):
    total = Score(sum((one.counts for one in scores), Counter()))
    c = total.counts
    return (
        f"  {name:20}{len(scores):8}{total.share('read'):8.1%}{total.share('recomputed'):12.1%}"
        f"{c['caught']:6}/{c['planted']:<4}{c['false_alarms']:13}{c['wrongly_verified']:18}"
        f"{c['passed_over']:13}{c['false_doubts']:14}{c['wrong_exits']:13}"
    )


def main():
    parser = argparse.ArgumentParser(description="Score paaltoets on generated reports.")
    add_options(parser)
    parser.add_argument("--misses", type=int, nargs="?", const=12, default=0, metavar="N", help="list N for a report")
    parser.add_argument("--by", nargs="+", choices=CHOICES, default=["layout", "wording", "hazard"], metavar="TRAIT")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--at-least", type=float, default=0.98, help="the share read, recomputed and caught for exit 0")
    args = parser.parse_args()
    sys.stdout.reconfigure(errors="backslashreplace")

    scores, groups = [], {trait: defaultdict(list) for trait in args.by}
    with ProcessPoolExecutor(args.jobs) as pool:
        for about, traits, result in pool.map(partial(run, options=options_of(args)), args.seeds):
            scores.append(result)
            for trait, group in groups.items():
                group[str(traits[trait]).lower()].append(result)
            if args.misses and result.misses:
                print(about, result, *result.misses[: args.misses], sep="\n    ", flush=True)

    for trait, group in groups.items():
        print(f"\n{trait:22}{COLUMNS}")
        print(*(row(name, group[name]) for name in sorted(group)), sep="\n")
    total = Score(sum((one.counts for one in scores), Counter()))
    print(f"\n{row('total', scores)}\n\n{total}")
    return 0 if total.reaches(args.at_least) else 1


if __name__ == "__main__":
    sys.exit(main())
