package iiif_test

import (
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"strings"
	"testing"

	"platen/imaging/iiif"
	"platen/internal/testbed"
)

// plan works out a request such as "full/max/0/default.jpg".
func plan(img iiif.Image, path string) (iiif.Plan, error) {
	segments := strings.Split(path, "/")

	request, err := iiif.Parse(segments[0], segments[1], segments[2], segments[3])
	if err != nil {
		return iiif.Plan{}, err
	}

	return img.Plan(request)
}

func TestEachFormMeansWhatTheSpecificationSays(t *testing.T) {
	small, large := iiif.Present(image.Pt(300, 200), 0), iiif.Present(image.Pt(18_000, 20_000), 0)
	capped, strip := iiif.Present(image.Pt(5000, 7000), 700), iiif.Present(image.Pt(90_000, 3), 0)

	for _, c := range []struct {
		image         iiif.Image
		request, want string // the canonical request and the size, or words of the refusal
	}{
		{small, "full/max", "full/max (300,200)"},
		{small, "square/max", "50,0,200,200/max (200,200)"},
		{small, "0,0,300,200/300,200", "full/max (300,200)"},
		{small, "125,15,200,200/max", "125,15,175,185/max (175,185)"},
		{small, "pct:41.6,7.5,66.6,100/max", "125,15,175,185/max (175,185)"},
		{small, "0,0," + strings.Repeat("9", 400) + ",1/max", "0,0,300,1/max (300,1)"},
		{small, "full/150,", "full/150,100 (150,100)"},
		{small, "full/,150", "full/225,150 (225,150)"},
		{small, "full/pct:50", "full/150,100 (150,100)"},
		{small, "full/225,100", "full/225,100 (225,100)"},
		{small, "full/!225,100", "full/150,100 (150,100)"},
		{small, "full/!2000,2000", "full/max (300,200)"},
		{small, "full/!300,9000", "full/max (300,200)"},
		{small, "full/^360,", "full/^360,240 (360,240)"},
		{small, "full/^,240", "full/^360,240 (360,240)"},
		{small, "full/^pct:120", "full/^360,240 (360,240)"},
		{small, "full/^!360,360", "full/^360,240 (360,240)"},
		{small, "full/^100,360", "full/^100,360 (100,360)"},
		{small, "full/^150,", "full/150,100 (150,100)"},
		{small, "full/^max", "full/^max (6123,4082)"},
		{large, "full/max", "full/max (4743,5270)"},
		{large, "full/!99999,99999", "full/max (4743,5270)"},
		{strip, "full/max", "full/max (10000,1)"},
		{strip, "full/400,", "full/400,1 (400,1)"},
		{capped, "full/max", "full/max (500,700)"},
		{capped, "full/^max", "full/max (500,700)"},
		{capped, "full/!2000,2000", "full/max (500,700)"},
		{capped, "0,0,5000,100/max", "0,0,500,100/max (500,100)"},

		{small, "300,0,1,1/max", "no pixels"},
		{small, "0,0,0,10/max", "no pixels"},
		{small, "pct:100,0,10,10/max", "no pixels"},
		{small, "-1,0,10,10/max", "cannot be read"},
		{small, "1.5,0,10,10/max", "cannot be read"},
		{small, "pct:1e1,0,10,10/max", "cannot be read"},
		{small, "full/full", "cannot be read"},
		{small, "full/,", "cannot be read"},
		{small, "full/0,", "cannot be read"},
		{small, "full/!100,", "cannot be read"},
		{small, "full/pct:NaN", "cannot be read"},
		{small, "full/pct:0", "less than a pixel"},
		{small, "full/301,", "larger than the region"},
		{small, "full/,201", "larger than the region"},
		{small, "full/10,201", "larger than the region"},
		{small, "full/pct:100.1", "larger than the region"},
		{small, "full/!2000,3000", "larger than the region"},
		{small, "full/^10001,1", "past the limit"},
		{large, "full/5001,5000", "past the limit"},
		{capped, "full/^701,", "past the limit"},
		{capped, "0,0,100,100/200,200", "larger than the region"},
		{capped, "1000,1000,512,512/max", "no pixels"},
	} {
		p, err := plan(c.image, c.request+"/0/default.jpg")
		if got := fmt.Sprint(strings.TrimSuffix(p.Canonical(), "/0/default.jpg"), " ", p.Size); err == nil {
			testbed.Equal(t, c.request, got, c.want)
		} else if !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v; want %s", c.request, err, c.want)
		}
	}
}

