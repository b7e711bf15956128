package premis

import (
	"cmp"
	"strconv"
	"time"

	"platen/internal/xmltree"
	"platen/preservation/record"
)

const eventVocabulary = "http://id.loc.gov/vocabulary/preservation/eventType/"

// term is a type of event, with its code if it is one of the Library of Congress's.
type term struct{ label, code string }

var (
	creation             = term{"creation", "cre"}
	modification         = term{"modification", "mod"}
	migration            = term{"migration", "mig"}
	ingestion            = term{"ingestion", "ing"}
	metadataModification = term{"metadata modification", "mem"}
	dissemination        = term{"dissemination", "dis"}
	virusCheck           = term{"virus check", "vir"}
)

// The outcomes.
const (
	success = "success"
	failure = "fail"
	warning = "warning"
)

// meanings gives each type of event its term and its outcome. One with no term
// keeps its own name, and one that is not listed is given no outcome.
var meanings = map[record.EventType]struct {
	term    term
	outcome string
}{
	record.EventCreated:      {creation, success},
	record.EventEdited:       {metadataModification, success},
	record.EventArranged:     {metadataModification, success},
	record.EventIngested:     {ingestion, success},
	record.EventReplaced:     {ingestion, success},
	record.EventAttached:     {ingestion, success},
	record.EventPublished:    {dissemination, success},
	record.EventReleased:     {dissemination, success},
	record.EventHistoryFound: {term{"metadata extraction", "mee"}, success},
	record.EventVirusChecked: {virusCheck, success},
	record.EventVirusSkipped: {virusCheck, warning},
	record.EventDamaged:      {term{"fixity check", "fix"}, failure},
	record.EventRepaired:     {term{"recovery", "rec"}, success},
	record.EventPurged:       {term{"deletion", "del"}, success},

	// Nothing is deleted by these, so none is a deletion or a deaccession.
	record.EventRemoved:   {outcome: success},
	record.EventWithdrawn: {outcome: success},
	record.EventDiscarded: {outcome: success},

	record.EventReviewed:      {outcome: success},
	record.EventApproved:      {outcome: success},
	record.EventSentBack:      {outcome: failure},
	record.EventPreviewFailed: {outcome: failure},
}

// entry is one PREMIS event.
type entry struct {
	id      id
	term    term
	at      string
	detail  string
	source  *xmltree.Element // how Platen knows of it
	outcome string
	agents  []*xmltree.Element
	objects []id
}

func (n *entry) element() *xmltree.Element {
	kind := xmltree.Text("eventType", n.term.label)
	if n.term.code != "" {
		kind.Set("valueURI", eventVocabulary+n.term.code)
	}

	event := xmltree.New("event", n.id.as("eventIdentifier"), kind, xmltree.Text("eventDateTime", n.at),
		xmltree.New("eventDetailInformation", xmltree.Stated("eventDetail", n.detail), xmltree.New("eventDetailExtension", n.source)),
		xmltree.Group("eventOutcomeInformation", xmltree.Stated("eventOutcome", n.outcome)),
	).Add(n.agents...)

	for _, object := range n.objects {
		event.Add(object.as("linkingObjectIdentifier"))
	}

	return event
}

// events returns an event of the item's history, and any earlier steps that it reports.
func (e *encoder) events(event *record.Event) []*xmltree.Element {
	meaning, number := meanings[event.Type], strconv.Itoa(event.Number)

	n := entry{
		id: e.partID("event/" + number), term: cmp.Or(meaning.term, term{label: string(event.Type)}), outcome: meaning.outcome,
		at: event.At.UTC().Format(time.RFC3339Nano), detail: event.Detail, objects: []id{e.itemID()},
		source: xmltree.New("platen:recorded").Set("number", number).Set("type", string(event.Type)).Set("hash", event.Hash),
	}

	if e.kept[event.File] {
		n.objects = []id{local(event.File)}
	}

	if event.Work != nil {
		e.declare(&n, event)
	} else {
		n.agents = append(n.agents, e.link(user, event.Agent, "implementer"))
	}

	if file := e.files[event.File]; file != nil && event.Type == record.EventHistoryFound {
		return append([]*xmltree.Element{n.element()}, e.found(n.id, file)...)
	}

	return []*xmltree.Element{n.element()}
}
