package combined_test

import (
	"testing"

	"platen/internal/testbed/app"
)

func TestMain(m *testing.M) { app.Main(m) }
