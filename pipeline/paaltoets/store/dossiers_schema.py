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

# Format 2. The files of a dossier, with their names and whatever else is known of them, are in the data of its events,
# and `dossier_files` ties any number of them to one event. So more files, or a role for each, need no other table.
REMOVAL_AND_SETTINGS = """
-- A history can be erased only behind the event that records its removal, which itself stays.
DROP TRIGGER dossier_events_no_delete;
CREATE TRIGGER dossier_events_no_delete BEFORE DELETE ON dossier_events
WHEN NOT EXISTS (SELECT 1 FROM dossier_events WHERE dossier = OLD.dossier AND action = 'removed' AND id > OLD.id)
BEGIN SELECT RAISE(ABORT, 'a dossier is append-only'); END;

DROP TRIGGER dossier_files_no_delete;
CREATE TRIGGER dossier_files_no_delete BEFORE DELETE ON dossier_files
WHEN NOT EXISTS (
    SELECT 1 FROM dossier_events AS own JOIN dossier_events AS removal USING (dossier)
    WHERE own.id = OLD.event AND removal.action = 'removed'
)
BEGIN SELECT RAISE(ABORT, 'a dossier is append-only'); END;

CREATE INDEX dossier_files_by_event ON dossier_files (event);

-- What is set on the settings page. A setting without a row has its default.
CREATE TABLE settings (
    name TEXT PRIMARY KEY,
    at TEXT NOT NULL,  -- ISO 8601, UTC
    reviewer TEXT NOT NULL,
    file TEXT NOT NULL,  -- the name that it came under
    content TEXT NOT NULL REFERENCES blobs (key)
) WITHOUT ROWID;
"""
