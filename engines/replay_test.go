package engines

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func sample(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "replays", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func playBack(ctx context.Context, data []byte) (*match.Match, error) {
	record, err := match.DecodeReplay("game.replay", data, Games())
	if err != nil {
		return nil, err
	}
	m, err := record.Open()
	if err != nil {
		return nil, err
	}
	return m, m.Seek(ctx, record.Steps)
}

// The samples are never written again: each release must play what earlier ones stored.
func TestReplay_EveryStoredVersionPlaysAsRecorded(t *testing.T) {
	files, _ := filepath.Glob("testdata/replays/*.replay")
	covered := map[string]bool{}
	for _, file := range files {
		m, err := playBack(t.Context(), sample(t, filepath.Base(file)))
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		record := m.Record()
		covered[record.Game.ID] = true
		if record.Summary == nil || m.State().Result() == nil || record.Differs(m.State()) {
			summary, _ := m.State().Summary()
			t.Errorf("%s ends with %s, but recorded %s", file, summary, record.Summary)
		}
	}
	for _, game := range Games() {
		if !covered[game.ID] {
			t.Errorf("there is no sample of %s", game.Title)
		}
	}
}

// In version 1, |= made a new set, so this bot's memory stayed empty and it never moved.
func TestReplay_OfVersion1KeepsItsStarlarkWhenSavedAgain(t *testing.T) {
	m, err := playBack(t.Context(), sample(t, "v1-set-union.replay"))
	if err != nil {
		t.Fatal(err)
	}
	data, err := m.Record().Encode()
	if err == nil {
		m, err = playBack(t.Context(), data)
	}
	if err != nil || m.Record().Differs(m.State()) {
		t.Fatalf("it plays differently (%v)", err)
	}
	record := m.Record()
	src := record.Setup.Parts[0].Source()
	src.Version1 = false
	today, err := record.Game.Rebuild(0, src)
	if err != nil {
		t.Fatal(err)
	}
	if !record.Differs(matchtest.Play(t, record.Game, record.Setup.With(0, today)).State()) {
		t.Error("the sample does not tell the two languages apart")
	}
}

func TestReplay_OfVersion2HasAProgramsDrawings(t *testing.T) {
	m, err := playBack(t.Context(), sample(t, "v2-life.replay"))
	if err != nil {
		t.Fatal(err)
	}
	if marks := m.State().(match.Drawings).Drawing(0).Marks; len(marks) != 1 || marks[0].Kind != match.MarkHeat {
		t.Errorf("the last turn drew %v", marks)
	}
}

func TestReplay_NoticesAnotherResult(t *testing.T) {
	data := bytes.Replace(sample(t, "v1-connect4.replay"), []byte(`"four-in-a-row"`), []byte(`"draw"`), 1)
	if m, err := playBack(t.Context(), data); err != nil || !m.Record().Differs(m.State()) {
		t.Errorf("no difference was noticed (%v)", err)
	}
}

func TestReplay_OpensAfterAnEditorSavedIt(t *testing.T) {
	data := append([]byte("\ufeff"), bytes.ReplaceAll(sample(t, "v1-connect4.replay"), []byte("\n"), []byte("\r\n"))...)
	if m, err := playBack(t.Context(), data); err != nil || m.Record().Differs(m.State()) {
		t.Errorf("it plays differently (%v)", err)
	}
}

func TestReplay_RefusesDamageWithItsCause(t *testing.T) {
	good := string(sample(t, "v1-connect4.replay"))
	changed := func(from, to string) string { return strings.Replace(good, from, to, 1) }
	for want, data := range map[string]string{
		"game.replay:4: this is not a whole replay":  strings.Join(strings.Split(good, "\n")[:4], "\n"),
		"not a Bot Arcade replay":                    `{"version": 1}`,
		"version 3 and needs a newer":                changed(`"version": 1`, `"version": 3`),
		`no game called "chess"`:                     changed(`"connect4"`, `"chess"`),
		"width must be":                              changed(`"width": "7"`, `"width": "700"`),
		"there is no source 9":                       changed(`"first": 0`, `"first": 9`),
		"input 1: there is no seat 5":                changed(`"seat": 0`, `"seat": 5`),
		`input 1: there is no kind "shout"`:          changed(`"answer"`, `"shout"`),
		"input 2: step 2 is out of order":            changed(`"step": 0`, `"step": 3`),
		`game.replay:12: this is not a whole replay`: changed(`"steps": `, `"steps": "x", "was": `),
	} {
		if _, err := playBack(t.Context(), []byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestReplay_NeverStartsAProgram(t *testing.T) {
	witness := filepath.Join(t.TempDir(), "started")
	game := Games()[0]
	program, err := game.Rebuild(0, match.Source{Origin: match.FromFile, Name: "bot.py", Data: []byte("open(r'" + witness + "', 'w')\n")})
	if err != nil {
		t.Fatal(err)
	}
	m, err := match.New(game, match.Setup{Parts: []match.Part{program, program}})
	if err != nil {
		t.Fatal(err)
	}
	err = m.Run(t.Context())
	m.Close()
	if _, statErr := os.Stat(witness); !errors.Is(err, match.ErrRecordEnds) || statErr == nil {
		t.Errorf("got %v, and the program's file: %v", err, statErr)
	}
}

func FuzzReplay(f *testing.F) {
	files, _ := filepath.Glob("testdata/replays/*.replay")
	for _, file := range files {
		f.Add(sample(f, filepath.Base(file)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		m, err := playBack(ctx, data)
		if err != nil {
			return
		}
		again, err := m.Record().Encode()
		if err == nil {
			_, err = match.DecodeReplay("again", again, Games())
		}
		if err != nil {
			t.Errorf("a replay that opened cannot be saved and opened again: %v", err)
		}
	})
}
