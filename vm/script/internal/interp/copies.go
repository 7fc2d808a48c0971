package interp

// copies maps the identities of containers to their copies. A bot's whole memory
// passes through it after each turn, where Go's map would take most of the time.
type copies struct {
	heap *heap
	// slots holds keys and values in turn, by open addressing. Its length is a power of two.
	slots []Value
	count int
}

// slot returns where a key is, or where it belongs.
func (c *copies) slot(key Value) int {
	mask := len(c.slots) - 1
	i := int(mix(uint64(uintptr(key.p))+key.n)) << 1 & mask
	for c.slots[i].bound() && c.slots[i] != key {
		i = (i + 2) & mask
	}
	return i
}

// get returns the zero Value for a container without a copy.
func (c *copies) get(original Value) Value {
	if c.count == 0 {
		return Value{}
	}
	return c.slots[c.slot(original.identity())+1]
}

func (c *copies) put(original, made Value) {
	c.count++
	if 3*c.count > len(c.slots) {
		old := c.slots
		c.slots = c.heap.newItems(max(32, 4*len(old)))
		clear(c.slots)
		for i := 0; i < len(old); i += 2 {
			if old[i].bound() {
				c.set(old[i], old[i+1])
			}
		}
	}
	c.set(original.identity(), made)
}

func (c *copies) set(key, value Value) {
	i := c.slot(key)
	c.slots[i], c.slots[i+1] = key, value
}
