package dashboard

import (
	"context"
	"net/http"
	"slices"

	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// damageListed bounds the list on the page. `platen fixity` has more.
const damageListed = 100

func archive(r *ui.Request) error {
	fixity, err := r.Service.Fixity(r, r.User)
	if err != nil {
		return err
	}

	return r.Show(ui.Page{Title: ui.T(r, "The archive"), Section: ui.Dashboard}, archivePage(fixity))
}

// fixitySummary counts what waits for the archive, so the dashboard loads it after itself.
func fixitySummary(r *ui.Request) error {
	fixity, err := r.Service.Fixity(r, r.User)
	if err != nil {
		return err
	}

	if !r.FromScript() {
		return r.Redirect(ui.To(r, "/staff/archive"), "")
	}

	return r.Part(http.StatusOK, summary(fixity))
}

func startAudit(r *ui.Request) error {
	if _, err := r.Service.StartAudit(r, r.User, r.Form("do") == "repair"); err != nil {
		return err
	}

	return r.Redirect(ui.To(r, "/staff/archive"), "")
}

func resetReplica(r *ui.Request) error {
	if err := r.Service.ResetReplica(r, r.User, r.Form("store")); err != nil {
		return err
	}

	return r.Redirect(ui.To(r, "/staff/archive"), ui.T(r, "Done."))
}

func inUse(f *workflow.Fixity) []workflow.StoreState {
	return slices.DeleteFunc(slices.Clone(f.Stores), func(s workflow.StoreState) bool { return s.Role == workflow.UnusedStore })
}

func auditing(f *workflow.Fixity) bool { return f.LastAudit != nil && f.LastAudit.FinishedAt.IsZero() }

func roleName(ctx context.Context, role string) string {
	return map[string]string{
		workflow.MainStore: ui.T(ctx, "Main store"), workflow.Replica: ui.T(ctx, "Replica"), workflow.UnusedStore: ui.T(ctx, "No longer in use"),
	}[role]
}

func damageName(ctx context.Context, kind record.DamageKind) string {
	return map[record.DamageKind]string{
		record.Changed: ui.T(ctx, "Its bytes have changed"), record.Lost: ui.T(ctx, "It is gone"), record.Unreadable: ui.T(ctx, "It cannot be read"),
		record.Unexpected: ui.T(ctx, "It does not belong here"), record.Unknown: ui.T(ctx, "The database does not know it"),
		record.BrokenChain: ui.T(ctx, "The history has been altered"),
	}[kind]
}

// pageOf returns the staff page of what is damaged, or "".
func pageOf(ctx context.Context, d record.Damage) string {
	kind, id := d.Object.Split()

	list := map[string]string{record.ItemKind: "/staff/items", record.RecordKind: "/staff/records", record.BatchKind: "/staff/batches"}[kind]
	if list == "" || d.Kind == record.Unknown {
		return ""
	}

	return ui.To(ctx, list, id)
}
