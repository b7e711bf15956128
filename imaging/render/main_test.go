package render_test

import (
	"testing"

	"platen/imaging/render"
)

func TestMain(m *testing.M) {
	render.ResideIfAsked()
	m.Run()
}
