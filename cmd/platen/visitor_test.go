package main

import (
	"bytes"
	"cmp"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"platen/internal/config"
	"platen/internal/testbed"
)

// page is what a visitor has before them. It sends its forms as a browser without scripts would.
type page struct {
	visitor

	address *url.URL
	status  int
	root    *html.Node
	files   [][3]string // field, name and content
}

// visiting makes an account with a role everywhere, and returns a visitor who has signed in with it.
func (s *server) visiting(t *testing.T, c config.Config, name, role string) visitor {
	t.Helper()

	platen(t, "user", "add", name, "--role", role, "--data", c.Data, "--database", c.Database).want(exitDone)
	link := platen(t, "user", "link", name, "--data", c.Data, "--database", c.Database, "--base-url", s.url).want(exitDone).stdout

	v := newVisitor(t)
	v.open(strings.TrimSpace(link)).press("Continue to Platen").says("Sign out")

	return v
}

func (v visitor) open(address string) page {
	v.t.Helper()

	return v.request(http.MethodGet, address, "", nil)
}

func (v visitor) do(method, address, contentType string, body io.Reader) *http.Response {
	v.t.Helper()

	request, err := http.NewRequestWithContext(v.t.Context(), method, address, body)
	testbed.OK(v.t, err)
	request.Header.Set("Content-Type", contentType)

	response, err := v.client.Do(request)
	testbed.OK(v.t, err)

	return response
}

func (v visitor) request(method, address, contentType string, body io.Reader) page {
	v.t.Helper()

	response := v.do(method, address, contentType, body)
	defer func() { _ = response.Body.Close() }()

	root, err := html.Parse(response.Body)
	testbed.OK(v.t, err)

	return page{visitor: v, address: response.Request.URL, status: response.StatusCode, root: root}
}

func attribute(n *html.Node, name string) (value string, has bool) {
	for _, a := range n.Attr {
		if a.Key == name {
			return a.Val, true
		}
	}

	return "", false
}

func attributeOf(n *html.Node, name string) string {
	value, _ := attribute(n, name)

	return value
}

func elements(root *html.Node, tags ...string) (found []*html.Node) {
	for n := range root.Descendants() {
		if n.Type == html.ElementNode && slices.Contains(tags, n.Data) {
			found = append(found, n)
		}
	}

	return found
}

func textOf(root *html.Node) string {
	var words []string

	for n := range root.Descendants() {
		if n.Type == html.TextNode && n.Parent.Data != "template" {
			words = append(words, strings.Fields(n.Data)...)
		}
	}

	return strings.Join(words, " ")
}

// says wants each text on the page, and none of those that start with "not ".
func (p page) says(texts ...string) page {
	p.t.Helper()

	for _, text := range texts {
		if text, absent := strings.CutPrefix(text, "not "); strings.Contains(textOf(p.root), text) == absent {
			p.t.Fatalf("%s, status %d: want %q there: %t, in:\n%s", p.address, p.status, text, !absent, textOf(p.root))
		}
	}

	return p
}

// refused is says for a page that has come with a status.
func (p page) refused(status int, texts ...string) page {
	p.t.Helper()
	testbed.Equal(p.t, "status of "+p.address.Path, p.status, status)

	return p.says(texts...)
}

// within narrows the page to the first entry of a list that starts with a text.
func (p page) within(text string) page {
	p.t.Helper()

	p.root = p.find("li", func(n *html.Node) bool { return strings.HasPrefix(textOf(n), text) }, text)

	return p
}

func (p page) find(tag string, is func(*html.Node) bool, what string) *html.Node {
	p.t.Helper()

	all := elements(p.root, tag)

	i := slices.IndexFunc(all, is)
	if i < 0 {
		p.t.Fatalf("%s has no <%s> %q, in:\n%s", p.address, tag, what, textOf(p.root))
	}

	return all[i]
}

func (p page) labelled(tag, text string) *html.Node {
	p.t.Helper()

	return p.find(tag, func(n *html.Node) bool { return textOf(n) == text }, text)
}

