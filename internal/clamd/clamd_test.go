package clamd_test

import (
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"platen/internal/clamd"
	"platen/internal/testbed"
)

func TestEachStreamGetsItsVerdict(t *testing.T) {
	client, err := clamd.New(testbed.StartClamd(t).Address)
	testbed.OK(t, err)

	for content, want := range map[string]clamd.Verdict{
		"": {},
		strings.Repeat("x", testbed.ClamdSizeLimit):    {},
		strings.Repeat("x", 256<<10-9) + testbed.Virus: {Signature: testbed.VirusName},
		strings.Repeat("x", 20*testbed.ClamdSizeLimit): {Limit: "StreamMaxLength"},
	} {
		got, err := client.Scan(t.Context(), iotest.DataErrReader(strings.NewReader(content)))
		testbed.OK(t, err)
		testbed.Equal(t, "verdict", got, want)
	}
}

func TestNoAnswerAndNoContentAreNoVerdicts(t *testing.T) {
	daemon := testbed.StartClamd(t)

	client, err := clamd.New(daemon.Address)
	testbed.OK(t, err)

	_, err = client.Scan(t.Context(), io.MultiReader(strings.NewReader("half"), iotest.ErrReader(io.ErrUnexpectedEOF)))
	testbed.Equal(t, "of a stream that breaks off", errors.Is(err, io.ErrUnexpectedEOF), true)

	daemon.Down.Store(true)

	absent, err := clamd.New(filepath.Join(t.TempDir(), "clamd.ctl"))
	testbed.OK(t, err)

	for _, client := range []*clamd.Client{client, absent} {
		if _, err := client.Scan(t.Context(), strings.NewReader("clean")); !errors.Is(err, clamd.ErrUnavailable) {
			t.Errorf("got %v", err)
		}
	}
}

func TestAnAddressIsTCPOrAFullPath(t *testing.T) {
	for address, sound := range map[string]bool{
		"tcp://localhost:3310": true, "tcp://[::1]:3310/": true, t.TempDir(): true,
		"localhost:3310": false, "tcp://localhost": false, "tcp://:3310": false, "http://localhost:3310": false, "clamd.ctl": false,
	} {
		_, err := clamd.New(address)
		testbed.Equal(t, address, err == nil, sound)
	}
}
