package render

import (
	"os/exec"
	"runtime"
	"syscall"

	"golang.org/x/sys/unix"
)

// niceness is by how much a renderer's priority is lowered, so that uploads and readers come first.
const niceness = 10

// runConfined runs cmd in a process group that ends with the command's context and with the server.
func runConfined(cmd *exec.Cmd, memory uint64) error {
	// The parent-death signal is tied to the thread that starts the child.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }

	if err := startConfined(cmd, memory); err != nil {
		return err
	}

	return cmd.Wait()
}

// startConfined starts cmd in a process group of its own, with a memory limit and a low priority.
func startConfined(cmd *exec.Cmd, memory uint64) error {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Setpgid = true

	if err := cmd.Start(); err != nil {
		return err
	}

	// These fail only if the child has already ended, which Wait reports.
	_ = unix.Prlimit(cmd.Process.Pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: memory, Max: memory}, nil)
	_ = unix.Prlimit(cmd.Process.Pid, unix.RLIMIT_CORE, &unix.Rlimit{}, nil)

	// The system call gives 20 less the nice value.
	if own, err := unix.Getpriority(unix.PRIO_PROCESS, 0); err == nil {
		_ = unix.Setpriority(unix.PRIO_PGRP, cmd.Process.Pid, 20-own+niceness)
	}

	return nil
}
