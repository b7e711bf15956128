package core

type cacheKey struct{ kind, id string }

// CacheRecords makes Cached keep its results. It suits a transaction that
// only reads, or that changes records only through ReviseRecord, which empties the cache.
func (tx *Tx) CacheRecords() { tx.cache = map[cacheKey]any{} }

// Cached returns what read makes of a record or a setting. After CacheRecords, it calls read once for each kind and id.
func Cached[T any](tx *Tx, kind, id string, read func(id string) (T, error)) (T, error) {
	key := cacheKey{kind, id}
	if known, ok := tx.cache[key].(T); ok {
		return known, nil
	}

	value, err := read(id)
	if err != nil {
		return value, err
	}

	if tx.cache != nil {
		tx.cache[key] = value
	}

	return value, nil
}
