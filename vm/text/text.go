// Package text is the one way in for text files. It undoes what editors and
// operating systems do to them, so that parsers see UTF-8 with "\n" line ends.
package text

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"botarcade/vm"
)

var (
	lineEnds  = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
	oddSpaces = strings.NewReplacer("\u00a0", " ", "\u2007", " ", "\u202f", " ", "\ufeff", "", "\u200b", "")
)

// Decode returns data as UTF-8 with "\n" line ends, plain spaces for
// non-breaking ones, and no byte-order marks. It reads UTF-8, UTF-16 and
// UTF-32, takes other bytes as Windows-1252, and refuses binary data with a
// vm.Diagnostic on the file called name.
func Decode(name string, data []byte) (string, error) {
	decoded, err := DecodeExact(name, data)
	return oddSpaces.Replace(decoded), err
}

// DecodeExact is Decode that keeps non-breaking and zero-width spaces, for a
// language in whose strings they may be data.
func DecodeExact(name string, data []byte) (string, error) {
	if kind := BinaryKind(data); kind != "" {
		return "", vm.Errorf(vm.Pos{File: name}, "this is %s, not a text file", kind)
	}
	if wide := wideEncoding(data); wide != nil {
		narrow, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return "", vm.Errorf(vm.Pos{File: name}, "cannot decode the text: %v", err)
		}
		data = narrow
	}
	data = bytes.TrimSuffix(data, []byte{0x1a}) // the DOS end-of-file mark
	decoded := lineEnds.Replace(strings.TrimLeft(ToUTF8(string(data)), "\ufeff"))
	if at := strings.IndexByte(decoded, 0); at >= 0 {
		pos := vm.Pos{File: name, Line: 1 + strings.Count(decoded[:at], "\n")}
		return "", vm.Errorf(pos, "this is not a text file: it holds a NUL byte")
	}
	if strings.HasPrefix(decoded, `{\rtf`) {
		return "", vm.Errorf(vm.Pos{File: name, Line: 1}, "this is rich text: save it as plain text")
	}
	return decoded, nil
}

// DecodeJSON is Decode for JSON. What is valid already is left as it is, since
// a non-breaking space within one of its strings is data.
func DecodeJSON(name string, data []byte) ([]byte, error) {
	if json.Valid(data) {
		return data, nil
	}
	decoded, err := Decode(name, data)
	return []byte(decoded), err
}

func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), asciiInUTF16(data, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), asciiInUTF16(data, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// asciiInUTF16 spots UTF-16 without a mark: sources are mostly ASCII, so most
// high bytes are zero. low is the offset of the low byte in each pair.
func asciiInUTF16(data []byte, low int) bool {
	if len(data)%2 != 0 {
		return false
	}
	pairs, ascii := min(len(data)/2, 512), 0
	for i := range pairs {
		if data[2*i+low] != 0 && data[2*i+1-low] == 0 {
			ascii++
		}
	}
	return ascii*2 > pairs
}

// ToUTF8 reads each byte that is not UTF-8 as Windows-1252. It works byte by
// byte, since one file may mix UTF-8 with a comment in a legacy encoding.
func ToUTF8(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(s[0])
		}
		out.WriteRune(r)
		s = s[size:]
	}
	return out.String()
}

// Ext returns the extension of name in lower case, dot included.
func Ext(name string) string {
	return strings.ToLower(filepath.Ext(name))
}

// ReadFile reads a regular file of at most limit bytes. Its errors name the path.
func ReadFile(path string, limit int64) ([]byte, error) {
	// Opening a named pipe would block, so look first.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, plain(path, err)
	case info.IsDir():
		return nil, fmt.Errorf("%s: this is a folder, not a file", path)
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s: this is not a regular file", path)
	case info.Size() > limit:
		return nil, tooLarge(path, limit)
	}
	file, err := Open(path)
	if err != nil {
		return nil, plain(path, err)
	}
	defer file.Close()
	return ReadAll(path, file, limit)
}

// ReadAll reads r, called name in errors, and refuses more than limit bytes.
func ReadAll(name string, r io.Reader, limit int64) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if err != nil {
		return nil, plain(name, err)
	}
	if int64(len(data)) > limit {
		return nil, tooLarge(name, limit)
	}
	return data, nil
}

func tooLarge(name string, limit int64) error {
	if limit < 1<<20 {
		return fmt.Errorf("%s: the file is larger than the limit of %d bytes", name, limit)
	}
	return fmt.Errorf("%s: the file is larger than the limit of %d MiB", name, limit>>20)
}

// plain drops the name of the system call, which means nothing to a person.
func plain(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
