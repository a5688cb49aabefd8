"""The runs in a store: their files and results, the baselines, and forgetting old ones."""

import json
import os
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from paaltoets.archive.inventory import shown
from paaltoets.archive.jobs import stand_in
from paaltoets.archive.summary import FileVerdict, Summary, risk
from paaltoets.model import Edition, InputError, OcrMode, Result, Text, codec
from paaltoets.store.database import Store

DEFAULT_BASELINE = "baseline"

_NO_RUNS = Text(
    "{store} bevat nog geen run; begin met 'paaltoets archive run'.",
    "{store} holds no run yet; start with 'paaltoets archive run'.",
)
_NO_SUCH_RUN = Text(
    "Er is geen run of referentie '{name}'; 'paaltoets archive runs' toont ze.",
    "There is no run or baseline '{name}'; 'paaltoets archive runs' lists them.",
)
_NUMBER_AS_NAME = Text("De naam van een referentie mag geen getal zijn.", "The name of a baseline cannot be a number.")
UNFINISHED = Text(
    "Run {run} is niet af; herhaal 'paaltoets archive run' om verder te gaan.",
    "Run {run} is not finished; repeat 'paaltoets archive run' to resume.",
)


@dataclass(frozen=True, slots=True)
class Setup:
    """What decides a run's results, besides the files. Code, vocabulary and policy are given by their hashes."""

    version: str
    reading: str
    checking: str
    ocr: OcrMode = "auto"
    edition: Edition | None = None
    vocabulary: str | None = None
    policy: str | None = None
    policy_name: str | None = None

    @property
    def text(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def parse(cls, text: str) -> "Setup":
        stored = json.loads(text)
        return cls(**{field.name: stored[field.name] for field in fields(cls) if field.name in stored})


@dataclass(frozen=True, slots=True)
class Run:
    id: int
    root: Path
    started: str
    finished: str | None
    setup: Setup
    baselines: tuple[str, ...]

    def require_finished(self) -> "Run":
        if not self.finished:
            raise InputError(UNFINISHED.format(run=self.id))
        return self


@dataclass(frozen=True, slots=True)
class Entry:
    """One file of a run."""

    name: str  # as the file system spells it
    sha256: str | None
    verdict: FileVerdict
    failure: str | None
    result: str | None  # the key of its content
    summary: Summary

    @property
    def path(self) -> str:
        return shown(self.name)


def runs(store: Store) -> list[Run]:
    """The oldest first."""
    pins = store.query("SELECT name, run FROM archive_baselines ORDER BY name")
    return [
        Run(
            number,
            Path(os.fsdecode(root)),
            started,
            finished,
            Setup.parse(setup),
            tuple(name for name, run in pins if run == number),
        )
        for number, root, started, finished, setup in store.query(
            "SELECT id, root, started, finished, setup FROM archive_runs ORDER BY id"
        )
    ]


def find_run(store: Store, name: str | None = None) -> Run:
    """The run with this number or pinned under this name; without either, the latest."""
    known = runs(store)
    if not known:
        raise InputError(_NO_RUNS.format(store=shown(str(store.path))))
    for run in reversed(known):
        if name is None or name == str(run.id) or name in run.baselines:
            return run
    raise InputError(_NO_SUCH_RUN.format(name=shown(name or "")))


def verdicts(store: Store, run: int) -> dict[FileVerdict, int]:
    rows = store.query(
        "SELECT coalesce(verdict, 'pending'), count(*) FROM archive_files"
        " LEFT JOIN archive_outcomes ON id = outcome WHERE run = ? GROUP BY 1",
        (run,),
    )
    return {row[0]: row[1] for row in rows}


def entries(store: Store, run: Run) -> list[Entry]:
    """The riskiest first."""
    rows = store.query(
        "SELECT name, sha256, verdict, failure, result, summary FROM archive_files"
        " LEFT JOIN archive_outcomes ON id = outcome WHERE run = ? ORDER BY name",
        (run.id,),
    )
    found = []
    for raw, sha256, verdict, failure, result, text in rows:
        name = os.fsdecode(raw)
        summary = codec.loads(Summary, _named(text, name, sha256)) if text else Summary()
        found.append(Entry(name, sha256, verdict or "pending", failure, result, summary))
    return sorted(found, key=lambda entry: risk(entry.verdict, entry.summary))


def result_text(store: Store, entry: Entry) -> str | None:
    """The file's result.json; None when it failed or is not done."""
    return _named(store.get(entry.result).decode(), entry.name, entry.sha256) if entry.result else None


def result(store: Store, entry: Entry) -> Result | None:
    from paaltoets.render import load_result

    text = result_text(store, entry)
    return load_result(text) if text else None


def pin(store: Store, run: Run, name: str = DEFAULT_BASELINE) -> None:
    if name.isdecimal():
        raise InputError(_NUMBER_AS_NAME)
    with store.transaction() as connection:
        row = (shown(name), run.require_finished().id)
        connection.execute("INSERT OR REPLACE INTO archive_baselines VALUES (?, ?)", row)


def unpin(store: Store, name: str) -> None:
    with store.transaction() as connection:
        if not connection.execute("DELETE FROM archive_baselines WHERE name = ?", (shown(name),)).rowcount:
            raise InputError(_NO_SUCH_RUN.format(name=shown(name)))


def prune(store: Store, keep: int) -> int:
    """Keep the baselines, each folder's last `keep` finished runs and what came after; return how many runs went."""
    with store.transaction() as connection:
        kept: list[Run] = []
        gone: list[Run] = []
        newer: dict[Path, int] = {}
        for run in reversed(runs(store)):
            (kept if run.baselines or newer.get(run.root, 0) < keep else gone).append(run)
            newer[run.root] = newer.get(run.root, 0) + bool(run.finished)
        connection.executemany("DELETE FROM archive_runs WHERE id = ?", [(run.id,) for run in gone])
        connection.execute(
            "DELETE FROM archive_outcomes WHERE id NOT IN (SELECT outcome FROM archive_files WHERE outcome NOT NULL)"
        )
        connection.execute(
            "DELETE FROM archive_readings WHERE key NOT IN (SELECT reading FROM archive_files WHERE reading NOT NULL)"
            " AND coalesce(reader, '') NOT IN (SELECT value FROM json_each(?))",
            (json.dumps([run.setup.reading for run in kept]),),
        )
    store.sweep()
    return len(gone)


def _named(text: str, name: str, sha256: str | None) -> str:
    """Stored JSON with the file's own name for the one under which it was read."""
    own = json.dumps(shown(name).rpartition("/")[2], ensure_ascii=False)[1:-1]
    return text.replace(stand_in(sha256), own) if sha256 else text
