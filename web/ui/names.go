package ui

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"platen/preservation/profile"
	"platen/preservation/record"
)

// LanguageName returns the name of a language in the page's language, or the code if it has none.
func LanguageName(ctx context.Context, code string) string {
	tag, err := language.Parse(profile.LanguageTag(code))
	if err != nil || tag == language.Und {
		return code
	}

	return cmp.Or(profile.Capitalised(display.Tags(language.Make(Lang(ctx))).Name(tag)), code)
}

// CountryName is LanguageName for a country.
func CountryName(ctx context.Context, typed string) string {
	code, _ := profile.CountryCode(typed)

	region, err := language.ParseRegion(code)
	if err != nil {
		return typed
	}

	return cmp.Or(display.Regions(language.Make(Lang(ctx))).Name(region), typed)
}

// CenturyName gives a century of the facets by its years, which needs no ordinals.
func CenturyName(ctx context.Context, key string) string {
	century, err := strconv.Atoi(key)

	switch {
	case err != nil:
		return key
	case century < 0:
		return T(ctx, "{from}–{to} BCE", "from", -century*100-1, "to", max(1, -century*100-100))
	default:
		return strconv.Itoa(max(1, century*100-100)) + "–" + strconv.Itoa(century*100-1)
	}
}

// ItemTypeName translates the commonest DCMI types.
func ItemTypeName(ctx context.Context, term string) string {
	return cmp.Or(map[string]string{
		"Text": T(ctx, "Text"), "Image": T(ctx, "Image"), "StillImage": T(ctx, "Still image"), "MovingImage": T(ctx, "Moving image"),
		"Sound": T(ctx, "Sound"), "PhysicalObject": T(ctx, "Physical object"),
	}[term], profile.Capitalised(term))
}

// RelationName returns how a relation reads from the end that it is seen from.
func RelationName(ctx context.Context, link record.Link) string {
	wordings, reserved := map[string][2]string{
		"responsible-for": {T(ctx, "Is responsible for"), T(ctx, "Is the responsibility of")},
		"creates":         {T(ctx, "Creates"), T(ctx, "Is created by")},
		"contributes-to":  {T(ctx, "Contributes to"), T(ctx, "Has the contributor")},
		"location-of":     {T(ctx, "Is the location of"), T(ctx, "Is located at")},
		"source-of":       {T(ctx, "Is the source of"), T(ctx, "Has the source")},
		"gives-access-to": {T(ctx, "Gives access to"), T(ctx, "Can be accessed through")},
		"funds":           {T(ctx, "Funds"), T(ctx, "Is funded by")},
		"part-of":         {T(ctx, "Is part of"), T(ctx, "Has the part")},
		"see-also":        {T(ctx, "See also"), T(ctx, "See also")},
	}[link.Role]

	if !reserved {
		wordings = [2]string{link.Role, T(ctx, "Is related to ({role})", "role", link.Role)}
	}

	if link.Outward() {
		return wordings[0]
	}

	return wordings[1]
}

// Statement is a rights statement as people are told of it.
type Statement struct{ URI, Name, Meaning string }

// Statements returns the current rights statements that Europeana takes, the most open first.
func Statements(ctx context.Context) []Statement {
	const commons, reserved = "http://creativecommons.org/", "http://rightsstatements.org/vocab/"

	return []Statement{
		{commons + "publicdomain/mark/1.0/", T(ctx, "Public domain"), T(ctx, "No copyright applies. Anyone may use it for any purpose.")},
		{commons + "publicdomain/zero/1.0/", "CC0", T(ctx, "The rights holder has given up all rights. Anyone may use it for any purpose.")},
		{commons + "licenses/by/4.0/", "CC BY 4.0", T(ctx, "Anyone may use and adapt it, giving credit.")},
		{commons + "licenses/by-sa/4.0/", "CC BY-SA 4.0", T(ctx, "Anyone may use and adapt it, giving credit and sharing under the same licence.")},
		{commons + "licenses/by-nd/4.0/", "CC BY-ND 4.0", T(ctx, "Anyone may share it unchanged, giving credit.")},
		{commons + "licenses/by-nc/4.0/", "CC BY-NC 4.0", T(ctx, "Anyone may use and adapt it without commercial aim, giving credit.")},
		{
			commons + "licenses/by-nc-sa/4.0/", "CC BY-NC-SA 4.0",
			T(ctx, "Anyone may use and adapt it without commercial aim, giving credit and sharing under the same licence."),
		},
		{commons + "licenses/by-nc-nd/4.0/", "CC BY-NC-ND 4.0", T(ctx, "Anyone may share it unchanged and without commercial aim, giving credit.")},
		{
			reserved + "NoC-NC/1.0/", T(ctx, "No copyright, non-commercial use only"),
			T(ctx, "It is in the public domain, but a digitisation contract rules out commercial use."),
		},
		{
			reserved + "NoC-OKLR/1.0/", T(ctx, "No copyright, other legal restrictions"),
			T(ctx, "It is in the public domain, but another law limits its use."),
		},
		{
			reserved + "InC-EDU/1.0/", T(ctx, "In copyright, educational use permitted"),
			T(ctx, "It may be used in education. Other uses need permission."),
		},
		{
			reserved + "InC-OW-EU/1.0/", T(ctx, "In copyright, EU orphan work"),
			T(ctx, "A diligent search found no rights holder, and it is registered as an orphan work."),
		},
		{reserved + "InC/1.0/", T(ctx, "In copyright"), T(ctx, "Uses beyond what the law allows need the rights holder's permission.")},
		{reserved + "CNE/1.0/", T(ctx, "Copyright not evaluated"), T(ctx, "The institution has not yet looked into its copyright.")},
	}
}

// StatementOf returns the statement with an address. An older version of a licence is explained as the current one is.
func StatementOf(ctx context.Context, uri string) Statement {
	all := Statements(ctx)
	find := func(address string) int {
		return slices.IndexFunc(all, func(s Statement) bool { return strings.HasPrefix(s.URI, address) })
	}

	i := find(uri)
	if i >= 0 && uri != "" {
		return all[i]
	}

	found := Statement{URI: uri, Name: uri}

	if site, licence, ok := strings.Cut(uri, "/licenses/"); ok {
		code, _, _ := strings.Cut(licence, "/")

		current := find(site + "/licenses/" + code + "/")
		if current >= 0 {
			found.Meaning = all[current].Meaning
		}

		found.Name = "CC " + strings.ToUpper(strings.TrimSpace(strings.ReplaceAll(licence, "/", " ")))
	}

	return found
}
