package match

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Option is a setting of a game: a number from Min to Max, or one of Words.
// With Max 0 it is words only.
type Option struct {
	// Key is the command-line flag, and names the option in stored files.
	Key      string
	Label    string
	Help     string
	Default  string
	Min, Max uint64
	Words    []string
	// Headless is the default on the command line, where that differs.
	Headless string
}

// Check tells why value does not suit the option.
func (o Option) Check(value string) error {
	if slices.Contains(o.Words, value) {
		return nil
	}
	n, err := strconv.ParseUint(value, 10, 64)
	if o.Max > 0 && err == nil && n >= o.Min && n <= o.Max {
		return nil
	}
	allowed := slices.Clone(o.Words)
	if o.Max > 0 {
		allowed = slices.Insert(allowed, 0, fmt.Sprintf("a whole number from %d to %d", o.Min, o.Max))
	}
	return fmt.Errorf("%s must be %s, not %q", o.Key, strings.Join(allowed, " or "), value)
}

// Options holds option values by key.
type Options map[string]string

// Number returns a checked option as a number, or 0 if it is a word.
func (o Options) Number(key string) uint64 {
	n, _ := strconv.ParseUint(o[key], 10, 64)
	return n
}

// Setup is all that a game starts from.
type Setup struct {
	Seed uint64
	// Variation 0 is the standard start. Any other number picks a varied but
	// fair one, so that deterministic bots play different games. The choice
	// depends on neither the seed nor who sits where.
	Variation uint64
	Options   Options
	// Parts is indexed like Game.Slots; nil is an empty slot.
	Parts []Part
}

// With returns a copy of the setup that has part in slot.
func (s Setup) With(slot int, part Part) Setup {
	s.Parts = slices.Clone(s.Parts)
	s.Parts[slot] = part
	return s
}

// Complete checks a setup and returns a copy with every option and slot present.
func (g *Game) Complete(setup Setup) (Setup, error) {
	options := make(Options, len(g.Options))
	for _, option := range g.Options {
		value, given := setup.Options[option.Key]
		if !given {
			value = option.Default
		}
		if err := option.Check(value); err != nil {
			return Setup{}, err
		}
		options[option.Key] = value
	}
	for _, key := range slices.Sorted(maps.Keys(setup.Options)) {
		if _, known := options[key]; !known {
			return Setup{}, fmt.Errorf("%s has no option %q", g.Title, key)
		}
	}
	if len(setup.Parts) > len(g.Slots) {
		return Setup{}, fmt.Errorf("%s has only %d slots", g.Title, len(g.Slots))
	}
	parts := make([]Part, len(g.Slots))
	copy(parts, setup.Parts)
	for i, part := range parts {
		if err := g.Slots[i].admits(part); err != nil {
			return Setup{}, err
		}
	}
	setup.Options, setup.Parts = options, parts
	return setup, nil
}

func (s Slot) admits(part Part) error {
	switch {
	case part == nil && !s.Optional:
		return fmt.Errorf("%s cannot be empty", s.Label)
	case IsHuman(part) && !s.Human:
		return fmt.Errorf("a person cannot take %s", s.Label)
	}
	return nil
}
