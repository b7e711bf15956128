// Package check finds what a person should look at in a batch of scans: pages
// that miss a capture profile, are damaged, blank, doubled, absent or unlike
// their neighbours.
//
// It works from headers and from a small digest of each page. It knows nothing
// of HTTP, databases or object stores.
package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"platen/imaging"
)

// Levels of a Finding. An error is a fact about a file; a warning needs a person's judgement.
const (
	Error   = "error"
	Warning = "warning"
)

// The checks, as a Finding names them. The first five are those of a capture profile.
const (
	Format      = "format"
	Resolution  = "resolution"
	BitDepth    = "bit-depth"
	Compression = "compression"
	ColorSpace  = "color-space"

	Arrival   = "arrival" // made by whoever knows what should have come
	Structure = "structure"
	Decoding  = "decoding"
	Gap       = "gap"
	Duplicate = "duplicate"
	LookAlike = "look-alike"
	Blank     = "blank"

	UnlikeSize       = "unlike-size"
	UnlikeResolution = "unlike-resolution"
	UnlikeDepth      = "unlike-depth"
	UnlikeProfile    = "unlike-profile"
)

var (
	captureChecks = []string{Format, Resolution, BitDepth, Compression, ColorSpace}
	allChecks     = slices.Concat(captureChecks, []string{
		Structure, Decoding, Gap, Duplicate, LookAlike, Blank, UnlikeSize, UnlikeResolution, UnlikeDepth, UnlikeProfile,
	})
)

// Page is one file of an item, which may itself hold several pages.
type Page struct {
	File   string // id
	Item   string // id
	Path   string // for messages, such as book1/p012.tif
	Name   string // of the file
	SHA256 string

	Technical    *imaging.Technical // nil for a file that is not a scan, which is passed over
	Looks        []Look             // one for each page that was drawn
	Undrawn      string             // why drawing failed
	NeedsLibvips bool               // drawing failed only for want of libvips

	New bool // it belongs to the batch under check; other files are context, and get no findings
}

// Finding is one thing to look at.
type Finding struct {
	Check   string `json:"check"`
	Level   string `json:"level" enum:"error,warning"`
	Item    string `json:"item"`
	File    string `json:"file"`
	Path    string `json:"path"`
	Page    int    `json:"page,omitempty" doc:"Within a file of several pages, from 1"`
	Value   string `json:"value"`
	Limit   string `json:"limit"`
	Message string `json:"message"`
	Facts   Facts  `json:"facts,omitempty" doc:"What the message was made from, in no language"`
}

// Facts are the named values of a finding. One that a file does not state is empty, and a list has an entry on each line.
type Facts map[string]string

func fact(value string) string {
	if value == notStated {
		return ""
	}

	return value
}

// place is where a finding belongs.
type place struct {
	*origin

	page int
}

// origin is what is remembered of a file after its item has been checked.
type origin struct {
	file, item, path, name string
	order                  int
	isNew                  bool
}

func (p place) onPage(index, pages int) place {
	if pages > 1 {
		p.page = index + 1
	}

	return p
}

func (p place) String() string {
	if p.page == 0 {
		return p.path
	}

	return fmt.Sprintf("%s, page %d", p.path, p.page)
}

// leaf is one page of a file, with what it is compared by.
type leaf struct {
	place

	mime, sha256 string
	traits       traits
	look         Look
}

type placedFinding struct {
	Finding

	order int
}

// Run is the checking of one batch. It is not safe for concurrent use.
type Run struct {
	profile Profile
	found   []placedFinding

	files   int
	byBytes map[string][]place

	// The items of one file, and those of one page. Either may be there in several formats.
	looseFiles []place
	loosePages []leaf
}

// NewRun starts a run. Without a profile it makes the checks that need none.
func NewRun(profile *Profile) *Run {
	r := &Run{byBytes: map[string][]place{}}
	if profile != nil {
		r.profile = *profile
	}

	return r
}

