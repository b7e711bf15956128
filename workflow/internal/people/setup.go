package people

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"platen/internal/account"
	"platen/workflow/internal/core"
)

// setupKey holds the hashes of the newest links that make the first administrator, and when each ends.
const setupKey = "setup "

// startedTogether is how soon after one server another may start without ending the first one's link.
const startedTogether = 5 * time.Minute

type setupOffer struct {
	SHA256 string    `json:"sha256"`
	Ends   time.Time `json:"ends"`
}

func hashOfToken(token string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(token))) }

// OfferSetup returns a token that makes the first administrator, or "" if there is one. It ends
// any earlier token, except those of the other servers of a cluster that is starting.
func (s *Service) OfferSetup(ctx context.Context) (string, error) {
	return core.UpdateAlone(ctx, s.env, core.System(), core.Edit{}, func(tx *core.Tx) (string, error) {
		done, err := account.HasAdministrator(tx.Catalog.DB())
		if done || err != nil {
			return "", err
		}

		offers, err := setupOffers(tx)
		if err != nil {
			return "", err
		}

		token := strings.ToLower(rand.Text())
		ends := tx.Now.Add(LinkLifetime)
		offers = slices.DeleteFunc(offers, func(o setupOffer) bool { return !s.env.DB.IsPostgres() || ends.Sub(o.Ends) > startedTogether })

		return token, tx.SaveSetting(setupKey+"links", append(offers, setupOffer{SHA256: hashOfToken(token), Ends: ends}))
	})
}

func setupOffers(tx *core.Tx) ([]setupOffer, error) {
	offers, err := core.Setting[[]setupOffer](tx, setupKey, "links")

	return offers, core.UnlessNotFound(err)
}

func checkSetup(tx *core.Tx, token string) error {
	done, err := account.HasAdministrator(tx.Catalog.DB())
	if err != nil {
		return err
	}

	offers, err := setupOffers(tx)
	if err != nil {
		return err
	}

	if done || !slices.ContainsFunc(offers, func(o setupOffer) bool { return o.SHA256 == hashOfToken(token) && !tx.Now.After(o.Ends) }) {
		return account.ErrBadToken
	}

	return nil
}

// CheckSetup returns account.ErrBadToken unless a token can make the first administrator.
func (s *Service) CheckSetup(ctx context.Context, token string) error {
	return core.Check(ctx, s.env, account.User{}, func(tx *core.Tx) error { return checkSetup(tx, token) })
}

// SetUp makes the first administrator, and ends the token. After a refusal the token still works.
func (s *Service) SetUp(ctx context.Context, token, name, email, password string) (account.User, error) {
	if err := s.CheckSetup(ctx, token); err != nil {
		return account.User{}, err
	}

	return core.UpdateAlone(ctx, s.env, core.System(), core.Edit{}, func(tx *core.Tx) (account.User, error) {
		if err := checkSetup(tx, token); err != nil {
			return account.User{}, err
		}

		user, err := account.AddAdministrator(tx.Catalog.DB(), name, email, password)
		if err != nil {
			return user, accountError(err)
		}

		return user, tx.Catalog.DeleteFact(setupKey + "links")
	})
}
