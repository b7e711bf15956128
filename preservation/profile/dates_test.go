package profile_test

import (
	"fmt"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/profile"
	"platen/preservation/record"
)

func TestCataloguersDatesGetARange(t *testing.T) {
	end := func(year *int) string {
		if year == nil {
			return ""
		}

		return fmt.Sprint(*year)
	}

	for typed, want := range map[string]string{
		"[ca. 1484]": "1484..1484~", "[18--?]": "1800..1899~", "[189-]": "1890..1899", "1950s": "1950..1959", "c1923.": "1923..1923",
		"S. XIV": "1300..1399", "s. XIV-XV": "1300..1499", "Siglo XIX": "1800..1899", "19th century": "1800..1899", "17e eeuw": "1600..1699",
		"1936-1939": "1936..1939", "1936–39": "1936..1939", "[entre 1880 i 1890?]": "1880..1890~", "1936-": "1936..", "abans de 1714": "..1714",
		"1697 [i.e. 1679]": "1679..1679", "44 a.C.": "-44..-44", "709": "709..709", "3 d'abril de 1921": "1921..1921", "May 5, 1901": "1901..1901",
		"1921-04-03": "1921..1921", "1921-04": "1921..1921", "03/04/1921": "1921..1921", "1984?": "1984..1984~", "19XX": "1900..1999",
		"1964/2008-06": "1964..2008", "../1985": "..1985", "1985/..": "1985..", "[1667,1668]": "1667..1668", "-0100": "-100..-100",
		"s.d.": "..", "[s.a.]": "..", "Renaixement": "unread", "1939-1936": "unread", "12/3/59": "unread", "Room 1921": "unread",
		"7774": "unread",
	} {
		years, known := profile.DateRange(record.Value{Value: typed})

		got := end(years.From) + ".." + end(years.To) + map[bool]string{true: "~"}[years.Approximate]
		if !known {
			got = "unread"
		}
		testbed.Equal(t, typed, got, want)
	}
}

func TestANumericDateIsReadByItsColumn(t *testing.T) {
	for want, column := range map[string][]string{
		"1921-04-03": {"03/04/1921", "25.12.1900", "1850"},
		"1921-03-04": {"03/04/1921", "12/25/59"},
		"1921-12-25": {"12/25/1921", "25/12/1921"},
		"":           {"03/04/1921", "12/25/1900", "25/12/1900"},
	} {
		var order profile.DateOrder
		for _, typed := range column {
			order.Observe(typed)
		}
		testbed.Equal(t, fmt.Sprint(column), order.Read(column[0]), want)
	}
}

func TestConventionsWarnAndMend(t *testing.T) {
	for _, c := range [][4]string{
		{"title", "Los trovadors moderns", "title-article", "Trovadors moderns, Los"},
		{"title", "L'auca del senyor", "title-article", "Auca del senyor, L'"},
		{"title", "PLÀNOL DE LA VILA", "title-case", "Plànol de la vila"},
		{"title", "Lleida antiga", "", ""},
		{"creator", "Ramon Llull", "name-order", "Llull, Ramon"},
		{"creator", "Ajuntament de Girona", "", ""},
		{"contributor", "Gumiel, Diego de, impr.", "", ""},
		{"contributor", "Fontana, Guillem", "contributor-role", ""},
		{"subject", "hagiografia--teatre", "subject-form", "Hagiografia -- Teatre"},
		{"subject", "Guerra, 1936-1939 -- Cartells", "", ""},
		{"source", "Barcelona : Spindeler, 1484", "source-form", "Publicació original: Barcelona : Spindeler, 1484"},
		{"language", "francès", "language-form", "fre"},
	} {
		fields := record.Fields{c[0]: {{Value: c[1]}}}

		var got [2]string
		for _, problem := range profile.Named("mdc").CheckConventions(fields) {
			got = [2]string{got[0] + problem.Code, record.Fields{"fix": problem.Fix}.First("fix").Value}
			testbed.Equal(t, "level", problem.Level, record.Warning)
		}

		testbed.Equal(t, c[1], got, [2]string{c[2], c[3]})
		testbed.Equal(t, "under another profile", profile.Named("dc").CheckConventions(fields), nil)
	}
}
