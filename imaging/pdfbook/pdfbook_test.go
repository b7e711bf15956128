package pdfbook_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"os/exec"
	"strings"
	"testing"

	pdfapi "github.com/pdfcpu/pdfcpu/pkg/api"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"

	"platen/imaging/pdfbook"
	"platen/internal/specimen"
	"platen/internal/testbed"
)

const awkward = `Plànol (1850 \ ) >> /Author (x) 𝄞`

func strict() *model.Configuration {
	configuration := model.NewStatelessConfiguration()
	configuration.ValidationMode = model.ValidationStrict

	return configuration
}

func sample(t *testing.T) []byte {
	t.Helper()

	book := pdfbook.Book{
		Title: awkward, Author: "Cerdà,\nIldefons", Language: "ca", Source: "https://example.org/items/1",
		Pages: []pdfbook.Page{{Label: "iv", Width: 144, Height: 96}, {}, {}, {Label: "(2r", Width: 30_000, Height: 20_000}},
		Bookmarks: []pdfbook.Bookmark{
			{Title: "Preface", Level: 2}, {Title: awkward, Level: 1, Page: 1}, {Title: "A", Level: 3, Page: 1}, {Title: "B", Level: 2, Page: 2},
			{Title: "B1", Level: 3, Page: 2}, {Title: "Index", Level: 1, Page: 3},
		},
	}

	var file bytes.Buffer

	testbed.OK(t, book.Write(&file, func(page int) ([]byte, error) {
		if page == 2 {
			return specimen.JPEG(image.NewGray(image.Rect(0, 0, 30, 60)), 90), nil
		}

		return specimen.JPEG(specimen.Card(60, 40, 0), 90), nil
	}))

	return file.Bytes()
}

func outline(bookmarks []pdfcpu.Bookmark) (text string) {
	for _, b := range bookmarks {
		text += fmt.Sprintf("[%s %d%s]", b.Title, b.PageFrom, outline(b.Kids))
	}

	return text
}

func TestABookIsValidWithItsLabelsAndBookmarks(t *testing.T) {
	file := sample(t)
	testbed.OK(t, pdfapi.Validate(t.Context(), bytes.NewReader(file), strict(), nil))
	testbed.Equal(t, "a second copy", sample(t), file)

	bookmarks, err := pdfapi.Bookmarks(t.Context(), bytes.NewReader(file), strict())
	testbed.OK(t, err)
	testbed.Equal(t, "bookmarks", outline(bookmarks), "[Preface 1]["+awkward+" 2[A 2][B 3[B1 3]]][Index 4]")

	if labels := "/Nums[0<</P<FEFF00690076>>>\n1<</S/D/St 2>>\n3<</P<FEFF002800320072>>>\n]"; !bytes.Contains(file, []byte(labels)) {
		t.Errorf("the labels are not %s", labels)
	}
}

func TestAnotherReaderFindsTheSizesAndThePicture(t *testing.T) {
	poppler := func(program string, args ...string) []byte {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip("needs poppler")
		}

		var complaints strings.Builder

		command := exec.CommandContext(t.Context(), program, args...)
		command.Stdin, command.Stderr = bytes.NewReader(sample(t)), &complaints

		output, err := command.Output()
		testbed.OK(t, err)
		testbed.Equal(t, program, complaints.String(), "")

		return output
	}

	info := strings.Join(strings.Fields(string(poppler("pdfinfo", "-l", "4", "-"))), " ")
	for _, want := range []string{
		"Title: " + awkward, "Author: Cerdà, Ildefons", "1 size: 144 x 96", "2 size: 842 x 561.3", "3 size: 421 x 842", "4 size: 10000 x 6666",
	} {
		if !strings.Contains(info, want) {
			t.Errorf("want %q in %s", want, info)
		}
	}

	page, err := png.Decode(bytes.NewReader(poppler("pdftoppm", "-png", "-r", "72", "-l", "1", "-")))
	testbed.OK(t, err)

	for at, red := range map[image.Point]bool{{10, 10}: true, {130, 10}: false, {10, 85}: false} {
		_, green, _, _ := page.At(at.X, at.Y).RGBA()
		testbed.Equal(t, fmt.Sprint("red at ", at), green < 0x4000, red)
	}
}

func TestEachPageIsSentBeforeTheNextIsAskedFor(t *testing.T) {
	var file bytes.Buffer

	book, picture, gone := pdfbook.Book{Pages: make([]pdfbook.Page, 4000)}, specimen.JPEG(specimen.Card(8, 8, 0), 90), errors.New("gone")

	if err := book.Write(&file, func(int) ([]byte, error) { return nil, gone }); !errors.Is(err, gone) || file.Len() > 0 {
		t.Errorf("without a first page: %v, and %d bytes", err, file.Len())
	}

	testbed.OK(t, book.Write(&file, func(page int) ([]byte, error) {
		if page > 0 && !bytes.HasSuffix(file.Bytes(), append(picture, "\nendstream\nendobj\n"...)) {
			return nil, errors.New("the page before has not been sent")
		}

		return picture, nil
	}))

	pages, err := pdfapi.PageCount(t.Context(), bytes.NewReader(file.Bytes()), strict())
	testbed.OK(t, err)
	testbed.Equal(t, "pages", pages, 4000)
}
