"""One request: who asks, in which language, about which dossier, with which form."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import TypeVar
from urllib.parse import unquote

from starlette.datastructures import FormData, UploadFile
from starlette.requests import Request

from paaltoets.model import InputError, Lang, Text
from paaltoets.model.typed import typed_number
from paaltoets.store.dossiers import Missing
from paaltoets.store.dossiers_state import Action, Dossier, Revision
from paaltoets.web import words
from paaltoets.web.desk import Desk
from paaltoets.web.jobs import Jobs
from paaltoets.web.outgoing import review_of
from paaltoets.web.review import Review

NAME_COOKIE, LANG_COOKIE = "paaltoets_reviewer", "paaltoets_lang"
LINE, PROSE = 200, 5000  # characters

_Choice = TypeVar("_Choice", bound=str)
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
GONE = Text(
    "Niet opgeslagen: dit is intussen gewijzigd of vervallen. Ververs de pagina.",
    "Not saved: this has changed or lapsed meanwhile. Reload the page.",
)
_MALFORMED = Text("Het formulier is onvolledig. Ververs de pagina.", "The form is incomplete. Reload the page.")


@dataclass(frozen=True)
class Visit:
    request: Request
    form: FormData = field(default_factory=FormData)

    @property
    def desk(self) -> Desk:
        desk: Desk = self.request.app.state.desk
        return desk

    @property
    def jobs(self) -> Jobs:
        jobs: Jobs = self.request.app.state.jobs
        return jobs

    @property
    def lang(self) -> Lang:
        return "en" if self.request.cookies.get(LANG_COOKIE, self.request.app.state.lang) == "en" else "nl"

    @property
    def name(self) -> str:
        """Empty while the visitor has not said who they are."""
        typed = self.form.get("reviewer")
        name = typed if isinstance(typed, str) else unquote(self.request.cookies.get(NAME_COOKIE, ""))
        return " ".join(_CONTROL.sub("", name).split())[:80]

    @property
    def reviewer(self) -> str:
        if not self.name:
            raise InputError(
                Text(
                    "Vul eerst uw naam in: het logboek vermeldt wie wat deed.",
                    "Enter your name first: the history records who did what.",
                )
            )
        return self.name

    @cached_property
    def dossier(self) -> Dossier:
        return self.desk.dossiers.get(self.request.path_params["dossier"])

    @cached_property
    def revision(self) -> Revision:
        """The one named by `?v=`, or else the latest."""
        asked = self.request.query_params.get("v")
        for revision in reversed(self.dossier.revisions):
            if asked in (None, str(revision.number)):
                return revision
        raise Missing(Text("Deze versie van het rapport is er niet.", "There is no such version of the report."))

    @cached_property
    def review(self) -> Review:
        return review_of(self.desk, self.dossier, self.revision)

    @property
    def open_review(self) -> Review:
        """For a change, which only the latest version takes."""
        if self.revision is not self.dossier.latest:
            raise InputError(
                Text(
                    "Niet opgeslagen: er is intussen een nieuwe versie van het rapport. Open die via het dossier.",
                    "Not saved: a new version of the report has been added meanwhile. Open it from the dossier.",
                )
            )
        return self.review

    @property
    def seen(self) -> int:
        return self.whole("seen")

    def record(self, action: Action, **data: object) -> None:
        # What the caller checked must still hold when it is written, whatever the form claims to have seen.
        self.desk.dossiers.append(self.dossier.id, self.reviewer, action, data, seen=min(self.seen, self.dossier.seen))

    def text(self, name: str, most: int = LINE, *, missing: Text | None = None) -> str:
        """On one line, unless it may be as long as prose."""
        text = _tidied(self.form.get(name, ""), most)
        if missing and not text:
            raise InputError(missing)
        return text

    def texts(self, name: str, most: int = LINE) -> list[str]:
        return [text for given in self.form.getlist(name) if (text := _tidied(given, most))]

    def column(self, name: str, most: int = LINE) -> list[str]:
        """Of a table in a form, with its empty cells."""
        return [_tidied(given, most) for given in self.form.getlist(name)]

    def choice(self, name: str, options: Collection[_Choice], missing: Text = _MALFORMED) -> _Choice:
        for option in options:
            if option == self.form.get(name):
                return option
        raise InputError(missing)

    def whole(self, name: str) -> int:
        text = self.text(name)
        if not re.fullmatch("[0-9]{1,15}", text):
            raise InputError(_MALFORMED)
        return int(text)

    def number(self, name: str) -> float:
        return typed_number(self.text(name), self.lang)

    def page(self, last: int) -> int:
        wrong = Text("Kies een bladzijde van 1 tot en met {last}.", "Choose a page from 1 to {last}.").format(last=last)
        return int(self.choice("page", [*map(str, range(1, last + 1))], wrong))

    def day(self, name: str) -> date | None:
        return words.typed_day(self.text(name))

    def files(self) -> list[tuple[str, bytes]]:
        uploads = [item for item in self.form.getlist("files") if isinstance(item, UploadFile)]
        return [(upload.filename, upload.file.read()) for upload in uploads if upload.filename]


def _tidied(given: object, most: int) -> str:
    if not isinstance(given, str):
        raise InputError(_MALFORMED)
    text = _CONTROL.sub("", given).strip() if most > LINE else " ".join(_CONTROL.sub("", given).split())
    if len(text) > most:
        too_long = Text(
            "De tekst is te lang: ten hoogste {most} tekens.", "The text is too long: at most {most} characters."
        )
        raise InputError(too_long.format(most=most))
    return text
