package pattern

import (
	"bytes"
	"compress/gzip"
	"io"
	"path/filepath"

	"botarcade/vm/text"
)

const gzipExtension = ".gz"

func (r *reader) unpackedName() string {
	name := filepath.Base(r.file)
	if text.Ext(name) == gzipExtension {
		return name[:len(name)-len(gzipExtension)]
	}
	return name
}

// unpack returns data itself unless it is compressed.
func (r *reader) unpack(data []byte) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return data, nil
	}
	stream, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(stream, MaxFileBytes+1))
	}
	switch {
	case err != nil:
		return nil, r.errorf(0, "the compressed file is damaged or cut short: %v", err)
	case len(data) > MaxFileBytes:
		return nil, r.errorf(0, "the file unpacks to more than the limit of %d MiB", MaxFileBytes>>20)
	}
	return data, nil
}
