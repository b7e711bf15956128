package client

import (
	"context"
	"io"
	"net"
	"net/http"

	"platen/internal/stream"
)

func newTransport() *http.Transport {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	dial := transport.DialContext

	// Files that go side by side each keep their connection.
	transport.MaxIdleConnsPerHost = transport.MaxIdleConns
	transport.WriteBufferSize = 64 << 10
	transport.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}

		return largeWriteConn{conn}, nil
	}

	return transport
}

// largeWriteConn sends a body in larger writes than net/http would.
type largeWriteConn struct{ net.Conn }

func (l largeWriteConn) ReadFrom(body io.Reader) (int64, error) {
	return stream.Copy(struct{ io.Writer }{l.Conn}, body)
}