func TestRotationsQualitiesAndFormatsThatAreNotServedAreRefused(t *testing.T) {
	for _, rest := range []string{
		"22.5/default.jpg", "450/default.jpg", "-90/default.jpg", "!/default.jpg", "+90/default.jpg",
		"0/grey.jpg", "0/native.jpg", "0/default.tif", "0/default", "0/default.JPG", "0/default.jpg.png",
	} {
		if _, err := plan(iiif.Present(image.Pt(9, 9), 0), "full/max/"+rest); err == nil || !strings.Contains(err.Error(), "not supported") {
			t.Errorf("%s: %v", rest, err)
		}
	}
}

// randomRequest returns a request that is well formed more often than not.
func randomRequest(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	template := pick("full", "square", "#,#,#,#", "pct:%,%,%,%") + "/" + pick("", "", "^") + pick("max", "#,", ",#", "#,#", "!#,#", "pct:%") + "/" +
		pick("", "!") + pick("0", "90", "180.0", "270", "360") + "/" + pick("default", "color", "gray", "bitonal") + pick(".jpg", ".png")

	var request strings.Builder

	for _, r := range template {
		switch {
		case r != '/' && random.IntN(150) == 0:
			request.WriteString(pick("", "-", ",", ".", "e9", "^", "!", "é", "\x00", strings.Repeat("9", 30)))
		case r == '#':
			fmt.Fprint(&request, random.IntN(1<<random.IntN(15)))
		case r == '%':
			fmt.Fprintf(&request, "%.*f", random.IntN(3), 110*random.Float64())
		default:
			request.WriteRune(r)
		}
	}

	return request.String()
}

func randomImage(random *rand.Rand) iiif.Image {
	side := func() int { return 1 + random.IntN(1<<random.IntN(20)) }

	return iiif.Present(image.Pt(side(), side()), random.IntN(2)*(100+random.IntN(12_000)))
}

func TestAnyRequestIsRefusedOrStaysWithinItsImageAndTheLimits(t *testing.T) {
	const tries = 60_000

	random, accepted := rand.New(rand.NewPCG(5, 3)), 0

	for range tries {
		img, request := randomImage(random), randomRequest(random)

		p, err := plan(img, request)
		if _, refused := errors.AsType[iiif.RequestError](err); refused {
			continue
		}
		testbed.OK(t, err)

		accepted++

		info := img.Info("", "")
		enlarged := p.Size.X > p.Region.Dx() || p.Size.Y > p.Region.Dy()

		if p.Region.Empty() || !p.Region.In(image.Rectangle{Max: img.Size}) || (enlarged && !strings.Contains(request, "^")) ||
			min(p.Size.X, p.Size.Y) < 1 || p.Size.X > info.MaxWidth || p.Size.Y > info.MaxHeight || p.Size.X*p.Size.Y > info.MaxArea {
			t.Fatalf("%q gives %+v", request, p)
		}

		if again, err := plan(img, p.Canonical()); err != nil || again != p {
			t.Fatalf("%q gives %+v, but %s gives %+v, %v", request, p, p.Canonical(), again, err)
		}
	}

	if accepted < tries/10 || accepted > tries*9/10 {
		t.Errorf("%d of %d requests were accepted", accepted, tries)
	}
}

func TestAllThatTheInformationOffersIsServed(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 1))

	for range 3000 {
		img := randomImage(random)
		info, requests := img.Info("", ""), []string{"full/max", "full/^max", "full/!2000,2000", "full/!400,400"}

		for _, size := range info.Sizes {
			requests = append(requests, fmt.Sprintf("full/%d,%d", size.Width, size.Height))
		}

		// The last tile of each scale, worked out as in the API's implementation notes.
		for _, factor := range info.Tiles[0].ScaleFactors {
			side := info.Tiles[0].Width * factor
			x, y := (info.Width-1)/side*side, (info.Height-1)/side*side
			width, height := info.Width-x, info.Height-y

			requests = append(requests, fmt.Sprintf("%d,%d,%d,%d/%d,%d", x, y, width, height, (width+factor-1)/factor, (height+factor-1)/factor))
		}

		for _, request := range requests {
			if _, err := plan(img, request+"/0/default.jpg"); err != nil {
				t.Fatalf("%+v, %s: %v", img, request, err)
			}
		}
	}
}
