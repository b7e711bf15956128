package publish

import (
	"cmp"
	"context"
	"maps"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/catalog"
	"platen/preservation/edm"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// Bounds on what a collection's readiness lists.
const (
	maxExamples = 5
	maxLeftOut  = 200
)

// Readiness says how Europeana would take an item, whether or not it is published yet.
func (s *Service) Readiness(ctx context.Context, by account.User, id string) (edm.Readiness, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (r edm.Readiness, _ error) {
		item, _, err := tx.ItemToRead(id)
		if err != nil {
			return r, err
		}

		descriptions, err := describe.Descriptions(tx, []*record.Item{item})
		if err != nil {
			return r, err
		}

		r = edm.Assess(descriptions[0])

		sameTitle, err := countSameTitle(tx, item)
		if err != nil {
			return r, err
		}

		if sameTitle > 0 {
			r.Advice = append(r.Advice, repeatedTitle(item.Fields.First("title").Text(), sameTitle+1))
		}

		r.Advice = append(r.Advice, s.HarvestWarnings()...)

		return r, nil
	})
}

// countSameTitle counts other items of the collection with the same title, among the first that a search for it finds.
func countSameTitle(tx *core.Tx, item *record.Item) (n int, _ error) {
	title := item.Fields.First("title").Text()
	if title == "" {
		return 0, nil
	}

	found, err := tx.Catalog.Items(catalog.ItemQuery{Filter: catalog.Filter{Collection: item.Collection, Words: title}, Reach: tx.Reach(), Limit: 500})
	if err != nil {
		return 0, err
	}

	for _, other := range found.Items {
		if other.ID != item.ID && other.Status != record.Withdrawn && text.Key(other.Fields.First("title").Text()) == text.Key(title) {
			n++
		}
	}

	return n, nil
}

func repeatedTitle(title string, items int) record.Problem {
	return profile.Doubt("title", "title-shared", profile.Args{"Value": title, "Count": strconv.Itoa(items)})
}

// HarvestWarnings returns what would keep a harvester from this installation, whatever it publishes.
func (s *Service) HarvestWarnings() (advice record.Problems) {
	if !isReachable(core.Host(s.env.URLs)) {
		advice = append(advice, profile.Doubt("baseUrl", "base-url-unreachable", profile.Args{"Value": string(s.env.URLs)}))
	}

	if s.env.Config.AdminEmail == "" {
		advice = append(advice, profile.Doubt("adminEmail", "admin-email-missing", nil))
	}

	return advice
}

// isReachable goes by the name alone: Platen never probes its own address.
func isReachable(host string) bool {
	if address, err := netip.ParseAddr(host); err == nil {
		return address.IsGlobalUnicast() && !address.IsPrivate() && !netip.MustParsePrefix("100.64.0.0/10").Contains(address)
	}

	labels := strings.Split(strings.TrimSuffix(host, "."), ".")
	private := []string{"localhost", "local", "localdomain", "internal", "intranet", "lan", "home", "corp", "arpa", "test", "invalid", "example"}

	return len(labels) > 1 && !slices.Contains(private, labels[len(labels)-1])
}

// CollectionReadiness adds up the readiness of a collection's drafts and published items.
type CollectionReadiness struct {
	Items int `json:"items"`
	Ready int `json:"ready" doc:"Those that make valid EDM"`

	ContentTiers  map[string]int `json:"contentTiers" doc:"How many of the ready ones have each tier"`
	MetadataTiers map[string]int `json:"metadataTiers"`

	Advice  []SharedAdvice `json:"advice" nullable:"false" doc:"Errors first, then what concerns the most items"`
	LeftOut []LeftOut      `json:"leftOut" nullable:"false" doc:"The first 200 published items that edm and ese lack"`
}

// SharedAdvice is one kind of advice, worded for the first item that it concerns.
type SharedAdvice struct {
	record.Problem

	Items    int      `json:"items" doc:"0 for advice on the installation"`
	Examples []string `json:"examples,omitempty"`
}

