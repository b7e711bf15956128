package api

import (
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humagin"
	"github.com/gin-gonic/gin"

	"platen/imaging"
	"platen/imaging/iiif"
	"platen/internal/account"
	"platen/workflow"
)

const (
	// An id never changes its pixels, but no shared cache may outlive a withdrawal, and a collection's limit may change.
	imageCaching = "private, max-age=3600"

	// slowestReader, in bytes a second, bounds how long an image that is not being read keeps its memory.
	slowestReader = 50_000

	profileLink = `<` + iiif.LevelURI + `>;rel="profile"`
)

// images is the image services that one kind of visitor has.
type images interface {
	ImageInfo(ctx context.Context, fileID string, page int) (iiif.Info, error)
	Image(ctx context.Context, fileID string, page int, request iiif.Request) (*workflow.Picture, error)
}

// staffImages is those of a signed-in user.
type staffImages struct {
	service *workflow.Service
	by      account.User
}

func (s staffImages) ImageInfo(ctx context.Context, fileID string, page int) (iiif.Info, error) {
	return s.service.ImageInfo(ctx, s.by, fileID, page)
}

func (s staffImages) Image(ctx context.Context, fileID string, page int, request iiif.Request) (*workflow.Picture, error) {
	return s.service.Image(ctx, s.by, fileID, page, request)
}

func (s *server) addImages(serve func(path string, handler func(*gin.Context) error)) {
	const base = iiifPath + "/3/:id"

	public := s.service.Public()

	redirect := func(c *gin.Context) error {
		info, err := infoOf(c, public)
		if err != nil {
			return err
		}

		c.Redirect(http.StatusSeeOther, info.ID+"/info.json")

		return nil
	}

	serve(base, redirect)
	serve(base+"/", redirect)
	serve(base+"/info.json", func(c *gin.Context) error { return getImageInfo(c, public) })
	serve(base+"/:region/:size/:rotation/:file", func(c *gin.Context) error { return getImage(c, public) })
}

// ImageParam names a page.
type ImageParam struct {
	ID string `path:"id" doc:"Of the file; page N of a file is ID-pN"`
}

// imageParams only describes the path: the handler is the public one, and reads the path itself.
type imageParams struct {
	ImageParam
	Region   string `path:"region" example:"full"`
	Size     string `path:"size" example:"max"`
	Rotation string `path:"rotation" example:"0"`
	File     string `path:"file" example:"default.jpg" doc:"The quality and the format"`
}

func (s *server) addStaffImages() {
	const base, image = "/files/{id}/iiif", "/{region}/{size}/{rotation}/{file}"

	handleImages[ImageParam](s, route{
		method: http.MethodGet, path: base, id: "get-image-service", status: http.StatusSeeOther, summary: "Go to a page's IIIF image information",
	}, func(c *gin.Context, from images) error {
		if _, err := infoOf(c, from); err != nil {
			return err
		}

		// A relative address, because a client sends its token only to the host that it has asked.
		c.Header("Location", "iiif/info.json")
		c.Status(http.StatusSeeOther)

		return nil
	})

	for method, verb := range map[string]string{http.MethodGet: "get", http.MethodHead: "head"} {
		handleImages[ImageParam](s, route{
			method: method, path: base + "/info.json", id: verb + "-image-info", produces: jsonLDType,
			summary: "Read a page's IIIF image information, at full resolution and published or not",
		}, getImageInfo)
		handleImages[imageParams](s, route{
			method: method, path: base + image, id: verb + "-image", produces: imaging.JPEG, summary: "Get a part of a page, as in the IIIF Image API 3",
		}, getImage)
	}
}

func handleImages[In any](s *server, r route, handler func(*gin.Context, images) error) {
	handle(s, r, func(_ context.Context, by account.User, _ *In) (*huma.StreamResponse, error) {
		return &huma.StreamResponse{Body: func(ctx huma.Context) {
			c := humagin.Unwrap(ctx)
			s.writeError(c, handler(c, staffImages{service: s.service, by: by}))
		}}, nil
	})
}

func infoOf(c *gin.Context, from images) (iiif.Info, error) {
	fileID, page := workflow.SplitImageID(c.Param("id"))

	return from.ImageInfo(c.Request.Context(), fileID, page)
}

func getImageInfo(c *gin.Context, from images) error {
	info, err := infoOf(c, from)
	if err != nil {
		return err
	}

	c.Header("Link", profileLink)

	return serveJSONLD(c, iiif.Context, info)
}

func getImage(c *gin.Context, from images) error {
	request, err := iiif.Parse(c.Param("region"), c.Param("size"), c.Param("rotation"), c.Param("file"))
	if err != nil {
		return err
	}

	fileID, page := workflow.SplitImageID(c.Param("id"))

	picture, err := from.Image(c.Request.Context(), fileID, page, request)
	if err != nil {
		return err
	}

	if notModified(c, picture.Version) {
		c.Header("Cache-Control", imageCaching)

		return nil
	}

	return picture.Send(c.Request.Context(), func(file []byte) {
		allowed := idleLimit + time.Duration(len(file)/slowestReader)*time.Second
		_ = http.NewResponseController(c.Writer).SetWriteDeadline(time.Now().Add(allowed))

		c.Header("Cache-Control", imageCaching)
		c.Header("Link", "<"+picture.Service+"/"+picture.Canonical()+`>;rel="canonical", `+profileLink)
		c.Header("Content-Length", strconv.Itoa(len(file)))
		c.Data(http.StatusOK, picture.MediaType(), file)
	})
}
