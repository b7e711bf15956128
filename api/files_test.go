package api_test

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestABadFileIsRefusedAndLeavesNothing(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		path, scan := p.NewItem(`{}`), specimen.Scan(1)
		digest := func(data []byte) string {
			sum := sha256.Sum256(data)

			return "sha-256=:" + base64.StdEncoding.EncodeToString(sum[:]) + ":"
		}

		p.PutFile(path, "empty.tif", nil).WantRefusal("file:empty").Says("empty.tif")
		p.PutFile(path, "cut.tif", scan[:len(scan)/2]).WantRefusal("file:truncated").Says("cut.tif")
		p.PutFile(path, "page.tif", []byte("<html><script>")).WantRefusal("file:unsupported")
		p.PutFile(path, "huge.jp2", specimen.JP2Headers(900_000, 900_000, nil)).WantRefusal("file:too-large")
		p.PutFile(path, "a\tb.tif", scan).WantRefusal("file:bad-name")
		p.Call("PUT "+path+"/files/p.tif", scan, "Content-Digest", digest(specimen.Scan(2))).WantRefusal("file:digest-mismatch")
		p.Call("PUT "+path+"/files/p.tif", scan, "Content-Digest", "md5=:AAAA:").WantRefusal("Content-Digest:bad-request")

		for length, status := range map[int64]string{int64(len(scan)) * 2: "422", 1 << 50: "413"} {
			if got := announce(p, path+"/files/p.tif", length, scan); !strings.Contains(got, status) {
				p.T.Errorf("a body announced as %d bytes gets %s", length, got)
			}
		}

		p.WantNothingIncoming()
		testbed.Equal(p.T, "history", p.History(path), []record.EventType{"created"})

		p.Call("PUT "+path+"/files/p.tif", scan, "Content-Digest", "md5=:AAAA:, "+digest(scan)).Want(201)
	})
}

// announce sends less than it says that it will, and returns the status line.
func announce(p *app.Server, path string, length int64, body []byte) string {
	p.T.Helper()

	address, err := net.ResolveTCPAddr("tcp", strings.TrimPrefix(p.URL, "http://"))
	testbed.OK(p.T, err)

	conn, err := net.DialTCP("tcp", nil, address)
	testbed.OK(p.T, err)

	defer func() { _ = conn.Close() }()

	_, err = fmt.Fprintf(conn, "%s %s%s HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s",
		http.MethodPut, api.Prefix, path, p.Token, length, body)
	testbed.OK(p.T, err)
	testbed.OK(p.T, conn.CloseWrite())

	status := make([]byte, len("HTTP/1.1 200"))
	_, err = conn.Read(status)
	testbed.OK(p.T, err)

	return string(status)
}
