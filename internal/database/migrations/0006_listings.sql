-- What harvesters are told of each item and record that is or has been public.
-- A row is served while it is live and its embargo is over. Otherwise it is a
-- deleted header if it is known, which means that it has been served before.
CREATE TABLE listings (
    list          TEXT COLLATE BINARY NOT NULL,
    id            TEXT COLLATE BINARY NOT NULL,
    collection    TEXT COLLATE BINARY NOT NULL,
    digest        TEXT NOT NULL,
    live          BOOLEAN NOT NULL,
    known         BOOLEAN NOT NULL,
    embargo_until BIGINT NOT NULL,
    changed_at    BIGINT NOT NULL,
    PRIMARY KEY (list, id)
);
CREATE INDEX listings_collection ON listings (collection, list, id);
