package workflow

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"time"

	"platen/internal/account"
	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

const (
	// NoAdminEmail stands in where the protocol demands an address and none has been given.
	NoAdminEmail = "not-configured@platen.invalid"

	// Unnamed starts the name of an installation that has not been given one.
	Unnamed = "Platen at "

	// mostPagesHarvested ends a page of a harvest early, so that very long items cannot fill the memory.
	mostPagesHarvested = 10_000

	// trialDomain ends the identifier of an installation that was first started with no domain name.
	trialDomain = ".platen.invalid"

	baseURLFact = "base url"
)

// repositoryID is the syntax of the oai-identifier scheme.
var repositoryID = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+$`)

// Repository is what harvesters are told of the installation.
type Repository struct {
	ID         string // the middle part of every OAI identifier
	AdminEmail string
	Since      time.Time // no datestamp is earlier
	PageSize   int

	// Key is for signing what a harvester hands back. It is the same on every node and after a restart.
	Key []byte
}

// Repository returns those facts.
func (p Public) Repository() Repository {
	key := sha256.Sum256([]byte("resumption " + p.s.identity.ID))

	return Repository{
		ID: p.s.identity.Repository, AdminEmail: cmp.Or(p.s.config.AdminEmail, NoAdminEmail), Since: ident.Time(p.s.identity.ID).UTC(),
		PageSize: cmp.Or(p.s.config.OAIPageSize, config.DefaultOAIPageSize), Key: key[:],
	}
}

// Name returns what the installation is called: as it has been set, or else after its address.
func (p Public) Name(ctx context.Context) (string, error) {
	name, err := view(ctx, p.s, account.User{}, func(s *session) (string, error) { return s.tx.Fact(nameFact) })

	return cmp.Or(name, Unnamed+p.s.URLs.host()), err
}

func (base URLs) host() string {
	u, _ := url.Parse(string(base)) // it was checked at the start

	return strings.ToLower(u.Hostname())
}

// CheckRepositoryID says why something cannot be a repository's identifier, or returns nil.
func CheckRepositoryID(id string) error {
	if !repositoryID.MatchString(id) {
		return fmt.Errorf("%q is not a domain name such as digital.example.org", id)
	}

	return nil
}

// firstRepositoryID chooses the identifier at the first start. Without a domain name it makes one that nobody else can have.
func (s *Service) firstRepositoryID(installation string) string {
	if id := cmp.Or(s.config.OAIIdentifier, s.URLs.host()); CheckRepositoryID(id) == nil {
		return id
	}

	return fmt.Sprintf("p%.6x%s", sha256.Sum256([]byte(installation)), trialDomain)
}

// settleAddresses takes a new repository identifier unless something has been
// published under a real one, and tells harvesters when the base URL has changed.
func (s *Service) settleAddresses(ctx context.Context) error {
	_, err := updateAlone(ctx, s, system(), Edit{}, func(s *session) (none archive.Identity, _ error) {
		if wanted := s.config.OAIIdentifier; wanted != "" && wanted != s.identity.Repository {
			if used, err := s.tx.HasListings(); err != nil {
				return none, err
			} else if used && !strings.HasSuffix(s.identity.Repository, trialDomain) {
				return none, fmt.Errorf("records have been published as oai:%s:…, and harvesters would double them under --oai-identifier %s; leave it out",
					s.identity.Repository, wanted)
			}

			s.identity.Repository = wanted
			if err := s.archive.Create(ctx, s.identity); err != nil {
				return none, err
			}
		}

		last, err := s.tx.Fact(baseURLFact)
		if err != nil || s.config.BaseURL == "" || last == string(s.URLs) {
			return none, err
		}
		s.lists.outdated = append(s.lists.outdated, catalog.Outdating{})

		return none, s.setPlainFact(baseURLFact, string(s.URLs))
	})

	return err
}

// AdoptBaseURL is for a process that has no address of its own and was given none. It takes the one that
// the servers were last given, so that what it archives has their links. Call it before anything else.
func (s *Service) AdoptBaseURL(ctx context.Context) error {
	last, err := view(ctx, s, system(), func(s *session) (string, error) { return s.tx.Fact(baseURLFact) })
	if last != "" && s.config.BaseURL == "" {
		s.URLs = URLs(last)
	}

	return err
}

// HarvestQuery asks for one page of a list.
type HarvestQuery struct {
	catalog.HeaderQuery // its At is ignored

	HeadersOnly bool
}

// Harvested is one item or record. Unless it is deleted or only its header was asked for, it has its content.
type Harvested struct {
	catalog.Header

	Item   *record.Description
	Record *record.Entry
}

// Harvest is one page of a list.
type Harvest struct {
	// At is when it was read. From the first page on, each change is either in the list or dated no earlier than this.
	At time.Time

	Entries []Harvested
	More    bool
	Total   int64 // of the whole list; given with a first page that has more after it
}

// Harvest returns what the public may know of a list.
func (p Public) Harvest(ctx context.Context, q HarvestQuery) (Harvest, error) {
	if q.At = database.Now(); q.After == "" && q.ID == "" {
		unlock, err := p.s.lockDatestamps(ctx)
		if err != nil {
			return Harvest{}, err
		}

		q.At = database.Now()

		unlock()
	}

	return view(ctx, p.s, account.User{}, func(s *session) (h Harvest, _ error) {
		limit := q.Limit
		q.Limit++

		headers, err := s.tx.Headers(q.HeaderQuery)
		if err != nil {
			return h, err
		}

		h.At, h.Entries = q.At, make([]Harvested, min(limit, len(headers)))
		for i := range h.Entries {
			h.Entries[i].Header = headers[i]
		}

		if !q.HeadersOnly {
			h.Entries, err = s.withContent(q.List, h.Entries)
		}

		if h.More = len(headers) > len(h.Entries); err == nil && h.More && q.After == "" {
			h.Total, err = s.tx.CountHeaders(q.HeaderQuery)
		}

		return h, err
	})
}

// withContent returns as many of the entries as one page can hold, filled in.
func (s *session) withContent(list catalog.List, entries []Harvested) ([]Harvested, error) {
	var ids []string

	for _, entry := range entries {
		if !entry.Deleted {
			ids = append(ids, entry.ID)
		}
	}

	if list != catalog.AllItems && list != catalog.EuropeanaItems {
		return entries, s.addEntries(entries)
	}

	pages, err := s.tx.PageCounts(ids)
	if err != nil {
		return nil, err
	}

	kept, total := 0, 0

	for i, entry := range entries {
		if total += pages[entry.ID]; total > mostPagesHarvested && i > 0 {
			entries = entries[:i]

			break
		} else if !entry.Deleted {
			kept++
		}
	}

	_, descriptions, err := s.describers().describe(ids[:kept])
	if err != nil {
		return nil, err
	}

	for i := range entries {
		if !entries[i].Deleted {
			entries[i].Item, descriptions = descriptions[0], descriptions[1:]
		}
	}

	return entries, nil
}

func (s *session) addEntries(entries []Harvested) error {
	for i, entry := range entries {
		if entry.Deleted {
			continue
		}

		r, err := s.tx.Record(entry.ID)
		if err != nil {
			return err
		}

		public, err := s.publicEntry(r)
		if entries[i].Record = &public; err != nil {
			return err
		}
	}

	return nil
}
