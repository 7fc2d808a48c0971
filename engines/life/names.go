package life

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"botarcade/engines/match"
)

const maxNameLength = 24

func checkName(name string) error {
	switch {
	case strings.TrimSpace(name) == "":
		return errors.New("a player needs a name")
	case utf8.RuneCountInString(name) > maxNameLength:
		return fmt.Errorf("a name has at most %d characters", maxNameLength)
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return errors.New("a name is one line of text")
	}
	return nil
}

func (w *World) numberOf(name string) int {
	for player := 1; player <= MaxPlayers; player++ {
		if w.joined(player) && w.accounts[player].name == name {
			return player
		}
	}
	return 0
}

func (w *World) rename(player int, name string) error {
	if err := checkName(name); err != nil {
		return err
	}
	if other := w.numberOf(name); other != 0 && other != player {
		return fmt.Errorf("player %d is called %s already", other, name)
	}
	w.accounts[player].name, w.accounts[player].chosen = name, true
	return nil
}

// joinAs adds a player under a given number. Unless a person has named the
// player, it is called label, or by its number if label will not do.
func (w *World) joinAs(player int, label string) {
	account := &w.accounts[player]
	if !w.joined(player) {
		account.balance = StartingBalance
	}
	if account.chosen {
		return
	}
	const roomForSuffix = 3
	letters := []rune(label)
	label = string(letters[:min(len(letters), maxNameLength-roomForSuffix)])
	if checkName(label) != nil {
		label = fmt.Sprintf("Player %d", player)
	}
	account.name = ""
	name := label
	for n := 2; w.numberOf(name) != 0; n++ {
		name = fmt.Sprintf("%s %d", label, n)
	}
	account.name = name
}

// botName is a file's name without its extension. For a command it is that of the
// first argument that has an extension, as bot.jar in "java -jar bot.jar", or else of the program.
func botName(src match.Source) string {
	name := src.Name
	if src.Origin == match.FromCommand {
		words := strings.Split(string(src.Data), " ")
		file := 1 + slices.IndexFunc(words[1:], func(word string) bool { return path.Ext(word) != "" })
		name = path.Base(strings.ReplaceAll(strings.Trim(words[file], `"'`), `\`, "/"))
	}
	return strings.TrimSuffix(name, path.Ext(name))
}
