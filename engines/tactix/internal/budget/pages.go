package budget

import (
	"fmt"
	"unsafe"
)

// heapLimit is the size from which memory comes straight from the system. It
// then goes back at once, and a refusal is an error rather than a crash.
const heapLimit = 1 << 20

// Plain is an element that holds no pointer.
type Plain interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64
}

// Array is zeroed memory that is charged to a budget until it is freed.
type Array[T Plain] struct {
	Items  []T
	budget *Budget
	bytes  int64
	mapped []byte
}

// Make allocates n elements.
func Make[T Plain](b *Budget, n int64) (Array[T], error) {
	bytes := n * int64(unsafe.Sizeof(T(0)))
	if int64(int(bytes)) != bytes {
		return Array[T]{}, ErrMemory
	}
	if err := b.Reserve(bytes); err != nil {
		return Array[T]{}, err
	}
	if bytes < heapLimit {
		return Array[T]{Items: make([]T, n), budget: b, bytes: bytes}, nil
	}
	mapped, err := mapPages(int(bytes))
	if err != nil {
		b.Release(bytes)
		return Array[T]{}, fmt.Errorf("%w (%w)", ErrMemory, err)
	}
	items := unsafe.Slice((*T)(unsafe.Pointer(&mapped[0])), n)
	return Array[T]{Items: items, budget: b, bytes: bytes, mapped: mapped}, nil
}

// Borrow charges memory that the caller already has, as it is.
func Borrow(b *Budget, items []byte) (Array[byte], error) {
	if err := b.Reserve(int64(len(items))); err != nil {
		return Array[byte]{}, err
	}
	return Array[byte]{Items: items, budget: b, bytes: int64(len(items))}, nil
}

// Free gives the memory back. Nothing may refer to Items afterwards.
func (a *Array[T]) Free() {
	if a.mapped != nil {
		unmapPages(a.mapped)
	}
	if a.budget != nil {
		a.budget.Release(a.bytes)
	}
	*a = Array[T]{}
}
