package pyramid

import (
	"fmt"
	"image"
)

const endOfJPEG = "\xff\xd9"

// isSmallest reports whether a pyramid ends with a level of this size.
func isSmallest(size image.Point) bool {
	return max(size.X, size.Y) <= TileSize || min(size.X, size.Y) == 1
}

// CheckWhole finds the levels and tiles that are missing or cut short. It reads only the end of each tile.
func (p *Pyramid) CheckWhole() error {
	if !isSmallest(p.levels[len(p.levels)-1].size) {
		return fmt.Errorf("%w: levels are missing from %d on", ErrDamaged, len(p.levels))
	}

	end := make([]byte, len(endOfJPEG))

	for number, l := range p.levels {
		n := tilesAcross(l.size.X)

		for row := range tilesAcross(l.size.Y) {
			offsets, lengths, err := l.places(row, 0, n)
			if err != nil {
				return err
			}

			for i := range n {
				if read, _ := p.r.ReadAt(end, offsets[i]+lengths[i]-int64(len(end))); string(end[:read]) != endOfJPEG {
					return fmt.Errorf("%w: tile %d of level %d is cut short", ErrDamaged, row*n+i, number)
				}
			}
		}
	}

	return nil
}
