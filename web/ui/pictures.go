package ui

import (
	"context"
	"fmt"
)

// Preview returns the address of a page of any file that the user may see, fitted into a square.
func Preview(ctx context.Context, fileID string, page, side int) string {
	return fmt.Sprintf("%s/full/!%d,%[2]d/0/default.jpg", ImageService(ctx, fileID, page), side)
}

// ImageService returns the address of the IIIF service that shows that page to staff.
func ImageService(ctx context.Context, fileID string, page int) string {
	if page > 1 {
		fileID += fmt.Sprint("-p", page)
	}

	return To(ctx, "/api/v1/files", fileID, "iiif")
}
