package match

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"botarcade/engines/atomicfile"
	"botarcade/vm"
	"botarcade/vm/text"
)

// ReplayExtension ends the name of a replay file.
const ReplayExtension = ".replay"

const (
	replayFormat   = "botarcade-replay"
	replayVersion  = 2
	maxReplayBytes = 512 << 20
	noSource       = -1
)

type replayHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type replayFile struct {
	replayHeader
	Game      string          `json:"game"`
	Seed      uint64          `json:"seed,string"`
	Variation uint64          `json:"variation,string"`
	Options   Options         `json:"options"`
	Steps     int             `json:"steps"`
	Summary   json.RawMessage `json:"summary,omitempty"`
	// Slots and swaps refer to Sources by index.
	Slots   map[string]int `json:"slots"`
	Inputs  []replayInput  `json:"inputs"`
	Sources []Source       `json:"sources"`
}

type replayInput struct {
	Step   int       `json:"step"`
	Kind   InputKind `json:"kind"`
	Seat   int       `json:"seat"`
	Action string    `json:"action,omitempty"`
	Drawn  string    `json:"drawn,omitempty"`
	Source int       `json:"source,omitempty"`
}

// Save writes the record as a replay file, atomically.
func (r Record) Save(path string) error {
	data, err := r.Encode()
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return atomicfile.Write(path, data)
}

// Encode returns the record as a replay: one file that holds all it needs.
func (r Record) Encode() ([]byte, error) {
	file := replayFile{
		replayHeader: replayHeader{replayFormat, replayVersion},
		Game:         r.Game.ID, Seed: r.Setup.Seed, Variation: r.Setup.Variation, Options: r.Setup.Options,
		Steps: r.Steps, Summary: r.Summary, Slots: map[string]int{}, Inputs: []replayInput{},
	}
	indexes := map[string]int{}
	store := func(part Part) int {
		if part == nil {
			return noSource
		}
		src := part.Source()
		if _, outside := part.(Outside); outside {
			src = src.withoutBinaries() // its answers are recorded, and nobody reads an executable
		}
		key := fmt.Sprint(src.Name, src.Digest(), src.Version1)
		if _, stored := indexes[key]; !stored {
			indexes[key] = len(file.Sources)
			file.Sources = append(file.Sources, src)
		}
		return indexes[key]
	}
	for i, part := range r.Setup.Parts {
		if part != nil {
			file.Slots[r.Game.Slots[i].Key] = store(part)
		}
	}
	for _, input := range r.Inputs {
		stored := replayInput{Step: input.Step, Kind: input.Kind, Seat: input.Seat, Action: input.Action, Drawn: input.Drawn}
		if input.Kind == InputSwap {
			stored.Source = store(input.Part)
		}
		file.Inputs = append(file.Inputs, stored)
	}
	data, err := json.MarshalIndent(file, "", "\t")
	if len(data) >= maxReplayBytes {
		return nil, fmt.Errorf("the replay would be larger than the limit of %d MiB", maxReplayBytes>>20)
	}
	return append(data, '\n'), err
}

