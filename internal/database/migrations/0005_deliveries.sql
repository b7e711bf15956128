-- A batch is JSON. The other columns repeat what it is searched by.
CREATE TABLE batches (
    id         TEXT COLLATE BINARY PRIMARY KEY,
    collection TEXT COLLATE BINARY NOT NULL REFERENCES records (id),
    created_by TEXT COLLATE BINARY NOT NULL,
    created_at BIGINT NOT NULL,
    source     TEXT COLLATE BINARY NOT NULL,
    step       TEXT COLLATE BINARY NOT NULL, -- empty once it is finished
    closed     BOOLEAN NOT NULL,
    batch      TEXT NOT NULL
);
CREATE INDEX batches_collection ON batches (collection, id);
CREATE INDEX batches_step ON batches (step, id);
CREATE INDEX batches_open ON batches (closed, created_by);

-- The lines of a batch's receipt.
CREATE TABLE arrivals (
    batch_id TEXT COLLATE BINARY NOT NULL REFERENCES batches (id),
    path     TEXT COLLATE BINARY NOT NULL,
    outcome  TEXT NOT NULL,
    at       BIGINT NOT NULL,
    arrival  TEXT NOT NULL,
    PRIMARY KEY (batch_id, path)
);

CREATE TABLE findings (
    batch_id TEXT COLLATE BINARY NOT NULL REFERENCES batches (id),
    number   BIGINT NOT NULL,
    level    TEXT NOT NULL,
    finding  TEXT NOT NULL,
    PRIMARY KEY (batch_id, number)
);

-- The name is empty until the batch is closed and the attachment has its place.
CREATE TABLE attachments (
    id           TEXT COLLATE BINARY PRIMARY KEY,
    collection   TEXT COLLATE BINARY NOT NULL REFERENCES records (id),
    batch_id     TEXT COLLATE BINARY NOT NULL,
    item_id      TEXT COLLATE BINARY NOT NULL,
    path         TEXT NOT NULL,
    path_key     TEXT COLLATE BINARY NOT NULL,
    name         TEXT NOT NULL,
    page         TEXT NOT NULL,
    standing     TEXT NOT NULL,
    mime         TEXT NOT NULL,
    size         BIGINT NOT NULL,
    sha256       TEXT NOT NULL,
    delivered_by TEXT COLLATE BINARY NOT NULL,
    delivered_at BIGINT NOT NULL,
    location     TEXT NOT NULL,
    archived     BOOLEAN NOT NULL
);
CREATE INDEX attachments_item ON attachments (item_id, id);
CREATE INDEX attachments_batch ON attachments (batch_id, id);
CREATE INDEX attachments_path ON attachments (collection, path_key);

-- A resumable upload. Its id becomes its file's.
CREATE TABLE uploads (
    id         TEXT COLLATE BINARY PRIMARY KEY,
    batch_id   TEXT COLLATE BINARY NOT NULL,
    path       TEXT COLLATE BINARY NOT NULL,
    updated_at BIGINT NOT NULL,
    upload     TEXT NOT NULL
);
CREATE INDEX uploads_batch ON uploads (batch_id, path);
CREATE INDEX uploads_updated ON uploads (updated_at);
