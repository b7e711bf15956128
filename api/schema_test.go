package api

import (
	"log/slog"
	"reflect"
	"slices"
	"testing"

	"github.com/danielgtaylor/huma/v2"

	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/workflow"
)

// storedIn returns the structs of the archive and the catalogue that a type's schema is derived from.
func storedIn(t reflect.Type) []string {
	if t.Implements(reflect.TypeFor[huma.SchemaProvider]()) {
		return nil
	}

	if slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Map}, t.Kind()) {
		return storedIn(t.Elem())
	}

	if t.Kind() != reflect.Struct {
		return nil
	}

	if t.PkgPath() == "platen/preservation/record" || t.PkgPath() == "platen/preservation/catalog" {
		return []string{t.String()}
	}

	var found []string

	for field := range t.Fields() {
		if field.IsExported() {
			found = append(found, storedIn(field.Type)...)
		}
	}

	return found
}

func TestNoStoredTypeIsInTheSchema(t *testing.T) {
	log := slog.New(slog.DiscardHandler)
	c := backend.Local(t)
	c.BaseURL = "https://digital.example.org"

	service, err := workflow.Open(t.Context(), c, workflow.Options{Log: log})
	testbed.OK(t, err)
	t.Cleanup(func() { testbed.OK(t, service.Close()) })

	registry := newServer(service, "test", log).api.OpenAPI().Components.Schemas
	if registry.Map()["Batch"] == nil {
		t.Fatal("the registry has no Batch")
	}

	for name := range registry.Map() {
		testbed.Equal(t, "the stored types in "+name, storedIn(registry.TypeFromRef("#/components/schemas/"+name)), nil)
	}

	testbed.Equal(t, "the stored types in a client's Link", storedIn(reflect.TypeFor[List[Link]]()), []string{"record.Relation"})
}
