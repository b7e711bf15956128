package api

import (
	"context"
	"encoding/base64"
	"encoding/hex"
	"image"
	"io"
	"mime"
	"net/http"
	"path"
	"time"

	"platen/api/internal/schema"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humagin"
	"github.com/gin-gonic/gin"

	"platen/imaging"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

func fileReply(f *record.File, err error) (*reply[schema.File], error) {
	return convertedReply(f, err, schema.FileOf)
}

func (s *server) addFiles() {
	handle(s, route{
		method: http.MethodPut, path: "/items/{id}/files/{name}", id: "add-file", raw: true, status: http.StatusCreated,
		summary: "Deliver a master; the same name again is a new version",
	}, s.addFile)
	handle(s, route{method: http.MethodGet, path: "/items/{id}/files", id: "list-files", summary: "List every version of an item's files"}, s.listFiles)
	handle(s, route{method: http.MethodGet, path: "/files/{id}", id: "get-file", summary: "Read a file's metadata"}, s.getFile)
	handle(s, route{
		method: http.MethodDelete, path: "/files/{id}", id: "remove-file", summary: "Take a page out of its item; the master stays in the archive",
	}, s.removeFile)
	handle(s, route{method: http.MethodPost, path: "/files/{id}/redraw", id: "redraw-file", summary: "Make a file's derivatives again"}, s.rerenderFile)
	handle(s, route{
		method: http.MethodGet, path: "/files/{id}/preview", id: "get-preview", summary: "Get a page as a JPEG", produces: imaging.JPEG,
	}, s.getPreview)

	for method, id := range map[string]string{http.MethodGet: "get-content", http.MethodHead: "head-content"} {
		handle(s, route{
			method: method, path: "/files/{id}/content", id: id, summary: "Download a master, with ranges", produces: bytesType,
		}, s.getContent)
	}
}

func (s *server) addFile(ctx context.Context, by account.User, in *struct {
	ChangeParams
	UploadParams
	Name          string `path:"name"`
	Producer      string `query:"producer" doc:"Who made the file; a rescan keeps the earlier one's"`
	CaptureDevice string `query:"captureDevice" doc:"For a file that does not name its device"`
},
) (*saved[schema.File], error) {
	to := workflow.Destination{Item: in.ID, Path: in.Name, Declared: record.Declared{Producer: in.Producer, CaptureDevice: in.CaptureDevice}}

	a, err := s.service.Deliver(ctx, by, in.edit(), to, in.upload)
	if err != nil {
		return nil, err
	}

	return &saved[schema.File]{Status: statusOf(a.Stored()), Body: schema.FileOf(a.File)}, nil
}

func (s *server) listFiles(ctx context.Context, by account.User, in *IDParam) (*reply[List[schema.File]], error) {
	files, err := s.service.Files(ctx, by, in.ID)

	return listOf(files, schema.FileOf), err
}

func (s *server) getFile(ctx context.Context, by account.User, in *IDParam) (*reply[schema.File], error) {
	return fileReply(s.service.File(ctx, by, in.ID))
}

func (s *server) removeFile(ctx context.Context, by account.User, in *struct {
	IDParam
	ReasonParam
},
) (*reply[schema.File], error) {
	return fileReply(s.service.RemoveFile(ctx, by, in.edit(), in.ID))
}

func (s *server) rerenderFile(ctx context.Context, by account.User, in *IDParam) (*reply[schema.File], error) {
	return fileReply(s.service.Redraw(ctx, by, in.ID))
}

func (s *server) getPreview(ctx context.Context, by account.User, in *struct {
	IDParam
	Page int `query:"page" minimum:"1" default:"1" doc:"Of a multi-page TIFF or PDF"`
	Size int `query:"size" minimum:"1" maximum:"2000" default:"2000" doc:"The longest side, in pixels"`
},
) (*huma.StreamResponse, error) {
	encoded, err := s.service.Preview(ctx, by, in.ID, in.Page, image.Pt(in.Size, in.Size))

	return &huma.StreamResponse{Body: func(ctx huma.Context) { serveBytes(humagin.Unwrap(ctx), imaging.JPEG, encoded) }}, err
}

func (s *server) getContent(ctx context.Context, by account.User, in *IDParam) (*huma.StreamResponse, error) {
	file, master, err := s.service.OpenMaster(ctx, by, in.ID)
	if err != nil {
		return nil, err
	}

	return download(master, file.Name, file.Technical.MIME, file.SHA256), nil
}

func download(content io.ReadSeekCloser, name, mediaType, sha256 string) *huma.StreamResponse {
	return &huma.StreamResponse{Body: func(ctx huma.Context) { serveDownload(humagin.Unwrap(ctx), content, name, mediaType, sha256) }}
}

// serveDownload serves a stored file with ranges, and closes it.
func serveDownload(c *gin.Context, content io.ReadSeekCloser, name, mediaType, sha256 string) {
	defer func() { _ = content.Close() }()

	digest, _ := hex.DecodeString(sha256)

	c.Header("Content-Type", mediaType)
	c.Header("Content-Disposition", attachment(path.Base(name)))
	c.Header("ETag", `"`+sha256+`"`)
	c.Header("Repr-Digest", "sha-256=:"+base64.StdEncoding.EncodeToString(digest)+":")

	http.ServeContent(c.Writer, c.Request, "", time.Time{}, content)
}

func attachment(name string) string {
	return mime.FormatMediaType("attachment", map[string]string{"filename": name})
}
