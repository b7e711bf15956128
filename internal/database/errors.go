package database

import (
	"fmt"

	"gorm.io/gorm"
)

// nameStatementsInErrors has each error of the ORM say what was being done, and to which table.
// It adds no SQL and no values, which may hold secrets.
func nameStatementsInErrors(orm *gorm.DB) error {
	type registry interface {
		Register(name string, callback func(*gorm.DB)) error
	}

	callbacks := orm.Callback()

	for doing, last := range map[string]registry{
		"reading":        callbacks.Query().After("*"),
		"inserting into": callbacks.Create().After("*"),
		"updating":       callbacks.Update().After("*"),
		"deleting from":  callbacks.Delete().After("*"),
	} {
		err := last.Register("platen:name_statement", func(statement *gorm.DB) {
			if statement.Error != nil && statement.Statement.Table != "" {
				statement.Error = fmt.Errorf("%s the table %s: %w", doing, statement.Statement.Table, statement.Error)
			}
		})
		if err != nil {
			return fmt.Errorf("setting up the ORM: %w", err)
		}
	}

	return nil
}
