"""Dossiers in the store: reading their history, and adding to it without overwriting what another has done."""

import json
import sqlite3
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict
from datetime import UTC, date, datetime
from typing import Any

from paaltoets.model import InputError, Text
from paaltoets.store.database import Packed, Store, StoreError
from paaltoets.store.dossiers_state import SUBSTANTIVE, Action, Details, Dossier, Event

_LARGEST_ID = 2**63 - 1


class Missing(InputError):
    """There is no such dossier, or no such part of it."""


class Conflict(InputError):
    """The change was asked for from a page that did not yet show `event`, which concerns the same thing."""

    def __init__(self, event: Event) -> None:
        super().__init__(
            Text(
                "Niet opgeslagen: {who} heeft dit om {time} gewijzigd, in een ander tabblad of venster."
                " Bekijk de wijziging en sla zo nodig opnieuw op.",
                "Not saved: {who} changed this at {time}, in another tab or window."
                " Look at the change, and save again if need be.",
            ).format(who=event.reviewer, time=event.at.astimezone().strftime("%H:%M"))
        )
        self.event = event


class Dossiers:
    def __init__(self, store: Store) -> None:
        self.store = store

    def all(self) -> list[Dossier]:
        """The one that was worked on last comes first."""
        found = _replay(self.store.query("SELECT * FROM dossier_events WHERE action != 'removed' ORDER BY id"))
        return sorted(found, key=lambda dossier: -dossier.seen)

    def get(self, number: int) -> Dossier:
        query = "SELECT * FROM dossier_events WHERE dossier = ? ORDER BY id"
        found = _replay(self.store.query(query, (min(number, _LARGEST_ID),)))
        if not found:
            raise Missing(Text("Dit dossier bestaat niet.", "There is no such dossier."))
        if (last := found[0].events[-1]).action == "removed":
            gone = Text("Dit dossier is op {day} verwijderd door {who}.", "This dossier was removed on {day} by {who}.")
            raise Missing(gone.format(day=last.at.astimezone().strftime("%d-%m-%Y"), who=last.reviewer))
        return found[0]

    def removals(self) -> list[Event]:
        """The latest first."""
        rows = self.store.query("SELECT * FROM dossier_events WHERE action = 'removed' ORDER BY id DESC")
        return [dossier.events[0] for dossier in _replay(rows)]

    def find(self, case_number: str) -> Dossier | None:
        wanted = case_number.strip().casefold()
        return next((dossier for dossier in self.all() if dossier.details.case_number.casefold() == wanted), None)

    def open(self, reviewer: str, details: Details) -> int:
        with self.store.transaction() as connection:
            self._refuse_twin(details, None)
            number = connection.execute("INSERT INTO dossiers DEFAULT VALUES").lastrowid
            assert number is not None
            self._insert(connection, number, reviewer, "opened", asdict(details))
        return number

    def describe(self, number: int, reviewer: str, details: Details, seen: int) -> None:
        with self.store.transaction():
            self._refuse_twin(details, number)
            self.append(number, reviewer, "described", asdict(details), seen=seen)

    def assign(self, number: int, reviewer: str, assignee: str, due: date | None, seen: int) -> None:
        self.append(number, reviewer, "assigned", {"assignee": assignee, "due": due and due.isoformat()}, seen=seen)

    def remove(self, number: int, reviewer: str, reason: str, seen: int) -> None:
        """Erase its history, and its files as far as nothing else in the store holds them."""
        self.store.query("PRAGMA secure_delete = ON")
        with self.store.transaction() as connection:
            dossier = self.get(number)
            if dossier.upload:
                raise InputError(
                    Text(
                        "Er worden nog bestanden gelezen. Wacht daarop, of breek dat af.",
                        "Files are still being read. Wait for that, or cancel it.",
                    )
                )
            data = {"case_number": dossier.details.case_number, "reason": reason}
            record = self.append(number, reviewer, "removed", data, seen=seen)
            earlier = "FROM dossier_events WHERE dossier = ? AND id < ?"
            connection.execute(f"DELETE FROM dossier_files WHERE event IN (SELECT id {earlier})", (number, record))
            connection.execute(f"DELETE {earlier}", (number, record))
            self.store.delete_unused()
        # Only to give the space back, and to clear copies that SQLite left when it moved rows.
        with suppress(StoreError):
            self.store.query("VACUUM")

    def append(
        self,
        number: int,
        reviewer: str,
        action: Action,
        data: Mapping[str, Any],
        *,
        seen: int,
        files: Iterable[Packed] = (),
    ) -> int:
        """Add an event with its files, all or nothing. Raises Conflict when one after `seen` is in its way."""
        with self.store.transaction() as connection:
            refuse_conflict(self.get(number), action, data, seen)
            identity = self._insert(connection, number, reviewer, action, data)
            links = {(identity, self.store.put(content)) for content in files}
            connection.executemany("INSERT INTO dossier_files (event, content) VALUES (?, ?)", links)
        return identity

    def _refuse_twin(self, details: Details, own: int | None) -> None:
        twin = self.find(details.case_number)
        if twin and twin.id != own:
            raise InputError(
                Text(
                    "Er is al een dossier met zaaknummer {case}. Voeg een herzien rapport aan dat dossier toe.",
                    "There is already a dossier with case number {case}. Add a revised report to that dossier.",
                ).format(case=twin.details.case_number)
            )

    @staticmethod
    def _insert(
        connection: sqlite3.Connection, number: int, reviewer: str, action: Action, data: Mapping[str, Any]
    ) -> int:
        identity = connection.execute(
            "INSERT INTO dossier_events (dossier, at, reviewer, action, data) VALUES (?, ?, ?, ?, ?)",
            (number, datetime.now(UTC).isoformat(timespec="seconds"), reviewer, action, json.dumps(data)),
        ).lastrowid
        assert identity is not None
        return identity


def _replay(rows: Iterable[sqlite3.Row]) -> list[Dossier]:
    dossiers: dict[int, Dossier] = {}
    for row in rows:
        event = Event(
            row["id"], datetime.fromisoformat(row["at"]), row["reviewer"], row["action"], json.loads(row["data"])
        )
        dossiers.setdefault(row["dossier"], Dossier(row["dossier"])).apply(event)
    return list(dossiers.values())


def refuse_conflict(dossier: Dossier, action: Action, data: Mapping[str, Any], seen: int) -> None:
    for event in reversed(dossier.events):
        if event.id > seen and _in_the_way(event, action, data):
            raise Conflict(event)


def _in_the_way(event: Event, action: Action, data: Mapping[str, Any]) -> bool:
    """Work on different things goes on side by side; only what a change replaces or rests on can stop it."""
    if "upload" in data and event.data.get("upload") == data["upload"]:
        return True
    if event.action == "undone":
        return action not in ("described", "assigned", "exported")
    match action:
        case "decided":
            if event.action == "decided":
                return not set(event.data["keys"]).isdisjoint(data["keys"])
            if event.action == "checked":
                return not set(event.data["check"]["keys"].values()).issuperset(data["keys"])
            return event.action == "read"
        case "remarked" | "withdrew":
            same = data["remark"] is not None and event.data.get("remark") == data["remark"]
            return same or event.action == "read"
        case "worded":
            return event.action == "worded" and not data["texts"].keys().isdisjoint(event.data["texts"])
        case "checked":
            return event.action in ("read", "checked")
        case "concluded":
            return event.action in SUBSTANTIVE or event.action in ("concluded", "submitted")
        case "removed" | "undone":
            return True
        case "described" | "assigned" | "loaded" | "submitted":
            return event.action == action
    return False
