package describe_test

import (
	"testing"

	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
)

func TestAnItemOffersTheRightsSentenceASizeAndItsYears(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		path := p.NewItem(`{"created": "S. XIV"}`)
		p.PutFile(path, "p.tif", specimen.TIFF(specimen.Page{Image: specimen.Card(200, 250, 0), Tags: specimen.Scanned("Acme", "9", 26)})).Want(201)

		item := p.Item(path)
		testbed.Equal(p.T, "size", item.Suggestions.First("physicalCharacteristics").Value, "25 x 20 cm")
		testbed.Equal(p.T, "rights", item.Suggestions.First("rights").Value,
			`Còpia permesa amb finalitat d'estudi o recerca, citant la font "Biblioteca de Prova". Per a qualsevol altre ús cal demanar autorització.`)
		testbed.Equal(p.T, "fields", item.Fields["rights"], nil)
		testbed.Equal(p.T, "years", []int{*item.Dates["created"][0].From, *item.Dates["created"][0].To}, []int{1300, 1399})
	})
}
