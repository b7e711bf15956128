package main

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"platen/internal/testbed"
)

// noiseTIFF writes an uncompressed BigTIFF of noise, 3 bytes to a pixel, with a strip for each row.
func noiseTIFF(tb testing.TB, width, height uint64) string {
	tb.Helper()

	const short, long, long8, tables = 3, 4, 16, 256

	header := []byte("II+\x00\x08\x00\x00\x00")
	add := func(values ...any) {
		for _, value := range values {
			header, _ = binary.Append(header, binary.LittleEndian, value)
		}
	}

	tags := [][4]uint64{
		{256, long, 1, width}, {257, long, 1, height}, {258, short, 3, 8<<32 | 8<<16 | 8}, {259, short, 1, 1}, {262, short, 1, 2},
		{273, long8, height, tables}, {277, short, 1, 3}, {278, long, 1, 1}, {279, long8, height, tables + 8*height},
	}

	add(uint64(16), uint64(len(tags)))

	for _, tag := range tags {
		add(uint16(tag[0]), uint16(tag[1]), tag[2], tag[3])
	}

	offsets, lengths := make([]uint64, height), make([]uint64, height)
	for row := range height {
		offsets[row], lengths[row] = tables+16*height+row*3*width, 3*width
	}
	add(make([]byte, tables-len(header)), offsets, lengths)

	path := filepath.Join(writeFolder(tb, map[string][]byte{"noise.tif": header}), "noise.tif")

	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	testbed.OK(tb, err)

	_, err = io.CopyN(file, rand.NewChaCha8([32]byte{}), int64(3*width*height))
	testbed.OK(tb, err)
	testbed.OK(tb, file.Close())

	return path
}

func sizeOf(tb testing.TB, path string) int64 {
	tb.Helper()

	info, err := os.Stat(path)
	testbed.OK(tb, err)

	return info.Size()
}

// wantOnly checks that the server holds one master, and gives back the bytes of the file for it.
func (s *server) wantOnly(path string) {
	s.tb.Helper()

	items := s.items()
	if len(items) != 1 || len(items[0].Files) != 1 || items[0].Files[0].Version != 1 {
		s.tb.Fatalf("want one item with one file: %+v", items)
	}

	file, err := os.Open(path)
	testbed.OK(s.tb, err)

	defer func() { _ = file.Close() }()

	sent, kept := sha256.New(), sha256.New()

	_, err = io.Copy(sent, file)
	testbed.OK(s.tb, err)
	testbed.OK(s.tb, s.Download(s.tb.Context(), "/files/"+items[0].Files[0].ID+"/content", kept))

	want := fmt.Sprintf("%x", sent.Sum(nil))
	testbed.Equal(s.tb, "the stated and the true digest", []string{items[0].Files[0].SHA256, fmt.Sprintf("%x", kept.Sum(nil))}, []string{want, want})
}
