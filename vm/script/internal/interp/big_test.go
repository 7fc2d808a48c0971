package interp

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

// edgyInteger has long runs of equal bits, so that carries and borrows go far.
func edgyInteger(random *rand.Rand) *big.Int {
	lengths := []uint{0, 1, 31, 63, 64, 65, 127, 128, 129, 191, 192, 256, 361, 511}
	z := new(big.Int)
	for range 1 + random.IntN(3) {
		term := big.NewInt([]int64{1, -1, 1, random.Int64()}[random.IntN(4)])
		z.Add(z, term.Lsh(term, lengths[random.IntN(len(lengths))]))
	}
	return z
}

func TestRun_AgreesWithTheLibraryOnLargeIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		operands := fmt.Sprintf("x, y, n = %v, %v, %d\n", edgyInteger(random), edgyInteger(random), random.IntN(17)*32-random.IntN(2))
		agree(t, operands+`
all = [x + y, x - y, x * y, x & y, x | y, x ^ y, -x, ~x, x & -x, x & ~y, x + y - y, x - x]
result = all, [(z < x, z == x, z in {x: 1}, z in [y, x]) for z in all], "%d %x" % (x, y), str(x)`)
		agree(t, operands+"result = x << n, x >> n")
		agree(t, operands+"result = x >> y")
		agree(t, operands+"result = x % y, x // y")
	}
}
