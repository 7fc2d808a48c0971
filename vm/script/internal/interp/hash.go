package interp

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"unsafe"

	"go.starlark.net/starlark"
)

// A key has two hashes. The priced one is the same in every process, and collides
// where the library's does: it decides what a search costs, and nothing else. The
// other one places the key in a table, and is seeded so that no script can aim at it.
type hashes struct {
	// word is equal for equal keys. For an int64 it is the number.
	word   uint64
	priced uint32
	// hashable is false if the key cannot be one.
	hashable bool
}

const (
	hashSteps = 2
	// longKey is the length from which a string costs more to hash.
	longKey = 12
	golden  = 0x9e3779b97f4a7c15
)

var hashSeed = rand.Uint64()

func mix(word uint64) uint64 {
	hi, lo := bits.Mul64(word^hashSeed, golden)
	return hi ^ lo
}

// spread gives a hash that is never 0, and keeps neighbouring numbers in different buckets.
func spread(word uint64) uint32 { return uint32((word+mix(word>>16))*golden>>32) | 1 }

func pricedInt(n int64) uint32 {
	if n < math.MinInt32 {
		n = -n
	}
	return pricedWord(uint64(n))
}

func pricedWord(word uint64) uint32 { return 12582917 * uint32(word+3) }

func stableHash(text string) uint32 {
	return crc32.ChecksumIEEE(unsafe.Slice(unsafe.StringData(text), len(text)))
}

func (v Value) textHash() uint32 {
	if v.upper() != 0 {
		return v.upper()
	}
	if v.length() >= longKey {
		return stableHash(v.text())
	}
	hash, text := uint32(2166136261), v.text()
	for i := range len(text) {
		hash = (hash ^ uint32(text[i])) * 16777619
	}
	return hash
}

// hash pays for hashing a key.
func (r *Run) hash(key Value, depth int) hashes {
	r.spend(hashSteps)
	var priced uint32
	switch key.kind() {
	case kindInt:
		return hashes{key.n, pricedInt(key.int()), true}
	case kindTuple, kindHostTuple:
		return r.hashTuple(key, depth)
	case kindBytes:
		r.spend(hashSteps)
		fallthrough
	case kindString:
		if key.length() >= longKey {
			r.scan(key.length())
		}
		priced = key.textHash()
	case kindWide, kindBig:
		return hashInteger(key)
	case kindFloat:
		return r.hashFloat(key.float())
	case kindBool, kindNone:
		priced = uint32(key.n)
	case kindFunction:
		priced = stableHash(key.function().Name())
	case kindBuiltin:
		priced = stableHash(key.builtin().name)
	case kindHost:
		own, err := key.host().Hash()
		if callable, ok := key.host().(starlark.Callable); ok {
			own = stableHash(callable.Name())
		}
		return hashes{uint64(own), own, err == nil}
	default:
		return hashes{}
	}
	return hashesOf(priced)
}

// tupleHashes is where the hashing of n items starts. The priced hash of each is multiplied by a factor that grows.
func tupleHashes(n int) (start hashes, factor uint32) {
	return hashes{uint64(n), 0x345678, true}, 1000003
}

func factorStep(n int) uint32 { return 82520 + 2*uint32(n) }

func (r *Run) hashTuple(key Value, depth int) hashes {
	r.checkDepth(depth)
	n := key.length()
	all, factor := tupleHashes(n)
	for i := range n {
		var one hashes
		if item := r.item(key, i); item.isInt() {
			r.spend(hashSteps)
			one = hashes{item.n, pricedInt(item.int()), true}
		} else {
			one = r.hash(item, depth+1)
			all.hashable = all.hashable && one.hashable
		}
		all.word = mix(all.word) + one.word
		all.priced ^= one.priced * factor
		factor += factorStep(n)
	}
	return all
}

// maxPlainSteps bounds the hashing that is done before it is paid for, and with that the nesting.
const maxPlainSteps = hashSteps * maxValueDepth

