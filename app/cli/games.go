package cli

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"botarcade/engines/match"
)

// gameCommand is a command with a subcommand for each game. Its struct holds
// the flags that all games share; the rest come from each game's description.
type gameCommand interface {
	// takesFlag tells whether a slot's flag applies to this command.
	takesFlag(match.Slot) bool
	runGame(env *environment, call gameCall) error
}

// gameCall is what a command line says about one game.
type gameCall struct {
	game    *match.Game
	bots    []string
	flags   map[string][]string // by Slot.Flag
	options match.Options       // checked and complete
}

// gameGroup builds kong's grammar for a gameCommand by reflection, so that a
// new game needs no code here.
type gameGroup struct {
	name, help string
	games      []*match.Game
	grammar    reflect.Value // a struct with a field for each game
}

// The fields of a game's struct, before its flags and options.
const (
	botsField = iota
	sharedField
)

// newGameGroup takes a help text with a %s for the game's title.
func newGameGroup(name, help string, games []*match.Game, command gameCommand) *gameGroup {
	summary := func(title string) string { return fmt.Sprintf(help, title) }
	var fields []reflect.StructField
	for i, game := range games {
		fields = append(fields, reflect.StructField{
			Name: fmt.Sprint("Game", i),
			Type: reflect.StructOf(gameFields(game, command)),
			Tag:  tags("cmd", "", "name", game.ID, "help", summary(game.Title)),
		})
	}
	return &gameGroup{name, summary("a game"), games, reflect.New(reflect.StructOf(fields)).Elem()}
}

func gameFields(game *match.Game, command gameCommand) []reflect.StructField {
	list := reflect.TypeFor[[]string]()
	fields := []reflect.StructField{
		botsField:   {Name: "Bots", Type: list, Tag: tags("arg", "", "optional", "", "name", "bot", "sep", "none", "help", slotHelp(game.Slots[0]))},
		sharedField: {Name: "Shared", Type: reflect.TypeOf(command).Elem(), Tag: tags("embed", "")},
	}
	var seen []string
	for i, slot := range game.Slots {
		if slot.Flag != "" && !slices.Contains(seen, slot.Flag) && command.takesFlag(slot) {
			seen = append(seen, slot.Flag)
			tag := tags("name", slot.Flag, "sep", "none", "placeholder", "FILE", "help", slotHelp(slot))
			fields = append(fields, reflect.StructField{Name: fmt.Sprint("Slot", i), Type: list, Tag: tag})
		}
	}
	for i, option := range game.Options {
		value := option.Default
		if option.Headless != "" {
			value = option.Headless
		}
		tag := tags("name", option.Key, "default", value, "help", option.Help)
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("Option", i), Type: reflect.TypeFor[string](), Tag: tag})
	}
	return fields
}

func slotHelp(slot match.Slot) string {
	help := "A " + strings.Join(slot.Extensions, ", ") + " file"
	if builtins := slot.Builtins(); len(builtins) > 0 {
		help += ", or builtin:NAME with one of " + strings.Join(builtins, ", ")
	}
	return help + "."
}

func tags(pairs ...string) reflect.StructTag {
	var tag strings.Builder
	for pair := range slices.Chunk(pairs, 2) {
		fmt.Fprintf(&tag, "%s:%q ", pair[0], pair[1])
	}
	return reflect.StructTag(tag.String())
}

func (g *gameGroup) mount() kong.Option {
	return kong.DynamicCommand(g.name, g.help, "", g.grammar.Addr().Interface())
}

// selected returns the job that the command line asks of this group, or nil.
func (g *gameGroup) selected(parsed *kong.Context) func(*environment) error {
	node := parsed.Selected()
	if node == nil || node.Parent == nil || node.Parent.Name != g.name {
		return nil
	}
	at := slices.IndexFunc(g.games, func(game *match.Game) bool { return game.ID == node.Name })
	values := g.grammar.Field(at)
	call := gameCall{game: g.games[at], flags: map[string][]string{}, options: match.Options{}}
	bots, _ := reflect.TypeAssert[[]string](values.Field(botsField))
	call.bots = expandWildcards(bots)
	for i := sharedField + 1; i < values.NumField(); i++ {
		name := values.Type().Field(i).Tag.Get("name")
		if refs, isSlot := reflect.TypeAssert[[]string](values.Field(i)); isSlot {
			call.flags[name] = expandWildcards(refs)
		} else {
			call.options[name] = values.Field(i).String()
		}
	}
	command, _ := reflect.TypeAssert[gameCommand](values.Field(sharedField).Addr())
	return func(env *environment) error {
		for _, option := range call.game.Options {
			if err := option.Check(call.options[option.Key]); err != nil {
				return wrongCall{fmt.Errorf("--%w", err)}
			}
			// Logs compare options as text, so 010 must be stored as 10.
			if n, err := strconv.ParseUint(call.options[option.Key], 10, 64); err == nil {
				call.options[option.Key] = strconv.FormatUint(n, 10)
			}
		}
		return command.runGame(env, call)
	}
}

// refs returns a reference for each slot: what was named, and defaults for the rest.
func (c gameCall) refs() ([]string, error) {
	named := map[string][]string{"": c.bots}
	solo := false
	for _, slot := range c.game.Slots {
		if slot.Flag != "" {
			named[slot.Flag] = c.flags[slot.Flag]
			solo = solo || slot.Solo && len(named[slot.Flag]) > 0
		}
	}
	refs := make([]string, len(c.game.Slots))
	used := map[string]int{}
	for i, slot := range c.game.Slots {
		given := named[slot.Flag]
		switch {
		case slot.Flag == "" && !slot.Seat:
			refs[i] = slot.Default
		case used[slot.Flag] < len(given):
			refs[i] = given[used[slot.Flag]]
			used[slot.Flag]++
			if refs[i] == match.HumanRef || refs[i] == "" {
				return nil, wrongCall{fmt.Errorf("%s takes a path or builtin:NAME; people play in the window", slot.Label)}
			}
		case !slot.Optional || len(given) == 0 && (!solo || !slot.Seat):
			refs[i] = slot.Default
		}
	}
	for flag, given := range named {
		if len(given) > used[flag] {
			what := "--" + flag
			if flag == "" {
				what = "bots"
			}
			return nil, wrongCall{fmt.Errorf("too many %s: %s takes at most %d", what, c.game.Title, used[flag])}
		}
	}
	return refs, nil
}
