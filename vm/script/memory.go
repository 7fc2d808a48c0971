package script

import (
	"context"
	"fmt"
	"strings"

	"go.starlark.net/starlark"

	"botarcade/vm/script/internal/interp"
)

const (
	maxMemoryBytes = 8 << 20
	maxMemoryDepth = 10_000
	// maxThawSteps bounds the hashing that each turn starts with. Ordinary keys never come near it.
	maxThawSteps = 5_000_000

	itemBytes      = 16
	entryBytes     = 64
	containerBytes = 64
)

// image is a bot's memory between turns. Nothing changes it, so clones share it
// and inspectors read it freely. nil is the empty memory.
type image struct {
	root       *container
	containers int
	bytes      int
}

// container stands in an image for a list, tuple, dict or set. Its items are
// immutable values or other containers; those of a dict are keys and values in turn.
type container struct {
	shape interp.Shape
	id    int
	items []starlark.Value
}

func (c *container) String() string        { return Describe(c) }
func (c *container) Type() string          { return [...]string{"list", "tuple", "dict", "set"}[c.shape] }
func (c *container) Freeze()               {}
func (c *container) Truth() starlark.Bool  { return len(c.items) > 0 }
func (c *container) Hash() (uint32, error) { return uint32(c.id), nil }

func (c *container) Contents() (interp.Shape, []starlark.Value) { return c.shape, c.items }

// identity tells containers apart: by pointer, or for a tuple by its storage.
type identity struct {
	pointer starlark.Value
	first   *starlark.Value
	length  int
}

type capturer struct {
	seen    map[identity]*container
	bytes   int
	hashing *interp.Run
	failure *Failure
}

// capture makes the image of a memory, keeping its aliases and cycles.
func capture(ctx context.Context, memory *starlark.Dict) (*image, *Failure) {
	if memory.Len() == 0 {
		return nil, nil
	}
	c := capturer{seen: map[identity]*container{}, hashing: interp.NewRun(ctx, maxThawSteps)}
	root := c.keep(memory, 0)
	if c.failure != nil {
		return nil, c.failure
	}
	return &image{root: root.(*container), containers: len(c.seen), bytes: c.bytes}, nil
}

func (c *capturer) fail(cause Cause, format string, args ...any) {
	if c.failure == nil {
		c.failure = &Failure{Cause: cause, Message: fmt.Sprintf(format, args...)}
	}
}

func (c *capturer) fits(bytes int) bool {
	if c.bytes += bytes; c.bytes > maxMemoryBytes {
		c.fail(OutOfMemory, "out of memory: `memory` holds more than %d MiB", maxMemoryBytes>>20)
	}
	return c.failure == nil
}

func (c *capturer) keep(value starlark.Value, depth int) starlark.Value {
	switch v := value.(type) {
	case starlark.NoneType, starlark.Bool, starlark.Float:
	case starlark.Int:
		if _, small := v.Int64(); !small {
			c.fits(32 + v.BigInt().BitLen()/8)
		}
	case starlark.String:
		// A slice of a string would keep the whole of it alive.
		if c.fits(itemBytes + len(v)) {
			return starlark.String(strings.Clone(string(v)))
		}
	case starlark.Bytes:
		if c.fits(itemBytes + len(v)) {
			return starlark.Bytes(strings.Clone(string(v)))
		}
	case starlark.Tuple:
		if len(v) == 0 {
			return starlark.Tuple(nil)
		}
		return c.keepContainer(identity{first: &v[0], length: len(v)}, interp.TupleShape, v, depth)
	case *starlark.List:
		return c.keepContainer(identity{pointer: v}, interp.ListShape, v, depth)
	case *starlark.Dict:
		return c.keepContainer(identity{pointer: v}, interp.DictShape, v, depth)
	case *starlark.Set:
		return c.keepContainer(identity{pointer: v}, interp.SetShape, v, depth)
	case *interp.Function:
		if !v.Frozen() {
			c.fail(Crashed, "`memory` cannot keep %s, which was made during a turn: define it at the top level", v)
		}
	default:
		if value.Type() != "range" {
			c.fail(Crashed, "`memory` cannot keep a value of type %s: it takes numbers, strings, lists, tuples, dicts and sets", value.Type())
		}
	}
	return value
}

func (c *capturer) keepContainer(id identity, shape interp.Shape, value starlark.Sequence, depth int) starlark.Value {
	if kept, ok := c.seen[id]; ok {
		return kept
	}
	if depth > maxMemoryDepth {
		c.fail(OutOfMemory, "out of memory: `memory` is nested more than %d deep", maxMemoryDepth)
	}
	each := itemBytes
	if shape == interp.DictShape || shape == interp.SetShape {
		each = entryBytes
		if c.failure == nil && c.hashing.PayToCopy(value) != nil {
			c.fail(OutOfSteps, "out of steps: the keys in `memory` take too long to hash")
		}
	}
	if !c.fits(containerBytes + each*value.Len()) {
		return starlark.None
	}
	kept := &container{shape: shape, id: len(c.seen), items: interp.Items(value, value.Len())}
	c.seen[id] = kept
	for i, item := range kept.items {
		kept.items[i] = c.keep(item, depth+1)
	}
	return kept
}

// thaw builds a private, mutable memory from the image.
func (m *image) thaw() *starlark.Dict {
	if m == nil {
		return new(starlark.Dict)
	}
	return make(thawer, m.containers).thaw(m.root).(*starlark.Dict)
}

// thawer holds the containers made so far, by id.
type thawer []starlark.Value

func (t thawer) thaw(value starlark.Value) starlark.Value {
	c, ok := value.(*container)
	if !ok {
		return value
	}
	if t[c.id] != nil {
		return t[c.id]
	}
	// Keys were keys before, so inserting them cannot fail.
	switch c.shape {
	case interp.DictShape:
		dict := starlark.NewDict(len(c.items) / 2)
		t[c.id] = dict
		for i := 0; i < len(c.items); i += 2 {
			_ = dict.SetKey(t.thaw(c.items[i]), t.thaw(c.items[i+1]))
		}
	case interp.SetShape:
		set := starlark.NewSet(len(c.items))
		t[c.id] = set
		for _, item := range c.items {
			_ = set.Insert(t.thaw(item))
		}
	default:
		items := make([]starlark.Value, len(c.items))
		if c.shape == interp.ListShape {
			t[c.id] = starlark.NewList(items)
		} else {
			t[c.id] = starlark.Tuple(items)
		}
		for i, item := range c.items {
			items[i] = t.thaw(item)
		}
	}
	return t[c.id]
}
