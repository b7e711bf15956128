package profile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	"platen/internal/text"
	"platen/preservation/record"
)

const (
	creativeCommons  = "http://creativecommons.org/"
	rightsStatements = "http://rightsstatements.org/vocab/"
	retiredBase      = "http://www.europeana.eu/rights/"

	publicDomainMark = creativeCommons + "publicdomain/mark/1.0/"
	cc0              = creativeCommons + "publicdomain/zero/1.0/"
)

var (
	licences   = []string{"by", "by-sa", "by-nd", "by-nc", "by-nc-sa", "by-nc-nd"}
	statements = []string{"InC", "InC-EDU", "InC-OW-EU", "NoC-NC", "NoC-OKLR", "CNE"}

	// ports lists, for each version of the licences, the jurisdictions that
	// Europeana's schema accepts. "-" is the generic licence.
	ports = map[string]string{
		"1.0": "- fi il nl",
		"2.0": "- au at be br ca cl hr uk fr de it jp nl pl kr es tw",
		"2.1": "au es jp",
		"2.5": "- ar au br bg ca cn co hr dk hu in il it mk my mt mx nl pe pl pt scotland si za es se ch tw",
		"3.0": "- au at br cl cn cr hr cz ec eg ee fr de gr gt hk igo ie it lu nl nz no ph pl pt pr ro rs sg za es ch tw th ug us ve vn",
		"4.0": "-",
	}

	// rightsNames maps the published names, without spaces and punctuation, to their statements.
	rightsNames = map[string]string{
		"pdm": publicDomainMark, "pdm10": publicDomainMark, "ccpdm10": publicDomainMark,
		"publicdomainmark": publicDomainMark, "publicdomainmark10": publicDomainMark,
		"cc0": cc0, "cc010": cc0, "cc010universal": cc0, "cczero": cc0,

		"incopyright":                            statement("InC"),
		"incopyrighteducationalusepermitted":     statement("InC-EDU"),
		"incopyrighteuorphanwork":                statement("InC-OW-EU"),
		"nocopyrightnoncommercialuseonly":        statement("NoC-NC"),
		"nocopyrightotherknownlegalrestrictions": statement("NoC-OKLR"),
		"copyrightnotevaluated":                  statement("CNE"),
	}

	// retired maps Europeana's own former statements to the nearest of today's.
	// No official table exists. Only the "rights reserved" ones are certain
	// enough to be exported without asking.
	retired = map[string]string{
		"rr-f": statement("InC"), "rr-p": statement("InC"), "rr-r": statement("InC"),
		"unknown": statement("CNE"), "out-of-copyright-non-commercial": statement("NoC-NC"),
	}

	rightsAddress = regexp.MustCompile(`^(?:https?://)?(?:www\.)?([a-z.]+)/([^?#]*?)(?:/(?:deed|legalcode)[\w.@-]*)?/*(?:[?#].*)?$`)
	licenceName   = regexp.MustCompile(`^cc[ -]?(by(?:[ -](?:nc|nd|sa))*)[ -]?v?(\d\.\d)(?:[ -]([a-z]+))?$`)
	punctuation   = regexp.MustCompile(`[^a-z0-9]`)
	plainHyphens  = strings.NewReplacer("–", "-", "‐", "-", "_", "-")
)

func statement(code string) string { return rightsStatements + code + "/1.0/" }

// Rights is what a typed rights value means.
type Rights struct {
	// Europeana is the value of edm:rights, or "" if Europeana takes none for it.
	Europeana string

	// Retired is the URI of a statement that Europeana has withdrawn, and
	// Nearest the one that comes closest to it today.
	Retired, Nearest string
}

// URI returns the statement that was meant, whether or not Europeana still takes it.
func (r Rights) URI() string { return cmp.Or(r.Retired, r.Europeana) }

// ReadRights recognises a statement by its address, as people paste it, or by its name.
func ReadRights(v record.Value) Rights {
	if rights := readRights(v.URI); rights != (Rights{}) {
		return rights
	}

	return readRights(v.Value)
}

func readRights(typed string) Rights {
	typed = plainHyphens.Replace(strings.Trim(text.Fold(typed), `<>"“”. `))

	if m := rightsAddress.FindStringSubmatch(typed); m != nil {
		return readRightsAddress(m[1], strings.Split(m[2], "/"))
	}

	if m := licenceName.FindStringSubmatch(typed); m != nil {
		port := m[3]
		if port == "international" || port == "unported" || port == "generic" {
			port = ""
		}

		return Rights{Europeana: licence(strings.ReplaceAll(m[1], " ", "-"), m[2], port)}
	}

	return Rights{Europeana: cmp.Or(statementWithCode(typed), rightsNames[punctuation.ReplaceAllString(typed, "")])}
}

func readRightsAddress(host string, path []string) Rights {
	if len(path) > 4 {
		return Rights{}
	}

	path = append(path, "", "", "")
	section, code, version, port := path[0], path[1], path[2], path[3]

	switch host + "/" + section {
	case "creativecommons.org/licenses":
		return Rights{Europeana: licence(code, version, port)}
	case "creativecommons.org/publicdomain":
		if version == "1.0" && port == "" {
			return Rights{Europeana: map[string]string{"mark": publicDomainMark, "zero": cc0}[code]}
		}
	case "rightsstatements.org/vocab", "rightsstatements.org/page", "rightsstatements.org/data":
		if version == "1.0" && port == "" {
			return Rights{Europeana: statementWithCode(code)}
		}
	case "europeana.eu/rights":
		if nearest := retired[code]; strings.HasPrefix(code, "rr-") && nearest != "" {
			return Rights{Europeana: nearest, Retired: retiredBase + code + "/", Nearest: nearest}
		} else if nearest != "" {
			return Rights{Retired: retiredBase + code + "/", Nearest: nearest}
		}
	}

	return Rights{}
}

func statementWithCode(typed string) string {
	for _, code := range statements {
		if strings.EqualFold(code, typed) {
			return statement(code)
		}
	}

	return ""
}

func licence(code, version, port string) string {
	// Version 1.0 has its own name for the strictest licence.
	known := slices.Contains(licences, code) || (version == "1.0" && code == "by-nd-nc")
	if !known || port == "-" || !slices.Contains(strings.Fields(ports[version]), cmp.Or(port, "-")) {
		return ""
	}

	return strings.TrimSuffix(creativeCommons+"licenses/"+code+"/"+version+"/"+port, "/") + "/"
}

// rightsChoices names the current statements in forms that ReadRights reads.
var rightsChoices = sync.OnceValue(func() string {
	choices := []string{"Public Domain Mark", "CC0"}
	for _, code := range licences {
		choices = append(choices, "CC "+strings.ToUpper(code)+" 4.0")
	}

	return strings.Join(append(choices, statements...), ", ")
})

func checkRights(field *Field, values []record.Value) record.Problems {
	var problems record.Problems

	for _, v := range values {
		rights := ReadRights(v)
		args := Args{"Value": v.Text(), "Suggestion": rights.Nearest, "Choices": rightsChoices()}

		switch {
		case rights.URI() == "":
			problems = append(problems, Fault(field.Code, "rights-unknown", args))
		case rights.Europeana == "":
			problems = append(problems, Fault(field.Code, "rights-choose", args))
		case rights.Europeana != ReadRights(values[0]).Europeana:
			return append(problems, Fault(field.Code, "rights-conflict", nil))
		case rights.Retired != "":
			problems = append(problems, Doubt(field.Code, "rights-retired", args))
		}
	}

	return problems
}
