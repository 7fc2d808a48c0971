package region

import (
	"math/bits"
	"sync/atomic"

	"botarcade/engines/tactix/internal/budget"
)

// SlotBytes is the size of a slot of an Index.
const SlotBytes = 16

// Index maps a set of high tokens to a word that is never 0. A slot holds the
// whole set, so no answer rests on a hash. Any number of goroutines may find and
// put at once; it grows only while none does.
type Index struct {
	slots budget.Array[uint64] // a set plus one, then its word
}

func (x *Index) home(set uint64) int {
	slot, _ := bits.Mul64((set^set>>23)*0x9e3779b97f4a7c15, uint64(len(x.slots.Items)/2))
	return int(slot) * 2
}

func (x *Index) next(i int) int {
	if i+2 == len(x.slots.Items) {
		return 0
	}
	return i + 2
}

// Touch reads a set's slot, with no branch on the result, so that the cache misses of many overlap.
func (x *Index) Touch(set uint64) { atomic.LoadUint64(&x.slots.Items[x.home(set)]) }

// Find returns 0 for a set that is absent, or is still being put.
func (x *Index) Find(set uint64) uint64 {
	slots := x.slots.Items
	for i := x.home(set); ; i = x.next(i) {
		switch atomic.LoadUint64(&slots[i]) {
		case set + 1:
			return atomic.LoadUint64(&slots[i+1])
		case 0:
			return 0
		}
	}
}

// Put needs a free slot. Two words for one set mean the same, so either may stay.
func (x *Index) Put(set, word uint64) {
	slots := x.slots.Items
	for i := x.home(set); ; i = x.next(i) {
		if atomic.LoadUint64(&slots[i]) == 0 {
			atomic.CompareAndSwapUint64(&slots[i], 0, set+1)
		}
		if atomic.LoadUint64(&slots[i]) == set+1 {
			atomic.StoreUint64(&slots[i+1], word)
			return
		}
	}
}

// Resize makes room for so many slots.
func (x *Index) Resize(b *budget.Budget, slots int64) error {
	grown, err := budget.Make[uint64](b, 2*slots)
	if err != nil {
		return err
	}
	old := x.slots
	defer old.Free()
	x.slots = grown
	for i := 0; i < len(old.Items); i += 2 {
		if old.Items[i] != 0 {
			x.Put(old.Items[i]-1, old.Items[i+1])
		}
	}
	return nil
}

// Free gives the memory back.
func (x *Index) Free() { x.slots.Free() }
