package text

import "bytes"

// signatures are how common binary files begin. The first that fits counts.
var signatures = []struct {
	offset       int
	prefix, kind string
}{
	{0, "\x89PNG", "a PNG image"},
	{0, "\xff\xd8\xff", "a JPEG image"},
	{0, "GIF8", "a GIF image"},
	{0, "BM", "a BMP image"},
	{0, "II*\x00", "a TIFF image"},
	{0, "MM\x00*", "a TIFF image"},
	{8, "WEBP", "a WebP image"},
	{4, "ftyphei", "a HEIC image"},
	{4, "ftypavif", "an AVIF image"},
	{0, "P4\n", "a raw PBM image"},
	{0, "P5\n", "a PGM image"},
	{0, "P6\n", "a PPM image"},
	{30, "[Content_Types].xml", "an Office document"},
	{30, "mimetype", "an OpenDocument file"},
	{0, "\xd0\xcf\x11\xe0", "an Office document"},
	{0, "PK\x03\x04", "a ZIP archive"},
	{0, "PK\x05\x06", "a ZIP archive"},
	{0, "\x1f\x8b", "a gzip file"},
	{0, "BZh", "a bzip2 file"},
	{0, "\xfd7zXZ", "an xz file"},
	{0, "\x28\xb5\x2f\xfd", "a Zstandard file"},
	{0, "7z\xbc\xaf", "a 7-Zip archive"},
	{0, "Rar!", "a RAR archive"},
	{257, "ustar", "a tar archive"},
	{0, "\x7fELF", "a Linux executable"},
	{0, "\xcf\xfa\xed\xfe", "a macOS executable"},
	{0, "\xca\xfe\xba\xbe", "a Java class or a macOS executable"},
	{0, "MZ", "a Windows executable"},
	{0, "\x00asm", "a WebAssembly module"},
	{0, "SQLite format", "an SQLite database"},
	{0, "\x00\x05\x16\x07", "macOS metadata about another file"},
}

// BinaryKind names the kind of a binary file, such as "a PNG image". It returns
// "" for text, and for a kind that it does not know.
func BinaryKind(data []byte) string {
	if bytes.HasPrefix(data, []byte("%PDF-")) {
		return "a PDF document"
	}
	// Text may begin with the same letters, but has no control characters.
	head := data[:min(len(data), 512)]
	if !bytes.ContainsFunc(head, func(c rune) bool { return c < '\t' || c > '\r' && c < 0x1a }) {
		return ""
	}
	for _, s := range signatures {
		if bytes.HasPrefix(head[min(len(head), s.offset):], []byte(s.prefix)) {
			return s.kind
		}
	}
	return ""
}
