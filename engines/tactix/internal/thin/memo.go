package thin

import (
	"slices"

	"botarcade/engines/tactix/internal/budget"
)

// A set of tokens is a word of hash and then a bit for each token. The hash is
// the xor of a random word for each member, so xor on sets keeps it up to date.
type set []uint64

func (s set) has(token int32) bool { return s[1+token>>6]>>(token&63)&1 != 0 }

// memo maps sets to values. It compares whole sets, so no answer rests on a hash.
type memo struct {
	budget *budget.Budget
	width  int // words in a set
	// slots holds 16 bits of hash, the value, and the set's number plus one.
	slots budget.Array[uint64]
	sets  budget.Array[uint64]
	count int
}

const tagMask = 0xffff << 48

func (m *memo) find(s set) (uint16, bool) {
	slots := m.slots.Items
	for i := int(s[0] & uint64(len(slots)-1)); slots[i] != 0; i = (i + 1) & (len(slots) - 1) {
		if slot := slots[i]; (slot^s[0])&tagMask == 0 && slices.Equal(m.set(slot), s) {
			return uint16(slot >> 32), true
		}
	}
	return 0, false
}

func (m *memo) set(slot uint64) set {
	return m.sets.Items[int(uint32(slot)-1)*m.width:][:m.width]
}

func (m *memo) put(s set, value uint16) error {
	if m.count*m.width == len(m.sets.Items) {
		if err := m.grow(); err != nil {
			return err
		}
	}
	copy(m.sets.Items[m.count*m.width:], s)
	m.count++
	m.link(s[0], s[0]&tagMask|uint64(value)<<32|uint64(m.count))
	return nil
}

func (m *memo) link(hash, slot uint64) {
	slots := m.slots.Items
	i := int(hash & uint64(len(slots)-1))
	for slots[i] != 0 {
		i = (i + 1) & (len(slots) - 1)
	}
	slots[i] = slot
}

func (m *memo) grow() error {
	room := max(1024, 2*int64(m.count))
	if room >= 1<<32 {
		return budget.ErrMemory
	}
	sets, err := budget.Make[uint64](m.budget, room*int64(m.width))
	if err != nil {
		return err
	}
	copy(sets.Items, m.sets.Items)
	m.sets.Free()
	m.sets = sets
	slots, err := budget.Make[uint64](m.budget, 2*room)
	if err != nil {
		return err
	}
	old := m.slots
	defer old.Free()
	m.slots = slots
	for i, slot := range old.Items {
		if slot != 0 {
			m.link(m.set(slot)[0], slot)
		}
		if i%(1<<16) == 0 && m.budget.Err() != nil {
			return m.budget.Err()
		}
	}
	return nil
}

func (m *memo) free() {
	m.slots.Free()
	m.sets.Free()
}
