package account

import (
	"context"
	"errors"
	"fmt"
	"net/mail"
	"strings"
	"unicode"
	"unicode/utf8"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"platen/internal/database"
	"platen/internal/ident"
	"platen/internal/text"
)

// Names that histories use for agents that have no account.
const (
	operatorName  = "operator"
	hotFolderName = "hot folder"
	SystemName    = "platen"
)

const maxName = 200

// ErrNoSuchUser means that no account has the name.
var ErrNoSuchUser = errors.New("no such user")

// Store keeps the accounts.
type Store struct{ db *database.DB }

// NewStore returns the accounts in db.
func NewStore(db *database.DB) *Store { return &Store{db: db} }

type userRow struct {
	ID        string
	Name      string
	NameKey   string
	Email     string
	Password  string
	Disabled  bool
	CreatedAt database.Stamp `gorm:"autoCreateTime:false"`
}

func (userRow) TableName() string { return "users" }

type grantRow struct {
	UserID     string `gorm:"primaryKey"`
	Role       Role   `gorm:"primaryKey"`
	Collection string `gorm:"primaryKey"`
}

func (grantRow) TableName() string { return "grants" }

// InputError is a name or an address that an account cannot have. Code is that of its problem.
type InputError struct {
	Field, Code, Value string

	message string
}

func (e *InputError) Error() string { return e.message }

// AddUser creates an account. Histories name the user, so the name never changes.
func (s *Store) AddUser(ctx context.Context, name, email string, grants ...Grant) (user User, err error) {
	err = s.db.Write(ctx, func(tx *gorm.DB) error {
		user, err = addUser(tx, userRow{Name: name, Email: email}, grants)

		return err
	})

	return user, err
}

func addUser(tx *gorm.DB, row userRow, grants []Grant) (User, error) {
	row.ID = ident.New()
	row.CreatedAt = database.StampOf(database.Now())
	row.Name = strings.TrimSpace(row.Name)
	row.Email = strings.TrimSpace(row.Email)
	row.NameKey = text.Fold(row.Name)

	if row.Name == "" || len(row.Name) > maxName || !utf8.ValidString(row.Name) || strings.ContainsFunc(row.Name, unicode.IsControl) {
		return User{}, &InputError{"name", "bad-user-name", row.Name, fmt.Sprintf("a user name is 1 to %d bytes of text on one line", maxName)}
	}

	if row.NameKey == operatorName || row.NameKey == hotFolderName || row.NameKey == SystemName {
		return User{}, &InputError{"name", "name-taken", row.Name, fmt.Sprintf("the name %q is reserved; choose another", row.Name)}
	}

	if err := checkEmail(row.Email); err != nil {
		return User{}, err
	}

	err := tx.Create(&row).Error
	if errors.Is(err, gorm.ErrDuplicatedKey) {
		return User{}, &InputError{"name", "name-taken", row.Name, fmt.Sprintf("there is already a user named %q", row.Name)}
	}

	if err != nil {
		return User{}, fmt.Errorf("adding the user %q: %w", row.Name, err)
	}

	if err := addGrants(tx, row.ID, grants); err != nil {
		return User{}, err
	}

	return withGrants(tx, row)
}

// checkEmail takes a bare address only, since people sign in with it.
func checkEmail(email string) error {
	if parsed, err := mail.ParseAddress(email); email != "" && (err != nil || parsed.Address != email) {
		return &InputError{"email", "bad-email", email, fmt.Sprintf("%q is not an email address", email)}
	}

	return nil
}

// SetEmail gives a user another address, or none.
func (s *Store) SetEmail(ctx context.Context, name, email string) error {
	email = strings.TrimSpace(email)

	return s.changeUser(ctx, name, func(tx *gorm.DB, id string) error {
		if err := checkEmail(email); err != nil {
			return err
		}

		return tx.Model(&userRow{ID: id}).Update("email", email).Error
	})
}

// User returns the account with a name, whatever its case.
func (s *Store) User(ctx context.Context, name string) (User, error) {
	return s.readUser(ctx, func(tx *gorm.DB) (userRow, error) { return userNamed(tx, name) })
}

