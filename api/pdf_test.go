package api_test

import (
	"bytes"
	"errors"
	"io"
	"mime"
	"strings"
	"testing"

	pdfapi "github.com/pdfcpu/pdfcpu/pkg/api"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"

	"platen/internal/testbed"
	"platen/workflow"
)

func strictPDF() *model.Configuration {
	configuration := model.NewStatelessConfiguration()
	configuration.ValidationMode = model.ValidationStrict

	return configuration
}

// pictures checks that a PDF is valid, and describes the card on each of its pages.
func (a answer) pictures() (cards []string) {
	a.t.Helper()
	testbed.OK(a.t, pdfapi.Validate(a.t.Context(), bytes.NewReader(a.want(200).body), strictPDF(), nil))

	for _, rest := range bytes.Split(a.body, []byte("/DCTDecode"))[1:] {
		_, a.body, _ = bytes.Cut(rest, []byte("stream\n"))
		cards = append(cards, a.card())
	}

	return cards
}

func TestAnItemIsOnePDFOfItsAccessImages(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item, public := p.book(), p.withToken("")
		pdf := public.call("GET /"+item+"/pdf", nil).has("Content-Type", "application/pdf")

		testbed.Equal(p.t, "pages", pdf.pictures(), []string{"600x300 top-left", "200x300 top-right", "2000x500 top-left"})
		pdf.says("/MediaBox[0 0 144.000 72.000]", "/MediaBox[0 0 288.000 216.000]", "/MediaBox[0 0 842.000 210.500]")

		info, err := pdfapi.PDFInfo(p.t.Context(), bytes.NewReader(pdf.body), "", nil, false, strictPDF())
		testbed.OK(p.t, err)
		testbed.Equal(p.t, "metadata", []string{info.Title, info.Author, info.Properties["Source"]},
			[]string{`Plànol: "a/b"`, "<i>Cerdà</i>", baseURL + item})

		bookmarks, err := pdfapi.Bookmarks(p.t.Context(), bytes.NewReader(pdf.body), strictPDF())
		testbed.OK(p.t, err)
		testbed.Equal(p.t, "bookmarks", []int{bookmarks[0].PageFrom, bookmarks[0].Kids[0].PageFrom}, []int{2, 3})

		_, disposition, err := mime.ParseMediaType(pdf.header.Get("Content-Disposition"))
		testbed.OK(p.t, err)
		testbed.Equal(p.t, "name", disposition["filename"], "Plànol a b.pdf")

		tag := pdf.header.Get("ETag")
		testbed.Equal(p.t, "again", public.call("GET /"+item+"/pdf", nil).body, pdf.body)
		public.call("HEAD /"+item+"/pdf", nil).want(200).has("ETag", tag)
		public.call("GET /"+item+"/pdf", nil, "If-None-Match", tag).want(304)

		p.call("PATCH "+item+"/pages", `{"labels": [{"name": "a.tif", "label": "v"}]}`).want(200)
		public.call("GET /"+item+"/pdf", nil, "If-None-Match", tag).want(200)
	})
}

// reaction is a writer that does something at each write.
type reaction func()

func (r reaction) Write(p []byte) (int, error) {
	r()

	return len(p), nil
}

func TestAWithdrawalEndsADownload(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item := p.book()
		pdf, err := p.service.Public().PDF(p.t.Context(), strings.TrimPrefix(item, "/items/"))
		testbed.OK(p.t, err)

		var sent bytes.Buffer

		err = pdf.Write(io.MultiWriter(&sent, reaction(func() { p.call("POST "+item+"/withdraw", nil) })))
		if pages := bytes.Count(sent.Bytes(), []byte("/DCTDecode")); pages != 1 || !errors.Is(err, workflow.ErrNotFound) {
			p.t.Errorf("%d pages were sent: %v", pages, err)
		}
	})
}
