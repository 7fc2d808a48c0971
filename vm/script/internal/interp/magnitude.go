package interp

import (
	"cmp"
	"math/big"
	"math/bits"
)

// magnitude is a natural number, with its lowest word first. An operand has no
// zeros at its top, and a result may.
type magnitude []big.Word

func (a magnitude) trimmed() magnitude {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// word is 0 above the top.
func (a magnitude) word(i int) uint {
	if i < len(a) {
		return uint(a[i])
	}
	return 0
}

func (a magnitude) compare(b magnitude) int {
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	for i := len(a) - 1; i >= 0; i-- {
		if a[i] != b[i] {
			return cmp.Compare(a[i], b[i])
		}
	}
	return 0
}

func (a magnitude) remainder(divisor big.Word) (rest uint) {
	for i := len(a) - 1; i >= 0; i-- {
		_, rest = bits.Div(rest, uint(a[i]), uint(divisor))
	}
	return rest
}

func (h *heap) and(a, b magnitude) magnitude {
	z := h.digits.take(min(len(a), len(b)))
	for i := range z {
		z[i] = a[i] & b[i]
	}
	return z
}

// andNegated is a & -b.
func (h *heap) andNegated(a, b magnitude) magnitude {
	z := h.digits.take(len(a))
	var negated, borrow uint
	for i := range z {
		negated, borrow = bits.Sub(0, b.word(i), borrow)
		z[i] = a[i] & big.Word(negated)
	}
	return z
}

func (h *heap) or(a, b magnitude) magnitude {
	z := h.digits.take(max(len(a), len(b)))
	for i := range z {
		z[i] = big.Word(a.word(i) | b.word(i))
	}
	return z
}

func (h *heap) xor(a, b magnitude) magnitude {
	z := h.digits.take(max(len(a), len(b)))
	for i := range z {
		z[i] = big.Word(a.word(i) ^ b.word(i))
	}
	return z
}

func (h *heap) plus(a, b magnitude) magnitude {
	z := h.digits.take(max(len(a), len(b)) + 1)
	var sum, carry uint
	for i := range z {
		sum, carry = bits.Add(a.word(i), b.word(i), carry)
		z[i] = big.Word(sum)
	}
	return z
}

// minus takes a b that is no greater than a.
func (h *heap) minus(a, b magnitude) magnitude {
	z := h.digits.take(len(a))
	var difference, borrow uint
	for i := range z {
		difference, borrow = bits.Sub(uint(a[i]), b.word(i), borrow)
		z[i] = big.Word(difference)
	}
	return z
}

func (h *heap) shiftLeft(a magnitude, n uint) magnitude {
	whole, part := int(n/bits.UintSize), n%bits.UintSize
	z := h.digits.take(whole + len(a) + 1)
	clear(z[:whole])
	var carry big.Word
	for i, word := range a {
		z[whole+i] = word<<part | carry
		carry = word >> (bits.UintSize - part)
	}
	z[len(z)-1] = carry
	return z
}

func (h *heap) shiftRight(a magnitude, n uint) magnitude {
	a = a[min(n/bits.UintSize, uint(len(a))):]
	z, part := h.digits.take(len(a)), n%bits.UintSize
	var carry big.Word
	for i := len(a) - 1; i >= 0; i-- {
		z[i] = a[i]>>part | carry
		carry = a[i] << (bits.UintSize - part)
	}
	return z
}
