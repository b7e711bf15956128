package core

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"

	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/catalog"
)

// trialDomain ends the identifier of an installation that was first started with no domain name.
const trialDomain = ".platen.invalid"

// repositoryID is the syntax of the oai-identifier scheme.
var repositoryID = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+$`)

// CheckRepositoryID says why something cannot be a repository's identifier, or returns nil.
func CheckRepositoryID(id string) error {
	if !repositoryID.MatchString(id) {
		return fmt.Errorf("%q is not a domain name such as digital.example.org", id)
	}

	return nil
}

// firstRepositoryID chooses the identifier at the first start. Without a domain name it makes one that nobody else can have.
func (env *Env) firstRepositoryID(installation string) string {
	if id := cmp.Or(env.Config.OAIIdentifier, Host(env.URLs)); CheckRepositoryID(id) == nil {
		return id
	}

	return fmt.Sprintf("p%.6x%s", sha256.Sum256([]byte(installation)), trialDomain)
}

// ApplyAddresses takes the repository identifier and the base URL from the configuration.
func (env *Env) ApplyAddresses(ctx context.Context) error {
	return UpdateAloneAsSystem(ctx, env, func(tx *Tx) error {
		if err := env.applyRepositoryID(ctx, tx); err != nil {
			return err
		}

		return env.applyBaseURL(tx)
	})
}

// Pair gives a new database and a new store one identity, and refuses any
// other match: an unmounted disk or a mistyped bucket must not pass for an empty archive.
func (env *Env) Pair(ctx context.Context) error {
	release, err := env.DB.Lock(ctx, "installation")
	if err != nil {
		return err
	}
	defer release()

	stored, err := env.Archive.Identity(ctx)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}

	id, used, err := env.databaseIdentity(ctx, stored.ID == "")
	if err != nil {
		return err
	}

	env.Identity = stored

	switch {
	case id == stored.ID:
		return nil
	case stored.ID == "" && !used:
		env.Identity = archive.Identity{ID: id, Repository: env.firstRepositoryID(id)}

		return env.Archive.Create(ctx, env.Identity)
	case stored.ID == "":
		return fmt.Errorf("the database %s is in use but there is no archive in %s; check --storage, and that its disk is mounted", env.DB, env.Store)
	case id == "":
		return fmt.Errorf("the archive in %s belongs to another database than %s, which is new; check --database and --storage, "+
			"or if its database is lost run `platen restore` or `platen rebuild`", env.Store, env.DB)
	default:
		return fmt.Errorf("the archive in %s belongs to another database than %s; check --database and --storage", env.Store, env.DB)
	}
}

// databaseIdentity returns the installation's id as the database has it, and whether
// the database holds any object. A new database is given an id if the store is new too.
func (env *Env) databaseIdentity(ctx context.Context, newStore bool) (id string, used bool, _ error) {
	err := env.Catalog.Update(ctx, func(tx *catalog.Tx) error {
		rebuilding, err := tx.Fact(RebuildingKey)
		if err != nil {
			return err
		}

		if rebuilding != "" {
			return fmt.Errorf("the database %s is only partly filled; run `platen rebuild --catch-up` to its end", env.DB)
		}

		used, err = tx.HasObjects()
		if err != nil {
			return err
		}

		id, err = tx.Fact(InstallationKey)
		if err != nil || id != "" || !newStore {
			return err
		}

		id = ident.New()

		return tx.SetFact(InstallationKey, id)
	})

	return id, used, err
}

// applyRepositoryID takes a new identifier, unless something has been published under a real one.
func (env *Env) applyRepositoryID(ctx context.Context, tx *Tx) error {
	wanted := env.Config.OAIIdentifier
	if wanted == "" || wanted == env.Identity.Repository {
		return nil
	}

	used, err := tx.Catalog.HasListings()
	if err != nil {
		return err
	}

	if used && !strings.HasSuffix(env.Identity.Repository, trialDomain) {
		return fmt.Errorf("records have been published as oai:%s:…, and harvesters would double them under --oai-identifier %s; leave it out",
			env.Identity.Repository, wanted)
	}

	env.Identity.Repository = wanted

	return env.Archive.Create(ctx, env.Identity)
}

// applyBaseURL gives every listing a new datestamp when the base URL has changed.
func (env *Env) applyBaseURL(tx *Tx) error {
	last, err := tx.Catalog.Fact(BaseURLKey)
	if err != nil {
		return err
	}

	if env.Config.BaseURL == "" || last == string(env.URLs) {
		return nil
	}

	tx.Outdate(catalog.Outdating{})

	return tx.SaveTextSetting(BaseURLKey, string(env.URLs))
}

// AdoptBaseURL takes the base URL that the servers were last given, if this process was given none.
func (env *Env) AdoptBaseURL(ctx context.Context) error {
	last, err := env.TextSetting(ctx, BaseURLKey)
	if err != nil {
		return fmt.Errorf("reading the base URL: %w", err)
	}

	if last != "" && env.Config.BaseURL == "" {
		env.URLs = URLs(last)
	}

	return nil
}
