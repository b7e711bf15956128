package core

import (
	"fmt"
	"regexp"
	"strings"

	"platen/preservation/profile"
	"platen/preservation/record"
)

const maxLineBytes = 2000

// OneLine makes any text safe to store and show: valid UTF-8, on one line, and at most 2,000 bytes.
func OneLine(text string) string {
	return strings.Join(strings.Fields(strings.ToValidUTF8(strings.ReplaceAll(text[:min(len(text), maxLineBytes)], "\x00", " "), "")), " ")
}

// Counted returns "1 file" or "2 files".
func Counted[N int | int64](n N, thing string) string {
	if n == 1 {
		return "1 " + thing
	}

	return fmt.Sprintf("%d %ss", n, thing)
}

// shortName is the form of the id of a catalogue or a vocabulary.
var shortName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,127}$`)

// CheckShortName checks the id of a catalogue or a vocabulary.
func CheckShortName(id string) record.Problems {
	if shortName.MatchString(id) {
		return nil
	}

	return record.Problems{profile.Fault("id", "bad-id", profile.Args{"Limit": "128"})}
}

// CheckReason checks the reason for a change that needs one.
func CheckReason(reason string) record.Problems {
	if reason == "" {
		return record.Problems{profile.Fault("reason", "reason-needed", nil)}
	}

	return profile.CheckLine("reason", reason)
}
