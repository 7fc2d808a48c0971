package life

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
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

// admit joins a player under a given number. Unless a person has named the
// player, it is called label, or by its number if label will not do.
func (w *World) admit(player int, label string) {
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
