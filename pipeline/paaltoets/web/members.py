"""The files of an application in a dossier: reading them, and which earlier file a later one replaces."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from paaltoets.archive.isolation import Failure
from paaltoets.model import Progress, Text
from paaltoets.store.checks import Member
from paaltoets.store.database import Packed
from paaltoets.store.dossiers_state import Revision, Upload
from paaltoets.web import application_work
from paaltoets.web.desk import Desk


def read(desk: Desk, upload: Upload, password: str | None, progress: Progress) -> tuple[list[Member], list[Packed]]:
    """Each file in a run of its own, so that one that breaks the limits is listed, and costs no other."""
    given = [(file.name, desk.store.packed(file.key)) for file in upload.documents]
    files = desk.readers.run(application_work.unpacked, given, password)
    members, contents = [], []
    for index, file in enumerate(files):

        def show(stage: Text, done: int, total: int, name: str = file.name, index: int = index) -> None:
            progress(Text(f"{name}: {stage.nl}", f"{name}: {stage.en}"), index, len(files))

        show(Text("openen", "opening"), 0, 0)
        rest = (password, upload.ocr, desk.settings)
        try:
            member, made = desk.readers.run(application_work.read, file, *rest, progress=show)
        except Failure as failure:
            why = Text(failure.text.nl.rstrip("."), failure.text.en.rstrip("."))
            member, made = desk.readers.run(application_work.read, replace(file, problem=why), *rest)
        if member.locked and password:
            desk.passwords[member.key] = password
        members.append(member)
        contents += [file.content, *made]
    return members, contents


def present(desk: Desk, revision: Revision | None) -> tuple[list[Member], list[Packed]]:
    if revision is None or revision.check.members:
        return list(revision.members if revision else ()), []
    member, made = desk.readers.run(application_work.of_report, revision.alone, desk.read_of(revision))
    return [member], made


def added(earlier: Sequence[Member], fresh: Sequence[Member]) -> list[Member]:
    """Nothing is replaced: a file that is there already is left out, and a name that is taken gets a number."""
    members = list(earlier)
    for member in (member for member in fresh if all(member.key != old.key for old in earlier)):
        name, copy, suffix = member.name, 1, PurePosixPath(member.name).suffix
        while any(name == other.name for other in members):
            copy += 1
            name = f"{member.name.removesuffix(suffix)} ({copy}){suffix}"
        members.append(replace(member, name=name))
    return members


def revised(earlier: Sequence[Member], fresh: Sequence[Member]) -> list[Member]:
    """A file replaces the one with its name or content; or else those of its role, if there are as many new ones."""

    def same(a: Member, b: Member) -> bool:
        return a.key == b.key or PurePosixPath(a.name).name.casefold() == PurePosixPath(b.name).name.casefold()

    left = [old for old in earlier if not any(same(old, new) for new in fresh)]
    roles = [new.role for new in fresh if new.pages and not any(same(old, new) for old in earlier)]

    def is_replaced(old: Member) -> bool:
        peers = sum(other.role == old.role for other in left)
        return old.role not in ("cpt", "other") and roles.count(old.role) >= peers

    told = {old.key: old.role for old in earlier if old.pages}  # the reviewer may have changed it
    kept = [old for old in left if not is_replaced(old)]
    return [*(replace(new, role=told.get(new.key, new.role)) for new in fresh), *kept]
