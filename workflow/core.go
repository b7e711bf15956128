package workflow

import (
	"context"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// Edit gives the reason for a change, and the revisions that it may start from.
type Edit = core.Edit

// The kinds of error that a user can act on. Any other is the server's.
var (
	ErrNotFound  = core.ErrNotFound
	ErrStale     = core.ErrStale
	ErrForbidden = core.ErrForbidden
	ErrConflict  = core.ErrConflict
	ErrTooLarge  = core.ErrTooLarge
	ErrCatalogue = core.ErrCatalogue
	ErrGone      = core.ErrGone
)

// Refusal is a request that cannot be carried out, with every problem that prevents it.
type Refusal = core.Refusal

// Sides of the squares that served images fit in.
const (
	PreviewSide   = core.PreviewSide
	ThumbnailSide = core.ThumbnailSide

	// MinImageSide is the lowest limit that a collection can set.
	MinImageSide = core.MinImageSide
)

// URLs builds public addresses from the base URL, never from a request.
type URLs = core.URLs

// MICHAELSchemaPath is where the XSD of the MICHAEL binding is served.
const MICHAELSchemaPath = core.MICHAELSchemaPath

// MaxFileSize is the largest master, in bytes.
const MaxFileSize = core.MaxFileSize

// Upload is the body of a file that is being received, with the size and digests that its sender states.
type Upload = core.Upload

// DefaultSettle is how long an object must go unchanged before it is archived, so that a burst of edits makes one version.
const DefaultSettle = core.DefaultSettle

// CheckAdministrator returns an error unless the user may set up the installation.
func CheckAdministrator(by account.User) error {
	return core.CheckAdministrator(by)
}

// WithCode gives an error a code, and the values that its message names.
func WithCode(code string, args profile.Args, err error) error {
	return core.WithCode(code, args, err)
}

// ProblemOf returns an error that a user can act on as one problem, with its code if it has one.
func ProblemOf(err error) record.Problem {
	return core.ProblemOf(err)
}

// SplitImageID returns the file's id and the page number that the id in an image's address names.
func SplitImageID(id string) (string, int) {
	return core.SplitImageID(id)
}

// CheckRepositoryID says why something cannot be a repository's identifier, or returns nil.
func CheckRepositoryID(id string) error {
	return core.CheckRepositoryID(id)
}

// Ready returns an error unless the database and the store both answer.
func (s *Service) Ready(ctx context.Context) error {
	return s.env.Ready(ctx)
}

// Attend says that a person is waiting for a page. Background work yields to that until end is called.
func (s *Service) Attend() (end func()) { return s.env.Readers.Begin() }

// AdoptBaseURL is for a process that has no address of its own and was given none. It takes the one that
// the servers were last given, so that what it archives has their links. Call it before anything else.
func (s *Service) AdoptBaseURL(ctx context.Context) error {
	if err := s.env.AdoptBaseURL(ctx); err != nil {
		return err
	}

	s.URLs = s.env.URLs

	return nil
}
