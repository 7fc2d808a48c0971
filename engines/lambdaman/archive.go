package lambdaman

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm/text"
)

// The limits on a contest archive, which is only ever read in memory.
const (
	maxArchiveEntries = 200_000
	// maxUnpackedBytes bounds all that has to be inflated to find the programs.
	maxUnpackedBytes = 256 << 20
)

var archiveExtensions = []string{".zip", ".tar.gz", ".tgz"}

func isArchive(name string) bool { return match.Slot{Extensions: archiveExtensions}.Takes(name) }

// member is a file of an archive.
type member struct {
	name string
	data []byte
}

// unpack returns the files whose base name, in lower case, matches pattern, from
// the one folder that is most likely the entry's solution. They are sorted, and
// named by the archive and their path in it.
func unpack(src match.Source, pattern string) ([]member, error) {
	u := unpacker{pattern: pattern, budget: maxUnpackedBytes}
	read := u.readTarball
	// Browsers and people misname archives, so the content decides.
	if bytes.HasPrefix(src.Data, []byte("PK")) {
		read = u.readZip
	}
	if err := read(src.Data); err != nil {
		return nil, fmt.Errorf("cannot read the archive: %w", err)
	}
	if len(u.found) == 0 {
		return nil, fmt.Errorf("the archive holds no %s; a contest entry has that in its folder \"solution\"", pattern)
	}
	slices.SortStableFunc(u.found, func(a, b member) int {
		return cmp.Or(cmp.Compare(unlikeliness(a.name), unlikeliness(b.name)), cmp.Compare(a.name, b.name))
	})
	var chosen []member
	for _, m := range u.found {
		if path.Dir(m.name) == path.Dir(u.found[0].name) {
			chosen = append(chosen, member{src.Name + "/" + m.name, m.data})
		}
	}
	return chosen, nil
}

// unlikeliness puts files in a folder named solution first, and then the shallowest.
func unlikeliness(name string) int {
	depth := strings.Count(name, "/")
	if !strings.EqualFold(path.Base(path.Dir(name)), "solution") {
		return 1<<20 + depth
	}
	return depth
}

type unpacker struct {
	pattern string
	entries int
	budget  int64
	found   []member
}

var errTooMuch = fmt.Errorf("it unpacks to more than the limit of %d MiB", maxUnpackedBytes>>20)

// wants counts an entry, and returns its tidied name if it is one that we look for.
func (u *unpacker) wants(entry string) (name string, err error) {
	if u.entries++; u.entries > maxArchiveEntries {
		return "", fmt.Errorf("it has more than the limit of %d files", maxArchiveEntries)
	}
	name = path.Clean("/" + strings.ReplaceAll(entry, `\`, "/"))[1:]
	if matched, err := path.Match(u.pattern, strings.ToLower(path.Base(name))); !matched {
		return "", err
	}
	return name, nil
}

func (u *unpacker) take(name string, content io.Reader) error {
	data, err := text.ReadAll(name, content, match.MaxSourceBytes)
	u.found = append(u.found, member{name, data})
	return err
}

func (u *unpacker) spend(size uint64) error {
	if size > uint64(u.budget) {
		return errTooMuch
	}
	u.budget -= int64(size)
	return nil
}

func (u *unpacker) readZip(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	for _, file := range archive.File {
		name, err := u.wants(file.Name)
		if err == nil && name != "" && file.Mode().IsRegular() {
			err = u.takeZipped(name, file)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (u *unpacker) takeZipped(name string, file *zip.File) error {
	// Package zip refuses content that is longer than its header says.
	if err := u.spend(file.UncompressedSize64); err != nil {
		return err
	}
	content, err := file.Open()
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer content.Close()
	return u.take(name, content)
}

func (u *unpacker) readTarball(data []byte) error {
	var stream io.Reader = bytes.NewReader(data)
	if bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		inflated, err := gzip.NewReader(stream)
		if err != nil {
			return err
		}
		stream = inflated
	}
	limited := &io.LimitedReader{R: stream, N: maxUnpackedBytes}
	archive := tar.NewReader(limited)
	for {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			// gzip tests its checksum only at the very end.
			if _, err = io.Copy(io.Discard, limited); limited.N > 0 {
				return err
			}
		case err == nil || errors.Is(err, tar.ErrInsecurePath):
			err = u.takeTarred(header, archive)
		case u.entries == 0 && limited.N > 0:
			return errors.New("it is neither a zip nor a gzipped tar file")
		}
		if limited.N == 0 {
			return errTooMuch
		}
		if err != nil {
			return err
		}
	}
}

func (u *unpacker) takeTarred(header *tar.Header, content io.Reader) error {
	name, err := u.wants(header.Name)
	if err == nil {
		err = u.spend(uint64(header.Size))
	}
	if err != nil || name == "" || header.Typeflag != tar.TypeReg {
		return err
	}
	return u.take(name, content)
}
