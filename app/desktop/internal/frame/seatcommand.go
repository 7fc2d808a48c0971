package frame

import (
	"errors"
	"strings"

	"botarcade/engines/match"
)

// askForCommand seats a bot that is started by a command line.
func (t *Tab) askForCommand(slot int) {
	const explanation = "The command that starts the bot, such as: java -jar /bots/bot.jar --depth 6\n" +
		"It runs with your rights and without a shell. The files that it names are watched; give their full paths."
	current := ""
	if match.IsCommand(t.Ref(slot)) {
		current = strings.TrimPrefix(t.Ref(slot), match.CommandPrefix)
	}
	t.Shell.Ask("Run a command as "+t.Game.Slots[slot].Label, explanation, current, func(line string) error {
		line = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(line), match.CommandPrefix))
		if line == "" {
			return errors.New("type a command")
		}
		t.Choose(slot, match.CommandPrefix+line)
		return nil
	})
}
