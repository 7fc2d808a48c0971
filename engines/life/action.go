package life

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"

	"botarcade/engines/life/internal/torus"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
)

// Replays store actions, so these words and what follows them never change.
const (
	placeVerb = "place"
	nameVerb  = "name"
)

// PlaceAction is the action that places cells: "place 10,20 11,20".
func PlaceAction(cells []image.Point) string {
	action := []byte(placeVerb)
	for _, at := range cells {
		action = fmt.Appendf(action, " %d,%d", torus.Wrap(at.X), torus.Wrap(at.Y))
	}
	return string(action)
}

// NameAction is the action that names a seat's player: "name Ada".
func NameAction(name string) string { return nameVerb + " " + strings.TrimSpace(name) }

// Act takes a program's orders for the next generation, or a person's action at once.
// A person's placement that would change nothing is refused.
func (s *State) Act(seat int, action string) error {
	if slices.Contains(s.Needs(), seat) {
		return s.seats[seat].takeOrders(action)
	}
	if seat < 0 || seat >= MaxPlayers || !s.seats[seat].IsHuman() {
		return fmt.Errorf("no person sits in seat %d", seat+1)
	}
	switch verb, rest, _ := strings.Cut(action, " "); verb {
	case placeVerb:
		return s.placeFor(seat, rest)
	case nameVerb:
		if err := s.world.rename(seat+1, rest); err != nil {
			return err
		}
		s.events = nil
		return nil
	}
	return fmt.Errorf("%.40q is not an action: there are `place X,Y ...` and `name NAME`", action)
}

func parseCells(list string) ([]image.Point, error) {
	var cells []image.Point
	for pair := range strings.FieldsSeq(list) {
		first, second, _ := strings.Cut(pair, ",")
		x, errX := strconv.Atoi(first)
		y, errY := strconv.Atoi(second)
		if errX != nil || errY != nil {
			return nil, fmt.Errorf("%.40q is not a cell such as 10,20", pair)
		}
		cells = append(cells, image.Pt(x, y))
	}
	return cells, nil
}

func (s *State) placeFor(seat int, list string) error {
	cells, err := parseCells(list)
	if err != nil {
		return err
	}
	if len(cells) == 0 {
		return errors.New("there are no cells to place")
	}
	done, err := s.world.place(seat+1, cells)
	if err != nil {
		return err
	}
	if done.Placed == 0 {
		return errors.New(done.String())
	}
	s.events = nil
	s.report(match.Gain, seat, done.String())
	return nil
}

// move is what a bot asked to place in one turn.
type move struct {
	cells []image.Point
	hash  uint32
}

func (m *move) add(cells []image.Point) {
	for _, at := range cells {
		const fnvPrime = 16777619
		m.hash = (m.hash ^ uint32(torus.Index(at.X, at.Y)+1)) * fnvPrime
		m.cells = append(m.cells, image.Pt(torus.Wrap(at.X), torus.Wrap(at.Y)))
	}
}

// Moves says what each bot placed before the latest generation.
func (s *State) Moves() []match.Move {
	var moves []match.Move
	for i := range s.seats {
		if !s.seats[i].isBot() {
			continue
		}
		m, text := s.seats[i].move, "nothing"
		if len(m.cells) > 0 {
			text = fmt.Sprintf("%s from %d,%d", phrase.Plural(len(m.cells), "cell"), m.cells[0].X, m.cells[0].Y)
		}
		moves = append(moves, match.Move{Seat: i, Text: text, Fingerprint: m.hash})
	}
	return moves
}
