// Package inspect is the panel that looks inside a bot: its source in the
// editor, a script's memory, or a CPU with the debugger and the profiler.
package inspect

import (
	"path/filepath"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/document"
	"botarcade/app/desktop/internal/editor"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// refreshRest keeps a fast game from redrawing the panel more often than anyone can read.
const refreshRest = 90 * time.Millisecond

// Panel is one tab's inspector.
type Panel struct {
	Object fyne.CanvasObject
	// OnAttention asks for the panel to be brought into view.
	OnAttention func()
	// OnCopy asks for a copy of a bundled bot, to be edited at a line and column.
	OnCopy func(slot int, src match.Source, line, column int)

	shell   *shell.Shell
	game    *match.Game
	loop    *editloop.Loop
	players paint.Players

	frame    *session.Frame
	visible  bool
	subject  subject
	chosen   bool // the person, or an error, has picked the subject
	snapshot snapshot
	latest   *shell.Latest
	// builds holds, by slot, what the latest load had to say.
	builds map[int]build
	// loads counts each slot's loads, so that only the latest is shown.
	loads map[int]int
	// showRunning looks past a broken source at the last good bot.
	showRunning bool
	// followed is the listing that the breakpoints were last fitted to.
	followed *vm.Listing
	// wanted is a place to show once its snapshot has come.
	wanted vm.Pos
	// toEdit is a file to open for typing once it has been loaded.
	toEdit  *editRequest
	writing bool

	subjects, files *widgets.Picker
	status          *widgets.Label
	toggle          *widgets.Button
	editor          *editor.Pane
	source          *widgets.Source
	split           *lowerHalf
	details         *details
	debug           *debug
}

// New returns an empty panel.
func New(sh *shell.Shell, game *match.Game, loop *editloop.Loop, players paint.Players, documents *document.Store) *Panel {
	p := &Panel{shell: sh, game: game, loop: loop, players: players, latest: sh.NewLatest(refreshRest), builds: map[int]build{}, loads: map[int]int{}}
	p.subjects = widgets.NewPicker("", p.subjectMenu)
	p.files = widgets.NewPicker("", p.fileMenu)
	p.files.MinWidth = 130
	p.status = widgets.NewLabel("", widgets.Muted)
	p.status.Font, p.status.Lines = paint.Small, 2
	p.toggle = widgets.NewButton("", func() {
		p.showRunning = !p.showRunning
		p.render(true)
	})
	p.editor = editor.New(sh, game, documents)
	p.editor.OnAttention = func() { p.OnAttention() }
	p.editor.OnShowFile = p.showOwnFile
	p.editor.OnChanged = p.editorChanged
	p.source = p.editor.Source
	p.source.OnReadOnly = p.explainReadOnly
	p.debug = newDebug(p)
	p.details = newDetails(p)

	p.split = newLowerHalf(p)
	top := container.New(header{p}, p.subjects, p.debug.toolbar, p.status, container.NewHBox(p.toggle, p.files))
	p.Object = container.NewBorder(top, nil, nil, nil, p.split.Object)
	p.render(false)
	return p
}

// Show takes the game's latest frame.
func (p *Panel) Show(frame *session.Frame) {
	previous := p.frame
	p.frame = frame
	if previous == nil || previous.Serial != frame.Serial {
		p.Detach()
	}
	if previous == nil || previous.State != frame.State {
		p.updateSnapshot()
	}
}

// SetVisible tells the panel whether keeping up with the game is worth its time.
func (p *Panel) SetVisible(visible bool) {
	p.visible = visible
	p.editor.SetVisible(visible)
	p.updateSnapshot()
}

// Follow turns to a slot that the person has just filled or saved, without asking for attention.
func (p *Panel) Follow(slot int) {
	if !p.wouldInterrupt(slot) {
		p.selectSubject(slot)
	}
}

func (p *Panel) selectSubject(slot int) {
	if slot != p.subject.slot || !p.chosen {
		p.choose(subject{p.game.Slots[slot].Label, slot, noActor})
	}
}

// Reveal brings the panel to a slot, and to a line if pos has one.
func (p *Panel) Reveal(slot int, pos vm.Pos) {
	p.OnAttention()
	p.wanted = pos
	p.selectSubject(slot)
	p.updateSnapshot()
}

// ShowActor brings the panel to one of the game's CPUs.
func (p *Panel) ShowActor(actor int) {
	p.OnAttention()
	for _, s := range p.allSubjects() {
		if s.actor == actor {
			p.choose(s)
		}
	}
}

// ShowLosingLine goes to the instruction, or the line, by which a bot lost.
func (p *Panel) ShowLosingLine(blame match.Blame) {
	p.showRunning = true
	p.Reveal(blame.Seat, blame.Pos)
	if p.subject.actor != noActor {
		p.debug.attach()
	}
}

// Detach ends debugging, since the game has moved without the debugger.
func (p *Panel) Detach() { p.debug.detach() }

func (p *Panel) choose(s subject) {
	p.Detach()
	p.subject, p.chosen = s, true
	p.updateSnapshot()
}

// settleSubject moves on from a subject that the game no longer has.
func (p *Panel) settleSubject() {
	list := p.allSubjects()
	if p.chosen && slices.Contains(list, p.subject) {
		return
	}
	at := slices.IndexFunc(list, func(s subject) bool { return p.chosen && s.slot == p.subject.slot })
	if at < 0 {
		at = max(0, slices.IndexFunc(list, func(s subject) bool { return !match.IsHuman(p.frame.Parts[s.slot]) }))
	}
	if at < len(list) {
		p.subject = list[at]
	}
}

func (p *Panel) allSubjects() []subject {
	if p.frame == nil {
		return nil
	}
	list := subjects(p.game, p.frame)
	for slot := range p.game.Slots {
		hasSource := len(p.builds[slot].diagnostics) > 0 || p.ownPath(slot) != ""
		if hasSource && !slices.ContainsFunc(list, func(s subject) bool { return s.slot == slot }) {
			list = append(list, subject{p.game.Slots[slot].Label, slot, noActor})
		}
	}
	return list
}

func (p *Panel) updateSnapshot() {
	if p.frame == nil || !p.visible || p.debug.attached() {
		return
	}
	p.settleSubject()
	frame, of := p.frame, p.subject
	p.latest.Run(func() func() {
		taken := takeSnapshot(p.game, frame, of)
		return func() {
			if of == p.subject && !p.debug.attached() {
				p.setSnapshot(taken, false)
			}
		}
	})
}

func (p *Panel) setSnapshot(next snapshot, debugged bool) {
	previous := p.snapshot
	p.snapshot = next
	p.details.profile.forgetIfStale()
	p.details.show(previous, next, debugged)
	// While a game runs, the source stays where the person scrolled it, and it never moves under their typing.
	typing := p.editor.HasFocus() && next.subject.slot == previous.subject.slot
	p.render(debugged || next.at != previous.at && !typing && (!p.frame.Playing || !p.source.ScrolledByHand))
	if p.wanted.Line > 0 {
		p.reveal(p.wanted)
		p.wanted = vm.Pos{}
	}
}

func (p *Panel) subjectMenu() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, s := range p.allSubjects() {
		items = append(items, &fyne.MenuItem{Label: p.describe(s), Checked: s == p.subject, Action: func() { p.choose(s) }})
	}
	return items
}

func (p *Panel) describe(s subject) string {
	if b := p.builds[s.slot]; b.path != "" && b.diagnostics.Err() != nil && p.loop.Replay() == "" {
		return s.name + ": " + filepath.Base(b.path)
	}
	if p.frame == nil || p.frame.Parts[s.slot] == nil {
		return s.name
	}
	return s.name + ": " + p.frame.Parts[s.slot].Source().Name
}

// Commands returns the Debug menu.
func (p *Panel) Commands() []shell.Command { return p.debug.commands() }
