package api

import (
	"github.com/gin-gonic/gin"

	"platen/imaging"
)

func (s *server) getPDF(c *gin.Context) error {
	pdf, err := s.service.Public().PDF(c.Request.Context(), c.Param("id"))
	if err != nil || notModified(c, pdf.Version) {
		return err
	}

	c.Header("Content-Disposition", attachment(pdf.FileName))

	return stream(c, imaging.PDF, pdf.Write)
}
