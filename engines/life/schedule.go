package life

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"botarcade/vm"
	"botarcade/vm/text"
)

const maxScheduleBytes = 16 << 20

// schedule is the file of --script: placements at given generations.
type schedule struct {
	players int
	// placements is sorted by generation, and within one keeps the file's order.
	placements []scheduled
}

type scheduled struct {
	generation, player int
	cells              []image.Point
	offset             int // in the source
}

// zeroFraction finds whole numbers as spreadsheets and NumPy write them: 2.0.
var zeroFraction = regexp.MustCompile(`(\d)\.0+([\s,\]}])`)

// scheduleReader walks the outer levels by token, so that it knows where each placement stands.
type scheduleReader struct {
	name, source string
	decoder      *json.Decoder
	schedule     schedule
}

func readSchedule(name string, data []byte) (schedule, error) {
	if len(data) > maxScheduleBytes {
		return schedule{}, vm.Errorf(vm.Pos{File: name}, "the file is larger than the limit of %d MiB", maxScheduleBytes>>20)
	}
	source, err := text.Decode(name, data)
	if err != nil {
		return schedule{}, err
	}
	if strings.TrimSpace(source) == "" {
		return schedule{}, vm.Errorf(vm.Pos{File: name}, "the file is empty")
	}
	if err := json.Unmarshal([]byte(source), &struct{}{}); err != nil {
		at, cause := explainJSON(name, source, 0, err)
		return schedule{}, vm.Errorf(at, "%s", cause)
	}
	source = zeroFraction.ReplaceAllString(source, "$1$2")
	r := scheduleReader{name: name, source: source, decoder: json.NewDecoder(strings.NewReader(source))}
	if err := r.readObject(); err != nil {
		return schedule{}, err
	}
	slices.SortStableFunc(r.schedule.placements, func(a, b scheduled) int { return cmp.Compare(a.generation, b.generation) })
	return r.schedule, nil
}

// readObject reads a source that is known to be well formed.
func (r *scheduleReader) readObject() error {
	_, _ = r.decoder.Token()
	listed := false
	for r.decoder.More() {
		var err error
		switch key, _ := r.decoder.Token(); key {
		case "players":
			err = r.decode(&r.schedule.players)
		case "placements":
			listed, err = true, r.readPlacements()
		default:
			err = r.decode(&json.RawMessage{})
		}
		if err != nil {
			return err
		}
	}
	if players := r.schedule.players; !listed || players < 1 || players > MaxPlayers {
		return r.errorf(0, `a Life script needs "players", from 1 to %d, and "placements"`, MaxPlayers)
	}
	for _, p := range r.schedule.placements {
		if p.player < 1 || p.player > r.schedule.players {
			return r.errorf(p.offset, `"player" must be from 1 to %d, not %d`, r.schedule.players, p.player)
		}
	}
	return nil
}

func (r *scheduleReader) readPlacements() error {
	start := r.next()
	if open, _ := r.decoder.Token(); open != json.Delim('[') {
		return r.errorf(start, `"placements" must be a list`)
	}
	for r.decoder.More() {
		var entry struct {
			Generation *int
			Player     int
			Cells      [][]*int
		}
		start := r.next()
		if err := r.decode(&entry); err != nil {
			return err
		}
		if entry.Generation == nil || *entry.Generation < 0 || entry.Cells == nil {
			return r.errorf(start, `a placement needs "generation", from 0, "player" and "cells"`)
		}
		cells := make([]image.Point, len(entry.Cells))
		for i, pair := range entry.Cells {
			if len(pair) != 2 || pair[0] == nil || pair[1] == nil {
				return r.errorf(start, "cell %d of this placement is not a pair [x, y]", i+1)
			}
			cells[i] = image.Pt(*pair[0], *pair[1])
		}
		r.schedule.placements = append(r.schedule.placements, scheduled{*entry.Generation, entry.Player, cells, start})
	}
	_, _ = r.decoder.Token()
	return nil
}

// next returns where the next value starts.
func (r *scheduleReader) next() int {
	return len(r.source) - len(strings.TrimLeft(r.source[r.decoder.InputOffset():], ",: \t\n"))
}

func (r *scheduleReader) decode(into any) error {
	start := r.next()
	if err := r.decoder.Decode(into); err != nil {
		at, cause := explainJSON(r.name, r.source, start, err)
		return vm.Errorf(at, "%s", cause)
	}
	return nil
}

func (r *scheduleReader) errorf(offset int, format string, args ...any) error {
	return vm.Errorf(lineAt(r.name, r.source, offset), format, args...)
}

var jsonKinds = map[reflect.Kind]string{
	reflect.Int: "a whole number", reflect.Uint8: "a byte", reflect.Bool: "true or false",
	reflect.String: "a string", reflect.Slice: "a list", reflect.Struct: "an object",
}

// explainJSON puts an error about the value that begins at start in a person's words.
func explainJSON(name, source string, start int, err error) (at vm.Pos, cause string) {
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		cause = fmt.Sprintf("expected %s, not a JSON %.40s", jsonKinds[wrong.Type.Kind()], wrong.Value)
		if wrong.Field != "" {
			cause = fmt.Sprintf("in %q, %s", strings.ToLower(strings.TrimPrefix(wrong.Field, "worldHeader.")), cause)
		}
		return lineAt(name, source, start+int(wrong.Offset)-1), cause
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return lineAt(name, source, int(syntax.Offset)-1), text.ExplainJSON(source, syntax)
	}
	return vm.Pos{File: name}, err.Error()
}

func lineAt(name, source string, offset int) vm.Pos {
	return vm.Pos{File: name, Line: 1 + strings.Count(source[:max(0, min(offset, len(source)))], "\n")}
}
