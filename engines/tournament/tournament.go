package tournament

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"botarcade/engines/match"
	"botarcade/vm"
)

// The limits of a tournament.
const (
	maxBots   = 256
	maxStages = 1000
	maxGames  = 100_000_000
	// maxText bounds a name or a sentence in a log.
	maxText = 400
)

// Settings is what a tournament is made from. What is left out has a default.
type Settings struct {
	Game   *match.Game
	Format Format
	// Bots are files, folders, builtins and teams. With too few for a game, the bundled bots join.
	Bots []string
	// Stages are maps or boards, or folders of them. Every pairing plays on each.
	Stages []string
	// Rivals are for the Score format, and for a bot that brings none of its own.
	Rivals  []string
	Options match.Options
	// Games is how many a pairing plays on each stage, rounded up to whole pairs.
	// In the Score format, it is how many a bot plays.
	Games int
	Seed  uint64
	// Load may stand in for Game.Load.
	Load func(slot int, ref string) match.Loaded
}

// Tournament is a built field with its schedule. It is immutable, and reads no file again.
type Tournament struct {
	game     *match.Game
	roles    Roles
	plan     plan
	schedule schedule
	bots     []bot
	stages   []match.Part
	rivals   []match.Part
	files    []string
	problems []Problem
	scripted bool
}

type bot struct {
	// part is nil if the bot, or one of its rivals, does not build.
	part   match.Part
	rivals []match.Part
}

// Problem is a file that does not build. Its bot loses all its games.
type Problem struct {
	Bot, Ref string
	Loaded   match.Loaded
}

// New finds and builds everything. A bot that does not build is no error.
func New(ctx context.Context, settings Settings) (*Tournament, error) {
	game := settings.Game
	t := &Tournament{game: game, roles: RolesOf(game)}
	if settings.Load == nil {
		settings.Load = game.Load
	}
	formats := t.roles.Formats()
	format := cmp.Or(settings.Format, formats[0])
	if !slices.Contains(formats, format) {
		return nil, fmt.Errorf("%s has no format %q; there are %q", game.Title, format, formats)
	}
	t.plan = plan{
		Game: game.ID, Format: format, Scored: !t.roles.duel(), Seed: settings.Seed,
		Games: cmp.Or(settings.Games, t.roles.UsualGames(format)), Options: Ending(game, settings.Options),
	}
	if format != Score {
		t.plan.Games += t.plan.Games & 1
	}
	if err := errors.Join(t.loadStages(settings), t.loadRivals(settings), t.loadBots(ctx, settings)); err != nil {
		return nil, err
	}
	if err := t.plan.check(); err != nil {
		return nil, err
	}
	t.schedule = newSchedule(t.plan)
	return t, t.checkStages()
}

func (t *Tournament) load(settings Settings, slot int, ref string) match.Loaded {
	if ref == "" || ref == match.HumanRef {
		ref = "./" + ref // here it can only be a file
	}
	loaded := settings.Load(slot, ref)
	t.files = append(t.files, loaded.Files...)
	return loaded
}

// loadAll builds what all bots share, which therefore has to build.
func (t *Tournament) loadAll(settings Settings, slot int, refs []string) (parts []match.Part, items []item, err error) {
	for i, name := range names(refs) {
		loaded := t.load(settings, slot, refs[i])
		err = errors.Join(err, loaded.Diagnostics.Err())
		parts, items = append(parts, loaded.Part), append(items, item{Name: name, Digest: digest(loaded.Source)})
	}
	return parts, items, err
}

func (t *Tournament) loadStages(settings Settings) error {
	if t.roles.Stage < 0 {
		return nil
	}
	slot := t.game.Slots[t.roles.Stage]
	refs, err := expand(slot, settings.Stages)
	switch {
	case err != nil:
		return err
	case len(refs) > maxStages:
		return fmt.Errorf("%d %ss are beyond the limit of %d", len(refs), slot.Role, maxStages)
	case len(refs) == 0 && t.roles.duel():
		refs = []string{slot.Default}
	case len(refs) == 0:
		refs = Bundled(slot)
	}
	t.stages, t.plan.Stages, err = t.loadAll(settings, t.roles.Stage, refs)
	return err
}

