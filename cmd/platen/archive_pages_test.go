package main

import (
	"net/http"
	"os"
	"testing"

	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestAnAdministratorSeesDamageRepairsItAndErasesAnItemOnThePages(t *testing.T) {
	testbed.NeedAll(t, "Chromium")
	t.Parallel()

	c := backend.Local(t)
	k := startKeeping(t, c)
	tab := k.signedIn(t, c, "systems", "admin")
	tab.Expect("status of 422")

	k.main.flip(k.page("p1.tif"))

	tab.Go(k.url + "/staff")
	tab.Sees("Audited: 0 of")
	tab.Press("Stores and audits")
	tab.Press("Only audit")
	tab.Check("archive-damaged", "masters/p1.tif", "Its bytes have changed", "The last ended at")

	tab.Go(k.url + "/staff")
	tab.Check("dashboard-damaged", "Damaged files that are not yet repaired: 1")
	tab.Press("Stores and audits")
	tab.Press("Audit and repair")
	tab.Sees("Repaired: 1.")
	k.platen("fixity").want(exitDone)

	tab.Go(k.url + "/staff/items/" + k.book.ID + "/history")
	tab.Sees("Damage found")
	tab.Press("Erase")
	tab.Fill("reason", "Court order <7>", "id", "book\n")
	tab.Check("purge", "This is not the item's id.")
	tab.Fill("id", k.book.ID+"\n")
	tab.Sees("The item has been erased.")
	testbed.Equal(t, "history", k.history(k.book.ID, "purged"), []string{"purged Court order <7>"})
}

func TestOnlyAnAdministratorLooksAfterTheStores(t *testing.T) {
	t.Parallel()

	c := backend.Local(t)
	k := startKeeping(t, c)

	desk := k.visiting(t, c, "desk", "librarian")
	for _, path := range []string{"/staff/archive", "/staff/items/" + k.book.ID + "/purge"} {
		desk.request(http.MethodGet, k.url+path, "", nil).refused(http.StatusForbidden)
	}

	testbed.OK(t, os.RemoveAll(k.replicaConfig.Storage))
	k.audit(exitFailed)

	k.visiting(t, c, "systems", "admin").open(k.url + "/staff/archive").says("has been out of reach since").
		press("It is a new disk: fill it").says("Done.")
	k.audit(exitDone)
}
