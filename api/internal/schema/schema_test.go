package schema_test

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"
	"time"

	"platen/api/internal/schema"
	"platen/internal/testbed"
	"platen/workflow"
)

// fill gives every exported field a value of its own, so that a field that is dropped or mixed up shows in the JSON.
func fill(v reflect.Value, random *rand.Rand) {
	n := 1 + random.IntN(100_000)

	switch {
	case !v.CanSet():
	case v.Type() == reflect.TypeFor[time.Time]():
		v.Set(reflect.ValueOf(time.Unix(int64(n), 0).UTC()))
	case v.Type() == reflect.TypeFor[json.RawMessage]():
		v.SetBytes([]byte(strconv.Itoa(n)))
	case v.Kind() == reflect.String:
		v.SetString(strconv.Itoa(n))
	case v.Kind() == reflect.Bool:
		v.SetBool(n%2 == 0)
	case v.CanInt():
		v.SetInt(int64(n))
	case v.CanFloat():
		v.SetFloat(float64(n))
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), random)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), random)
	case v.Kind() == reflect.Map:
		key := reflect.New(v.Type().Key()).Elem()
		value := reflect.New(v.Type().Elem()).Elem()
		fill(key, random)
		fill(value, random)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(key, value)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), random)
		}
	}
}

func asJSON(t *testing.T, value any) string {
	encoded, err := json.Marshal(value)
	testbed.OK(t, err)

	return string(encoded)
}

// sameJSON checks that convert returns two values with the same JSON.
func sameJSON[From any](t *testing.T, convert func(From) (want, got any)) {
	t.Helper()

	random := rand.New(rand.NewPCG(1, 2))

	for range 10 {
		var from From

		fill(reflect.ValueOf(&from).Elem(), random)

		want, got := convert(from)
		testbed.Equal(t, reflect.TypeOf(got).String(), asJSON(t, got), asJSON(t, want))
	}
}

// keepsAll checks that a conversion keeps the JSON of its source.
func keepsAll[From, To any](t *testing.T, convert func(From) To) {
	t.Helper()
	sameJSON(t, func(from From) (any, any) { return from, convert(from) })
}

// The Go client still decodes into the sources, so a source that gains a key is a decision to make here.
func TestAConversionKeepsEveryValue(t *testing.T) {
	keepsAll(t, schema.Arrangement.Request)
	keepsAll(t, schema.AttachmentOf)
	keepsAll(t, schema.BulkEditOf)
	keepsAll(t, schema.CollectionReadinessOf)
	keepsAll(t, schema.EventOf)
	keepsAll(t, schema.FacetsOf)
	keepsAll(t, schema.FixityOf)
	keepsAll(t, schema.ImportResultOf)
	keepsAll(t, schema.LoadedVocabularyOf)
	keepsAll(t, schema.PagesViewOf)
	keepsAll(t, schema.ProposalOf)
	keepsAll(t, schema.PublicationOf)
	keepsAll(t, schema.ReadinessOf)
	keepsAll(t, schema.RevisionOf)
	keepsAll(t, schema.Selection.Request)
	keepsAll(t, schema.SuggestionOf)
	keepsAll(t, schema.TaskOf)
	keepsAll(t, schema.WorkflowOf)

	sameJSON(t, func(p workflow.BatchPage) (any, any) { return p.File, schema.BatchPageOf(p).File.Master })
	sameJSON(t, func(v *workflow.BatchView) (any, any) { return v.Batch, schema.BatchOf(v).Delivery })
	sameJSON(t, func(r *workflow.Receipt) (any, any) { return r.Lines, schema.ReceiptOf(r, "").Files })
	sameJSON(t, func(v *workflow.RecordView) (any, any) { return v.Record, schema.RecordOf(v, "").RecordContent })
}
