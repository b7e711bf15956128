package api

import (
	"encoding/base64"
	"encoding/hex"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humagin"
	"github.com/gin-gonic/gin"

	"platen/preservation/record"
	"platen/workflow"
)

// UploadParams give a handler the request's body as a stream.
type UploadParams struct {
	ContentDigest string `header:"Content-Digest" doc:"As in RFC 9530, with sha-256 or sha-512; checked if sent"`

	upload workflow.Upload
}

// Resolve keeps the body, which nothing has read yet.
func (p *UploadParams) Resolve(ctx huma.Context) []error {
	c := humagin.Unwrap(ctx)

	digests, ok := parseDigests(strings.Join(c.Request.Header.Values("Content-Digest"), ","))
	if !ok {
		return []error{&huma.ErrorDetail{Location: "Content-Digest", Message: "write it as sha-256=:BASE64: or sha-512=:BASE64:"}}
	}

	body := deadlineReader{body: c.Request.Body, connection: http.NewResponseController(c.Writer)}
	p.upload = workflow.Upload{Body: body, Size: c.Request.ContentLength, Digests: digests}

	return nil
}

// parseDigests reads a Content-Digest header. One that names no algorithm that
// can be checked is an error, because its sender counts on a check.
func parseDigests(header string) (digests []record.Checksum, ok bool) {
	for member := range strings.SplitSeq(header, ",") {
		algorithm, value, _ := strings.Cut(strings.TrimSpace(member), "=")
		algorithm = strings.ToLower(algorithm)
		if algorithm != "sha-256" && algorithm != "sha-512" {
			continue
		}

		value, _, _ = strings.Cut(value, ";")

		digest, err := base64.RawStdEncoding.DecodeString(strings.Trim(value, ":="))
		if err != nil || len(digest) == 0 {
			return nil, false
		}

		digests = append(digests, record.Checksum{Algorithm: algorithm, Value: hex.EncodeToString(digest)})
	}

	return digests, header == "" || len(digests) > 0
}

// drainTime is how long a sender has to read a refusal while the rest of its body is thrown away.
const drainTime = 500 * time.Millisecond

// drainAfterRefusal lets a sender that is refused in mid-body read the refusal. Closing on unread bytes
// resets the connection, which net/http guards against except after “Expect: 100-continue”.
func drainAfterRefusal(c *gin.Context) {
	c.Next()

	if c.Writer.Status() < http.StatusBadRequest || c.GetHeader("Expect") == "" {
		return
	}

	c.Writer.Flush()

	if http.NewResponseController(c.Writer).SetReadDeadline(time.Now().Add(drainTime)) == nil {
		_, _ = io.Copy(io.Discard, c.Request.Body)
	}
}

// deadlineReader waits for each part of a body, however long the whole takes.
type deadlineReader struct {
	body       io.Reader
	connection *http.ResponseController
}

func (r deadlineReader) Read(p []byte) (int, error) {
	_ = r.connection.SetReadDeadline(time.Now().Add(idleLimit))

	n, err := r.body.Read(p)
	if err == io.EOF {
		_ = r.connection.SetReadDeadline(time.Time{})
	}

	return n, err
}
