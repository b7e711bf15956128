// Package xmltree builds XML documents whose element names come from data.
// encoding/xml writes them, so any text stays text.
package xmltree

import (
	"encoding/xml"
	"io"
	"strings"
)

// SchemaInstance is the namespace of the prefix xsi.
const SchemaInstance = "http://www.w3.org/2001/XMLSchema-instance"

// Element is an element with either text or children. Names carry their prefix.
type Element struct {
	Name     string
	Attrs    []xml.Attr
	Text     string
	Children []*Element

	later func(add func(...*Element))
}

// New returns an element with the given children.
func New(name string, children ...*Element) *Element { return (&Element{Name: name}).Add(children...) }

// Text returns an element that holds text.
func Text(name, text string) *Element { return &Element{Name: name, Text: text} }

// Stated is Text, or nil if there is no text.
func Stated(name, text string) *Element {
	if text == "" {
		return nil
	}

	return Text(name, text)
}

// Group is New, or nil if the element would be empty.
func Group(name string, children ...*Element) *Element {
	if e := New(name, children...); len(e.Children) > 0 {
		return e
	}

	return nil
}

// Later stands for the elements that build adds. They are made each time that the
// document is written or searched, and let go one by one, so a long one is never whole in memory.
// An element must be complete when it is added.
func Later(build func(add func(...*Element))) *Element { return &Element{later: build} }

// eachChild visits the children in order, with those that Later stands for in its place.
func (e *Element) eachChild(visit func(*Element)) {
	var add func(...*Element)

	add = func(children ...*Element) {
		for _, child := range children {
			if child != nil && child.later != nil {
				child.later(add)
			} else if child != nil {
				visit(child)
			}
		}
	}
	add(e.Children...)
}

// Set adds an attribute, unless the value is empty.
func (e *Element) Set(name, value string) *Element {
	if value != "" {
		e.Attrs = append(e.Attrs, xml.Attr{Name: xml.Name{Local: name}, Value: allowed(value)})
	}

	return e
}

// Attr returns the value of an attribute, or "".
func (e *Element) Attr(name string) string {
	for _, attr := range e.Attrs {
		if attr.Name.Local == name {
			return attr.Value
		}
	}

	return ""
}

// Add appends the children that are not nil.
func (e *Element) Add(children ...*Element) *Element {
	for _, child := range children {
		if child != nil {
			e.Children = append(e.Children, child)
		}
	}

	return e
}

// MarshalXML lets an Element stand inside another document.
func (e *Element) MarshalXML(enc *xml.Encoder, _ xml.StartElement) error {
	start := xml.StartElement{Name: xml.Name{Local: e.Name}, Attr: e.Attrs}
	if err := enc.EncodeToken(start); err != nil {
		return err
	}

	err := enc.EncodeToken(xml.CharData(allowed(e.Text)))

	e.eachChild(func(child *Element) {
		if err == nil {
			err = child.MarshalXML(enc, start)
		}
	})

	if err != nil {
		return err
	}

	return enc.EncodeToken(start.End())
}

// Write writes the element as an indented document.
func (e *Element) Write(w io.Writer) error {
	if _, err := io.WriteString(w, xml.Header); err != nil {
		return err
	}

	enc := xml.NewEncoder(w)
	enc.Indent("", "  ")

	if err := enc.Encode(e); err != nil {
		return err
	}

	_, err := io.WriteString(w, "\n")

	return err
}

// allowed drops the characters that XML 1.0 cannot hold. The two that word
// processors use as line breaks become spaces, to keep the words apart.
func allowed(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\v' || r == '\f':
			return ' '
		case (r < ' ' && r != '\t' && r != '\n' && r != '\r') || r == 0xfffe || r == 0xffff:
			return -1
		default:
			return r
		}
	}, text)
}
