//go:build !linux

package hotfolder

import "io/fs"

// changeTime is not read on this system, which leaves names, sizes and modification times.
func changeTime(fs.FileInfo) int64 { return 0 }
