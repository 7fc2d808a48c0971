package tournament

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"botarcade/engines/match"
)

// plan is all that decides a tournament's games. It heads the log.
type plan struct {
	Game   string `json:"game"`
	Format Format `json:"schedule"`
	// Scored tells that bots are compared by the scores of separate games.
	Scored bool   `json:"scored,omitempty"`
	Seed   uint64 `json:"seed,string"`
	Games  int    `json:"games"`
	// Starts counts the different positions that a pairing's openings begin in. Early logs lack it.
	Starts  int           `json:"starts,omitempty"`
	Options match.Options `json:"options"`
	Bots    []item        `json:"bots"`
	Stages  []item        `json:"stages,omitempty"`
	Rivals  []item        `json:"rivals,omitempty"`
}

// item identifies a bot, a map or a board by its content.
type item struct {
	Name   string `json:"name"`
	Digest string `json:"digest"`
	// Modules is a digest of a program with all that it imports, which Digest leaves out. Early logs lack it.
	Modules string `json:"modules,omitempty"`
	// Error tells why a bot does not build.
	Error string `json:"error,omitempty"`
}

func (p plan) fewestBots() int {
	if p.Format == Score {
		return 1
	}
	return 2
}

func (p plan) check() error {
	switch {
	case p.Format != RoundRobin && p.Format != Gauntlet && (p.Format != Score || !p.Scored):
		return fmt.Errorf("there is no format %q", p.Format)
	case len(p.Bots) < p.fewestBots() || len(p.Bots) > maxBots:
		return fmt.Errorf("a tournament takes %d to %d bots, not %d", p.fewestBots(), maxBots, len(p.Bots))
	case len(p.Stages) > maxStages:
		return fmt.Errorf("there are more than %d maps or boards", maxStages)
	case p.Games < 1 || p.Format != Score && p.Games%2 != 0:
		return fmt.Errorf("a pairing cannot play %d games", p.Games)
	case p.Games > maxGames || newSchedule(p).games() > maxGames:
		return fmt.Errorf("the tournament would be beyond the limit of %d games", maxGames)
	}
	for _, it := range slices.Concat(p.Bots, p.Stages) {
		if strings.ContainsFunc(it.Name, unicode.IsControl) {
			return errors.New("a name holds a control character")
		}
	}
	return nil
}

// difference says how a logged plan differs from the wanted one, or returns "".
// The number of games may differ, since a game does not depend on how many follow it.
func (p plan) difference(wanted plan) string {
	switch {
	case p.Game != wanted.Game || p.Scored != wanted.Scored:
		return fmt.Sprintf("its game is %s, not %s", p.Game, wanted.Game)
	case p.Format != wanted.Format:
		return fmt.Sprintf("its format is %s, not %s", p.Format, wanted.Format)
	case p.Seed != wanted.Seed:
		return fmt.Sprintf("its seed is %d, not %d", p.Seed, wanted.Seed)
	}
	// An option that a later release has added was at its default.
	for _, key := range slices.Sorted(maps.Keys(p.Options)) {
		if value, known := wanted.Options[key]; known && p.Options[key] != value {
			return fmt.Sprintf("its %s is %s, not %s", key, p.Options[key], value)
		}
	}
	return cmp.Or(
		listDifference("bots", p.Bots, wanted.Bots),
		listDifference("maps or boards", p.Stages, wanted.Stages),
		listDifference("rivals", p.Rivals, wanted.Rivals))
}

func listDifference(what string, logged, wanted []item) string {
	if len(logged) != len(wanted) {
		return fmt.Sprintf("its number of %s is %d, not %d", what, len(logged), len(wanted))
	}
	for i, it := range logged {
		switch {
		case it.Name != wanted[i].Name:
			return fmt.Sprintf("number %d of its %s is %s, not %s", i+1, what, it.Name, wanted[i].Name)
		case it.Digest != wanted[i].Digest:
			return fmt.Sprintf("it was played with another version of %s", it.Name)
		case it.Modules != wanted[i].Modules && it.Modules != "" && wanted[i].Modules != "":
			return fmt.Sprintf("it was played with another version of a file that %s uses", it.Name)
		case (it.Error == "") != (wanted[i].Error == ""):
			return fmt.Sprintf("%s builds for only one of the two (%s)", it.Name, it.Error+wanted[i].Error)
		}
	}
	return ""
}
