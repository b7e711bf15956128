package describe

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// ShownFiles returns the files that an item shows: the current ones, except that in a published item a page stays until
// its rescan has been rendered and released. catalog.Tx.ShowsOtherPages must count no page that this leaves out.
func ShownFiles(item *record.Item, files []*record.File) []*record.File {
	var pages []*record.File

	lastRendered := map[string]*record.File{}

	for _, file := range files {
		name := text.Key(file.Name)

		switch {
		case file.Standing == record.Removed:
			delete(lastRendered, name)
		case file.Preview.State == record.Ready && !file.Held:
			lastRendered[name] = file
		}

		switch {
		case file.Standing != record.Current:
		case item.Status != record.Published:
			pages = append(pages, file)
		case !file.Held || lastRendered[name] != nil:
			pages = append(pages, cmp.Or(lastRendered[name], file))
		}
	}

	return pages
}

// CheckFiles reports the pages that could not be rendered. One blocks publishing, unless all that it lacks is libvips;
// it does not make a published item invalid.
func CheckFiles(item *record.Item, files []*record.File) record.Problems {
	var problems record.Problems

	for _, file := range files {
		if file.Standing != record.Current || file.Preview.State != record.Failed {
			continue
		}

		args := profile.Args{"Name": file.Name, "Reason": file.Preview.Reason}
		if item.Status == record.Published || file.Preview.NeedsLibvips {
			problems = append(problems, profile.Doubt("files", "file-not-shown", args))
		} else {
			problems = append(problems, profile.Fault("files", "file-failed", args))
		}
	}

	return problems
}

// IndexFiles tells the search which fields an item's files give it, after a change to one of them.
func IndexFiles(tx *core.Tx, item *record.Item) error {
	files, err := tx.Catalog.Files(item)
	if err != nil {
		return err
	}

	return tx.Catalog.SetMeasured(item.ID, profile.GivenBy(ShownFiles(&record.Item{}, files)), false)
}

// BatchesHolding returns the batches whose workflows hold some of the files back from the public.
func BatchesHolding(files []*record.File) []string {
	return BatchesFollowed(slices.DeleteFunc(slices.Clone(files), func(f *record.File) bool { return !f.Held }))
}

// BatchesFollowed returns the ids of the batches whose workflows the files follow.
func BatchesFollowed(files []*record.File) (ids []string) {
	for _, file := range files {
		if file.Standing == record.Current && file.Follows != "" && !slices.Contains(ids, file.Follows) {
			ids = append(ids, file.Follows)
		}
	}

	return ids
}

// ReleaseFiles marks the current files as public, and returns those that were held. A version that was replaced while
// it was held stays held.
func ReleaseFiles(files []*record.File) (released []string) {
	for _, file := range files {
		if file.Held && file.Standing == record.Current {
			file.Held = false
			released = append(released, file.ID)
		}
	}

	return released
}

// withoutHeld leaves out the versions that have not been released to the public.
func withoutHeld(files []*record.File) []*record.File {
	public := map[string]int{}

	for _, file := range files {
		if !file.Held {
			public[text.Key(file.Name)] = file.Version
		}
	}

	return slices.DeleteFunc(slices.Clone(files), func(f *record.File) bool { return f.Held && f.Version > public[text.Key(f.Name)] })
}

// CurrentFiles returns the files that have been neither replaced nor removed.
func CurrentFiles(files []*record.File) []*record.File {
	return slices.DeleteFunc(slices.Clone(files), func(f *record.File) bool { return f.Standing != record.Current })
}

// ItemName is what people call an item.
func ItemName(item *record.Item) string { return cmp.Or(item.LocalID, item.ID) }

// DeliveryPath returns the path under which a delivery without a pattern would bring a file.
func DeliveryPath(item *record.Item, file *record.File) string {
	if item.LocalID == strings.TrimSuffix(file.Name, path.Ext(file.Name)) {
		return file.Name
	}

	return cmp.Or(item.LocalID, item.ID) + "/" + file.Name
}
