package tournament

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"botarcade/engines/match"
)

// reasonForfeit is that of a game in which a bot could not take its seat.
const reasonForfeit = "forfeit"

// Outcome is a finished game, and a line of the log.
type Outcome struct {
	// Number counts from 1.
	Number int `json:"game"`
	// Bots has the one in the first seat first. The second has the other seat, or brings the rivals.
	Bots      []string `json:"bots"`
	Stage     string   `json:"stage,omitempty"`
	Seed      uint64   `json:"seed,string"`
	Variation uint64   `json:"variation,string"`
	// Points is what each bot took from a duel: 1, 0.5 or 0.
	Points []float64 `json:"points,omitempty"`
	// Score is the first bot's, in a game with rivals.
	Score  *int64   `json:"score,omitempty"`
	Failed []string `json:"failed,omitempty"`
	// Causes tells how each bot in Failed failed. Early logs lack it.
	Causes []string `json:"causes,omitempty"`
	Reason string   `json:"reason"`
	Text   string   `json:"text"`
	// Transcript is a hash of the moves.
	Transcript uint64 `json:"transcript,string"`
}

// Forfeited reports whether the game was never played, because a bot could not take its seat.
func (o Outcome) Forfeited() bool { return o.Reason == reasonForfeit }

func (o *Outcome) addFailure(side int, cause string) {
	o.Failed = append(o.Failed, o.Bots[side])
	o.Causes = append(o.Causes, printable(cause))
}

// causeOf tells how a bot failed, if it did.
func (o Outcome) causeOf(bot string) (cause string, failed bool) {
	switch at := slices.Index(o.Failed, bot); {
	case at < 0:
		return "", false
	case at < len(o.Causes):
		return printable(o.Causes[at]), true
	case o.Score != nil && !o.Forfeited():
		return "the log does not tell the cause", true
	}
	return printable(o.Text), true
}

// blank returns what the plan alone says about a game.
func (p plan) blank(index int, f fixture) Outcome {
	o := Outcome{Number: index + 1}
	o.Seed, o.Variation = opening(p.Seed, f.opening)
	for _, bot := range f.bots {
		o.Bots = append(o.Bots, p.Bots[bot].Name)
	}
	if len(p.Stages) > 0 {
		o.Stage = p.Stages[f.stage].Name
	}
	return o
}

// validate reports why a logged outcome cannot be one of the plan's.
func (p plan) validate(s schedule, o Outcome) error {
	if o.Number < 1 || o.Number > s.games() {
		return fmt.Errorf("the tournament has no game %d", o.Number)
	}
	blank := p.blank(o.Number-1, s.fixture(o.Number-1))
	if !slices.Equal(o.Bots, blank.Bots) || o.Stage != blank.Stage || o.Seed != blank.Seed || o.Variation != blank.Variation {
		return fmt.Errorf("game %d belongs to another tournament", o.Number)
	}
	possible := [][]float64{{1, 0}, {0.5, 0.5}, {0, 1}, {0, 0}}
	if p.Scored && o.Score == nil || !p.Scored && !slices.ContainsFunc(possible, func(points []float64) bool { return slices.Equal(points, o.Points) }) {
		return fmt.Errorf("game %d has no possible result", o.Number)
	}
	return nil
}

func (t *Tournament) setup(f fixture, first, second bot) match.Setup {
	setup := match.Setup{Options: t.plan.Options, Parts: make([]match.Part, len(t.game.Slots))}
	setup.Seed, setup.Variation = opening(t.plan.Seed, f.opening)
	setup.Parts[0] = first.part
	if t.roles.duel() {
		setup.Parts[1] = second.part
	}
	for i, rival := range second.rivals {
		setup.Parts[t.roles.Rivals[i]] = rival
	}
	if t.roles.Stage >= 0 {
		setup.Parts[t.roles.Stage] = t.stages[f.stage]
	}
	return setup
}

// play plays a game. The record has no Game if it was forfeited. Only ctx can make it fail.
func (t *Tournament) play(ctx context.Context, index int) (Outcome, match.Record, error) {
	f := t.schedule.fixture(index)
	o := t.plan.blank(index, f)
	first, second := t.bots[f.bots[0]], t.bots[f.bots[len(f.bots)-1]]
	if first.part == nil || second.part == nil {
		return t.forfeit(o, f, nil), match.Record{}, nil
	}
	game, err := play(ctx, t.game, t.setup(f, first, second))
	if ctx.Err() != nil {
		return Outcome{}, match.Record{}, ctx.Err()
	} else if err != nil {
		return t.forfeit(o, f, err), match.Record{}, nil
	}
	o.Reason, o.Text, o.Transcript = game.result.Reason, game.result.Text, game.transcript
	if t.plan.Scored {
		o.Score = new(int64(math.Round(game.result.Scores[0])))
		if game.failed(0) {
			o.addFailure(0, game.faults[0].cause)
		}
	} else {
		o.Points = []float64{game.points(0), game.points(1)}
		for seat, name := range o.Bots {
			if game.failed(seat) {
				o.addFailure(seat, game.faults[seat].cause)
			}
			if game.playedOn(seat) {
				o.Reason, o.Text = "failed", fmt.Sprintf("%s loses: %s", name, game.faults[seat].cause)
			}
		}
	}
	o.Text = printable(o.Text)
	return o, game.record, nil
}

// forfeit judges a game that could not be played. refusal is the game's own reason, if all bots built.
func (t *Tournament) forfeit(o Outcome, f fixture, refusal error) Outcome {
	var reasons []string
	points := []float64{1, 1}
	for side, index := range f.bots {
		why := t.plan.Bots[index].Error
		if refusal != nil {
			why = t.refusal(f, side)
		}
		if why != "" {
			o.addFailure(side, why)
			reasons = append(reasons, o.Bots[side]+" cannot play: "+why)
			points[side] = 0
		}
	}
	if len(reasons) == 0 {
		// The game itself has failed, and nobody takes its points.
		for side := range f.bots {
			o.addFailure(side, refusal.Error())
		}
		reasons, points = []string{refusal.Error()}, []float64{0, 0}
	}
	o.Reason, o.Text = reasonForfeit, printable(strings.Join(reasons, "; "))
	// No game was played, so none is repeated.
	o.Transcript = mix(o.Seed, o.Variation)
	if t.plan.Scored {
		o.Score = new(int64(0))
	} else {
		o.Points = points
	}
	return o
}

// refusal tells why the game does not start with one side's bot beside a sound one, or returns "".
func (t *Tournament) refusal(f fixture, side int) string {
	sides := [2]bot{t.standIn, t.standIn}
	sides[side] = t.bots[f.bots[side]]
	if _, err := start(t.game, t.setup(f, sides[0], sides[1])); err != nil {
		return err.Error()
	}
	return ""
}

// Replay plays a game again from its number. It fails if the game does not come
// out as it did, which a program's may not.
func (t *Tournament) Replay(ctx context.Context, logged Outcome) (match.Record, error) {
	if err := t.plan.validate(t.schedule, logged); err != nil {
		return match.Record{}, err
	}
	again, record, err := t.play(ctx, logged.Number-1)
	switch {
	case err != nil:
		return match.Record{}, err
	case again.Forfeited():
		return match.Record{}, errors.New("this game was never played: " + again.Text)
	case again.Transcript != logged.Transcript:
		return match.Record{}, fmt.Errorf("game %d goes differently when it is played again", logged.Number)
	}
	return record, nil
}
