package api

import (
	"fmt"
	"image"
	"net/http"
	"regexp"
	"strconv"

	"github.com/gin-gonic/gin"

	"platen/imaging"
	"platen/preservation/michael"
	"platen/workflow"
)

// SchemaPath is where the XSD of the MICHAEL binding is served.
const SchemaPath = workflow.MICHAELSchemaPath

var confinedSize = regexp.MustCompile(`^!([1-9]\d{0,8}),([1-9]\d{0,8})$`)

// addPublic adds the routes that need no token.
func (s *server) addPublic(router *gin.Engine) {
	public := s.service.Public()
	read := func(path string, handler gin.HandlerFunc) {
		router.Match([]string{http.MethodGet, http.MethodHead}, path, allowAnyOrigin, handler)
	}

	read(Prefix+openAPIPath, func(c *gin.Context) { c.JSON(http.StatusOK, s.api.OpenAPI()) })
	read(SchemaPath, func(c *gin.Context) { s.serveXML(c, michael.Schema(), nil) })
	read("/iiif/3/:image/full/:size/0/default.jpg", s.getImage)

	read("/files/:id/content", func(c *gin.Context) {
		file, master, err := public.OpenMaster(c.Request.Context(), c.Param("id"))
		if err != nil {
			writeProblem(c, s.explain(c.Request.Context(), err))

			return
		}
		serveKept(c, master, file.Name, file.Technical.MIME, file.SHA256)
	})

	read("/items/:id/export/:format", func(c *gin.Context) {
		document, err := public.ExportItem(c.Request.Context(), c.Param("id"), workflow.Format(c.Param("format")))
		s.serveXML(c, document, err)
	})
	read("/records/:id/export/michael", func(c *gin.Context) {
		document, err := public.ExportRecord(c.Request.Context(), c.Param("id"))
		s.serveXML(c, document, err)
	})

	read("/healthz", func(c *gin.Context) { c.String(http.StatusOK, "ok\n") })
	read("/readyz", s.getReadiness)
}

func allowAnyOrigin(c *gin.Context) {
	c.Header("Access-Control-Allow-Origin", "*")

	// A withdrawal has to take effect at once, so a cache must ask each time.
	c.Header("Cache-Control", "no-cache")
}

// getImage serves the one kind of IIIF image request that exports and pages
// use: the whole page, fitted into a box.
func (s *server) getImage(c *gin.Context) {
	size := confinedSize.FindStringSubmatch(c.Param("size"))
	if size == nil {
		detail := fmt.Sprintf("Write the size as !WIDTH,HEIGHT; images have at most %d pixels a side.", workflow.PreviewSide)
		writeProblem(c, newProblem(http.StatusBadRequest, detail))

		return
	}

	width, _ := strconv.Atoi(size[1])
	height, _ := strconv.Atoi(size[2])
	fileID, page := workflow.SplitImageID(c.Param("image"))

	encoded, err := s.service.Public().Image(c.Request.Context(), fileID, page, image.Pt(width, height))
	if err != nil {
		writeProblem(c, s.explain(c.Request.Context(), err))

		return
	}

	serveBytes(c, imaging.JPEG, encoded)
}

func (s *server) getReadiness(c *gin.Context) {
	if err := s.service.Ready(c.Request.Context()); err != nil {
		s.log.Warn("not ready", "error", err)
		c.String(http.StatusServiceUnavailable, "not ready\n")

		return
	}

	c.String(http.StatusOK, "ok\n")
}
