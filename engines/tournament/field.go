package tournament

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm/text"
)

// TeamSeparator joins a bot and its own rivals in one reference: "my.lisp+my.ghc".
const TeamSeparator = "+"

// solutionFolder is where a contest entry keeps its programs.
const solutionFolder = "solution"

// entry is a bot that has been found, and not yet built.
type entry struct {
	// place is what the bot is named after: its file, its folder or its builtin reference.
	place  string
	bot    string
	rivals []string
	// listed marks a bot that came with a folder, and was not named itself.
	listed bool
}

// scout turns references into entries.
type scout struct {
	game  *match.Game
	roles Roles
}

func (s scout) find(refs []string) ([]entry, error) {
	var entries []entry
	var failures []error
	for _, ref := range refs {
		found, err := s.findOne(ref)
		entries, failures = append(entries, found...), append(failures, err)
	}
	// A bot that is named, and also lies in a named folder, enters once.
	seen := map[string]bool{}
	for _, e := range entries {
		seen[absolute(e.bot)] = seen[absolute(e.bot)] || !e.listed
	}
	return slices.DeleteFunc(entries, func(e entry) bool {
		twice := e.listed && seen[absolute(e.bot)]
		seen[absolute(e.bot)] = true
		return twice
	}), errors.Join(failures...)
}

func (s scout) findOne(ref string) ([]entry, error) {
	if isFolder(ref) {
		return s.findIn(ref)
	}
	members := s.splitTeam(ref)
	if len(members) > 1+len(s.roles.Rivals) {
		return nil, fmt.Errorf("%s: a team has at most %d programs", ref, 1+len(s.roles.Rivals))
	}
	for i, member := range members {
		slot := 0
		if i > 0 {
			slot = s.roles.Rivals[0]
		}
		// What cannot be read is a slip in the call, and no failure of a bot.
		if _, err := s.game.Slots[slot].Read(member); err != nil {
			return nil, err
		}
	}
	e := s.newEntry(members[0], members[1:], false)
	for _, rival := range members[1:] {
		e.place += TeamSeparator + strings.TrimPrefix(filepath.Base(rival), match.BuiltinPrefix)
	}
	return []entry{e}, nil
}

func (s scout) newEntry(bot string, rivals []string, listed bool) entry {
	if len(rivals) == 0 && s.takesAsRival(bot) {
		rivals = []string{bot} // an archive holds both
	}
	return entry{place: bot, bot: bot, rivals: rivals, listed: listed}
}

func (s scout) takesAsRival(file string) bool {
	return !s.roles.duel() && s.game.Slots[s.roles.Rivals[0]].Takes(file)
}

// splitTeam cuts only after a builtin or a file, since a path may hold the separator too.
func (s scout) splitTeam(ref string) []string {
	if s.roles.duel() || isFile(ref) {
		return []string{ref}
	}
	for at := range ref {
		if head := ref[:at]; strings.HasPrefix(ref[at:], TeamSeparator) && (isBuiltin(head) || isFile(head)) {
			return append([]string{head}, s.splitTeam(ref[at+len(TeamSeparator):])...)
		}
	}
	return []string{ref}
}

func (s scout) findIn(folder string) ([]entry, error) {
	if team, ok := s.team(folder); ok {
		return []entry{team}, nil
	}
	paths, err := list(folder)
	if err != nil {
		return nil, err
	}
	var entries []entry
	for _, path := range paths {
		if team, ok := s.team(path); ok {
			entries = append(entries, team)
		} else if takes(s.game.Slots[0], path) {
			entries = append(entries, s.newEntry(path, nil, true))
		}
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("%s: this folder holds no %s bot (%s)", folder, s.game.Title, strings.Join(s.game.Slots[0].Extensions, ", "))
	}
	return entries, nil
}

// team reads a folder as one entry, if it holds a bot that is named after the
// game, or a single bot beside rivals.
func (s scout) team(folder string) (entry, bool) {
	if s.roles.duel() || !isFolder(folder) {
		return entry{}, false
	}
	for _, inside := range []string{filepath.Join(folder, solutionFolder), folder} {
		paths, _ := list(inside) // a folder that cannot be read is no team
		var bots, rivals []string
		for _, path := range paths {
			switch bot, rival := takes(s.game.Slots[0], path), s.takesAsRival(path) && isFile(path); {
			case bot && !rival:
				bots = append(bots, path)
			case rival && !bot && len(rivals) < len(s.roles.Rivals):
				rivals = append(rivals, path)
			}
		}
		at := slices.IndexFunc(bots, func(path string) bool {
			return strings.EqualFold(filepath.Base(path), s.game.ID+filepath.Ext(path))
		})
		if at >= 0 || len(bots) == 1 && len(rivals) > 0 {
			return entry{place: folder, bot: bots[max(at, 0)], rivals: rivals, listed: true}, true
		}
	}
	return entry{}, false
}

// expand puts the files that a slot takes in place of each folder.
func expand(slot match.Slot, refs []string) ([]string, error) {
	var files []string
	for _, ref := range refs {
		if !isFolder(ref) {
			files = append(files, ref)
			continue
		}
		paths, err := list(ref)
		if err != nil {
			return nil, err
		}
		if paths = slices.DeleteFunc(paths, func(path string) bool { return !takes(slot, path) }); len(paths) == 0 {
			return nil, fmt.Errorf("%s: this folder holds no %s file", ref, strings.Join(slot.Extensions, " or "))
		}
		files = append(files, paths...)
	}
	return files, nil
}

// list returns what a folder holds, sorted and without hidden files.
func list(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", folder, cause(err))
	}
	var paths []string
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), ".") {
			paths = append(paths, filepath.Join(folder, e.Name()))
		}
	}
	return paths, nil
}

func takes(slot match.Slot, path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	extension := text.Ext(path)
	return slot.Takes(path) || slot.Executables && (extension == ".exe" || extension == "" && info.Mode()&0o111 != 0)
}

// names calls each place by its file, with as many of its folders as tell it from the others.
func names(places []string) []string {
	parts := make([][]string, len(places))
	for i, place := range places {
		parts[i] = strings.Split(filepath.ToSlash(absolute(place)), "/")
	}
	tail := func(i, depth int) string { return strings.Join(parts[i][max(0, len(parts[i])-depth):], "/") }
	short := func(i, depth int) string { return strings.TrimPrefix(tail(i, depth), match.BuiltinPrefix) }
	named, taken := make([]string, len(places)), map[string]bool{}
	for i := range places {
		depth := 1
		for j := range places {
			for !slices.Equal(parts[i], parts[j]) && short(i, depth) == short(j, depth) && depth < len(parts[i]) {
				depth++
			}
		}
		name := printable(cmp.Or(short(i, depth), "/"))
		named[i] = name
		for copies := 2; taken[named[i]]; copies++ {
			named[i] = fmt.Sprintf("%s #%d", name, copies)
		}
		taken[named[i]] = true
	}
	return named
}

func isBuiltin(ref string) bool { return strings.HasPrefix(ref, match.BuiltinPrefix) }

func isFolder(ref string) bool {
	info, err := os.Stat(ref)
	return err == nil && info.IsDir()
}

func isFile(ref string) bool {
	info, err := os.Stat(ref)
	return err == nil && !info.IsDir()
}

func absolute(ref string) string {
	if path, err := filepath.Abs(ref); err == nil && !isBuiltin(ref) {
		return path
	}
	return ref
}

// cause strips the operation and the path from an error, for a message that names the file itself.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
