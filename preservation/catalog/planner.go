package catalog

// What follows keeps PostgreSQL's plans sound. SQLite's do not depend on statistics.

// By how many times the items that its statistics know of a transaction must add to the catalogue, for them to be taken again.
const (
	analysedOnTheWay = 3.0
	analysedAtEnd    = 0.1

	leastAnalysed = 500
)

// analyse takes the statistics again if the transaction has created enough items. Autovacuum cannot see
// them until they are committed, and then takes a minute; a plan made for a small table reads the whole of it for each row.
func (tx *Tx) analyse(growth float64) error {
	if !tx.isPostgres() || tx.created < leastAnalysed {
		return nil
	}

	var known float64

	err := tx.db.Raw("SELECT reltuples FROM pg_class WHERE oid = CAST('items' AS regclass)").Scan(&known).Error
	if err != nil || float64(tx.created) < growth*known {
		return err
	}
	tx.created = 0

	return tx.db.Exec("ANALYZE (SKIP_LOCKED) items, item_index (item_id, class), revisions (subject), events (subject), objects, edit_items").Error
}

// keepToIndexes holds for the rest of the transaction. For a common word the planner would split
// the words of every item again, and compiling a query or starting workers takes longer than a search.
func (tx *Tx) keepToIndexes() error {
	if !tx.isPostgres() {
		return nil
	}

	return tx.db.Exec(`SELECT set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true),
		set_config('max_parallel_workers_per_gather', '0', true), set_config('work_mem', '32MB', true)`).Error
}
