package vocabulary

import (
	"cmp"
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"platen/ingest"
	"platen/preservation/profile"
	"platen/preservation/record"
)

const maxTurtleDepth = 32

var (
	turtleSpace = regexp.MustCompile(`^(?:\s+|#.*)+`)
	turtleToken = regexp.MustCompile(`^(?:<[^>\s]*>` +
		`|"""(?s:(?:\\.|[^\\])*?)"""|'''(?s:(?:\\.|[^\\])*?)'''|"(?:\\.|[^\\"\n])*"|'(?:\\.|[^\\'\n])*'` +
		`|\^\^|[;,.\[\]()]|(?:\\.|[^\s;,\[\]()<>"'#^\\])*(?:\\.|[^\s;,.\[\]()<>"'#^\\]))`)
	turtleEscape = regexp.MustCompile(`\\(?:u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)`)
)

// turtleReader reads Turtle, and so N-Triples. Statements about blank nodes are passed over.
type turtleReader struct {
	graph

	text, rest string
	token      string // the next one; "" at the end or after a fault
	prefixes   map[string]string
}

func readTurtle(text string) ([]record.Term, error) {
	r := turtleReader{graph: newGraph(), text: text, rest: text, prefixes: map[string]string{}}

	for r.advance(); r.token != ""; {
		switch keyword := r.token; strings.ToLower(strings.TrimPrefix(keyword, "@")) {
		case "prefix":
			r.advance()
			r.prefixes[r.take()] = r.node(0).Value
			r.skip(".")
		case "base":
			r.advance()

			if base, err := url.Parse(r.node(0).Value); err == nil {
				r.base = base
			}
			r.skip(".")
		default:
			r.predicates(r.node(0).Value, 0)
			r.expect(".")
		}
	}

	return r.finish()
}

func (r *turtleReader) fail(format string, args ...any) {
	if r.err == nil {
		line := 1 + strings.Count(r.text[:len(r.text)-len(r.rest)], "\n")
		r.err = ingest.Unreadable(0, "line %d is not Turtle: %s", line, fmt.Sprintf(format, args...))
	}
	r.token = ""
	r.rest = ""
}

func (r *turtleReader) advance() {
	r.rest = r.rest[len(turtleSpace.FindString(r.rest)):]

	r.token = turtleToken.FindString(r.rest)
	if r.token == "" && r.rest != "" {
		r.fail("a quote or an address is not closed")
	}
	r.rest = r.rest[len(r.token):]
}

func (r *turtleReader) take() string {
	token := r.token
	r.advance()

	return token
}

func (r *turtleReader) skip(token string) bool {
	found := r.token == token
	if found {
		r.advance()
	}

	return found
}

func (r *turtleReader) expect(token string) {
	if !r.skip(token) {
		r.fail("%q is missing before %.40q", token, r.token)
	}
}

func (r *turtleReader) predicates(subject string, depth int) {
	for r.token != "" && r.token != "." && r.token != "]" {
		predicate := "#type"
		if !r.skip("a") {
			predicate = r.node(depth).Value
		}

		for more := true; more; more = r.skip(",") {
			r.say(subject, predicate[strings.LastIndexAny(predicate, "#/")+1:], r.node(depth))
		}

		if r.token != ";" {
			return
		}

		for r.token == ";" {
			r.advance()
		}
	}
}

// node returns an address or a literal, and nothing for a blank node or a list.
func (r *turtleReader) node(depth int) record.Value {
	if r.token == "" || depth > maxTurtleDepth {
		r.fail("it ends early, or is nested too deeply")

		return record.Value{}
	}

	switch token := r.take(); {
	case token[0] == '<':
		return record.Value{Value: r.resolve(unescape(token[1 : len(token)-1]))}
	case token[0] == '"' || token[0] == '\'':
		return r.literal(token, depth)
	case token == "[":
		r.predicates("", depth+1)
		r.expect("]")
	case token == "(":
		for r.token != "" && r.token != ")" {
			r.node(depth + 1)
		}
		r.expect(")")
	case strings.HasPrefix(token, "_:"):
	default:
		return record.Value{Value: r.expand(token)}
	}

	return record.Value{}
}

func (r *turtleReader) literal(token string, depth int) record.Value {
	quotes := 1
	if len(token) >= 6 && token[:3] == strings.Repeat(token[:1], 3) {
		quotes = 3
	}

	v := record.Value{Value: unescape(token[quotes : len(token)-quotes])}

	if strings.HasPrefix(r.token, "@") {
		v.Lang = profile.LanguageTag(r.take()[1:])
	} else if r.skip("^^") {
		r.node(depth + 1)
	}

	return v
}

// expand returns a prefixed name in full, and a number or a truth value as it is.
func (r *turtleReader) expand(token string) string {
	prefix, local, isName := strings.Cut(token, ":")
	if _, err := strconv.ParseFloat(token, 64); !isName && (err == nil || token == "true" || token == "false") {
		return token
	}

	namespace, declared := r.prefixes[prefix+":"]
	if !isName || !declared {
		r.fail("%.40q is no address, literal or name with a declared prefix", token)
	}

	return namespace + unescape(local)
}

func unescape(text string) string {
	return turtleEscape.ReplaceAllStringFunc(text, func(escape string) string {
		unquoted, _ := strconv.Unquote(`"` + escape + `"`)

		return cmp.Or(unquoted, escape[1:])
	})
}
