"""The speed figures, side by side in one run: python -m benchmarks.speed [PART ...]

Every time is that of a whole process, from start to exit. Run it on a machine that is otherwise idle.
"""

import argparse
import compileall
import io
import json
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).resolve().parents[1]
PAALTOETS = (sys.executable, "-m", "paaltoets")
HEAVY = {
    *("camelot", "cv2", "dask", "distributed", "docx", "jinja2", "numpy", "onnxruntime", "openpyxl", "pandas"),
    *("pandera", "pdfminer", "pdfplumber", "PIL", "polars", "pygef", "pypdf", "pypdfium2", "rapidocr", "starlette"),
}
EXTRACTION = """
import sys, camelot, pdfplumber
with pdfplumber.open(sys.argv[1]) as pdf:
    for page in pdf.pages:
        page.extract_text(), page.extract_tables(), page.close()
camelot.read_pdf(sys.argv[1], pages="all")
"""
# The smallest calculation that the generator draws, in all its layouts, so that a thousand fit in a few minutes.
SHORT = {
    **{"cpts": 2, "tips": 3, "sizes": 1, "plots": False, "cover": False, "shaft_table": False},
    **dict.fromkeys(("second_pile", "summary", "example", "drag_table", "tension", "settlement", "unity")),
}
PROSE = "De aannemer houdt van elke paal bij hoe het inbrengen verliep en meldt afwijkingen direct."
# What the sizing takes for a city's archive; change it to yours.
CITY = {"reports": 100_000, "scanned": 0.3, "pages_read_per_scan": 10}


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float | None  # of all its processes; not known on Windows
    megabytes: float | None  # the peak of its largest process


def measure(*command, cores=None, accept=(0,)):
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        process = subprocess.Popen([str(part) for part in command], stdout=output, stderr=output)
        if cores and hasattr(psutil.Process, "cpu_affinity"):
            psutil.Process(process.pid).cpu_affinity(psutil.Process().cpu_affinity()[:cores])
        cpu = peak = None
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            cpu, peak = (
                usage.ru_utime + usage.ru_stime,
                usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
            )
        if process.wait() not in accept:
            output.seek(0)
            sys.exit(f"{command} ended with {process.returncode}:\n{output.read().decode(errors='replace')}")
        return Cost(time.perf_counter() - began, cpu, peak)