// Item checks the current files of one item, given in page order.
func (r *Run) Item(pages []Page) {
	var files []place
	var leaves []leaf

	for i := range pages {
		page := &pages[i]
		if page.Technical == nil {
			continue
		}

		r.files++
		at := place{origin: &origin{page.File, page.Item, cmp.Or(page.Path, page.Name), page.Name, r.files, page.New}}
		files = append(files, at)
		leaves = append(leaves, leavesOf(at, page)...)

		if page.SHA256 != "" {
			r.byBytes[page.SHA256] = append(r.byBytes[page.SHA256], at)
		}

		if page.New {
			r.checkCapture(at, page.Technical)
			r.checkSoundness(at, page)
		}
	}

	r.checkBlanks(leaves)
	r.checkNumbering(files)

	for _, kind := range byFormat(leaves) {
		r.checkLookAlikes(kind)
		r.checkNeighbours(kind, aspects)
	}

	if slices.ContainsFunc(files, func(f place) bool { return stemOf(f.name) != stemOf(files[0].name) }) {
		return
	}

	r.looseFiles = append(r.looseFiles, files...)
	if len(leaves) == len(files) {
		r.loosePages = append(r.loosePages, leaves...)
	}
}

func leavesOf(at place, page *Page) []leaf {
	rasters := page.Technical.Rasters()
	leaves := make([]leaf, len(rasters))

	for i := range rasters {
		leaves[i] = leaf{place: at.onPage(i, len(rasters)), mime: page.Technical.MIME, sha256: page.SHA256, traits: traitsOf(&rasters[i])}
		if i < len(page.Looks) {
			leaves[i].look = page.Looks[i]
		}
	}

	return leaves
}

// byFormat parts masters from the access copies that came with them.
func byFormat(leaves []leaf) map[string][]*leaf {
	kinds := map[string][]*leaf{}
	for i := range leaves {
		kinds[leaves[i].mime] = append(kinds[leaves[i].mime], &leaves[i])
	}

	return kinds
}

// Findings returns what was found in the items so far, in the order of their files.
func (r *Run) Findings() []Finding {
	// The checks across items work on a copy, so that the run can go on.
	whole := &Run{profile: r.profile, found: slices.Clone(r.found), byBytes: r.byBytes}
	whole.checkSameBytes()
	whole.checkNumbering(r.looseFiles)
	whole.checkLoose(r.loosePages)

	slices.SortStableFunc(whole.found, func(a, b placedFinding) int {
		if byPlace := cmp.Or(a.order-b.order, a.Page-b.Page); byPlace != 0 {
			return byPlace
		}

		return cmp.Or(slices.Index(allChecks, a.Check)-slices.Index(allChecks, b.Check), strings.Compare(a.Message, b.Message))
	})

	findings := make([]Finding, len(whole.found))
	for i := range whole.found {
		findings[i] = whole.found[i].Finding
	}

	return findings
}

func (r *Run) add(at place, f Finding, format string, args ...any) {
	if at.isNew {
		f.Item = at.item
		f.File = at.file
		f.Path = at.path
		f.Page = at.page
		f.Message = at.String() + ": " + fmt.Sprintf(format, args...)
		r.found = append(r.found, placedFinding{f, at.order})
	}
}

// Summary says in one line how a batch fared. Headers cannot show tone, colour
// accuracy or sharpness, so it never says that a batch meets the guidelines.
func Summary(profile *Profile, findings []Finding) string {
	counts := map[string]int{}
	for _, f := range findings {
		counts[f.Check]++
	}

	tally := func(checks []string) string {
		var parts []string

		for _, check := range checks {
			if counts[check] > 0 {
				parts = append(parts, fmt.Sprintf("%s (%s)", check, humanize.Comma(int64(counts[check]))))
			}
		}

		return strings.Join(parts, ", ")
	}

	var summary string

	switch failed := tally(captureChecks); {
	case profile == nil:
		summary = "no capture profile is set"
	case failed == "":
		summary = "header checks passed for " + profile.Name
	default:
		summary = "header checks failed for " + profile.Name + ": " + failed
	}

	if others := tally(allChecks[len(captureChecks):]); others != "" {
		summary += "; to look at: " + others
	}

	return summary
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}

	return humanize.Comma(int64(n)) + " " + noun + "s"
}
