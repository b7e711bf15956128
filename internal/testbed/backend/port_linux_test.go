package backend

import (
	"errors"
	"net"
	"syscall"
	"testing"

	"platen/internal/testbed"
)

func TestAReservedPortIsHeldBeforeAndAfterItsServerListens(t *testing.T) {
	address, err := reserveAddress()
	testbed.OK(t, err)

	local, err := net.ResolveTCPAddr("tcp", address)
	testbed.OK(t, err)

	other, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testbed.OK(t, err)
	t.Cleanup(func() { _ = other.Close() })

	for range 2 {
		if _, err := (&net.Dialer{LocalAddr: local}).DialContext(t.Context(), "tcp", other.Addr().String()); !errors.Is(err, syscall.EADDRINUSE) {
			t.Errorf("a connection from the reserved port: %v", err)
		}

		server, err := new(net.ListenConfig).Listen(t.Context(), "tcp", address)
		testbed.OK(t, err)
		testbed.OK(t, server.Close())
	}
}
