package app

import (
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/record"
)

// AwaitVersions waits for the archive to catch up, checks an object, and returns its number of versions.
func (p *Server) AwaitVersions(subject record.Subject) int {
	p.T.Helper()

	testbed.Eventually(p.T, "the archive has caught up", func() bool {
		waiting, err := p.Service.Backlog(p.T.Context())

		return err == nil && len(waiting) == 0
	})

	found, err := archive.New(backend.Store(p.T, p.Config)).Validate(p.T.Context(), subject)
	if err != nil || len(found.Errors) > 0 {
		p.T.Fatalf("%s: %v %v", subject, err, found.Errors)
	}

	return found.Versions
}

// WantNothingIncoming waits until the store has no upload outside the archive.
func (p *Server) WantNothingIncoming() {
	p.T.Helper()

	testbed.Eventually(p.T, "nothing is left in the incoming area", func() bool {
		incoming, errIncoming := backend.Store(p.T, p.Config).List(p.T.Context(), "incoming")
		partial, errPartial := backend.Store(p.T, p.Config).List(p.T.Context(), "partial")

		return len(incoming)+len(partial) == 0 && errIncoming == nil && errPartial == nil
	})
}

// Stored lists a folder of the store.
func (p *Server) Stored(dir string) (names []string) {
	p.T.Helper()

	entries, err := backend.Store(p.T, p.Config).List(p.T.Context(), dir)
	testbed.OK(p.T, err)

	for _, entry := range entries {
		names = append(names, entry.Name)
	}

	return names
}
