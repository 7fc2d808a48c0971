package match

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"botarcade/vm/crash"
)

// agents runs the Outside parts of one match.
type agents struct {
	log     func(seat int, line string)
	seats   map[int]*seatedAgent
	closing sync.WaitGroup
}

// seatedAgent keeps a question open across interruptions: a program that was
// asked must be heard out, or its answers would fall one round behind.
type seatedAgent struct {
	agent  Agent
	ctx    context.Context
	cancel context.CancelFunc
	answer chan reply // nil while no question is open
}

// answer is a seat's action for the next step, with what its agent drew.
type answer struct{ action, drawn string }

// reply is an agent's answer, or the panic that took its place.
type reply struct {
	answer
	err error
}

// ask puts the state to a seat, unless it is thinking already.
func (a *agents) ask(seat int, part Outside, setup Setup, state State) error {
	if src := part.Source(); (src.Origin == FromFile || src.Origin == FromCommand) && src.Path == "" {
		return fmt.Errorf("%w: %s is a program, and a replay never starts one", ErrRecordEnds, src.Name)
	}
	seated := a.seats[seat]
	if seated == nil {
		seated = &seatedAgent{agent: part.Launch(seat, setup, func(line string) { a.log(seat, line) })}
		seated.ctx, seated.cancel = context.WithCancel(context.Background())
		a.seats[seat] = seated
	}
	if seated.answer == nil {
		think, replies := seated.agent.Ask(state), make(chan reply, 1)
		seated.answer = replies
		go func() {
			var r reply
			r.err = crash.Guard(playingTask, func() {
				r.action = think(seated.ctx)
				if drawing, ok := seated.agent.(DrawingAgent); ok {
					r.drawn = drawing.Drawn()
				}
			})
			replies <- r
		}()
	}
	return nil
}

func (a *agents) await(ctx context.Context, seat int) (answer, error) {
	seated := a.seats[seat]
	select {
	case r := <-seated.answer:
		seated.answer = nil
		// A replay is JSON, which would not give other bytes back.
		return answer{strings.ToValidUTF8(r.action, "\uFFFD"), strings.ToValidUTF8(r.drawn, "\uFFFD")}, r.err
	case <-ctx.Done():
		return answer{}, ctx.Err()
	}
}

// closeAgent closes a seat's agent in the background, since a program gets time to exit.
func (a *agents) closeAgent(seat int) {
	if a == nil || a.seats[seat] == nil {
		return
	}
	seated := a.seats[seat]
	delete(a.seats, seat)
	seated.cancel()
	a.closing.Go(func() {
		if seated.answer != nil {
			<-seated.answer
		}
		seated.agent.Close()
	})
}

func (a *agents) closeAll() {
	if a == nil {
		return
	}
	for seat := range a.seats {
		a.closeAgent(seat)
	}
}
