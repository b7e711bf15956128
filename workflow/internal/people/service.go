// Package people manages accounts: who may sign in, their roles and tokens, and the first administrator.
//
// It knows collections only as the scope of a role, and nothing of cookies or HTTP.
package people

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"

	"platen/internal/account"
	"platen/workflow/internal/core"
)

// Service holds the use cases.
type Service struct{ env *core.Env }

// New returns the service.
func New(env *core.Env) *Service { return &Service{env: env} }

// Authenticate returns the user behind an API token.
func (s *Service) Authenticate(ctx context.Context, token string) (account.User, error) {
	if s.isOperatorToken(token) {
		return account.Operator(), nil
	}

	return s.env.Accounts.Authenticate(ctx, account.API, token)
}

func (s *Service) isOperatorToken(token string) bool {
	given := sha256.Sum256([]byte(token))
	operator := sha256.Sum256([]byte(s.env.Config.AdminToken))

	return s.env.Config.AdminToken != "" && subtle.ConstantTimeCompare(given[:], operator[:]) == 1
}
