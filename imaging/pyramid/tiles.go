package pyramid

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/jpeg"
	"slices"

	"golang.org/x/sync/errgroup"

	"platen/imaging/internal/tiffdir"
)

const (
	maxTileBytes = 4 << 20

	// decodersAtOnce is how many tiles of one image are decoded side by side.
	decodersAtOnce = 2
)

// Values of a level's Photometric tag.
const (
	photometricGrey  = 1
	photometricYCbCr = 6
)

func tilesAcross(pixels int) int { return (pixels + TileSize - 1) / TileSize }

// places returns where n neighbouring tiles are. They are read together, because in a bucket every distant read is a request.
func (l level) places(row, column, n int) (offsets, lengths []int64, _ error) {
	first := int64(row*tilesAcross(l.size.X) + column)

	offsets = l.dir.Ints(tiffdir.TileOffsets, first, int64(n))
	lengths = l.dir.Ints(tiffdir.TileByteCounts, first, int64(n))
	if len(offsets) < n || len(lengths) < n {
		return nil, nil, fmt.Errorf("%w: tiles are missing from %d on", ErrDamaged, first)
	}

	return offsets, lengths, nil
}

// readRow hands over n neighbouring tiles, each as a JPEG file.
func (p *Pyramid) readRow(l level, row, column, n int, use func(column int, file []byte)) error {
	offsets, lengths, err := l.places(row, column, n)
	if err != nil {
		return err
	}

	// Tiles may share their tables, kept in a stream of their own (TIFF Technical Note 2).
	tables := l.dir.Bytes(tiffdir.JPEGTables, 64<<10)

	for i := range n {
		file, err := p.readTile(offsets[i], lengths[i], tables)
		if err != nil {
			return fmt.Errorf("%w: tile %d of row %d: %w", ErrDamaged, column+i, row, err)
		}
		use(column+i, file)
	}

	return nil
}

func (p *Pyramid) readTile(offset, length int64, tables []byte) ([]byte, error) {
	if length < 4 || length > maxTileBytes {
		return nil, fmt.Errorf("it claims %d bytes", length)
	}

	file := make([]byte, length)
	if n, err := p.r.ReadAt(file, offset); n < len(file) {
		return nil, err
	}

	if len(tables) > 4 {
		file = slices.Concat(tables[:len(tables)-2], file[2:])
	}

	config, err := jpeg.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}

	if config.Width != TileSize || config.Height != TileSize {
		return nil, fmt.Errorf("it has %d x %d pixels", config.Width, config.Height)
	}

	return file, nil
}

// decodeRow hands over n neighbouring tiles and the place of each in its level. It calls use from several goroutines.
func (p *Pyramid) decodeRow(l level, row, column, n int, use func(tile image.Image, at image.Point)) error {
	var decoders errgroup.Group

	decoders.SetLimit(decodersAtOnce)

	err := p.readRow(l, row, column, n, func(column int, file []byte) {
		decoders.Go(func() error {
			tile, err := jpeg.Decode(bytes.NewReader(file))
			if err != nil {
				return fmt.Errorf("%w: tile %d of row %d: %w", ErrDamaged, column, row, err)
			}
			use(tile, image.Pt(column, row).Mul(TileSize))

			return nil
		})
	})

	// Wait for the decoders even after a failed read, because they call use.
	errDecoding := decoders.Wait()

	return cmp.Or(err, errDecoding)
}

// standsAlone reports whether a level's tiles are in one of JFIF's colour
// spaces. Outside its TIFF, an RGB tile leaves a decoder to guess.
func (l level) standsAlone() bool {
	photometric := l.dir.Int(tiffdir.Photometric, 0)

	return photometric == photometricYCbCr || photometric == photometricGrey
}
