"""The store, the worker processes and the passwords in hand: what the page and the command line both work with."""

import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from functools import lru_cache
from typing import Any, Self

from paaltoets.archive.isolation import Failure, Limits, Pool
from paaltoets.model import Correction, Document, InputError, Progress, Result, Text, codec, no_progress
from paaltoets.render import load_result
from paaltoets.render.compare import Comparison, compare
from paaltoets.store.checks import Check, File, Member
from paaltoets.store.database import Packed, Store
from paaltoets.store.dossiers import Dossiers
from paaltoets.store.dossiers_state import Dossier, Revision
from paaltoets.version import VERSION
from paaltoets.web import application_work, work
from paaltoets.web.flags import without_flags
from paaltoets.web.settings import Office

_ONE_PAGE = Limits(seconds=60)


class Locked(InputError):
    def __init__(self) -> None:
        super().__init__(
            Text(
                "Het rapport is beveiligd en het wachtwoord wordt niet bewaard. Geef het wachtwoord opnieuw.",
                "The report is locked, and its password is not kept. Give the password again.",
            )
        )


class Desk:
    def __init__(self, store: Store, settings: work.Settings | None = None, template: bytes | None = None) -> None:
        self.store = store
        self.dossiers = Dossiers(store)
        self.office = Office(store, settings, template)
        self.passwords: dict[str, str] = {}  # by the report's key; in memory only
        # Apart, so that neither a correction nor turning a page waits for another dossier's OCR.
        self.readers, self.checkers, self.viewers = Pool(2), Pool(2), Pool(1)
        self._warm = False
        self._blacked_out: dict[str, list[int]] = {}
        self._result = lru_cache(8)(lambda key: without_flags(load_result(store.get(key))))
        self._document = lru_cache(2)(lambda key: codec.loads(Document, store.get(key)))
        self._comparison = lru_cache(4)(
            lambda old, new, same: compare(self._result(old), self._result(new), same_rules=same)
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for pool in (self.readers, self.checkers, self.viewers):
            pool.close()

    @property
    def settings(self) -> work.Settings:
        return self.office.for_the_check()

    @property
    def template(self) -> bytes | None:
        return self.office.letterhead()

    def warm_up(self) -> None:
        """Start a checker in the background, so that the first correction does not wait for its imports."""

        def start() -> None:
            with suppress(Failure):
                self.checkers.run(work.import_checks)

        if not self._warm:
            self._warm = True
            threading.Thread(target=start, daemon=True).start()

    def remove(self, dossier: Dossier, reviewer: str, reason: str, seen: int) -> None:
        self.dossiers.remove(dossier.id, reviewer, reason, min(seen, dossier.seen))
        for cache in (self._result, self._document, self._comparison):
            cache.cache_clear()

    def result(self, revision: Revision) -> Result:
        return self._result(revision.check.result)

    def document(self, member: Member) -> Document:
        return self._document(member.document)

    def comparison(self, dossier: Dossier, revision: Revision) -> Comparison | None:
        """With the version before it."""
        if revision.number == 1:
            return None
        old, new = dossier.revisions[revision.number - 2].check, revision.check
        return self._comparison(old.result, new.result, old.settings == new.settings)

    def password(self, member: Member) -> str | None:
        if member.locked and member.key not in self.passwords:
            raise Locked
        return self.passwords.get(member.key)

    def shut(self, revision: Revision) -> Member | None:
        """The first file that waits for its password."""
        return next((each for each in revision.members if each.locked and each.key not in self.passwords), None)

    def unlock(self, report: File | Member, password: str) -> None:
        self.checkers.run(work.try_password, report.name, self.store.packed(report.key), password)
        self.passwords[report.key] = password

    def page_image(self, member: Member, page: int) -> bytes:
        key, rest = member.key, (self.password(member), page, max(member.pages[page - 1]))
        image = self.viewers.run(work.page_image, key, None, *rest, limits=_ONE_PAGE)
        image = image or self.viewers.run(work.page_image, key, self.store.packed(key), *rest, limits=_ONE_PAGE)
        assert image is not None
        return image

    def blacked_out(self, member: Member) -> list[int]:
        """The pages on which a black box hides text that can still be copied."""
        if member.key not in self._blacked_out:
            file = (member.name, self.store.packed(member.key), self.password(member))
            self._blacked_out[member.key] = self.checkers.run(work.blacked_out, *file)
        return self._blacked_out[member.key]

    def read_of(self, revision: Revision) -> work.Read:
        packed = self.store.packed
        return work.Read(packed(revision.alone.document), packed(revision.reading), tuple(map(packed, revision.traces)))

    def run_check(
        self,
        pool: Pool,
        read: work.Read | Sequence[Member],
        cpts: Sequence[File],
        corrections: Sequence[Correction] = (),
        progress: Progress = no_progress,
        unstored: Sequence[Packed] = (),
    ) -> tuple[dict[str, Any], list[Packed]]:
        """A Check as an event holds it, and the content that goes with it."""
        contents = [(file, self.store.packed(file.key)) for file in cpts]
        settings = self.settings
        members: list[Member] = []
        if isinstance(read, work.Read):
            checked = pool.run(work.check, read, contents, corrections, settings, progress=progress)
        else:
            fresh = {content.key: content for content in unstored}

            def packed(key: str) -> Packed:
                return fresh.get(key) or self.store.packed(key)

            parts = [(each, packed(each.part), packed(each.document) if each.document else None) for each in read]
            checked = pool.run(application_work.check, parts, contents, corrections, settings, progress=progress)
            members = sorted(read, key=lambda each: (each.name != checked.leading, not each.pages))
        check = Check(
            result=checked.result.key,
            verdict=checked.verdict,
            version=VERSION,
            settings=settings.fingerprint,
            keys=checked.keys,
            titles=checked.titles,
            causes=checked.causes,
            corrections=tuple(corrections),
            cpts=tuple(cpts),
            setting_files=tuple(File(name, content.key) for name, content in settings.files),
            members=tuple(members),
        )
        return asdict(check), [checked.result, *unstored, *(content for _, content in settings.files)]

    def check_again(
        self,
        dossier: Dossier,
        reviewer: str,
        change: Text,
        *,
        seen: int,
        corrections: Sequence[Correction] | None = None,
        cpts: Sequence[File] | None = None,
        members: Sequence[Member] | None = None,
        unstored: Sequence[Packed] = (),
        extra: Mapping[str, Any] | None = None,
    ) -> None:
        """Run the rules on the latest version again, from what was read: the PDF is not opened."""
        revision = dossier.latest
        assert revision is not None
        read = (revision.check.members if members is None else members) or self.read_of(revision)
        cpts = revision.check.cpts if cpts is None else cpts
        corrections = revision.check.corrections if corrections is None else corrections
        check, files = self.run_check(self.checkers, read, cpts, corrections, unstored=unstored)
        leading = check["members"][0]["key"] if check["members"] else revision.alone.key
        if corrections and leading != revision.report.key:  # they name places, which would now be in another file
            check, files = self.run_check(self.checkers, read, cpts, unstored=unstored)
            change += Text(
                "(de correcties vervallen, want een ander stuk is nu het advies)",
                "(the corrections lapse, as another file is now the advice)",
            )
        data = {"change": asdict(change), "check": check, **(extra or {})}
        self.dossiers.append(dossier.id, reviewer, "checked", data, seen=min(seen, dossier.seen), files=files)
