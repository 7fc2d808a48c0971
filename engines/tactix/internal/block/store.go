package block

import (
	"math/bits"
	"sync"
	"sync/atomic"

	"botarcade/engines/tactix/internal/budget"
)

const slotBytes = 16

// table maps a set of high tokens to a word that is never 0. A slot holds the
// whole set, so no answer rests on a hash. Any number of goroutines may find and
// put at once; it grows only while none does.
type table struct {
	slots budget.Array[uint64] // a set plus one, then its word
	limit int64                // the entries at which it counts as full
	used  atomic.Int64
}

func (t *table) capacity() int64 { return int64(len(t.slots.Items) / 2) }

func (t *table) home(set uint64) int {
	slot, _ := bits.Mul64((set^set>>23)*0x9e3779b97f4a7c15, uint64(t.capacity()))
	return int(slot) * 2
}

func (t *table) next(i int) int {
	if i+2 == len(t.slots.Items) {
		return 0
	}
	return i + 2
}

// find returns 0 for a set that is absent, or is still being put.
func (t *table) find(set uint64) uint64 {
	slots := t.slots.Items
	for i := t.home(set); ; i = t.next(i) {
		switch atomic.LoadUint64(&slots[i]) {
		case set + 1:
			return atomic.LoadUint64(&slots[i+1])
		case 0:
			return 0
		}
	}
}

// put needs a free slot. Two words for one set mean the same, so either may stay.
func (t *table) put(set, word uint64) {
	slots := t.slots.Items
	for i := t.home(set); ; i = t.next(i) {
		if atomic.LoadUint64(&slots[i]) == 0 {
			atomic.CompareAndSwapUint64(&slots[i], 0, set+1)
		}
		if atomic.LoadUint64(&slots[i]) == set+1 {
			atomic.StoreUint64(&slots[i+1], word)
			return
		}
	}
}

// resize makes room for so many slots.
func (t *table) resize(b *budget.Budget, slots, limit int64) error {
	grown, err := budget.Make[uint64](b, 2*slots)
	if err != nil {
		return err
	}
	old := t.slots
	defer old.Free()
	t.slots, t.limit = grown, limit
	for i := 0; i < len(old.Items); i += 2 {
		if old.Items[i] != 0 {
			t.put(old.Items[i]-1, old.Items[i+1])
		}
	}
	return nil
}

// arena holds the blocks, in slabs that each belong to one worker while they fill.
// A block's address is its slab's number times 2^32, plus its offset.
type arena struct {
	mutex sync.Mutex
	owned []budget.Array[byte]
	slabs atomic.Pointer[[][]byte]
}

// add returns the address of a slab's first block.
func (a *arena) add(slab budget.Array[byte]) uint64 {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.owned = append(a.owned, slab)
	var slabs [][]byte
	if known := a.slabs.Load(); known != nil {
		slabs = *known // readers never look past their own length
	}
	slabs = append(slabs, slab.Items)
	a.slabs.Store(&slabs)
	return uint64(len(slabs)-1)<<32 | margin
}

func (a *arena) at(address uint64, size int) []byte {
	return (*a.slabs.Load())[address>>32][uint32(address):][:size]
}

func (a *arena) free() {
	for i := range a.owned {
		a.owned[i].Free()
	}
}