func (p page) resolve(reference string) string {
	p.t.Helper()

	address, err := p.address.Parse(reference)
	testbed.OK(p.t, err)

	return address.String()
}

func (p page) follow(link string) page {
	p.t.Helper()

	return p.open(p.resolve(attributeOf(p.labelled("a", link), "href")))
}

// holds wants values in fields, given as names and values in turn.
func (p page) holds(namesAndValues ...string) page {
	p.t.Helper()

	for pair := range slices.Chunk(namesAndValues, 2) {
		testbed.Equal(p.t, pair[0], fieldsOf(p.root).Get(pair[0]), pair[1])
	}

	return p
}

func (p page) choose(field, name string, content []byte) page {
	p.t.Helper()
	p.find("input", func(n *html.Node) bool { return attributeOf(n, "name") == field && attributeOf(n, "type") == "file" }, field)

	p.files = append(slices.Clone(p.files), [3]string{field, name, string(content)})

	return p
}

// press types into a button's form, given names and values in turn, and sends it.
func (p page) press(label string, namesAndValues ...string) page {
	p.t.Helper()

	button := p.labelled("button", label)

	form := button
	if id, elsewhere := attribute(button, "form"); elsewhere {
		form = p.find("form", func(n *html.Node) bool { return attributeOf(n, "id") == id }, id)
	}

	for form.Data != "form" {
		form = form.Parent
	}

	fields := fieldsOf(form)
	if name := attributeOf(button, "name"); name != "" {
		fields.Add(name, attributeOf(button, "value"))
	}

	for pair := range slices.Chunk(namesAndValues, 2) {
		if !slices.ContainsFunc(controlsOf(form), func(n *html.Node) bool { return attributeOf(n, "name") == pair[0] }) {
			p.t.Fatalf("the form of %q has no field %s", label, pair[0])
		}
		fields.Set(pair[0], pair[1])
	}

	return p.send(form, fields)
}

func (p page) send(form *html.Node, fields url.Values) page {
	p.t.Helper()

	method, action := strings.ToUpper(attributeOf(form, "method")), p.resolve(attributeOf(form, "action"))
	if attributeOf(form, "enctype") != "multipart/form-data" {
		return p.request(method, action, "application/x-www-form-urlencoded", strings.NewReader(fields.Encode()))
	}

	var body bytes.Buffer

	parts := multipart.NewWriter(&body)

	for name, values := range fields {
		for _, value := range values {
			testbed.OK(p.t, parts.WriteField(name, value))
		}
	}

	for _, file := range p.files {
		part, err := parts.CreateFormFile(file[0], file[1])
		testbed.OK(p.t, err)
		_, err = io.WriteString(part, file[2])
		testbed.OK(p.t, err)
	}
	testbed.OK(p.t, parts.Close())

	return p.request(method, action, parts.FormDataContentType(), &body)
}

func controlsOf(form *html.Node) []*html.Node { return elements(form, "input", "select", "textarea") }

// fieldsOf returns what a form would send as it stands.
func fieldsOf(form *html.Node) url.Values {
	fields := url.Values{}

	for _, control := range controlsOf(form) {
		name, value := attributeOf(control, "name"), attributeOf(control, "value")
		_, checked := attribute(control, "checked")

		switch kind := cmp.Or(attributeOf(control, "type"), control.Data); {
		case kind == "file", (kind == "checkbox" || kind == "radio") && !checked:
			continue
		case kind == "checkbox":
			value = cmp.Or(value, "on")
		case kind == "textarea" && control.FirstChild != nil:
			value = control.FirstChild.Data
		case kind == "select":
			value = chosenOf(control)
		}
		fields.Add(name, value)
	}

	return fields
}

func chosenOf(list *html.Node) (value string) {
	for i, option := range elements(list, "option") {
		if _, selected := attribute(option, "selected"); selected || i == 0 {
			value = attributeOf(option, "value")
		}
	}

	return value
}
