package catalog_test

import (
	"cmp"
	"context"
	"math/rand/v2"
	"regexp"
	"testing"
	"time"

	"gorm.io/gorm/logger"

	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// statements notes the SQL that runs.
type statements struct {
	logger.Interface

	ran []string
}

func (s *statements) Trace(_ context.Context, _ time.Time, statement func() (string, int64), _ error) {
	sql, _ := statement()
	s.ran = append(s.ran, sql)
}

// A delivery, an import and a rebuild do this work for each item, so a whole table read in it makes their time grow with the square.
func TestWorkOnOneItemReadsNoWholeTable(t *testing.T) {
	scan, small := regexp.MustCompile(`^SCAN [a-z_]+`), regexp.MustCompile(`^SCAN (stores|records)\b`)

	testbed.OK(t, churned(t, backend.Local(t)).Update(t.Context(), func(tx *catalog.Tx) error {
		noted := &statements{Interface: logger.Discard}
		tx.DB().Logger = noted

		work := &churn{Rand: rand.New(rand.NewPCG(1, 1))}
		for range 40 {
			testbed.OK(t, work.step(tx))
		}

		item, err := tx.Item(work.items[0])
		testbed.OK(t, err)

		subject, events := item.Subject(), []record.Event{{Number: 1, Type: record.EventEdited, At: someDay}}
		testbed.OK(t, cmp.Or(tx.RetryDamaged(subject, someDay), tx.Restart(subject),
			tx.PutObject(subject, 1, []string{"0"}, "main"), tx.PutHistory(subject, nil, events)))

		tx.DB().Logger = logger.Discard
		if len(noted.ran) == 0 {
			t.Error("no statement was noted")
		}

		for _, sql := range noted.ran {
			var plan []struct{ Detail string }
			testbed.OK(t, tx.DB().Raw("EXPLAIN QUERY PLAN "+sql).Scan(&plan).Error)

			for _, step := range plan {
				if scan.MatchString(step.Detail) && !small.MatchString(step.Detail) {
					t.Errorf("%s in %s", step.Detail, sql)
				}
			}
		}

		return nil
	}))
}
