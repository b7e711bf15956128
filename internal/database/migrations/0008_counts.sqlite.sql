-- Items that agree in all that a search can filter or count by are one class, and are counted by class.
-- An id always has 11 characters and always means the same class, but a class may have two ids.
CREATE TABLE item_classes (
    id         TEXT COLLATE BINARY PRIMARY KEY,
    collection TEXT COLLATE BINARY NOT NULL,
    status     TEXT NOT NULL,
    embargo    TEXT NOT NULL,
    types      TEXT NOT NULL,
    languages  TEXT NOT NULL,
    centuries  TEXT NOT NULL,
    rights     TEXT NOT NULL,
    present    TEXT NOT NULL,
    measured   TEXT NOT NULL,
    items      BIGINT NOT NULL,
    version    BIGINT NOT NULL -- a random number, drawn again whenever one of its items changes
);

-- The classes whose ids begin with one character are a shard. Its version is drawn again whenever one of them changes.
CREATE TABLE class_shards (
    id      TEXT COLLATE BINARY PRIMARY KEY,
    version BIGINT NOT NULL
);

ALTER TABLE item_index ADD COLUMN class TEXT COLLATE BINARY NOT NULL DEFAULT '';

UPDATE item_index SET class = ranked.class FROM (
    SELECT id, CAST(10000000000 + DENSE_RANK() OVER (
        ORDER BY collection, status, embargo, types, languages, centuries, rights, present, measured) AS TEXT) AS class
    FROM items JOIN item_index ON item_id = id
) AS ranked WHERE ranked.id = item_id;

INSERT INTO item_classes
SELECT class, collection, status, embargo, types, languages, centuries, rights, present, measured, COUNT(*), 0
FROM items JOIN item_index ON item_id = id
GROUP BY class, collection, status, embargo, types, languages, centuries, rights, present, measured;

INSERT INTO class_shards SELECT DISTINCT substr(id, 1, 1), 0 FROM item_classes;

ALTER TABLE item_index DROP COLUMN types;
ALTER TABLE item_index DROP COLUMN languages;
ALTER TABLE item_index DROP COLUMN centuries;
ALTER TABLE item_index DROP COLUMN rights;
ALTER TABLE item_index DROP COLUMN present;
ALTER TABLE item_index DROP COLUMN measured;

CREATE INDEX item_index_class ON item_index (class, item_id);
CREATE INDEX items_creator ON items (created_by);

-- The time of the oldest event that the archive lacks. It means nothing while the archive lacks none.
ALTER TABLE objects ADD COLUMN behind_since BIGINT NOT NULL DEFAULT 0;

UPDATE objects SET behind_since = COALESCE(
    (SELECT at FROM events WHERE events.subject = objects.subject AND number = archived_events + 1), 0)
WHERE archived_events < events;

CREATE INDEX objects_behind_since ON objects (behind_since) WHERE archived_events < events;

-- Triggers keep these two tables in step with copies and files. A figure is the sum over its slots, of which
-- PostgreSQL has as many as there have been writers at once, so that none waits for another.
CREATE TABLE copy_counts (
    store     TEXT COLLATE BINARY NOT NULL,
    slot      BIGINT NOT NULL,
    objects   BIGINT NOT NULL,
    behind    BIGINT NOT NULL,
    unchecked BIGINT NOT NULL,
    PRIMARY KEY (store, slot)
);

CREATE TABLE file_counts (
    day          BIGINT NOT NULL, -- of delivery, since 1970 in UTC
    collection   TEXT COLLATE BINARY NOT NULL,
    producer     TEXT NOT NULL,
    delivered_by TEXT COLLATE BINARY NOT NULL,
    slot         BIGINT NOT NULL,
    files        BIGINT NOT NULL,
    pages        BIGINT NOT NULL,
    bytes        BIGINT NOT NULL,
    sent_back    BIGINT NOT NULL,
    PRIMARY KEY (day, collection, producer, delivered_by, slot)
);

INSERT INTO copy_counts
SELECT store, 0, COUNT(*), COUNT(*) FILTER (WHERE behind), COUNT(*) FILTER (WHERE checked_at = 0) FROM copies GROUP BY store;

INSERT INTO file_counts
SELECT delivered_at / 86400000000, collection, producer, delivered_by, 0,
    COUNT(*), SUM(pages), SUM(size), COUNT(*) FILTER (WHERE verdict_state = 'sent-back')
FROM files JOIN items ON items.id = item_id GROUP BY 1, 2, 3, 4;

CREATE TRIGGER copies_insert AFTER INSERT ON copies BEGIN
    INSERT INTO copy_counts VALUES (new.store, 0, 1, new.behind, (new.checked_at = 0))
    ON CONFLICT DO UPDATE SET objects = objects + excluded.objects, behind = behind + excluded.behind, unchecked = unchecked + excluded.unchecked;
END;

