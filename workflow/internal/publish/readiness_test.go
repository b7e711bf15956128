package publish_test

import (
	"testing"

	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/edm"
	"platen/preservation/record"
	"platen/workflow"
)

func TestReadinessFollowsTheItemItsCollectionAndTheServer(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item := p.RichItem()
		assess := func() []any {
			r := app.Decode[edm.Readiness](p.Call("GET "+item+"/europeana", nil).Want(200))

			return []any{r.ContentTier, string(r.MetadataTier), app.Codes(r.Advice)}
		}

		testbed.Equal(p.T, "at first", assess(), []any{4, "C", []string{"adminEmail:admin-email-missing"}})

		p.Call("PUT /records/maps/settings", `{"maxImageSide": 900}`).Want(200)
		p.NewItem(`{"title": "Plànol de Girona"}`)
		testbed.Equal(p.T, "with a limit and a namesake", assess(),
			[]any{2, "C", []string{"maxImageSide:tier-image-capped", "title:title-shared", "adminEmail:admin-email-missing"}})

		all := app.Decode[workflow.CollectionReadiness](p.Call("GET /collections/maps/europeana", nil).Want(200).Says("2 items have the title"))
		testbed.Equal(p.T, "the collection", []any{all.Items, all.Ready, all.ContentTiers, all.Advice[0].Level, len(all.LeftOut)},
			[]any{2, 1, map[string]int{"2": 1}, record.Error, 0})

		p.Call("PUT /records/maps/settings", `{"maxImageSide": 900, "publicMasters": true}`).WantRefusal("publicMasters:masters-capped")
		p.Call("PUT /records/maps/settings", `{"maxImageSide": 9}`).WantRefusal("maxImageSide:bad-image-side")
	})
}
