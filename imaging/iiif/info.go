package iiif

import (
	"slices"

	"platen/imaging/pyramid"
)

// What identifies the API and the level at which it is served.
const (
	Context     = "http://iiif.io/api/image/3/context.json"
	ServiceType = "ImageService3"
	Level       = "level2"
	LevelURI    = "http://iiif.io/api/image/3/" + Level + ".json"
)

// Info is an image's info.json.
type Info struct {
	Context  string `json:"@context"`
	ID       string `json:"id"`
	Type     string `json:"type"`
	Protocol string `json:"protocol"`
	Profile  string `json:"profile"`

	Width     int `json:"width"`
	Height    int `json:"height"`
	MaxWidth  int `json:"maxWidth"`
	MaxHeight int `json:"maxHeight"`
	MaxArea   int `json:"maxArea"`

	Sizes []Size  `json:"sizes,omitempty"`
	Tiles []Tiles `json:"tiles"`

	Rights         string   `json:"rights,omitempty"`
	ExtraQualities []string `json:"extraQualities"`
	ExtraFeatures  []string `json:"extraFeatures"`
}

// Size is one in which the whole image is quick to serve.
type Size struct {
	Width  int `json:"width"`
	Height int `json:"height"`
}

// Tiles are the regions that are quick to serve.
type Tiles struct {
	Size

	ScaleFactors []int `json:"scaleFactors"`
}

// Info describes the image's service, which is at an address. rights may be "".
func (i Image) Info(id, rights string) Info {
	info := Info{
		Context: Context, ID: id, Type: ServiceType, Protocol: "http://iiif.io/api/image", Profile: Level,
		Width: i.Size.X, Height: i.Size.Y, MaxWidth: i.MaxSide, MaxHeight: i.MaxSide, MaxArea: i.maxArea(), Rights: rights,
		ExtraQualities: []string{Color, Gray, Bitonal},
		ExtraFeatures:  []string{"canonicalLinkHeader", "mirroring", "profileLinkHeader", "sizeUpscaling"},
	}

	side := min(pyramid.TileSize, i.MaxSide)
	tiles := Tiles{Size: Size{Width: side, Height: side}}

	// These are the levels of a pyramid: each is half the one before, until one fits in a tile.
	for factor := 1; ; factor *= 2 {
		level := i.Size.Div(factor)
		tiles.ScaleFactors = append(tiles.ScaleFactors, factor)

		if i.allows(float64(level.X), float64(level.Y)) {
			info.Sizes = slices.Insert(info.Sizes, 0, Size{Width: level.X, Height: level.Y})
		}

		if max(level.X, level.Y) <= side || min(level.X, level.Y) <= 1 {
			info.Tiles = []Tiles{tiles}

			return info
		}
	}
}
