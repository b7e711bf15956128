package jobs

import (
	"context"
	"database/sql"
	"encoding/json"

	"github.com/riverqueue/river/riverdriver"
)

// insertTopic is the topic on which River's clients hear of new jobs.
const insertTopic = "river_insert"

// bell tells this process's own workers of a job as soon as it is committed. Other
// processes find it at their next poll. It stands in for the database's
// notifications, which would cost a write for each job and a connection for each process.
type bell chan string

func newBell() bell { return make(bell, 64) }

// ring never waits. A ring that is dropped is made up for by the poll.
func (b bell) ring(queue string) {
	select {
	case b <- queue:
	default:
	}
}

func (b bell) WaitForNotification(ctx context.Context) (*riverdriver.Notification, error) {
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case queue := <-b:
		payload, err := json.Marshal(map[string]string{"queue": queue})

		return &riverdriver.Notification{Topic: insertTopic, Payload: string(payload)}, err
	}
}

// A bell has no connection to look after.

func (bell) Connect(context.Context) error          { return nil }
func (bell) Close(context.Context) error            { return nil }
func (bell) Ping(context.Context) error             { return nil }
func (bell) Listen(context.Context, string) error   { return nil }
func (bell) Unlisten(context.Context, string) error { return nil }
func (bell) Schema() string                         { return "" }
func (bell) SetAfterConnectExec(string)             {}

// withBell is a driver whose listener is a bell.
type withBell struct {
	riverdriver.Driver[*sql.Tx]

	bell bell
}

func (d withBell) GetListener(*riverdriver.GetListenenerParams) riverdriver.Listener { return d.bell }

func (withBell) SupportsListener() bool { return true }

func (withBell) SupportsListenNotify() bool { return false }
