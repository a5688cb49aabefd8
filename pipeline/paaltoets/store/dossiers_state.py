"""A dossier as its history leaves it.

The actions and the names in their data are stored, so they never change; a new field gets a default.
"""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, Literal

from paaltoets.model import Box, Correction, OcrMode, Pile, Text, Verdict

Action = Literal[
    "opened",  # Details
    "described",  # Details
    "assigned",  # assignee, due
    "submitted",  # Upload
    "refused",  # upload, reason
    "cancelled",  # upload
    "read",  # upload, Revision's files, check
    "checked",  # change, check, and upload when it brought CPT files
    "decided",  # keys, ruling (None to reopen), reason, request, title
    "remarked",  # remark (None for a new one), text, request, page, clause
    "withdrew",  # remark, text
    "loaded",  # load: DesignLoad or None
    "worded",  # texts: by passage an Edit, or None for the standard words
    "concluded",  # outcome, explanation, undecided; reply_by and conditions, unless stored in format 1
    "exported",  # kind, sha256
    "removed",  # case_number, reason; all that is left of a dossier
]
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
class File:
    name: str
    key: str  # the SHA-256 under which the store keeps it
    cpt: str | None = None  # the report's name for this CPT, where the reviewer gave it


@dataclass(frozen=True, slots=True)
class Upload:
    """Files that are stored but not yet read."""

    event: Event
    report: File | None
    cpts: tuple[File, ...]
    ocr: OcrMode


@dataclass(frozen=True, slots=True)
class Check:
    """One run of the rules, with all that is needed to show it as it was."""

    result: str  # the key of its result.json
    verdict: Verdict
    version: str
    settings: str  # the fingerprint of version, policy and vocabulary
    keys: dict[str, str]  # finding id: the key that decisions hang on
    titles: dict[str, Text]  # rule code: its title at the time
    causes: tuple[tuple[str, ...], ...] = ()  # the ids of the findings that are judged together
    corrections: tuple[Correction, ...] = ()
    cpts: tuple[File, ...] = ()
    setting_files: tuple[File, ...] = ()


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
    report: File
    locked: bool
    pages: list[tuple[float, float]]  # as displayed
    document: str  # keys of what was read, so that checking again needs no PDF
    reading: str
    traces: tuple[str, ...]
    check: Check
    decisions: dict[str, Decision] = field(default_factory=dict)
    remarks: dict[int, Remark] = field(default_factory=dict)
    load: DesignLoad | None = None
    edits: dict[str, Edit] = field(default_factory=dict)  # by passage of the letter
    conclusion: Conclusion | None = None
    changed_since_conclusion: bool = False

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
                report = File(**data["report"]) if data["report"] else None
                self.upload, self.refusal = Upload(event, report, _files(data["cpts"]), data["ocr"]), None
            case "refused":
                self.refusal = event
            case "read":
                self.revisions.append(self._next_revision(event))
            case _ if self.latest:
                _review(self.latest, event)

    def _next_revision(self, event: Event) -> Revision:
        data, before = event.data, self.latest
        return Revision(
            number=len(self.revisions) + 1,
            event=event,
            report=File(**data["report"]),
            locked=data["locked"],
            pages=[(width, height) for width, height in data["pages"]],
            document=data["document"],
            reading=data["reading"],
            traces=tuple(data["traces"]),
            check=_check(data["check"]),
            # A decision applies only while a finding has its key, so those on changed findings lapse by themselves.
            decisions=dict(before.decisions) if before else {},
            remarks=dict(before.remarks) if before else {},
            load=before.load if before else None,
            edits=dict(before.edits) if before else {},
        )


def _review(revision: Revision, event: Event) -> None:
    data = event.data
    if event.action in SUBSTANTIVE and revision.conclusion:
        revision.changed_since_conclusion = True
    match event.action:
        case "checked":
            revision.check = _check(data["check"])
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
            revision.load = DesignLoad(**data["load"]) if data["load"] else None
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


def _files(entries: list[dict[str, Any]]) -> tuple[File, ...]:
    return tuple(File(**entry) for entry in entries)


def _correction(data: dict[str, Any]) -> Correction:
    pile, bbox = data.get("pile"), data.get("bbox")
    return Correction(**{**data, "pile": pile and Pile(**pile), "bbox": bbox and Box(*bbox)})


def _check(data: dict[str, Any]) -> Check:
    return Check(
        result=data["result"],
        verdict=data["verdict"],
        version=data["version"],
        settings=data["settings"],
        keys=data["keys"],
        titles={code: Text(**title) for code, title in data["titles"].items()},
        causes=tuple(map(tuple, data["causes"])),
        corrections=tuple(_correction(entry) for entry in data["corrections"]),
        cpts=_files(data["cpts"]),
        setting_files=_files(data["setting_files"]),
    )
