package life

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm/phrase"
)

// leaders returns the players who own the most cells.
func (w *World) leaders() []Player {
	var leaders []Player
	for _, player := range w.Players() {
		switch {
		case len(leaders) == 0 || player.Owned() > leaders[0].Owned():
			leaders = []Player{player}
		case player.Owned() == leaders[0].Owned():
			leaders = append(leaders, player)
		}
	}
	return leaders
}

// Status gives the population and who leads.
func (s *State) Status() string {
	status := phrase.Plural(s.world.AliveCount(), "live cell")
	if leaders := s.world.leaders(); len(leaders) == 1 && leaders[0].Owned() > 0 {
		status = fmt.Sprintf("%s leads with %s; %s alive in all", leaders[0].Name, phrase.Plural(leaders[0].Owned(), "owned cell"), phrase.Count(s.world.AliveCount()))
	}
	if s.last != never {
		status += "; ends at " + phrase.Count(s.last)
	}
	return status
}

// Result is nil before the last generation, and always in an endless world.
func (s *State) Result() *match.Result {
	if !s.isOver() {
		return nil
	}
	result := &match.Result{Reason: "draw", Scores: make([]float64, MaxPlayers)}
	for _, player := range s.world.Players() {
		result.Scores[player.Number-1] = float64(player.Owned())
	}
	leaders := s.world.leaders()
	if len(leaders) == 0 {
		result.Text = "Nobody played"
		return result
	}
	score := fmt.Sprintf("%s at generation %s", phrase.Plural(leaders[0].Owned(), "owned cell"), phrase.Count(s.world.generation))
	if s.world.generation > s.last {
		score += fmt.Sprintf(" (the saved world is already past the last generation, %s)", phrase.Count(s.last))
	}
	if len(leaders) == 1 {
		result.Winner, result.Reason = leaders[0].Number, "most-cells"
		result.Text = fmt.Sprintf("%s wins: %s", leaders[0].Name, score)
		return result
	}
	names := make([]string, len(leaders))
	for i, leader := range leaders {
		names[i] = leader.Name
	}
	result.Text = fmt.Sprintf("A draw: %s each have %s", strings.Join(names, " and "), score)
	return result
}

type summary struct {
	Generation int             `json:"generation"`
	Population int             `json:"population"`
	GridSHA256 string          `json:"grid_sha256"`
	Burned     int             `json:"burned"`
	Winner     int             `json:"winner"`
	Players    []playerSummary `json:"players"`
}

type playerSummary struct {
	Player       int `json:"player"`
	Alive        int `json:"alive"`
	Territory    int `json:"territory"`
	Balance      int `json:"balance"`
	CoinsOnBoard int `json:"coins_on_board"`
}

// Summary is the JSON object that --json prints.
func (s *State) Summary() ([]byte, error) {
	w := &s.world
	all := summary{Generation: w.generation, Population: w.AliveCount(), GridSHA256: digest(w.bytes()), Burned: w.burned, Players: []playerSummary{}}
	if result := s.Result(); result != nil {
		all.Winner = result.Winner
	}
	for _, p := range w.Players() {
		all.Players = append(all.Players, playerSummary{p.Number, p.Alive, p.Territory, p.Balance, p.CoinsOnBoard})
	}
	return json.Marshal(all)
}

// Charts has a series for each of the nine players, since any may join later, and then the total.
func (s *State) Charts() []match.Chart {
	var series []match.Series
	for seat := range MaxPlayers {
		series = append(series, match.Series{Name: fmt.Sprintf("Player %d", seat+1), Seat: seat})
	}
	series = append(series, match.Series{Name: "Total", Seat: match.NoSeat})
	return []match.Chart{
		{Title: "Population", Series: series},
		{Title: "Territory", Series: series},
		{Title: "Coins, in hand and on the board", Series: series},
		{Title: "Script steps", Series: series[:MaxPlayers], Limit: turnSteps, Peaks: true},
	}
}

// Sample appends the values of the charts. They are NaN for a player who has not joined.
func (s *State) Sample(values []float64) []float64 {
	const total = MaxPlayers
	var charts [3][total + 1]float64
	for seat := range MaxPlayers {
		p, joined := s.world.Player(seat + 1)
		for chart, value := range [...]int{p.Alive, p.Territory, p.Balance + p.CoinsOnBoard} {
			charts[chart][seat] = float64(value)
			charts[chart][total] += float64(value)
			if !joined {
				charts[chart][seat] = math.NaN()
			}
		}
	}
	for i := range charts {
		values = append(values, charts[i][:]...)
	}
	for i := range s.seats {
		steps := math.NaN()
		if s.seats[i].IsScript() {
			steps = float64(s.seats[i].steps)
		}
		values = append(values, steps)
	}
	return values
}
