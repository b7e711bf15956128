package client

import (
	"context"
	"io"
	"net"
	"net/http"
	"sync"
)

const writeSize = 256 << 10

var writeBuffers = sync.Pool{New: func() any { return new([writeSize]byte) }}

func newTransport() *http.Transport {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	dial := transport.DialContext

	// Files that go side by side each keep their connection.
	transport.MaxIdleConnsPerHost, transport.WriteBufferSize = transport.MaxIdleConns, 64<<10
	transport.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}

		return wideLine{conn}, nil
	}

	return transport
}

// wideLine sends a body in larger writes than net/http's 32 KiB, at which the system calls cost more than hashing the file.
type wideLine struct{ net.Conn }

func (l wideLine) ReadFrom(body io.Reader) (int64, error) {
	buffer, _ := writeBuffers.Get().(*[writeSize]byte)
	defer writeBuffers.Put(buffer)

	return io.CopyBuffer(struct{ io.Writer }{l.Conn}, body, buffer[:])
}
