package text

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func wide(text string, bytesEach int, bigEndian bool) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		for i := range bytesEach {
			if bigEndian {
				i = bytesEach - 1 - i
			}
			out = append(out, byte(uint32(unit)>>(8*i)))
		}
	}
	return string(out)
}

func TestDecode_GivesTheCleanText(t *testing.T) {
	const clean = "lw r0, 1 # café\nyield\n"
	for name, saved := range map[string]string{
		"clean":              clean,
		"UTF-8 mark":         "\ufeff" + clean,
		"CRLF":               strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                 strings.ReplaceAll(clean, "\n", "\r"),
		"CRLF twice over":    strings.ReplaceAll(clean, "\n", "\r\r\n"),
		"non-breaking space": strings.ReplaceAll(clean, " ", "\u00a0"),
		"Windows-1252":       "lw\xa0r0, 1 # caf\xe9\nyield\n",
		"DOS end mark":       clean + "\x1a",
		"UTF-16LE":           wide("\ufeff"+clean, 2, false),
		"UTF-16BE":           wide("\ufeff"+clean, 2, true),
		"unmarked UTF-16LE":  wide(clean, 2, false),
		"unmarked UTF-16BE":  wide(clean, 2, true),
		"UTF-32LE":           wide("\ufeff"+clean, 4, false),
		"UTF-32BE":           wide("\ufeff"+clean, 4, true),
	} {
		if got, err := Decode("bot.asm", []byte(saved)); got != clean || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDecode_RefusesBinaryDataWithItsLine(t *testing.T) {
	_, err := Decode("bot.asm", []byte("one\ntwo\x00"))
	if err == nil || !strings.HasPrefix(err.Error(), "bot.asm:2: this is not a text file") {
		t.Errorf("got %v", err)
	}
}

func TestDecode_NamesRichText(t *testing.T) {
	if _, err := Decode("bot.asm", []byte(`{\rtf1\ansi nop}`)); err == nil || !strings.Contains(err.Error(), "save it as plain text") {
		t.Errorf("got %v", err)
	}
}

func TestReadFile_NamesThePathAndTheCause(t *testing.T) {
	folder := t.TempDir()
	large := filepath.Join(folder, "large")
	if err := os.WriteFile(large, make([]byte, 11), 0o644); err != nil {
		t.Fatal(err)
	}
	for path, cause := range map[string]string{folder: "a folder", large: "limit of 10 bytes"} {
		if _, err := ReadFile(path, 10); err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %q", path, err, cause)
		}
	}
	if _, err := ReadFile(filepath.Join(folder, "gone"), 10); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: got %v", err)
	}
	if data, err := ReadFile(large, 11); len(data) != 11 || err != nil {
		t.Errorf("a file at the limit: got %d bytes, %v", len(data), err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Add([]byte("caf\xe9\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, err := Decode("f", data); err == nil && (!utf8.ValidString(got) || strings.ContainsAny(got, "\r\x00\u00a0")) {
			t.Errorf("got %q", got)
		}
	})
}
