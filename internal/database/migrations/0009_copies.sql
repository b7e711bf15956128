-- A rebuild, a purge and a second delivery look for an object's copies in every store.
CREATE INDEX copies_subject ON copies (subject);
