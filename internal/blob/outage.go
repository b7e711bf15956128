package blob

import (
	"errors"
	"net"
	"net/http"
	"strings"
	"syscall"

	"github.com/minio/minio-go/v7"
)

// IsFull reports whether an error means that a disk or a bucket has no room left.
func IsFull(err error) bool {
	if answer, ok := errors.AsType[minio.ErrorResponse](err); ok {
		return answer.StatusCode == http.StatusInsufficientStorage || strings.Contains(answer.Code, "Quota") || answer.Code == "XMinioStorageFull"
	}

	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return true
	}

	// Windows and SQLite say it in words of their own.
	return err != nil && (strings.Contains(err.Error(), "not enough space on the disk") || strings.Contains(err.Error(), "database or disk is full"))
}

// IsUnreachable reports whether an error means that a server did not answer, or could not work.
func IsUnreachable(err error) bool {
	if answer, ok := errors.AsType[minio.ErrorResponse](err); ok {
		return answer.StatusCode >= http.StatusInternalServerError
	}

	// A file system's errno is a net.Error too.
	failure, ok := errors.AsType[net.Error](err)
	_, isErrno := failure.(syscall.Errno)

	return ok && !isErrno
}
