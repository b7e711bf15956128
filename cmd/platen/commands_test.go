package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestWrongUsageExitsWithTwo(t *testing.T) {
	for _, line := range []string{
		"", "frobnicate", "user", "user frobnicate", "inspect", "inspect --nope x", "upload x", "upload x --collection c --url nonsense",
		"export --collection c --format pdf --out x", "user add x", "user add x --role king", "user add x --role admin --collection=",
		"serve --listen 8080", "serve --base-url digital.example.org", "serve --admin-email nobody", "version extra",
	} {
		if got := platen(t, strings.Fields(line)...); got.status != exitMisused || got.stdout != "" || !strings.Contains(got.stderr, "--help") {
			t.Errorf("platen %s: %+v", line, got)
		}
	}

	platen(t, "version").want(exitDone, "platen ")
}

func TestInspectGoesOnAfterABadFile(t *testing.T) {
	dir := writeFolder(t, map[string][]byte{"good.tif": specimen.Scan(1), "cut.tif": specimen.Scan(1)[:500]})
	good, cut := filepath.Join(dir, "good.tif"), filepath.Join(dir, "cut.tif")

	platen(t, "inspect", good).want(exitDone, "60 x 40 pixels", "300 ppi", "Acme Flatbed 9")

	t.Setenv("PLATEN_JSON", "true")

	got := platen(t, "inspect", cut, "absent.tif", good).want(exitFailed)
	lines := strings.Split(strings.TrimSpace(got.stdout), "\n")

	if len(lines) != 3 || !strings.Contains(lines[0], `"error":`) || !strings.Contains(lines[2], `"ppiX":300`) ||
		!strings.Contains(got.stderr, "cut.tif is truncated") || !strings.Contains(got.stderr, "absent.tif cannot be read") {
		t.Errorf("%+v", got)
	}
}

func TestAnAccountFromTheCommandLineWorksOnARunningServer(t *testing.T) {
	t.Parallel()

	c := backend.Unused(t)
	local := func(args ...string) result { return platen(t, append(args, "--data", c.Data)...) }

	local("token", "list").want(exitFailed, "there is no database")

	s := startServer(t, c)
	s.addCollection()

	local("user", "add", "north", "--role", "studio", "--collection", "mpas").want(exitFailed, "no digital collection")
	local("user", "add", "north", "--role", "studio", "--collection", "maps").want(exitDone, "studio in maps")

	token := strings.TrimSpace(local("token", "create", "north", "--label", "scanner 2").want(exitDone).stdout)
	folder := writeFolder(t, map[string][]byte{"a.tif": specimen.Scan(1)})
	remote := func(args ...string) result {
		return platen(t, append(args, "--collection", "maps", "--url", s.url, "--token", token)...)
	}

	remote("upload", folder).want(exitDone, "1 file accepted")
	remote("export", "--format", "dc", "--out", "-").want(exitFailed, "may not read")

	local("user", "grant", "north", "--role", "read-only").want(exitDone, "read-only everywhere")
	remote("export", "--format", "michael", "--out", "-").want(exitDone, "<digital-collection")

	local("user", "revoke", "north", "--role", "studio", "--collection", "maps").want(exitDone)
	remote("upload", folder).want(exitFailed, "may not deliver")

	listed := local("token", "list").want(exitDone, "scanner 2").stdout
	if strings.Contains(listed, token) {
		t.Error("the secret is shown again")
	}

	local("token", "revoke", strings.Fields(strings.Split(listed, "\n")[1])[0]).want(exitDone)
	remote("upload", folder).want(exitFailed, "valid token")
}

func TestDoctorNamesWhatIsWrong(t *testing.T) {
	c := backend.Local(t)
	backend.Database(t, c)

	platen(t, "doctor", "--data", c.Data).want(exitDone, "gives back what it is given", "a test TIFF was drawn", "set --base-url")

	file := filepath.Join(c.Data, "file")
	testbed.OK(t, os.WriteFile(file, nil, 0o600))
	platen(t, "doctor", "--data", c.Data, "--storage", file).want(exitFailed, "the storage folder cannot be used")

	t.Setenv("PATH", "")
	platen(t, "doctor", "--data", c.Data).want(exitDone, "apt install libvips-tools")
}
