// Command platen keeps scans, describes them and publishes them. This package
// holds flags, wiring and output; the rules are the workflow's.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"platen/imaging/render"
)

// Exit statuses.
const (
	exitDone    = 0
	exitFailed  = 1
	exitMisused = 2
)

// version is set when a release is built.
var version string

// errReported ends a command with status 1 after it has said why.
var errReported = errors.New("reported")

// reportedIf returns errReported if what a command has printed is a failure.
func reportedIf(failed bool) error {
	if failed {
		return errReported
	}

	return nil
}

// usageError is a command line that makes no sense.
type usageError struct{ error }

func misuse(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	render.ResideIfAsked()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)

	// A second signal ends the program at once.
	context.AfterFunc(ctx, stop)

	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func rootCommand(stdout, stderr io.Writer) *cobra.Command {
	root := group("platen", "Keep scans, describe them, and publish them as MICHAEL, Dublin Core and EDM",
		serveCommand(), workerCommand(), inspectCommand(), uploadCommand(), exportCommand(), publishCommand(), europeanaCommand(),
		importCommand(), editCommand(), undoCommand(), fetchCommand(), searchCommand(), proposeCommand(),
		batchCommand(), tasksCommand(), rescansCommand(), sendBackCommand(), acceptCommand(), reportCommand(), pagesCommand(),
		vocabularyCommand(), definitionCommand("profile", "profiles"), definitionCommand("workflow", "workflows"),
		definitionCommand("capture-profile", "capture-profiles"),
		declareCommand(), webhookCommand(), jobsCommand(),
		auditCommand(), fixityCommand(), replicaCommand(), purgeCommand(), backupCommand(), restoreCommand(), rebuildCommand(),
		userCommand(), tokenCommand(), doctorCommand(), versionCommand())

	root.Long = root.Short + ".\n\nEvery flag has an environment variable: --base-url is PLATEN_BASE_URL."
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.SetOut(stdout)
	root.SetErr(stderr)

	addCompletion(root)
	addExamples(root)

	return root
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := rootCommand(stdout, stderr)
	root.SetArgs(args)

	// Whatever goes wrong before a command starts is a matter of usage.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		errEnvironment := readEnvironment(cmd.Flags())

		if err := errors.Join(errEnvironment, cmd.ValidateRequiredFlags()); err != nil {
			return err
		}

		started = true

		return nil
	}

	cmd, err := root.ExecuteContextC(ctx)
	_, misused := errors.AsType[usageError](err)

	switch {
	case err == nil:
		return exitDone
	case misused || !started:
		printf(stderr, "platen: %v\nRun “%s --help” for usage.\n", err, cmd.CommandPath())

		return exitMisused
	case !errors.Is(err, errReported):
		printf(stderr, "platen: %s\n", printable(err.Error()))
	}

	return exitFailed
}

// group returns a command that only holds others.
func group(name, summary string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: summary, Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error {
		printf(cmd.ErrOrStderr(), "%s\n", cmd.UsageString())

		return misuse("name a command")
	}}
	cmd.AddCommand(commands...)

	return cmd
}

func versionCommand() *cobra.Command {
	return &cobra.Command{Use: "version", Short: "Print the version", Args: cobra.NoArgs, Run: func(cmd *cobra.Command, _ []string) {
		printf(cmd.OutOrStdout(), "platen %s (%s, %s/%s)\n", release(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	}}
}

func release() string {
	if version != "" {
		return version
	}

	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}

	return "development"
}
