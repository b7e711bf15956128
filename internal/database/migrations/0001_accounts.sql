-- Times are microseconds since 1970, with 0 for none.

CREATE TABLE users (
    id         TEXT COLLATE BINARY PRIMARY KEY,
    name       TEXT COLLATE BINARY NOT NULL,
    name_key   TEXT COLLATE BINARY NOT NULL UNIQUE,
    email      TEXT NOT NULL,
    disabled   BOOLEAN NOT NULL,
    created_at BIGINT NOT NULL
);

-- An empty collection grants the role on all of them.
CREATE TABLE grants (
    user_id    TEXT COLLATE BINARY NOT NULL REFERENCES users (id),
    role       TEXT COLLATE BINARY NOT NULL,
    collection TEXT COLLATE BINARY NOT NULL,
    PRIMARY KEY (user_id, role, collection)
);

CREATE TABLE tokens (
    id         TEXT COLLATE BINARY PRIMARY KEY,
    user_id    TEXT COLLATE BINARY NOT NULL REFERENCES users (id),
    kind       TEXT NOT NULL,
    label      TEXT NOT NULL,
    sha256     TEXT COLLATE BINARY NOT NULL UNIQUE,
    created_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);
