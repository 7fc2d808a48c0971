package sharedmem

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func needTool(t testing.TB, file string) {
	t.Helper()
	if tool, ok := map[string]string{".py": "python3", ".js": "node", ".go": "go"}[filepath.Ext(file)]; ok {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(err)
		}
	}
}

func TestPrograms_PlayTheRecordedGames(t *testing.T) {
	needTool(t, "bot.py")
	data, err := os.ReadFile("testdata/games.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		row := strings.Split(strings.ReplaceAll(line, " ", ""), "\t")
		t.Run(strings.Join(row[:4], " "), func(t *testing.T) {
			options := match.Options{"size": row[2], "rounds": row[3], "answer-ms": "off"}
			if row[5] == "timeout" {
				delete(options, "answer-ms")
			}
			t.Parallel()
			m := matchtest.Play(t, Game(), matchtest.Setup(t, Game(), options, "testdata/bots/"+row[0], "testdata/bots/"+row[1]))
			want := fmt.Sprintf(`{"winner":%s,"reason":%q,"rounds":%s,"cells":%s,"values":%s}`, row[4], row[5], row[6], row[7], row[8])
			if got, _ := m.State().Summary(); string(got) != want {
				t.Errorf("got %s\nwant %s\n%s", got, want, m.State().Status())
			}
		})
	}
}

func TestPrograms_Conform(t *testing.T) {
	needTool(t, "bot.py")
	matchtest.Conform(t, Game(), matchtest.Setup(t, Game(), match.Options{"answer-ms": "off"}, "testdata/bots/halves.py"), 20)
}

func TestProgram_JoinsAtAnyRound(t *testing.T) {
	needTool(t, "bot.py")
	m, err := match.New(Game(), matchtest.Setup(t, Game(), match.Options{"answer-ms": "off"}))
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	moved := 0
	for round := range 25 {
		if round == 20 {
			if err := m.Swap(1, Game().Load(1, "testdata/bots/gambler.py").Part); err != nil {
				t.Fatal(err)
			}
		}
		if err := m.Step(t.Context()); err != nil {
			t.Fatal(err, m.State().Status())
		}
		if round >= 20 {
			moved += len(m.State().(*State).Played(1))
		}
	}
	if moved == 0 {
		t.Errorf("the program never moved: %s", m.State().Status())
	}
}

func readAnswer(output string, limit int) string {
	reader := answerReader{limit: limit}
	for line := range strings.Lines(output) {
		if reader.Take(line) {
			break
		}
	}
	return reader.Action()
}

func TestAnswerReader_IsLenient(t *testing.T) {
	for output, want := range map[string]string{
		"\n":                          "pass",
		" \t\r\n0 1 1\n":              "pass",
		"\ufeff0 1 1 \r\n8 9 2 x\n\n": "0 1 1,8 9 2",
		"MOV  0\t1 +1\nmov 2 3 -4\n":  "0 1 1,2 3 -4",
		strings.Repeat("0 1 1\n", 99): "0 1 1,0 1 1,0 1 1",
		"0 1\n":                       `!illegal-move wrote "0 1", which is not a move`,
		"0 1 0.5\n":                   `!illegal-move wrote "0 1 0.5"`,
		"0 1 1,2 3 4\n":               `!illegal-move wrote "0 1 1,2 3 4"`,
		"pass\n":                      `!illegal-move wrote "pass"`,
		"!timeout so sorry\n":         `!illegal-move wrote "!timeout so sorry"`,
	} {
		if got := readAnswer(output, 3); got != want && (want[0] != '!' || !strings.HasPrefix(got, want)) {
			t.Errorf("%q: got %q, want %q", output, got, want)
		}
	}
}

func FuzzAnswerReader(f *testing.F) {
	f.Add("MOV 0 1 1\n0 9 0 x\n\n")
	f.Add("!crashed:3 no\n")
	f.Fuzz(func(t *testing.T, output string) {
		s := newState(t, match.Setup{Parts: []match.Part{recorded(t), recorded(t)}})
		playRound(t, s, readAnswer(output, mostMoves(s.Size())), "pass")
		if result := s.Result(); result != nil && result.Reason != reasonIllegal {
			t.Errorf("%q ends the game as %s", output, result.Reason)
		}
	})
}

func TestReplay_OfVersion1StillPlays(t *testing.T) {
	t.Setenv("PATH", "")
	record, err := match.OpenReplay("testdata/version1.replay", []*match.Game{Game()})
	if err != nil {
		t.Fatal(err)
	}
	m, err := record.Open()
	if err != nil {
		t.Fatal(err)
	}
	if err := m.Seek(t.Context(), record.Steps); err != nil {
		t.Fatal(err)
	}
	result := m.State().Result()
	if result == nil || record.Differs(m.State()) || result.Blame.Pos.String() != "bot.py:8" || !strings.HasSuffix(result.Text, "ValueError: a bug") {
		t.Errorf("got %s", m.State().Status())
	}
	if !slices.ContainsFunc(record.Inputs, func(input match.Input) bool { return strings.Contains(input.Action, ",") }) {
		t.Error("the sample has no action of several moves")
	}
}
