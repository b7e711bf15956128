package core

import (
	"fmt"
	"os"
	"path/filepath"
)

// NewWorkDir makes an empty folder in the work folder, in place of any that a crash has left. It returns its absolute path.
func (env *Env) NewWorkDir(name string) (dir string, remove func(), _ error) {
	dir, err := filepath.Abs(filepath.Join(env.Config.WorkDir(), name))
	if err != nil {
		return "", nil, fmt.Errorf("finding the work folder: %w", err)
	}

	if err := os.RemoveAll(dir); err != nil {
		return "", nil, fmt.Errorf("clearing the work folder: %w", err)
	}

	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", nil, fmt.Errorf("making the work folder: %w", err)
	}

	return dir, func() { _ = os.RemoveAll(dir) }, nil
}

// NewWorkFile makes a file in the work folder, with a new name that starts with prefix. remove also closes it.
func (env *Env) NewWorkFile(prefix string) (file *os.File, remove func(), _ error) {
	if err := os.MkdirAll(env.Config.WorkDir(), 0o700); err != nil {
		return nil, nil, fmt.Errorf("making the work folder: %w", err)
	}

	file, err := os.CreateTemp(env.Config.WorkDir(), prefix)
	if err != nil {
		return nil, nil, fmt.Errorf("making a file in the work folder: %w", err)
	}

	remove = func() {
		_ = file.Close()
		_ = os.Remove(file.Name())
	}

	return file, remove, nil
}
