"""The full report of each file, for the overview to link to. One that is already there is not made again."""

import re
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from paaltoets.archive import fingerprint, history
from paaltoets.archive.history import Entry, Run
from paaltoets.archive.inventory import Content, locate
from paaltoets.archive.isolation import Failure
from paaltoets.archive.runners import Errand, Runner, complete, started
from paaltoets.model import InputError, Lang, Progress, Text
from paaltoets.render import load_result, report_html, write_atomically
from paaltoets.store.database import Store

_WRITING = Text("Toetsrapporten schrijven", "Writing reports")
_NO_PAGE = Text("Geen toetsrapport voor {path}. {why}", "No report for {path}. {why}")
_NO_CROPS = Text(
    "Toetsrapporten zonder uitsneden, omdat de PDF ontbreekt, gewijzigd of beveiligd is: {count}.",
    "Reports without crops, because the PDF is missing, changed or locked: {count}.",
)
_OURS = re.compile(r"toets-[0-9a-f]{20}(-plain)?\.html")


def write(
    store: Store,
    run: Run,
    entries: Sequence[Entry],
    most: int | None,
    folder: Path,
    runner: Runner,
    lang: Lang,
    password: str | None,
    progress: Progress,
) -> tuple[dict[str, str], list[Text]]:
    """Make the pages of the first `most`. Returns each page's address from beside `folder`, and what went wrong."""
    pages: dict[str, str] = {}
    troubles: list[Text] = []
    present = {path.name for path in folder.glob("toets-*.html")}

    def errand(entry: Entry, wanted: bool) -> Errand:
        stem = "toets-" + fingerprint.key(entry.result, entry.path, lang, fingerprint.rendering())[:20]
        name = f"{stem}.html"
        if name not in present:
            if not wanted:
                return
            pdf = Content(locate(run.root, entry.name), entry.sha256 or "")
            try:
                html, cropped = yield lambda: (render_page, history.result_text(store, entry), pdf, lang, password)
            except (Failure, InputError) as error:
                troubles.append(_NO_PAGE.format(path=entry.path, why=error.text))
                return
            # Under another name, so that it is made again when the PDF is back.
            name = name if cropped else f"{stem}-plain.html"
            write_atomically(folder / name, html)
        pages[entry.name] = name

    errands = started(errand(entry, most is None or rank < most) for rank, entry in enumerate(entries) if entry.result)
    complete(errands, runner, lambda done: progress(_WRITING, done, len(errands)))
    for stale in filter(_OURS.fullmatch, present - set(pages.values())):
        with suppress(OSError):
            (folder / stale).unlink()
    if plain := sum(name.endswith("-plain.html") for name in pages.values()):
        troubles.append(_NO_CROPS.format(count=plain))
    return {file: f"{folder.name}/{name}" for file, name in pages.items()}, troubles


def render_page(result: str, pdf: Content, lang: Lang, password: str | None) -> tuple[str, bool]:
    """The page, and whether the PDF was there for its crops."""
    from paaltoets.pdf import open_pdf

    with ExitStack() as stack:
        file = None
        with suppress(InputError):
            file = stack.enter_context(open_pdf(pdf.read(), password))
        return report_html(load_result(result), file, lang), file is not None
