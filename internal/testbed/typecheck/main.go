// Typecheck reports what would not compile in the module, or in what it imports, for another operating system:
//
//	go run ./internal/testbed/typecheck windows
//
// It generates no code, so with an empty build cache it is much quicker than a build.
package main

import (
	"fmt"
	"os"

	"golang.org/x/tools/go/packages"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: typecheck GOOS")
		os.Exit(2)
	}

	// With NeedDeps and NeedSyntax, the imported packages are read from source too.
	const fromSource = packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedSyntax | packages.NeedTypes

	loaded, err := packages.Load(&packages.Config{Mode: fromSource, Env: append(os.Environ(), "GOOS="+os.Args[1])}, "./...")
	if err != nil {
		fmt.Fprintln(os.Stderr, "loading the packages:", err)
		os.Exit(1)
	}

	if packages.PrintErrors(loaded) > 0 {
		os.Exit(1)
	}
}
