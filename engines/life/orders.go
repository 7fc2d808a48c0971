package life

import (
	"fmt"
	"image"
	"strconv"
	"strings"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
)

// A program's action is a seating.Failure's, or any number of commands that
// semicolons part: "place 10,20 11,20;place 90,90;wait 10".
const (
	waitVerb         = "wait"
	commandSeparator = ";"
)

// orders is a program's answer for one turn. It never changes.
type orders struct {
	// Each placement is made or refused whole.
	placements [][]image.Point
	// cells counts those of a reply while it is read.
	cells int
	// wait is 0 if the program named none.
	wait    int
	failure *seating.Failure
}

func (o *orders) action() string {
	var commands []string
	for _, cells := range o.placements {
		commands = append(commands, PlaceAction(cells))
	}
	if o.wait > 1 {
		commands = append(commands, waitVerb+" "+strconv.Itoa(o.wait))
	}
	return strings.Join(commands, commandSeparator)
}

func parseOrders(action string) (*orders, error) {
	o := new(orders)
	for command := range strings.SplitSeq(action, commandSeparator) {
		switch verb, rest, _ := strings.Cut(command, " "); verb {
		case "":
		case placeVerb:
			cells, err := parseCells(rest)
			if err != nil {
				return nil, err
			}
			o.placements = append(o.placements, cells)
		case waitVerb:
			wait, err := strconv.ParseUint(rest, 10, 31)
			if err != nil {
				return nil, fmt.Errorf("%.40q is not a number of generations", rest)
			}
			o.wait = int(wait)
		default:
			return nil, fmt.Errorf("%.40q is not a command of a program", command)
		}
	}
	return o, nil
}

func (p *seat) takeOrders(action string) error {
	failure, err := p.Failed(action)
	switch {
	case err != nil:
	case failure != nil:
		p.orders = &orders{failure: failure}
	default:
		p.orders, err = parseOrders(action)
	}
	return err
}

func (s *State) followOrders(index int) (*seating.Failure, error) {
	seat := &s.seats[index]
	given := seat.orders
	if given == nil {
		return nil, match.ErrWaiting
	}
	seat.orders, seat.wakes = nil, s.world.generation+given.wait
	for _, cells := range given.placements {
		s.put(index, cells)
	}
	return given.failure, nil
}
