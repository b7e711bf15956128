package api

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"

	"platen/api/internal/schema"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humagin"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

const csvType = "text/csv; charset=utf-8"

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
		func(ctx context.Context, by account.User, in *IDParam) (*reply[List[schema.Event]], error) {
			events, err := s.service.History(ctx, by, record.SubjectOfBatch(in.ID))

			return listOf(events, schema.EventOf), err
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

func (s *server) getReceipt(ctx context.Context, by account.User, in *IDParam) (*reply[schema.Receipt], error) {
	r, err := s.service.Receipt(ctx, by, in.ID)
	if err != nil {
		return nil, err
	}

	return &reply[schema.Receipt]{Body: schema.ReceiptOf(r, s.service.URLs)}, nil
}

func sheetReply(name string, write func(io.Writer) error) (*huma.StreamResponse, error) {
	var sheet bytes.Buffer

	if err := write(&sheet); err != nil {
		return nil, fmt.Errorf("writing %s: %w", name, err)
	}

	return &huma.StreamResponse{Body: func(ctx huma.Context) {
		ctx.SetHeader("Content-Disposition", attachment(name))
		serveBytes(humagin.Unwrap(ctx), csvType, sheet.Bytes())
	}}, nil
}
