package codepage_test

import (
	"strings"
	"testing"

	"platen/ingest/delivery/codepage"
	"platen/internal/testbed"
)

func encode(t *testing.T, encoding, name string) string {
	t.Helper()

	page, err := codepage.Named(encoding)
	testbed.OK(t, err)

	var raw []byte

	for _, r := range name {
		for b := range 256 {
			if page.Decode(string([]byte{byte(b)})) == string(r) {
				raw = append(raw, byte(b))

				break
			}
		}
	}

	return string(raw)
}

func TestTheEncodingIsToldFromTheNames(t *testing.T) {
	// Each sample is the names of one ZIP.
	for encoding, samples := range map[string][]string{
		"cp437":        {"Café.tif", "Müller Straße.tif", "año.tif"},
		"cp850":        {"Plànol #1.tif", "Col·lecció.tif", "ÀLBUM.tif", "Índex nº 3.tif", "São João.tif", "København.tif", "Tõnu.tif", "Ávila.tif"},
		"windows-1252": {"Plànol.tif", "café.tif", "España.tif", "Müller.tif", "Col·lecció.tif", "Größe.tif", "fotografía.tif"},
		"cp852":        {"Łódź.tif", "Dvořák.tif", "Győr térkép.tif", "Książka.tif", "Čakovec.tif"},
		"cp775":        {"Šokolaad/žürii.tif", "Rīga/Jēkabpils ķēde.tif", "Klaipėda/žemėlapis.tif"},
		"cp866":        {"Книга/стр 1.tif", "карта.tif", "ПЛАН.tif"},
		"windows-1251": {"Книга/стр 1.tif", "карта.tif"},
		"windows-1250": {"Łódź/Książka.tif"},
		"cp857":        {"Eskişehir/Boğaziçi.tif"},
		"cp737":        {"Χάρτης Αθήνας.tif"},
	} {
		for _, want := range samples {
			raw := encode(t, encoding, want)
			testbed.Equal(t, encoding, codepage.Guess([]string{raw}).Decode(raw), want)
		}
	}
}

func TestAnUnknownEncodingIsRefused(t *testing.T) {
	for _, name := range []string{"klingon", "cp999"} {
		if _, err := codepage.Named(name); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}
