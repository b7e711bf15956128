package dashboard

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

const (
	monthsCharted = 6
	monthLayout   = "2006-01"

	// mostAssessedByDefault is the most items whose tiers are worked out before anyone asks.
	mostAssessedByDefault = 500
)

// bar is one row of a chart.
type bar struct {
	label   string
	value   int64
	address string
}

// length returns a bar's share of the longest.
func (b bar) length(all []bar) string {
	longest := slices.MaxFunc(all, func(a, b bar) int { return cmp.Compare(a.value, b.value) })

	return fmt.Sprintf("%.1f%%", 100*float64(b.value)/float64(max(1, longest.value)))
}

// show answers the dashboard with a part, and anyone else with a page of it.
func show(r *ui.Request, title string, part templ.Component) error {
	if r.FromScript() {
		return r.Part(0, part)
	}

	return r.Show(ui.Page{Title: title, Section: ui.Dashboard}, alone(title, part))
}

func throughput(r *ui.Request) error {
	now := time.Now().UTC()
	first := time.Date(now.Year(), now.Month()-monthsCharted+1, 1, 0, 0, 0, 0, time.UTC)

	pages, err := r.Service.PagesByMonth(r, r.User, first)
	if err != nil {
		return err
	}

	bars := make([]bar, monthsCharted)
	for i := range bars {
		month := first.AddDate(0, i, 0).Format(monthLayout)
		bars[i] = bar{label: month, value: pages[month]}
	}

	return show(r, ui.T(r, "Pages delivered"), throughputPart(bars, len(pages) > 0))
}

func tiers(r *ui.Request) error {
	collections, err := r.CollectionsInReach()
	if err != nil {
		return err
	}

	collections = slices.DeleteFunc(collections, func(c ui.Option) bool { return !r.User.Can(account.Read, c.Value) })

	id := r.Query("collection")
	if id == "" && len(collections) > 0 {
		items, err := r.Service.Items(r, r.User, workflow.ItemQuery{Filter: workflow.Filter{Collection: collections[0].Value}, Limit: 1})
		if err != nil {
			return err
		}

		if items.Total <= mostAssessedByDefault {
			id = collections[0].Value
		}
	}

	var readiness *workflow.CollectionReadiness

	if id != "" {
		readiness, err = r.Service.CollectionReadiness(r, r.User, id, "")
		if err != nil {
			return err
		}
	}

	return show(r, ui.T(r, "Europeana tiers"), tiersPart(collections, id, readiness, !r.FromScript()))
}

func tierBars(ctx context.Context, counts map[string]int, tiers ...string) (bars []bar) {
	for _, tier := range tiers {
		bars = append(bars, bar{label: ui.T(ctx, "Tier {tier}", "tier", tier), value: int64(counts[tier])})
	}

	return bars
}

type reportView struct {
	workflow.ReportQuery

	collections ui.CollectionChoices
	rows        workflow.Report
	steps       []string
	problems    record.Problems
}

func reports(r *ui.Request) error {
	v := reportView{ReportQuery: workflow.ReportQuery{Collection: r.Query("collection"), From: r.Query("from"), Until: r.Query("until")}}

	all := []string{"collection", "studio", "month"}
	v.By = slices.DeleteFunc(slices.Clone(all), func(by string) bool { return r.Query("by-"+by) == "" })
	if len(v.By) == 0 {
		v.By = all
	}

	var (
		err    error
		status int
	)

	v.rows, err = r.Service.Report(r, r.User, v.ReportQuery)
	if err != nil {
		v.problems, status = ui.Refused(err)
		if v.problems == nil {
			return err
		}
	}

	v.collections, err = r.CollectionsInReach()
	if err != nil {
		return err
	}

	timed := map[string]float64{}
	for _, row := range v.rows {
		maps.Copy(timed, row.StepSeconds)
	}

	v.steps = slices.Sorted(maps.Keys(timed))

	return r.Show(ui.Page{Title: ui.T(r, "Progress report"), Section: ui.Dashboard, Status: status}, reportPage(v))
}

func (v reportView) sheet(ctx context.Context) string {
	_, query, _ := strings.Cut(ui.With(ctx, "by", strings.Join(v.By, ","), "by-collection", "", "by-studio", "", "by-month", "", "lang", ""), "?")

	return ui.To(ctx, "/api/v1/reports/progress.csv") + "?" + query
}

// key names a row by what it stands for.
func (v reportView) key(row *workflow.ReportRow) string {
	return ui.Joined(" · ", v.collections.Title(row.Collection), row.Studio, row.Month)
}

func tenths(ctx context.Context, n float64) string { return ui.Number(ctx, math.Round(n*10)/10) }
