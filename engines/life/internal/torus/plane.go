package torus

// A plane holds a bit for each cell, cut into upright strips 16 cells wide. A
// word is four rows of a strip, the upper row in the low bits, so four words
// make a 16x16 tile: one AVX2 register.
const (
	tileSide   = 16
	tiles      = Size / tileSide // across the board, and down a strip
	tileWords  = 4
	stripWords = tiles * tileWords
	margin     = tileWords // a whole tile, which keeps the tiles aligned
)

// strip has a margin at either end. In a plane of live cells the margins repeat
// the rows of the other end, so that a kernel need not wrap.
type strip [margin + stripWords + margin]uint64

type plane [tiles]strip

// tileSet has a word for each strip, and in it a bit for each tile.
type tileSet [tiles]uint32

// locate takes wrapped coordinates.
func (p *plane) locate(x, y int) (word *uint64, shift uint) {
	return &p[uint(x)/tileSide%tiles][margin+uint(y)/4%stripWords], uint(y)%4*tileSide + uint(x)%tileSide
}

func (p *plane) bit(x, y int) uint64 {
	word, shift := p.locate(x, y)
	return *word >> shift & 1
}

func (p *plane) set(x, y int) {
	word, shift := p.locate(x, y)
	*word |= 1 << shift
}

func (p *plane) unset(x, y int) {
	word, shift := p.locate(x, y)
	*word &^= 1 << shift
}

// column returns the cell above x, y in bit 0, that cell in bit 16, and the one below in bit 32.
func (p *plane) column(x, y int) uint64 {
	s, top := &p[uint(x)/tileSide%tiles], 4*margin+uint(y)%Size-1
	shift := top%4*tileSide + uint(x)%tileSide
	return (s[top/4]>>shift | s[top/4+1]<<1<<(63-shift)) & 0x1_0001_0001
}

// row returns 16 cells of a strip, the leftmost in bit 0.
func (s *strip) row(y int) uint16 {
	return uint16(s[margin+uint(y)/4%stripWords] >> (uint(y) % 4 * tileSide))
}

func (s *strip) joinEnds() {
	s[margin-1] = s[margin+stripWords-1]
	s[margin+stripWords] = s[margin]
}
