package sweep

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

const (
	lanes = 64 // the rows of a strip, and the columns of a tile

	// A chunk is four quarters of 32 values. The first three have a byte a value,
	// and the top two bits of those bytes hold the values of the fourth.
	quarter     = 32
	chunkValues = 4 * quarter
	chunkBytes  = 3 * quarter

	// One pass tells apart a window of values, by a bit in one of four bytes: the planes.
	planes = 4
	window = 8 * planes
	// noValue lies in no window, whatever nimsum is xored in.
	noValue = 0x40
)

// source is a packed row, and what to xor its values with. The assembly knows this layout, and the next two.
type source struct {
	packed *byte
	xor    byte
}

// feed is one move into a panel, with a term for each column.
type feed struct {
	panel *byte
	terms *term
}

// tile is the work of settling up to 64 columns of a strip.
type tile struct {
	values []byte // the strip's own panel
	// seen has what moves within the column reach, by plane, column and lane.
	seen  []byte
	feeds []feed
	// terms and starts are the layout's.
	terms      []term
	starts     []uint32
	first, end int // columns
	base       byte
}

// kernel is the arithmetic on rows and panels.
type kernel interface {
	pack(packed, values []byte)
	// unpack may prefetch as much from ahead as it reads.
	unpack(values []byte, from source, ahead *byte)
	// transpose mirrors a square of 64 bytes a side on its diagonal.
	transpose(to []byte, toStride int, from []byte, fromStride int)
	// mark sets seen, for each 64 columns four planes, to the values in the window at base that
	// the sources have from a byte offset on. It may prefetch from as many sources ahead.
	mark(seen []byte, sources, ahead []source, offset int, base byte)
	// settle raises each value that stands at the tile's base by the least one in the window that no move leads to.
	settle(t *tile)
}

func fastestKernel() kernel {
	all := kernels()
	return all[len(all)-1]
}

// alignedBytes allocates memory that starts on a cache line.
func alignedBytes(n int) []byte {
	memory := make([]byte, n+63)
	return memory[-uintptr(unsafe.Pointer(&memory[0]))&63:][:n]
}

func packedValue(packed []byte, column int) byte {
	chunk, i := packed[column/chunkValues*chunkBytes:], column%chunkValues
	if i < chunkBytes {
		return chunk[i] & 63
	}
	return chunk[i-3*quarter]>>6 | chunk[i-2*quarter]>>6<<2 | chunk[i-quarter]>>6<<4
}

// portableKernel works on eight bytes at a time where it can.
type portableKernel struct{}

const eachByte = 0x0101010101010101

var words = binary.LittleEndian

func (portableKernel) pack(packed, values []byte) {
	for ; len(values) > 0; packed, values = packed[chunkBytes:], values[chunkValues:] {
		for i := 0; i < chunkBytes; i += 8 {
			fourth := words.Uint64(values[chunkBytes+i%quarter:]) >> (i / quarter * 2)
			words.PutUint64(packed[i:], words.Uint64(values[i:])|fourth&(3*eachByte)<<6)
		}
	}
}

func (portableKernel) unpack(values []byte, from source, _ *byte) {
	packed, xor := unsafe.Slice(from.packed, len(values)/chunkValues*chunkBytes), uint64(from.xor)*eachByte
	for ; len(values) > 0; packed, values = packed[chunkBytes:], values[chunkValues:] {
		for i := 0; i < quarter; i += 8 {
			var fourth uint64
			for part := range 3 {
				word := words.Uint64(packed[part*quarter+i:])
				words.PutUint64(values[part*quarter+i:], word&(63*eachByte)^xor)
				fourth |= word >> 6 & (3 * eachByte) << (2 * part)
			}
			words.PutUint64(values[chunkBytes+i:], fourth^xor)
		}
	}
}

