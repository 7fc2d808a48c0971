package life

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"testing"

	"botarcade/engines/life/pattern"
)

func TestWorldFile_SurvivesARestart(t *testing.T) {
	w := brawl(t, 1, false, 200)
	w.Pause()
	back, err := DecodeWorld("a", bytes.ReplaceAll(w.Encode(), []byte("\n"), []byte("\r\n")))
	if err != nil || !back.Paused() {
		t.Fatalf("the paused world comes back running, or not at all: %v", err)
	}
	for _, each := range []*World{w, back} {
		each.Resume()
		steps(each, 100)
	}
	if back.Generation() != 300 || !bytes.Equal(w.Encode(), back.Encode()) {
		t.Error("the restored world goes another way")
	}
}

func TestWorldFile_Version1(t *testing.T) {
	w, err := DecodeWorld("v1", readFile(t, "v1"+WorldExtension))
	if err != nil {
		t.Fatal(err)
	}
	if p, _ := w.Player(1); w.Generation() != 60 || p.Name != "Zoë" || p.Alive != 5 || p.Balance != 995 {
		t.Errorf("generation %d has %+v", w.Generation(), w.Players())
	}
}

func TestWorldFile_Damage(t *testing.T) {
	good := string(readFile(t, "v1"+WorldExtension))
	edit := func(pattern, with string) string { return regexp.MustCompile(pattern).ReplaceAllString(good, with) }
	for _, c := range []struct{ source, want string }{
		{"", "not a saved Life world"},
		{"x = 3, y = 1\n3o!", "not a saved Life world"},
		{good[:len(good)/2], "damaged: unexpected end"},
		{good[:200] + "\x00\x00\x00", "NUL"},
		{edit(`"grid": "....`, `"grid": "AAAA`), "checksum"},
		{edit(`"grid_sha256": "`, `"grid_sha256": "0`), "checksum"},
		{edit(`"balance": 995`, `"balance": 996`), "add up to 2001 instead of 2000"},
		{edit(`"balance": 995`, `"balance": -1`), "-1 coins"},
		{edit(`"generation"`, `"other"`), "its generation is missing"},
		{edit(`"version": 1`, `"version": "1"`), `in "version", expected a whole number`},
		{edit(`"player": 2`, `"player": 3`), "belongs to no player"},
		{edit(`"player": 2`, `"player": 10`), "player 10 is out of range"},
		{edit(`"player": 2`, `"player": 1`), "listed twice"},
		{edit(`"gunner"`, `"Zoë"`), "called Zoë already"},
		{edit(`"generation": 60`, `"generation": -1`), "no generation -1"},
		{edit(`"generation": 60`, `"generation": "60"`), `w:4: the world is damaged: in "generation", expected a whole number, not a JSON string`},
		{edit(`"version": 1`, `"version": 0`), "version is missing"},
		{good + strings.Repeat(" ", MaxWorldBytes), "4 MiB"},
	} {
		if _, err := DecodeWorld("w", []byte(c.source)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if _, err := DecodeWorld("w", []byte(edit(`"version": 1`, `"version": 2, "players": 0`))); !errors.Is(err, ErrNewerWorld) {
		t.Errorf("a later version: %v", err)
	}
}

func FuzzDecodeWorld(f *testing.F) {
	f.Add(readFile(f, "v1"+WorldExtension))
	f.Add(new(World).Encode())
	f.Fuzz(func(t *testing.T, data []byte) {
		w, err := DecodeWorld("fuzz", data)
		if err != nil {
			return
		}
		w.Step()
		if _, err := DecodeWorld("again", w.Encode()); err != nil {
			t.Fatal(err)
		}
	})
}

var badSchedules = []struct{ source, want string }{
	{"", "s.json: the file is empty"},
	{"[]", "expected an object, not a JSON array"},
	{"null", `needs "players"`},
	{`{"players": 1}`, `and "placements"`},
	{`{"players": 10, "placements": []}`, "from 1 to 9"},
	{"{\n\"players\": \"2\"}", "s.json:2: expected a whole number"},
	{`{"players": 1, "placements": {}}`, "must be a list"},
	{"{\"players\": 1,\n\"placements\": [,]}", "s.json:2: invalid character ','"},
	{"{\"placements\": [\n\n{\"generation\": 0, \"player\": 2, \"cells\": []}], \"players\": 1}", `s.json:3: "player" must be from 1 to 1, not 2`},
	{`{"players": 1, "placements": [{"player": 1, "cells": []}]}`, `needs "generation"`},
	{`{"players": 1, "placements": [{"generation": 0, "player": 1, "cells": [[1, 2], [1, 2, 3]]}]}`, "cell 2 of this placement"},
	{`{"players": 1, "placements": [{"generation": 0, "player": 1, "cells": [[1, null]]}]}`, "cell 1 of this placement"},
	{"{\"players\": 1, \"placements\": [{\"generation\": 0, \"player\": 1,\n\"cells\": [[1.5, 2]]}]}", `s.json:2: in "cells", expected a whole number, not a JSON number 1.5`},
	{`{"a": ` + strings.Repeat("[", 20_000), "depth"},
}

func TestSchedule_Refusals(t *testing.T) {
	for _, c := range badSchedules {
		if _, err := readSchedule("s.json", []byte(c.source)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %q", c.source, err, c.want)
		}
	}
}

const unorderedSchedule = `{"players": 2, "placements": [
	{"generation": 1, "player": 2, "cells": [[1, 1]]},
	{"generation": 0, "player": 1, "cells": [[5, 5]]},
	{"generation": 1, "player": 1, "cells": [[1, 1]]}]}`

func TestSchedule_GoesByGenerationThenByOrder(t *testing.T) {
	s := startWith(t, withFile(t, ScriptSlot, "multi-coins.json").With(ScriptSlot, buildPart(t, ScriptSlot, "s.json", unorderedSchedule)))
	advance(t, s, 1)
	if s.world.At(1, 1).Owner() != 2 || s.world.At(5, 5).Alive() || s.world.At(5, 5).Owner() != 1 {
		t.Errorf("the world is %+v", s.world.Sparse(""))
	}
}

func FuzzSchedule(f *testing.F) {
	f.Add(unorderedSchedule)
	for _, c := range badSchedules[:len(badSchedules)-1] {
		f.Add(c.source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		script, err := readSchedule("fuzz", []byte(source))
		if err != nil {
			return
		}
		s := &State{schedule: script.placements}
		for player := 1; player <= script.players; player++ {
			s.include(player)
		}
		advance(t, s, 3)
		if s.world.audit() != nil {
			t.Fatal(s.world.audit())
		}
	})
}

func TestGame_TakesALibraryPatternByName(t *testing.T) {
	loaded := Game().Load(PatternSlot, "builtin:acorn")
	if p, ok := builtFrom[*pattern.Pattern](loaded.Part); !ok || len(p.Cells) != 7 {
		t.Errorf("got %v, %v; want the acorn's 7 cells", p, loaded.Diagnostics)
	}
}

func TestSchedule_TakesWholeNumbersWithAPoint(t *testing.T) {
	got, err := readSchedule("s.json", []byte(`{"players": 2.0, "placements": [{"generation": 10.00, "player": 1, "cells": [[100.0,7.0]]}]}`))
	if err != nil || got.players != 2 || got.placements[0].generation != 10 || got.placements[0].cells[0].String() != "(100,7)" {
		t.Errorf("got %+v, %v", got, err)
	}
}
