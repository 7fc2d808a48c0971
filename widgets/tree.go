package widgets

import (
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/vm"
	"botarcade/widgets/paint"
)

// Tree shows nodes that open on demand. What a person opened stays open when the nodes are replaced.
type Tree struct {
	Rows
	// OnPos gets a click on a row that refers to a source line.
	OnPos func(vm.Pos)
	// NameMenu returns the context menu of a value that can be located.
	NameMenu func(name string) []*fyne.MenuItem
	// Format, if not nil, shows the values that are whole numbers.
	Format func(int64) string

	roots []vm.Node
	shown []treeRow
	// toggled holds, by path, what a person has opened or closed.
	toggled map[string]bool
}

type treeRow struct {
	vm.Node
	path  string
	depth int
	open  bool
}

const treeIndent = 13

// NewTree returns an empty tree.
func NewTree() *Tree {
	t := &Tree{toggled: map[string]bool{}}
	t.init(t, t.drawRow)
	t.OnTapped = t.tapped
	t.Menu = func(row int, _ float32) []*fyne.MenuItem {
		if name := t.shown[row].Name; name != "" && t.NameMenu != nil {
			return t.NameMenu(name)
		}
		return nil
	}
	return t
}

// Set replaces the nodes.
func (t *Tree) Set(roots []vm.Node) {
	t.roots, t.shown, t.ContentWidth = roots, nil, 0
	t.add(roots, "", 0)
	t.SetCount(len(t.shown))
}

// Node returns what a row shows.
func (t *Tree) Node(row int) vm.Node { return t.shown[row].Node }

// rootRows is how many children a root may have and still start open.
const rootRows = 12

func (t *Tree) add(nodes []vm.Node, parent string, depth int) {
	// A row is known by its label, since variables come and go above it.
	seen := map[string]int{}
	for _, node := range nodes {
		seen[node.Label]++
		row := treeRow{Node: node, path: parent + "\n" + node.Label + "\n" + strconv.Itoa(seen[node.Label]), depth: depth}
		if number, err := strconv.ParseInt(node.Text, 10, 64); err == nil && t.Format != nil {
			row.Text = t.Format(number)
		}
		var children []vm.Node
		open, chosen := t.toggled[row.path]
		if node.Children != nil && (open || !chosen && (depth == 0 || node.Open)) {
			children = node.Children()
			row.open = open || node.Open && depth == 0 || len(children) <= rootRows
		}
		t.shown = append(t.shown, row)
		t.ContentWidth = max(t.ContentWidth, float32(depth+3)*treeIndent+float32(len(node.Label)+len(node.Text))*paint.Code.Width("0"))
		if row.open {
			t.add(children, row.path, depth+1)
		}
	}
}

func (t *Tree) tapped(index int, _ float32) {
	row := t.shown[index]
	if row.Pos.Line > 0 && t.OnPos != nil {
		t.OnPos(row.Pos)
	}
	if row.Children != nil {
		t.toggled[row.path] = !row.open
		t.Set(t.roots)
	}
}

func (t *Tree) drawRow(c *paint.Canvas, index int, box paint.Box) {
	row := t.shown[index]
	at := fyne.NewPos(box.X+10+float32(row.depth)*treeIndent, box.Center().Y)
	if row.open {
		c.Polygon(c.Muted, at.AddXY(-4, -2), at.AddXY(4, -2), at.AddXY(0, 3))
	} else if row.Children != nil {
		c.Polygon(c.Muted, at.AddXY(-2, -4), at.AddXY(3, 0), at.AddXY(-2, 4))
	}
	at.X += 9
	if row.Label != "" {
		at.X = 8 + c.Text(at, row.Label, paint.Code, paint.Left, c.Accent)
	}
	c.Text(at, row.Text, paint.Code, paint.Left, c.Ink)
}
