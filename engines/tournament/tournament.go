package tournament

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"botarcade/engines/match"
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
	// Log, if it names the log that Open will resume, keeps out bundled bots that it was begun without.
	Log string
	// Load may stand in for Game.LoadContext.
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
	finder   *finder
	// standIn is a bot that is known to work.
	standIn bot
	// scripted tells that some bot is a script.
	scripted bool
}

// New finds and builds everything. A bot that does not build is no error.
func New(ctx context.Context, settings Settings) (*Tournament, error) {
	game := settings.Game
	t := &Tournament{game: game, roles: RolesOf(game)}
	t.finder = &finder{game: game, roles: t.roles}
	if settings.Load == nil {
		settings.Load = func(slot int, ref string) match.Loaded { return game.LoadContext(ctx, slot, ref) }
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
	err := errors.Join(t.loadStages(settings), t.loadRivals(settings))
	if err == nil {
		t.standIn = bot{part: game.LoadContext(ctx, 0, game.Slots[0].Default).Part, rivals: t.rivals}
		err = t.loadBots(ctx, settings)
	}
	// A build that was cancelled has not failed.
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	if err := t.plan.check(); err != nil {
		return nil, err
	}
	t.schedule = newSchedule(t.plan)
	return t, t.checkStages(ctx)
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
		parts = append(parts, loaded.Part)
		items = append(items, item{Name: name, Digest: digest(loaded.Source)})
	}
	return parts, items, err
}

func (t *Tournament) loadStages(settings Settings) error {
	if t.roles.Stage < 0 {
		return nil
	}
	slot := t.game.Slots[t.roles.Stage]
	refs, err := t.finder.expand(slot, settings.Stages)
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

// checkStages starts a game on each stage, so that whatever fails later is a bot's doing.
func (t *Tournament) checkStages(ctx context.Context) error {
	for stage := range t.schedule.stages {
		setup, err := t.game.Complete(t.setup(fixture{stage: stage}, t.standIn, t.standIn))
		if err != nil {
			return err
		}
		if _, err := start(t.game, setup); err != nil {
			return err
		}
		t.plan.Options = setup.Options
		t.plan.Starts += t.countStarts(ctx, stage)
	}
	return ctx.Err()
}

// Problems lists the files of bots that do not build.
func (t *Tournament) Problems() []Problem { return t.problems }

// Files lists the files that were read, none of which an output may replace.
func (t *Tournament) Files() []string { return t.files }

// Skipped lists what the named folders hold besides bots, maps and boards.
func (t *Tournament) Skipped() []Skipped { return t.finder.skipped }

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
