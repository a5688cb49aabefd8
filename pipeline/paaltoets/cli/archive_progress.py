"""Progress of work that may take days: a bar on a terminal, and now and then a line in a log."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from paaltoets.cli.common import say
from paaltoets.model import Lang, Progress, Text

_LOG_SECONDS = 30


class Clock:
    """The time left follows from the whole stage so far: one scan takes as long as a thousand other reports."""

    def __init__(self, lang: Lang) -> None:
        self._lang = lang
        self._stage: Text | None = None
        self._began = 0.0

    def status(self, stage: Text, done: int, total: int, now: float) -> str:
        if stage != self._stage:
            self._stage, self._began = stage, now
        if not total:
            return str(done)
        if not 0 < done < total:
            return f"{done}/{total}"
        hours, rest = divmod(round((now - self._began) * (total - done) / done), 3600)
        shown = f"{hours}:{rest // 60:02}:{rest % 60:02}"
        return f"{done}/{total}, " + Text("nog {left}", "{left} left").format(left=shown)(self._lang)


@contextmanager
def progress(lang: Lang) -> Iterator[Progress]:
    clock = Clock(lang)
    if not sys.stderr.isatty():
        logged = time.monotonic()

        def log(stage: Text, done: int, total: int) -> None:
            nonlocal logged
            status = clock.status(stage, done, total, now := time.monotonic())
            if now - logged > _LOG_SECONDS:
                logged = now
                say(f"{stage(lang)}: {status}", err=True)

        yield log
        return

    from rich.console import Console
    from rich.progress import BarColumn, TextColumn
    from rich.progress import Progress as Bar

    columns = (TextColumn("{task.description}"), BarColumn(), TextColumn("{task.fields[status]}"))
    with Bar(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, refresh_per_second=4
    ) as bar:
        task = bar.add_task("", total=None, status="")

        def show(stage: Text, done: int, total: int) -> None:
            status = clock.status(stage, done, total, time.monotonic())
            bar.update(task, description=stage(lang), completed=done, total=total or None, status=status)

        yield show
