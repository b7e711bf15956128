package released

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// mostArguments is the longest list of arguments that is tried on each command.
const mostArguments = 4

// Commands returns a line for each thing that a script may rely on in a command and those below it.
func Commands(cmd *cobra.Command) []string {
	path := cmd.CommandPath()
	lines := []string{path + ": exists"}

	for _, alias := range cmd.Aliases {
		lines = append(lines, path+": has the alias "+alias)
	}

	for n := range mostArguments + 1 {
		if cmd.ValidateArgs(slices.Repeat([]string{"x"}, n)) == nil {
			lines = append(lines, fmt.Sprintf("%s: takes %d arguments", path, n))
		}
	}

	describe := func(flag *pflag.Flag) {
		lines = append(lines, fmt.Sprintf("%s: has --%s %s, by default %q", path, flag.Name, flag.Value.Type(), flag.DefValue))

		if flag.Shorthand != "" {
			lines = append(lines, fmt.Sprintf("%s: has -%s for --%s", path, flag.Shorthand, flag.Name))
		}

		if flag.Annotations[cobra.BashCompOneRequiredFlag] != nil {
			lines = append(lines, path+requires+flag.Name)
		}
	}
	cmd.LocalFlags().VisitAll(describe)
	cmd.InheritedFlags().VisitAll(describe)

	for _, sub := range cmd.Commands() {
		lines = append(lines, Commands(sub)...)
	}

	return lines
}

const requires = ": requires --"

// BrokenCommands compares two results of [Commands]. A flag may stop being required, but a released command may not require a further one.
func BrokenCommands(before, now []string) []string {
	isRequirement := func(line string) bool { return strings.Contains(line, requires) }
	broken := Missing(slices.DeleteFunc(slices.Clone(before), isRequirement), now)

	for _, line := range now {
		path, _, required := strings.Cut(line, requires)
		if required && slices.Contains(before, path+": exists") && !slices.Contains(before, line) {
			broken = append(broken, "new: "+line)
		}
	}

	return broken
}

// Missing lists the lines of a snapshot that no longer hold.
func Missing(before, now []string) (broken []string) {
	for _, line := range before {
		if !slices.Contains(now, line) {
			broken = append(broken, "gone: "+line)
		}
	}

	return broken
}
