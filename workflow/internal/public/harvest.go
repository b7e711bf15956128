package public

import (
	"cmp"
	"context"
	"crypto/sha256"
	"time"

	"platen/internal/account"
	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/ident"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

const (
	// NoAdminEmail is used where the protocol requires an address and none has been configured.
	NoAdminEmail = "not-configured@platen.invalid"

	// Unnamed starts the name of an installation that has not been given one.
	Unnamed = "Platen at "

	// maxPagesHarvested ends a page of a harvest early, so that very long items cannot fill the memory.
	maxPagesHarvested = 10_000
)

// Repository is what harvesters are told of the installation.
type Repository struct {
	ID         string // the middle part of every OAI identifier
	AdminEmail string
	Since      time.Time // no datestamp is earlier
	PageSize   int

	// Key signs the resumption tokens of harvesters. It is the same on every node and after a restart.
	Key []byte
}

// Repository returns what harvesters are told of the installation.
func (p Public) Repository() Repository {
	key := sha256.Sum256([]byte("resumption " + p.s.env.Identity.ID))

	return Repository{
		ID: p.s.env.Identity.Repository, AdminEmail: cmp.Or(p.s.env.Config.AdminEmail, NoAdminEmail), Since: ident.Time(p.s.env.Identity.ID).UTC(),
		PageSize: cmp.Or(p.s.env.Config.OAIPageSize, config.DefaultOAIPageSize), Key: key[:],
	}
}

// Name returns what the installation is called: as it has been set, or else after its address.
func (p Public) Name(ctx context.Context) (string, error) {
	name, err := p.s.env.TextSetting(ctx, core.NameKey)

	return cmp.Or(name, Unnamed+core.Host(p.s.env.URLs)), err
}

// HarvestQuery asks for one page of a list.
type HarvestQuery struct {
	catalog.HeaderQuery // its At is ignored

	HeadersOnly bool
}

// Harvested is one item or record. Unless it is deleted or only its header was asked for, it has its content.
type Harvested struct {
	catalog.Header

	Item   *record.Description
	Record *record.Entry
}

// Harvest is one page of a list.
type Harvest struct {
	// At is when it was read. From the first page on, each change is either in the list or dated no earlier than this.
	At time.Time

	Entries []Harvested
	More    bool
	Total   int64 // of the whole list; given with a first page that has more after it
}

// Harvest returns what the public may know of a list.
func (p Public) Harvest(ctx context.Context, q HarvestQuery) (Harvest, error) {
	q.At = database.Now()
	if q.After == "" && q.ID == "" {
		unlock, err := p.s.listings.LockDatestamps(ctx)
		if err != nil {
			return Harvest{}, err
		}

		q.At = database.Now()

		unlock()
	}

	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (h Harvest, _ error) {
		limit := q.Limit
		q.Limit++

		headers, err := tx.Catalog.Headers(q.HeaderQuery)
		if err != nil {
			return h, err
		}

		h.At = q.At
		h.Entries = make([]Harvested, min(limit, len(headers)))
		for i := range h.Entries {
			h.Entries[i].Header = headers[i]
		}

		if !q.HeadersOnly {
			h.Entries, err = withContent(tx, q.List, h.Entries)
			if err != nil {
				return h, err
			}
		}

		h.More = len(headers) > len(h.Entries)
		if h.More && q.After == "" {
			h.Total, err = tx.Catalog.CountHeaders(q.HeaderQuery)
			if err != nil {
				return h, err
			}
		}

		return h, err
	})
}

// withContent returns as many of the entries as one page can hold, filled in.
func withContent(tx *core.Tx, list catalog.List, entries []Harvested) ([]Harvested, error) {
	var ids []string

	for _, entry := range entries {
		if !entry.Deleted {
			ids = append(ids, entry.ID)
		}
	}

	if list != catalog.AllItems && list != catalog.EuropeanaItems {
		return entries, addEntries(tx, entries)
	}

	pages, err := tx.Catalog.PageCounts(ids)
	if err != nil {
		return nil, err
	}

	kept, total := 0, 0

	for i, entry := range entries {
		total += pages[entry.ID]
		if total > maxPagesHarvested && i > 0 {
			entries = entries[:i]

			break
		}

		if !entry.Deleted {
			kept++
		}
	}

	_, descriptions, err := describe.Published(tx, ids[:kept])
	if err != nil {
		return nil, err
	}

	for i := range entries {
		if !entries[i].Deleted {
			entries[i].Item = descriptions[0]
			descriptions = descriptions[1:]
		}
	}

	return entries, nil
}

func addEntries(tx *core.Tx, entries []Harvested) error {
	for i, entry := range entries {
		if entry.Deleted {
			continue
		}

		r, err := tx.Catalog.Record(entry.ID)
		if err != nil {
			return err
		}

		public, err := describe.PublicEntry(tx, r)
		if err != nil {
			return err
		}

		entries[i].Record = &public
	}

	return nil
}
