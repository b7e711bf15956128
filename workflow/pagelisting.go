package workflow

import (
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// longFrom is the number of pages from which an item is not read whole for a change to one of them.
const longFrom = 20

// pageWatch is the one file name under which a transaction changes a long published item.
type pageWatch struct {
	item   *record.Item
	name   string
	before string
}

// touchPage is touch for a transaction that changes nothing of an item but the versions of one file, and must come
// before that change. Without it, rescanning a published book would read all its pages for each one.
func (s *session) touchPage(item *record.Item, name string) error {
	again := s.lists.touched[item.Subject()]

	s.touch(item.Subject())
	delete(s.lists.pages, item.ID)

	if again || item.Status != record.Published {
		return nil
	}

	// While other pages are shown, no change to this one can give or take valid EDM.
	if long, err := s.tx.ShowsOtherPages(item.ID, name, longFrom); err != nil || !long {
		return err
	}

	before, err := s.pageDigest(item, name)
	if s.lists.pages == nil {
		s.lists.pages = map[string]pageWatch{}
	}
	s.lists.pages[item.ID] = pageWatch{item: item, name: name, before: before}

	return err
}

// pageDigest covers what the output of an item would be if it had only one file.
func (s *session) pageDigest(item *record.Item, name string) (string, error) {
	d, err := (&describers{session: s}).of(item.Collection)
	if err != nil {
		return "", err
	}

	versions, err := s.tx.Versions(item.ID, name)
	if err != nil {
		return "", err
	}

	result, err := d.resolve(item, versions)
	if err != nil {
		return "", err
	}

	return digestOf(result.Description), nil
}

// relistPage gives an item a new datestamp if the page now shows differently. The digest of the whole is then not known.
func (s *session) relistPage(w pageWatch) error {
	after, err := s.pageDigest(w.item, w.name)
	if err != nil || after == w.before {
		return err
	}

	for _, list := range []catalog.List{catalog.AllItems, catalog.EuropeanaItems} {
		stored, err := s.tx.Listings(list, []string{w.item.ID})
		if err != nil {
			return err
		}

		if listing := stored[w.item.ID]; listing.Live {
			listing.Digest = ""
			s.lists.changed[[2]string{string(list), listing.ID}] = &listing
		}
	}

	return nil
}
