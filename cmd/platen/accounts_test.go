package main

import (
	"os"
	"path/filepath"
	"testing"

	"platen/internal/testbed"
)

func TestAccountCommandsNeedOnlyTheDatabaseAndSayWhatTheyDid(t *testing.T) {
	t.Parallel()

	data := t.TempDir()
	local := func(args ...string) result { return platen(t, append(args, "--data", data)...) }

	for _, c := range []struct {
		args   []string
		status int
		output string
	}{
		{[]string{"user", "add", "Anna", "--role", "admin"}, exitDone, "Anna: admin everywhere\n"},
		{[]string{"user", "add", "anna", "--role", "admin"}, exitFailed, "platen: there is already a user named \"anna\"\n"},
		{[]string{"user", "add", "ben", "--role", "admin", "--email", "x"}, exitFailed, "platen: \"x\" is not an email address\n"},
		{[]string{"user", "grant", "anna", "--role", "studio", "--collection", "maps"}, exitFailed, "platen: there is no digital collection \"maps\"\n"},
		{[]string{"user", "grant", "ben", "--role", "studio"}, exitFailed, "platen: no such user: \"ben\"\n"},
		{[]string{"user", "revoke", "anna", "--role", "studio"}, exitFailed, "platen: anna does not have the role studio everywhere\n"},
		{[]string{"user", "disable", "operator"}, exitFailed, "platen: no such user: \"operator\"\n"},
		{[]string{"user", "disable", "anna"}, exitDone, "Anna: admin everywhere (disabled)\n"},
		{[]string{"user", "enable", "anna"}, exitDone, "Anna: admin everywhere\n"},
		{[]string{"user", "revoke", "anna", "--role", "admin"}, exitDone, "Anna: no roles\n"},
		{[]string{"token", "revoke", "x"}, exitFailed, "platen: there is no token with the id \"x\"\n"},
	} {
		got := local(c.args...).want(c.status)
		testbed.Equal(t, c.args[0]+" "+c.args[1], got.stdout+got.stderr, c.output)
	}

	local("user", "link", "anna", "--base-url", "https://example.org").want(exitDone, "https://example.org/staff/sign-in?token=platen_")
	local("token", "create", "anna", "--label", "two\nlines").want(exitFailed, "The token cannot be made")

	if _, err := os.Stat(filepath.Join(data, "archive")); err == nil {
		t.Error("the store was opened")
	}
}