// LeftOut is a published item that makes no valid EDM.
type LeftOut struct {
	Item     string          `json:"item"`
	LocalID  string          `json:"localId"`
	Problems record.Problems `json:"problems"`
}

// CollectionReadiness assesses every item of a collection, or those with one status.
func (s *Service) CollectionReadiness(ctx context.Context, by account.User, id string, status record.Status) (*CollectionReadiness, error) {
	statuses := []record.Status{record.Draft, record.Published}
	if status != "" {
		statuses = []record.Status{status}
	}

	return core.View(ctx, s.env, by, func(tx *core.Tx) (*CollectionReadiness, error) {
		if _, err := tx.Collection(account.Read, id); err != nil {
			return nil, err
		}

		t := &readinessTally{tx: tx, advice: map[string]*SharedAdvice{}, titles: map[string][]string{}}
		t.ContentTiers = map[string]int{}
		t.MetadataTiers = map[string]int{}
		t.LeftOut = []LeftOut{}

		var some []*record.Item

		for item, err := range tx.Catalog.EachItem(id, "", statuses...) {
			if err != nil {
				return nil, err
			}

			some = append(some, item)
			if len(some) < describe.ChunkSize {
				continue
			}

			if err := t.add(some); err != nil {
				return nil, err
			}

			some = some[:0]
		}

		if err := t.add(some); err != nil {
			return nil, err
		}

		return t.finish(s.HarvestWarnings()), nil
	})
}

type readinessTally struct {
	CollectionReadiness

	tx     *core.Tx
	advice map[string]*SharedAdvice
	titles map[string][]string // the items that have each
}

func (t *readinessTally) add(items []*record.Item) error {
	descriptions, err := describe.Descriptions(t.tx, items)
	if err != nil {
		return err
	}

	for i, d := range descriptions {
		r := edm.Assess(d)
		title := text.Key(d.Fields.First("title").Text())
		t.Items++
		t.titles[title] = append(t.titles[title], d.ID)

		if r.Ready {
			t.Ready++
			t.ContentTiers[strconv.Itoa(r.ContentTier)]++
			t.MetadataTiers[string(r.MetadataTier)]++
		} else if items[i].Status == record.Published && len(t.LeftOut) < maxLeftOut {
			t.LeftOut = append(t.LeftOut, LeftOut{Item: d.ID, LocalID: items[i].LocalID, Problems: r.Advice.Errors()})
		}

		for _, problem := range r.Advice {
			t.count(problem, d.ID)
		}
	}

	return nil
}

func (t *readinessTally) count(problem record.Problem, item string) {
	kind := problem.Code + " " + problem.Field
	if t.advice[kind] == nil {
		t.advice[kind] = &SharedAdvice{Problem: problem}
	}

	shared := t.advice[kind]
	shared.Items++
	if len(shared.Examples) < maxExamples {
		shared.Examples = append(shared.Examples, item)
	}
}

func (t *readinessTally) finish(general record.Problems) *CollectionReadiness {
	for _, title := range slices.Sorted(maps.Keys(t.titles)) {
		for _, item := range t.titles[title] {
			if title != "" && len(t.titles[title]) > 1 {
				t.count(repeatedTitle(title, len(t.titles[title])), item)
			}
		}
	}

	t.Advice = []SharedAdvice{}
	for _, shared := range t.advice {
		t.Advice = append(t.Advice, *shared)
	}

	slices.SortFunc(t.Advice, func(a, b SharedAdvice) int {
		return cmp.Or(cmp.Compare(a.Level, b.Level), b.Items-a.Items, cmp.Compare(a.Code, b.Code), cmp.Compare(a.Field, b.Field))
	})

	for _, problem := range general {
		t.Advice = append(t.Advice, SharedAdvice{Problem: problem})
	}

	return &t.CollectionReadiness
}
