package batch_test

import (
	"testing"

	"platen/internal/specimen"
	"platen/internal/testbed/app"
)

func TestAReceiptKeepsNamesAsTextAndHasATag(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		receipt := p.DeliverAll(``, map[string][]byte{"=1+1.tif": specimen.Scan(1), "b.tif": specimen.Scan(1)})
		batch := "/batches/" + receipt.Batch.ID

		p.Call("GET "+batch+"/receipt.csv", nil).Want(200).Says("\n'=1+1.tif,accepted", "same bytes", "not corrupt")

		tag := p.Call("GET "+batch+"/findings", nil).Want(200).Header.Get("ETag")
		p.Call("GET "+batch+"/findings", nil, "If-None-Match", tag).Want(304)
	})
}
