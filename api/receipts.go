package api

import (
	"bytes"
	"context"
	"io"
	"net/http"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humagin"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

const csvType = "text/csv; charset=utf-8"

// Receipt says what arrived in a delivery, what was found in it, and what was accepted.
type Receipt struct {
	Batch    Batch                  `json:"batch"`
	Files    []workflow.ReceiptLine `json:"files" nullable:"false"`
	Findings []check.Finding        `json:"findings" nullable:"false"`
	Page     string                 `json:"page" doc:"The address of the printable page, for staff"`
}

func (s *server) addReceipts() {
	handle(s, route{method: http.MethodGet, path: "/batches/{id}/receipt", id: "get-receipt", summary: "Read a delivery's receipt"}, s.getReceipt)
	handle(s, route{method: http.MethodGet, path: "/batches/{id}/receipt.csv", id: "get-receipt-csv", summary: "The same as a sheet", produces: csvType},
		func(ctx context.Context, by account.User, in *IDParam) (*huma.StreamResponse, error) {
			receipt, err := s.service.Receipt(ctx, by, in.ID)
			if err != nil {
				return nil, err
			}

			return sheetReply("receipt-"+in.ID+".csv", receipt.WriteCSV)
		})
	handle(s, route{method: http.MethodGet, path: "/batches/{id}/findings", id: "list-findings", summary: "List what the automatic checks found"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[List[check.Finding]], error) {
			findings, err := s.service.Findings(ctx, by, in.ID)

			return listOf(findings, same), err
		})
	handle(s, route{method: http.MethodGet, path: "/batches/{id}/history", id: "batch-history", summary: "List the events, oldest first"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[List[record.Event]], error) {
			events, err := s.service.History(ctx, by, record.SubjectOfBatch(in.ID))

			return listOf(events, same), err
		})

	handle(s, route{method: http.MethodGet, path: "/reports/progress", id: "get-progress", summary: "Add up deliveries"},
		func(ctx context.Context, by account.User, in *workflow.ReportQuery) (*reply[List[*workflow.ReportRow]], error) {
			report, err := s.service.Report(ctx, by, *in)

			return listOf(report, same), err
		})
	handle(s, route{method: http.MethodGet, path: "/reports/progress.csv", id: "get-progress-csv", summary: "The same as a sheet", produces: csvType},
		func(ctx context.Context, by account.User, in *workflow.ReportQuery) (*huma.StreamResponse, error) {
			report, err := s.service.Report(ctx, by, *in)
			if err != nil {
				return nil, err
			}

			return sheetReply("progress.csv", report.WriteCSV)
		})
}

func (s *server) getReceipt(ctx context.Context, by account.User, in *IDParam) (*reply[Receipt], error) {
	r, err := s.service.Receipt(ctx, by, in.ID)
	if err != nil {
		return nil, err
	}

	body := Receipt{Batch: batchBody(r.BatchView), Files: orEmpty(r.Lines), Findings: orEmpty(r.Findings), Page: s.service.URLs.Receipt(in.ID)}

	return replying(body, nil)
}

func sheetReply(name string, write func(io.Writer) error) (*huma.StreamResponse, error) {
	var sheet bytes.Buffer

	err := write(&sheet)

	return &huma.StreamResponse{Body: func(ctx huma.Context) {
		ctx.SetHeader("Content-Disposition", attachment(name))
		serveBytes(humagin.Unwrap(ctx), csvType, sheet.Bytes())
	}}, err
}
