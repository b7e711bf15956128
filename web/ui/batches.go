package ui

import (
	"cmp"
	"context"
	"math"

	"platen/preservation/record"
)

// BatchStepName translates the name of a step, unless a workflow has given it one of its own.
func BatchStepName(ctx context.Context, name string) string {
	return cmp.Or(map[string]string{
		"deliver": T(ctx, "Delivery"), "check": T(ctx, "Automatic checks"), "review": T(ctx, "Quality control"), "describe": T(ctx, "Describing"),
		"approve": T(ctx, "Approval"), "publish": T(ctx, "Publishing"), "rescan": T(ctx, "Rescans"), record.Finished: T(ctx, "Finished"),
	}[name], name)
}

// BatchName returns what a batch is called: by its name, or else by when it was opened.
func BatchName(b *record.Batch) string { return cmp.Or(b.Name, Moment(b.CreatedAt)) }

// ByteSize writes a number of bytes in decimal units.
func ByteSize(ctx context.Context, bytes int64) string {
	size := float64(bytes)
	units := []string{"B", "kB", "MB", "GB", "TB"}
	for ; size >= 1000 && len(units) > 1; units = units[1:] {
		size /= 1000
	}

	return Number(ctx, math.Round(size*10)/10) + "\u00a0" + units[0]
}

// CollectionChoices is a list of collections by their titles.
type CollectionChoices []Option

// CollectionsInReach returns the collections that the user may read or deliver to.
func (r *Request) CollectionsInReach() (choices CollectionChoices, _ error) {
	all, err := r.Service.CollectionsInReach(r, r.User)
	for _, collection := range all {
		choices = append(choices, Option{Value: collection.ID, Label: Title(r, collection)})
	}

	return choices, err
}

// Title returns the title of one of them, or else its id.
func (c CollectionChoices) Title(id string) string {
	for _, choice := range c {
		if choice.Value == id {
			return choice.Label
		}
	}

	return id
}

// OrAll puts a choice of all collections first.
func (c CollectionChoices) OrAll(ctx context.Context) []Option {
	return append([]Option{{Label: T(ctx, "All collections")}}, c...)
}
