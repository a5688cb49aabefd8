"""The history of a dossier in words."""

from datetime import date

from paaltoets.model import ROLE_NAMES, Text
from paaltoets.render import wording
from paaltoets.render.wording import VERDICT, joined, same
from paaltoets.store.dossiers_state import DesignLoad, Event, loads_of, upload_of
from paaltoets.web import words

_NOTHING = same("")


def describe(event: Event) -> tuple[Text, Text]:
    """What was done, and the particulars."""
    data = event.data
    match event.action:
        case "opened" | "described":
            details = joined((same(" ".join(text.split())) for text in data.values()), " · ")
            if event.action == "opened":
                return Text("Dossier geopend", "Dossier opened"), details
            return Text("Gegevens gewijzigd", "Details changed"), details
        case "assigned":
            due = wording.day(date.fromisoformat(data["due"])) if data["due"] else _NOTHING
            return Text("Behandelaar en termijn", "Assignee and due date"), joined([same(data["assignee"]), due])
        case "submitted":
            upload = upload_of(event)
            title = Text("Bestanden ontvangen", "Files received")
            names = joined(same(file.name) for file in (*upload.documents, *upload.cpts))
            return title + words.PURPOSE[upload.purpose] if upload.purpose else title, names
        case "undone":
            return Text("Herziening ongedaan gemaakt", "Revision undone"), same(data["name"])
        case "read" if members := data["check"].get("members"):
            roles = (joined([same(each["name"]), ROLE_NAMES[each["role"]]], ": ") for each in members if each["pages"])
            return Text("Aanvraag getoetst", "Application checked"), _lines(*roles, _check(event))
        case "refused":
            return Text("Bestanden niet te gebruiken", "Files could not be used"), Text(**data["reason"])
        case "cancelled":
            return Text("Lezen afgebroken", "Reading cancelled"), _NOTHING
        case "read":
            return Text("Rapport getoetst", "Report checked"), joined(
                [same(data["report"]["name"]), _check(event)], "\n"
            )
        case "checked":
            return Text("Opnieuw getoetst", "Checked again"), joined([Text(**data["change"]), _check(event)], "\n")
        case "decided":
            ruling = words.RULING[data["ruling"]] if data["ruling"] else Text("heropend", "reopened")
            count = len(data["keys"])
            subject = Text("Bevinding", "Finding") if count == 1 else same(str(count)) + Text("bevindingen", "findings")
            return subject + ruling, _lines(Text(**data["title"]), _labelled(_REASON, data["reason"]), _asked(event))
        case "remarked":
            title = (
                Text("Opmerking gewijzigd", "Remark changed")
                if data["remark"]
                else Text("Opmerking toegevoegd", "Remark added")
            )
            place = joined([words.pages([data["page"]]), same(data["clause"])])
            return title, _lines(same(data["text"]), place, _asked(event))
        case "withdrew":
            return Text("Opmerking vervallen", "Remark withdrawn"), same(data["text"])
        case "loaded" if loads := loads_of(event):
            piles = data.get("choices") or [data["choice"]]
            return Text("Belasting ingevoerd", "Design load entered"), _lines(*map(_load, loads, piles))
        case "loaded":
            return Text("Ingevoerde belasting verwijderd", "Entered load removed"), _NOTHING
        case "worded":
            restored = Text("(standaardtekst hersteld)", "(standard words restored)")
            omitted = Text("(passage weggelaten)", "(passage left out)")
            texts = (restored if not e else same(e["text"]) if e["text"] else omitted for e in data["texts"].values())
            return Text("Brief bewerkt", "Letter edited"), _lines(*texts)
        case "concluded":
            reply = _labelled(Text("Reactie uiterlijk", "Reply by"), data.get("reply_by") or "")
            left = _labelled(Text("Niet beoordeelde bevindingen", "Findings left undecided"), data["undecided"])
            return Text("Conclusie:", "Conclusion:") + words.OUTCOME[data["outcome"]], _lines(
                same(data["explanation"]), *map(same, data.get("conditions", ())), reply, left
            )
        case "exported":
            return Text("Gemaakt:", "Made:") + words.EXPORT[data["kind"]], same(data["name"])
    return same(event.action), _NOTHING


_REASON = Text("Reden", "Reason")


def _lines(*lines: Text) -> Text:
    return joined(lines, "\n")


def _labelled(label: Text, content: str | int) -> Text:
    return joined([label, same(str(content))], ": ") if content else _NOTHING


def _load(load: DesignLoad, pile: dict[str, str]) -> Text:
    return joined([same(load.name), words.figure(load.kn) + same("kN") + words.DIRECTION[load.direction], Text(**pile)])


def _asked(event: Event) -> Text:
    return _labelled(Text("Verzoek", "Request"), event.data["request"])


def _check(event: Event) -> Text:
    check = event.data["check"]
    # Beside findings, "no errors found" could hide a warning on the unsafe side.
    silent = check["verdict"] == "consistent" and check["causes"]
    verdict = _NOTHING if silent else same("{verdict}; ").format(verdict=VERDICT[check["verdict"]])
    return Text(
        "{verdict}bevindingen: {count} (paaltoets {version})", "{verdict}findings: {count} (paaltoets {version})"
    ).format(verdict=verdict, count=len(check["causes"]), version=check["version"])
