-- Words are split and folded by Platen, so that both databases find the same.
-- The other columns hold keys between bars, as in |cat|spa|.

CREATE TABLE item_index (
    item_id   TEXT COLLATE BINARY NOT NULL UNIQUE REFERENCES items (id),
    words     TEXT NOT NULL,
    types     TEXT NOT NULL,
    languages TEXT NOT NULL,
    centuries TEXT NOT NULL,
    rights    TEXT NOT NULL,
    present   TEXT NOT NULL,
    measured  TEXT NOT NULL DEFAULT ''
);

CREATE INDEX item_index_words ON item_index USING gin (array_to_tsvector(array_remove(string_to_array(words, ' '), '')));
