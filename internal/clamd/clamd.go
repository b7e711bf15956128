// Package clamd asks ClamAV's daemon about a stream of bytes, as clamd(8)
// describes. It knows nothing of what the bytes are, or of what a verdict leads to.
package clamd

import (
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const (
	chunkSize    = 256 << 10
	longestReply = 4 << 10

	dialTime = 10 * time.Second

	// silenceTimeout is how long clamd may send nothing. It gives up on a scan after two minutes, unless configured otherwise.
	silenceTimeout = 5 * time.Minute
)

// ErrUnavailable means that clamd gave no verdict, and may give one later.
var ErrUnavailable = errors.New("clamd gave no answer")

// Client reaches one daemon.
type Client struct{ network, address string }

// New returns a client of tcp://HOST:PORT, or of the Unix socket at an absolute path.
func New(location string) (*Client, error) {
	if address, isTCP := strings.CutPrefix(location, "tcp://"); isTCP {
		address = strings.TrimSuffix(address, "/")

		host, port, _ := net.SplitHostPort(address)
		if _, err := strconv.ParseUint(port, 10, 16); err == nil && host != "" {
			return &Client{"tcp", address}, nil
		}
	} else if path := strings.TrimPrefix(location, "unix://"); filepath.IsAbs(path) {
		return &Client{"unix", path}, nil
	}

	return nil, fmt.Errorf("%q is neither tcp://HOST:PORT nor the full path of a socket, such as /run/clamav/clamd.ctl", location)
}

// Verdict is what clamd found in a stream. The zero value is a clean one.
type Verdict struct {
	Signature string // of what was found
	Limit     string // the setting of clamd.conf that kept it from scanning the whole
}

// Version returns the versions of the program and of its signatures.
func (c *Client) Version(ctx context.Context) (string, error) {
	reply, err := c.ask(ctx, "VERSION", nil)
	if err != nil {
		return reply, err
	}

	// EnableVersionCommand can turn the command off.
	if !strings.HasPrefix(reply, "ClamAV") {
		return "ClamAV", nil
	}

	return reply, nil
}

// Scan sends all of r. An error is ErrUnavailable, or else r's own.
func (c *Client) Scan(ctx context.Context, r io.Reader) (Verdict, error) {
	reply, err := c.ask(ctx, "INSTREAM", r)
	if err != nil {
		return Verdict{}, err
	}

	signature, found := strings.CutSuffix(strings.TrimPrefix(reply, "stream: "), " FOUND")

	// With AlertExceedsMax, clamd reports a limit as if it were a virus.
	limit, exceeded := strings.CutPrefix(signature, "Heuristics.Limits.Exceeded")

	switch {
	case reply == "stream: OK":
		return Verdict{}, nil
	case strings.HasPrefix(reply, "INSTREAM size limit exceeded"):
		return Verdict{Limit: "StreamMaxLength"}, nil
	case found && exceeded:
		limit, _, _ = strings.Cut(strings.TrimPrefix(limit, "."), "(")

		return Verdict{Limit: cmp.Or(limit, "MaxScanSize")}, nil
	case found:
		return Verdict{Signature: signature}, nil
	default:
		return Verdict{}, c.unavailable(fmt.Errorf("it said %.200q", reply))
	}
}

func (c *Client) unavailable(cause error) error {
	return fmt.Errorf("%w at %s: %w", ErrUnavailable, c.address, cause)
}

// ask sends a command, with a stream if there is one, and returns the reply.
func (c *Client) ask(ctx context.Context, command string, stream io.Reader) (string, error) {
	conn, err := (&net.Dialer{Timeout: dialTime}).DialContext(ctx, c.network, c.address)
	if err != nil {
		return "", c.unavailable(err)
	}

	hangUp := func() { _ = conn.Close() }
	defer hangUp()
	defer context.AfterFunc(ctx, hangUp)()

	var (
		reply    string
		errReply error
		replied  = make(chan struct{})
	)

	// At its size limit clamd replies and hangs up in mid-stream, so the reply is awaited from the start.
	go func() {
		defer close(replied)
		defer hangUp()

		reply, errReply = bufio.NewReader(io.LimitReader(conn, longestReply)).ReadString(0)
	}()

	if err := send(conn, command, stream); err != nil {
		return "", err
	}

	if <-replied; errReply != nil {
		return "", c.unavailable(errReply)
	}

	return strings.TrimSpace(strings.TrimSuffix(reply, "\x00")), nil
}

// send fails only if the stream cannot be read. If the connection breaks, the reply or its absence says why.
func send(conn net.Conn, command string, stream io.Reader) error {
	write := func(data []byte) bool {
		_ = conn.SetDeadline(time.Now().Add(silenceTimeout))
		_, err := conn.Write(data)

		return err == nil
	}

	if !write([]byte("z"+command+"\x00")) || stream == nil {
		return nil
	}

	// Each chunk follows its length, and an empty one is the end.
	for chunk := make([]byte, 4+chunkSize); ; {
		n, err := stream.Read(chunk[4:])
		if err != nil && err != io.EOF {
			return err
		}
		binary.BigEndian.PutUint32(chunk, uint32(n))

		if n > 0 && !write(chunk[:4+n]) {
			return nil
		}

		if err != nil {
			write(make([]byte, 4))

			return nil
		}
	}
}
