package render

import (
	"encoding/json"
	"fmt"
	"os"
	"runtime"

	"platen/imaging/internal/libvips"
)

const (
	// residentName is what a resident is started as, and how it shows in a list of processes.
	residentName = "platen-libvips"

	exitNoLibrary = 3
)

// mayReside is true of a program that can be started as a resident.
var mayReside bool

// operation is one piece of work for a resident.
type operation struct {
	Dir     string
	Args    []string // as for the vips command
	Receipt string   // to be written as a line of its own on success; a file cannot make libvips say it
}

// ResideIfAsked must come first in main. In a process that was started as one
// of the Residents it never returns; in any other it lets Find use them.
func ResideIfAsked() {
	mayReside = true
	if len(os.Args) != 2 || os.Args[0] != residentName {
		return
	}

	// libvips keeps some of its state for each thread.
	runtime.LockOSThread()

	library, err := libvips.Load(os.Args[1])
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(exitNoLibrary)
	}

	operations := make(chan operation)
	go readOperations(operations)

	for o := range operations {
		if err := os.Chdir(o.Dir); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}

		if err := library.Run(o.Args); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}

		fmt.Fprintf(os.Stderr, "\n%s\n", o.Receipt)
	}
}

// readOperations ends the process when its input closes, as it does when the server dies, even in the middle of a page.
func readOperations(operations chan<- operation) {
	for input := json.NewDecoder(os.Stdin); ; {
		var o operation
		if input.Decode(&o) != nil {
			os.Exit(0)
		}
		operations <- o
	}
}
