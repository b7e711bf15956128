-- A change to many items, which can be undone as one.
CREATE TABLE edits (
    id         TEXT COLLATE BINARY PRIMARY KEY,
    collection TEXT COLLATE BINARY NOT NULL REFERENCES records (id),
    summary    TEXT NOT NULL,
    agent      TEXT NOT NULL,
    at         BIGINT NOT NULL,
    items      BIGINT NOT NULL,
    undone_by  TEXT NOT NULL
);
CREATE INDEX edits_collection ON edits (collection, id);

CREATE TABLE edit_items (
    edit_id  TEXT COLLATE BINARY NOT NULL REFERENCES edits (id),
    item_id  TEXT COLLATE BINARY NOT NULL,
    revision BIGINT NOT NULL,
    PRIMARY KEY (edit_id, item_id)
);

CREATE TABLE vocabularies (
    id     TEXT COLLATE BINARY PRIMARY KEY,
    title  TEXT NOT NULL,
    fields TEXT NOT NULL,
    terms  BIGINT NOT NULL
);

-- A term outlives its vocabulary, because values that were chosen refer to it.
CREATE TABLE terms (
    uri        TEXT COLLATE BINARY PRIMARY KEY,
    vocabulary TEXT COLLATE BINARY NOT NULL, -- that gave it last
    term       TEXT NOT NULL
);

-- A row for each word of each label, holding the folded label from that word on.
CREATE TABLE term_labels (
    vocabulary TEXT COLLATE BINARY NOT NULL,
    words      TEXT COLLATE BINARY NOT NULL,
    uri        TEXT COLLATE BINARY NOT NULL,
    at_start   BOOLEAN NOT NULL,
    PRIMARY KEY (vocabulary, at_start, words, uri)
);
