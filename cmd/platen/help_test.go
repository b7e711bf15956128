package main

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"platen/internal/testbed"
)

var (
	// invocation finds the call of Platen in a line of shell, up to a pipe, a redirection or the end of a substitution.
	invocation = regexp.MustCompile(`(?:^|\()platen ([^|>)]*)`)
	shellWord  = regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`)
)

// parseExample reads a line as Platen would, without running it, and returns the command that it calls.
func parseExample(line string) (*cobra.Command, error) {
	call := invocation.FindStringSubmatch(strings.TrimSpace(line))
	if call == nil {
		return nil, errors.New("it does not call platen")
	}

	var words []string
	for _, word := range shellWord.FindAllString(call[1], -1) {
		words = append(words, strings.Trim(word, `"'`))
	}

	cmd, rest, err := rootCommand(io.Discard, io.Discard).Find(words)
	if err != nil {
		return nil, err
	}

	if err := cmd.ParseFlags(rest); err != nil {
		return nil, err
	}

	return cmd, errors.Join(cmd.ValidateArgs(cmd.Flags().Args()), cmd.ValidateRequiredFlags())
}

func TestEveryCommandsHelpHasExamplesThatParse(t *testing.T) {
	for _, cmd := range family(rootCommand(io.Discard, io.Discard)) {
		path := cmd.CommandPath()
		if cmd.Example == "" {
			t.Errorf("%s has no example; add one to examples.go", path)

			continue
		}

		platen(t, append(strings.Fields(path)[1:], "--help")...).want(exitDone, "Examples:\n"+cmd.Example)

		for line := range strings.Lines(cmd.Example) {
			if called, err := parseExample(line); err != nil {
				t.Errorf("the example %q of %s: %v", line, path, err)
			} else if !strings.HasPrefix(called.CommandPath()+" ", path+" ") {
				t.Errorf("the example %q of %s calls %s", line, path, called.CommandPath())
			}
		}
	}
}

func TestTheExampleCheckFindsEachKindOfFault(t *testing.T) {
	for _, line := range []string{
		"platen audit --mend",
		"platen batch finish BATCH",
		"platen batch show",
		"platen export --collection ES-DC-maps --out maps.xml",
		"export PLATEN_TOKEN=$(platen token create head --days many)",
		"audit --repair",
	} {
		if _, err := parseExample(line); err == nil {
			t.Errorf("%q passed", line)
		}
	}
}

func TestExamplesAndCompletionsBelongToCommandsThatExist(t *testing.T) {
	exists := map[string]bool{}
	for _, cmd := range family(rootCommand(io.Discard, io.Discard)) {
		exists[cmd.CommandPath()] = true
	}

	for path := range examples {
		testbed.Equal(t, "whether "+path+" exists", exists[path], true)
	}

	for path := range argumentCompletions() {
		testbed.Equal(t, "whether "+path+" exists", exists[path], true)
	}
}

func TestTheShellIsOfferedWhatFitsThePlace(t *testing.T) {
	const (
		files   = cobra.ShellCompDirectiveDefault
		folders = cobra.ShellCompDirectiveFilterDirs
		noFiles = cobra.ShellCompDirectiveNoFileComp
	)

	for _, c := range []struct {
		typed, offer string
		directive    cobra.ShellCompDirective
	}{
		{"up", "upload", noFiles},
		{"batch ", "receipt", noFiles},
		{"export --for", "--format", noFiles},
		{"export --format ", "edm", noFiles},
		{"user add head --role ", "reviewer", noFiles},
		{"search --status ", "withdrawn", noFiles},
		{"search --missing ", "subject", noFiles},
		{"pages number ITEM --style ", "folio-verso", noFiles},
		{"report --by studio,", "studio,month", noFiles},
		{"vocabulary load --field ", "subject", noFiles},
		{"edit --set ", "language=", noFiles | cobra.ShellCompDirectiveNoSpace},
		{"webhook add --events ", "item.published", noFiles},
		{"declare ", "deskew", noFiles},
		{"declare crop ", "", noFiles},
		{"declare crop --file ", "", noFiles},
		{"accept ", "", noFiles},
		{"upload ", "", files},
		{"vocabulary load lemac ", "", files},
		{"export --out ", "", files},
		{"serve --data ", "", folders},
		{"serve --replica ", "", folders},
	} {
		answer := platen(t, append([]string{cobra.ShellCompNoDescRequestCmd}, strings.Split(c.typed, " ")...)...).want(exitDone)
		lines := strings.Fields(answer.stdout)

		testbed.Equal(t, "the directive after "+c.typed, lines[len(lines)-1], fmt.Sprint(":", c.directive))

		if c.offer != "" && !slices.Contains(lines, c.offer) {
			t.Errorf("after %q the shell is offered %v, without %s", c.typed, lines, c.offer)
		}
	}
}

func TestEachShellGetsItsCompletionScript(t *testing.T) {
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		platen(t, "completion", shell).want(exitDone, shell+" completion ", "__complete")
	}
}
