package backend

import (
	"fmt"
	"syscall"

	"platen/internal/testbed"
)

// reserveAddress returns a loopback address that stays reserved until the tests end, even while its server is down.
//
// The socket is bound and never listens. Linux then gives its port to nobody
// who asks for any port, but lets a server with SO_REUSEADDR listen on it.
func reserveAddress() (string, error) {
	socket, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
	if err != nil {
		return "", fmt.Errorf("opening a socket: %w", err)
	}
	testbed.AtExit(func() { _ = syscall.Close(socket) })

	if err := syscall.SetsockoptInt(socket, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1); err != nil {
		return "", fmt.Errorf("setting SO_REUSEADDR: %w", err)
	}

	if err := syscall.Bind(socket, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}}); err != nil {
		return "", fmt.Errorf("reserving a port: %w", err)
	}

	bound, err := syscall.Getsockname(socket)
	if err != nil {
		return "", fmt.Errorf("reading the reserved port: %w", err)
	}

	address, ok := bound.(*syscall.SockaddrInet4)
	if !ok {
		return "", fmt.Errorf("the reserved address is a %T", bound)
	}

	return fmt.Sprintf("127.0.0.1:%d", address.Port), nil
}
