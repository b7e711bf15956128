package hotfolder

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/bagit"
	"platen/ingest/delivery"
)

// fate is what is to happen to a file on disk. Of several files that share one fate, the greatest decides.
type fate int

const (
	remove fate = iota
	refuse
	stay
)

// fates decides about each file of a parcel, by its path from the collection's folder.
func (c *collection) fates(p *parcel) map[string]fate {
	fates := map[string]fate{}

	// What the delivery does not have among its files or its sidecars, it rejected.
	for _, w := range p.entries {
		for name := range w.files {
			fates[name] = refuse
		}
	}

	if p.refusal == nil && len(p.delivery.Files) > 0 {
		c.followResult(p, fates)
	}

	for _, w := range p.entries {
		for name, seen := range w.files {
			if !c.isUnchanged(name, seen) {
				fates[name] = stay
			}
		}
	}

	if p.refusal == nil {
		c.keepTogether(p, fates)
	}

	return fates
}

func (p *parcel) fateOf(path string) fate {
	if _, refused := p.result.Refused[path]; refused {
		return refuse
	}

	if p.result.Safe[path] {
		return remove
	}

	return stay
}

func (c *collection) followResult(p *parcel, fates map[string]fate) {
	set := func(source string, f fate) {
		if _, ok := fates[c.relative(source)]; ok {
			fates[c.relative(source)] = f
		}
	}

	ofZIP := remove

	for _, file := range p.delivery.Files {
		if file.Source == "" {
			ofZIP = max(ofZIP, p.fateOf(file.Path))
		} else {
			set(file.Source, p.fateOf(file.Path))
		}
	}

	if p.isZIP() {
		fates[p.entries[0].name] = ofZIP
	}

	for source := range p.delivery.Sidecars {
		set(source, remove)
	}
}

func (p *parcel) isZIP() bool { return p.isPackage && !p.entries[0].isFolder() }

// keepTogether gives one fate to a file and its sidecars, and to all of a ZIP or a bag.
func (c *collection) keepTogether(p *parcel, fates map[string]fate) {
	d := p.delivery
	faulty := slices.Concat(d.Rejected, d.Missing)

	if p.isPackage || d.Kind == delivery.KindBag {
		share(fates, "", len(faulty) > 0 || len(d.Files) == 0)

		return
	}

	onDisk := map[string]string{}
	for _, file := range d.Files {
		onDisk[file.Path] = c.relative(file.Source)
	}

	for source, subject := range d.Sidecars {
		if name, ok := onDisk[subject]; ok {
			fates[c.relative(source)] = max(fates[c.relative(source)], fates[name])
		} else if !ingest.IsClutter(subject) {
			fates[c.relative(source)] = max(fates[c.relative(source)], refuse)
		}
	}

	// A file that is delivered again must still be held against its list.
	for _, file := range d.Files {
		for _, stated := range file.Stated {
			if list, ok := onDisk[stated.Source]; ok && fates[onDisk[file.Path]] == stay {
				fates[list] = stay
			}
		}
	}

	for _, bag := range bagit.Find(slices.Collect(maps.Keys(fates))) {
		share(fates, bag, slices.ContainsFunc(faulty, func(o ingest.Omission) bool { return strings.HasPrefix(o.Name, bag) }))
	}
}

// share gives one fate to all the files in a folder.
func share(fates map[string]fate, folder string, isFaulty bool) {
	common := remove
	if isFaulty {
		common = refuse
	}

	for name, f := range fates {
		if strings.HasPrefix(name, folder) {
			common = max(common, f)
		}
	}

	for name := range fates {
		if strings.HasPrefix(name, folder) {
			fates[name] = common
		}
	}
}

func (c *collection) relative(source string) string {
	name, _ := filepath.Rel(c.path, source)

	return filepath.ToSlash(name)
}

func (c *collection) isUnchanged(name string, seen stamp) bool {
	info, err := c.root.Lstat(name)

	return err == nil && stampOf(info) == seen
}
