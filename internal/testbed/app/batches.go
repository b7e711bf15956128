package app

import (
	"maps"
	"net/url"
	"slices"

	"platen/api"
	"platen/internal/testbed"
	"platen/workflow"
)

// OpenBatch opens a delivery to "maps" and returns its path.
func (p *Server) OpenBatch(terms string) string {
	p.T.Helper()

	return "/batches/" + Decode[api.Batch](p.Call("POST /batches", `{"collection": "maps"`+terms+`}`).Want(201)).ID
}

// Deliver sends one file of a batch.
func (p *Server) Deliver(batch, name string, content []byte) Answer {
	p.T.Helper()

	return p.Call("PUT "+batch+"/files?path="+url.QueryEscape(name), content)
}

// DeliverAll sends files as one batch, and returns its receipt.
func (p *Server) DeliverAll(terms string, files map[string][]byte) api.Receipt {
	p.T.Helper()

	batch := p.OpenBatch(terms)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		p.Deliver(batch, name, files[name])
	}

	return p.CloseBatch(batch)
}

// CloseBatch closes a batch, and returns its receipt once it is checked.
func (p *Server) CloseBatch(batch string) api.Receipt {
	p.T.Helper()
	p.Call("POST "+batch+"/close", nil).Want(200)

	return p.AwaitChecks(batch)
}

// AwaitChecks returns the receipt of a batch once its checks have run.
func (p *Server) AwaitChecks(batch string) (receipt api.Receipt) {
	p.T.Helper()

	testbed.Eventually(p.T, "the batch is checked", func() bool {
		receipt = Decode[api.Receipt](p.Call("GET "+batch+"/receipt", nil).Want(200))

		return !receipt.Batch.CheckedAt.IsZero()
	})

	return receipt
}

// Outcomes lists the path and outcome of each file.
func Outcomes(receipt api.Receipt) (all []string) {
	for _, line := range receipt.Files {
		all = append(all, line.Path+" "+string(line.Outcome))
	}

	return all
}

// Tasks lists the kinds of the user's tasks.
func (p *Server) Tasks() (all []string) {
	p.T.Helper()

	for _, task := range Decode[api.List[workflow.Task]](p.Call("GET /tasks", nil).Want(200)).Items {
		all = append(all, task.Kind)
	}

	return all
}

// BatchPages returns a list of pages, such as those of a review.
func (p *Server) BatchPages(path string) []api.BatchPage {
	p.T.Helper()

	return Decode[api.List[api.BatchPage]](p.Call("GET "+path, nil).Want(200)).Items
}

// Complete asks to complete a step of a batch.
func (p *Server) Complete(batch, step string) Answer {
	p.T.Helper()

	return p.Call("POST "+batch+"/steps/"+step+"/complete", nil)
}
