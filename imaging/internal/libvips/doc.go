// Package libvips loads the system's libvips into the running process, with no
// C compiler, and does there what the vips command does. A file can make the
// library crash, so only a child process may use it.
//
// It works on Linux, whose conventions let a variadic function be called like
// any other. The build tag static leaves it out, for a binary that needs no C library.
package libvips

// Name is the library's name. Its number promises the layout of the structures that this package reads.
const Name = "libvips.so.42"
