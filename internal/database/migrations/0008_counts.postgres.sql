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

CREATE FUNCTION count_copies(of_store TEXT, more_objects BIGINT, more_behind BIGINT, more_unchecked BIGINT) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    UPDATE copy_counts SET objects = objects + more_objects, behind = behind + more_behind, unchecked = unchecked + more_unchecked
    WHERE store = of_store AND slot = (SELECT slot FROM copy_counts WHERE store = of_store LIMIT 1 FOR UPDATE SKIP LOCKED);

    IF NOT FOUND THEN
        INSERT INTO copy_counts VALUES (of_store, random() * 1e15, more_objects, more_behind, more_unchecked);
    END IF;
END $$;

CREATE FUNCTION copies_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    sign BIGINT := CASE TG_OP WHEN 'DELETE' THEN -1 ELSE 1 END;
BEGIN
    IF TG_OP = 'UPDATE' THEN
        PERFORM count_copies(old.store, -1, -old.behind::int, -(old.checked_at = 0)::int);
        PERFORM count_copies(new.store, 1, new.behind::int, (new.checked_at = 0)::int);
    ELSE
        PERFORM count_copies(store, sign * COUNT(*), sign * COUNT(*) FILTER (WHERE behind), sign * COUNT(*) FILTER (WHERE checked_at = 0))
        FROM changed GROUP BY store;
    END IF;

    RETURN NULL;
END $$;

CREATE TRIGGER copies_insert AFTER INSERT ON copies REFERENCING NEW TABLE AS changed EXECUTE FUNCTION copies_changed();
CREATE TRIGGER copies_delete AFTER DELETE ON copies REFERENCING OLD TABLE AS changed EXECUTE FUNCTION copies_changed();
CREATE TRIGGER copies_update AFTER UPDATE ON copies FOR EACH ROW
WHEN ((old.store, old.behind, old.checked_at = 0) <> (new.store, new.behind, new.checked_at = 0)) EXECUTE FUNCTION copies_changed();

CREATE FUNCTION count_files(of_day BIGINT, of_item TEXT, of_producer TEXT, of_deliverer TEXT,
    more_files BIGINT, more_pages BIGINT, more_bytes BIGINT, more_sent_back BIGINT) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    of_collection TEXT := (SELECT collection FROM items WHERE id = of_item COLLATE BINARY);
BEGIN
    UPDATE file_counts SET files = files + more_files, pages = pages + more_pages, bytes = bytes + more_bytes, sent_back = sent_back + more_sent_back
    WHERE (day, collection, producer, delivered_by, slot) = (
        SELECT day, collection, producer, delivered_by, slot FROM file_counts
        WHERE day = of_day AND collection = of_collection AND producer = of_producer AND delivered_by = of_deliverer LIMIT 1 FOR UPDATE SKIP LOCKED);

    IF NOT FOUND THEN
        INSERT INTO file_counts VALUES (of_day, of_collection, of_producer, of_deliverer, random() * 1e15,
            more_files, more_pages, more_bytes, more_sent_back);
    END IF;
END $$;

CREATE FUNCTION files_changed() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    sign BIGINT := CASE TG_OP WHEN 'DELETE' THEN -1 ELSE 1 END;
BEGIN
    IF TG_OP = 'UPDATE' THEN
        PERFORM count_files(old.delivered_at / 86400000000, old.item_id, old.producer, old.delivered_by,
            -1, -old.pages, -old.size, -(old.verdict_state = 'sent-back')::int);
        PERFORM count_files(new.delivered_at / 86400000000, new.item_id, new.producer, new.delivered_by,
            1, new.pages, new.size, (new.verdict_state = 'sent-back')::int);
    ELSE
        PERFORM count_files(delivered_at / 86400000000, item_id, producer, delivered_by,
            sign * COUNT(*), sign * SUM(pages)::bigint, sign * SUM(size)::bigint, sign * COUNT(*) FILTER (WHERE verdict_state = 'sent-back'))
        FROM changed GROUP BY delivered_at / 86400000000, item_id, producer, delivered_by;
    END IF;

    RETURN NULL;
END $$;

CREATE TRIGGER files_insert AFTER INSERT ON files REFERENCING NEW TABLE AS changed EXECUTE FUNCTION files_changed();
CREATE TRIGGER files_delete AFTER DELETE ON files REFERENCING OLD TABLE AS changed EXECUTE FUNCTION files_changed();
CREATE TRIGGER files_update AFTER UPDATE ON files FOR EACH ROW
WHEN ((old.item_id, old.producer, old.delivered_by, old.delivered_at, old.pages, old.size, old.verdict_state = 'sent-back')
    <> (new.item_id, new.producer, new.delivered_by, new.delivered_at, new.pages, new.size, new.verdict_state = 'sent-back'))
EXECUTE FUNCTION files_changed();

-- Every search reads the whole of the list of entries that are not yet in their place, so it is kept short.
ALTER INDEX item_index_words SET (gin_pending_list_limit = 512);

ANALYZE item_index, objects;