// IsReplay reports whether a file is named as a replay is, or begins as one does.
func IsReplay(path string) bool {
	if text.Ext(path) == ReplayExtension {
		return true
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head := make([]byte, 64)
	n, _ := io.ReadFull(file, head)
	return bytes.Contains(head[:n], []byte(`"`+replayFormat+`"`))
}

// OpenReplay reads a replay of one of the games.
func OpenReplay(path string, games []*Game) (Record, error) {
	data, err := text.ReadFile(path, maxReplayBytes)
	if err != nil {
		return Record{}, err
	}
	return DecodeReplay(path, data, games)
}

// DecodeReplay reads a replay that is called name in errors. It starts no program.
func DecodeReplay(name string, data []byte, games []*Game) (Record, error) {
	data, err := text.DecodeJSON(name, data)
	if err != nil {
		return Record{}, err
	}
	// The header comes first, since a later version may shape the rest differently.
	var header replayHeader
	if err := json.Unmarshal(data, &header); err != nil && bytes.Contains(data, []byte(replayFormat)) {
		return Record{}, jsonError(name, data, err)
	}
	switch {
	case header.Format != replayFormat || header.Version < 1:
		return Record{}, fmt.Errorf("%s: this is not a Bot Arcade replay", name)
	case header.Version > replayVersion:
		return Record{}, fmt.Errorf("%s: this replay has version %d and needs a newer Bot Arcade", name, header.Version)
	}
	var file replayFile
	if err := json.Unmarshal(data, &file); err != nil {
		return Record{}, jsonError(name, data, err)
	}
	for i := range file.Sources {
		file.Sources[i].Version1 = file.Sources[i].Version1 || header.Version == 1
	}
	record, err := file.record(games)
	if err != nil {
		return Record{}, vm.Errorf(vm.Pos{File: name}, "%v", err)
	}
	return record, nil
}

func jsonError(name string, data []byte, err error) error {
	pos := vm.Pos{File: name}
	lineOf := func(offset int64) int { return 1 + bytes.Count(data[:min(offset, int64(len(data)))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		pos.Line = lineOf(syntax.Offset)
		err = errors.New(text.ExplainJSON(string(data), syntax))
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		pos.Line = lineOf(mistyped.Offset)
		err = fmt.Errorf("%q cannot be a %s", mistyped.Field, mistyped.Value)
	}
	return vm.Errorf(pos, "this is not a whole replay: %v", err)
}

func (f replayFile) record(games []*Game) (Record, error) {
	at := slices.IndexFunc(games, func(g *Game) bool { return g.ID == f.Game })
	if at < 0 {
		return Record{}, fmt.Errorf("there is no game called %q", f.Game)
	}
	if f.Steps < 0 {
		return Record{}, errors.New("the number of steps is negative")
	}
	game := games[at]
	builder := partBuilder{game: game, sources: f.Sources, built: map[[2]int]Part{}}
	setup := Setup{Seed: f.Seed, Variation: f.Variation, Options: f.Options, Parts: make([]Part, len(game.Slots))}
	var err error
	for _, key := range slices.Sorted(maps.Keys(f.Slots)) {
		slot := game.slotIndex(key)
		if slot < 0 {
			return Record{}, fmt.Errorf("%s has no slot %q", game.Title, key)
		}
		if setup.Parts[slot], err = builder.part(slot, f.Slots[key]); err != nil {
			return Record{}, err
		}
	}
	record := Record{Game: game, Steps: f.Steps}
	if record.Setup, err = game.Complete(setup); err != nil {
		return Record{}, err
	}
	if record.Inputs, err = f.inputs(&builder); err != nil {
		return Record{}, err
	}
	if f.Summary != nil {
		var compact bytes.Buffer
		err = json.Compact(&compact, f.Summary)
		record.Summary = compact.Bytes()
	}
	return record, err
}

func (f replayFile) inputs(builder *partBuilder) ([]Input, error) {
	inputs := make([]Input, len(f.Inputs))
	step := 0
	for i, stored := range f.Inputs {
		inputs[i] = Input{Step: stored.Step, Kind: stored.Kind, Seat: stored.Seat, Action: stored.Action, Drawn: stored.Drawn}
		var err error
		switch {
		case stored.Step < step || stored.Step > f.Steps || stored.Step == f.Steps && stored.Kind == InputAnswer:
			err = fmt.Errorf("step %d is out of order", stored.Step)
		case stored.Seat < 0 || stored.Seat >= builder.game.Seats():
			err = fmt.Errorf("there is no seat %d", stored.Seat)
		case stored.Kind == InputSwap:
			inputs[i].Part, err = builder.part(stored.Seat, stored.Source)
		case stored.Kind != InputAnswer && stored.Kind != InputAct:
			err = fmt.Errorf("there is no kind %q", stored.Kind)
		}
		if err != nil {
			return nil, fmt.Errorf("input %d: %w", i+1, err)
		}
		step = stored.Step
	}
	return inputs, nil
}

// partBuilder builds each stored source once for a slot, however often it is swapped in.
type partBuilder struct {
	game    *Game
	sources []Source
	built   map[[2]int]Part
}

func (b *partBuilder) part(slot, index int) (Part, error) {
	if index == noSource {
		return nil, nil
	}
	if index < 0 || index >= len(b.sources) {
		return nil, fmt.Errorf("there is no source %d", index)
	}
	key := [2]int{slot, index}
	if b.built[key] == nil {
		part, err := b.game.Rebuild(slot, b.sources[index])
		if err != nil {
			return nil, fmt.Errorf("%s does not build:\n%w", b.game.Slots[slot].Label, err)
		}
		b.built[key] = part
	}
	return b.built[key], nil
}

// Differs reports whether state, at the record's end, has another result than was recorded.
// Keys that a later release has added to the summary do not count.
func (r Record) Differs(state State) bool {
	var recorded, present map[string]json.RawMessage
	summary, err := state.Summary()
	if err != nil || json.Unmarshal(r.Summary, &recorded) != nil || json.Unmarshal(summary, &present) != nil {
		return false
	}
	for key, value := range recorded {
		var compact bytes.Buffer
		if json.Compact(&compact, present[key]) != nil || !bytes.Equal(compact.Bytes(), value) {
			return true
		}
	}
	return false
}
