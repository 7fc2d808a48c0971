package verdict

import (
	"slices"
	"strings"

	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

// choiceMarks pictures both choices together: what they share in grey, and the rest
// of each in a colour of its own, under its name.
func choiceMarks(p *tournament.Parting) []match.Mark {
	before, after := moveItems(p.Old), moveItems(p.New)
	var shared, differing, labels []match.Mark
	add := func(name string, colour match.Colour, own, other []moveItem) {
		inOther := make(map[moveItem]bool, len(other))
		for _, item := range other {
			inOther[item] = true
		}
		first := len(differing)
		for _, item := range own {
			if inOther[item] {
				item.mark.Colour = match.Grey
				shared = append(shared, item.mark)
			} else {
				item.mark.Colour = colour
				differing = append(differing, item.mark)
			}
		}
		if len(differing) > first {
			labels = append(labels, labelFor(differing[first], name))
		}
	}
	add("Baseline", match.Purple, before, after)
	shared = nil // the other side finds the same
	add("New", match.Green, after, before)
	return slices.Concat(shared, differing, labels)
}

// moveItem is one mark of a move, with its part of the move's text if it has one. That
// tells apart orders that look alike, such as two amounts sent between the same cells.
type moveItem struct {
	mark match.Mark
	text string
}

func moveItems(choice tournament.Choice) []moveItem {
	texts := strings.Split(choice.Move, ", ")
	items := make([]moveItem, len(choice.Marks))
	for i, mark := range choice.Marks {
		items[i].mark = mark
		if mark.Kind == match.MarkArrow && len(texts) == len(items) {
			items[i].text = texts[i][strings.LastIndexByte(texts[i], ' ')+1:]
		}
	}
	return items
}

func labelFor(mark match.Mark, name string) match.Mark {
	label := match.Mark{Kind: match.MarkLabel, Colour: mark.Colour, At: mark.At, Text: name}
	if mark.Kind == match.MarkArrow {
		label.At = mark.To
	}
	return label
}

// showsMove reports whether a frame is one of the two games, just before the move or just after it.
func showsMove(frame *session.Frame, p *tournament.Parting) bool {
	isGame := func(record match.Record) bool {
		shown := frame.Record.Setup
		return shown.Seed == record.Setup.Seed && shown.Variation == record.Setup.Variation && slices.Equal(shown.Parts, record.Setup.Parts)
	}
	return (frame.Step == p.Step || frame.Step == p.Step+1) && (isGame(p.Old.Record) || isGame(p.New.Record))
}
