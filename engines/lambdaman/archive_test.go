package lambdaman

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
)

// linked returns a tar file of code/a.ghc and the given links.
func linked(t *testing.T, links ...tar.Header) string {
	var out bytes.Buffer
	archive := tar.NewWriter(&out)
	err := archive.WriteHeader(&tar.Header{Name: "./code/a.ghc", Size: 3})
	_, writeErr := io.WriteString(archive, "hlt")
	for _, link := range links {
		err = errors.Join(err, archive.WriteHeader(&link))
	}
	if err := errors.Join(err, writeErr, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func symbolic(name, target string) tar.Header {
	return tar.Header{Typeflag: tar.TypeSymlink, Name: name, Linkname: target}
}

// zippedAs returns a zip file of code/a.ghc and solution/ghost0.ghc, whose header edit changes.
func zippedAs(t *testing.T, content string, edit func(*zip.FileHeader)) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	add := func(header *zip.FileHeader, content string) error {
		header.CompressedSize64, header.UncompressedSize64 = uint64(len(content)), uint64(len(content))
		w, err := archive.CreateRaw(header)
		if err == nil {
			_, err = io.WriteString(w, content)
		}
		return err
	}
	header := &zip.FileHeader{Name: "solution/ghost0.ghc"}
	edit(header)
	if err := errors.Join(add(&zip.FileHeader{Name: "code/a.ghc"}, "hlt"), add(header, content), archive.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestBuild_FollowsLinksInAnArchive(t *testing.T) {
	for name, c := range map[string]struct {
		data     string
		programs int
	}{
		"e.tar": {linked(t,
			tar.Header{Typeflag: tar.TypeLink, Name: "./solution/ghost0.ghc", Linkname: "./code/a.ghc"},
			symbolic("./solution/ghost1.ghc", "../code/a.ghc"),
			symbolic("./solution/ghost2.ghc", "ghost1.ghc")), 3},
		"e.zip": {zippedAs(t, "../code/a.ghc", func(h *zip.FileHeader) { h.SetMode(fs.ModeSymlink) }), 1},
	} {
		if ghosts, report := build(firstGhostSeat, source(name, c.data), nil); len(report) > 0 || programCount(ghosts) != c.programs {
			t.Errorf("%s: %d programs, want %d: %v", name, programCount(ghosts), c.programs, report)
		}
	}
}

func TestBuild_NamesWhatStopsAnArchive(t *testing.T) {
	const bzip2 = 12
	for want, data := range map[string]string{
		`is a link to "/code/a.ghc", which the archive does not hold`: linked(t, symbolic("ghost0.ghc", "/code/a.ghc")),
		`is a link to "../code/a.ghc", which`:                         linked(t, symbolic("ghost0.ghc", "../code/a.ghc")),
		"more than the limit of 4 links":                              linked(t, symbolic("ghost0.ghc", "ghost0.ghc")),
		"protected by a password":                                     zippedAs(t, "hlt", func(h *zip.FileHeader) { h.Flags = 1 }),
		"another method than Deflate":                                 zippedAs(t, "hlt", func(h *zip.FileHeader) { h.Method = bzip2 }),
	} {
		if built, report := build(firstGhostSeat, source("e.zip", data), nil); built != nil || !strings.Contains(report.Error(), want) {
			t.Errorf("got %q, want %q", report, want)
		}
	}
}
