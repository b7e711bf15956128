//go:build !linux

package render

import "os/exec"

// runConfined runs cmd. Only Linux lets a parent limit its child's memory.
func runConfined(cmd *exec.Cmd, _ uint64) error { return cmd.Run() }

func startConfined(cmd *exec.Cmd, _ uint64) error { return cmd.Start() }
