package debugger

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

// Profile counts the instructions that one program ran.
type Profile struct {
	Listing *vm.Listing
	// Counts is indexed by address.
	Counts []uint64
	Total  uint64
}

// Spot is a label or function, with the instructions spent in it.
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
	start := d.turn.checkpoints[0].Machine
	profile := &Profile{Listing: start.Listing()}
	return profile, profile.count(ctx, start)
}

// ProfileProgram counts the turns of the whole game in which an actor ran one program.
func ProfileProgram(ctx context.Context, record match.Record, actor int, listing *vm.Listing) (*Profile, error) {
	profiles, err := profileGame(ctx, record, func(each int) bool { return each == actor })
	if at := slices.IndexFunc(profiles, func(p *Profile) bool { return p.Listing == listing }); at >= 0 {
		return profiles[at], err
	}
	return &Profile{Listing: listing}, err
}

// ProfileAll counts the whole game of every bot, and tells what it counted.
func ProfileAll(ctx context.Context, record match.Record) (profiles []*Profile, unit string, err error) {
	m, err := record.Open()
	if err != nil {
		return nil, "", err
	}
	if _, hasCPUs := m.State().(match.Machines); hasCPUs {
		profiles, err = profileGame(ctx, record, func(int) bool { return true })
		return profiles, "instructions", err
	}
	// Scripts have no addresses, so each place that is sampled is given one.
	profile, addresses := &Profile{Listing: &vm.Listing{}}, map[vm.Call]int{}
	err = m.Seek(script.WithSampler(ctx, func(call vm.Call, steps uint64) {
		if _, known := addresses[call]; !known {
			addresses[call] = len(profile.Counts)
			profile.Listing.Symbols = append(profile.Listing.Symbols, vm.Symbol{Name: call.Function, Address: len(profile.Counts)})
			profile.Listing.Positions = append(profile.Listing.Positions, call.Pos)
			profile.Counts = append(profile.Counts, 0)
		}
		profile.Counts[addresses[call]] += steps
		profile.Total += steps
	}), record.Steps)
	return []*Profile{profile}, "steps", err
}

func profileGame(ctx context.Context, record match.Record, wanted func(actor int) bool) ([]*Profile, error) {
	m, err := record.Open()
	if err != nil {
		return nil, err
	}
	var profiles []*Profile
	for step := 0; ; step++ {
		state, err := primedAt(ctx, m, step)
		if state == nil || err != nil {
			return profiles, errors.Join(err, ctx.Err())
		}
		for actor := range state.Actors() {
			if !wanted(actor) {
				continue
			}
			machine := state.Turn(ctx, actor)
			if machine == nil {
				continue
			}
			at := slices.IndexFunc(profiles, func(p *Profile) bool { return p.Listing == machine.Listing() })
			if at < 0 {
				at, profiles = len(profiles), append(profiles, &Profile{Listing: machine.Listing()})
			}
			if err := profiles[at].count(ctx, machine); err != nil {
				return nil, err
			}
		}
	}
}

func (p *Profile) count(ctx context.Context, m vm.Machine) error {
	// A jump out of the program may name any address, and must not size the table.
	limit := max(len(p.Listing.Positions), 1<<16)
	for progress := m.Progress(); progress.Status == vm.Running; progress = m.Progress() {
		if pc := progress.PC; pc >= 0 && pc < limit {
			if pc >= len(p.Counts) {
				p.Counts = append(p.Counts, make([]uint64, pc+1-len(p.Counts))...)
			}
			p.Counts[pc]++
			if p.Total++; p.Total%cancelCheckEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
		}
		m.Step()
	}
	return nil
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

// Hottest sums the counts by label or function, the most first. A spot's Pos is its hottest instruction.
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
		if spot.Count += count; count > peak[name] {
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
