package public

import (
	"context"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/workflow/internal/core"
)

// PublicRecords returns the headers of all published records. There are few.
func (p Public) PublicRecords(ctx context.Context) ([]catalog.Header, error) {
	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (all []catalog.Header, _ error) {
		for _, entity := range profile.Entities() {
			headers, err := tx.Catalog.Headers(catalog.HeaderQuery{List: catalog.List(entity.Type), At: tx.Now, Served: true, Limit: -1})
			if err != nil {
				return nil, err
			}

			all = append(all, headers...)
		}

		return all, nil
	})
}

// ItemStretches divides the public items into stretches of a size, and returns the id that each comes after.
func (p Public) ItemStretches(ctx context.Context, size int) ([]string, error) {
	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) ([]string, error) {
		q := catalog.HeaderQuery{List: catalog.AllItems, At: tx.Now, Served: true, Skip: size - 1, Limit: 2}

		for starts := []string{""}; ; starts = append(starts, q.After) {
			boundary, err := tx.Catalog.Headers(q)
			if err != nil || len(boundary) < 2 {
				return starts, err
			}

			q.After = boundary[0].ID
		}
	})
}
