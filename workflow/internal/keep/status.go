package keep

import (
	"cmp"
	"context"
	"slices"
	"time"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// Fixity is how safe the archive is known to be.
type Fixity struct {
	Waiting      int64     `json:"waiting" doc:"Objects with changes that the archive still lacks"`
	WaitingSince time.Time `json:"waitingSince,omitzero" doc:"The oldest of those changes"`

	Stores    []StoreState    `json:"stores" nullable:"false"`
	Damaged   []record.Damage `json:"damaged" nullable:"false" doc:"What was found and is not yet repaired; the first 1,000"`
	LastAudit *record.Audit   `json:"lastAudit,omitempty" doc:"The last that someone asked for"`
}

// The roles of a store.
const (
	MainStore   = "main"
	Replica     = "replica"
	UnusedStore = "unused" // it held a copy once, and this server was not started with it
)

// StoreState is one store.
type StoreState struct {
	Name string `json:"name"`
	Role string `json:"role" enum:"main,replica,unused"`

	Objects     int64     `json:"objects" doc:"That it should hold"`
	Behind      int64     `json:"behind" doc:"Of those, how many are still to be copied to it"`
	Unchecked   int64     `json:"unchecked" doc:"How many no audit has read yet"`
	Damaged     int64     `json:"damaged"`
	OldestCheck time.Time `json:"oldestCheck,omitzero" doc:"All others have been checked since"`

	Outage      string    `json:"outage,omitempty" doc:"Why it cannot be reached"`
	OutageSince time.Time `json:"outageSince,omitzero"`
}

// Sound reports whether nothing needs an operator's attention.
func (f *Fixity) Sound() bool {
	return len(f.Damaged) == 0 && !slices.ContainsFunc(f.Stores, func(s StoreState) bool { return s.Outage != "" && s.Role != UnusedStore })
}

// Fixity returns what the audits have found so far. It reads no store.
func (s *Service) Fixity(ctx context.Context, by account.User) (*Fixity, error) {
	if err := core.CheckAdministrator(by); err != nil {
		return nil, err
	}

	return core.View(ctx, s.env, by, func(tx *core.Tx) (*Fixity, error) {
		lag, err := tx.Catalog.Lag()
		if err != nil {
			return nil, err
		}

		stores, err := s.stores.storeStates(tx)
		if err != nil {
			return nil, err
		}

		damaged, err := s.stores.knownDamage(tx)
		if err != nil {
			return nil, err
		}

		last, err := tx.Catalog.Audit("")
		if core.UnlessNotFound(err) != nil {
			return nil, err
		}

		return &Fixity{Waiting: lag.Objects, WaitingSince: lag.Since.Time(), Stores: stores, Damaged: damaged, LastAudit: last}, nil
	})
}

func (s *storeSet) storeStates(tx *core.Tx) (states []StoreState, _ error) {
	stores, err := tx.Catalog.Stores()
	if err != nil {
		return nil, err
	}

	// Those in use come first, in the order given.
	place := func(store catalog.Store) uint {
		return uint(slices.IndexFunc(s.locations, func(loc *location) bool { return loc.name == store.Name }))
	}
	slices.SortStableFunc(stores, func(a, b catalog.Store) int { return cmp.Compare(place(a), place(b)) })

	for i, store := range stores {
		n, err := tx.Catalog.CountCopies(store.Name)
		if err != nil {
			return nil, err
		}

		state := StoreState{
			Name: store.Name, Role: Replica, Objects: n.Objects, Behind: n.Behind, Unchecked: n.Unchecked, Damaged: n.Damaged,
			OldestCheck: n.OldestCheck.Time(), Outage: store.Outage, OutageSince: store.OutageSince.Time(),
		}
		if i == 0 {
			state.Role = MainStore
			state.Behind = 0
		} else if i >= len(s.locations) {
			state.Role = UnusedStore
		}

		states = append(states, state)
	}

	return states, nil
}
