package check

import "slices"

// brokenStructure lists the header warnings which mean that data is lost. The others are only warnings.
var brokenStructure = []string{"missing-strips", "bad-checksum"}

// checkSoundness reports what the header parser and the renderer said of a file.
func (r *Run) checkSoundness(at place, page *Page) {
	const whole = "decodes to its end"

	for _, w := range page.Technical.Warnings {
		level := Warning
		if slices.Contains(brokenStructure, w.Code) {
			level = Error
		}
		r.add(at, Finding{Check: Structure, Level: level, Value: w.Code, Limit: "a well-formed file"}, "%s", w.Message)
	}

	for i, look := range page.Looks {
		if look.Complaint != "" {
			facts := Facts{"cause": look.Complaint}
			r.add(at.onPage(i, page.Technical.Pages), Finding{Check: Decoding, Level: Warning, Value: look.Complaint, Limit: whole, Facts: facts},
				"the page was drawn, but the decoder complained (%s); look at it for damage.", look.Complaint)
		}
	}

	switch {
	case page.NeedsLibvips:
		r.add(at, Finding{Check: Decoding, Level: Warning, Value: "not decoded", Limit: whole},
			"the pixels were not checked, because the file cannot be drawn without libvips.")
	case page.Undrawn != "":
		r.add(at, Finding{Check: Decoding, Level: Error, Value: page.Undrawn, Limit: whole, Facts: Facts{"cause": page.Undrawn}},
			"the file could not be decoded to its end (%s).", page.Undrawn)
	}
}
