package account

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"gorm.io/gorm"

	"platen/internal/database"
	"platen/internal/text"
)

// Limits on a password, in characters.
const (
	MinPassword = 12
	MaxPassword = 1000
)

// Limits on failed attempts within attemptWindow. Many people may share an address.
const (
	attemptsByName    = 10
	attemptsByAddress = 100
	attemptWindow     = 15 * time.Minute
)

// The ways in which a password can be refused.
var (
	ErrWrongPassword   = errors.New("the name or the password is wrong")
	ErrTooManyAttempts = errors.New("too many attempts to sign in")
	ErrWeakPassword    = fmt.Errorf("a password has %d to %d characters", MinPassword, MaxPassword)
)

// hashing bounds the memory of hashing passwords, which takes 19 MiB each.
var hashing = make(chan struct{}, 2)

// passwordScheme is Argon2id with OWASP's lowest recommended cost, in the PHC string format.
const passwordScheme = "$argon2id$v=19$m=19456,t=2,p=1$"

func hashPassword(password, salt string) string {
	hashing <- struct{}{}
	defer func() { <-hashing }()

	encode := base64.RawStdEncoding.EncodeToString

	return passwordScheme + encode([]byte(salt)) + "$" + encode(argon2.IDKey([]byte(text.Key(password)), []byte(salt), 2, 19456, 1, 32))
}

// matchesPassword takes as long for an account that has no password, or is not there.
func matchesPassword(stored, password string) bool {
	encodedSalt, _, _ := strings.Cut(strings.TrimPrefix(stored, passwordScheme), "$")
	salt, _ := base64.RawStdEncoding.DecodeString(encodedSalt)

	return subtle.ConstantTimeCompare([]byte(hashPassword(password, string(salt))), []byte(stored)) == 1
}

// CheckPassword says why a password cannot be chosen, or returns nil.
func CheckPassword(password string) error {
	n := utf8.RuneCountInString(password)
	if n < MinPassword || n > MaxPassword {
		return ErrWeakPassword
	}

	return nil
}

// SetPassword gives a user a password, and ends their sessions and sign-in links.
func (s *Store) SetPassword(ctx context.Context, name, password string) error {
	if err := CheckPassword(password); err != nil {
		return err
	}

	hash := hashPassword(password, rand.Text())

	return s.changeUser(ctx, name, func(tx *gorm.DB, id string) error {
		if err := tx.Delete(&tokenRow{}, "user_id = ? AND kind <> ?", id, API).Error; err != nil {
			return fmt.Errorf("ending the sessions of %s: %w", name, err)
		}

		return tx.Model(&userRow{ID: id}).Update("password", hash).Error
	})
}

// SignIn returns the user with a name or email address and a password. from is where the attempt comes from.
func (s *Store) SignIn(ctx context.Context, name, password, from string) (User, error) {
	var row userRow

	user, err := s.readUser(ctx, func(tx *gorm.DB) (_ userRow, err error) {
		row, err = userNamed(tx, name)
		if errors.Is(err, ErrNoSuchUser) {
			row, err = userWithEmail(tx, name)
		}

		return row, err
	})
	if err != nil && !errors.Is(err, ErrNoSuchUser) {
		return User{}, err
	}

	// An attempt is counted before it is tried, so that many at once cannot pass the limit.
	byName := hashOf("name " + text.Fold(name))
	byAddress := hashOf("address " + from)
	if row.ID != "" {
		byName = hashOf("user " + row.ID)
	}

	if err := s.countAttempt(ctx, map[string]int{byName: attemptsByName, byAddress: attemptsByAddress}); err != nil {
		return User{}, err
	}

	if len(password) > 4*MaxPassword || !matchesPassword(row.Password, password) || row.Disabled {
		return User{}, ErrWrongPassword
	}

	if err := s.forgetAttempts(ctx, byName, byAddress); err != nil {
		return User{}, fmt.Errorf("clearing the attempts to sign in: %w", err)
	}

	return user, nil
}

// forgetAttempts clears a user's count after a success, and takes that one attempt off the count of their address.
func (s *Store) forgetAttempts(ctx context.Context, byName, byAddress string) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error {
		if err := tx.Exec("DELETE FROM attempts WHERE source = ?", byName).Error; err != nil {
			return err
		}

		return tx.Exec("UPDATE attempts SET count = count - 1 WHERE source = ?", byAddress).Error
	})
}

func (s *Store) countAttempt(ctx context.Context, limits map[string]int) error {
	const count = `INSERT INTO attempts (source, count, since) VALUES (?, 1, ?)
		ON CONFLICT (source) DO UPDATE SET count = attempts.count + 1 RETURNING count`

	now := database.Now()

	return s.db.Write(ctx, func(tx *gorm.DB) error {
		if err := database.Serialize(tx, "attempts", false); err != nil {
			return err
		}

		if err := tx.Exec("DELETE FROM attempts WHERE since < ?", database.StampOf(now.Add(-attemptWindow))).Error; err != nil {
			return fmt.Errorf("removing old attempts to sign in: %w", err)
		}

		for source, limit := range limits {
			var made int
			if err := tx.Raw(count, source, database.StampOf(now)).Scan(&made).Error; err != nil {
				return fmt.Errorf("counting an attempt to sign in: %w", err)
			}

			if made > limit {
				return ErrTooManyAttempts
			}
		}

		return nil
	})
}

// WithEmail returns the one account that has an email address.
func (s *Store) WithEmail(ctx context.Context, email string) (User, error) {
	return s.readUser(ctx, func(tx *gorm.DB) (userRow, error) { return userWithEmail(tx, email) })
}

func userWithEmail(tx *gorm.DB, email string) (userRow, error) {
	var rows []userRow

	err := tx.Limit(2).Find(&rows, "email <> '' AND LOWER(email) = ?", strings.ToLower(strings.TrimSpace(email))).Error
	if err != nil {
		return userRow{}, fmt.Errorf("looking up an email address: %w", err)
	}

	if len(rows) != 1 {
		return userRow{}, fmt.Errorf("%w: %q", ErrNoSuchUser, email)
	}

	return rows[0], nil
}
