// Package derivative renders masters into the image pyramids that previews are cut from.
//
// Pyramids are a cache. It never changes a master or the archive, and knows nothing of who views an image.
package derivative

import (
	"runtime"

	"github.com/riverqueue/river"
	"golang.org/x/sync/semaphore"

	"platen/imaging/render"
	"platen/workflow/internal/core"
)

// maxRenders bounds how many files one process renders at once.
const maxRenders = 8

// Service renders files.
type Service struct {
	env      *core.Env
	renderer render.Renderer
	slots    *semaphore.Weighted // one for each file that may be rendered at once
}

// New returns the service, and registers its worker.
func New(env *core.Env, renderer render.Renderer) *Service {
	slots := min(runtime.GOMAXPROCS(0), maxRenders)
	s := &Service{env: env, renderer: renderer, slots: semaphore.NewWeighted(int64(slots))}

	// Half of the jobs wait for a slot or save their result, so that no core waits for the database.
	core.AddWorker(env, queue, 2*slots, river.WorkFunc(s.work))

	return s
}
