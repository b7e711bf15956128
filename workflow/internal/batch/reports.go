package batch

import (
	"cmp"
	"context"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"platen/ingest/sheet"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

const monthLayout = "2006-01"

// ReportQuery says what a progress report covers, and what it has a row for.
type ReportQuery struct {
	By         []string `query:"by" enum:"collection,studio,month" doc:"What each row stands for; by default all three"`
	Collection string   `query:"collection"`
	From       string   `query:"from" doc:"The first month, as 2026-01"`
	Until      string   `query:"until" doc:"The last month"`
}

// ReportKey names a row of a progress report.
type ReportKey struct {
	Collection string `json:"collection,omitempty"`
	Studio     string `json:"studio,omitempty" doc:"The declared producer, or else the user who delivered"`
	Month      string `json:"month,omitempty" doc:"Of delivery, in UTC"`
}

// ReportRow adds up deliveries. Every version of a master counts.
type ReportRow struct {
	ReportKey

	Batches  int64 `json:"batches"`
	Files    int64 `json:"files"`
	Pages    int64 `json:"pages"`
	Bytes    int64 `json:"bytes"`
	Refused  int64 `json:"refused" doc:"Files that were not taken"`
	SentBack int64 `json:"sentBack"`

	RejectionRate float64            `json:"rejectionRate" doc:"The share of all files, taken or not, that were refused or sent back"`
	StepSeconds   map[string]float64 `json:"stepSeconds" doc:"The mean time of each step, over the batches that have done it"`

	stepsDone map[string]int
}

// Report is the rows of a progress report, in order of their keys.
type Report []*ReportRow

// Report adds up the deliveries that the user may see. A studio gets its own.
func (s *Service) Report(ctx context.Context, by account.User, q ReportQuery) (Report, error) {
	period, err := q.period()
	if err != nil {
		return nil, err
	}

	return core.View(ctx, s.env, by, func(tx *core.Tx) (Report, error) {
		period.Reach = tx.Reach()

		tallies, err := tx.Catalog.Tallies(period)
		if err != nil {
			return nil, err
		}

		batches, refused, err := tx.Catalog.BatchesOf(period)
		if err != nil {
			return nil, err
		}

		rows := reportRows{by: q.By, rows: map[ReportKey]*ReportRow{}}

		for _, t := range tallies {
			row := rows.of(t.Collection, t.Studio, t.Time())
			row.Files += t.Files
			row.Pages += t.Pages
			row.Bytes += t.Bytes
			row.SentBack += t.FilesSentBack
		}

		for _, batch := range batches {
			rows.of(batch.Collection, cmp.Or(batch.Producer, batch.Deliverer), batch.CreatedAt).add(batch, refused[batch.ID])
		}

		return rows.finish(), nil
	})
}

// PagesByMonth is the pages of Report by month, from the start of a day on. Unlike Report it reads no batch.
func (s *Service) PagesByMonth(ctx context.Context, by account.User, from time.Time) (map[string]int64, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (map[string]int64, error) {
		tallies, err := tx.Catalog.Tallies(catalog.Period{Reach: tx.Reach(), From: from})
		if err != nil {
			return nil, err
		}

		pages := map[string]int64{}
		for _, t := range tallies {
			pages[t.Time().Format(monthLayout)] += t.Pages
		}

		return pages, nil
	})
}

func (q ReportQuery) period() (catalog.Period, error) {
	var problems record.Problems

	month := func(name, written string, later int) time.Time {
		if written == "" {
			return time.Time{}
		}

		start, err := time.Parse(monthLayout, written)
		if err != nil {
			problems = append(problems, profile.Fault(name, "bad-month", profile.Args{"Value": written}))

			return time.Time{}
		}

		return start.AddDate(0, later, 0)
	}

	period := catalog.Period{Collection: q.Collection, From: month("from", q.From, 0), Until: month("until", q.Until, 1)}

	return period, core.Refuse("The report cannot be made", problems)
}

type reportRows struct {
	by   []string
	rows map[ReportKey]*ReportRow
}

func (r reportRows) of(collection, studio string, at time.Time) *ReportRow {
	kept := func(dimension, value string) string {
		if len(r.by) == 0 || slices.Contains(r.by, dimension) {
			return value
		}

		return ""
	}

	key := ReportKey{kept("collection", collection), kept("studio", studio), kept("month", at.Format(monthLayout))}
	if r.rows[key] == nil {
		r.rows[key] = &ReportRow{ReportKey: key, StepSeconds: map[string]float64{}, stepsDone: map[string]int{}}
	}

	return r.rows[key]
}

func (row *ReportRow) add(batch *record.Batch, refused int64) {
	row.Batches++
	row.Refused += refused

	for _, step := range batch.Steps {
		if step.State == record.StepDone {
			row.stepsDone[step.Name]++
			row.StepSeconds[step.Name] += (step.Seconds - row.StepSeconds[step.Name]) / float64(row.stepsDone[step.Name])
		}
	}
}

func (r reportRows) finish() Report {
	for _, row := range r.rows {
		row.RejectionRate = float64(row.Refused+row.SentBack) / float64(max(1, row.Refused+row.Files))
	}

	return slices.SortedFunc(maps.Values(r.rows), func(a, b *ReportRow) int {
		return cmp.Or(strings.Compare(a.Collection, b.Collection), strings.Compare(a.Studio, b.Studio), strings.Compare(a.Month, b.Month))
	})
}

// WriteCSV writes the report with a column of hours for each step.
func (r Report) WriteCSV(w io.Writer) error {
	timed := map[string]float64{}
	for _, row := range r {
		maps.Copy(timed, row.StepSeconds)
	}

	names := slices.Sorted(maps.Keys(timed))
	rows := [][]string{{"collection", "studio", "month", "batches", "files", "pages", "bytes", "refused", "sent back", "rejection rate"}}

	for _, name := range names {
		rows[0] = append(rows[0], "hours in "+name)
	}

	for _, row := range r {
		cells := []string{row.Collection, row.Studio, row.Month}
		for _, n := range []int64{row.Batches, row.Files, row.Pages, row.Bytes, row.Refused, row.SentBack} {
			cells = append(cells, strconv.FormatInt(n, 10))
		}

		cells = append(cells, strconv.FormatFloat(row.RejectionRate, 'f', 4, 64))

		for _, name := range names {
			if seconds, done := row.StepSeconds[name]; done {
				cells = append(cells, strconv.FormatFloat(seconds/time.Hour.Seconds(), 'f', 2, 64))
			} else {
				cells = append(cells, "")
			}
		}

		rows = append(rows, cells)
	}

	return sheet.WriteRows(w, rows)
}
