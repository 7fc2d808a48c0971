package frame

import (
	"context"
	"fmt"
	"slices"

	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/vm/text"
	"botarcade/widgets"
)

// startingPoint is a template, with the first slot that it suits.
type startingPoint struct {
	match.Template
	slot  int
	label string
}

const anySlot = -1

var languages = map[string]string{
	".star": "Starlark", ".py": "Python", ".js": "JavaScript", ".go": "Go", ".lisp": "Lisp",
	".asm": "TinyVM assembly", ".gcc": "GCC assembly", ".ghc": "GHC assembly",
}

func (t *Tab) startingPoints(only int) []startingPoint {
	var points []startingPoint
	for slot, info := range t.Game.Slots {
		for _, template := range info.StartingPoints() {
			name := template.Name
			if info.Role != match.RoleBot {
				name = fmt.Sprintf("%s %s", name, info.Role)
			}
			if language, named := languages[template.Extension]; named {
				name += " in " + language
			}
			label := fmt.Sprintf("The %s (%s)", name, template.Extension)
			if (only == anySlot || slot == only) && !slices.ContainsFunc(points, func(p startingPoint) bool { return p.label == label }) {
				points = append(points, startingPoint{template, slot, label})
			}
		}
	}
	return points
}

// newBot writes a template where the person chooses, seats it and opens the editor.
func (t *Tab) newBot(slot int) {
	points := t.startingPoints(slot)
	if len(points) == 0 {
		return
	}
	var labels []string
	for _, point := range points {
		labels = append(labels, point.label)
	}
	chosen := points[0]
	var setExtension func(string)
	from := widgets.NewChoice(labels, chosen.label, func(label string) {
		chosen = points[slices.Index(labels, label)]
		setExtension(chosen.Extension)
	})
	setExtension = t.Shell.NewFile("New "+t.Game.Title+" bot", "my-bot"+chosen.Extension, Labelled("Start from", from), func(path string) {
		// A typed extension picks the language.
		if at := slices.IndexFunc(points, func(p startingPoint) bool { return p.Extension == text.Ext(path) }); at < 0 {
			path += chosen.Extension
		} else if chosen.Extension != text.Ext(path) {
			chosen = points[at]
		}
		if slot == anySlot {
			slot = t.seatFor(chosen.slot, path, nil)
		}
		t.createBot(slot, path, chosen.Data, 0, 0)
	})
}

// copyBuiltin opens the copy at a line and column, or with 0 at its first line of code.
func (t *Tab) copyBuiltin(slot int, src match.Source, line, column int) {
	t.Shell.NewFile("Copy "+src.Name, "my-"+src.Name, nil, func(path string) { t.createBot(slot, path, src.Data, line, column) })
}

func (t *Tab) createBot(slot int, path string, data []byte, line, column int) {
	t.Shell.Go(func(context.Context) {
		err := atomicfile.Create(path, data)
		t.Shell.Do(func() {
			if err != nil {
				t.Shell.Alert(err)
				return
			}
			t.Choose(slot, path)
			if store := t.Shell.Settings; !store.EditsOutside() && !store.Writing {
				t.window.toggleWriting()
			}
			t.Shell.Say("Created "+path+". Every save reloads it.", widgets.Good)
			t.edit(slot, line, column)
		})
	})
}
