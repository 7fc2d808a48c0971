package text

import "golang.org/x/text/encoding"

// WideEncoding returns the form of UTF-16 or UTF-32 that Decode reads data in,
// or nil if it is neither. The encoding takes a byte-order mark as a character.
func WideEncoding(data []byte) encoding.Encoding { return wideEncoding(data) }
