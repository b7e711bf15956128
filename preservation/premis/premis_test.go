package premis_test

import (
	"strings"
	"testing"
	"time"

	"platen/imaging"
	"platen/internal/account"
	"platen/internal/testbed"
	"platen/internal/xmltree"
	"platen/preservation/premis"
	"platen/preservation/record"
)

var noon = time.Date(2026, time.March, 2, 12, 0, 0, 0, time.UTC)

func holding(files ...*record.File) *record.Holding {
	return &record.Holding{Item: &record.Item{ID: "item"}, Description: &record.Description{}, Files: files}
}

func want(t *testing.T, e *xmltree.Element, texts map[string][]string) {
	t.Helper()

	for name, values := range texts {
		testbed.Equal(t, name, e.Texts(name), values)
	}
}

func TestARescanSupersedesOnlyWhatItReplaced(t *testing.T) {
	document := premis.Encode(holding(
		&record.File{ID: "1", Name: "é.tif", Standing: record.Replaced}, &record.File{ID: "2", Name: "e\u0301.tif", Standing: record.Removed},
		&record.File{ID: "3", Name: "é.tif", Standing: record.Current},
	))
	objects := document.Find("object")

	want(t, objects[1], map[string][]string{"relatedObjectIdentifierValue": {"urn:platen:item:item", "3"}})
	want(t, objects[2], map[string][]string{"relationshipSubType": {"is superseded by"}, "relatedObjectIdentifierValue": {"2"}})
	want(t, objects[3], map[string][]string{"relationshipSubType": {"supersedes"}, "relatedObjectIdentifierValue": {"1"}})
	want(t, objects[4], map[string][]string{"relationshipSubType": nil, "contentLocationValue": {"masters/é.tif"}})

	// Writing lets go of each object as it comes, which Find does not.
	var written strings.Builder

	testbed.OK(t, document.Write(&written))
	testbed.Equal(t, "successors as written", strings.Count(written.String(), "is superseded by"), 1)
}

func TestEventsHaveTheirTermOutcomeAgentAndObject(t *testing.T) {
	h := holding(&record.File{ID: "f"})
	h.Events = []record.Event{
		{Number: 1, Type: record.EventIngested, At: noon, Agent: "studio", File: "f", Hash: "abc"},
		{Number: 2, Type: record.EventDamaged, At: noon, Agent: account.SystemName, File: "f"},
		{Number: 3, Type: "not-yet-invented", At: noon, Agent: "studio", File: "purged"},
		{Number: 4, Type: record.EventEdited, At: noon, Agent: account.Operator().Name},
	}

	document := premis.Encode(h)
	want(t, document, map[string][]string{
		"eventType": {"ingestion", "fixity check", "not-yet-invented", "metadata modification"}, "eventOutcome": {"success", "fail", "success"},
		"linkingObjectIdentifierValue": {"f", "f", "urn:platen:item:item", "urn:platen:item:item"},
		"agentIdentifierValue":         {"user/studio", "user/platen", "user/operator"}, "agentType": {"person", "software"},
	})
	testbed.Equal(t, "hash", document.Find("platen:recorded")[0].Attr("hash"), "abc")
}

func TestDeclaredWorkIsDatedAsDeclaredOrNotAtAll(t *testing.T) {
	h := holding(&record.File{ID: "f"})
	h.Events = []record.Event{
		{Number: 1, Type: record.EventWorkDeclared, At: noon, Agent: "studio", File: "f", Work: &record.Work{Kind: "capture", At: "2019-05", By: "North"}},
		{Number: 2, Type: record.EventWorkDeclared, At: noon, Agent: "studio", File: "f", Work: &record.Work{Kind: "crop", Tool: "Editor"}},
	}

	want(t, premis.Encode(h), map[string][]string{
		"eventType": {"creation", "modification"}, "eventDateTime": {"2019-05", "[..2026-03-02]"}, "eventOutcome": nil,
		"linkingAgentIdentifierValue": {"party/North", "user/studio", "tool/Editor", "user/studio"},
	})
}

func TestFilesMadeAlikeShareOneCreation(t *testing.T) {
	made := func(id string, at imaging.Text) *record.File {
		return &record.File{
			ID: id, Declared: record.Declared{CaptureDevice: "Cradle"},
			Technical: imaging.Technical{Capture: imaging.Capture{Make: "Zeutschel", Model: "OS 14000", CaptureTime: at}},
		}
	}

	document := premis.Encode(holding(made("a", "2019-05-04T10:00:00"), &record.File{ID: "silent"}, made("b", "2019-05-04T11:00:00")))
	want(t, document, map[string][]string{
		"eventDateTime": {"2019-05-04"}, "linkingObjectIdentifierValue": {"a", "b"}, "agentName": {"Zeutschel OS 14000", "Cradle"},
		"linkingAgentRole": {"capture device, stated in the file", "capture device, declared"},
	})
}

func TestRightsAreThoseOfTheDescriptionAndNoOthers(t *testing.T) {
	h := holding()
	want(t, premis.Encode(h), map[string][]string{"rights": nil})

	h.Item.Embargo = "2030-01-01"
	h.Description.Fields = record.Fields{"europeanaRights": {{Value: "CC BY 4.0"}}, "rights": {{Value: "Ask first"}}}

	want(t, premis.Encode(h), map[string][]string{
		"rightsBasis": {"license", "other", "other"}, "otherRightsNote": {"Ask first"}, "startDate": {"2030-01-01"},
		"licenseDocumentationIdentifierValue": {"http://creativecommons.org/licenses/by/4.0/"},
	})
}
