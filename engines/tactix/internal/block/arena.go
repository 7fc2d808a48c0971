package block

import (
	"sync"
	"sync/atomic"

	"botarcade/engines/tactix/internal/budget"
)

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
