package premis

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"platen/imaging"
	"platen/internal/xmltree"
	"platen/preservation/record"
)

// What happened before a file came is hearsay. These events say so, and have no outcome.
const notWitnessed = "Not witnessed by Platen. "

// capture is what files and their deliveries say of their making.
type capture struct {
	day, device, software, operator string

	declared record.Declared
}

// captures returns one event for each set of masters that were made on one day by the same agents.
func (e *encoder) captures() (events []*xmltree.Element) {
	var order []capture

	made := map[capture][]*record.File{}

	for _, f := range e.Files {
		t := &f.Technical
		c := capture{string(t.CaptureTime[:min(len(t.CaptureTime), len(time.DateOnly))]), t.Device(), string(t.Software), string(t.Operator), f.Declared}

		if made[c] == nil && c != (capture{}) {
			order = append(order, c)
		}
		made[c] = append(made[c], f)
	}

	for _, c := range order {
		events = append(events, e.capture(c, made[c]))
	}

	return events
}

func (e *encoder) capture(c capture, files []*record.File) *xmltree.Element {
	n := entry{
		term: creation, detail: notWitnessed + "How the files were made, as they state it and as their delivery declared it",
		source: xmltree.New("platen:stated"),
		agents: []*xmltree.Element{
			e.link(device, c.device, "capture device, stated in the file"), e.link(software, c.software, "software, stated in the file"),
			e.link(party, c.operator, "operator, stated in the file"),
			e.link(device, c.declared.CaptureDevice, "capture device, declared"), e.link(party, c.declared.Producer, "producer, declared"),
		},
	}

	// Named for its oldest file, the event keeps its identifier when pages are added or moved.
	first, last := files[0], files[0]

	for _, f := range files {
		n.objects = append(n.objects, local(f.ID))
		if cmp.Or(f.DeliveredAt.Compare(first.DeliveredAt), cmp.Compare(f.ID, first.ID)) < 0 {
			first = f
		}

		if f.DeliveredAt.After(last.DeliveredAt) {
			last = f
		}
	}
	n.id = e.partID("creation/" + first.ID)
	n.at = cmp.Or(c.day, noLaterThan(last.DeliveredAt))

	return n.element()
}

// declare turns the event of a declaration into that of the work declared.
func (e *encoder) declare(n *entry, event *record.Event) {
	work := event.Work

	n.source.Set("at", n.at).Add(xmltree.New("platen:declared").Set("kind", work.Kind))
	n.term = cmp.Or(map[string]term{record.WorkCapture: creation, record.WorkConversion: migration}[work.Kind], modification)
	n.at = cmp.Or(work.At, noLaterThan(event.At))
	n.detail = notWitnessed + event.Detail
	n.agents = []*xmltree.Element{e.link(party, work.By, "implementer"), e.link(tool, work.Tool, "tool"), e.link(user, event.Agent, "declarer")}
}

// found returns an event for each step of the history in a file's XMP.
func (e *encoder) found(finding id, file *record.File) (events []*xmltree.Element) {
	terms := map[imaging.Text]term{"created": creation, "converted": migration, "printed": {"printing", "prt"}, "published": dissemination}

	for i, step := range file.Technical.History {
		n := entry{
			id: local(finding.value + "." + strconv.Itoa(i+1)), term: cmp.Or(terms[step.Action], modification),
			at:     cmp.Or(string(step.When), noLaterThan(file.DeliveredAt)),
			detail: notWitnessed + "Found in the file's XMP: " + strings.TrimSpace(string(step.Action+" "+step.Parameters)),
			source: xmltree.New("platen:found").Set("action", string(step.Action)).Set("changed", string(step.Changed)),
			agents: []*xmltree.Element{e.link(software, string(step.Software), "executing program")}, objects: []id{local(file.ID)},
		}
		events = append(events, n.element())
	}

	return events
}

// noLaterThan says in EDTF all that is known of an undated event.
func noLaterThan(t time.Time) string { return "[.." + t.UTC().Format(time.DateOnly) + "]" }
