package core

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/riverqueue/river"

	"platen/internal/account"
	"platen/internal/database"
	"platen/preservation/catalog"
	"platen/preservation/profile"
)

// Edit holds the precondition and the reason of a change.
type Edit struct {
	// From lists the revisions that the change may start from; none means any.
	From []int

	Reason string
}

// Tx is one user's transaction.
type Tx struct {
	Catalog *catalog.Tx
	User    account.User
	Edit    Edit
	Now     time.Time

	URLs      URLs
	Settle    time.Duration
	MainStore string // its name in the catalogue

	Changes Changes

	env      *Env
	cache    map[cacheKey]any // nil unless CacheRecords has been called
	afterEnd []func()
}

// Run calls fn in a transaction that begin starts, and returns its result. Most callers want View, Update or UpdateAlone.
func Run[T any](
	ctx context.Context, env *Env, begin func(context.Context, func(*catalog.Tx) error) error, by account.User, edit Edit, fn func(*Tx) (T, error),
) (T, error) {
	var result T

	if err := Refuse("The change cannot be saved", profile.CheckLine("reason", edit.Reason)); err != nil {
		return result, err
	}

	edit.Reason = strings.TrimSpace(edit.Reason) // or a space would count as a reason
	tx := &Tx{User: by, Edit: edit, URLs: env.URLs, Settle: env.Settle, MainStore: env.Archive.String(), env: env}

	defer func() {
		for _, call := range tx.afterEnd {
			call()
		}
	}()

	err := begin(ctx, func(begun *catalog.Tx) (err error) {
		tx.Catalog = begun
		tx.Now = database.Now()

		result, err = fn(tx)
		if err != nil {
			return err
		}

		return env.Hooks.BeforeCommit(ctx, tx)
	})

	return result, err
}

// View reads as a user.
func View[T any](ctx context.Context, env *Env, by account.User, fn func(*Tx) (T, error)) (T, error) {
	return Run(ctx, env, env.Catalog.View, by, Edit{}, func(tx *Tx) (T, error) {
		tx.CacheRecords()

		return fn(tx)
	})
}

// Update changes items and files as a user.
func Update[T any](ctx context.Context, env *Env, by account.User, edit Edit, fn func(*Tx) (T, error)) (T, error) {
	return Run(ctx, env, env.Catalog.Update, by, edit, fn)
}

// UpdateAlone changes records as a user.
func UpdateAlone[T any](ctx context.Context, env *Env, by account.User, edit Edit, fn func(*Tx) (T, error)) (T, error) {
	return Run(ctx, env, env.Catalog.UpdateAlone, by, edit, fn)
}

// System is the user of background work.
func System() account.User {
	return account.User{ID: account.SystemName, Name: account.SystemName, Grants: account.Operator().Grants}
}

// CheckFresh refuses a change that started from another revision than the present one.
func (tx *Tx) CheckFresh(id string, revision int) error {
	if len(tx.Edit.From) == 0 || slices.Contains(tx.Edit.From, revision) {
		return nil
	}

	return Fail(ErrStale, "%s has changed since it was read and is now at revision %d; read it again and repeat the change", id, revision)
}

// Administer makes a change that only an administrator of everything may make.
func Administer[T any](ctx context.Context, env *Env, by account.User, fn func(*Tx) (T, error)) (T, error) {
	return UpdateAlone(ctx, env, by, Edit{}, func(tx *Tx) (result T, _ error) {
		if err := tx.Require(account.Administer, account.Everywhere); err != nil {
			return result, err
		}

		return fn(tx)
	})
}

// Enqueue adds a job, which runs only if the transaction commits.
func (tx *Tx) Enqueue(job river.JobArgs) error { return tx.env.Queue.Add(tx.Catalog.DB(), job) }

// AfterEnd has a function called once the transaction has committed or rolled back.
func (tx *Tx) AfterEnd(call func()) { tx.afterEnd = append(tx.afterEnd, call) }

// Anonymous returns the transaction for reading as the public. It has no base URL, so that it gives the same output on
// every node. It caches records, so it must not outlive a change to one.
func (tx *Tx) Anonymous() *Tx {
	anonymous := &Tx{Catalog: tx.Catalog, Now: tx.Now}
	anonymous.CacheRecords()

	return anonymous
}

// UpdateAsSystem is Update for background work that has no result.
func UpdateAsSystem(ctx context.Context, env *Env, fn func(*Tx) error) error {
	_, err := Update(ctx, env, System(), Edit{}, withoutResult(fn))

	return err
}

// UpdateAloneAsSystem is UpdateAlone for background work that has no result.
func UpdateAloneAsSystem(ctx context.Context, env *Env, fn func(*Tx) error) error {
	_, err := UpdateAlone(ctx, env, System(), Edit{}, withoutResult(fn))

	return err
}

// Check is View for a function that only returns an error.
func Check(ctx context.Context, env *Env, by account.User, fn func(*Tx) error) error {
	_, err := View(ctx, env, by, withoutResult(fn))

	return err
}

func withoutResult(fn func(*Tx) error) func(*Tx) (struct{}, error) {
	return func(tx *Tx) (struct{}, error) { return struct{}{}, fn(tx) }
}
