package oai

import (
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"
)

// The protocol's error codes.
const (
	badArgument             = "badArgument"
	badResumptionToken      = "badResumptionToken"
	badVerb                 = "badVerb"
	cannotDisseminateFormat = "cannotDisseminateFormat"
	idDoesNotExist          = "idDoesNotExist"
	noMetadataFormats       = "noMetadataFormats"
	noRecordsMatch          = "noRecordsMatch"
	noSetHierarchy          = "noSetHierarchy"
)

// The protocol's arguments.
const (
	identifierArg = "identifier"
	prefixArg     = "metadataPrefix"
	fromArg       = "from"
	untilArg      = "until"
	setArg        = "set"
	tokenArg      = "resumptionToken"
)

const secondsLayout = "2006-01-02T15:04:05Z"

// protocolError is an error that the protocol has a code for.
type protocolError struct{ code, message string }

func (f *protocolError) Error() string { return f.message }

func refuse(code, format string, args ...any) *protocolError {
	return &protocolError{code: code, message: fmt.Sprintf(format, args...)}
}

// grammar gives each verb's arguments. A resumption token stands alone.
var grammar = map[string]struct{ required, optional []string }{
	"Identify":            {},
	"ListMetadataFormats": {optional: []string{identifierArg}},
	"ListSets":            {optional: []string{tokenArg}},
	"GetRecord":           {required: []string{identifierArg, prefixArg}},
	"ListIdentifiers":     {required: []string{prefixArg}, optional: []string{fromArg, untilArg, setArg, tokenArg}},
	"ListRecords":         {required: []string{prefixArg}, optional: []string{fromArg, untilArg, setArg, tokenArg}},
}

// syntax is that of the response's schema, which repeats the arguments.
var syntax = map[string]*regexp.Regexp{
	prefixArg: regexp.MustCompile(`^[A-Za-z0-9\-_.!~*'()]+$`),
	setArg:    regexp.MustCompile(`^[A-Za-z0-9\-_.!~*'()]+(:[A-Za-z0-9\-_.!~*'()]+)*$`),
}

// request is a well-formed request.
type request struct {
	verb string
	args map[string]string

	from, before time.Time // zero for no bound
}

func parseRequest(query string) (*request, *protocolError) {
	values, err := url.ParseQuery(query)

	verbs := values["verb"]
	if len(verbs) != 1 {
		return nil, refuse(badVerb, "Give exactly one verb, such as verb=Identify.")
	}

	rules, known := grammar[verbs[0]]
	if !known {
		return nil, refuse(badVerb, "%.50q is no verb; choose one of %s.", verbs[0], strings.Join(slices.Sorted(maps.Keys(grammar)), ", "))
	}

	if err != nil {
		return nil, refuse(badArgument, "The arguments are not properly URL-encoded.")
	}

	r := &request{verb: verbs[0], args: map[string]string{}}
	delete(values, "verb")

	for _, name := range slices.Sorted(maps.Keys(values)) {
		switch value := values[name][0]; {
		case !slices.Contains(rules.required, name) && !slices.Contains(rules.optional, name):
			return nil, refuse(badArgument, "%s takes no argument %.50q.", r.verb, name)
		case len(values[name]) > 1:
			return nil, refuse(badArgument, "%s is given more than once.", name)
		case value == "" || (syntax[name] != nil && !syntax[name].MatchString(value)):
			return nil, refuse(badArgument, "%.50q cannot be the value of %s.", value, name)
		default:
			r.args[name] = value
		}
	}

	return r, r.checkComplete(rules.required)
}

func (r *request) checkComplete(required []string) *protocolError {
	if r.args[tokenArg] != "" {
		if len(r.args) > 1 {
			return refuse(badArgument, "A resumptionToken is given with no other argument.")
		}

		return nil
	}

	for _, name := range required {
		if r.args[name] == "" {
			return refuse(badArgument, "%s needs the argument %s.", r.verb, name)
		}
	}

	return r.readDates()
}

// readDates makes both bounds inclusive: a day lasts to its end, and so does a second.
func (r *request) readDates() *protocolError {
	from := r.args[fromArg]
	until := r.args[untilArg]

	start, _, okFrom := readDate(from)
	end, length, okUntil := readDate(until)

	switch {
	case !okFrom || !okUntil:
		return refuse(badArgument, "Write from and until as 2026-01-31 or as 2026-01-31T23:59:59Z.")
	case from != "" && until != "" && len(from) != len(until):
		return refuse(badArgument, "from and until must have the same granularity.")
	case from != "" && until != "" && start.After(end):
		return refuse(badArgument, "from is later than until.")
	}

	// The catalogue counts from 1970, and takes that very moment for none.
	if start.After(time.Unix(0, 0)) {
		r.from = start
	}

	if until != "" {
		r.before = time.Unix(max(1, end.Add(length).Unix()), 0)
	}

	return nil
}

func readDate(written string) (start time.Time, length time.Duration, ok bool) {
	layout := secondsLayout
	length = time.Second
	if len(written) == len(time.DateOnly) {
		layout = time.DateOnly
		length = 24 * time.Hour
	}

	start, err := time.Parse(layout, written)

	// Parse takes fractions and single digits, and XML Schema has no year 0.
	return start, length, written == "" || (err == nil && start.Format(layout) == written && start.Year() > 0)
}
