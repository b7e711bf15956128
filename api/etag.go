package api

import (
	"bytes"
	"net/http"
	"strings"

	"github.com/gin-gonic/gin"
)

// tagReads gives every JSON read that has no revision an ETag made from its body.
func tagReads(c *gin.Context) {
	if c.Request.Method != http.MethodGet {
		return
	}

	w := &taggingWriter{ResponseWriter: c.Writer}
	c.Writer = w

	defer func() { c.Writer = w.ResponseWriter }()

	c.Next()

	if w.body.Len() > 0 {
		c.Writer = w.ResponseWriter
		serveBytes(c, w.Header().Get("Content-Type"), w.body.Bytes())
	}
}

// taggingWriter holds back the bodies that need a tag, and lets all others stream.
type taggingWriter struct {
	gin.ResponseWriter

	body bytes.Buffer
}

func (w *taggingWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w *taggingWriter) Write(p []byte) (int, error) {
	if w.Status() == http.StatusOK && w.Header().Get("ETag") == "" && strings.HasPrefix(w.Header().Get("Content-Type"), "application/json") {
		return w.body.Write(p)
	}

	return w.ResponseWriter.Write(p)
}
