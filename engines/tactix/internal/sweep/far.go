package sweep

import (
	"math"
	"math/bits"

	"botarcade/engines/tactix/internal/block"
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/region"
)

// maxSmallPart is the size up to which a far part is valued by the game's definition.
const maxSmallPart = 11

// farParts values the pieces that come loose. They lie among the high tokens that do not touch the low region.
type farParts []farPart

type farPart struct {
	tokens  uint64
	toShape region.SetMap
	nimsums []byte // of a small part
	table   *block.Table
}

// farBytes estimates the memory that farParts.solve takes.
func farBytes(s *region.Split) (bytes float64) {
	for _, tokens := range s.FarParts() {
		if bits.OnesCount64(tokens) > maxSmallPart {
			shape, _ := s.Shape(tokens)
			bytes += block.NewPlan(shape, math.Inf(1)).Bytes()
		}
	}
	return bytes
}

func (f *farParts) solve(b *budget.Budget, s *region.Split, workers int) (err error) {
	for _, tokens := range s.FarParts() {
		shape, toShape := s.Shape(tokens)
		part := farPart{tokens: tokens, toShape: toShape}
		if len(shape.Cells) > maxSmallPart {
			part.table, err = block.NewPlan(shape, math.Inf(1)).Tabulate(b, workers)
			if err != nil {
				return err
			}
		} else {
			var moves []int
			for _, taken := range s.CutSets {
				if taken&^tokens == 0 {
					moves = append(moves, int(toShape.Of(taken)))
				}
			}
			part.nimsums = subsetNimsums(len(shape.Cells), moves)
		}
		*f = append(*f, part)
	}
	return nil
}

func (f farParts) value(loose uint64) (nimsum byte) {
	for i := range f {
		part := &f[i]
		switch set := loose & part.tokens; {
		case set == 0:
		case part.table == nil:
			nimsum ^= part.nimsums[part.toShape.Of(set)]
		default:
			nimsum ^= byte(part.table.Value(part.toShape.Of(set)))
		}
	}
	return nimsum
}

func (f *farParts) close() {
	for _, part := range *f {
		if part.table != nil {
			part.table.Close()
		}
	}
	*f = nil
}

// farCache remembers recent values, each with its whole set. Most loose pieces are small, and come up again and again.
type farCache [1 << farCacheBits]struct {
	loose  uint64
	nimsum byte
}

const farCacheBits = 12

func (c *farCache) value(f farParts, loose uint64) byte {
	entry := &c[loose*0x9e3779b97f4a7c15>>(64-farCacheBits)]
	if entry.loose != loose {
		entry.loose, entry.nimsum = loose, f.value(loose)
	}
	return entry.nimsum
}