// hashPlainTuple is hash for a tuple of the common kinds, and adds its price to spent.
// For any other, or if it gives up, the sum is above maxPlainSteps.
func hashPlainTuple(key Value, spent int) (all hashes, steps int) {
	n := key.length()
	all, factor := tupleHashes(n)
	steps = spent + hashSteps
	for i := 0; i < n && steps <= maxPlainSteps; i++ {
		var one hashes
		switch item := key.tupleItem(i); {
		case item.isInt():
			one = hashes{item.n, pricedInt(item.int()), true}
			steps += hashSteps
		case item.is(kindTuple):
			one, steps = hashPlainTuple(item, steps)
		case item.is(kindString) && item.length() <= maxSlabText:
			one = hashesOf(item.textHash())
			steps += hashSteps + item.length()/16
		case item.isBool() || item.isNone():
			one = hashesOf(uint32(item.n))
			steps += hashSteps
		case item.bits() > 0:
			one = hashInteger(item)
			steps += hashSteps
		default:
			return all, enormous
		}
		all.word = mix(all.word) + one.word
		all.priced ^= one.priced * factor
		factor += factorStep(n)
	}
	return all, steps
}

// hashesOf is for a key that has no better word than its priced hash.
func hashesOf(priced uint32) hashes { return hashes{uint64(priced) << 16, priced, true} }

func hashInteger(key Value) hashes {
	if key.isInt() {
		return hashes{key.n, pricedInt(key.int()), true}
	}
	if key.is(kindWide) {
		w := key.wide()
		return hashes{mix(w.hi) + w.lo, pricedWord(w.abs().lo), true}
	}
	words := key.words()
	var all uint64
	for _, word := range words {
		all = mix(all) + uint64(word)
	}
	return hashes{all, pricedWord(uint64(words[0])), true}
}

// hashFloat hashes a whole number as the equal integer.
func (r *Run) hashFloat(f float64) hashes {
	switch {
	case math.IsNaN(f) || math.IsInf(f, 0):
		return hashes{1618033, 1618033, true}
	case math.Abs(f) >= 1<<63:
		whole, _ := big.NewFloat(f).Int(nil)
		return hashInteger(r.newInteger(whole))
	case f == math.Trunc(f):
		return hashInteger(intValue(int64(f)))
	}
	return hashes{math.Float64bits(f), pricedInt(int64(f)), true}
}

// keyHash is what a table knows of a key.
type keyHash struct {
	// hash places the key. It is 0 for a value that cannot be one.
	hash, priced uint32
	// steps is the price of hashing it.
	steps uint32
}

func hashOfInt(key Value) keyHash { return keyHash{spread(key.n), pricedInt(key.int()), hashSteps} }

// hashKey is hash for a whole key.
func (r *Run) hashKey(key Value) keyHash {
	if key.isInt() {
		r.spend(hashSteps)
		return hashOfInt(key)
	}
	if key.isWord() {
		r.spend(hashSteps)
		priced := key.textHash()
		return keyHash{spread(hashesOf(priced).word), priced, hashSteps}
	}
	if key.is(kindTuple) && key.length() < maxPlainSteps/hashSteps {
		if all, steps := hashPlainTuple(key, 0); steps <= maxPlainSteps {
			r.spend(steps)
			return keyHash{spread(all.word), all.priced, uint32(steps)}
		}
	}
	before := r.used()
	all := r.hash(key, 0)
	h := keyHash{priced: all.priced, steps: uint32(min(r.used()-before, enormous))}
	if all.hashable {
		h.hash = spread(all.word)
	}
	return h
}

// hashAgain hashes a key whose hashing has been paid for.
func (r *Run) hashAgain(key Value) keyHash {
	fuel := r.fuel
	r.fuel = math.MaxInt
	h := r.hashKey(key)
	r.fuel = fuel
	return h
}

// unhashable returns the reason why a value cannot be a key, or nil.
func (r *Run) unhashable(key Value) error {
	switch k := key.kind(); {
	case k.isTuple():
		for i := range key.length() {
			if err := r.unhashable(r.item(key, i)); err != nil {
				return err
			}
		}
	case k.isMutable():
		return fmt.Errorf("unhashable type: %s", key.typeName())
	case k == kindRange || k == kindHost:
		_, err := r.Export(key).Hash()
		return err
	}
	return nil
}
