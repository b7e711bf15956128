package api

import (
	"net/http"

	"github.com/gin-gonic/gin"

	"platen/preservation/michael"
	"platen/workflow"
)

// SchemaPath is where the XSD of the MICHAEL binding is served.
const SchemaPath = workflow.MICHAELSchemaPath

// addPublic adds the routes that need no token.
func (s *server) addPublic(router *gin.Engine) {
	public := s.service.Public()
	read := func(path string, handler gin.HandlerFunc) {
		router.Match([]string{http.MethodGet, http.MethodHead}, path, allowAnyOrigin, handler)
	}

	read(Prefix+openAPIPath, func(c *gin.Context) { c.JSON(http.StatusOK, s.api.OpenAPI()) })
	read(SchemaPath, func(c *gin.Context) { s.serveXML(c, michael.Schema(), nil) })
	s.addIIIF(read)

	read("/files/:id/content", func(c *gin.Context) {
		file, master, err := public.OpenMaster(c.Request.Context(), c.Param("id"))
		if err != nil {
			writeProblem(c, s.problemFor(c.Request.Context(), err))

			return
		}

		serveDownload(c, master, file.Name, file.Technical.MIME, file.SHA256)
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

func (s *server) getReadiness(c *gin.Context) {
	if err := s.service.Ready(c.Request.Context()); err != nil {
		s.log.Warn("not ready", "error", err)
		c.String(http.StatusServiceUnavailable, "not ready\n")

		return
	}

	c.String(http.StatusOK, "ok\n")
}
