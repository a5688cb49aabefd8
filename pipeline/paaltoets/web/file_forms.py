"""The forms on the files of a dossier."""

from dataclasses import replace

from paaltoets.model import ROLE_NAMES, InputError, Text
from paaltoets.store.dossiers import refuse_conflict
from paaltoets.web.visit import GONE, Visit


def change_cpt(visit: Visit) -> None:
    files = {file.key: file for file in visit.open_review.revision.check.cpts}
    file, name = files[visit.choice("file", files, GONE)], visit.text("cpt")
    if "remove" in visit.form:
        change = Text("Sondering niet meer gebruikt: {file}", "CPT no longer used: {file}")
        del files[file.key]
    else:
        change = Text("{file} is sondering {name}", "{file} is CPT {name}")
        files[file.key] = replace(file, cpt=name or None)
    change = change.format(file=file.name, name=name or Text("volgens het bestand", "as in the file"))
    visit.desk.check_again(visit.dossier, visit.reviewer, change, seen=visit.seen, cpts=[*files.values()])


def change_role(visit: Visit) -> None:
    members = {member.name: member for member in visit.open_review.revision.check.members if member.pages}
    member, role = members[visit.choice("member", members, GONE)], visit.choice("role", ROLE_NAMES)
    if role != member.role:
        changed = [replace(each, role=role) if each is member else each for each in visit.revision.members]
        change = Text("{file} is: {role}", "{file} is: {role}").format(file=member.name, role=ROLE_NAMES[role])
        visit.desk.check_again(visit.dossier, visit.reviewer, change, seen=visit.seen, members=changed)


def undo(visit: Visit) -> str:
    """Takes back the files that came last. They stay in the history."""
    dossier, revision = visit.dossier, visit.open_review.revision
    refuse_conflict(dossier, "undone", {}, visit.seen)
    if dossier.upload or not (revision.additions or revision.number > 1):
        raise InputError(GONE)
    if revision.additions:
        event, before = revision.additions[-1]
        now = {member.name: member for member in revision.check.members}  # with their roles of today
        named = {file.key: file for file in revision.check.cpts}
        visit.desk.check_again(
            dossier,
            visit.reviewer,
            Text("Ongedaan gemaakt:", "Undone:") + Text(**event.data["change"]),
            seen=visit.seen,
            cpts=[named.get(file.key, file) for file in before.cpts],
            members=[now[member.name] for member in before.members],
            extra={"undo": event.id},
        )
    else:
        visit.record("undone", name=revision.report.name)
    return f"/dossiers/{dossier.id}/files"
