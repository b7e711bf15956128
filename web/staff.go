package web

import (
	"cmp"
	"fmt"
	"image"
	"net/http"
	"strconv"

	"github.com/a-h/templ"
	"github.com/gin-gonic/gin"

	"platen/imaging"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow"
)

func (s *site) addStaff(staff *gin.RouterGroup) {
	staff.Use(refuseOtherSites)

	staff.GET("/sign-in", s.page(s.offerSignIn))
	staff.POST("/sign-in", s.page(s.signIn))
	staff.POST("/sign-out", s.page(s.signOut))

	staff.GET("", s.signedIn(s.staffItems))
	staff.GET("/items/:id", s.signedIn(s.staffItem))
	staff.GET("/batches/:id/receipt", s.signedIn(s.receipt))
	staff.GET("/files/:id/preview", s.signedIn(s.staffPreview))
}

func previewPath(of record.Image, side int) string {
	return fmt.Sprintf("/staff/files/%s/preview?page=%d&size=%d", of.File, of.Page, side)
}

func (s *site) staffItems(c *gin.Context, by account.User) (templ.Component, error) {
	items, err := s.service.Items(c.Request.Context(), by, catalog.ItemQuery{After: c.Query("after"), Limit: pageSize})
	if err != nil {
		return nil, err
	}

	var shelves []shelf

	places := map[string]int{}

	for _, v := range items.Items {
		if _, listed := places[v.Item.Collection]; !listed {
			places[v.Item.Collection] = len(shelves)
			shelves = append(shelves, shelf{Title: v.Description.Collection.Title.Text()})
		}

		entry := itemCard(v.Description, cmp.Or(v.Item.LocalID, "Untitled"))
		entry.Link, entry.Status, entry.ProblemCount = "/staff/items/"+v.Item.ID, v.Item.Status, len(v.Problems.Errors())

		if len(v.Description.Images) > 0 {
			entry.Image = previewPath(v.Description.Images[0], workflow.ThumbnailSide)
		}

		place := &shelves[places[v.Item.Collection]]
		place.Cards = append(place.Cards, entry)
	}

	return shelvesPage("Items", by.Name, shelves, nextPage(items.After), "No scans have come yet. Deliver a folder with “platen upload”."), nil
}

func (s *site) staffItem(c *gin.Context, by account.User) (templ.Component, error) {
	v, err := s.service.Item(c.Request.Context(), by, c.Param("id"))
	if err != nil {
		return nil, err
	}

	d := v.Description
	page := sheet{
		Kind: "Item", Title: titleOf(d, cmp.Or(v.Item.LocalID, "Untitled")), Rows: itemRows(d),
		Staff: by.Name, Status: v.Item.Status, Problems: v.Problems,
	}

	if v.Item.Status == record.Published {
		page.Exports = s.itemExports(d)
	}

	for _, image := range d.Images {
		page.Pictures = append(page.Pictures, picture{
			Thumbnail: previewPath(image, workflow.ThumbnailSide), Large: previewPath(image, workflow.PreviewSide),
		})
	}
	page.Events, err = s.service.History(c.Request.Context(), by, v.Item.Subject())

	return sheetPage(page), err
}

func (s *site) staffPreview(c *gin.Context, by account.User) (none templ.Component, _ error) {
	page, _ := strconv.Atoi(c.Query("page"))
	side, _ := strconv.Atoi(c.Query("size"))

	encoded, err := s.service.Preview(c.Request.Context(), by, c.Param("id"), page, image.Pt(max(1, side), max(1, side)))
	if err == nil {
		c.Data(http.StatusOK, imaging.JPEG, encoded)
	}

	return none, err
}
