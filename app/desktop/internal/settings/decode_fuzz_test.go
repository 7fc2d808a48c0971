package settings

import (
	"encoding/json"
	"testing"
)

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\ufeff{\"version\": 1}\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		stored, err := decode(fileName, data)
		if err != nil {
			return
		}
		saved, err := json.Marshal(stored)
		if err == nil {
			_, err = decode(fileName, saved)
		}
		if err != nil {
			t.Errorf("what was read cannot be saved and read again: %v", err)
		}
	})
}
