package record

// Starts returns, for each chapter of Contents, the place of its first page among Images, from 0.
func (d *Description) Starts() []int {
	type page struct {
		name   string
		number int
	}

	places := make(map[page]int, len(d.Images))
	for i, image := range d.Images {
		places[page{image.Name, image.Page}] = i
	}

	starts := make([]int, len(d.Contents))
	for i, chapter := range d.Contents {
		starts[i] = places[page{chapter.Name, max(1, chapter.Page)}]
	}

	return starts
}
