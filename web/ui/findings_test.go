package ui

import (
	"strings"
	"testing"

	"platen/imaging"
	"platen/imaging/check"
	"platen/internal/testbed"
)

func TestAFindingIsWordedFromItsFacts(t *testing.T) {
	page := func(name string, raster imaging.Raster) check.Page {
		return check.Page{Name: name, New: true, Technical: &imaging.Technical{MIME: imaging.JPEG, Format: "JPEG", Pages: 1, Raster: raster}}
	}
	usual := imaging.Raster{Width: 900, Height: 1200, PPIX: 300, PPIY: 300, BitsPerSample: []int{16}, ColorSpace: imaging.RGB, ICCProfile: "sRGB"}
	odd := page("3.jpg", imaging.Raster{
		Width: 90, Height: 120, BitsPerSample: []int{8}, ColorSpace: imaging.Gray, Compression: imaging.CompressedJPEG, Lossless: new(false),
	})
	odd.Undrawn, odd.Technical.Warnings = "bad marker", []imaging.Warning{{Code: "unreadable-exif", Message: "The Exif block cannot be read."}}

	run := check.NewRun(&check.Profile{
		Name: "strict", Formats: []string{"tiff", "jp2"}, MinPPI: 300, BitsPerChannel: []int{16},
		Compressions: []string{imaging.Uncompressed, "lzw"}, ColorSpaces: []string{"srgb"},
	})
	run.Item([]check.Page{page("1.jpg", usual), page("2.jpg", usual), odd, page("4.jpg", usual)})

	var said []string

	for _, finding := range run.Findings() {
		if text, ours := strings.CutPrefix(SayFinding(&Request{Context: t.Context(), Lang: "es"}, finding), "3.jpg: "); ours {
			said = append(said, text)
		}
	}

	testbed.Equal(t, "in Spanish", said, []string{
		"Formato: JPEG. El perfil strict pide TIFF o JP2.",
		"Resolución: no consta. El perfil strict pide al menos 300 ppi.",
		"Profundidad de bits: 8 bits, escala de grises. El perfil strict pide 16 bits por canal.",
		"Compresión: JPEG con pérdida. El perfil strict pide sin compresión o LZW.",
		"Espacio de color: no consta. El perfil strict pide sRGB.",
		"No se puede leer su bloque Exif.",
		"No se ha podido descodificar hasta el final (bad marker).",
		"Tamaño inusual: 90 x 120. Las páginas de alrededor: 900 x 1200.",
		"Resolución inusual: no consta. Las páginas de alrededor: 300 ppi.",
		"Profundidad de bits inusual: 8 bits, escala de grises. Las páginas de alrededor: 16 bits, RGB.",
		"Perfil de color inusual: no consta. Las páginas de alrededor: sRGB.",
	})
}
