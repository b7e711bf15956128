package testbed

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"net"
	"sync/atomic"
	"testing"
)

// What the stand-in for clamd takes for a virus, what it calls it, and its StreamMaxLength.
const (
	Virus          = "a harmless string that tests call a virus"
	VirusName      = "Test.Harmless.UNOFFICIAL"
	ClamdSizeLimit = 1 << 20
)

// Clamd stands in for ClamAV's daemon on loopback, with the replies of ClamAV 1.4.
type Clamd struct {
	Address string

	// Down makes it hang up without a reply.
	Down atomic.Bool
}

// StartClamd listens until the test ends.
func StartClamd(tb testing.TB) *Clamd {
	tb.Helper()

	listener, err := new(net.ListenConfig).Listen(tb.Context(), "tcp", "127.0.0.1:0")
	OK(tb, err)
	tb.Cleanup(func() { _ = listener.Close() })

	c := &Clamd{Address: "tcp://" + listener.Addr().String()}

	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go func() {
				if !c.Down.Load() {
					_, _ = io.WriteString(conn, clamdReply(bufio.NewReader(conn))+"\x00")
				}
				_ = conn.Close()
			}()
		}
	}()

	return c
}

func clamdReply(request *bufio.Reader) string {
	if command, _ := request.ReadString(0); command == "zVERSION\x00" {
		return "ClamAV 1.4.0/1/Mock"
	} else if command != "zINSTREAM\x00" {
		return "UNKNOWN COMMAND"
	}

	var stream bytes.Buffer

	for size := uint32(1); size > 0; {
		if binary.Read(request, binary.BigEndian, &size) != nil {
			return "stream: it broke off ERROR"
		}

		if stream.Len()+int(size) > ClamdSizeLimit {
			return "INSTREAM size limit exceeded. ERROR"
		}
		_, _ = io.CopyN(&stream, request, int64(size))
	}

	if bytes.Contains(stream.Bytes(), []byte(Virus)) {
		return "stream: " + VirusName + " FOUND"
	}

	return "stream: OK"
}
