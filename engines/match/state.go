package match

import (
	"context"

	"botarcade/vm"
	"botarcade/vm/script"
)

// State is a game between two steps. Only Act, Swap and Advance change it. All
// other methods, Clone included, may be called from several goroutines at once,
// so a clone that nobody advances is an immutable snapshot.
type State interface {
	// Needs lists the seats that must Act before the next step: people whose
	// turn it is, and Outside parts.
	Needs() []int
	// Act takes a seat's action, in the game's own notation. From a seat in
	// Needs it is the answer for the next step; from another it takes effect at
	// once, as a placed cell or a steering key does. A person's illegal action
	// is refused and changes nothing. An Outside part's is accepted, and loses.
	Act(seat int, action string) error
	// Swap seats another part, which starts afresh from this position.
	Swap(seat int, part Part) error
	// Advance plays one step of an unfinished game with no Needs. It fails only
	// if ctx ends, which it notices within milliseconds; the state is then spoilt.
	Advance(ctx context.Context) error
	Clone() State

	// Time is the number that people know this moment by, in Game.Unit.
	Time() int
	// Status is a short line about the position, such as "Red to move".
	Status() string
	// Result is nil until the game is over.
	Result() *Result
	// Summary is the JSON object that --json prints.
	Summary() ([]byte, error)
	// Events returns what the latest Advance or Act has to report.
	Events() []Event
	// Moves returns what each seat chose in the latest step. Equal choices are equal Moves.
	Moves() []Move
	// Charts is the same for every state of one game.
	Charts() []Chart
	// Sample appends the present value of each series of each chart; NaN is no value.
	Sample(values []float64) []float64
	// Bytes estimates the memory that a clone holds on to.
	Bytes() int
}

// Sharer is a State whose clones may have most of their memory in common.
type Sharer interface {
	State
	// BytesBeyond is Bytes less what is shared with another clone, which may be nil.
	BytesBeyond(other State) int
}

// Result is how a game ended.
type Result struct {
	// Winner is the winning seat plus one, or 0.
	Winner int
	// Reason is a fixed word such as "timeout".
	Reason string
	// Text is a sentence for a person.
	Text string
	// Scores has an entry a seat; more is better.
	Scores []float64
	// Blame is set when a bot lost by a fault, a time-out or an illegal move in the last step.
	Blame *Blame
}

// Blame points at the bot that failed.
type Blame struct {
	Seat int
	Pos  vm.Pos
}

// EventKind sorts events for the log and the timeline.
type EventKind uint8

// The kinds of event. Those from Gain on also mark the timeline.
const (
	Print EventKind = iota // a bot's own output
	Note                   // a remark by the game
	Gain
	Loss
	Fault
)

// NoSeat stands where a seat is expected and none applies.
const NoSeat = -1

// Event is a line of the log.
type Event struct {
	Kind EventKind
	Seat int
	// Time is in Game.Unit.
	Time int
	Text string
	Pos  vm.Pos
	// Warning marks a Note about a likely mistake in a bot, which has not failed by it.
	Warning bool
}

// Move is one seat's choice, in words: "column 3", "left".
type Move struct {
	Seat int
	Text string
	// Fingerprint tells apart different choices that have the same Text. It is not for people.
	Fingerprint uint32
}

// Chart names the series that are drawn together.
type Chart struct {
	Title  string
	Series []Series
	// Limit, if not 0, is drawn as a line.
	Limit float64
	// Peaks keeps the largest value where a long history is thinned out.
	Peaks bool
}

// Series is one line of a chart, in its seat's colour or, for NoSeat, a neutral one.
type Series struct {
	Name string
	Seat int
}

// Sample is what State.Sample gave at one step.
type Sample struct {
	Step, Time int
	Values     []float64
}

// Actor is one CPU in a game. Several may run the same seat's program.
type Actor struct {
	Name string
	Seat int
}

// Machines is a State whose bots run on CPUs. An actor has at most one turn a step.
type Machines interface {
	State
	// Actors is the same for every state of one game.
	Actors() []Actor
	// Machine returns an actor's CPU as its latest turn left it, for reading
	// only. It is nil if the seat has no CPU.
	Machine(actor int) vm.Machine
	// Turn returns a private CPU at the start of the turn that the actor takes in
	// the next step, or nil if it takes none. Run to its end, it does exactly
	// what Advance has it do. The state has no Needs.
	Turn(ctx context.Context, actor int) vm.Machine
}

// Scripts is a State whose bots may be scripts.
type Scripts interface {
	State
	// Script returns nil if the seat holds no script.
	Script(seat int) *vm.ScriptReport
}

// ScriptTurns is a State whose scripts can be debugged.
type ScriptTurns interface {
	State
	// ScriptTurn returns the turn that a seat's script takes in the next step, or nil if
	// it takes none. The turn sees exactly what Advance would show it, and running it
	// changes no state. The state has no Needs.
	ScriptTurn(ctx context.Context, seat int) *script.Turn
}
