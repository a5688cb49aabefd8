"""The files that a municipality sets once, for all its dossiers."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from paaltoets.store.database import Store

Name = Literal["letterhead", "conditions", "policy", "vocabulary"]


@dataclass(frozen=True, slots=True)
class Setting:
    at: datetime
    reviewer: str
    file: str
    key: str  # of its content


def stored(store: Store) -> dict[Name, Setting]:
    return {
        row["name"]: Setting(datetime.fromisoformat(row["at"]), row["reviewer"], row["file"], row["content"])
        for row in store.query("SELECT * FROM settings")
    }


def put(store: Store, name: Name, reviewer: str, file: str, content: bytes) -> None:
    with store.transaction() as connection:
        connection.execute(
            "INSERT OR REPLACE INTO settings (name, at, reviewer, file, content) VALUES (?, ?, ?, ?, ?)",
            (name, datetime.now(UTC).isoformat(timespec="seconds"), reviewer, file, store.put(content)),
        )


def reset(store: Store, name: Name) -> None:
    with store.transaction() as connection:
        connection.execute("DELETE FROM settings WHERE name = ?", (name,))
