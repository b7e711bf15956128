package workflow

import (
	"fmt"
	"strconv"
	"strings"
)

// Sides of the squares that served images fit in.
const (
	PreviewSide   = 2000
	ThumbnailSide = 400
)

// URLs builds public addresses from the base URL, never from a request.
type URLs string

// Item returns the address of an item's page.
func (base URLs) Item(id string) string { return string(base) + "/items/" + id }

// Record returns the address of a record's page.
func (base URLs) Record(id string) string { return string(base) + "/records/" + id }

// Image returns the address of one page of a file, fitted into a square.
func (base URLs) Image(fileID string, page, side int) string {
	if page > 1 {
		fileID += "-p" + strconv.Itoa(page)
	}

	return fmt.Sprintf("%s/iiif/3/%s/full/!%d,%[3]d/0/default.jpg", base, fileID, side)
}

// SplitImageID returns the file and the page that the id in an image's address names.
func SplitImageID(id string) (fileID string, page int) {
	fileID, number, found := strings.Cut(id, "-p")
	if !found {
		return id, 1
	}

	page, _ = strconv.Atoi(number)

	return fileID, page
}

// Receipt returns the address of the printable receipt of a batch.
func (base URLs) Receipt(id string) string { return string(base) + "/staff/batches/" + id + "/receipt" }

// SignIn returns the address at which a one-time token signs its user in.
func (base URLs) SignIn(token string) string { return string(base) + "/staff/sign-in?token=" + token }
