package recovery_test

import (
	"bytes"
	"strings"
	"testing"

	"platen/internal/account"
	"platen/internal/database"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/workflow"
)

// whatIsKnown returns the answers that must be the same after the database was lost.
func whatIsKnown(p *app.Server, item string) (answers []string) {
	p.T.Helper()

	for _, path := range []string{item + "/history", item + "/revisions", item + "/export/edm", "/records/maps", "/records/maps/settings"} {
		answers = append(answers, string(p.Call("GET "+path, nil).Want(200).Body))
	}

	return answers
}

func TestARebuildNeedsAnEmptyDatabaseAndReadsEveryObject(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item := p.PublishedItems(1)[0]
		before := whatIsKnown(p, item)
		p.Stop()

		_, err := workflow.Rebuild(p.T.Context(), p.Config, workflow.Options{}, false)
		if err == nil || !strings.Contains(err.Error(), "is not empty") {
			p.T.Errorf("a rebuild into the database in use: %v", err)
		}

		c := backend.WithoutDatabase(p.T, p.Config)

		rebuilt, err := workflow.Rebuild(p.T.Context(), c, workflow.Options{}, false)
		testbed.OK(p.T, err)
		testbed.Equal(p.T, "items and records read", []int{rebuilt.Read["item"], rebuilt.Read["record"]}, []int{1, 3})
		testbed.Equal(p.T, "problems", rebuilt.Problems, nil)
		testbed.Equal(p.T, "what is known", whatIsKnown(app.Start(p.T, c, nil), item), before)
	})
}

func TestARestoreBringsBackAccountsAndWhatWasArchivedSinceTheBackup(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item, librarian := p.PublishedItems(1)[0], p.As("desk", account.Librarian, "maps")

		var backup bytes.Buffer

		_, err := database.Backup(p.T.Context(), p.Config.DatabaseLocation(), &backup)
		testbed.OK(p.T, err)
		librarian.Call("PATCH "+item, `{"fields": {"title": "After the backup"}}`).Want(200)

		before := whatIsKnown(p, item)
		p.Stop()

		c := backend.WithoutDatabase(p.T, p.Config)

		_, rebuilt, err := workflow.RestoreBackup(p.T.Context(), c, workflow.Options{}, &backup)
		testbed.OK(p.T, err)
		testbed.Equal(p.T, "items read from the archive", rebuilt.Read["item"], 1)

		restored := app.Start(p.T, c, nil)
		testbed.Equal(p.T, "what is known", whatIsKnown(restored, item), before)
		restored.WithToken(librarian.Token).Call("GET "+item, nil).Want(200).Says("After the backup")
	})
}
