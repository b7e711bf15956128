package workflow

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// setupFact holds the hashes of the newest links that make the first administrator, and when each ends.
const setupFact = "setup "

// startedTogether is how soon after one server another may start without ending the first one's link.
const startedTogether = 5 * time.Minute

type setupOffer struct {
	SHA256 string    `json:"sha256"`
	Ends   time.Time `json:"ends"`
}

func hashOfToken(token string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(token))) }

// OfferSetup returns a token that makes the first administrator, or "" if there is one. It ends
// any earlier token, except those of the other servers of a cluster that is starting.
func (s *Service) OfferSetup(ctx context.Context) (string, error) {
	return updateAlone(ctx, s, system(), Edit{}, func(s *session) (string, error) {
		if done, err := account.HasAdministrator(s.tx.DB()); done || err != nil {
			return "", err
		}

		offers, err := s.setupOffers()
		if err != nil {
			return "", err
		}

		token, ends := strings.ToLower(rand.Text()), s.now.Add(LinkLifetime)
		offers = slices.DeleteFunc(offers, func(o setupOffer) bool { return !s.db.IsPostgres() || ends.Sub(o.Ends) > startedTogether })

		return token, s.setFact(setupFact+"links", append(offers, setupOffer{SHA256: hashOfToken(token), Ends: ends}))
	})
}

func (s *session) setupOffers() ([]setupOffer, error) {
	offers, err := factAs[[]setupOffer](s, setupFact, "links")

	return offers, unlessNotFound(err)
}

func (s *session) checkSetup(token string) error {
	done, err := account.HasAdministrator(s.tx.DB())
	if err != nil {
		return err
	}

	offers, err := s.setupOffers()
	if err != nil {
		return err
	} else if done || !slices.ContainsFunc(offers, func(o setupOffer) bool { return o.SHA256 == hashOfToken(token) && !s.now.After(o.Ends) }) {
		return account.ErrBadToken
	}

	return nil
}

// CheckSetup returns account.ErrBadToken unless a token can make the first administrator.
func (s *Service) CheckSetup(ctx context.Context, token string) error {
	_, err := view(ctx, s, account.User{}, func(s *session) (bool, error) { return true, s.checkSetup(token) })

	return err
}

// SetUp spends that token. A refusal leaves it as it was.
func (s *Service) SetUp(ctx context.Context, token, name, email, password string) (account.User, error) {
	if err := s.CheckSetup(ctx, token); err != nil {
		return account.User{}, err
	}

	return updateAlone(ctx, s, system(), Edit{}, func(s *session) (account.User, error) {
		if err := s.checkSetup(token); err != nil {
			return account.User{}, err
		}

		user, err := account.AddAdministrator(s.tx.DB(), name, email, password)
		if err != nil {
			return user, accountError(err)
		}

		return user, s.tx.DeleteFact(setupFact + "links")
	})
}

// StartInstitution makes an institution that has all that publishing needs of its own fields, and gives it an id.
func (s *Service) StartInstitution(ctx context.Context, by account.User, fields, address record.Fields) (*record.Record, error) {
	return updateAlone(ctx, s, by, Edit{}, func(s *session) (*record.Record, error) {
		country, _ := profile.CountryCode(address.First("country").Value)

		return s.start(record.Record{Type: record.Institution, Fields: fields, Groups: record.Groups{"address": {address}}}, country+"-IN")
	})
}

// Start is a digital collection as the guide asks for it.
type Start struct {
	Institution string // the id of the one that is responsible
	Fields      record.Fields
	Physical    string // the title of its physical collection, if it has one
	Settings    record.Settings
}

// StartCollection makes a digital collection with its relations and settings, all or nothing.
func (s *Service) StartCollection(ctx context.Context, by account.User, start Start) (*record.Record, error) {
	return updateAlone(ctx, s, by, Edit{}, func(s *session) (*record.Record, error) {
		institution, err := s.referenced("institution", start.Institution)
		if err != nil {
			return nil, err
		}

		var country string
		if addresses := institution.Groups["address"]; len(addresses) > 0 {
			country, _ = profile.CountryCode(addresses[0].First("country").Value)
		}

		collection, err := s.start(record.Record{Type: record.DigitalCollection, Fields: start.Fields}, country+"-DC")
		if err != nil {
			return nil, err
		}

		if err := s.configure(collection, start.Settings); err != nil {
			return nil, err
		}

		relations := []record.Relation{{From: institution.ID, Role: record.ResponsibleFor, To: collection.ID}}

		if strings.TrimSpace(start.Physical) != "" {
			physical, err := s.start(record.Record{Type: record.PhysicalCollection, Fields: record.Fields{"title": {{Value: start.Physical}}}}, country+"-PC")
			if err != nil {
				return nil, err
			}

			relations = append(relations, record.Relation{From: institution.ID, Role: "location-of", To: physical.ID},
				record.Relation{From: physical.ID, Role: record.SourceOf, To: collection.ID})
		}

		for _, relation := range relations {
			if _, _, err := s.relate(relation); err != nil {
				return nil, err
			}
		}

		return collection, nil
	})
}

var notInID = regexp.MustCompile(`[^A-Za-z0-9]+`)

// start makes a record under a free id from its title, and refuses one that lacks a required field.
func (s *session) start(r record.Record, prefix string) (*record.Record, error) {
	const longestStem = 40

	stem := notInID.ReplaceAllString(prefix+"-"+text.Fold(r.Title().Text()), "-")
	stem = strings.Trim(stem[:min(len(stem), longestStem)], "-")
	r.ID = stem

	for n := 2; ; n++ {
		if _, err := s.tx.Record(r.ID); errors.Is(err, ErrNotFound) {
			break
		} else if err != nil {
			return nil, err
		}
		r.ID = stem + "-" + strconv.Itoa(n)
	}

	made, _, err := s.putRecord(r)
	if err != nil {
		return nil, err
	}

	var lacking record.Problems

	for _, problem := range made.Problems {
		if !strings.HasPrefix(problem.Code, "relation-") {
			lacking = append(lacking, problem)
		}
	}

	return made.Record, refuse("The record cannot be saved", lacking.Errors())
}
