package editor

import (
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/ui"
)

func TestAValueThatIsLeftAloneComesBackWhole(t *testing.T) {
	for _, v := range []record.Value{
		{Value: "Girona", Lang: "ca", URI: "http://example.org/girona"},
		{URI: "http://example.org/girona"},
		{Value: "03/04/1921", Date: "1921-04-03"},
		{Value: "See <http://example.org/>"},
		{Value: "one\r\ntwo\rthree\nfour"},
	} {
		// A browser sends every line end as CRLF.
		sent := strings.NewReplacer("\r\n", "\r\n", "\r", "\r\n", "\n", "\r\n").Replace(v.Text())
		testbed.Equal(t, v.Text(), ReadValue(sent, v.Lang, original(v)), v)
	}
}

func TestAChangedTextLosesItsURIUnlessItIsGivenOne(t *testing.T) {
	was := original(record.Value{Value: "Girona", URI: "http://example.org/girona"})

	testbed.Equal(t, "changed", ReadValue("Vic", "", was), record.Value{Value: "Vic"})
	testbed.Equal(t, "given", ReadValue("Vic <urn:x:vic>", "ca", was), record.Value{Value: "Vic", Lang: "ca", URI: "urn:x:vic"})
}

func TestEveryFieldOfAnItemHasGuidance(t *testing.T) {
	for _, field := range profile.ItemFields().All() {
		if r := (&ui.Request{Context: t.Context(), Lang: "en"}); ItemGuidance(r, field) == kindGuidance(r, field) {
			t.Errorf("%s has none of its own", field.Code)
		}
	}
}
