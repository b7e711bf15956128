package account

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"
	"time"

	"gorm.io/gorm"

	"platen/internal/database"
	"platen/internal/ident"
)

// Kind says where a token is accepted. No kind works in place of another.
type Kind string

// The kinds of token.
const (
	API     Kind = "api"     // in an Authorization header
	Link    Kind = "link"    // in a sign-in link, once
	Session Kind = "session" // in a browser's cookie
	Reset   Kind = "reset"   // beside a session that began with a link, to choose a password without the old one
)

// ErrBadToken means that a token is unknown, expired or revoked, or its user disabled.
var ErrBadToken = errors.New("the token is not valid")

// Token describes a secret, of which only the hash is kept.
type Token struct {
	ID        string    `json:"id"`
	User      string    `json:"user"`
	Label     string    `json:"label"`
	CreatedAt time.Time `json:"createdAt"`
	ExpiresAt time.Time `json:"expiresAt,omitzero"`
}

type tokenRow struct {
	ID        string
	UserID    string
	Kind      Kind
	Label     string
	SHA256    string         `gorm:"column:sha256"`
	CreatedAt database.Stamp `gorm:"autoCreateTime:false"`
	ExpiresAt database.Stamp
	User      userRow
}

func (tokenRow) TableName() string { return "tokens" }

// hashOf needs no salt or stretching, because a secret has 130 random bits.
func hashOf(secret string) string {
	sum := sha256.Sum256([]byte(secret))

	return hex.EncodeToString(sum[:])
}

// Issue makes a token for a user and returns its secret, which cannot be shown
// again. A lifetime of zero never ends.
func (s *Store) Issue(ctx context.Context, name string, kind Kind, label string, lifetime time.Duration) (string, error) {
	secret := "platen_" + strings.ToLower(rand.Text())
	now := database.Now()

	row := tokenRow{ID: ident.New(), Kind: kind, Label: label, SHA256: hashOf(secret), CreatedAt: database.StampOf(now)}
	if lifetime != 0 {
		row.ExpiresAt = database.StampOf(now.Add(lifetime))
	}

	return secret, s.changeUser(ctx, name, func(tx *gorm.DB, id string) error {
		if err := tx.Delete(&tokenRow{}, "expires_at > 0 AND expires_at < ?", row.CreatedAt).Error; err != nil {
			return fmt.Errorf("removing expired tokens: %w", err)
		}

		row.UserID = id

		return tx.Omit("User").Create(&row).Error
	})
}

// Authenticate returns the user whose token this is.
func (s *Store) Authenticate(ctx context.Context, kind Kind, secret string) (User, error) {
	return s.readUser(ctx, func(tx *gorm.DB) (userRow, error) {
		var row tokenRow

		err := tx.Joins("User").
			Where("sha256 = ? AND kind = ?", hashOf(secret), kind).
			Where("expires_at = 0 OR expires_at > ?", database.StampOf(database.Now())).
			Take(&row).Error
		if errors.Is(err, gorm.ErrRecordNotFound) || row.User.Disabled {
			return userRow{}, ErrBadToken
		}

		if err != nil {
			return userRow{}, fmt.Errorf("looking up a token: %w", err)
		}

		return row.User, nil
	})
}

// Spend is Authenticate that also ends the token. Of two callers, one succeeds.
func (s *Store) Spend(ctx context.Context, kind Kind, secret string) (User, error) {
	user, err := s.Authenticate(ctx, kind, secret)
	if err != nil {
		return User{}, err
	}

	if err := s.deleteToken(ctx, ErrBadToken, "sha256 = ?", hashOf(secret)); err != nil {
		return User{}, err
	}

	return user, nil
}

// RevokeToken ends the token with an id.
func (s *Store) RevokeToken(ctx context.Context, id string) error {
	return s.deleteToken(ctx, fmt.Errorf("there is no token with the id %q", id), "id = ?", id)
}

func (s *Store) deleteToken(ctx context.Context, ifMissing error, condition, value string) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error {
		result := tx.Where(condition, value).Delete(&tokenRow{})
		if result.Error != nil {
			return fmt.Errorf("removing a token: %w", result.Error)
		}

		if result.RowsAffected == 0 {
			return ifMissing
		}

		return nil
	})
}

// Tokens returns the API tokens, oldest first.
func (s *Store) Tokens(ctx context.Context) ([]Token, error) {
	var rows []tokenRow

	err := s.db.Read(ctx, func(tx *gorm.DB) error {
		return tx.Joins("User").Where("kind = ?", API).Order("tokens.id").Find(&rows).Error
	})
	if err != nil {
		return nil, fmt.Errorf("listing the tokens: %w", err)
	}

	tokens := make([]Token, len(rows))
	for i, row := range rows {
		tokens[i] = Token{ID: row.ID, User: row.User.Name, Label: row.Label, CreatedAt: row.CreatedAt.Time(), ExpiresAt: row.ExpiresAt.Time()}
	}

	return tokens, nil
}
