"""A dossier as its history leaves it.

The actions and the names in their data are stored, so they never change; a new field gets a default.
"""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, Literal

from paaltoets.model import OcrMode
from paaltoets.store.checks import Check, File, Member, check_of, files_of

Action = Literal[
    "opened",  # Details
    "described",  # Details
    "assigned",  # assignee, due
    "submitted",  # Upload
    "refused",  # upload, reason
    "cancelled",  # upload
    "read",  # upload, Revision's files, check
    "checked",  # change, check; upload when it brought files, and undo when it takes the last of those back
    "undone",  # name: the latest version is taken back
    "decided",  # keys, ruling (None to reopen), reason, request, title
    "remarked",  # remark (None for a new one), text, request, page, clause
    "withdrew",  # remark, text
    "loaded",  # loads: DesignLoads, or None to follow the plan; in format 1 load: one or None
    "worded",  # texts: by passage an Edit, or None for the standard words
    "concluded",  # outcome, explanation, undecided; reply_by and conditions, unless stored in format 1
    "exported",  # kind, sha256
    "removed",  # case_number, reason; all that is left of a dossier
]
Purpose = Literal["revision", "addition"]
Ruling = Literal["confirmed", "dismissed"]
Outcome = Literal["approved", "conditional", "rejected", "more_information"]
State = Literal["empty", "reading", "review", "reopened", "approved", "conditional", "rejected", "more_information"]

# What a conclusion rests on: after one of these it must be drawn again.
SUBSTANTIVE: frozenset[Action] = frozenset({"read", "checked", "decided", "remarked", "withdrew", "loaded"})


@dataclass(frozen=True, slots=True)
class Event:
    id: int
    at: datetime
    reviewer: str
    action: Action
    data: dict[str, Any]


@dataclass(frozen=True, slots=True)
class Details:
    case_number: str = ""
    address: str = ""
    applicant: str = ""  # the addressee of the letter, on several lines


@dataclass(frozen=True, slots=True)
class Upload:
    """Files that are stored but not yet read."""

    event: Event
    report: File | None  # a PDF that came alone
    cpts: tuple[File, ...]
    ocr: OcrMode
    bundle: tuple[File, ...] = ()  # zips, and PDFs that came together
    purpose: Purpose | None = None  # None where nobody was asked

    @property
    def documents(self) -> tuple[File, ...]:
        return (self.report,) if self.report else self.bundle


@dataclass(frozen=True, slots=True)
class Decision:
    event: Event
    revision: int  # the one on which it was taken
    ruling: Ruling
    reason: str
    request: str  # what the letter asks; empty for the standard words


@dataclass(frozen=True, slots=True)
class Remark:
    id: int
    event: Event
    revision: int
    text: str
    request: str
    page: int | None
    clause: str


@dataclass(frozen=True, slots=True)
class DesignLoad:
    kn: float
    direction: Literal["compression", "tension"]
    choice: str = ""  # the pile and tip level that the structure uses
    name: str = ""  # of the group of piles
    cpts: tuple[str, ...] = ()  # those that govern it, where the plan names them


@dataclass(frozen=True, slots=True)
class Conclusion:
    event: Event
    outcome: Outcome
    explanation: str
    reply_by: date | None = None
    conditions: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Edit:
    """The reviewer's words for a passage of the letter."""

    mark: str  # of the standard words that they replace: when those change, the edit lapses
    text: str


@dataclass(slots=True)
class Revision:
    number: int
    event: Event
    alone: Member  # the report, for as long as `check` has no members
    reading: str  # keys of what was read of it, so that checking again needs no PDF
    traces: tuple[str, ...]
    check: Check
    decisions: dict[str, Decision] = field(default_factory=dict)
    remarks: dict[int, Remark] = field(default_factory=dict)
    loads: tuple[DesignLoad, ...] | None = None  # None while they follow the plan
    edits: dict[str, Edit] = field(default_factory=dict)  # by passage of the letter
    conclusion: Conclusion | None = None
    changed_since_conclusion: bool = False
    additions: list[tuple[Event, Check]] = field(default_factory=list)  # each with the check before it

    @property
    def members(self) -> tuple[Member, ...]:
        return self.check.members or (self.alone,)

    @property
    def report(self) -> Member:
        return self.members[0]

    @property
    def sheets(self) -> list[tuple[Member, int]]:
        """The pages of all its files, one after the other."""
        return [(member, page) for member in self.members for page in range(1, len(member.pages) + 1)]

    def decision(self, finding: str) -> Decision | None:
        return self.decisions.get(self.check.keys[finding])

    @property
    def undecided(self) -> int:
        """Repeats of one cause count once."""
        return sum(not all(map(self.decision, cause)) for cause in self.check.causes)

    @property
    def standing_conclusion(self) -> Conclusion | None:
        return None if self.changed_since_conclusion else self.conclusion


