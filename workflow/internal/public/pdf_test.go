package public_test

import (
	"bytes"
	"errors"
	"io"
	"mime"
	"strings"
	"testing"

	pdfapi "github.com/pdfcpu/pdfcpu/pkg/api"

	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/workflow"
)

func TestAnItemIsOnePDFOfItsAccessImages(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item, public := book(p), p.WithToken("")
		pdf := public.Call("GET /"+item+"/pdf", nil).WantHeader("Content-Type", "application/pdf")

		testbed.Equal(p.T, "pages", pictures(pdf), []string{"600x300 top-left", "200x300 top-right", "2000x500 top-left"})
		pdf.Says("/MediaBox[0 0 144.000 72.000]", "/MediaBox[0 0 288.000 216.000]", "/MediaBox[0 0 842.000 210.500]")

		info, err := pdfapi.PDFInfo(p.T.Context(), bytes.NewReader(pdf.Body), "", nil, false, strictPDF())
		testbed.OK(p.T, err)
		testbed.Equal(p.T, "metadata", []string{info.Title, info.Author, info.Properties["Source"]},
			[]string{`Plànol: "a/b"`, "<i>Cerdà</i>", app.BaseURL + item})

		bookmarks, err := pdfapi.Bookmarks(p.T.Context(), bytes.NewReader(pdf.Body), strictPDF())
		testbed.OK(p.T, err)
		testbed.Equal(p.T, "bookmarks", []int{bookmarks[0].PageFrom, bookmarks[0].Kids[0].PageFrom}, []int{2, 3})

		_, disposition, err := mime.ParseMediaType(pdf.Header.Get("Content-Disposition"))
		testbed.OK(p.T, err)
		testbed.Equal(p.T, "name", disposition["filename"], "Plànol a b.pdf")

		tag := pdf.Header.Get("ETag")
		testbed.Equal(p.T, "again", public.Call("GET /"+item+"/pdf", nil).Body, pdf.Body)
		public.Call("HEAD /"+item+"/pdf", nil).Want(200).WantHeader("ETag", tag)
		public.Call("GET /"+item+"/pdf", nil, "If-None-Match", tag).Want(304)

		p.Call("PATCH "+item+"/pages", `{"labels": [{"name": "a.tif", "label": "v"}]}`).Want(200)
		public.Call("GET /"+item+"/pdf", nil, "If-None-Match", tag).Want(200)
	})
}

// reaction is a writer that does something at each write.
type reaction func()

func (r reaction) Write(p []byte) (int, error) {
	r()

	return len(p), nil
}

func TestAWithdrawalEndsADownload(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item := book(p)
		pdf, err := p.Service.Public().PDF(p.T.Context(), strings.TrimPrefix(item, "/items/"))
		testbed.OK(p.T, err)

		var sent bytes.Buffer

		err = pdf.Write(io.MultiWriter(&sent, reaction(func() { p.Call("POST "+item+"/withdraw", nil) })))
		if pages := bytes.Count(sent.Bytes(), []byte("/DCTDecode")); pages != 1 || !errors.Is(err, workflow.ErrNotFound) {
			p.T.Errorf("%d pages were sent: %v", pages, err)
		}
	})
}
