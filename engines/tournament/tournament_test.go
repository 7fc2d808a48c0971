package tournament

import (
	"context"
	"encoding/csv"
	"errors"
	"io/fs"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"botarcade/engines"
	"botarcade/engines/connect4"
	"botarcade/engines/lambdaman"
	"botarcade/engines/life"
	"botarcade/engines/match"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// quick returns settings under which a game is soon over.
func quick(game *match.Game) Settings {
	settings := Settings{Game: game, Games: 2, Seed: 3, Options: map[string]match.Options{
		"sharedmem": {"size": "4", "rounds": "20"}, "life": {"generations": "40"}, "tactix": {"think-ms": "5"},
	}[game.ID]}
	if game.ID == "lambdaman" {
		settings.Stages = []string{"builtin:tiny"}
	}
	return settings
}

func bundledText(t *testing.T, slot match.Slot, file string) string {
	data, err := fs.ReadFile(slot.Bundled, file)
	must(t, err)
	return string(data)
}

func TestPlay_EveryGameRepeatsAndReplays(t *testing.T) {
	for _, game := range engines.Games() {
		for _, format := range RolesOf(game).Formats() {
			if format == Gauntlet {
				continue // its games are some of the round robin's
			}
			settings := quick(game)
			settings.Format = format
			tournament, log := prepare(t, settings), filepath.Join(t.TempDir(), "log")
			report := playOut(t, tournament, 3, Shard{}, log)
			if alone := playOut(t, tournament, 1, Shard{}, ""); !reflect.DeepEqual(report, alone) || report.Played != report.Planned {
				t.Errorf("%s %s: three workers give\n%+v\nand one gives\n%+v", game.ID, format, report, alone)
			}
			var last Outcome
			must(t, ReadLog(t.Context(), log, func(o Outcome) { last = o }))
			record, err := tournament.Replay(t.Context(), last)
			must(t, err)
			m, err := record.Open()
			must(t, err)
			must(t, m.Run(t.Context()))
			if m.State().Result().Text != last.Text {
				t.Errorf("%s: the replay ends with %q, and the log has %q", game.ID, m.State().Result().Text, last.Text)
			}
			last.Transcript++
			if _, err := tournament.Replay(t.Context(), last); err == nil {
				t.Errorf("%s: a game that went otherwise is replayed", game.ID)
			}
		}
	}
}

func TestPlay_RoundRobinRotatesSeatsAndRanks(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	report := playOut(t, prepare(t, diceSettings(t, 199)), 2, Shard{}, log)
	seatings := map[string]int{}
	must(t, ReadLog(t.Context(), log, func(o Outcome) { seatings[strings.Join(o.Bots, " ")]++ }))
	if len(seatings) != 6 || seatings["big.die small.die"] != 100 || seatings["small.die big.die"] != 100 {
		t.Errorf("the seatings are %v", seatings)
	}
	for place, name := range []string{"big.die", "fair.die", "small.die"} {
		s := report.Standings[place]
		if s.Name != name || s.Rank != place+1 || s.Games != 400 || s.Total() != 400 || s.Against[place].Total() != 0 {
			t.Errorf("place %d: %+v", place+1, s)
		}
		for other, record := range s.Against {
			if record.Wins != report.Standings[other].Against[place].Losses {
				t.Errorf("the crosstable is not antisymmetric at %d, %d", place, other)
			}
		}
	}
	if top, next := report.Standings[0], report.Standings[1]; top.Elo-top.Margin < next.Elo+next.Margin {
		t.Errorf("twice the sides are not clearly better: %+v", report)
	}
	settings := diceSettings(t, 200)
	settings.Seed++
	if reflect.DeepEqual(playOut(t, prepare(t, settings), 2, Shard{}, "").Standings, report.Standings) {
		t.Error("the seed makes no difference")
	}
}

func TestPlay_GauntletAndNames(t *testing.T) {
	folder := folderOf(t, "a/bot.die", "9 1", "a/other.die", "9 2", "a/notes.txt", "", "a/.hidden.die", "", "b/bot.die", "9 3")
	mine := filepath.Join(folder, "a", "other.die")
	report := playOut(t, prepare(t, Settings{
		Game: dice(), Format: Gauntlet, Games: 4,
		Bots: []string{mine, filepath.Join(folder, "a"), filepath.Join(folder, "b"), "builtin:six", "builtin:six"},
	}), 2, Shard{}, "")
	for name, games := range map[string]int{"other.die": 16, "a/bot.die": 4, "b/bot.die": 4, "six": 4, "six #2": 4} {
		if s := standingOf(t, report, name); s.Games != games {
			t.Errorf("%s played %d games, want %d", name, s.Games, games)
		}
	}
}

func TestPlay_RepeatedGamesDoNotNarrowTheInterval(t *testing.T) {
	bots := []string{folderOf(t, "a.die", "1 1", "b.die", "2 1")}
	few := playOut(t, prepare(t, Settings{Game: dice(), Games: 200, Bots: bots}), 2, Shard{}, "")
	many := playOut(t, prepare(t, Settings{Game: dice(), Games: 2000, Bots: bots}), 2, Shard{}, "")
	if many.Repeated != 0.996 || many.Standings[0].Margin < 0.8*few.Standings[0].Margin {
		t.Errorf("four different pairs give %+v after 200 games, and %+v after 2000", few, many)
	}
}

func TestPlay_ABotThatFailsLosesAndStopsNothing(t *testing.T) {
	report := playOut(t, prepare(t, Settings{
		Game: connect4.Game(), Games: 4, Options: match.Options{"width": "8"},
		Bots: []string{folderOf(t, "broken.asm", "nonsense", "spins.asm", ".label _a\nlw r0, 1\nj _a\n"), "builtin:perfect", "builtin:greedy"},
	}), 2, Shard{}, "")
	if s := report.Standings[0]; s.Name != "greedy" || s.Wins != 12 || s.Failures != 0 {
		t.Errorf("the sound bot has %+v", s)
	}
	if s := standingOf(t, report, "broken.asm"); s.Losses != 12 || s.Failures != 12 || !strings.HasPrefix(s.Error, "broken.asm:1") {
		t.Errorf("the bot that does not build has %+v", s)
	}
	if s := standingOf(t, report, "perfect"); s.Wins != 4 || s.Failures != 8 {
		t.Errorf("the bot that the board does not suit has %+v", s)
	}
	if s := standingOf(t, report, "spins.asm"); s.Against[0].Losses != 4 || s.Failures != 4 {
		t.Errorf("the bot that never moves has %+v", s)
	}
}

func TestPlay_AFailedLifeBotLosesWhateverItOwns(t *testing.T) {
	game := life.Game()
	late := strings.Replace(bundledText(t, game.Slots[0], "champion.star"), "def place(", "def early(", 1) +
		"\ndef place(world, memory):\n    if world.generation > 0:\n        fail('boom')\n    return early(world, memory)\n"
	report := playOut(t, prepare(t, Settings{
		Game: game, Games: 2, Options: match.Options{"generations": "300"},
		Bots: []string{folderOf(t, "late.star", late, "idle.star", "def place(world, memory):\n    pass\n")},
	}), 2, Shard{}, "")
	if s := standingOf(t, report, "late.star"); s.Losses != 2 || s.Failures != 2 {
		t.Errorf("%+v", s)
	}
}

func scoreOf(t *testing.T, refs ...string) int64 {
	game := lambdaman.Game()
	setup := match.Setup{Parts: make([]match.Part, len(game.Slots))}
	for slot, ref := range refs {
		setup.Parts[slot] = game.Load(slot, ref).Part
	}
	result, err := play(t.Context(), game, setup)
	must(t, err)
	return int64(result.result.Scores[0])
}

func TestPlay_LambdaManSumsScoresOverMaps(t *testing.T) {
	maps := []string{"builtin:tiny", "builtin:courtyard"}
	report := playOut(t, prepare(t, Settings{
		Game: lambdaman.Game(), Stages: maps, Rivals: []string{"builtin:shy"},
		Bots: []string{"builtin:forager", folderOf(t, "broken.gcc", "NONSENSE")},
	}), 2, Shard{}, "")
	want := []int64{scoreOf(t, "builtin:forager", "builtin:shy", "", "", "", maps[0]), scoreOf(t, "builtin:forager", "builtin:shy", "", "", "", maps[1])}
	if s := report.Standings[0]; !slices.Equal(s.Scores, want) || *s.Score != want[0]+want[1] || s.Wins != 2 || *report.Standings[1].Score != 0 {
		t.Errorf("want the scores %v: %+v", want, report)
	}
}

func TestPlay_LambdaManTeamsMeetEachOthersGhosts(t *testing.T) {
	game := lambdaman.Game()
	teams := folderOf(t, "hunters/solution/lambdaman.gcc", bundledText(t, game.Slots[0], "forager.gcc"),
		"hunters/solution/ghost0.ghc", bundledText(t, game.Slots[1], "chaser.ghc"))
	report := playOut(t, prepare(t, Settings{
		Game: game, Format: RoundRobin, Stages: []string{"builtin:courtyard"}, Bots: []string{teams, "builtin:forager+builtin:drifter"},
	}), 2, Shard{}, "")
	hunters, forager := standingOf(t, report, "hunters"), standingOf(t, report, "forager+drifter")
	easy := scoreOf(t, "builtin:forager", "builtin:drifter", "", "", "", "builtin:courtyard")
	hard := scoreOf(t, "builtin:forager", "builtin:chaser", "", "", "", "builtin:courtyard")
	if *hunters.Score != easy || *forager.Score != hard || easy == hard || hunters.Points+forager.Points != 2 || (hunters.Points == 2) != (easy > hard) {
		t.Errorf("want the scores %d and %d: %+v", easy, hard, report)
	}
}

func TestNew_RefusesBadSettings(t *testing.T) {
	for want, change := range map[string]func(*Settings){
		"missing.die":      func(s *Settings) { s.Bots = append(s.Bots, "missing.die") },
		"no such builtin":  func(s *Settings) { s.Bots = append(s.Bots, "builtin:seven") },
		"holds no Dice":    func(s *Settings) { s.Bots = []string{t.TempDir()} },
		"no format":        func(s *Settings) { s.Format = Score },
		"cannot play -2":   func(s *Settings) { s.Games = -2 },
		"beyond the limit": func(s *Settings) { s.Games = maxGames },
		"table must be":    func(s *Settings) { s.Options = match.Options{"table": "blue"} },
	} {
		settings := diceSettings(t, 2)
		change(&settings)
		if _, err := New(t.Context(), settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPlay_CancelLosesNoFinishedGame(t *testing.T) {
	tournament, log := prepare(t, diceSettings(t, 100)), filepath.Join(t.TempDir(), "log")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	run, err := tournament.Open(ctx, Shard{}, log)
	must(t, err)
	err = run.Play(ctx, 1, func(o Outcome, _ match.Record) error {
		if o.Number == 51 {
			cancel()
		}
		return nil
	})
	must(t, run.Close())
	if done, total := run.Progress(); !errors.Is(err, context.Canceled) || done != 51 || total != 300 {
		t.Fatalf("%v after %d of %d games", err, done, total)
	}
	if !reflect.DeepEqual(playOut(t, tournament, 2, Shard{}, log), playOut(t, tournament, 2, Shard{}, "")) {
		t.Error("the resumed tournament has other standings")
	}
}

func TestReport_CSVKeepsNamesAsText(t *testing.T) {
	want := map[string]string{
		"=cmd(1).asm": "'=cmd(1).asm", "+1": "'+1", "-x": "'-x", "@a": "'@a", "007": "'007", "1e5": "'1e5", " =1": "' =1",
		"TRUE": "'TRUE", "mar-1": "'mar-1", "marvin.asm": "marvin.asm", `a,"b"`: `a,"b"`, "é.asm": "é.asm",
	}
	var report Report
	for name := range want {
		report.Standings = append(report.Standings, Standing{Name: name, Elo: -1.5, Against: make([]Record, len(want))})
	}
	data, marked := strings.CutPrefix(string(report.CSV()), "\ufeff")
	rows, err := csv.NewReader(strings.NewReader(data)).ReadAll()
	must(t, err)
	if !marked {
		t.Error("a file with accents has no byte-order mark")
	}
	for i, s := range report.Standings {
		if row := rows[i+1]; row[1] != want[s.Name] || row[2] != "-1.5" || rows[0][10+i] != "against "+s.Name {
			t.Errorf("%q is written as %q", s.Name, row)
		}
	}
}
