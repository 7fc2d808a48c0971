package gcc

const pageWords = 512

// page is a frozen piece of a heap, at about a quarter of its size: most words are
// small integers or pairs made just before, and those take 16 bits. That
// quadruples the checkpoints that a timeline can keep.
type page struct {
	// A code is a kind in its two low bits, and a signed number above them.
	codes [pageWords]int16
	wide  []Value
}

// The kinds of code.
const (
	smallInt  = iota
	nearPair  // the distance back to the pair
	wideIndex // into page.wide
)

const codeLimit = 1 << 13

// pack freezes up to a page of words, which begin at an address.
func pack(words []Value, start uint32) *page {
	p := new(page)
	wide := make([]Value, 0, pageWords)
	for i, v := range words[:min(len(words), pageWords)] {
		switch back := start + uint32(i) - v.address(); {
		case v.isInt() && uint32(v)+codeLimit < 2*codeLimit:
			p.codes[i] = int16(v)<<2 + smallInt
		case v.isPair() && back < codeLimit:
			p.codes[i] = int16(back)<<2 + nearPair
		default:
			p.codes[i] = int16(len(wide))<<2 + wideIndex
			wide = append(wide, v)
		}
	}
	p.wide = append([]Value(nil), wide...)
	return p
}

// word takes an address in the heap.
func (p *page) word(address uint32) Value {
	code := p.codes[address%pageWords]
	n := code >> 2
	switch code & 3 {
	case smallInt:
		return Int(int32(n))
	case nearPair:
		return pairAt(address - uint32(n))
	default:
		return p.wide[n]
	}
}

func (p *page) bytes() int { return 2*pageWords + 128 + 8*cap(p.wide) }
