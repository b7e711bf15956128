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

// disposition is what is to happen to a file on disk. Of several files that share one, the greatest decides.
type disposition int

const (
	remove disposition = iota
	refuse
	stay
)

// dispositions decides about each file of a submission, by its path from the collection's folder.
func (c *collection) dispositions(p *submission) map[string]disposition {
	dispositions := map[string]disposition{}

	// What the delivery does not have among its files or its sidecars, it rejected.
	for _, w := range p.entries {
		for name := range w.files {
			dispositions[name] = refuse
		}
	}

	if p.refusal == nil && len(p.delivery.Files) > 0 {
		c.followResult(p, dispositions)
	}

	for _, w := range p.entries {
		for name, seen := range w.files {
			if !c.isUnchanged(name, seen) {
				dispositions[name] = stay
			}
		}
	}

	if p.refusal == nil {
		c.keepTogether(p, dispositions)
	}

	return dispositions
}

func (p *submission) dispositionOf(path string) disposition {
	if _, refused := p.result.Refused[path]; refused {
		return refuse
	}

	if p.result.Safe[path] {
		return remove
	}

	return stay
}

func (c *collection) followResult(p *submission, dispositions map[string]disposition) {
	set := func(source string, f disposition) {
		if _, ok := dispositions[c.relative(source)]; ok {
			dispositions[c.relative(source)] = f
		}
	}

	ofZIP := remove

	for _, file := range p.delivery.Files {
		if file.Source == "" {
			ofZIP = max(ofZIP, p.dispositionOf(file.Path))
		} else {
			set(file.Source, p.dispositionOf(file.Path))
		}
	}

	if p.isZIP() {
		dispositions[p.entries[0].name] = ofZIP
	}

	for source := range p.delivery.Sidecars {
		set(source, remove)
	}
}

func (p *submission) isZIP() bool { return p.isPackage && !p.entries[0].isFolder() }

// keepTogether gives one disposition to a file and its sidecars, and to all of a ZIP or a bag.
func (c *collection) keepTogether(p *submission, dispositions map[string]disposition) {
	d := p.delivery
	faulty := slices.Concat(d.Rejected, d.Missing)

	if p.isPackage || d.Kind == delivery.KindBag {
		share(dispositions, "", len(faulty) > 0 || len(d.Files) == 0)

		return
	}

	onDisk := map[string]string{}
	for _, file := range d.Files {
		onDisk[file.Path] = c.relative(file.Source)
	}

	for source, subject := range d.Sidecars {
		if name, ok := onDisk[subject]; ok {
			dispositions[c.relative(source)] = max(dispositions[c.relative(source)], dispositions[name])
		} else if !ingest.IsClutter(subject) {
			dispositions[c.relative(source)] = max(dispositions[c.relative(source)], refuse)
		}
	}

	// A file that is delivered again must still be held against its list.
	for _, file := range d.Files {
		for _, stated := range file.Stated {
			if list, ok := onDisk[stated.Source]; ok && dispositions[onDisk[file.Path]] == stay {
				dispositions[list] = stay
			}
		}
	}

	for _, bag := range bagit.Find(slices.Collect(maps.Keys(dispositions))) {
		share(dispositions, bag, slices.ContainsFunc(faulty, func(o ingest.Omission) bool { return strings.HasPrefix(o.Name, bag) }))
	}
}

// share gives one disposition to all the files in a folder.
func share(dispositions map[string]disposition, folder string, isFaulty bool) {
	common := remove
	if isFaulty {
		common = refuse
	}

	for name, f := range dispositions {
		if strings.HasPrefix(name, folder) {
			common = max(common, f)
		}
	}

	for name := range dispositions {
		if strings.HasPrefix(name, folder) {
			dispositions[name] = common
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
