package review

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"platen/imaging/check"
	"platen/internal/text"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

type scanView struct {
	file     *record.File
	page     int
	item     *record.Item
	versions []*record.File
	older    *record.File // the version beside it
	findings []check.Finding

	// Its neighbours and its position, in the batch or the item.
	back, previous, next string
	place, of            int

	canReview bool
	reason    string
	problems  record.Problems
}

func scan(r *ui.Request) error {
	v, err := loadScan(r)
	if err != nil {
		return err
	}

	status := 0

	if r.Posted() {
		then, notice, err := v.act(r)
		if err == nil {
			return r.Redirect(then, notice)
		}

		v.problems, status = ui.Refused(err)
		if v.problems == nil {
			return err
		}
	}

	return r.Show(ui.Page{Title: v.file.Name, Section: ui.Batches, Width: "wide", Scripts: []string{"scan"}, Status: status}, scanPage(v))
}

func loadScan(r *ui.Request) (*scanView, error) {
	file, err := r.Service.File(r, r.User, r.Param("id"))
	if err != nil {
		return nil, err
	}

	item, err := r.Service.Item(r, r.User, file.Item)
	if err != nil {
		return nil, err
	}

	files, err := r.Service.Files(r, r.User, file.Item)
	if err != nil {
		return nil, err
	}

	page, _ := strconv.Atoi(r.Query("page"))
	v := &scanView{file: file, page: max(1, min(page, file.Technical.Pages)), item: item.Item, reason: r.Form("reason")}

	v.versions = slices.DeleteFunc(files, func(f *record.File) bool { return text.Key(f.Name) != text.Key(file.Name) })
	at := slices.IndexFunc(v.versions, func(f *record.File) bool { return f.ID == file.ID })
	if at > 0 {
		v.older = v.versions[at-1]
	}

	// A studio may see its own rescan in a batch that is not its own, and then gets no findings.
	var batch *record.Batch

	if followed, err := r.Service.Batch(r, r.User, file.Follows); err == nil {
		v.findings, err = r.Service.Findings(r, r.User, file.Follows)
		if err != nil {
			return nil, err
		}

		batch = followed.Batch
		v.findings = slices.DeleteFunc(v.findings, func(f check.Finding) bool { return f.File != file.ID })
	}

	v.canReview = file.Standing == record.Current && mayReview(r, v.item.Collection, batch)

	return v, v.findNeighbours(r, item.Files)
}

// findNeighbours sets the neighbours: those in the batch that the address names, or else in the item.
func (v *scanView) findNeighbours(r *ui.Request, files []*record.File) error {
	batch := r.Query("batch")
	show := r.Query("show")

	v.back = ui.To(r, "/staff/items", v.item.ID, "pages")

	if batch != "" {
		pages, err := r.Service.BatchPages(r, r.User, batch)
		if err != nil {
			return err
		}

		files = nil
		v.back = ui.To(r, "/staff/batches", batch, "pages") + "#" + v.file.ID

		for _, page := range pages {
			if shown(page, show) || page.File.ID == v.file.ID {
				files = append(files, page.File)
			}
		}
	}

	v.place = slices.IndexFunc(files, func(f *record.File) bool { return f.ID == v.file.ID }) + 1
	v.of = len(files)
	if v.place > 1 {
		v.previous = scanAddress(r, files[v.place-2].ID, batch, show)
	}

	if v.place > 0 && v.place < v.of {
		v.next = scanAddress(r, files[v.place].ID, batch, show)
	}

	return nil
}

// act does what a button asks for. A verdict leads on to the next file.
func (v *scanView) act(r *ui.Request) (then, notice string, err error) {
	then = cmp.Or(v.next, v.back)

	switch r.Form("do") {
	case "accept":
		notice = v.file.Name + ": " + ui.T(r, "Accepted")
		_, err = r.Service.Accept(r, r.User, workflow.Edit{}, v.file.ID)
	case "send-back":
		notice = v.file.Name + ": " + ui.T(r, "Sent back")
		_, err = r.Service.SendBack(r, r.User, v.file.ID, v.reason)
	case "remove":
		notice = v.file.Name + ": " + ui.T(r, "Removed")
		_, err = r.Service.RemoveFile(r, r.User, workflow.Edit{Reason: r.Form("why")}, v.file.ID)
	case "rerender":
		then = ui.With(r)
		notice = ui.T(r, "Done.")
		_, err = r.Service.Redraw(r, r.User, v.file.ID)
	default:
		err = workflow.ErrNotFound
	}

	return then, notice, err
}

// technical returns the values of one page of a file, by name. What the file does not state is empty.
func technical(ctx context.Context, file *record.File, page int) [][2]string {
	t := file.Technical
	raster := t.Rasters()[min(page, len(t.Rasters()))-1]

	pair := func(x, y float64, unit string) string {
		if x == 0 || y == 0 {
			return ""
		}

		return ui.Number(ctx, math.Round(x*100)/100) + " × " + ui.Number(ctx, math.Round(y*100)/100) + unit
	}

	var depth string
	if raster.BitsPerPixel > 0 {
		depth = strconv.Itoa(int(raster.BitsPerPixel))
	}

	device := strings.TrimSpace(string(t.Make) + " " + string(t.Model))
	if device == "" && file.CaptureDevice != "" {
		device = ui.T(ctx, "{name} (declared)", "name", file.CaptureDevice)
	}

	return [][2]string{
		{ui.T(ctx, "Format"), t.Format + ", " + ui.ByteSize(ctx, file.Size)},
		{ui.T(ctx, "Pixels"), pair(float64(raster.Width), float64(raster.Height), "")},
		{ui.T(ctx, "Resolution"), pair(float64(raster.PPIX), float64(raster.PPIY), " ppi")},
		{ui.T(ctx, "Bits per pixel"), depth},
		{ui.T(ctx, "Colour space"), ui.ColourName(ctx, string(raster.ColorSpace))},
		{ui.T(ctx, "ICC profile"), string(raster.ICCProfile)},
		{ui.T(ctx, "Compression"), ui.CompressionName(ctx, string(raster.Compression))},
		{ui.T(ctx, "Capture device"), device},
		{ui.T(ctx, "Captured"), string(t.CaptureTime)},
		{ui.T(ctx, "Producer"), file.Producer},
	}
}
