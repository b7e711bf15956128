package account

import (
	"crypto/rand"
	"fmt"

	"gorm.io/gorm"
)

// HasAdministrator reports whether any account has been made an administrator of everything.
// One that is disabled counts: shutting it out must not open the first run again.
func HasAdministrator(tx *gorm.DB) (bool, error) {
	var count int64

	err := tx.Model(&grantRow{}).Where("role = ? AND collection = ?", Admin, Everywhere).Count(&count).Error
	if err != nil {
		return false, fmt.Errorf("counting the administrators: %w", err)
	}

	return count > 0, nil
}

// AddAdministrator makes an administrator of everything, with a password, as part of a transaction.
func AddAdministrator(tx *gorm.DB, name, email, password string) (User, error) {
	if err := CheckPassword(password); err != nil {
		return User{}, err
	}

	return addUser(tx, userRow{Name: name, Email: email, Password: hashPassword(password, rand.Text())}, []Grant{{Role: Admin}})
}
