package studio

import (
	"context"

	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

func declareWork(r *ui.Request, batch string) error {
	work := record.Work{Kind: r.Form("kind"), At: r.Form("at"), By: r.Form("by"), Tool: r.Form("tool"), Note: r.Form("note")}
	_, err := r.Service.DeclareWork(r, r.User, workflow.WorkScope{Batch: batch}, work)

	return err
}

func workKinds(ctx context.Context) (options []ui.Option) {
	names := map[string]string{
		record.WorkCapture: ui.T(ctx, "Capture"), "crop": ui.T(ctx, "Cropping"), "rotation": ui.T(ctx, "Rotation"),
		"deskew": ui.T(ctx, "Straightening"), "colour-correction": ui.T(ctx, "Colour correction"), "sharpening": ui.T(ctx, "Sharpening"),
		"retouching": ui.T(ctx, "Retouching"), "stitching": ui.T(ctx, "Stitching"), "resizing": ui.T(ctx, "Resizing"),
		record.WorkConversion: ui.T(ctx, "Conversion to another format"), record.WorkOther: ui.T(ctx, "Something else"),
	}

	for _, kind := range record.WorkKinds() {
		options = append(options, ui.Option{Value: kind, Label: names[kind]})
	}

	return options
}

// workRefused reports whether the form for earlier work has just been refused.
func (v batchView) workRefused() bool { return v.problems != nil && v.r.Form("do") == "declare" }

// workField returns a field of that form, with what was typed if it was refused.
func (v batchView) workField(f ui.Field) ui.Field {
	if v.workRefused() {
		f.Value = v.r.Form(f.Name)
	}

	return f
}
