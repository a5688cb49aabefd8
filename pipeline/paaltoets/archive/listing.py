"""The files of a run for the terminal, as JSON and as spreadsheets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, Literal

from paaltoets.archive import history
from paaltoets.archive.history import Entry, Run
from paaltoets.archive.inventory import shown
from paaltoets.archive.summary import FileVerdict
from paaltoets.archive.wording import VERDICT, moment, recomputed, settings, size
from paaltoets.model import Edition, Lang, Progress, Result, Text
from paaltoets.render import wording
from paaltoets.store.database import Store

_HEADINGS = (
    Text("Uitkomst", "Verdict"),
    Text("Nagerekend", "Recomputed"),
    Text("Niet getoetst", "Not checked"),
    Text("Grootste onveilige gevolg", "Worst unsafe effect"),
    Text("Bestand", "File"),
)
_LOSERS = Text(
    "Rapporten die volgens {norm} draagkracht verliezen: {count}",
    "Reports that would lose capacity under {norm}: {count}",
)
_NO_LOSS = Text("Zonder verlies: {count}", "Without a loss: {count}")
_LOSS_UNKNOWN = Text("Niet of niet geheel te bepalen: {count}", "Not or not wholly determined: {count}")


def as_json(entry: Entry, lang: Lang) -> dict[str, Any]:
    summary, worst, loss = entry.summary, entry.summary.worst, entry.summary.loss
    return {
        "path": entry.path,
        "verdict": entry.verdict,
        "reason": summary.reason and summary.reason(lang),
        "failure": entry.failure,
        "coverage": {status: summary.coverage.get(status, 0) for status in wording.STATUS},
        "findings": {severity: summary.count(severity) for severity in wording.SEVERITY},
        "worst_unsafe_effect": worst
        and {"kn": worst.kn, "percent": worst.percent, "rule": worst.rule, "severity": worst.severity},
        "edition_loss": loss and asdict(loss) | {"remark": loss.remark and loss.remark(lang)},
        "about": asdict(summary.about),
        "pages": summary.pages,
        "sha256": entry.sha256,
    }


def as_lines(entries: Sequence[Entry], lang: Lang) -> Iterator[str]:
    rows = [tuple(heading(lang) for heading in _HEADINGS)]
    for entry in entries:
        summary, worst = entry.summary, entry.summary.worst
        reason = f"  ({summary.reason(lang)})" if entry.verdict == "failed" and summary.reason else ""
        rows.append(
            (
                VERDICT[entry.verdict](lang),
                "{} / {}".format(*recomputed(summary)) if entry.result else "",
                str(summary.coverage["unchecked"]) if entry.result else "",
                f"{size(worst)(lang)}, {wording.SEVERITY[worst.severity](lang)}" if worst else "",
                one_line(entry.path + reason),
            )
        )
    widths = [max(len(row[index]) for row in rows) for index in range(4)]
    for verdict, *figures, path in rows:
        cells = (figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=True))
        yield "  ".join((verdict.ljust(widths[0]), *cells, path))


def tally(counts: Mapping[FileVerdict, int], lang: Lang) -> Iterator[str]:
    return (f"{counts[verdict]:>7}  {words(lang)}" for verdict, words in VERDICT.items() if counts.get(verdict))


def run_line(run: Run, counts: Mapping[FileVerdict, int], lang: Lang) -> str:
    files = wording.counted(sum(counts.values()), Text("bestand", "file"), Text("bestanden", "files"))
    state = "" if run.finished else Text("niet af", "not finished")(lang)
    parts = (files(lang), *settings(run.setup), state, *(f"[{name}]" for name in run.baselines))
    return one_line(f"{run.id:>4}  {moment(run.started)}  {shown(str(run.root))}  {', '.join(filter(None, parts))}")


def losers(entries: Sequence[Entry]) -> tuple[list[Entry], int, int]:
    """Those that would lose capacity, the hardest hit first; how many would not; and of how many it is not known."""
    losses = [(entry, entry.summary.loss) for entry in entries]
    lower = sorted(((-(loss.percent or 0), entry) for entry, loss in losses if loss and loss.lower), key=lambda x: x[0])
    spared = sum(bool(loss and loss.capacities and not loss.lower and not loss.unknown) for _, loss in losses)
    return [entry for _, entry in lower], spared, len(entries) - len(lower) - spared


def losses(entries: Sequence[Entry], edition: Edition, lang: Lang) -> Iterator[str]:
    lower, spared, unknown = losers(entries)
    yield _LOSERS.format(norm=wording.EDITION[edition], count=len(lower))(lang)
    yield from (f"{size(entry.summary.loss)(lang):>20}  {one_line(entry.path)}" for entry in lower)
    yield _NO_LOSS.format(count=spared)(lang)
    yield _LOSS_UNKNOWN.format(count=unknown)(lang)


def export(
    store: Store,
    entries: Sequence[Entry],
    out: Path,
    kind: Literal["csv", "xlsx", "both"],
    lang: Lang,
    progress: Progress,
) -> list[Path]:
    """Results pass one at a time, so an archive need not fit in memory. Returns the files written."""
    from paaltoets.render import files, workbook

    done = sorted((entry for entry in entries if entry.result), key=lambda entry: entry.name)

    def results(name: str) -> Iterator[tuple[str, Result]]:
        for count, entry in enumerate(done):
            progress(Text(f"{name} schrijven", f"Writing {name}"), count, len(done))
            if result := history.result(store, entry):
                yield entry.path, result

    written = []
    with files.together():
        if kind != "xlsx":
            written += [out / "values.csv", out / "findings.csv"]
            workbook.write_csv(written[0], written[1], results("CSV"), lang)
        if kind != "csv":
            written.append(out / "archive.xlsx")
            workbook.write_xlsx(written[-1], results("xlsx"), lang)
    return written


def one_line(text: str) -> str:
    return " ".join(text.splitlines())
