package jobs

import (
	"context"
	"database/sql"
	"encoding/json"

	"github.com/riverqueue/river/riverdriver"
)

// insertTopic is the topic on which River's clients hear of new jobs.
const insertTopic = "river_insert"

// localNotifier tells this process's own workers of a job as soon as it is committed. Other processes find it at their
// next poll. It replaces the database's notifications, which would cost a write for each job and a connection for each
// process.
type localNotifier chan string

func newLocalNotifier() localNotifier { return make(localNotifier, 64) }

// notify never waits. The poll finds a job whose notification is dropped.
func (b localNotifier) notify(queue string) {
	select {
	case b <- queue:
	default:
	}
}

func (b localNotifier) WaitForNotification(ctx context.Context) (*riverdriver.Notification, error) {
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case queue := <-b:
		payload, err := json.Marshal(map[string]string{"queue": queue})

		return &riverdriver.Notification{Topic: insertTopic, Payload: string(payload)}, err
	}
}

// A localNotifier has no connection to manage.

func (localNotifier) Connect(context.Context) error          { return nil }
func (localNotifier) Close(context.Context) error            { return nil }
func (localNotifier) Ping(context.Context) error             { return nil }
func (localNotifier) Listen(context.Context, string) error   { return nil }
func (localNotifier) Unlisten(context.Context, string) error { return nil }
func (localNotifier) Schema() string                         { return "" }
func (localNotifier) SetAfterConnectExec(string)             {}

// withLocalNotifier is a driver whose listener is a localNotifier.
type withLocalNotifier struct {
	riverdriver.Driver[*sql.Tx]

	notifier localNotifier
}

func (d withLocalNotifier) GetListener(*riverdriver.GetListenenerParams) riverdriver.Listener {
	return d.notifier
}

func (withLocalNotifier) SupportsListener() bool { return true }

func (withLocalNotifier) SupportsListenNotify() bool { return false }
