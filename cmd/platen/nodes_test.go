package main

import (
	"hash/fnv"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"gorm.io/gorm"

	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

// cluster is two servers and two workers on one database and one store. As a server it is a balancer that takes the two in turn.
type cluster struct {
	*server

	config config.Config
	store  *gate
	db     *database.DB
	nodes  map[string]*server // by the name that PostgreSQL knows them under
	a, b   *server
}

// startCluster starts them all at once on an empty database. prepare may bar requests to the store before that.
func startCluster(t *testing.T, prepare func(*gate), flags ...string) *cluster {
	t.Helper()

	c := &cluster{server: &server{tb: t}, config: backend.WithoutDatabase(t, backend.Servers(t)), nodes: map[string]*server{}}
	if c.store = newGate(t, c.config.S3.Endpoint); prepare != nil {
		prepare(c.store)
	}

	balancer := httptest.NewUnstartedServer(nil)
	t.Cleanup(balancer.Close)
	c.reachAt("http://" + balancer.Listener.Addr().String())

	for _, name := range []string{"serve-a", "worker-a", "serve-b", "worker-b"} {
		own := c.config
		own.Data, own.Database, own.S3.Endpoint = t.TempDir(), own.Database+"&application_name="+name, c.store.url

		command, _, _ := strings.Cut(name, "-")
		c.nodes[name] = launch(t, program(t), command, own, nil, append([]string{"--base-url", c.url}, flags...)...)
	}

	c.a, c.b = c.nodes["serve-a"], c.nodes["serve-b"]
	c.a.awaitListening()
	c.b.awaitListening()
	c.nodes["worker-a"].awaitLog("msg=working")
	c.nodes["worker-b"].awaitLog("msg=working")

	var turn atomic.Int64

	servers := []http.Handler{proxyTo(t, c.a.url), proxyTo(t, c.b.url)}
	balancer.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { servers[turn.Add(1)%2].ServeHTTP(w, r) })
	balancer.Start()

	c.db = backend.Database(t, c.config)

	t.Cleanup(func() {
		for name, node := range c.nodes {
			if t.Failed() {
				t.Logf("%s:\n%s", name, node.output)
			}
		}
	})

	return c
}

// ask returns what a query finds in the cluster's database.
func ask[T any](c *cluster, query string, args ...any) (found T) {
	c.tb.Helper()
	testbed.OK(c.tb, c.db.Write(c.tb.Context(), func(tx *gorm.DB) error { return tx.Raw(query, args...).Scan(&found).Error }))

	return found
}

// holder waits until a node has a lock, and returns its name.
func (c *cluster) holder(lock string) (name string) {
	c.tb.Helper()

	const query = `SELECT COALESCE(MAX(application_name), '') FROM pg_locks JOIN pg_stat_activity USING (pid)
		WHERE locktype = 'advisory' AND datname = current_database() AND (classid::bigint << 32 | objid::bigint) = ?`

	number := fnv.New64a()
	printf(number, "platen %s", lock)

	testbed.Eventually(c.tb, "a node holds "+lock, func() bool {
		name = ask[string](c, query, int64(number.Sum64()))

		return name != ""
	})

	return name
}

// disconnect has PostgreSQL end a node's connections, as it does when it restarts or the node has fallen silent.
func (c *cluster) disconnect(name string) {
	c.tb.Helper()

	ask[[]bool](c, "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name = ?", name)
}

// serverBesides returns a server that is not a node of some name.
func (c *cluster) serverBesides(name string) *server {
	if c.nodes[name] == c.a {
		return c.b
	}

	return c.a
}

// wantEachVersionWrittenOnce goes by the sidecar, which completes a version.
func (c *cluster) wantEachVersionWrittenOnce() {
	c.tb.Helper()

	written := c.store.count(`^PUT .*/v\d+/inventory.json.sha256`)
	if len(written) == 0 {
		c.tb.Error("no version was written")
	}

	for request, times := range written {
		testbed.Equal(c.tb, "times of "+request, times, 1)
	}
}
