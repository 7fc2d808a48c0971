package watch

import (
	"hash/maphash"
	"io"
	"os"
	"time"

	"botarcade/vm/text"
)

const (
	// coarseClock covers file systems whose timestamps cannot tell two saves apart.
	coarseClock = 3 * time.Second
	// maxHashed is beyond any file that the app accepts.
	maxHashed = 65 << 20
)

var seed = maphash.MakeSeed()

type content struct {
	readable bool
	size     int64
	hash     uint64
}

// file is what was last reported about one path.
type file struct {
	path       string
	content    content
	info       os.FileInfo
	emptySince time.Time
}

func read(path string) (content, os.FileInfo) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return content{}, nil
	}
	f, err := text.Open(path)
	if err != nil {
		return content{}, nil
	}
	defer f.Close()
	var hash maphash.Hash
	hash.SetSeed(seed)
	size, err := io.Copy(&hash, io.LimitReader(f, maxHashed))
	if err != nil {
		return content{}, nil
	}
	return content{readable: true, size: size, hash: hash.Sum64()}, info
}

// changed reports new content once. Without a hint it trusts an unchanged, old timestamp.
func (f *file) changed(hinted bool, gap time.Duration) bool {
	if !hinted && f.emptySince.IsZero() && f.looksUntouched() {
		return false
	}
	var now content
	now, f.info = read(f.path)
	if now != f.content && now.size == 0 {
		if f.emptySince.IsZero() {
			f.emptySince = time.Now()
		}
		if time.Since(f.emptySince) < gap {
			return false
		}
	}
	differs := now != f.content
	f.content, f.emptySince = now, time.Time{}
	return differs
}

func (f *file) looksUntouched() bool {
	info, err := os.Stat(f.path)
	return err == nil && f.info != nil && os.SameFile(info, f.info) && info.Size() == f.info.Size() &&
		info.ModTime().Equal(f.info.ModTime()) && time.Since(info.ModTime()).Abs() > coarseClock
}
