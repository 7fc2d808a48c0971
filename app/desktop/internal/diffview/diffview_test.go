package diffview

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"botarcade/app/internal/diff"
)

func TestView_FoldsUnchangedLinesUntilTheyAreClicked(t *testing.T) {
	test.NewTempApp(t)
	lines := func(letters string) string { return strings.Join(strings.Split(letters, ""), "\n") }
	v := New()
	v.Show(diff.Compare("same.star", "a", "a"), diff.Compare("my.star", lines("abcdefghijkl"), lines("abcdefXhijkl")))
	if want := "my.star\n3 unchanged lines\n d\n e\n f\n-g\n+X\n h\n i\n j\n2 unchanged lines\n"; v.Text() != want {
		t.Errorf("the view has\n%swant\n%s", v.Text(), want)
	}
	v.Rows.OnTapped(1, 50)
	if !strings.HasPrefix(v.Text(), "my.star\n a\n b\n c\n d\n") || v.Rows.Count() != 13 {
		t.Errorf("after a click on the fold, the view has\n%s", v.Text())
	}
}

func TestChangedSpan(t *testing.T) {
	text := []rune("é = 16  # tune")
	if from, to := changedSpan(text, []rune("é = 250  # tune")); string(text[from:to]) != "16" {
		t.Errorf("the changed part is %q", string(text[from:to]))
	}
}
