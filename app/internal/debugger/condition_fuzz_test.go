package debugger

import (
	"reflect"
	"testing"
)

func FuzzParseCondition(f *testing.F) {
	f.Add(" r3 == 5 && [0x10] > r2 and a<=-07")
	f.Fuzz(func(t *testing.T, text string) {
		condition, err := ParseCondition(text)
		if err != nil {
			return
		}
		if again, err := ParseCondition(condition.String()); err != nil || !reflect.DeepEqual(again, condition) {
			t.Errorf("%q is shown as %q, which reads otherwise: %v", text, condition, err)
		}
	})
}
