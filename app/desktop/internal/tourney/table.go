package tourney

import (
	"fmt"
	"slices"
	"strconv"

	"botarcade/engines/tournament"
	"botarcade/vm/phrase"
	"botarcade/widgets/standings"
)

// tableOf has a column for each opponent or, in the Score format, for each map.
func tableOf(report tournament.Report) standings.Table {
	table := standings.Table{Figures: []string{"Points", "Won", "Drawn", "Lost"}, Numbered: report.Format != tournament.Score}
	scored := report.Standings[0].Score != nil
	failures := slices.ContainsFunc(report.Standings, func(s tournament.Standing) bool { return s.Failures > 0 })
	if !table.Numbered {
		table.Figures, table.Columns = nil, report.Stages
	}
	if scored {
		table.Figures = append(table.Figures, "Score")
	}
	if failures {
		table.Figures = append(table.Figures, "Failed")
	}
	for _, s := range report.Standings {
		row := standings.Row{Name: s.Name, Rank: s.Rank, Broken: s.Error != ""}
		if s.Total() > 0 {
			row.Elo = &standings.Estimate{Value: s.Elo, Low: s.Elo - s.Margin, High: s.Elo + s.Margin}
		}
		if table.Numbered {
			table.Columns = append(table.Columns, s.Name)
			row.Figures = []string{strconv.FormatFloat(s.Points, 'f', -1, 64), phrase.Count(s.Wins), phrase.Count(s.Draws), phrase.Count(s.Losses)}
			row.Cells = shareCells(s)
		} else {
			row.Cells = scoreCells(s, report)
		}
		if scored {
			row.Figures = append(row.Figures, phrase.Count(*s.Score))
		}
		if failures {
			row.Figures = append(row.Figures, phrase.Count(s.Failures))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func shareCells(s tournament.Standing) []standings.Cell {
	cells := make([]standings.Cell, len(s.Against))
	for i, record := range s.Against {
		if record.Total() > 0 {
			cells[i] = standings.Cell{Text: fmt.Sprintf("%.0f%%", 100*record.Share()), Lean: float32(2*record.Share() - 1)}
		}
	}
	return cells
}

// scoreCells colours a score by how far it lies from the mean of its map.
func scoreCells(s tournament.Standing, report tournament.Report) []standings.Cell {
	cells := make([]standings.Cell, len(report.Stages))
	for stage := range cells {
		mean := 0.0
		for _, other := range report.Standings {
			mean += float64(other.Scores[stage]) / float64(len(report.Standings))
		}
		if mean > 0 {
			cells[stage] = standings.Cell{Text: phrase.Count(s.Scores[stage]), Lean: float32(max(-1, min(1.5*(float64(s.Scores[stage])/mean-1), 1)))}
		}
	}
	return cells
}
