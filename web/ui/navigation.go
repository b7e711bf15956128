package ui

import (
	"context"

	"platen/internal/account"
	"platen/web/assets"
)

// Section is the part of the navigation that a page belongs to, by its path.
type Section string

// The sections for staff, and those for readers.
const (
	Dashboard Section = "/staff"
	Deliver   Section = "/staff/deliver"
	Batches   Section = "/staff/batches"
	Items     Section = "/staff/items"
	Records   Section = "/staff/records"
	Settings  Section = "/staff/settings"

	Collections Section = "/"
	Search      Section = "/search"
	Inventory   Section = "/inventory"
)

// Link is an entry of a navigation.
type Link struct {
	Label, URL string
	Current    bool
}

// May reports whether the user holds a permission in any collection.
func May(ctx context.Context, permission account.Permission) bool {
	everywhere, collections := User(ctx).Scope(permission)

	return everywhere || len(collections) > 0
}

func navigation(ctx context.Context, current Section) (links []Link) {
	add := func(shown bool, section Section, label string) {
		if shown {
			links = append(links, Link{Label: label, URL: To(ctx, string(section)), Current: section == current})
		}
	}

	staff := User(ctx).ID != ""

	add(!staff, Collections, T(ctx, "Collections"))
	add(!staff, Search, T(ctx, "Search"))
	add(!staff, Inventory, T(ctx, "Inventory"))
	add(staff, Dashboard, T(ctx, "Dashboard"))
	add(May(ctx, account.Deliver), Deliver, T(ctx, "Deliver"))
	add(staff, Batches, T(ctx, "Batches"))
	add(May(ctx, account.Read), Items, T(ctx, "Items"))
	add(May(ctx, account.Read), Records, T(ctx, "Inventory"))
	add(User(ctx).Can(account.Administer, account.Everywhere), Settings, T(ctx, "Settings"))

	return links
}

// HasScripts reports whether pages can have scripts. Without them they must still work, with forms and still images.
func HasScripts() bool { return assets.HasScripts() }

func asset(ctx context.Context, name string) string { return To(ctx, assets.Path(name)) }

func scriptsClass() string {
	if HasScripts() {
		return "scripts"
	}

	return "no-scripts"
}
