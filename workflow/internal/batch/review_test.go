package batch_test

import (
	"fmt"
	"testing"

	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestAReviewOfASampleAlsoHasEveryFileWithAFinding(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.Call("POST /capture-profiles", []byte("name: c\nminPpi: 300\nduplicates: {off: true}\nblank: {off: true}\nneighbours: {off: true}")).Want(200)
		p.AddCollection(`{"workflow": "reviewed", "reviewSample": 20, "captureProfile": "c"}`)
		p.Call("DELETE /capture-profiles/c", nil).Want(409)

		batch := p.OpenBatch(``)
		for i := range 19 {
			p.Deliver(batch, fmt.Sprintf("book/%d.tif", i+1), app.ScanAt(300, uint16(i))).Want(201)
		}
		p.Deliver(batch, "book/20.tif", app.ScanAt(200, 0)).Want(201)

		pending := p.CloseBatch(batch).Batch.Verdicts.Pending
		if last := p.BatchPages(batch + "/pages")[19]; (pending != 4 && pending != 5) || last.File.Verdict.State != record.Pending {
			p.T.Errorf("%d files are to be looked at, and the poor one is %q", pending, last.File.Verdict.State)
		}

		p.Call("POST "+batch+"/check", nil).Want(200)
		testbed.Equal(p.T, "the sample after another check", p.AwaitChecks(batch).Batch.Verdicts.Pending, pending)
	})
}