@dataclass(slots=True)
class Dossier:
    id: int
    details: Details = field(default_factory=Details)
    revisions: list[Revision] = field(default_factory=list)
    upload: Upload | None = None
    refusal: Event | None = None  # of the last upload
    events: list[Event] = field(default_factory=list)
    assignee: str = ""
    due: date | None = None

    @property
    def seen(self) -> int:
        """What a page quotes when it asks for a change, to show what it knew."""
        return self.events[-1].id

    @property
    def latest(self) -> Revision | None:
        return self.revisions[-1] if self.revisions else None

    @property
    def state(self) -> State:
        if self.upload:
            return "reading"
        if self.latest is None:
            return "empty"
        if self.latest.conclusion is None:
            return "review"
        return "reopened" if self.latest.changed_since_conclusion else self.latest.conclusion.outcome

    @property
    def is_waiting(self) -> bool:
        """For the checker, and not for the applicant or for nobody."""
        return self.state in ("empty", "reading", "review", "reopened")

    def apply(self, event: Event) -> None:
        data = event.data
        self.events.append(event)
        if "upload" in data:
            self.upload = None
        match event.action:
            case "opened" | "described":
                self.details = Details(**data)
            case "assigned":
                self.assignee, self.due = data["assignee"], _day(data["due"])
            case "submitted":
                self.upload, self.refusal = upload_of(event), None
            case "refused":
                self.refusal = event
            case "read":
                self.revisions.append(self._next_revision(event))
            case "undone":
                self.revisions.pop()
            case _ if self.latest:
                _review(self.latest, event)

    def _next_revision(self, event: Event) -> Revision:
        data, before, check = event.data, self.latest, check_of(event.data["check"])
        name, key, pages = data["report"]["name"], data["report"]["key"], tuple(map(tuple, data["pages"]))
        return Revision(
            number=len(self.revisions) + 1,
            event=event,
            alone=Member(name, key, "advice", pages, data["locked"], data["document"]),
            reading=data["reading"],
            traces=tuple(data["traces"]),
            check=check,
            # A decision applies only while a finding has its key, so those on changed findings lapse by themselves.
            decisions=dict(before.decisions) if before else {},
            remarks=dict(before.remarks) if before else {},
            loads=before.loads if before and _plans(before.check) == _plans(check) else None,
            edits=dict(before.edits) if before else {},
        )


def upload_of(event: Event) -> Upload:
    data = event.data
    report, bundle = File(**data["report"]) if data["report"] else None, files_of(data.get("bundle", []))
    return Upload(event, report, files_of(data["cpts"]), data["ocr"], bundle, data.get("purpose"))


def loads_of(event: Event) -> tuple[DesignLoad, ...] | None:
    rows = [event.data["load"]] if event.data.get("load") else event.data.get("loads")
    return None if rows is None else tuple(DesignLoad(**{**row, "cpts": tuple(row.get("cpts", ()))}) for row in rows)


def _plans(check: Check) -> set[str]:
    return {member.key for member in check.members if member.role == "pile_plan"}


def _review(revision: Revision, event: Event) -> None:
    data = event.data
    if event.action in SUBSTANTIVE and revision.conclusion:
        revision.changed_since_conclusion = True
    match event.action:
        case "checked":
            if "upload" in data:
                revision.additions.append((event, revision.check))
            elif "undo" in data:
                revision.additions.pop()
            revision.check = check_of(data["check"])
        case "decided" if data["ruling"]:
            decision = Decision(event, revision.number, data["ruling"], data["reason"], data["request"])
            revision.decisions.update(dict.fromkeys(data["keys"], decision))
        case "decided":
            for key in data["keys"]:
                revision.decisions.pop(key, None)
        case "remarked":
            number = data["remark"] or event.id
            words = (data["text"], data["request"], data["page"], data["clause"])
            revision.remarks[number] = Remark(number, event, revision.number, *words)
        case "withdrew":
            revision.remarks.pop(data["remark"], None)
        case "loaded":
            revision.loads = loads_of(event)
        case "worded":
            for passage, edit in data["texts"].items():
                if edit:
                    revision.edits[passage] = Edit(**edit)
                else:
                    revision.edits.pop(passage, None)
        case "concluded":
            terms = _day(data.get("reply_by")), tuple(data.get("conditions", ()))
            revision.conclusion = Conclusion(event, data["outcome"], data["explanation"], *terms)
            revision.changed_since_conclusion = False


def _day(iso: str | None) -> date | None:
    return date.fromisoformat(iso) if iso else None
