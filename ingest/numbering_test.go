package ingest_test

import (
	"strings"
	"testing"

	"platen/ingest"
	"platen/internal/testbed"
)

func TestPagesAreNumberedInEachStyle(t *testing.T) {
	for want, numbering := range map[string]ingest.Numbering{
		"1 2 3":                  {Style: "arabic"},
		"[9] [10] [11]":          {Style: "arabic", Start: 9, Prefix: "[", Suffix: "]"},
		"iii iv v":               {Style: "roman", Start: 3},
		"MCMXLVIII MCMXLIX MCML": {Style: "roman-upper", Start: 1948},
		"f.1r f.1v f.2r":         {Style: "folio", Prefix: "f."},
		"12v 13r 13v":            {Style: "folio-verso", Start: 12},
	} {
		labels, err := numbering.Labels(3)
		testbed.OK(t, err)
		testbed.Equal(t, "labels", strings.Join(labels, " "), want)
	}
}

func TestANumberingThatCannotBeWrittenIsRefused(t *testing.T) {
	for want, numbering := range map[string]ingest.Numbering{
		"not a style": {Style: "greek"}, "start at -1": {Style: "arabic", Start: -1}, "end at 3999": {Style: "roman", Start: 3998},
	} {
		if _, err := numbering.Labels(3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v, want %q", numbering, err, want)
		}
	}
}
