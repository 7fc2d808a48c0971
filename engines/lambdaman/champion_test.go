package lambdaman

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
	"botarcade/resources"
	"botarcade/vm/gcc"
)

const champion = "builtin:champion"

// outing sums up some games.
type outing struct {
	score, wins, lives int
	steps, spent, peak uint64
	// faults counts those of all programs.
	faults int
	// surprises counts the ghosts that the champion marked as not being where he expected.
	surprises int
}

// play adds a game that stops after at most so many steps.
func (o *outing) play(t testing.TB, setup match.Setup, steps int) *State {
	t.Helper()
	return o.playOn(t, startState(t, setup), steps)
}

func (o *outing) playOn(t testing.TB, s *State, steps int) *State {
	t.Helper()
	for ; steps > 0 && s.outcome == ""; steps-- {
		advance(t, s, 1)
		if s.manMove != noDirection {
			o.steps, o.spent, o.peak = o.steps+1, o.spent+s.controller.spent, max(o.peak, s.controller.spent)
			for _, mark := range s.Drawing(manSeat).Marks {
				if mark.Kind == match.MarkCell {
					o.surprises++
				}
			}
		}
		for _, event := range s.events {
			if event.Kind == match.Fault {
				o.faults++
			}
		}
	}
	o.score, o.lives = o.score+int(s.score), o.lives+s.lives
	if s.outcome == won {
		o.wins++
	}
	return s
}

// playAllWays adds a game in each orientation.
func (o *outing) playAllWays(t testing.TB, setup match.Setup) {
	t.Helper()
	for setup.Variation = 0; setup.Variation < orientations; setup.Variation++ {
		o.play(t, setup, 1<<30)
	}
}

func builtin(t testing.TB, slot int, ref string) match.Part {
	t.Helper()
	loaded := Game().Load(slot, ref)
	if loaded.Part == nil {
		t.Fatal(loaded.Diagnostics)
	}
	return loaded.Part
}

func TestChampion_OutscoresTheForagerCheaply(t *testing.T) {
	var ours, theirs outing
	for _, board := range []string{"builtin:tiny", "builtin:courtyard", "builtin:arcade"} {
		ours.playAllWays(t, bundledSetup(t, champion, board))
		theirs.playAllWays(t, bundledSetup(t, "builtin:forager", board))
	}
	if ours.wins < 12 || ours.score < 4*theirs.score || ours.faults+ours.surprises > 0 || ours.spent/ours.steps > 50_000 {
		t.Errorf("the champion had %+v, the forager %+v", ours, theirs)
	}
}

func TestChampion_ClearsTheLargerMaps(t *testing.T) {
	for _, board := range []string{"builtin:warren", "builtin:catacombs"} {
		var o outing
		s := o.play(t, bundledSetup(t, champion, board), 1<<30)
		if o.wins != 1 || o.faults > 0 {
			t.Errorf("%s: %s with %d faults", board, s.Status(), o.faults)
		}
	}
}

func TestChampion_CollectsWhatThereIs(t *testing.T) {
	const loop = `#########|#\..o...#|#.#####.#|#...%...#|#########`
	for board, want := range map[string]int32{
		loop: 4 * (13*pillPoints + powerPillPoints + 2*100),
		// The ghost is walled in, so he has to give up waiting for it.
		loop + `|#=#######|#########`: 4 * (13*pillPoints + powerPillPoints + 2*100),
		// Time runs out before the second fruit.
		`####|#\.#|#%##|####`: 4 * (pillPoints + 100),
	} {
		var o outing
		s := o.play(t, setupOf(t, board, builtin(t, manSeat, champion), ghost(t, "hlt")), 1<<30)
		if s.outcome != won || s.score != want || o.faults > 0 {
			t.Errorf("%s: %s with %d faults, want %d", board, s.Status(), o.faults, want)
		}
	}
}

// largestMap draws a map of 256 by 256 with Lambda-Man at (129, 129).
func largestMap(square func(x, y int) byte) string {
	const size = 256
	var text strings.Builder
	for y := range size {
		for x := range size {
			switch {
			case x == 0 || y == 0 || x == size-1 || y == size-1:
				text.WriteByte('#')
			case x == 129 && y == 129:
				text.WriteByte('\\')
			case x == 1 && y == 1:
				text.WriteByte('%')
			default:
				text.WriteByte(square(x, y))
			}
		}
		text.WriteByte('\n')
	}
	return text.String()
}

func TestChampion_KeepsItsLimitsOnTheLargestMaps(t *testing.T) {
	t.Run("256 ghosts close by, in the open", func(t *testing.T) {
		board := largestMap(func(x, y int) byte {
			switch {
			case x >= 134 && x < 150 && y >= 121 && y < 137:
				return '='
			case (x+y)%5 == 0:
				return 'o'
			}
			return '.'
		})
		var o outing
		o.play(t, setupOf(t, board, builtin(t, manSeat, champion), builtin(t, firstGhostSeat, champion)), 15)
		if o.faults > 0 || o.steps < 10 {
			t.Errorf("%+v", o)
		}
	})
	t.Run("no ghosts, and two pills far apart", func(t *testing.T) {
		board := largestMap(func(x, y int) byte {
			switch {
			case x%2 == 0 && y%2 == 0:
				return '#'
			case x == 253 && (y == 1 || y == 253):
				return '.'
			}
			return ' '
		})
		var o outing
		o.play(t, setupOf(t, board, builtin(t, manSeat, champion), ghost(t, "hlt")), 1500)
		if o.faults > 0 || o.wins != 1 {
			t.Errorf("%+v", o)
		}
	})
}

