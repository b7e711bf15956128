package hotfolder

import (
	"io/fs"
	"syscall"
)

// changeTime moves on every write, even one that puts the size and the modification time back.
func changeTime(info fs.FileInfo) int64 {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return stat.Ctim.Nano()
	}

	return 0
}
