//go:build !linux

package backend

import (
	"context"
	"fmt"
	"net"
)

// reserveAddress returns a loopback address that was free. Only Linux can hold it for another process.
func reserveAddress() (string, error) {
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", "127.0.0.1:0")
	if err != nil {
		return "", fmt.Errorf("finding a free port: %w", err)
	}

	return listener.Addr().String(), listener.Close()
}