func TestChampionGhost_OutplaysTheOtherGhosts(t *testing.T) {
	var hunted, usual outing
	for _, board := range []string{"builtin:courtyard", "builtin:arcade"} {
		for _, player := range []string{"builtin:hunter", "builtin:forager"} {
			hunted.playAllWays(t, matchtest.Setup(t, Game(), nil, player, champion, "", "", "", board))
			usual.playAllWays(t, bundledSetup(t, player, board))
		}
	}
	if hunted.score >= usual.score || hunted.lives >= usual.lives || hunted.faults > 0 {
		t.Errorf("against the champion %+v, against the others %+v", hunted, usual)
	}
}

func TestLisp_StarterAndManualPlay(t *testing.T) {
	starter, err := resources.LambdaMan.ReadFile("lambdaman/templates/ai/starter.lisp")
	if err != nil {
		t.Fatal(err)
	}
	manual, err := os.ReadFile("../../docs/lisp.md")
	if err != nil {
		t.Fatal(err)
	}
	var examples []byte
	for _, block := range regexp.MustCompile("(?s)```lisp(.*?)```").FindAllSubmatch(manual, -1) {
		examples = append(examples, block[1]...)
	}
	for name, code := range map[string][]byte{"starter.lisp": starter, "manual.lisp": examples} {
		player, report := build(manSeat, match.Source{Name: name, Data: code}, nil)
		if len(report) > 0 {
			t.Fatal(report)
		}
		var o outing
		o.play(t, setupOf(t, `#######|#\....#|#.###.#|#..%..#|#######`, player, ghost(t, "hlt")), 100)
		if o.wins != 1 || o.faults > 0 {
			t.Errorf("%s: %+v", name, o)
		}
	}
}

func TestLisp_ReadsTheWorld(t *testing.T) {
	player := part(t, manSeat, "world.lisp", `(define (main world programs)
		(let ((man (world-man world)) (ghost (car (world-ghosts world))))
		  (trace (list (man-vitality man) (man-position man) (man-direction man) (man-lives man) (man-score man)
		               (ghost-vitality ghost) (ghost-position ghost) (ghost-direction ghost) (world-fruit world)))
		  (trace (map (lambda (d) (world-at world (neighbour '(5 . 1) d))) directions))
		  (trace (map (lambda (at) (world-at world at)) '((-1 . 1) (99 . 1) (1 . 99) (1 . 1) (7 . 1))))
		  (trace (list (map opposite directions) (manhattan '(1 . 5) '(3 . 2)) (same-position? '(1 . 2) '(1 . 2))))
		  (cons 0 cons)))`)
	s := advance(t, startState(t, setupOf(t, crossing, player, ghost(t, "hlt"))), 1)
	for i, want := range []string{"[0, (1, 1), 2, 3, 0, 0, (7, 1), 2, 0]", "[0, 0, 0, 2]", "[0, 0, 0, 5, 6]", "[[2, 3, 0, 1], 5, 1]"} {
		if got := s.events[i].Text; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func BenchmarkChampion_Compile(b *testing.B) {
	src := builtin(b, manSeat, champion).Source()
	var program *gcc.Program
	for b.Loop() {
		program, _ = compileLisp(src, nil)
	}
	b.ReportMetric(float64(program.Len()), "instructions")
}

// BenchmarkChampion_OnTheLargestMaps plays against the default ghosts. The last game takes minutes.
func BenchmarkChampion_OnTheLargestMaps(b *testing.B) {
	for _, board := range []string{"arcade", "warren", "catacombs", "megalopolis"} {
		b.Run(board, func(b *testing.B) {
			var o outing
			for b.Loop() {
				o = outing{}
				b.Log(o.play(b, bundledSetup(b, champion, match.BuiltinPrefix+board), 1<<30).Status())
			}
			b.ReportMetric(float64(o.steps), "moves")
			b.ReportMetric(float64(o.spent/o.steps), "instr/move")
			b.ReportMetric(float64(o.peak), "peak-instr")
		})
	}
}

const specGhosts = "miner.ghc,flipper.ghc,fickle.ghc"

// BenchmarkChampionGhost_AgainstEntries plays each real entry against the ghosts
// of the specification and against the champion: as recorded, and in all orientations.
func BenchmarkChampionGhost_AgainstEntries(b *testing.B) {
	needEntries(b)
	for _, row := range readTable(b, "real-entries.tsv") {
		if row[3] != specGhosts {
			continue
		}
		b.Run(row[0]+"/"+row[2], func(b *testing.B) {
			usual := vectorSetup(b, specRules, row[2], row[0]+":"+row[1], specGhosts)
			hunted := vectorSetup(b, specRules, row[2], row[0]+":"+row[1], "miner.ghc").With(firstGhostSeat, builtin(b, firstGhostSeat, champion))
			for name, setup := range map[string]match.Setup{"spec": usual, "champion": hunted} {
				var first, all outing
				first.play(b, setup, 1<<30)
				all.playAllWays(b, setup)
				b.ReportMetric(float64(first.score), name+"-score")
				b.ReportMetric(float64(all.score), name+"-total")
			}
		})
	}
}
