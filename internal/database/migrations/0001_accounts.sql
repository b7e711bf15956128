-- Times are microseconds since 1970, with 0 for none.

CREATE TABLE users (
    id         TEXT COLLATE BINARY PRIMARY KEY,
    name       TEXT COLLATE BINARY NOT NULL,
    name_key   TEXT COLLATE BINARY NOT NULL UNIQUE,
    email      TEXT NOT NULL,
    password   TEXT NOT NULL, -- a hash, or empty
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

-- Recent attempts to sign in, by a hash of the account or of the address that they came from.
CREATE TABLE attempts (
    source TEXT COLLATE BINARY PRIMARY KEY,
    count  BIGINT NOT NULL,
    since  BIGINT NOT NULL
);
