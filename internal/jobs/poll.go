package jobs

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/riverqueue/river/riverdriver"
)

// withQuickPolls is a driver that asks whether a queue has any available job before it tries to take one.
// Nearly every poll finds none, and River's own statement costs far more to prepare than that question.
type withQuickPolls struct{ riverdriver.Driver[*sql.Tx] }

func (d withQuickPolls) GetExecutor() riverdriver.Executor {
	return quickPolls{d.Driver.GetExecutor()}
}

type quickPolls struct{ riverdriver.Executor }

func (e quickPolls) JobGetAvailable(ctx context.Context, params *riverdriver.JobGetAvailableParams) (*riverdriver.JobGetAvailableResult, error) {
	const query = `SELECT EXISTS (SELECT 1 FROM river_job WHERE state = 'available' AND queue = $1)`

	var available bool
	if err := e.QueryRow(ctx, query, params.Queue).Scan(&available); err != nil {
		return nil, fmt.Errorf("looking for jobs in the queue %s: %w", params.Queue, err)
	}

	if !available {
		return &riverdriver.JobGetAvailableResult{}, nil
	}

	return e.Executor.JobGetAvailable(ctx, params)
}
