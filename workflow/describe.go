package workflow

import (
	"platen/workflow/internal/describe"
)

// Card is an item as a list shows it, made without reading every file of a long one.
type Card = describe.Card

// ItemView is an item as staff see it.
type ItemView = describe.ItemView

// Results is one page of a search, with the counts of all that it finds.
type Results = describe.Results

// PageRef names a page by its file's name, which a rescan keeps.
type PageRef = describe.PageRef

// Page is one page of an item.
type Page = describe.Page