func (t *Tournament) loadRivals(settings Settings) (err error) {
	if t.roles.duel() {
		return nil
	}
	refs := settings.Rivals
	if len(refs) > len(t.roles.Rivals) {
		return fmt.Errorf("%s takes at most %d %s programs", t.game.Title, len(t.roles.Rivals), t.game.Slots[t.roles.Rivals[0]].Role)
	}
	for _, seat := range t.roles.Rivals {
		if ref := t.game.Slots[seat].Default; len(settings.Rivals) == 0 && ref != "" {
			refs = append(refs, ref)
		}
	}
	t.rivals, t.plan.Rivals, err = t.loadAll(settings, t.roles.Rivals[0], refs)
	return err
}

func (t *Tournament) loadBots(ctx context.Context, settings Settings) error {
	scout := scout{t.game, t.roles}
	entries, err := scout.find(settings.Bots)
	if err != nil {
		return err
	}
	if len(entries) < t.plan.fewestBots() {
		for _, ref := range Bundled(t.game.Slots[0]) {
			if !slices.Contains(settings.Bots, ref) {
				entries = append(entries, scout.newEntry(ref, nil, false))
			}
		}
	}
	if len(entries) > maxBots {
		return fmt.Errorf("%d bots are beyond the limit of %d", len(entries), maxBots)
	}
	var builds []build
	included := map[string]bool{}
	for _, e := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		b := t.build(settings, e)
		builds = append(builds, b)
		for _, file := range b.loaded[0].Files {
			included[file] = included[file] || file != b.loaded[0].Source.Path
		}
	}
	// A folder may hold the libraries of its bots.
	builds = slices.DeleteFunc(builds, func(b build) bool {
		return b.listed && b.loaded[0].Part == nil && included[b.loaded[0].Source.Path]
	})
	places := make([]string, len(builds))
	for i, b := range builds {
		places[i] = b.place
	}
	for i, name := range names(places) {
		t.enter(name, builds[i])
	}
	return nil
}

// build is an entry with its files loaded: the bot, then its rivals.
type build struct {
	entry
	loaded []match.Loaded
}

func (t *Tournament) build(settings Settings, e entry) build {
	b := build{e, []match.Loaded{t.load(settings, 0, e.bot)}}
	if t.plan.Format != Score {
		for i, ref := range e.rivals {
			b.loaded = append(b.loaded, t.load(settings, t.roles.Rivals[i], ref))
		}
	}
	return b
}

func (t *Tournament) enter(name string, b build) {
	entered, described := bot{part: b.loaded[0].Part}, item{Name: name}
	refs := append([]string{b.bot}, b.rivals...)
	var sources []match.Source
	for i, loaded := range b.loaded {
		if sources = append(sources, loaded.Source); i > 0 {
			entered.rivals = append(entered.rivals, loaded.Part)
		}
		if at := slices.IndexFunc(loaded.Diagnostics, func(d vm.Diagnostic) bool { return !d.Warning }); at >= 0 {
			entered.part, described.Error = nil, cmp.Or(described.Error, printable(loaded.Diagnostics[at].Error()))
			t.problems = append(t.problems, Problem{name, refs[i], loaded})
		}
	}
	if entered.rivals == nil {
		entered.rivals = t.rivals
	}
	described.Digest = digest(sources...)
	t.bots, t.plan.Bots = append(t.bots, entered), append(t.plan.Bots, described)
}

// checkStages starts a game on each stage, so that whatever fails later is a bot's doing.
func (t *Tournament) checkStages() error {
	for stage := range t.schedule.stages {
		setup, err := t.game.Complete(t.setup(fixture{stage: stage}, t.standIn(), t.standIn()))
		if err != nil {
			return err
		}
		state, err := t.game.Start(setup)
		if err != nil {
			return err
		}
		_, t.scripted = state.(match.Scripts)
		t.plan.Options = setup.Options
	}
	return nil
}

// standIn is a bot that is known to work.
func (t *Tournament) standIn() bot {
	return bot{part: t.game.Load(0, t.game.Slots[0].Default).Part, rivals: t.rivals}
}

// Problems lists the files of bots that do not build.
func (t *Tournament) Problems() []Problem { return t.problems }

// Files lists the files that were read, none of which an output may replace.
func (t *Tournament) Files() []string { return t.files }

func digest(sources ...match.Source) string {
	hash := sha256.New()
	for _, src := range sources {
		hash.Write([]byte(src.Digest()))
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// printable makes a short line that a terminal and a JSON file both leave as it is.
func printable(s string) string {
	if len(s) > maxText {
		s = s[:maxText] + "…"
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}
