package connect4

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"
	"testing"

	"botarcade/engines/match"
)

func TestBundled_BuildCleanlyAndPlayLegally(t *testing.T) {
	slot := Game().Slots[0]
	starter, err := Game().StartingPoint("starter", "my.asm")
	if err != nil {
		t.Fatal(err)
	}
	sources := []match.Source{{Name: "starter.asm", Data: starter.Data}}
	for _, name := range []string{"random", "copycat", "greedy", "careful", "champion"} {
		src, err := slot.Read(match.BuiltinPrefix + name)
		if err != nil {
			t.Fatal(err)
		}
		sources = append(sources, src)
	}
	for _, src := range sources {
		part, diagnostics := build(0, src, nil)
		if len(diagnostics) > 0 {
			t.Fatal(diagnostics)
		}
		for _, size := range []Point{{7, 6}, {minSide, minSide}, {maxSide, minSide}, {minSide, maxSide}, {maxSide, maxSide}} {
			setup := setupOf(t, settings(30000, size.X, size.Y), "builtin:random", "builtin:greedy").With(0, part)
			if r := contest(t, setup, 20, true); r.forfeits > 0 && src.Name != "copycat.asm" {
				t.Errorf("%s on %v: %+v", src.Name, size, r)
			}
		}
	}
}

// The debugger's walk-through hunts this bug down.
func TestCopycat_SometimesLoopsForever(t *testing.T) {
	setup := setupOf(t, nil, "builtin:copycat", "builtin:random")
	r := contest(t, setup, 400, false)
	if r.forfeits == 0 || r.forfeits > r.games/4 {
		t.Errorf("%+v", r)
	}
	setup.Seed = 1
	if s := playOut(t, setup); s.reason != timeout || s.Time() != 29 {
		t.Errorf("with seed 1: %s", s.Status())
	}
}

func TestGame_StaleHash(t *testing.T) {
	src := match.Source{Name: "MY.ASM", Data: []byte("yield\n.assert_hash " + strings.Repeat("0", 64))}
	segment := append([]byte{0x10, 0x2A}, make([]byte, 1<<17-2)...)
	hash := fmt.Sprintf("%X", sha256.Sum256(segment))

	part, warnings := build(0, src, nil)
	if part == nil || len(warnings) != 1 || !strings.Contains(warnings.Error(), hash) {
		t.Errorf("Build gives %v, %v", part, warnings)
	}
	if _, _, err := translate(src, nil); err == nil || !strings.Contains(err.Error(), hash) {
		t.Errorf("Translate gives %v", err)
	}
	src.Data = []byte("yield\n.assert_hash " + hash)
	if output, warnings, err := translate(src, nil); !bytes.Equal(output, segment) || warnings != nil || err != nil {
		t.Errorf("with the right hash: %v, %v", warnings, err)
	}
}

func TestGame_ASegmentPlaysAsItsSource(t *testing.T) {
	setup := setupOf(t, nil, "builtin:champion", "builtin:careful")
	segment, _, err := translate(setup.Parts[0].Source(), nil)
	if err != nil {
		t.Fatal(err)
	}
	binary := match.Source{Name: "champion.segment", Data: segment}
	part, diagnostics := build(0, binary, nil)
	if len(diagnostics) > 0 {
		t.Fatal(diagnostics)
	}
	want, got := playOut(t, setup), playOut(t, setup.With(0, part))
	if fmt.Sprint(got.Columns(), got.instructions()) != fmt.Sprint(want.Columns(), want.instructions()) {
		t.Errorf("the segment played %v, its source %v", got.columns, want.columns)
	}

	listing, _, err := translate(binary, nil)
	again, _, errAgain := translate(match.Source{Name: "again.asm", Data: listing}, nil)
	if err != nil || errAgain != nil || !bytes.Equal(again, segment) {
		t.Errorf("the disassembly does not give the segment back: %v, %v", err, errAgain)
	}
}

func TestGame_RefusesOtherFiles(t *testing.T) {
	for name, want := range map[string]string{
		"bot.star":    "bot.star:1:1: got yield",
		"bot.segment": "bot.segment: a segment is exactly 131072 bytes, but this file has 5",
	} {
		if part, diagnostics := build(0, match.Source{Name: name, Data: []byte("yield")}, nil); part != nil || !strings.HasPrefix(diagnostics.Error(), want) {
			t.Errorf("got %v, want %s", diagnostics, want)
		}
	}
	if _, _, err := translate(match.Source{Name: "ai.gcc"}, nil); !errors.Is(err, match.ErrNotTranslatable) {
		t.Errorf("Translate of another game's source: %v", err)
	}
}
