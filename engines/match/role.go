package match

import "cmp"

// Role tells what a slot holds. It is a noun for messages: "bot", "ghost", "map".
// Slots with the same role take the same files.
type Role string

// The roles of seats.
const (
	RoleBot   Role = "bot"
	RoleGhost Role = "ghost"
)

// Like reports whether two slots have the same role.
func (s Slot) Like(other Slot) bool {
	// A game that declares no roles has its slots grouped by their flags.
	role := func(s Slot) Role { return cmp.Or(s.Role, Role(s.Flag), RoleBot) }
	return s.Seat == other.Seat && role(s) == role(other)
}

// SlotsLike lists the slots that have the same role as slot, itself included.
func (g *Game) SlotsLike(slot int) []int {
	var like []int
	for i, other := range g.Slots {
		if other.Like(g.Slots[slot]) {
			like = append(like, i)
		}
	}
	return like
}
