package edit_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"platen/api"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestOfTwoSavesFromOneRevisionTheSecondGetsAConflict(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		path := p.NewItem(`{"title": "first"}`)
		tag := p.Call("GET "+path, nil).Header.Get("ETag")

		var (
			editors  sync.WaitGroup
			statuses = make([]int, 8)
		)

		for i := range statuses {
			editors.Go(func() {
				statuses[i] = p.Call("PATCH "+path+"?reason=typo", fmt.Sprintf(`{"fields": {"title": "edit %d"}}`, i), "If-Match", tag).Status
			})
		}
		editors.Wait()

		all := fmt.Sprint(statuses)
		if strings.Count(all, "200") != 1 || strings.Count(all, "412") != len(statuses)-1 {
			p.T.Errorf("statuses: %s", all)
		}

		revisions := app.Decode[api.List[record.Revision]](p.Call("GET "+path+"/revisions", nil).Want(200)).Items
		if len(revisions) != 2 || revisions[1].Reason != "typo" || revisions[1].Agent != "operator" ||
			!strings.Contains(string(revisions[0].Snapshot), "first") {
			p.T.Errorf("revisions: %+v", revisions)
		}

		p.Call("POST "+path+"/publish", nil, "If-Match", tag).Want(412)
		p.Call("PUT /records/maps", app.CompleteCollection, "If-Match", `"nonsense"`).Want(412)
	})
}
