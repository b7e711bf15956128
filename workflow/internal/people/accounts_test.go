package people_test

import (
	"errors"
	"testing"

	"platen/internal/account"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/workflow"
)

const password = "correct horse battery"

func wantError(t *testing.T, what string, got, want error) {
	t.Helper()

	if !errors.Is(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func firstAdministrator(p *app.Server) account.User {
	p.T.Helper()

	token, err := p.Service.OfferSetup(p.T.Context())
	testbed.OK(p.T, err)

	user, err := p.Service.SetUp(p.T.Context(), token, "head", "", password)
	testbed.OK(p.T, err)

	return user
}

func TestTheSetupLinkSurvivesARefusalAndMakesOneAdministrator(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		ctx := p.T.Context()

		token, err := p.Service.OfferSetup(ctx)
		testbed.OK(p.T, err)

		_, err = p.Service.SetUp(ctx, token+"x", "head", "", password)
		wantError(p.T, "a wrong token", err, account.ErrBadToken)

		if _, err := p.Service.SetUp(ctx, token, "head", "", "short"); err == nil {
			p.T.Error("a short password was accepted")
		}

		user, err := p.Service.SetUp(ctx, token, "head", "", password)
		testbed.OK(p.T, err)
		testbed.OK(p.T, workflow.CheckAdministrator(user))

		_, err = p.Service.SetUp(ctx, token, "second", "", password)
		wantError(p.T, "the token a second time", err, account.ErrBadToken)

		token, err = p.Service.OfferSetup(ctx)
		testbed.OK(p.T, err)
		testbed.Equal(p.T, "the token once there is an administrator", token, "")
	})
}

func TestOnlyAnAdministratorManagesOthersAndNobodyShutsThemselvesOut(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		ctx, head := p.T.Context(), firstAdministrator(p)
		asHead, admin := p.Service.People(head), account.Grant{Role: account.Admin}

		desk, err := asHead.Add(ctx, "desk", "", account.Grant{Role: account.Librarian})
		testbed.OK(p.T, err)

		asDesk := p.Service.People(desk)
		wantError(p.T, "a librarian takes a role", asDesk.Grant(ctx, desk.ID, admin), workflow.ErrForbidden)
		wantError(p.T, "a librarian disables another", asDesk.SetDisabled(ctx, head.ID, true), workflow.ErrForbidden)

		_, err = asDesk.IssueToken(ctx, head.ID, "", 0)
		wantError(p.T, "a librarian asks for another's token", err, workflow.ErrForbidden)

		if asHead.SetDisabled(ctx, head.ID, true) == nil || asHead.Revoke(ctx, head.ID, admin) == nil {
			p.T.Error("an administrator gave up their own access")
		}

		token, err := asDesk.IssueToken(ctx, desk.ID, "script", 0)
		testbed.OK(p.T, err)
		p.WithToken(token).Call("GET /items", nil).Want(200)

		testbed.OK(p.T, asHead.SetDisabled(ctx, desk.ID, true))
		p.WithToken(token).Call("GET /items", nil).Want(401)
	})
}
