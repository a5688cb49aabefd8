"""Score paaltoets on the model-written reports in rounds/: python -m benchmarks.written [ROUND ...] [--misses]"""

import argparse
import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from shutil import unpack_archive
from tempfile import TemporaryDirectory

from fixtures.scoring import Score, score_file

ROUNDS = Path(__file__).parent / "rounds"


def main():
    parser = argparse.ArgumentParser(description="Score paaltoets on the model-written reports.")
    parser.add_argument("rounds", nargs="*", type=int, metavar="ROUND", help="by default all")
    parser.add_argument("--misses", type=int, nargs="?", const=12, default=0, metavar="N", help="list N for a report")
    args = parser.parse_args()
    sys.stdout.reconfigure(errors="backslashreplace")

    by_round = defaultdict(Score)
    with TemporaryDirectory() as whole, ProcessPoolExecutor(2) as pool:
        unpack_archive(ROUNDS / "whole.zip", whole)
        pdfs = [*sorted(ROUNDS.glob("*.pdf")), *sorted(Path(whole).glob("*.pdf"))]
        pdfs = [pdf for pdf in pdfs if not args.rounds or int(pdf.name[:2]) in args.rounds]
        for pdf, result in zip(pdfs, pool.map(score_file, pdfs), strict=True):
            by_round[pdf.name[:2]] += result
            if args.misses and result.misses:
                print(pdf.name, *result.misses[: args.misses], sep="\n    ", flush=True)
    total = sum(by_round.values(), Score())
    print(*(f"round {name}  {result}" for name, result in by_round.items()), f"total     {total}", sep="\n")
    return 0 if total.reaches(0.98) else 1


if __name__ == "__main__":
    sys.exit(main())
