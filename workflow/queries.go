package workflow

import "platen/preservation/catalog"

// The queries that the use cases take and the pages that they return. They have
// names here so that no caller imports the catalogue, which checks no permission.

// Filter says which items a search finds.
type Filter = catalog.Filter

// ItemQuery asks for one page of items.
type ItemQuery = catalog.ItemQuery

// RecordQuery asks for one page of records.
type RecordQuery = catalog.RecordQuery

// BatchQuery asks for one page of batches.
type BatchQuery = catalog.BatchQuery

// Paged is one page of a list.
type Paged[T any] = catalog.Page[T]

// FacetCount is how many of the items found have one value.
type FacetCount = catalog.FacetCount

// BatchProgress counts a batch's files by the state of the work on them.
type BatchProgress = catalog.Progress

// BatchVerdicts counts a batch's files by their review.
type BatchVerdicts = catalog.Verdicts

// HeaderQuery asks for one page of a list that can be harvested.
type HeaderQuery = catalog.HeaderQuery

// Header is an entry of such a list, without its metadata.
type Header = catalog.Header

// HarvestList names such a list: one of items, or the type of its records.
type HarvestList = catalog.List

// The lists of items.
const (
	AllItems       = catalog.AllItems
	EuropeanaItems = catalog.EuropeanaItems // those that make valid EDM
)
