package pyramid

import (
	"bytes"
	"encoding/binary"
	"image"
	"io"

	"github.com/disintegration/imaging"

	"platen/imaging/internal/tiffdir"
)

// Write makes a pyramid of an opaque image that is in memory. libvips writes
// the same format without holding the image.
func Write(w io.Writer, img *image.NRGBA) error {
	file := bytes.NewBufferString("II*\x00\x00\x00\x00\x00")
	link := 4

	for reduced := uint32(0); ; reduced = 1 {
		size := img.Rect.Size()

		offsets, lengths, err := writeTiles(file, img)
		if err != nil {
			return err
		}

		link = writeDirectory(file, link, []field{
			{tiffdir.NewSubfileType, tiffdir.Long, []uint32{reduced}},
			{tiffdir.ImageWidth, tiffdir.Long, []uint32{uint32(size.X)}},
			{tiffdir.ImageLength, tiffdir.Long, []uint32{uint32(size.Y)}},
			{tiffdir.BitsPerSample, tiffdir.Short, []uint32{8, 8, 8}},
			{tiffdir.Compression, tiffdir.Short, []uint32{7}}, // JPEG
			{tiffdir.Photometric, tiffdir.Short, []uint32{photometricYCbCr}},
			{tiffdir.SamplesPerPixel, tiffdir.Short, []uint32{3}},
			{tiffdir.TileWidth, tiffdir.Long, []uint32{TileSize}},
			{tiffdir.TileLength, tiffdir.Long, []uint32{TileSize}},
			{tiffdir.TileOffsets, tiffdir.Long, offsets},
			{tiffdir.TileByteCounts, tiffdir.Long, lengths},
			{tiffdir.YCbCrSubSampling, tiffdir.Short, []uint32{2, 2}},
		})

		if isSmallest(size) {
			_, err := file.WriteTo(w)

			return err
		}

		// An odd pixel is dropped, as libvips does, so that the levels lie exactly over each other.
		half := size.Div(2)
		img = imaging.Resize(img.SubImage(image.Rectangle{Max: half.Mul(2)}), half.X, half.Y, imaging.Box)
	}
}

func writeTiles(file *bytes.Buffer, img *image.NRGBA) (offsets, lengths []uint32, err error) {
	tile := image.NewRGBA(image.Rect(0, 0, TileSize, TileSize))

	for top := 0; top < img.Rect.Dy(); top += TileSize {
		for left := 0; left < img.Rect.Dx(); left += TileSize {
			// Past the page's edge its last pixels repeat, so that no dark fringe bleeds in.
			for y := range TileSize {
				row, last := tile.Pix[y*tile.Stride:][:tile.Stride], min(top+y, img.Rect.Dy()-1)

				for n := copy(row, img.Pix[img.PixOffset(left, last):img.PixOffset(img.Rect.Dx(), last)]); n < len(row); n += 4 {
					copy(row[n:], row[n-4:n])
				}
			}

			start := file.Len()
			if err := EncodeJPEG(file, tile); err != nil {
				return nil, nil, err
			}
			offsets = append(offsets, uint32(start))
			lengths = append(lengths, uint32(file.Len()-start))
		}
	}

	return offsets, lengths, nil
}

type field struct {
	tag, kind uint16
	values    []uint32
}

// writeDirectory appends a directory, points the link at it, and returns the
// place of the next link.
func writeDirectory(file *bytes.Buffer, link int, fields []field) int {
	le := binary.LittleEndian
	directory := le.AppendUint16(nil, uint16(len(fields)))

	file.Write(make([]byte, file.Len()%2))

	for _, f := range fields {
		var value []byte

		for _, v := range f.values {
			if f.kind == tiffdir.Short {
				value = le.AppendUint16(value, uint16(v))
			} else {
				value = le.AppendUint32(value, v)
			}
		}

		if len(value) > 4 {
			at := file.Len()
			file.Write(value)
			value = le.AppendUint32(nil, uint32(at))
		}

		directory = le.AppendUint32(le.AppendUint16(le.AppendUint16(directory, f.tag), f.kind), uint32(len(f.values)))
		directory = append(directory, append(value, 0, 0)[:4]...)
	}

	le.PutUint32(file.Bytes()[link:], uint32(file.Len()))
	file.Write(le.AppendUint32(directory, 0))

	return file.Len() - 4
}
