// Package account keeps users, the roles granted to them, and their tokens.
// It says what each role allows; the use cases say what each action needs.
package account

import (
	"fmt"
	"slices"
)

// Role is a set of permissions that is granted on one collection or on all.
type Role string

// The roles.
const (
	Admin     Role = "admin"
	Librarian Role = "librarian"
	Reviewer  Role = "reviewer"
	Studio    Role = "studio"
	ReadOnly  Role = "read-only"
)

// Permission is something that a role may do in a collection.
type Permission string

// The permissions.
const (
	Read       Permission = "read"       // see everything, drafts and masters included
	Deliver    Permission = "deliver"    // send scans, and see one's own
	Review     Permission = "review"     // accept pages, and send them back
	Describe   Permission = "describe"   // edit, publish and withdraw
	Administer Permission = "administer" // set up profiles, vocabularies and catalogues
)

// Everywhere stands for all collections, and for the records that belong to none.
const Everywhere = ""

var permissions = map[Role][]Permission{
	Admin:     {Read, Deliver, Review, Describe, Administer},
	Librarian: {Read, Deliver, Describe},
	Reviewer:  {Read, Review},
	Studio:    {Deliver},
	ReadOnly:  {Read},
}

// ParseRole checks the name of a role.
func ParseRole(name string) (Role, error) {
	if permissions[Role(name)] == nil {
		return "", fmt.Errorf("%q is not a role; choose admin, librarian, reviewer, studio or read-only", name)
	}

	return Role(name), nil
}

// Grant gives a role on a collection.
type Grant struct {
	Role       Role   `json:"role"`
	Collection string `json:"collection,omitempty" doc:"Absent when the role holds everywhere"`
}

// User is a person or a program that works in Platen. The zero User is the
// public, and may do nothing.
type User struct {
	ID       string  `json:"id"`
	Name     string  `json:"name"`
	Email    string  `json:"email,omitempty"`
	Disabled bool    `json:"disabled"`
	Grants   []Grant `json:"grants"`

	HasPassword bool `json:"-"`
}

// Operator returns the administrator who has no account: the holder of
// PLATEN_ADMIN_TOKEN.
func Operator() User {
	return User{ID: operatorName, Name: operatorName, Grants: []Grant{{Role: Admin}}}
}

// HotFolder returns the studio that has no account: whoever puts files in the hot folder.
func HotFolder() User {
	return User{ID: hotFolderName, Name: hotFolderName, Grants: []Grant{{Role: Studio}}}
}

// Acts reports whether the user has a role in a collection. An administrator has them all.
func (u User) Acts(role Role, collection string) bool {
	return !u.Disabled && slices.ContainsFunc(u.Grants, func(g Grant) bool {
		return (g.Role == role || g.Role == Admin) && (g.Collection == Everywhere || g.Collection == collection)
	})
}

// Can reports whether the user holds a permission in a collection.
func (u User) Can(permission Permission, collection string) bool {
	everywhere, collections := u.Scope(permission)

	return everywhere || slices.Contains(collections, collection)
}

// Scope returns where the user holds a permission.
func (u User) Scope(permission Permission) (everywhere bool, collections []string) {
	for _, grant := range u.Grants {
		if u.Disabled || !slices.Contains(permissions[grant.Role], permission) {
			continue
		}

		if grant.Collection == Everywhere {
			return true, nil
		}
		collections = append(collections, grant.Collection)
	}

	return false, collections
}
