package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"botarcade/engines/atomicfile"
	"botarcade/engines/tournament"
)

// maxCrossColumns is the widest crosstable that a terminal is given.
const maxCrossColumns = 16

type standingsFlags struct {
	JSON bool   `name:"json" help:"Print the standings as one JSON object."`
	CSV  string `name:"csv" placeholder:"FILE" help:"Also save the standings and the crosstable as CSV."`
}

// check refuses, before the games are played, a log or a CSV file that could not be kept.
func (f standingsFlags) check(log string, inputs []string) error {
	return checkOutputs(inputs, output{"--csv", f.CSV, ".csv"}, output{"--out", log, tournament.LogExtension})
}

func (f standingsFlags) print(env *environment, report tournament.Report) (err error) {
	if f.JSON {
		err = json.NewEncoder(env.stdout).Encode(report)
	} else {
		err = writeStandings(env.stdout, report)
	}
	if f.CSV != "" {
		err = errors.Join(err, atomicfile.Write(f.CSV, report.CSV()))
	}
	return err
}

func writeStandings(w io.Writer, report tournament.Report) error {
	scored := report.Standings[0].Score != nil
	rows := [][]string{{"#", "Bot", "Elo", "95%", "Points", "Won", "Drawn", "Lost", "Failed"}}
	if scored {
		rows[0] = append(rows[0], "Score")
	}
	for _, s := range report.Standings {
		row := []string{
			strconv.Itoa(s.Rank), s.Name, fmt.Sprintf("%+d", int(math.Round(s.Elo))), fmt.Sprintf("±%.0f", s.Margin), strconv.FormatFloat(s.Points, 'f', -1, 64),
			strconv.Itoa(s.Wins), strconv.Itoa(s.Draws), strconv.Itoa(s.Losses), strconv.Itoa(s.Failures),
		}
		if scored {
			row = append(row, strconv.FormatInt(*s.Score, 10))
		}
		rows = append(rows, row)
	}
	var out bytes.Buffer
	writeColumns(&out, rows)
	if cross := crosstable(report); len(cross[0]) <= 2+maxCrossColumns {
		out.WriteByte('\n')
		writeColumns(&out, cross)
	}
	fmt.Fprintf(&out, "\n%s, seed %d: ", report.Format, report.Seed)
	if report.Played < report.Planned {
		fmt.Fprintf(&out, "%d of ", report.Played)
	}
	fmt.Fprintf(&out, "%d games.", report.Planned)
	if report.Repeated >= 0.01 {
		fmt.Fprintf(&out, " %.0f%% of the pairs repeat another, which the intervals allow for.", 100*report.Repeated)
	}
	_, err := fmt.Fprintln(w, out.String())
	return err
}

// crosstable has each bot's share of the points against every other or, in the score format, its score on each map.
func crosstable(report tournament.Report) [][]string {
	rows := [][]string{{"", ""}}
	for place, s := range report.Standings {
		row := []string{strconv.Itoa(place + 1), s.Name}
		if report.Format == tournament.Score {
			for _, score := range s.Scores {
				row = append(row, strconv.FormatInt(score, 10))
			}
		} else {
			rows[0] = append(rows[0], row[0])
			for _, record := range s.Against {
				share := "."
				if record.Total() > 0 {
					share = fmt.Sprintf("%.0f%%", 100*record.Share())
				}
				row = append(row, share)
			}
		}
		rows = append(rows, row)
	}
	if report.Format == tournament.Score {
		rows[0] = append(rows[0], report.Stages...)
	}
	return rows
}

// writeColumns aligns the second column, which holds names, to the left, and the rest to the right.
func writeColumns(out *bytes.Buffer, rows [][]string) {
	widths := map[int]int{}
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = fmt.Sprintf("%*s", widths[i], cell)
			if i == 1 {
				cells[i] = fmt.Sprintf("%-*s", widths[i], cell)
			}
		}
		fmt.Fprintln(out, strings.Join(cells, "  "))
	}
}
