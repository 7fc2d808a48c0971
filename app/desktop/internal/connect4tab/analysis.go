package connect4tab

import (
	"context"
	"slices"
	"sync"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/connect4"
	"botarcade/engines/connect4/solver"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/discboard"
)

const (
	analysisSetting = "analysis"
	switchedOn      = "on"

	// maxFacts is many games' worth; beyond it they are forgotten.
	maxFacts = 1 << 14
)

// analysis keeps the solver's view of the game on show. It lives on the UI
// goroutine, and has goroutines of its own only while a question is open.
type analysis struct {
	tab    *frame.Tab
	board  *discboard.Board
	panel  *panel
	hidden bool

	frame *session.Frame
	facts facts
	marks []widgets.Mark

	// columns are the moves of the game that record names, as far as they are known.
	columns     []int
	record      recordKey
	stopReading context.CancelFunc

	worker      *worker
	asked       []question
	stopSolving context.CancelFunc
}

// recordKey changes when a record does, unless its length stays the same.
type recordKey struct{ serial, steps, inputs int }

// worker lets a new job wait for a cancelled one to leave the solver.
type worker struct {
	sync.Mutex
	solver *solver.Solver
}

func newAnalysis(tab *frame.Tab, board *discboard.Board) *analysis {
	a := &analysis{tab: tab, board: board, facts: facts{}, stopReading: func() {}, stopSolving: func() {}}
	a.panel = newPanel(tab, a.on(), a.setOn)
	return a
}

func (a *analysis) commands() []shell.Command {
	return []shell.Command{
		{Menu: shell.GameMenu, Label: "Perfect Analysis", Key: fyne.KeyA, Separated: true, Checked: a.on, Action: func() { a.panel.toggle.SetChecked(!a.on()) }},
		{Menu: shell.GameMenu, Label: "Go to the Next Mistake", Key: fyne.KeyM, Action: a.nextMistake},
	}
}

func (a *analysis) on() bool { return a.tab.Setting(analysisSetting) == switchedOn }

func (a *analysis) setOn(on bool) {
	value := ""
	if on {
		value = switchedOn
	}
	a.tab.SetSetting(analysisSetting, value)
	a.update()
}

func (a *analysis) setHidden(hidden bool) {
	a.hidden = hidden
	a.update()
}

func (a *analysis) show(f *session.Frame) {
	a.frame = f
	a.update()
}

// nextMistake shows the position in which the next mistake was made, and starts over after the last.
func (a *analysis) nextMistake() {
	switch {
	case !a.on():
		a.tab.Shell.Say("Switch on Perfect Analysis to find mistakes", widgets.Plain)
	case len(a.marks) == 0:
		a.tab.Shell.Say("No mistake has been found in this game", widgets.Plain)
	default:
		next := slices.IndexFunc(a.marks, func(mark widgets.Mark) bool { return mark.Step-1 > a.frame.Step })
		a.tab.Seek(a.marks[max(next, 0)].Step - 1)
	}
}

// update shows what is known, and sets about finding the rest.
func (a *analysis) update() {
	if a.frame == nil || a.hidden {
		a.stop()
		return
	}
	state := a.frame.State.(*connect4.State)
	if solvable := state.Width() == solver.Columns && state.Height() == solver.Rows; !solvable || !a.on() {
		a.stop()
		a.board.SetHints(nil)
		a.setMarks(nil)
		a.panel.showIdle(a.on())
		return
	}
	r := a.review(state)
	a.board.SetHints(r.hints())
	a.setMarks(r.mistakes())
	a.panel.show(r.outlook(), a.marks, a.frame.Step)
	a.ask(r.questions())
}

// stop ends all work, and frees the solver's memory.
func (a *analysis) stop() {
	a.stopReading()
	a.stopSolving()
	a.record, a.columns, a.asked, a.worker = recordKey{}, nil, nil, nil
}

func (a *analysis) setMarks(marks []widgets.Mark) {
	if !slices.Equal(marks, a.marks) {
		a.marks = marks
		a.tab.SetMarks(marks)
	}
}

func (a *analysis) review(state *connect4.State) review {
	shown := state.Columns()
	a.follow(shown)
	r := review{
		facts: a.facts, names: [2]string{a.tab.Game.Slots[0].Label, a.tab.Game.Slots[1].Label},
		columns: a.columns, positions: positionsOf(a.columns),
		opening: len(shown) - a.frame.Step, shown: len(shown), playable: state.Result() == nil,
	}
	if !r.playable && !r.positions[r.shown].Over() {
		r.opening++ // the step that lost by a fault placed no disc
	}
	return r
}

// follow keeps a.columns up to date. A frame has only the moves up to its step,
// so the rest of a record that was never shown to its end is played in the background.
func (a *analysis) follow(shown []int) {
	record := a.frame.Record
	latest := recordKey{a.frame.Serial, record.Steps, len(record.Inputs)}
	// A move that is taken back and replaced leaves the key as it was.
	common := min(len(shown), len(a.columns))
	if latest == a.record && a.columns != nil && slices.Equal(shown[:common], a.columns[:common]) {
		if len(shown) > common {
			a.columns = shown
		}
		return
	}
	a.stopReading()
	a.record, a.columns = latest, append([]int{}, shown...)
	if a.frame.Step == record.Steps {
		return
	}
	wanted := true
	cancel := a.tab.Shell.Go(func(ctx context.Context) {
		// A record that cannot be played to its end is analysed as far as it is shown.
		if columns, err := allColumns(ctx, record); err == nil {
			a.tab.Shell.Do(func() {
				if wanted {
					a.columns = columns
					a.update()
				}
			})
		}
	})
	a.stopReading = func() {
		wanted = false
		cancel()
	}
}

func allColumns(ctx context.Context, record match.Record) ([]int, error) {
	m, err := record.Open()
	if err != nil {
		return nil, err
	}
	defer m.Close()
	if err := m.Seek(ctx, record.Steps); err != nil {
		return nil, err
	}
	return m.State().(*connect4.State).Columns(), nil
}

// ask has the open ones among questions answered, in place of any earlier ones.
func (a *analysis) ask(questions []question) {
	if slices.Equal(questions, a.asked) {
		return
	}
	a.stopSolving()
	if len(a.facts) > maxFacts {
		a.facts = facts{}
	}
	a.asked = questions
	open := slices.DeleteFunc(slices.Clone(questions), a.facts.answer)
	if len(open) == 0 {
		return
	}
	if a.worker == nil {
		a.worker = &worker{solver: solver.New()}
	}
	w := a.worker
	a.stopSolving = a.tab.Shell.Go(func(ctx context.Context) {
		w.answer(ctx, open, func(p solver.Position, b solver.Bounds) {
			a.tab.Shell.Do(func() { a.learn(p, b) })
		})
	})
}

func (a *analysis) learn(p solver.Position, b solver.Bounds) {
	if !a.facts.of(p).Exact() {
		a.facts[p] = b
		a.update()
	}
}

func (w *worker) answer(ctx context.Context, questions []question, tell func(solver.Position, solver.Bounds)) {
	w.Lock()
	defer w.Unlock()
	for _, q := range questions {
		b, err := w.solver.Decide(ctx, q.position)
		if q.exact && err == nil {
			b.Low, err = w.solver.Score(ctx, q.position)
			b.High = b.Low
		}
		if err != nil || ctx.Err() != nil {
			return
		}
		tell(q.position, b)
	}
}
