package imaging

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"

	"platen/imaging/internal/pdfdoc"
)

var (
	pdfHeader = regexp.MustCompile(`%PDF-(\d\.\d)`)
	pdfDate   = regexp.MustCompile(`^(?:D:)?(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?:(Z)|([+-]\d\d)'?(\d\d))?`)

	errPageTree = errors.New("its list of pages cannot be read")
)

func parsePDF(src *source) (*Technical, error) {
	head := src.upTo(0, HeadSize)
	header := pdfHeader.FindSubmatchIndex(head)

	if header == nil || !bytes.Contains(src.tail(16*blockSize), []byte("%%EOF")) {
		return nil, unfinished(src.size, "the PDF end marker")
	}

	// Offsets count from the header, whatever has been put before it.
	size := src.size - int64(header[0])
	body := io.NewSectionReader(src, int64(header[0]), size)
	version := Text(head[header[2]:header[3]])

	t, err := describePDF(pdfdoc.Open, body, version)
	if err != nil && !errors.Is(err, ErrTooLarge) && size <= pdfdoc.MaxRepair {
		t, err = describePDF(pdfdoc.Repair, body, version)
		if err == nil && len(t.Warnings) == 0 {
			t.warn("repaired", "The PDF's cross-references are faulty; it was read by searching for its objects.")
		}
	}

	switch {
	case err != nil && !errors.Is(err, ErrTooLarge) && size > pdfdoc.MaxRepair:
		reason := fmt.Sprintf("cannot be read in parts, because %v, and the limit for reading a PDF whole is %d MiB; save it again",
			err, pdfdoc.MaxRepair>>20)

		return nil, &FileError{Kind: ErrTooLarge, Reason: reason}
	case err == nil, errors.Is(err, ErrTooLarge):
		return t, err
	case errors.Is(err, pdfdoc.ErrPassword):
		return nil, &FileError{Kind: ErrUnsupported, Reason: "is a PDF that needs a password; save it without one"}
	default:
		return nil, malformed("%v", err)
	}
}

func describePDF(open func(io.ReaderAt, int64) (*pdfdoc.Document, error), body *io.SectionReader, version Text) (*Technical, error) {
	doc, err := open(body, body.Size())
	if err != nil {
		return nil, err
	}

	t := &Technical{MIME: PDF, Format: "PDF"}
	root := doc.Dict(doc.Trailer["Root"])

	tree := pdfPages{doc: doc, t: t, seen: map[types.IndirectRef]bool{}, profiles: map[types.IndirectRef]Text{}}
	if err := tree.walk(root["Pages"], types.Dict{}, 1); err != nil {
		return nil, err
	}

	if len(tree.pages) == 0 {
		return nil, errors.New("it has no pages")
	}
	t.setPages(tree.pages)

	if doc.Trailer["Encrypt"] != nil {
		t.warn("encrypted", "The PDF is encrypted, which puts its preservation at risk.")
	}

	info, xmp := doc.Dict(doc.Trailer["Info"]), parseXMP(doc.Stream(root["Metadata"], maxXMP))
	t.fill(Capture{
		Software:    cmp.Or(headerText([]byte(doc.Text(info["Creator"]))), headerText([]byte(doc.Text(info["Producer"])))),
		CaptureTime: pdfTime(doc.Text(info["CreationDate"])),
	}, "pdf")
	t.applyXMP(xmp)

	t.FormatVersion = max(version, headerText([]byte(doc.Name(root["Version"]))))
	if archival := "PDF/A-" + xmp.get(nsPDFAID, "part") + Text(strings.ToLower(string(xmp.get(nsPDFAID, "conformance")))); pdfPRONOM[archival] != "" {
		t.FormatVersion = archival
	}
	t.PRONOM = pdfPRONOM[t.FormatVersion]

	return t, nil
}

func pdfTime(date string) Text {
	m := pdfDate.FindStringSubmatch(date)
	if m == nil {
		return ""
	}

	zone := m[7]
	if m[8] != "" {
		zone = m[8] + ":" + m[9]
	}

	return headerTime(Text(m[1] + "-" + m[2] + "-" + m[3] + "T" + m[4] + ":" + m[5] + ":" + m[6] + zone))
}

// pdfPages walks the page tree.
type pdfPages struct {
	doc      *pdfdoc.Document
	t        *Technical
	seen     map[types.IndirectRef]bool
	profiles map[types.IndirectRef]Text
	pages    []Raster
	visits   int
}

func (p *pdfPages) walk(node types.Object, parent types.Dict, depth int) error {
	if depth > MaxNesting {
		return tooLarge("a page tree nested too deeply", MaxNesting)
	}

	if p.visits++; len(p.pages) >= MaxPages || p.visits > maxDirectories {
		return tooLarge("too many pages", MaxPages)
	}

	dict := p.doc.Dict(node)
	if dict == nil {
		return errPageTree
	}

	inherited := types.Dict{"Contents": dict["Contents"], "UserUnit": dict["UserUnit"]}
	for _, key := range []string{"Resources", "MediaBox", "CropBox"} {
		inherited[key] = dict[key]
		if dict[key] == nil {
			inherited[key] = parent[key]
		}
	}

	if dict["Kids"] == nil && p.doc.Name(dict["Type"]) != "Pages" {
		page := p.raster(inherited)
		if ref, ok := node.(types.IndirectRef); ok {
			page.Layout.PageObject = int(ref.ObjectNumber)
		}
		p.pages = append(p.pages, page)

		return nil
	}

	if ref, ok := node.(types.IndirectRef); ok {
		if p.seen[ref] {
			return errors.New("its list of pages forms a loop")
		}
		p.seen[ref] = true
	}

	for _, kid := range p.doc.List(dict["Kids"]) {
		if err := p.walk(kid, inherited, depth+1); err != nil {
			return err
		}
	}

	return nil
}
