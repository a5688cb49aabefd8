"""The tables of the review page. A dossier is its history: its present state is worked out from the events."""

_TABLES = """
CREATE TABLE dossiers (id INTEGER PRIMARY KEY);

CREATE TABLE dossier_events (
    id INTEGER PRIMARY KEY,
    dossier INTEGER NOT NULL REFERENCES dossiers (id),
    at TEXT NOT NULL,  -- ISO 8601, UTC
    reviewer TEXT NOT NULL,
    action TEXT NOT NULL,
    data TEXT NOT NULL  -- JSON
);
CREATE INDEX dossier_events_by_dossier ON dossier_events (dossier, id);

-- The content that an event names, so that it is never pruned.
CREATE TABLE dossier_files (
    event INTEGER NOT NULL REFERENCES dossier_events (id),
    content TEXT NOT NULL REFERENCES blobs (key),
    PRIMARY KEY (content, event)
) WITHOUT ROWID;
"""

_APPEND_ONLY = "".join(
    f"CREATE TRIGGER {table}_no_{verb.lower()} BEFORE {verb} ON {table}"
    " BEGIN SELECT RAISE(ABORT, 'a dossier is append-only'); END;\n"
    for table in ("dossier_events", "dossier_files")
    for verb in ("UPDATE", "DELETE")
)

DOSSIERS = _TABLES + _APPEND_ONLY
