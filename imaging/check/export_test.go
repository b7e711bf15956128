package check

// For the benchmark on real scans, which imports the renderer and so cannot be in this package.
var (
	Rescan  = scan
	LookOf  = lookOf
	Looking = looking
)
