package inventory

import (
	"slices"
	"strings"

	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

const mostPictures = 24

// picture is a scan that could illustrate a collection.
type picture struct{ item, file, title string }

// findPictures offers the first page of each item that a search finds, or the pages of the only one.
func (s *recordForm) findPictures(r *ui.Request) error {
	words := s.form.Text("find")
	filter := workflow.Filter{Collection: s.ID, Words: strings.ToValidUTF8(words[:min(len(words), 250)], "")}

	found, err := r.Service.Items(r, r.User, workflow.ItemQuery{Filter: filter, Limit: mostPictures})
	if err != nil {
		return err
	}

	for _, v := range found.Items {
		for i, image := range v.Description.Images {
			if image.Page <= 1 && len(s.pictures) < mostPictures && (i == 0 || len(found.Items) == 1) {
				s.pictures = append(s.pictures, picture{item: v.Item.ID, file: image.File, title: editor.ItemTitle(r, v)})
			}
		}
	}

	return nil
}

// illustrate adds the chosen picture, with what its item says of title, creator and rights.
func (s *recordForm) illustrate(r *ui.Request) error {
	item, file, _ := strings.Cut(s.form.On, "/")

	v, err := r.Service.Item(r, r.User, item)
	if err != nil {
		return s.form.Refused(err)
	}

	fields := v.Description.Fields
	terms := slices.Concat(fields["rights"], fields["europeanaRights"])

	s.form.Focus = editor.GroupKey("illustration", len(s.groups["illustration"])) + ".title"
	s.groups["illustration"] = append(s.groups["illustration"], record.Fields{
		"title": fields["title"], "creator": fields["creator"], "legal-status": terms[:min(len(terms), 1)], "file": {{Value: file}},
	})

	return nil
}
