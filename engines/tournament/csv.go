package tournament

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// CSV returns the standings, each bot with its scores by stage and its share of the points against every other.
func (r Report) CSV() []byte {
	scored := len(r.Standings) > 0 && r.Standings[0].Score != nil
	heads := []string{"rank", "name", "elo", "elo_margin", "points", "wins", "draws", "losses", "games", "failures"}
	if scored {
		heads = append(heads, "score")
		for _, stage := range r.Stages {
			heads = append(heads, "on "+stage)
		}
	}
	for _, s := range r.Standings {
		heads = append(heads, "against "+s.Name)
	}
	rows := [][]string{heads}
	for _, s := range r.Standings {
		row := []string{strconv.Itoa(s.Rank), asText(s.Name), decimal(s.Elo), decimal(s.Margin), decimal(s.Points)}
		for _, count := range []int{s.Wins, s.Draws, s.Losses, s.Games, s.Failures} {
			row = append(row, strconv.Itoa(count))
		}
		if scored {
			for _, score := range append([]int64{*s.Score}, s.Scores[:len(r.Stages)]...) {
				row = append(row, strconv.FormatInt(score, 10))
			}
		}
		for _, record := range s.Against {
			share := ""
			if record.Total() > 0 {
				share = decimal(round(record.Share(), 1000))
			}
			row = append(row, share)
		}
		rows = append(rows, row)
	}
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(rows) // a buffer takes everything
	if out.Len() > utf8.RuneCount(out.Bytes()) {
		// Without the mark, spreadsheets read accents in a legacy encoding.
		return append([]byte("\ufeff"), out.Bytes()...)
	}
	return out.Bytes()
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// asText puts an apostrophe before a name that a spreadsheet might take for a
// formula, a number, a date or a truth value.
func asText(name string) string {
	if first, _ := utf8.DecodeRuneInString(name); !unicode.IsLetter(first) || regexp.MustCompile(valueWords).MatchString(name) {
		return "'" + name
	}
	return name
}

const valueWords = `(?i)^(true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/., ]*\d[-/., \d]*)$`
