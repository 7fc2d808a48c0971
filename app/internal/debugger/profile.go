package debugger

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"botarcade/engines/match"
	"botarcade/vm"
)

// Profile counts the work that one program did.
type Profile struct {
	Listing *vm.Listing
	// Unit is a CPU's "instructions" or a script's "steps".
	Unit string
	// Counts is indexed by address.
	Counts []uint64
	Total  uint64
}

// Spot is a label or function, with the work done in it.
type Spot struct {
	Name  string
	Pos   vm.Pos
	Count uint64
}

// unlabelled names the code before the first symbol.
const unlabelled = "(start)"

// ProfileTurn counts the turn that Open would stand in.
func ProfileTurn(ctx context.Context, record match.Record, actor, step int) (*Profile, error) {
	d, err := Open(ctx, record, actor, step)
	if err != nil {
		return nil, err
	}
	profile := &Profile{Listing: d.turn.listing()}
	return profile, d.turn.count(ctx, profile)
}

// ProfileProgram counts the turns of the whole game in which an actor ran one program.
func ProfileProgram(ctx context.Context, record match.Record, actor int, listing *vm.Listing) (*Profile, error) {
	profiles, err := profileGame(ctx, record, func(each int) bool { return each == actor })
	if at := slices.IndexFunc(profiles, func(p *Profile) bool { return p.Listing == listing }); at >= 0 {
		return profiles[at], err
	}
	return &Profile{Listing: listing}, err
}

// ProfileAll counts the whole game of every bot that has code.
func ProfileAll(ctx context.Context, record match.Record) ([]*Profile, error) {
	return profileGame(ctx, record, func(int) bool { return true })
}

func profileGame(ctx context.Context, record match.Record, wanted func(actor int) bool) ([]*Profile, error) {
	m, err := record.Open()
	if err != nil {
		return nil, err
	}
	var profiles []*Profile
	// A lasting game has no end but the record's.
	for step := 0; !record.Game.Lasting || step < record.Steps; step++ {
		state, err := primedAt(ctx, m, step)
		if state == nil || err != nil {
			return profiles, errors.Join(err, ctx.Err())
		}
		for actor := range Actors(record.Game, state) {
			if !wanted(actor) {
				continue
			}
			t, err := turnIn(ctx, state, actor, step)
			if err != nil {
				return nil, err
			} else if t == nil {
				continue
			}
			at := slices.IndexFunc(profiles, func(p *Profile) bool { return p.Listing == t.listing() })
			if at < 0 {
				at, profiles = len(profiles), append(profiles, &Profile{Listing: t.listing()})
			}
			if err := t.count(ctx, profiles[at]); err != nil {
				return nil, err
			}
		}
	}
	return profiles, nil
}

// Lines sums the counts of a file by line.
func (p *Profile) Lines(file string) map[int]uint64 {
	lines := map[int]uint64{}
	for address, count := range p.Counts {
		if pos := p.Listing.PosAt(address); count > 0 && pos.File == file {
			lines[pos.Line] += count
		}
	}
	return lines
}

// Hottest sums the counts by label or function, the most first. A spot's Pos is its hottest address.
func (p *Profile) Hottest() []Spot {
	var spots []Spot
	index, peak := map[string]int{}, map[string]uint64{}
	for address, count := range p.Counts {
		if count == 0 {
			continue
		}
		name := p.symbolName(address)
		if _, seen := index[name]; !seen {
			index[name], spots = len(spots), append(spots, Spot{Name: name})
		}
		spot := &spots[index[name]]
		spot.Count += count
		if count > peak[name] {
			peak[name], spot.Pos = count, p.Listing.PosAt(address)
		}
	}
	slices.SortStableFunc(spots, func(a, b Spot) int { return cmp.Compare(b.Count, a.Count) })
	return spots
}

func (p *Profile) symbolName(address int) string {
	if symbol, ok := p.Listing.SymbolAt(address); ok {
		return symbol.Name
	}
	return unlabelled
}
