package main

import (
	"encoding/base64"
	"io"
	"net/http"
	"path"
	"slices"
	"strconv"

	"platen/api"
)

// tus sends one request of that protocol, with headers as names and values in turn. It may be called beside the test.
func (s *server) tus(method, upload string, body io.Reader, headers ...string) http.Header {
	s.tb.Helper()

	request, err := http.NewRequestWithContext(s.tb.Context(), method, s.url+api.Prefix+"/uploads/"+upload, body)
	if err != nil {
		s.tb.Error(err)

		return nil
	}

	for pair := range slices.Chunk(append(headers, "Tus-Resumable", "1.0.0", "Authorization", "Bearer "+adminToken), 2) {
		request.Header.Set(pair[0], pair[1])
	}

	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.tb.Error(err)

		return nil
	}
	defer func() { _ = response.Body.Close() }()

	if said, _ := io.ReadAll(response.Body); response.StatusCode >= http.StatusBadRequest {
		s.tb.Errorf("%s of an upload: %s %s", method, response.Status, said)
	}

	return response.Header
}

// beginUpload returns the id of an upload of scan.tif, to a collection or an item.
func (s *server) beginUpload(kind, id string, size int) string {
	s.tb.Helper()

	encode := func(value string) string { return base64.StdEncoding.EncodeToString([]byte(value)) }
	metadata := kind + " " + encode(id) + ",filename " + encode("scan.tif")

	return path.Base(s.tus(http.MethodPost, "", nil, "Upload-Length", strconv.Itoa(size), "Upload-Metadata", metadata).Get("Location"))
}

func (s *server) extendUpload(upload string, offset int, body io.Reader) {
	s.tb.Helper()

	s.tus(http.MethodPatch, upload, body, "Upload-Offset", strconv.Itoa(offset), "Content-Type", "application/offset+octet-stream")
}