func (portableKernel) transpose(to []byte, toStride int, from []byte, fromStride int) {
	swap := func(a, b uint64, shift uint, mask uint64) (uint64, uint64) {
		differing := (a>>shift ^ b) & mask
		return a ^ differing<<shift, b ^ differing
	}
	for y := 0; y < lanes; y += 8 {
		for x := 0; x < lanes; x += 8 {
			var w [8]uint64
			for i := range w {
				w[i] = words.Uint64(from[(y+i)*fromStride+x:])
			}
			for i := range 4 {
				w[i], w[i+4] = swap(w[i], w[i+4], 32, 0x00000000ffffffff)
			}
			for _, i := range [...]int{0, 1, 4, 5} {
				w[i], w[i+2] = swap(w[i], w[i+2], 16, 0x0000ffff0000ffff)
			}
			for i := 0; i < 8; i += 2 {
				first, second := swap(w[i], w[i+1], 8, 0x00ff00ff00ff00ff)
				words.PutUint64(to[(x+i)*toStride+y:], first)
				words.PutUint64(to[(x+i+1)*toStride+y:], second)
			}
		}
	}
}

// valueBits has, for each xor, the bit of each value that it puts in the window, and 0 for the others.
var valueBits = func() (tables [2 * window][256]uint32) {
	for xor := range tables {
		for value := range window {
			tables[xor][value^xor] = 1 << value
		}
	}
	return tables
}()

// reach collects a bit for each value in the window, lane by lane. It reads four lots of values at a time.
type reach struct {
	sets    [lanes]uint32
	values  [4]*[lanes]byte
	tables  [4]*[256]uint32
	waiting int
}

func (r *reach) add(values *[lanes]byte, xor byte) {
	r.values[r.waiting], r.tables[r.waiting] = values, &valueBits[xor]
	r.advance()
}

func (r *reach) advance() {
	r.waiting++
	if r.waiting < len(r.values) {
		return
	}
	r.waiting = 0
	a, b, c, d := r.values[0], r.values[1], r.values[2], r.values[3]
	aBits, bBits, cBits, dBits := r.tables[0], r.tables[1], r.tables[2], r.tables[3]
	// Indexing once here keeps the nil checks out of the loop.
	_, _, _, _, _, _, _, _ = a[0], b[0], c[0], d[0], aBits[0], bBits[0], cBits[0], dBits[0]
	for i := range r.sets {
		r.sets[i] |= aBits[a[i]] | bBits[b[i]] | cBits[c[i]] | dBits[d[i]]
	}
}

func (r *reach) finish() {
	for r.waiting > 0 {
		r.values[r.waiting], r.tables[r.waiting] = r.values[0], r.tables[0]
		r.advance()
	}
}

func (k portableKernel) mark(seen []byte, sources, _ []source, offset int, base byte) {
	values := new([4][chunkValues]byte)
	for ; len(seen) > 0; offset += chunkBytes {
		var halves [chunkValues / lanes]reach
		for i, from := range sources {
			chunk := values[i%len(values)][:]
			k.unpack(chunk, from.skip(offset), nil)
			halves[0].add((*[lanes]byte)(chunk), base)
			halves[1].add((*[lanes]byte)(chunk[lanes:]), base)
		}
		for half := range halves {
			halves[half].finish()
			for plane := range planes {
				for i, set := range &halves[half].sets {
					seen[i] = byte(set >> (8 * plane))
				}
				seen = seen[lanes:]
			}
		}
	}
}

func (s source) skip(offset int) source {
	return source{(*byte)(unsafe.Add(unsafe.Pointer(s.packed), offset)), s.xor}
}

func (portableKernel) settle(t *tile) {
	for column := t.first; column < t.end; column++ {
		var reached reach
		for plane := range planes {
			for lane, set := range t.seen[(plane*lanes+column-t.first)*lanes:][:lanes] {
				reached.sets[lane] |= uint32(set) << (8 * plane)
			}
		}
		for _, f := range t.feeds {
			if move := unsafe.Slice(f.terms, column+1)[column]; move != 0 {
				reached.add((*[lanes]byte)(unsafe.Add(unsafe.Pointer(f.panel), move.offset())), move.xor()^t.base)
			}
		}
		for _, move := range t.terms[t.starts[column]:t.starts[column+1]] {
			reached.add((*[lanes]byte)(t.values[move.offset():]), move.xor()^t.base)
		}
		reached.finish()
		values := t.values[panelOffset(column):][:lanes]
		for lane, value := range values {
			if value == t.base {
				values[lane] += byte(bits.TrailingZeros32(^reached.sets[lane]))
			}
		}
	}
}
