package tournament

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"botarcade/engines/match"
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

// finder turns references into entries.
type finder struct {
	game    *match.Game
	roles   Roles
	skipped []Skipped
}

func (f *finder) skip(path, reason string) { f.skipped = append(f.skipped, Skipped{path, reason}) }

func (f *finder) find(refs []string) ([]entry, error) {
	var entries []entry
	var failures []error
	for _, ref := range refs {
		found, err := f.findOne(ref)
		entries = append(entries, found...)
		failures = append(failures, err)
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

func (f *finder) findOne(ref string) ([]entry, error) {
	if isFolder(ref) {
		return f.findIn(ref)
	}
	members := f.splitTeam(ref)
	if len(members) > 1+len(f.roles.Rivals) {
		return nil, fmt.Errorf("%s: a team has at most %d programs", ref, 1+len(f.roles.Rivals))
	}
	for i, member := range members {
		slot := 0
		if i > 0 {
			slot = f.roles.Rivals[0]
		}
		// What cannot be read is a slip in the call, and no failure of a bot.
		if _, err := f.game.Slots[slot].Read(member); err != nil {
			return nil, err
		}
	}
	e := f.newEntry(members[0], members[1:], false)
	for _, rival := range members[1:] {
		e.place += TeamSeparator + strings.TrimPrefix(filepath.Base(rival), match.BuiltinPrefix)
	}
	return []entry{e}, nil
}

func (f *finder) newEntry(bot string, rivals []string, listed bool) entry {
	if len(rivals) == 0 && f.takesAsRival(bot) {
		rivals = []string{bot} // an archive holds both
	}
	return entry{place: bot, bot: bot, rivals: rivals, listed: listed}
}

func (f *finder) takesAsRival(file string) bool {
	return !f.roles.duel() && !match.IsCommand(file) && f.game.Slots[f.roles.Rivals[0]].Takes(file)
}

// splitTeam cuts only after a builtin or a file, since a path may hold the separator too.
// A command ends where a rival follows.
func (f *finder) splitTeam(ref string) []string {
	if f.roles.duel() || isFile(ref) {
		return []string{ref}
	}
	for at := range ref {
		head := ref[:at]
		tail, separated := strings.CutPrefix(ref[at:], TeamSeparator)
		if !separated || !isBuiltin(head) && !isFile(head) && !match.IsCommand(head) {
			continue
		}
		rivals := f.splitTeam(tail)
		if !match.IsCommand(head) || isBuiltin(rivals[0]) || isFile(rivals[0]) && f.takesAsRival(rivals[0]) {
			return append([]string{head}, rivals...)
		}
	}
	return []string{ref}
}

func (f *finder) findIn(folder string) ([]entry, error) {
	if team, ok := f.team(folder); ok {
		return []entry{team}, nil
	}
	paths, err := list(folder)
	if err != nil {
		return nil, err
	}
	var entries []entry
	for _, path := range paths {
		if team, ok := f.team(path); ok {
			entries = append(entries, team)
		} else if takes(f.game.Slots[0], path) {
			entries = append(entries, f.newEntry(path, nil, true))
		} else {
			f.skip(path, whyNotTaken(f.game.Slots[0], path))
		}
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("%s: this folder holds no %s bot (%s)", folder, f.game.Title, strings.Join(f.game.Slots[0].Extensions, ", "))
	}
	return entries, nil
}

// team reads a folder as one entry, if it holds a bot that is named after the
// game, or a single bot beside rivals.
func (f *finder) team(folder string) (entry, bool) {
	if f.roles.duel() || !isFolder(folder) {
		return entry{}, false
	}
	for _, inside := range []string{filepath.Join(folder, solutionFolder), folder} {
		paths, _ := list(inside) // a folder that cannot be read is no team
		var bots, rivals []string
		for _, path := range paths {
			switch bot, rival := takes(f.game.Slots[0], path), f.takesAsRival(path) && isFile(path); {
			case bot && !rival:
				bots = append(bots, path)
			case rival && !bot && len(rivals) < len(f.roles.Rivals):
				rivals = append(rivals, path)
			}
		}
		at := slices.IndexFunc(bots, func(path string) bool {
			return strings.EqualFold(filepath.Base(path), f.game.ID+filepath.Ext(path))
		})
		if at >= 0 || len(bots) == 1 && len(rivals) > 0 {
			return entry{place: folder, bot: bots[max(at, 0)], rivals: rivals, listed: true}, true
		}
	}
	return entry{}, false
}

// expand puts the files that a slot takes in place of each folder.
func (f *finder) expand(slot match.Slot, refs []string) ([]string, error) {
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
		before := len(files)
		for _, path := range paths {
			if takes(slot, path) {
				files = append(files, path)
			} else {
				f.skip(path, whyNotTaken(slot, path))
			}
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s: this folder holds no %s file", ref, strings.Join(slot.Extensions, " or "))
		}
	}
	return files, nil
}

// names calls each place by its file, with as many of its folders as tell it from the others.
func names(places []string) []string {
	parts := make([][]string, len(places))
	for i, place := range places {
		parts[i] = []string{place}
		if !match.IsCommand(place) {
			parts[i] = strings.Split(filepath.ToSlash(absolute(place)), "/")
		}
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
