package catalog

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm/clause"
)

// shardRow stands for the classes whose ids begin with one character. There are at most 64, so
// a search reads these rows and then only the classes of the shards that have changed.
type shardRow struct {
	ID      string
	Version int64
}

func (shardRow) TableName() string { return "class_shards" }

// classState is a class as a transaction sees it.
type classState struct {
	*class

	id             string
	items, version int64
	slot           int
	groups         *groups
}

// shard is one version of one. It is shared, and never changed.
type shard struct {
	version int64
	states  []classState
}

// outdateShards takes classes in order of id, and so goes in that order too.
func (tx *Tx) outdateShards(changed []*classRow) error {
	var rows []*shardRow

	for _, row := range changed {
		if id := row.ID[:1]; len(rows) == 0 || rows[len(rows)-1].ID != id {
			rows = append(rows, &shardRow{ID: id, Version: rand.Int64()})
		}
	}

	return insert(tx.db, rows, clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: clause.AssignmentColumns([]string{"version"})})
}

// classStates returns every class, in lists that must not be changed.
func (tx *Tx) classStates() (lists [][]classState, _ error) {
	var rows []shardRow
	if err := tx.db.Order("id").Find(&rows).Error; err != nil {
		return nil, err
	}

	for _, row := range rows {
		states, err := tx.shardStates(row)
		if err != nil {
			return nil, err
		}
		lists = append(lists, states)
	}

	if len(tx.moved) > 0 {
		lists = [][]classState{tx.withMoves(slices.Concat(lists...))}
	}

	return lists, nil
}

func (tx *Tx) shardStates(row shardRow) ([]classState, error) {
	if known, ok := tx.classes.shards.Load(row.ID); ok && known.(shard).version == row.Version {
		return known.(shard).states, nil
	}

	listed, err := joined(tx.db.Model(&classRow{}).Where("id >= ? AND id < ?", row.ID, row.ID+"~"), "id || items || ' ' || version")
	if err != nil {
		return nil, err
	}

	var (
		ids    []string
		states []classState
	)

	for id, numbers := range listed.all() {
		var state classState

		items, version, _ := strings.Cut(numbers, " ")
		state.items, _ = strconv.ParseInt(items, 10, 64)
		state.version, _ = strconv.ParseInt(version, 10, 64)
		ids = append(ids, id)
		states = append(states, state)
	}

	classes, err := tx.classesByID(ids)
	if err != nil {
		return nil, err
	}

	for i, c := range classes {
		states[i].id = c.ID
		states[i].class = &c.Class
		states[i].slot = c.slot
		states[i].groups = c.groups()
	}

	// Only a reading transaction sees the version and the classes at one moment.
	if !tx.writing {
		tx.classes.shards.Store(row.ID, shard{version: row.Version, states: states})
	}

	return states, nil
}

// withMoves counts in what this transaction has not yet saved.
func (tx *Tx) withMoves(states []classState) []classState {
	unsaved := maps.Clone(tx.moved)

	for i, state := range states {
		if row := unsaved[state.id]; row != nil {
			states[i].items += row.Items
			delete(unsaved, state.id)
		}
	}

	for id, row := range unsaved {
		states = append(states, classState{class: &row.Class, id: id, items: row.Items, groups: row.groups()})
	}

	return states
}
