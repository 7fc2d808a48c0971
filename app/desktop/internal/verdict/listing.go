package verdict

import (
	"bytes"
	"errors"
	"maps"
	"slices"

	"botarcade/app/internal/diff"
	"botarcade/engines/match"
	"botarcade/vm/text"
)

// notText stands for the lines of a binary file.
const notText = "This is not a text file."

// listing is a bot's versions as the dialog shows them.
type listing struct {
	// entries has the newest first.
	entries []entry
	// pinned is the digest of the baseline, or "".
	pinned string
	// trouble tells of what could not be read.
	trouble error
}

type entry struct {
	version
	digest string
	// added and removed count lines against the version before, with those of included files.
	added, removed int
}

func (s store) listing(ref string) listing {
	versions, listErr := s.list(ref)
	pinned, pinErr := s.pinned(ref)
	return listing{describe(versions), pinned, errors.Join(listErr, pinErr)}
}

// describe takes versions, the newest first.
func describe(versions []version) []entry {
	entries := make([]entry, len(versions))
	for i, v := range versions {
		entries[i] = entry{version: v, digest: v.Source.Digest()}
		if i+1 == len(versions) {
			break
		}
		for _, file := range changes(versions[i+1].Source, v.Source) {
			entries[i].added += file.Added
			entries[i].removed += file.Removed
		}
	}
	return entries
}

// changes compares two versions' own files, and all that either includes.
func changes(before, after match.Source) []diff.File {
	files := []diff.File{compareFile(after.Name, before.Data, after.Data)}
	names := slices.AppendSeq(slices.Collect(maps.Keys(before.Includes)), maps.Keys(after.Includes))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		files = append(files, compareFile(name, before.Includes[name], after.Includes[name]))
	}
	return files
}

func compareFile(name string, before, after []byte) diff.File {
	if bytes.Equal(before, after) {
		return diff.File{Name: name}
	}
	oldText, oldErr := text.Decode(name, before)
	newText, newErr := text.Decode(name, after)
	if oldErr != nil || newErr != nil {
		return diff.Compare(name, notText, notText+" Its content has changed.")
	}
	return diff.Compare(name, oldText, newText)
}
