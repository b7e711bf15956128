package webhook

import (
	"strconv"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// BenchmarkWebhooksInAnImport has no transaction, so a query would end it.
func BenchmarkWebhooksInAnImport(b *testing.B) {
	events := map[record.Subject]record.Event{}
	for i := range 100_000 {
		events[record.SubjectOfItem(strconv.Itoa(i))] = record.Event{Type: record.EventCreated}
	}

	for b.Loop() {
		testbed.OK(b, QueueMessages(&core.Tx{}, events))
	}
}
