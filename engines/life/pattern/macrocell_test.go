package pattern

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"
)

func gzipped(content string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write([]byte(content))
	_ = w.Close()
	return packed.String()
}

// fullMacrocell is a square of live cells, two to the power of level wide.
func fullMacrocell(level int) string {
	source := "[M2]\n" + strings.Repeat("********$", 8) + "\n"
	for below := 1; below <= level-leafLevel; below++ {
		source += fmt.Sprintf("%d %[2]d %[2]d %[2]d %[2]d\n", below+leafLevel, below)
	}
	return source
}

// centredMacrocell has one cell in each quadrant of the root, all at its centre.
func centredMacrocell(rootLevel int) string {
	source, first := "[M2]\n$$$$$$$.......*$\n$$$$$$$*$\n.......*$\n*$\n", 1
	for level := leafLevel + 1; level < rootLevel; level++ {
		source += fmt.Sprintf("%[1]d 0 0 0 %[2]d\n%[1]d 0 0 %[3]d 0\n%[1]d 0 %[4]d 0 0\n%[1]d %[5]d 0 0 0\n", level, first, first+1, first+2, first+3)
		first += 4
	}
	return source + fmt.Sprintln(rootLevel, first, first+1, first+2, first+3)
}

func TestRead_AMacrocellMayFillTheWorld(t *testing.T) {
	p, diagnostics := Read("Full.mc.gz", []byte(gzipped(fullMacrocell(9))))
	if p == nil {
		t.Fatal(diagnostics)
	}
	if len(p.Cells) != MaxSide*MaxSide || p.Centre != middle(MaxSide, MaxSide) || p.Name != "Full" {
		t.Errorf("%q has %d cells around %v", p.Name, len(p.Cells), p.Centre)
	}
}
