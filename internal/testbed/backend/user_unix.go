//go:build unix

package backend

import (
	"os"
	"os/exec"
	"syscall"
)

// unprivileged makes cmd run as "nobody", who then owns dir, when the tests
// run as root. PostgreSQL refuses to run as root.
func unprivileged(cmd *exec.Cmd, dir string) error {
	const nobody = 65534

	if os.Geteuid() != 0 {
		return nil
	}

	cmd.Dir = dir
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}

	return os.Chown(dir, nobody, nobody)
}
