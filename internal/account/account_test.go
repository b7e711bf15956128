package account_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"platen/internal/account"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestMain(m *testing.M) { testbed.Main(m) }

func TestARoleHoldsOnlyWhereItIsGranted(t *testing.T) {
	user := account.User{Grants: []account.Grant{{Role: account.Librarian, Collection: "maps"}, {Role: account.ReadOnly}}}

	testbed.Equal(t, "permissions", []bool{
		user.Can(account.Describe, "maps"), user.Can(account.Read, "books"),
		user.Can(account.Describe, "books"), user.Can(account.Describe, account.Everywhere),
		user.Can(account.Deliver, "books"), account.User{}.Can(account.Read, account.Everywhere),
	}, []bool{true, true, false, false, false, false})
}

func TestTokens(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		db, ctx := backend.Database(t, c), t.Context()
		store := account.NewStore(db)

		user, err := store.AddUser(ctx, "Estudi", "", account.Grant{Role: account.Studio, Collection: "maps"})
		testbed.OK(t, err)

		issue := func(kind account.Kind, lifetime time.Duration) string {
			secret, err := store.Issue(ctx, "estudi", kind, "test", lifetime)
			testbed.OK(t, err)

			return secret
		}
		refused := func(why string, kind account.Kind, secret string) {
			t.Helper()

			if _, err := store.Authenticate(ctx, kind, secret); !errors.Is(err, account.ErrBadToken) {
				t.Errorf("a token that is %s gives %v", why, err)
			}
		}

		secret, link := issue(account.API, 0), issue(account.Link, time.Hour)

		got, err := store.Authenticate(ctx, account.API, secret)
		testbed.OK(t, err)
		testbed.Equal(t, "user", got, user)

		var rows []map[string]any

		testbed.OK(t, db.Read(ctx, func(tx *gorm.DB) error { return tx.Table("tokens").Find(&rows).Error }))

		if len(rows) != 2 || strings.Contains(fmt.Sprint(rows), strings.TrimPrefix(secret, "platen_")) {
			t.Errorf("stored: %v", rows)
		}

		refused("unknown", account.API, secret+"x")
		refused("of another kind", account.API, link)
		refused("expired", account.API, issue(account.API, -time.Second))

		_, err = store.Spend(ctx, account.Link, link)
		testbed.OK(t, err)
		refused("spent", account.Link, link)

		testbed.OK(t, store.SetDisabled(ctx, "Estudi", true))
		refused("a disabled user's", account.API, secret)
		testbed.OK(t, store.SetDisabled(ctx, "Estudi", false))

		tokens, err := store.Tokens(ctx)
		testbed.OK(t, err)
		testbed.OK(t, store.RevokeToken(ctx, tokens[0].ID))
		refused("revoked", account.API, secret)

		if _, err := store.AddUser(ctx, "ESTUDI", ""); err == nil {
			t.Error("two users have one name")
		}
	})
}
