-- Each store that has held the archive or a replica of it, by its location.
CREATE TABLE stores (
    name         TEXT COLLATE BINARY PRIMARY KEY,
    outage       TEXT NOT NULL, -- why it cannot be reached, or empty
    outage_since BIGINT NOT NULL,
    swept_at     BIGINT NOT NULL,
    damage       TEXT -- outside any object that the catalogue knows
);

-- One object in one store.
CREATE TABLE copies (
    store      TEXT COLLATE BINARY NOT NULL REFERENCES stores (name),
    subject    TEXT COLLATE BINARY NOT NULL,
    version    BIGINT NOT NULL,
    behind     BOOLEAN NOT NULL,
    added_at   BIGINT NOT NULL,
    checked_at BIGINT NOT NULL,
    passed     TEXT NOT NULL,   -- the last file that a check under way has read
    retry_at   BIGINT NOT NULL, -- when it is to be checked out of turn
    damage     TEXT,
    PRIMARY KEY (store, subject)
);
CREATE INDEX copies_behind ON copies (store, subject) WHERE behind;
CREATE INDEX copies_checked ON copies (store, checked_at, subject);
CREATE INDEX copies_retry ON copies (store, retry_at) WHERE retry_at > 0;

-- Audits that someone has asked for.
CREATE TABLE audits (
    id    TEXT COLLATE BINARY PRIMARY KEY,
    audit TEXT NOT NULL
);
