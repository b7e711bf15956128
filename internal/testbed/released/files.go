package released

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
)

// Checksums returns a line in the format of sha256sum for each file that a pattern matches.
func Checksums(root fs.FS, patterns ...string) ([]string, error) {
	var lines []string

	for _, pattern := range patterns {
		paths, err := fs.Glob(root, pattern)
		if err != nil {
			return nil, fmt.Errorf("looking for %s: %w", pattern, err)
		}

		for _, path := range paths {
			content, err := fs.ReadFile(root, path)
			if err != nil {
				return nil, fmt.Errorf("reading a released file: %w", err)
			}

			lines = append(lines, fmt.Sprintf("%x  %s", sha256.Sum256(content), path))
		}
	}

	return lines, nil
}
