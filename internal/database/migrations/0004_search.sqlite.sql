-- Words are split and folded by Platen, so that both databases find the same.
-- The other columns hold keys between bars, as in |cat|spa|.

CREATE TABLE item_index (
    number    INTEGER PRIMARY KEY,
    item_id   TEXT COLLATE BINARY NOT NULL UNIQUE REFERENCES items (id),
    words     TEXT NOT NULL,
    types     TEXT NOT NULL,
    languages TEXT NOT NULL,
    centuries TEXT NOT NULL,
    rights    TEXT NOT NULL,
    present   TEXT NOT NULL,
    measured  TEXT NOT NULL DEFAULT ''
);

CREATE VIRTUAL TABLE item_words USING fts5 (words, content = item_index, content_rowid = number, tokenize = ascii, detail = none);

CREATE TRIGGER item_index_insert AFTER INSERT ON item_index BEGIN
    INSERT INTO item_words (rowid, words) VALUES (new.number, new.words);
END;

CREATE TRIGGER item_index_update AFTER UPDATE OF words ON item_index BEGIN
    INSERT INTO item_words (item_words, rowid, words) VALUES ('delete', old.number, old.words);
    INSERT INTO item_words (rowid, words) VALUES (new.number, new.words);
END;
