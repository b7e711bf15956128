package bulk_test

import (
	"fmt"
	"testing"

	"platen/internal/testbed"
	"platen/internal/testbed/app"
)

func TestBulkEditWithPreviewAndUndo(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"defaults": {"language": "cat"}}`)
		p.Import(app.ThreeItems).WantCounts("3 0 0")

		before := p.Search("")
		edit := `{"collection": "maps", "search": {"q": "mapes"}, "operations": [
			{"op": "replace", "field": "subject", "find": "Barna", "with": "Barcelona"}, {"op": "remove", "field": "subject", "values": "Poesia"},
			{"op": "add", "field": "language", "values": "lat"}, {"op": "set", "field": "publisher", "values": ["Editor"]}, {"op": "fix"}]}`

		p.Call("POST /edits?dryRun=true", edit).Says(`"after":[{"value":"Mapes -- Barcelona"}]`).WantCounts("0 2 0")
		testbed.Equal(p.T, "after a preview", p.Search(""), before)

		done := p.Call("POST /edits", edit).WantCounts("0 2 0")
		p.Call("POST /edits", edit).WantCounts("0 0 2")

		var got []string
		for _, item := range p.Search("q=editor") {
			got = append(got, fmt.Sprint(app.Texts(item.Entered["title"]), app.Texts(item.Entered["subject"]), app.Texts(item.Entered["language"])))
		}
		testbed.Equal(p.T, "edited", got, []string{"[Col·lecció de Łódź, La] [Mapes -- Barcelona] [cat lat]", "[Col.lecció antiga] [Mapes] [lat fre]"})

		p.Call("POST /edits/"+done.Edit+"/undo", nil).WantCounts("0 2 0")

		for i, item := range p.Search("") {
			testbed.Equal(p.T, "undone", item.Entered, before[i].Entered)
		}

		p.Call("POST /edits", `{"collection": "maps", "items": ["`+before[2].ID+`"], "operations": [{"op": "remove", "field": "title"}]}`).
			WantCounts("0 1 0")
		p.Call("POST /edits", `{"collection": "maps", "items": [], "operations": [{"op": "remove", "field": "title"}]}`).WantCounts("0 0 0")
		p.Call("POST /edits", `{"collection": "maps", "operations": [{"op": "set", "field": "titel"}]}`).
			WantRefusal("items:required", "values:required", "titel:unknown-field")
	})
}
