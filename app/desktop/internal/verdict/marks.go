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
	onlyOld, _ := splitShared(before, after, match.Purple)
	onlyNew, shared := splitShared(after, before, match.Green)
	return slices.Concat(shared, onlyOld, onlyNew,
		label("Baseline", match.Purple, p.Old, onlyOld, onlyNew), label("New", match.Green, p.New, onlyNew, onlyOld))
}

// splitShared returns the marks that the other choice lacks, in a colour, and the rest in grey.
func splitShared(items, other []moveItem, colour match.Colour) (own, shared []match.Mark) {
	inOther := make(map[moveItem]bool, len(other))
	for _, item := range other {
		inOther[item] = true
	}
	for _, item := range items {
		if inOther[item] {
			item.mark.Colour = match.Grey
			shared = append(shared, item.mark)
		} else {
			item.mark.Colour = colour
			own = append(own, item.mark)
		}
	}
	return own, shared
}

// label names a choice at its first own mark. One that has none, such as a pass, is named where the other's begins.
func label(name string, colour match.Colour, choice tournament.Choice, own, others []match.Mark) []match.Mark {
	mark := match.Mark{Kind: match.MarkLabel, Colour: colour, Text: name}
	switch {
	case len(own) > 0 && own[0].Kind == match.MarkArrow:
		mark.At = own[0].To
	case len(own) > 0:
		mark.At = own[0].At
	case len(others) == 0:
		return nil
	case len(choice.Marks) == 0:
		mark.At, mark.Text = others[0].At, name+": "+choice.Move
	default:
		mark.At, mark.Text = others[0].At, name+": skips this"
	}
	return []match.Mark{mark}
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

// showsMove reports whether a frame is one of the two games, just before the move or just after it.
func showsMove(frame *session.Frame, p *tournament.Parting) bool {
	isGame := func(record match.Record) bool {
		shown := frame.Record.Setup
		return shown.Seed == record.Setup.Seed && shown.Variation == record.Setup.Variation && slices.Equal(shown.Parts, record.Setup.Parts)
	}
	return (frame.Step == p.Step || frame.Step == p.Step+1) && (isGame(p.Old.Record) || isGame(p.New.Record))
}
