-- Fields, groups, settings, technical metadata and snapshots are JSON.

CREATE TABLE installation (
    name  TEXT COLLATE BINARY PRIMARY KEY,
    value TEXT NOT NULL
);

CREATE TABLE records (
    id           TEXT COLLATE BINARY PRIMARY KEY,
    type         TEXT NOT NULL,
    status       TEXT NOT NULL,
    revision     BIGINT NOT NULL,
    fields       TEXT NOT NULL,
    field_groups TEXT NOT NULL,
    settings     TEXT NOT NULL,
    created_at   BIGINT NOT NULL,
    updated_at   BIGINT NOT NULL
);

CREATE TABLE relations (
    id          TEXT COLLATE BINARY PRIMARY KEY,
    from_id     TEXT COLLATE BINARY NOT NULL REFERENCES records (id),
    to_id       TEXT COLLATE BINARY NOT NULL REFERENCES records (id),
    role        TEXT NOT NULL,
    description TEXT NOT NULL,
    UNIQUE (from_id, to_id, role)
);
CREATE INDEX relations_to ON relations (to_id);

CREATE TABLE items (
    id                  TEXT COLLATE BINARY PRIMARY KEY,
    collection          TEXT COLLATE BINARY NOT NULL REFERENCES records (id),
    local_id            TEXT NOT NULL,
    local_key           TEXT COLLATE BINARY NOT NULL,
    physical_collection TEXT COLLATE BINARY NOT NULL,
    status              TEXT NOT NULL,
    embargo             TEXT COLLATE BINARY NOT NULL, -- a day, or empty
    revision            BIGINT NOT NULL,
    fields              TEXT NOT NULL,
    structure           TEXT NOT NULL,
    created_by          TEXT COLLATE BINARY NOT NULL,
    created_at          BIGINT NOT NULL,
    updated_at          BIGINT NOT NULL
);
CREATE UNIQUE INDEX items_local_key ON items (collection, local_key) WHERE local_key <> '';
CREATE INDEX items_collection ON items (collection, id);
CREATE INDEX items_status ON items (collection, status, id);

CREATE TABLE files (
    id             TEXT COLLATE BINARY PRIMARY KEY,
    item_id        TEXT COLLATE BINARY NOT NULL REFERENCES items (id),
    batch_id       TEXT COLLATE BINARY NOT NULL,
    name           TEXT NOT NULL,
    name_key       TEXT COLLATE BINARY NOT NULL,
    version        BIGINT NOT NULL,
    standing       TEXT NOT NULL,
    size           BIGINT NOT NULL,
    sha256         TEXT NOT NULL,
    pages          BIGINT NOT NULL,
    technical      TEXT NOT NULL,
    producer       TEXT NOT NULL,
    capture_device TEXT NOT NULL,
    delivered_by   TEXT COLLATE BINARY NOT NULL,
    delivered_at   BIGINT NOT NULL,
    retired_at     BIGINT NOT NULL,
    follows        TEXT COLLATE BINARY NOT NULL,
    held           BOOLEAN NOT NULL,
    verdict_state  TEXT NOT NULL,
    verdict        TEXT NOT NULL,
    location       TEXT NOT NULL,
    archived       BOOLEAN NOT NULL,
    preview_state  TEXT NOT NULL,
    preview        TEXT NOT NULL,
    UNIQUE (item_id, name_key, version)
);
CREATE INDEX files_batch ON files (batch_id, id);
CREATE INDEX files_follows ON files (follows, standing, verdict_state);
CREATE INDEX files_sent_back ON files (verdict_state, standing, id);
CREATE INDEX files_deliverer ON files (delivered_by, item_id);
CREATE INDEX files_waiting ON files (id) WHERE NOT archived;
CREATE INDEX files_without_preview ON files (preview_state, id) WHERE preview_state <> 'ready';

-- A subject is a kind and an id, such as "item:ID".

CREATE TABLE revisions (
    subject  TEXT COLLATE BINARY NOT NULL,
    number   BIGINT NOT NULL,
    at       BIGINT NOT NULL,
    agent    TEXT NOT NULL,
    reason   TEXT NOT NULL,
    snapshot TEXT NOT NULL,
    PRIMARY KEY (subject, number)
);

CREATE TABLE events (
    subject TEXT COLLATE BINARY NOT NULL,
    number  BIGINT NOT NULL,
    type    TEXT NOT NULL,
    at      BIGINT NOT NULL,
    agent   TEXT NOT NULL,
    detail  TEXT NOT NULL,
    file_id TEXT NOT NULL,
    work    TEXT,
    hash    TEXT NOT NULL,
    PRIMARY KEY (subject, number)
);

-- How far the archive has caught up with each subject: it is behind while
-- archived_events is less than events. Marks count the changes that are no event.
CREATE TABLE objects (
    subject         TEXT COLLATE BINARY PRIMARY KEY,
    events          BIGINT NOT NULL,
    archived_events BIGINT NOT NULL DEFAULT 0,
    marks           BIGINT NOT NULL DEFAULT 0,
    archived_marks  BIGINT NOT NULL DEFAULT 0,
    inventories     TEXT, -- the SHA-256 of each version's
    due_at          BIGINT NOT NULL
);
CREATE INDEX objects_behind ON objects (subject) WHERE archived_events < events;
CREATE INDEX objects_marked ON objects (subject) WHERE archived_marks < marks;