// readUser returns the account that find gives, with its roles.
func (s *Store) readUser(ctx context.Context, find func(*gorm.DB) (userRow, error)) (user User, err error) {
	err = s.db.Read(ctx, func(tx *gorm.DB) error {
		row, err := find(tx)
		if err != nil {
			return err
		}

		user, err = withGrants(tx, row)

		return err
	})

	return user, err
}

// Users returns all accounts, by name.
func (s *Store) Users(ctx context.Context) (users []User, err error) {
	err = s.db.Read(ctx, func(tx *gorm.DB) error {
		var rows []userRow
		if err := tx.Order("name_key").Find(&rows).Error; err != nil {
			return fmt.Errorf("listing the users: %w", err)
		}

		for _, row := range rows {
			user, err := withGrants(tx, row)
			if err != nil {
				return err
			}

			users = append(users, user)
		}

		return nil
	})

	return users, err
}

// Grant gives a user roles.
func (s *Store) Grant(ctx context.Context, name string, grants ...Grant) error {
	return s.changeUser(ctx, name, func(tx *gorm.DB, id string) error { return addGrants(tx, id, grants) })
}

// Revoke takes roles away.
func (s *Store) Revoke(ctx context.Context, name string, grants ...Grant) error {
	return s.changeUser(ctx, name, func(tx *gorm.DB, id string) error {
		for _, g := range grants {
			result := tx.Where("user_id = ? AND role = ? AND collection = ?", id, g.Role, g.Collection).Delete(&grantRow{})
			if result.Error != nil {
				return fmt.Errorf("revoking the role %s: %w", g, result.Error)
			}

			if result.RowsAffected == 0 {
				return fmt.Errorf("%s does not have the role %s", name, g)
			}
		}

		return nil
	})
}

// SetDisabled shuts a user out, or lets them back in.
func (s *Store) SetDisabled(ctx context.Context, name string, disabled bool) error {
	return s.changeUser(ctx, name, func(tx *gorm.DB, id string) error {
		return tx.Model(&userRow{ID: id}).Update("disabled", disabled).Error
	})
}

func (g Grant) String() string {
	if g.Collection == Everywhere {
		return string(g.Role) + " everywhere"
	}

	return string(g.Role) + " in " + g.Collection
}

func (s *Store) changeUser(ctx context.Context, name string, change func(tx *gorm.DB, id string) error) error {
	return s.db.Write(ctx, func(tx *gorm.DB) error {
		row, err := userNamed(tx, name)
		if err != nil {
			return err
		}

		return change(tx, row.ID)
	})
}

func addGrants(tx *gorm.DB, userID string, grants []Grant) error {
	for _, g := range grants {
		if _, err := ParseRole(string(g.Role)); err != nil {
			return err
		}

		row := grantRow{UserID: userID, Role: g.Role, Collection: g.Collection}
		if err := tx.Clauses(clause.OnConflict{DoNothing: true}).Create(&row).Error; err != nil {
			return fmt.Errorf("granting the role %s: %w", g, err)
		}
	}

	return nil
}

// Named returns an account as a transaction sees it.
func Named(tx *gorm.DB, name string) (User, error) {
	switch name {
	case operatorName:
		return Operator(), nil
	case hotFolderName:
		return HotFolder(), nil
	}

	row, err := userNamed(tx, name)
	if err != nil {
		return User{}, err
	}

	return withGrants(tx, row)
}

func userNamed(tx *gorm.DB, name string) (userRow, error) {
	var row userRow

	err := tx.Take(&row, "name_key = ?", text.Fold(name)).Error
	if errors.Is(err, gorm.ErrRecordNotFound) {
		return userRow{}, fmt.Errorf("%w: %q", ErrNoSuchUser, name)
	}

	if err != nil {
		return userRow{}, fmt.Errorf("looking up a user: %w", err)
	}

	return row, nil
}

func withGrants(tx *gorm.DB, row userRow) (User, error) {
	user := User{ID: row.ID, Name: row.Name, Email: row.Email, Disabled: row.Disabled, HasPassword: row.Password != "", Grants: []Grant{}}
	err := tx.Model(&grantRow{}).Where("user_id = ?", row.ID).Order("collection, role").Find(&user.Grants).Error
	if err != nil {
		return User{}, fmt.Errorf("reading the roles of %s: %w", row.Name, err)
	}

	return user, nil
}
