package cli

import (
	"testing"

	"botarcade/engines/tournament"
)

func FuzzFlagValues(f *testing.F) {
	for _, flag := range []string{"1.5GiB", "NaN", "2/8"} {
		f.Add([]byte(flag))
	}
	f.Fuzz(func(t *testing.T, flag []byte) {
		var size byteSize
		if size.UnmarshalText(flag) == nil && size < 1 {
			t.Errorf("%q is %d bytes", flag, size)
		}
		var shard tournament.Shard
		if shard.UnmarshalText(flag) == nil && (shard.Index < 1 || shard.Index > shard.Count) {
			t.Errorf("%q is the shard %v", flag, shard)
		}
	})
}