CREATE TRIGGER copies_delete AFTER DELETE ON copies BEGIN
    INSERT INTO copy_counts VALUES (old.store, 0, -1, -old.behind, -(old.checked_at = 0))
    ON CONFLICT DO UPDATE SET objects = objects + excluded.objects, behind = behind + excluded.behind, unchecked = unchecked + excluded.unchecked;
END;

CREATE TRIGGER copies_update AFTER UPDATE OF store, behind, checked_at ON copies
WHEN (old.store, old.behind, old.checked_at = 0) <> (new.store, new.behind, new.checked_at = 0) BEGIN
    INSERT INTO copy_counts VALUES (old.store, 0, -1, -old.behind, -(old.checked_at = 0))
    ON CONFLICT DO UPDATE SET objects = objects + excluded.objects, behind = behind + excluded.behind, unchecked = unchecked + excluded.unchecked;
    INSERT INTO copy_counts VALUES (new.store, 0, 1, new.behind, (new.checked_at = 0))
    ON CONFLICT DO UPDATE SET objects = objects + excluded.objects, behind = behind + excluded.behind, unchecked = unchecked + excluded.unchecked;
END;

CREATE TRIGGER files_insert AFTER INSERT ON files BEGIN
    INSERT INTO file_counts VALUES (new.delivered_at / 86400000000, (SELECT collection FROM items WHERE id = new.item_id),
        new.producer, new.delivered_by, 0, 1, new.pages, new.size, (new.verdict_state = 'sent-back'))
    ON CONFLICT DO UPDATE SET
        files = files + excluded.files, pages = pages + excluded.pages, bytes = bytes + excluded.bytes, sent_back = sent_back + excluded.sent_back;
END;

CREATE TRIGGER files_delete AFTER DELETE ON files BEGIN
    INSERT INTO file_counts VALUES (old.delivered_at / 86400000000, (SELECT collection FROM items WHERE id = old.item_id),
        old.producer, old.delivered_by, 0, -1, -old.pages, -old.size, -(old.verdict_state = 'sent-back'))
    ON CONFLICT DO UPDATE SET
        files = files + excluded.files, pages = pages + excluded.pages, bytes = bytes + excluded.bytes, sent_back = sent_back + excluded.sent_back;
END;

CREATE TRIGGER files_update AFTER UPDATE OF item_id, producer, delivered_by, delivered_at, pages, size, verdict_state ON files
WHEN (old.item_id, old.producer, old.delivered_by, old.delivered_at, old.pages, old.size, old.verdict_state = 'sent-back')
    <> (new.item_id, new.producer, new.delivered_by, new.delivered_at, new.pages, new.size, new.verdict_state = 'sent-back') BEGIN
    INSERT INTO file_counts VALUES (old.delivered_at / 86400000000, (SELECT collection FROM items WHERE id = old.item_id),
        old.producer, old.delivered_by, 0, -1, -old.pages, -old.size, -(old.verdict_state = 'sent-back'))
    ON CONFLICT DO UPDATE SET
        files = files + excluded.files, pages = pages + excluded.pages, bytes = bytes + excluded.bytes, sent_back = sent_back + excluded.sent_back;
    INSERT INTO file_counts VALUES (new.delivered_at / 86400000000, (SELECT collection FROM items WHERE id = new.item_id),
        new.producer, new.delivered_by, 0, 1, new.pages, new.size, (new.verdict_state = 'sent-back'))
    ON CONFLICT DO UPDATE SET
        files = files + excluded.files, pages = pages + excluded.pages, bytes = bytes + excluded.bytes, sent_back = sent_back + excluded.sent_back;
END;

-- What a search reads of each item that has its words. It is a table of its own so that many rows share a page.
CREATE TABLE item_words_entries (
    number  INTEGER PRIMARY KEY,
    class   TEXT NOT NULL,
    item_id TEXT NOT NULL
);

INSERT INTO item_words_entries SELECT number, class, item_id FROM item_index;

CREATE TRIGGER item_index_enter AFTER INSERT ON item_index BEGIN
    INSERT INTO item_words_entries VALUES (new.number, new.class, new.item_id);
END;

CREATE TRIGGER item_index_move AFTER UPDATE OF class ON item_index WHEN old.class <> new.class BEGIN
    UPDATE item_words_entries SET class = new.class WHERE number = new.number;
END;

DROP TRIGGER item_index_update;
DROP TABLE item_words;

-- One or two letters start too many words to be gathered at each search.
CREATE VIRTUAL TABLE item_words USING fts5 (words, content = item_index, content_rowid = number, tokenize = ascii, detail = none, prefix = '1 2');
CREATE VIRTUAL TABLE item_words_terms USING fts5vocab (item_words, instance);

INSERT INTO item_words (item_words) VALUES ('rebuild');

CREATE TRIGGER item_index_update AFTER UPDATE OF words ON item_index WHEN old.words <> new.words BEGIN
    INSERT INTO item_words (item_words, rowid, words) VALUES ('delete', old.number, old.words);
    INSERT INTO item_words (rowid, words) VALUES (new.number, new.words);
END;
