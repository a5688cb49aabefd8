"""The tables of archive runs. A `key` is a hash of everything that the work depends on."""

ARCHIVE = """
CREATE TABLE archive_runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    root BLOB NOT NULL,     -- the folder, as the file system spells it
    started TEXT NOT NULL,  -- ISO 8601, UTC
    finished TEXT,
    setup TEXT NOT NULL     -- JSON: the version and the settings
);

CREATE TABLE archive_files (
    run INTEGER NOT NULL REFERENCES archive_runs (id) ON DELETE CASCADE,
    name BLOB NOT NULL,  -- under the root, as the file system spells it
    sha256 TEXT,         -- NULL when it could not be read
    reading TEXT,        -- the key of its reading, which may not be there yet
    outcome INTEGER REFERENCES archive_outcomes (id),  -- NULL until it is done
    PRIMARY KEY (run, name)
) WITHOUT ROWID;
CREATE INDEX archive_files_by_outcome ON archive_files (outcome);

-- Never changed, so a run keeps what it found. A failure that is tried again gets another row with the same key.
CREATE TABLE archive_outcomes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key TEXT,
    verdict TEXT NOT NULL,
    failure TEXT,                        -- its kind
    allowed REAL,                        -- the limit that it ran into
    result TEXT REFERENCES blobs (key),  -- result.json
    summary TEXT NOT NULL                -- JSON
);
CREATE INDEX archive_outcomes_by_key ON archive_outcomes (key);
CREATE INDEX archive_outcomes_by_result ON archive_outcomes (result);

-- What was read from a PDF or a CPT file.
CREATE TABLE archive_readings (
    key TEXT PRIMARY KEY,
    content TEXT NOT NULL REFERENCES blobs (key),
    names TEXT NOT NULL,  -- JSON: of the CPTs in it, and of its project
    reader TEXT           -- of a CPT file: the fingerprint of the code that read it
) WITHOUT ROWID;
CREATE INDEX archive_readings_by_content ON archive_readings (content);

-- So that a file which has not been touched need not be fetched from the share again.
CREATE TABLE archive_hashes (
    root BLOB NOT NULL,
    name BLOB NOT NULL,
    stamp TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    PRIMARY KEY (root, name)
) WITHOUT ROWID;

CREATE TABLE archive_baselines (
    name TEXT PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES archive_runs (id)
) WITHOUT ROWID;
"""
