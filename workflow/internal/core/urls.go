package core

import (
	"net/url"
	"strconv"
	"strings"
)

// Sides of the squares that served images fit in.
const (
	PreviewSide   = 2000
	ThumbnailSide = 400

	// MinImageSide is the lowest limit that a collection can set.
	MinImageSide = 100
)

// URLs builds public addresses from the base URL, never from a request.
type URLs string

// Item returns the address of an item's page.
func (base URLs) Item(id string) string { return string(base) + "/items/" + id }

// Record returns the address of a record's page.
func (base URLs) Record(id string) string { return string(base) + "/records/" + id }

// MICHAELSchemaPath is where the XSD of the MICHAEL binding is served.
const MICHAELSchemaPath = "/schemas/michael-1.0.xsd"

// MICHAELSchema returns its address.
func (base URLs) MICHAELSchema() string { return string(base) + MICHAELSchemaPath }

// Manifest returns the address of an item's IIIF manifest.
func (base URLs) Manifest(id string) string { return string(base) + "/iiif/items/" + id + "/manifest" }

// IIIFCollection returns the address of a digital collection's IIIF collection.
func (base URLs) IIIFCollection(id string) string { return string(base) + "/iiif/collections/" + id }

// PDF returns the address of an item as one document.
func (base URLs) PDF(id string) string { return base.Item(id) + "/pdf" }

// Master returns the address of a master that its collection has opened.
func (base URLs) Master(fileID string) string { return string(base) + "/files/" + fileID + "/content" }

// ImageService returns the address of the IIIF image service of one page of a file.
func (base URLs) ImageService(fileID string, page int) string {
	return string(base) + "/iiif/3/" + ImageID(fileID, page)
}

// StaffImageService is the same for the service that needs a token.
func (base URLs) StaffImageService(fileID string, page int) string {
	return string(base) + "/api/v1/files/" + ImageID(fileID, page) + "/iiif"
}

// ImageID returns the id of one page of a file in an image's address.
func ImageID(fileID string, page int) string {
	if page > 1 {
		return fileID + "-p" + strconv.Itoa(page)
	}

	return fileID
}

// Image returns the address of one page of a file, fitted into a square.
func (base URLs) Image(fileID string, page, side int) string {
	pixels := strconv.Itoa(side)

	return base.ImageService(fileID, page) + "/full/!" + pixels + "," + pixels + "/0/default.jpg"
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

// Setup returns the address at which a one-time token makes the first administrator.
func (base URLs) Setup(token string) string { return string(base) + "/staff/setup?token=" + token }

// SignIn returns the address at which a one-time token signs its user in.
func (base URLs) SignIn(token string) string { return string(base) + "/staff/sign-in?token=" + token }

// Host returns the host name of the base URL, in lower case.
func Host(base URLs) string {
	u, _ := url.Parse(string(base)) // it was checked at the start

	return strings.ToLower(u.Hostname())
}