def median(repeats, run):
    return sorted(run() for _ in range(repeats))[repeats // 2]


def generate(path, **options):
    """Runs in a process of its own, whose memory the measured processes do not inherit."""
    from fixtures.generator import compose

    pdf, truth = compose(int(path.stem), **options)
    path.write_bytes(pdf)
    return truth["pages"]


def generate_long(path, pages, tables):
    """A report of which this share is calculation and the rest is prose. Returns how many numbers it has."""
    from pypdf import PdfWriter
    from reportlab.pdfgen.canvas import Canvas

    from fixtures.generator import compose

    pdf, truth = compose(1, pages=round(pages * tables), planted=False)
    writer = PdfWriter(clone_from=io.BytesIO(pdf))
    if pages > truth["pages"]:
        canvas = Canvas(prose := io.BytesIO())
        for _ in range(pages - truth["pages"]):
            for line in range(50):
                canvas.drawString(50, 790 - 15 * line, PROSE)
            canvas.showPage()
        canvas.save()
        writer.append(prose)
    writer.write(path)
    return len(truth["values"])


class Bench:
    def __init__(self, options, scratch):
        self.options, self.scratch = options, scratch
        self.missed = 0

    def show(self, what, figure, target="", met=None):
        self.missed += met is False
        print(f"| {what} | {figure} | {target}{' **missed**' if met is False else ''} |", flush=True)

    def show_memory(self, what, *costs):
        if peaks := [cost.megabytes for cost in costs if cost.megabytes]:
            self.show(f"largest process, {what}", f"{max(peaks):.0f} MB", "under 1,000 MB", max(peaks) < 1000)

    def generated(self, folder, seeds, **options):
        (self.scratch / folder).mkdir()
        paths = [self.scratch / folder / f"{seed:05}.pdf" for seed in seeds]
        with ProcessPoolExecutor() as processes:
            return paths, list(processes.map(partial(generate, **options), paths, chunksize=5))

    def verified(self, report):
        return measure(*PAALTOETS, "verify", report, "--out", self.scratch / "out", accept=(0, 1, 3))

    def archived(self, folder, store, cores, *options):
        store = self.scratch / store
        cost = measure(*PAALTOETS, "archive", "run", folder, "--store", store, "--jobs", cores, *options, cores=cores)
        listed = json.loads(subprocess.check_output([*PAALTOETS, "archive", "list", "--store", store, "--json"]))
        if failed := [file for file in listed if file["verdict"] == "failed"]:
            sys.exit(f"{failed[0]['path']} failed, so its time says nothing: {failed[0]['reason']}")
        return cost

    def help(self):
        trace = subprocess.run([sys.executable, "-X", "importtime", "-m", "paaltoets", "--help"], capture_output=True)
        heavy = HEAVY & {line.rpartition("|")[2].strip() for line in trace.stderr.decode().splitlines()}
        cost = median(self.options.repeats, lambda: measure(*PAALTOETS, "--help"))
        figure = f"{cost.seconds:.2f} s; heavy libraries: {', '.join(sorted(heavy)) or 'none'}"
        self.show("`paaltoets --help`", figure, "none", not heavy)

    def verify(self):
        ours, theirs = [], []
        for report in self.options.reports:
            theirs.append(measure(sys.executable, "-c", EXTRACTION, report).seconds)
            ours.append(median(self.options.repeats, partial(self.verified, report)).seconds)
            figure = f"{ours[-1]:.2f} s against {theirs[-1]:.2f} s: {ours[-1] / theirs[-1]:.2f}"
            self.show(f"`verify {report.name}`, against extraction alone", figure)
        ratio = sum(ours) / sum(theirs)
        figure = f"{sum(ours):.2f} s against {sum(theirs):.2f} s: {ratio:.2f}"
        self.show("these together", figure, "at most 0.22", ratio <= 0.22)

    def archive(self):
        count = self.options.files
        paths, pages = self.generated("archive", range(count), **({} if self.options.full_reports else SHORT))
        folder, tenth = self.scratch / "archive", self.scratch / "tenth"
        tenth.mkdir()
        for path in paths[::10]:
            shutil.copy(path, tenth)
        few = self.archived(tenth, "tenth.sqlite", 2)
        one = self.archived(folder, "one.sqlite", 1)
        two = self.archived(folder, "two.sqlite", 2)
        again = self.archived(folder, "two.sqlite", 2)
        what = f"{count:,} generated reports of {statistics.mean(pages):.1f} pages"
        self.show(f"{what}, one core", f"{one.seconds:.1f} s, {one.seconds / count:.3f} s a report")
        gain, share, growth = one.seconds / two.seconds, again.seconds / two.seconds, two.seconds / few.seconds
        self.show("on two cores", f"{two.seconds:.1f} s: {gain:.2f} times as fast", "at least 1.7", gain >= 1.7)
        self.show("again, unchanged", f"{again.seconds:.2f} s: {share:.1%}", "under 5%", share < 0.05)
        figure = f"{few.seconds:.1f} s and {two.seconds:.1f} s: {growth:.1f} times"
        self.show(f"{len(paths[::10]):,} and {count:,} files", figure, "at most 12", growth <= 12)
        edition = self.archived(tenth, "tenth.sqlite", 2, "--edition", "2025")
        self.show("another edition, against a first run", f"{edition.seconds / few.seconds:.0%} of the time")
        self.show_memory("archive", one, two)

    def pages(self):
        costs, numbers = [], []
        for pages in (self.options.pages // 10, self.options.pages):
            path = self.scratch / f"{pages}.pdf"
            with ProcessPoolExecutor(1) as process:
                numbers.append(process.submit(generate_long, path, pages, self.options.tables).result())
            costs.append(self.verified(path))
        growth = costs[1].seconds / costs[0].seconds
        what = f"`verify` on {pages // 10} and {pages} generated pages, with {numbers[0]:,} and {numbers[1]:,} numbers"
        figure = f"{costs[0].seconds:.1f} s and {costs[1].seconds:.1f} s: {growth:.1f} times"
        self.show(what, figure, "at most 12", growth <= 12)
        self.show_memory(f"{pages} pages", *costs)

    def tables(self):
        (path,), (pages,) = self.generated("tables", [2], pages=300, planted=False)
        cost, out = self.verified(path), self.scratch / "out"
        with (out / "result.json").open(encoding="utf-8") as lines:  # a line each; in whole it would swell this process
            numbers = sum('"status":' in line for line in lines)
        what = f"`verify` on {pages} generated pages of capacity tables, with {numbers:,} numbers"
        self.show(what, f"{cost.seconds:.1f} s", "at most 47.5 s", cost.seconds <= 47.5)
        size = (out / "report.html").stat().st_size / 1e6
        self.show("its report.html", f"{size:.1f} MB", "under 5 MB", size < 5)
        self.show_memory("capacity tables", cost)

    def sizing(self):
        """The costs of one more report and one more scanned page: a run that only starts up is subtracted."""
        (self.scratch / "first").mkdir()
        shutil.copy(ROOT / "fixtures" / "sound.pdf", self.scratch / "first")
        start = self.archived(self.scratch / "first", "first.sqlite", 1)
        copies = 4
        folder = shutil.copytree(self.scratch / "first", self.scratch / "whole")
        for index, report in enumerate(self.options.reports * copies):
            (folder / f"{index}.pdf").write_bytes(report.read_bytes() + f"\n% copy {index}\n".encode())
        count = copies * len(self.options.reports)
        per_report = (self.archived(folder, "whole.sqlite", 1, "--ocr", "never").seconds - start.seconds) / count
        stored = (
            (self.scratch / "whole.sqlite").stat().st_size - (self.scratch / "first.sqlite").stat().st_size
        ) / count
        names = ", ".join(report.name for report in self.options.reports)
        self.show(
            f"one report in an archive ({names}), one core", f"{per_report:.2f} s, {stored / 1e3:.0f} kB of store"
        )

        _, (pages,) = self.generated(
            "scan", [3], hazard="scan", planted=False, **SHORT | {"cpts": 6, "tips": 12, "sizes": 2}
        )
        scan = self.archived(self.scratch / "scan", "scan.sqlite", 1, "--ocr", "all")
        per_page = (scan.seconds - start.seconds) / pages
        memory = f", {scan.megabytes:.0f} MB" if scan.megabytes else ""
        self.show(f"one page by OCR (a generated scan of {pages} pages), one core", f"{per_page:.1f} s{memory}")

        reports, scanned, read = CITY.values()
        for what, seconds in (
            (f"{reports:,} such reports, without scans", reports * per_report),
            (f"with {scanned:.0%} scans of {read} pages to read", reports * (per_report + scanned * read * per_page)),
        ):
            spans = ", ".join(f"{seconds / 3600 / cores:,.1f} h on {cores}" for cores in (8, 64))
            self.show(f"on paper: {what}", f"{seconds / 3600:,.0f} core-hours: {spans} cores")
        self.show("on paper: their store", f"{reports * stored / 1e9:.1f} GB")


PARTS = ("help", "verify", "tables", "archive", "pages", "sizing")


def main():
    outside = [ROOT.parent / "shared" / "reports" / f"{name}.pdf" for name in "ABC"]
    reports = outside if all(path.exists() for path in outside) else sorted((ROOT / "fixtures").glob("*.pdf"))
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; by default all")
    parser.add_argument("--reports", nargs="+", type=Path, default=reports, metavar="PDF", help="for verify and sizing")
    parser.add_argument("--files", type=int, default=1000, help="in the archive (default 1000)")
    parser.add_argument("--full-reports", action="store_true", help="fill the archive with reports of every length")
    parser.add_argument("--pages", type=int, default=600, help="of the long report (default 600)")
    parser.add_argument("--tables", type=float, default=0.2, help="the share of it that is calculation (default 0.2)")
    parser.add_argument("--repeats", type=int, default=3, help="of the short runs, for a median (default 3)")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(sorted(unknown))}")
    if not 120 <= options.pages * options.tables <= options.pages or options.files < 10 or options.repeats < 1:
        parser.error("it takes at least 120 pages of calculation, 10 files and 1 repeat")
    # An installation has its bytecode, as the libraries that it is compared with do; a checkout may have none.
    for source in ("pipeline", "schemas"):
        compileall.compile_dir(ROOT / source, quiet=1)
    began = time.perf_counter()
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| what | measured | target |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        for part in dict.fromkeys(options.parts or PARTS):
            getattr(bench, part)()
    print(f"\nTargets missed: {bench.missed}. The benchmark took {time.perf_counter() - began:.0f} s.")
    return 1 if bench.missed else 0


if __name__ == "__main__":
    sys.exit(main())
