package imaging

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"time"
)

// MaxHistory is how many steps of a file's history are kept. Those after it are only counted.
const MaxHistory = 100

const (
	nsMediaManagement = "http://ns.adobe.com/xap/1.0/mm/"
	nsResourceEvent   = "http://ns.adobe.com/xap/1.0/sType/ResourceEvent#"
)

// HistoryStep is one entry of xmpMM:History: something that a program says it did to the file.
type HistoryStep struct {
	Action     Text `json:"action,omitempty"`
	When       Text `json:"when,omitempty" doc:"ISO 8601, as exact as the file gives it"`
	Software   Text `json:"software,omitempty"`
	Changed    Text `json:"changed,omitempty" doc:"The parts that changed; / is all of it"`
	Parameters Text `json:"parameters,omitempty"`
}

// xmpHistory gathers the steps of a packet. A step's fields may be attributes or elements.
type xmpHistory struct {
	steps   []HistoryStep
	omitted int
	step    HistoryStep
}

func isHistory(open []xml.Name) bool {
	return len(open) > 0 && open[0] == xml.Name{Space: nsMediaManagement, Local: "History"}
}

// read takes a token inside the history; open is the properties around it.
func (h *xmpHistory) read(token xml.Token, open []xml.Name) {
	switch token := token.(type) {
	case xml.StartElement:
		for _, attr := range token.Attr {
			h.keep(attr.Name, []byte(attr.Value))
		}
	case xml.CharData:
		h.keep(open[len(open)-1], token)
	case xml.EndElement:
		if len(open) == 1 && token.Name == (xml.Name{Space: nsRDF, Local: "li"}) {
			h.endStep()
		}
	}
}

func (h *xmpHistory) keep(name xml.Name, value []byte) {
	if name.Space != nsResourceEvent {
		return
	}

	fields := map[string]*Text{
		"action": &h.step.Action, "when": &h.step.When, "softwareAgent": &h.step.Software, "changed": &h.step.Changed, "parameters": &h.step.Parameters,
	}

	if field := fields[name.Local]; field != nil {
		*field = cmp.Or(*field, headerText(bytes.TrimSpace(value)))
	}
}

func (h *xmpHistory) endStep() {
	step := h.step
	h.step = HistoryStep{}
	step.When = stepTime(step.When)

	switch {
	case step == HistoryStep{}:
	case len(h.steps) < MaxHistory:
		h.steps = append(h.steps, step)
	default:
		h.omitted++
	}
}

// stepTime also takes a month or a year, which XMP allows, and the day of a time that cannot be read.
func stepTime(stated Text) Text {
	for _, layout := range []string{"2006", "2006-01"} {
		if t, err := time.Parse(layout, string(stated)); err == nil && t.Year() > 1 {
			return stated
		}
	}

	return cmp.Or(headerTime(stated), headerTime(stated[:min(len(stated), len(time.DateOnly))]))
}
