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
	"io/fs"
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
	maxLinkHops      = 4
	maxLinkBytes     = 4096
)

var archiveExtensions = []string{".zip", ".tar.gz", ".tgz", ".tar"}

func isArchive(name string) bool { return match.Slot{Extensions: archiveExtensions}.Takes(name) }

// member is a file of an archive.
type member struct {
	name string
	data []byte
	// link names the file that has the data, until it is followed.
	link string
}

// unpack returns the files whose base name, in lower case, matches pattern, from
// the one folder that is most likely the entry's solution. They are sorted, and
// named by the archive and their path in it.
func unpack(src match.Source, pattern string) ([]member, error) {
	found, err := extract(src.Data, func(name string) bool {
		matched, _ := path.Match(pattern, strings.ToLower(path.Base(name))) // fails only for a bad pattern
		return matched
	})
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("the archive holds no %s; a contest entry has that in its folder \"solution\"", pattern)
	}
	slices.SortStableFunc(found, func(a, b member) int {
		return cmp.Or(cmp.Compare(searchRank(a.name), searchRank(b.name)), cmp.Compare(a.name, b.name))
	})
	folder := path.Dir(found[0].name)
	chosen := slices.DeleteFunc(found, func(m member) bool { return path.Dir(m.name) != folder })
	if err := followLinks(src.Data, chosen); err != nil {
		return nil, err
	}
	for i := range chosen {
		chosen[i].name = src.Name + "/" + chosen[i].name
	}
	return chosen, nil
}

// followLinks gives each link the data of its target, with one pass over the archive for each hop.
func followLinks(archive []byte, members []member) error {
	for hops := 0; ; hops++ {
		targets := map[string]member{}
		for _, m := range members {
			if m.link == "" {
				continue
			}
			if hops == maxLinkHops {
				return fmt.Errorf("%s leads through more than the limit of %d links", m.name, maxLinkHops)
			}
			targets[m.link] = member{}
		}
		if len(targets) == 0 {
			return nil
		}
		found, err := extract(archive, func(name string) bool { _, wanted := targets[name]; return wanted })
		if err != nil {
			return err
		}
		for _, m := range found {
			targets[m.name] = m
		}
		for i, m := range members {
			if m.link == "" {
				continue
			}
			target := targets[m.link]
			if target.name == "" {
				return fmt.Errorf("%s is a link to %.200q, which the archive does not hold", m.name, m.link)
			}
			members[i].data, members[i].link = target.data, target.link
		}
	}
}

// extract returns the files and links of an archive that have a wanted name.
func extract(archive []byte, wanted func(name string) bool) ([]member, error) {
	u := unpacker{wanted: wanted, budget: maxUnpackedBytes}
	read := u.readTarball
	// Browsers and people misname archives, so the content decides.
	if bytes.HasPrefix(archive, []byte("PK")) {
		read = u.readZip
	}
	err := read(archive)
	switch {
	case err == nil:
		return u.found, nil
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, zip.ErrFormat):
		err = errors.New("it is cut short or damaged")
	case errors.Is(err, zip.ErrAlgorithm):
		err = errors.New("it is compressed by another method than Deflate: pack it again with the usual settings")
	}
	return nil, fmt.Errorf("cannot read the archive: %w", err)
}

// searchRank puts files in a folder named solution first, and then the shallowest.
func searchRank(name string) int {
	depth := strings.Count(name, "/")
	if !strings.EqualFold(path.Base(path.Dir(name)), "solution") {
		return 1<<20 + depth
	}
	return depth
}

type unpacker struct {
	wanted  func(name string) bool
	entries int
	budget  int64
	found   []member
}

var errTooMuch = fmt.Errorf("it unpacks to more than the limit of %d MiB", maxUnpackedBytes>>20)

// wants counts an entry, and returns its tidied name if it is one that we look for.
func (u *unpacker) wants(entry string) (name string, err error) {
	u.entries++
	if u.entries > maxArchiveEntries {
		return "", fmt.Errorf("it has more than the limit of %d files", maxArchiveEntries)
	}
	name = tidy(entry)
	if !u.wanted(name) {
		return "", nil
	}
	return name, nil
}

func tidy(entry string) string { return path.Clean("/" + strings.ReplaceAll(entry, `\`, "/"))[1:] }

// symbolicLink keeps a target outside the archive as it is, so that it matches no entry.
func symbolicLink(name, target string) member {
	if !path.IsAbs(target) {
		target = path.Join(path.Dir(name), target)
	}
	return member{name: name, link: target}
}

func (u *unpacker) take(name string, content io.Reader) error {
	data, err := text.ReadAll(name, content, match.MaxSourceBytes)
	u.found = append(u.found, member{name: name, data: data})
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
		if err == nil && name != "" && !file.Mode().IsDir() {
			err = u.takeZipped(name, file)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (u *unpacker) takeZipped(name string, file *zip.File) error {
	const encrypted = 1 // a bit of the flags
	if file.Flags&encrypted != 0 {
		return errors.New("it is protected by a password")
	}
	// Package zip refuses content that is longer than its header says.
	if err := u.spend(file.UncompressedSize64); err != nil {
		return err
	}
	content, err := file.Open()
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	defer content.Close()
	if file.Mode()&fs.ModeSymlink == 0 {
		return u.take(name, content)
	}
	target, err := text.ReadAll(name, content, maxLinkBytes)
	u.found = append(u.found, symbolicLink(name, string(target)))
	return err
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
			if _, err = io.Copy(io.Discard, limited); errors.Is(err, gzip.ErrHeader) {
				err = nil // BSD tar pads what it writes to a pipe
			}
			if limited.N > 0 {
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
	if err != nil || name == "" {
		return err
	}
	switch header.Typeflag {
	case tar.TypeReg:
		return u.take(name, content)
	case tar.TypeLink:
		u.found = append(u.found, member{name: name, link: tidy(header.Linkname)})
	case tar.TypeSymlink:
		u.found = append(u.found, symbolicLink(name, header.Linkname))
	}
	return nil
}
