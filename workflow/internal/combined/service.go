// Package combined holds the use cases that make several changes for one action of a user, such as withdrawing an item
// and saving its description. Each makes its changes in one transaction, so nobody sees a part of them.
//
// It only orders the work of edit, bulk and publish, which hold the rules and check permission. It knows nothing of forms.
package combined

import "platen/workflow/internal/core"

// Service holds the use cases.
type Service struct{ env *core.Env }

// New returns the service.
func New(env *core.Env) *Service { return &Service{env: env} }

// dropRevisionCheck is for after a transaction's first change, which has checked the revision and may have raised it.
func dropRevisionCheck(tx *core.Tx) { tx.Edit.From = nil }
