package api

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humagin"
	"github.com/gin-gonic/gin"

	"platen/internal/account"
	"platen/internal/xmltree"
	"platen/workflow"
)

const xmlType = "application/xml; charset=utf-8"

func (s *server) addExports() {
	handle(s, route{
		method: http.MethodGet, path: "/items/{id}/export/{format}", id: "export-item", summary: "Export an item", produces: "application/xml",
	}, s.exportItem)
	handle(s, route{
		method: http.MethodGet, path: "/records/{id}/export/michael", id: "export-record", summary: "Export a record", produces: "application/xml",
	}, s.exportRecord)
	handle(s, route{
		method: http.MethodGet, path: "/collections/{id}/export/{format}", id: "export-collection", produces: "application/octet-stream",
		summary: "Export a collection with its related records as XML, its items as a sheet or a bag in a tar, or its published items as a ZIP",
	}, s.exportCollection)
}

func (s *server) exportItem(ctx context.Context, by account.User, in *struct {
	IDParam
	Format workflow.Format `path:"format" doc:"dc, qdc, edm, ese, mets or premis"`
},
) (*huma.StreamResponse, error) {
	return s.xmlReply(s.service.ExportItem(ctx, by, in.ID, in.Format))
}

func (s *server) exportRecord(ctx context.Context, by account.User, in *IDParam) (*huma.StreamResponse, error) {
	return s.xmlReply(s.service.ExportRecord(ctx, by, in.ID))
}

func (s *server) xmlReply(document *xmltree.Element, err error) (*huma.StreamResponse, error) {
	return &huma.StreamResponse{Body: func(ctx huma.Context) { s.serveXML(humagin.Unwrap(ctx), document, nil) }}, err
}

func (s *server) exportCollection(ctx context.Context, by account.User, in *struct {
	IDParam
	Format workflow.Format `path:"format" doc:"michael, csv, xlsx, bag, dc, qdc, edm, ese, mets or premis"`
},
) (*huma.StreamResponse, error) {
	export, err := s.service.ExportCollection(ctx, by, in.ID, in.Format)

	return &huma.StreamResponse{Body: func(response huma.Context) {
		response.SetHeader("Content-Type", export.MediaType)
		response.SetHeader("Content-Disposition", attachment(export.FileName))

		// The status has been sent, so only a broken connection can say that the rest is missing.
		if err := export.Write(response.BodyWriter()); err != nil {
			_ = s.problemFor(ctx, fmt.Errorf("writing the export %s: %w", export.FileName, err))
			humagin.Unwrap(response).Writer.Flush()

			panic(http.ErrAbortHandler)
		}
	}}, err
}

func (s *server) serveXML(c *gin.Context, document *xmltree.Element, err error) {
	if err != nil {
		writeProblem(c, s.problemFor(c.Request.Context(), err))

		return
	}

	var encoded bytes.Buffer
	if err := document.Write(&encoded); err != nil {
		writeProblem(c, s.problemFor(c.Request.Context(), fmt.Errorf("encoding the XML: %w", err)))

		return
	}

	serveBytes(c, xmlType, encoded.Bytes())
}

// serveBytes answers with a body that is in memory, or with 304 if the client has it.
func serveBytes(c *gin.Context, mediaType string, body []byte) {
	sum := sha256.Sum256(body)

	c.Header("Content-Type", mediaType)
	c.Header("ETag", fmt.Sprintf(`"%x"`, sum[:16]))

	http.ServeContent(c.Writer, c.Request, "", time.Time{}, bytes.NewReader(body))
}
