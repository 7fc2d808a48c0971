package lifetab

import (
	"context"
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/atomicfile"
	"botarcade/engines/life"
	"botarcade/engines/life/pattern"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
	"botarcade/vm/text"
	"botarcade/widgets"
)

func (v *view) fileCommands() []shell.Command {
	s := v.tab.Shell
	return []shell.Command{
		{Menu: shell.FileMenu, Label: "New World…", Action: v.persistence.askToBegin},
		{Menu: shell.FileMenu, Label: "New World from the Stamp…", Action: v.beginWithStamp},
		{Menu: shell.FileMenu, Label: "Open World…", Action: func() { s.OpenFile("Open a world", []string{life.WorldExtension}, v.openWorld) }},
		{Menu: shell.FileMenu, Label: "Save World As…", Key: fyne.KeyS, Modifier: shell.Ctrl | fyne.KeyModifierShift, Action: v.saveWorld},
		{Menu: shell.FileMenu, Label: "Open Pattern…", Separated: true, Action: func() { s.OpenFile("Open a pattern", pattern.Extensions(), v.openPattern) }},
		{Menu: shell.FileMenu, Label: "Paste Pattern", Action: func() { v.paste(fyne.CurrentApp().Clipboard().Content()) }},
		{Menu: shell.FileMenu, Label: "Export Live Cells as RLE…", Action: v.exportRLE},
	}
}

func (v *view) openFile(slot int, path string) (taken bool) {
	switch slot {
	case life.PatternSlot:
		v.openPattern(path)
	case life.WorldSlot:
		v.openWorld(path)
	default:
		return v.choose(slot, path)
	}
	return true
}

// choose asks before a slot that is no seat is filled, since that replaces the world.
func (v *view) choose(slot int, ref string) (taken bool) {
	switch {
	case v.tab.Game.Slots[slot].Seat:
		return false
	case slot != life.WorldSlot:
		v.persistence.askToBeginFrom(slot, ref)
	case ref == "":
		v.persistence.askToBegin()
	default:
		v.openWorld(ref)
	}
	return true
}

func (v *view) openPattern(path string) {
	v.readPattern(filepath.Base(path), func() ([]byte, error) { return text.ReadFile(path, pattern.MaxFileBytes) })
}

func (v *view) paste(content string) {
	v.readPattern("Pasted text", func() ([]byte, error) { return []byte(content), nil })
}

func (v *view) readPattern(name string, read func() ([]byte, error)) {
	s := v.tab.Shell
	s.Go(func(context.Context) {
		data, err := read()
		if err != nil {
			s.Do(func() { s.Alert(err) })
			return
		}
		p, diagnostics := pattern.Read(name, data)
		if p == nil {
			s.Do(func() { s.Alert(diagnostics) })
			return
		}
		stamp := p.Trimmed()
		s.Do(func() {
			v.offer(p, stamp, match.Source{Origin: match.FromFile, Name: name, Data: data})
			if len(diagnostics) > 0 {
				s.Say(diagnostics[0].Error(), widgets.Warning)
			}
		})
	})
}

// offer hands a pattern over as the stamp. One that no new player could pay for is offered as a new world too.
func (v *view) offer(p, stamp *pattern.Pattern, file match.Source) {
	if len(p.Cells) == 0 {
		v.tab.Shell.Say(p.Name+" has no live cells", widgets.Warning)
		return
	}
	v.library.add(stamp)
	if len(p.Cells) > life.StartingBalance {
		v.persistence.askToBeginWith(p, file)
		return
	}
	v.take(stamp)
}

func (v *view) take(p *pattern.Pattern) {
	v.tools.take(p)
	about := fmt.Sprintf("%s, %s. Click the board to place it; R rotates, F flips.  %s", p.Name, phrase.Plural(len(p.Cells), "coin"), p.Comment)
	v.tab.Shell.Say(about, widgets.Plain)
}

func (v *view) beginWithStamp() {
	p := v.tools.stamp
	v.persistence.askToBeginWith(p, match.Source{Origin: match.FromFile, Name: p.Name, Data: p.RLE()})
}

// openWorld checks the file first, so that a bad one costs the present world nothing.
func (v *view) openWorld(path string) {
	s := v.tab.Shell
	s.Go(func(context.Context) {
		data, err := text.ReadFile(path, life.MaxWorldBytes)
		if err == nil {
			_, err = life.DecodeWorld(path, data)
		}
		s.Do(func() {
			if err != nil {
				s.Alert(err)
				return
			}
			v.persistence.askToOpen(match.Source{Origin: match.FromFile, Name: filepath.Base(path), Data: data})
		})
	})
}

func (v *view) saveWorld() {
	v.write("Save the world", life.WorldExtension, (*life.World).Encode)
}

func (v *view) exportRLE() {
	v.write("Export the live cells", ".rle", func(world *life.World) []byte {
		whole := pattern.Pattern{Name: fmt.Sprintf("Generation %d", world.Generation()), Width: life.Size, Height: life.Size}
		for _, cell := range world.Sparse("").Alive {
			whole.Cells = append(whole.Cells, cell.Point)
		}
		return whole.RLE()
	})
}

// write stores the world that is shown at this moment, however long the person takes to name the file.
func (v *view) write(title, extension string, encode func(*life.World) []byte) {
	f, s := v.tab.Shown(), v.tab.Shell
	if f == nil {
		return
	}
	world := stateOf(f).World()
	s.SaveFile(title, fmt.Sprintf("generation-%d%s", world.Generation(), extension), func(path string) {
		s.Write("Saved "+path, func() error { return atomicfile.Write(path, encode(world)) })
	})
}
