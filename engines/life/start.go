package life

import (
	"image"
	"math/rand/v2"
	"slices"

	"botarcade/engines/life/pattern"
	"botarcade/engines/match"
)

// homes gives each seat a place to begin. The first two, four and eight look alike from one another.
var homes = [MaxPlayers]image.Point{
	{128, 128}, {384, 384}, {384, 128}, {128, 384}, {256, 256}, {0, 0}, {256, 0}, {0, 256}, {256, 128},
}

func start(setup match.Setup) (match.State, error) {
	s := &State{seed: setup.Seed, last: never}
	if setup.Options[GenerationsOption] != endless {
		s.last = int(setup.Options.Number(GenerationsOption))
	}
	saved, resumed := builtFrom[*World](setup.Parts[WorldSlot])
	if resumed {
		s.world = *saved
		s.world.Resume()
	}
	s.world.board.KeepOwnCoins = setup.Options[ownCoinsOption] == "keep"

	if script, ok := builtFrom[schedule](setup.Parts[ScriptSlot]); ok {
		for player := 1; player <= script.players; player++ {
			s.include(player)
		}
		s.schedule = script.placements
	}
	for seat, part := range setup.Parts[:MaxPlayers] {
		if err := s.Swap(seat, part); err != nil {
			return nil, err
		}
	}
	if resumed {
		// The world has had its beginning, and the placements up to its generation.
		s.schedule = slices.DeleteFunc(slices.Clone(s.schedule), func(p scheduled) bool { return p.generation <= saved.generation })
		return s, nil
	}
	if setup.Variation != 0 {
		s.vary(setup.Variation)
	}
	if p, ok := builtFrom[*pattern.Pattern](setup.Parts[PatternSlot]); ok {
		s.include(1)
		s.world.grant(1, p.At(image.Pt(Size/2, Size/2).Sub(p.Centre)))
	}
	s.followSchedule()
	return s, nil
}

// include has a player join, even if nobody takes its seat.
func (s *State) include(player int) {
	if !s.world.joined(player) {
		s.world.joinAs(player, "")
	}
}

// vary moves all homes alike, and gives each player the same small soup near its own.
func (s *State) vary(variation uint64) {
	const side, reach = 12, 64
	random := rand.New(rand.NewPCG(variation, Size))
	s.shift = image.Pt(random.IntN(Size), random.IntN(Size))
	corner := image.Pt(random.IntN(reach)-reach/2, random.IntN(reach)-reach/2)
	var soup pattern.Pattern
	for i := range side * side {
		if random.IntN(5) < 2 {
			soup.Cells = append(soup.Cells, image.Pt(i%side, i/side))
		}
	}
	for _, player := range s.world.Players() {
		s.world.grant(player.Number, soup.At(s.home(player.Number).Add(corner)))
	}
}

func (s *State) home(player int) image.Point {
	return homes[player-1].Add(s.shift).Mod(image.Rect(0, 0, Size, Size))
}
