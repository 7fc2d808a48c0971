package lambdaman

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func championAgainst(t *testing.T, board string, ghosts match.Part) match.Setup {
	t.Helper()
	return matchtest.Setup(t, Game(), nil, champion, "builtin:chaser", "", "", "", board).With(firstGhostSeat, ghosts)
}

// randomGhost writes a program that uses every kind of instruction and operand,
// and steers by all that it has in its registers and its first memory cells.
func randomGhost(random *rand.Rand) string {
	const length = 24
	pick := func(words string) string {
		choices := strings.Fields(words)
		return choices[random.IntN(len(choices))]
	}
	place := func() string { return pick("a a b b c h [0] [1] [2] [a] [c]") }
	value := func() string { return pick(fmt.Sprint(place(), " ", place(), " pc 0 3 ", random.IntN(256))) }
	var lines []string
	for address := range length {
		ahead := address + random.IntN(4)
		lines = append(lines, [...]string{
			pick("mov add sub mul div and or xor") + " " + place() + "," + value(),
			pick("add sub mul and or xor") + " " + place() + "," + value(),
			pick("inc dec") + " " + place(),
			"int " + pick("0 1 2 3 3 4 5 5 6 7"),
			pick("jlt jeq jgt") + " " + fmt.Sprint(ahead) + "," + value() + "," + value(),
		}[random.IntN(5)])
	}
	return strings.Join(lines, "|") + "|add a,b|add a,c|add a,h|add a,[0]|add a,[1]|add a,[2]|div a,52|int 0"
}

func TestChampion_PredictsAnyGhostProgram(t *testing.T) {
	programs := []string{
		// It turns until its time is up, in the middle of the loop.
		"int 1|mov c,a|inc c|mov a,c|and a,3|int 0|inc d|mov pc,2",
		// It calls a subroutine that reads the next ghost.
		"mov h,2|mov pc,5|and a,3|int 0|hlt|int 3|inc a|int 5|add a,b|mov pc,h",
		// It fills its code memory, and runs on from the end to the start.
		"inc c|jgt 5,c,20|mov pc,250|hlt|hlt|mov a,[9]|inc [9]|and a,3|int 0|mov c,10|hlt" + strings.Repeat("|inc [9]", 245),
	}
	for seed := range uint64(30) {
		programs = append(programs, randomGhost(rand.New(rand.NewPCG(seed, 1))))
	}
	for _, program := range programs {
		var o outing
		o.play(t, championAgainst(t, "builtin:arcade", ghost(t, program)), 60)
		if o.surprises > 0 {
			t.Errorf("%d surprises from %s", o.surprises, program)
		}
	}
}

func TestChampion_GuessesAtGhostsThatChange(t *testing.T) {
	s := advance(t, startState(t, championAgainst(t, "builtin:courtyard", ghost(t, "hlt"))), 5)
	if err := s.Swap(firstGhostSeat, builtin(t, firstGhostSeat, "builtin:drifter")); err != nil {
		t.Fatal(err)
	}
	var o outing
	o.playOn(t, s, 1<<30)
	if o.surprises == 0 || o.wins != 1 || o.faults > 0 {
		t.Errorf("%s: %+v", s.Status(), o)
	}
}

func TestChampion_TakesOverInTheMiddleOfAGame(t *testing.T) {
	s := advance(t, startState(t, bundledSetup(t, "builtin:forager", "builtin:arcade")), 30)
	if err := s.Swap(manSeat, builtin(t, manSeat, champion)); err != nil {
		t.Fatal(err)
	}
	var o outing
	o.playOn(t, s, 1<<30)
	if o.wins != 1 || o.faults > 0 {
		t.Errorf("%s: %+v", s.Status(), o)
	}
}

func TestChampion_KeepsItsLimitAgainstTheSlowestGhosts(t *testing.T) {
	loops := map[string]string{
		"bits":   "mov a,255|mov b,129|" + strings.Repeat("xor [a],b|", 100) + "mov pc,2",
		"memory": "inc a|inc [a]|inc a|inc [a]|inc a|inc [a]|inc a|inc [a]|mov pc,0",
		"map":    strings.Repeat("int 1|int 7|int 5|", 80) + "mov pc,0",
	}
	for name, program := range loops {
		s := startState(t, championAgainst(t, "builtin:catacombs", ghost(t, program)))
		for range 12 {
			advance(t, s, 1)
			if s.blame != nil {
				t.Fatalf("%s: %v", name, s.events)
			}
		}
	}
}

func TestChampion_DrawsTheRouteThatHeTakes(t *testing.T) {
	s := advance(t, startState(t, bundledSetup(t, champion, "builtin:arcade")), 1)
	for range 100 {
		from := s.man.At
		advance(t, s, 1)
		if s.manMove == noDirection || s.man.At == from {
			continue
		}
		marks := s.Drawing(manSeat).Marks
		first, last := marks[0], marks[len(marks)-1]
		along := func(a, b, c int) bool { return min(a, c) <= b && b <= max(a, c) }
		if Point(first.At) != from || !along(from.X, s.man.At.X, first.To.X) || !along(from.Y, s.man.At.Y, first.To.Y) || last.Kind != match.MarkArrow {
			t.Fatalf("he went from %v to %v, and drew %v", from, s.man.At, marks)
		}
	}
}
