package tournament

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"botarcade/engines/internal/clues"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/text"
)

// holdsNoProgram begins a game's refusal of an archive that has no program for a slot.
const holdsNoProgram = "the archive holds no "

type bot struct {
	// part is nil if the bot, or one of its rivals, does not build.
	part   match.Part
	rivals []match.Part
	// bundled tells that none of its files is the person's.
	bundled bool
}

// Problem is a file that does not build. Its bot loses all its games.
type Problem struct {
	Bot, Ref string
	Loaded   match.Loaded
}

// Skipped is a bundled bot, or something in a folder of bots, maps or boards, that takes no part.
type Skipped struct{ Path, Reason string }

// build is an entry with its files loaded: the bot, then its rivals.
type build struct {
	entry
	loaded []match.Loaded
}

func (t *Tournament) loadBots(ctx context.Context, settings Settings) error {
	entries, err := t.finder.find(settings.Bots)
	if err != nil {
		return err
	}
	if len(entries) < t.plan.fewestBots() {
		for _, ref := range t.joiningBots(settings) {
			entries = append(entries, t.finder.newEntry(ref, nil, false))
		}
	}
	if len(entries) > maxBots {
		return fmt.Errorf("%d bots are beyond the limit of %d", len(entries), maxBots)
	}
	var builds []build
	for _, e := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		builds = append(builds, t.build(ctx, settings, e))
	}
	builds = t.withoutLibraries(builds)
	places := make([]string, len(builds))
	for i, b := range builds {
		places[i] = b.place
	}
	logged := loggedPlan(settings.Log)
	for i, name := range names(places) {
		t.useRetired(logged, name, builds[i])
		t.enter(name, builds[i])
	}
	return nil
}

// withoutLibraries drops the files of a folder that are no bots, but that its bots include.
func (t *Tournament) withoutLibraries(builds []build) []build {
	includedBy := map[string]string{}
	for _, b := range builds {
		for _, file := range b.loaded[0].Files {
			if file != b.loaded[0].Source.Path {
				includedBy[file] = b.loaded[0].Source.Name
			}
		}
	}
	return slices.DeleteFunc(builds, func(b build) bool {
		user, included := includedBy[b.loaded[0].Source.Path]
		library := included && b.listed && !playsByItself(b.loaded[0])
		if library {
			t.finder.skip(b.bot, "it is a part of "+user)
		}
		return library
	})
}

// playsByItself tells a bot from a module, which as a program builds just as well.
func playsByItself(loaded match.Loaded) bool {
	if loaded.Part != nil && IsProgram(loaded.Part) {
		return clues.ReadsInput(loaded.Source) || clues.IsAgent(loaded.Source)
	}
	return loaded.Part != nil
}

func (t *Tournament) build(ctx context.Context, settings Settings, e entry) build {
	b := build{e, []match.Loaded{t.load(settings, 0, e.bot)}}
	if t.plan.Format == Score {
		return b
	}
	for i, ref := range e.rivals {
		if ref != e.bot {
			b.loaded = append(b.loaded, t.load(settings, t.roles.Rivals[i], ref))
			continue
		}
		// Settings.Load might only say that this archive is meant for another seat.
		if archive := t.game.LoadContext(ctx, t.roles.Rivals[i], ref); !t.lacksRivals(archive) {
			b.loaded = append(b.loaded, archive)
		}
	}
	return b
}

// lacksRivals reports whether an archive has no rivals, or only empty ones, as the lightning round allows.
func (t *Tournament) lacksRivals(archive match.Loaded) bool {
	if archive.Part == nil {
		return slices.ContainsFunc(archive.Diagnostics, func(d vm.Diagnostic) bool { return strings.HasPrefix(d.Message, holdsNoProgram) })
	}
	_, err := start(t.game, t.setup(fixture{}, t.standIn, bot{rivals: []match.Part{archive.Part}}))
	return err != nil
}

func (t *Tournament) enter(name string, b build) {
	entered, described := bot{part: b.loaded[0].Part}, item{Name: name}
	refs := append([]string{b.bot}, b.rivals...)
	var sources []match.Source
	for i, loaded := range b.loaded {
		sources = append(sources, loaded.Source)
		if i > 0 {
			entered.rivals = append(entered.rivals, loaded.Part)
		}
		if at := slices.IndexFunc(loaded.Diagnostics, func(d vm.Diagnostic) bool { return !d.Warning }); at >= 0 {
			entered.part = nil
			described.Error = cmp.Or(described.Error, printable(loaded.Diagnostics[at].Error()))
			t.problems = append(t.problems, Problem{name, refs[i], loaded})
		}
	}
	if entered.rivals == nil {
		entered.rivals = t.rivals
	}
	entered.bundled = !slices.ContainsFunc(sources, func(src match.Source) bool { return src.Origin != match.FromBuiltin })
	if IsProgram(b.loaded[0].Part) {
		described.Modules = digest(sources[0])
		sources[0].Includes = nil
	}
	described.Digest = digest(sources...)
	t.scripted = t.scripted || text.Ext(sources[0].Name) == ".star"
	t.bots = append(t.bots, entered)
	t.plan.Bots = append(t.plan.Bots, described)
}

func digest(sources ...match.Source) string {
	hash := sha256.New()
	for _, src := range sources {
		hash.Write([]byte(src.Digest()))
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}
