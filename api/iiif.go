package api

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/gin-gonic/gin"

	"platen/imaging/iiif"
	"platen/internal/accept"
	"platen/preservation/presentation"
)

const (
	iiifPath = "/iiif"

	jsonType   = "application/json"
	jsonLDType = "application/ld+json"
)

// addIIIF adds the image services, the manifests and collections, and the PDF that a manifest offers. read adds a public route.
func (s *server) addIIIF(read func(path string, handler gin.HandlerFunc)) {
	public := s.service.Public()
	serve := func(path string, handler func(*gin.Context) error) {
		read(path, func(c *gin.Context) { s.writeError(c, handler(c)) })
	}

	s.addImages(serve)
	s.addStaffImages()

	serve("/items/:id/pdf", s.getPDF)

	serve(iiifPath+"/items/:id/manifest", func(c *gin.Context) error {
		manifest, err := public.Manifest(c.Request.Context(), c.Param("id"))
		if err != nil {
			return err
		}

		return serveJSONLD(c, presentation.Context, manifest)
	})

	serve(iiifPath+"/collections/:id", func(c *gin.Context) error {
		write, err := public.IIIFCollection(c.Request.Context(), c.Param("id"))
		if err != nil {
			return err
		}

		return stream(c, negotiateJSON(c, presentation.Context), write)
	})
}

// allowViewerOrigins lets a viewer on any site read every answer under /iiif, errors too, and answers its preflight requests.
func allowViewerOrigins(c *gin.Context) {
	const methods = "GET, HEAD, OPTIONS"

	if !strings.HasPrefix(c.Request.URL.Path+"/", iiifPath+"/") {
		return
	}

	allowAnyOrigin(c)
	c.Header("Access-Control-Expose-Headers", "ETag, Link")

	if c.Request.Method == http.MethodGet || c.Request.Method == http.MethodHead {
		return
	}

	c.Header("Allow", methods)

	if c.Request.Method == http.MethodOptions {
		c.Header("Access-Control-Allow-Methods", methods)
		c.Header("Access-Control-Allow-Headers", "*, Accept, Authorization")
		c.Header("Access-Control-Max-Age", "86400")
		c.AbortWithStatus(http.StatusNoContent)
	}
}

// writeError answers with an error, if there is one.
func (s *server) writeError(c *gin.Context, err error) {
	if err == nil {
		return
	}

	if refusal, ok := errors.AsType[iiif.RequestError](err); ok {
		err = newProblem(http.StatusBadRequest, refusal.Error())
	}

	problem := s.problemFor(c.Request.Context(), err)

	// Once the status has been sent, only a broken connection can say that the rest is missing.
	if c.Writer.Written() {
		panic(http.ErrAbortHandler)
	}

	c.Header("ETag", "")
	c.Header("Content-Disposition", "")
	writeProblem(c, problem)
}

// negotiateJSON returns the media type of a JSON-LD document. It is plain JSON only for a client that prefers that.
func negotiateJSON(c *gin.Context, context string) string {
	c.Header("Vary", "Accept")

	weights := accept.Parse(c.Request.Header)

	// Scripts send “application/json, */*”, where the type that is named wins the tie.
	offers := []string{jsonLDType, jsonType}
	if weights.Names(jsonType) && !weights.Names(jsonLDType) {
		slices.Reverse(offers)
	}

	if weights.Best(offers...) == jsonType {
		return jsonType
	}

	return jsonLDType + `;profile="` + context + `"`
}

func serveJSONLD(c *gin.Context, context string, document any) error {
	var encoded bytes.Buffer
	if err := marshalJSON(&encoded, document); err != nil {
		return fmt.Errorf("encoding the JSON-LD: %w", err)
	}

	serveBytes(c, negotiateJSON(c, context), encoded.Bytes())

	return nil
}

// stream answers with a body that is made as it is sent.
func stream(c *gin.Context, mediaType string, write func(io.Writer) error) error {
	c.Header("Content-Type", mediaType)

	if c.Request.Method == http.MethodHead {
		return nil
	}

	return write(c.Writer)
}

// notModified sets the ETag of a body that has yet to be made, and answers 304 if the client has it. The
// tag is weak, because a page that is rendered again shows the same in other bytes.
func notModified(c *gin.Context, version string) bool {
	sum := sha256.Sum256([]byte(version))
	tag := fmt.Sprintf(`"%x"`, sum[:16])

	c.Header("ETag", "W/"+tag)

	held := strings.Join(c.Request.Header.Values("If-None-Match"), ",")
	if held != "*" && !strings.Contains(held, tag) {
		return false
	}

	c.Status(http.StatusNotModified)

	return true
}
