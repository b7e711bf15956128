//go:build !linux || !(amd64 || arm64) || static

package libvips

import "errors"

// Supported says whether Load can succeed in this build.
const Supported = false

// Library is the loaded libvips.
type Library struct{}

// Load fails in this build.
func Load(string) (*Library, error) { return nil, errors.ErrUnsupported }

// Run fails in this build.
func (*Library) Run([]string) error { return errors.ErrUnsupported }
