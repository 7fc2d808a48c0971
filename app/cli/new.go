package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
)

type newCommand struct {
	Game string `arg:"" help:"The game, as in \"arcade play\"."`
	File string `arg:"" help:"The new file. Its extension picks the language."`
	From string `default:"starter" enum:"starter,champion" help:"Start from the starter or the champion."`
}

func (c *newCommand) Run(env *environment) error {
	game, err := findGame(env.games, c.Game)
	if err != nil {
		return err
	}
	template, err := game.StartingPoint(c.From, c.File)
	if err != nil {
		return wrongCall{err}
	}
	err = atomicfile.Create(c.File, template.Data)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s: the file exists already and was not overwritten", c.File)
	}
	return err
}

func findGame(games []*match.Game, id string) (*match.Game, error) {
	var ids []string
	for _, game := range games {
		if game.ID == id {
			return game, nil
		}
		ids = append(ids, game.ID)
	}
	return nil, wrongCall{fmt.Errorf("there is no game %q; there are: %s", id, strings.Join(ids, ", "))}
}
