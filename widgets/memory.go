package widgets

import (
	"fmt"

	"fyne.io/fyne/v2"

	"botarcade/vm"
	"botarcade/widgets/paint"
)

// Memory shows a data memory, with its regions labelled and changed words marked.
type Memory struct {
	Rows
	// WordMenu returns the context menu of a word.
	WordMenu func(address int) []*fyne.MenuItem

	words, earlier []uint16
	regions        []vm.Region
	bits           int
	radix          Radix
	cursor         int
}

const regionColumn = 62

// NewMemory returns an empty view.
func NewMemory() *Memory {
	m := &Memory{cursor: -1, bits: 16}
	m.init(m, m.drawRow)
	m.OnTapped = func(_ int, x float32) { m.ShowMenu(x) }
	m.OnSubmitted = func(int) { m.ShowKeyMenu() }
	m.Menu, m.KeyMenu = m.menuAtPointer, m.menuAtCursor
	m.OnKey, m.OnResized = m.moveCursor, m.recount
	return m
}

// Set shows a machine's memory. earlier is the memory to mark changes against, or nil.
func (m *Memory) Set(now vm.Inspection, earlier []uint16, radix Radix) {
	m.words, m.regions, m.bits, m.earlier, m.radix = now.Memory, now.Regions, now.WordBits, earlier, radix
	m.recount()
}

func (m *Memory) recount() { m.SetCount((len(m.words) + m.columns() - 1) / m.columns()) }

// GoTo brings an address to the top and marks it. It reports whether there is such an address.
func (m *Memory) GoTo(address int) bool {
	if address < 0 || address >= len(m.words) {
		return false
	}
	m.cursor, m.selected = address, address/m.columns()
	m.ScrollToRow(m.selected)
	return true
}

func (m *Memory) wordWidth() float32 {
	return float32(m.radix.digits(m.bits)+1) * paint.Code.Width("0")
}

func (m *Memory) addressWidth() float32 { return 6 * paint.Code.Width("0") }

func (m *Memory) columns() int {
	columns := 16
	for columns > 2 && m.addressWidth()+float32(columns)*m.wordWidth()+regionColumn > m.Size().Width {
		columns /= 2
	}
	return columns
}

func (m *Memory) menuAtPointer(row int, x float32) []*fyne.MenuItem {
	if x < m.addressWidth() {
		return nil
	}
	return m.menu(row, int((x-m.addressWidth())/m.wordWidth()))
}

func (m *Memory) menuAtCursor(row int) []*fyne.MenuItem {
	return m.menu(row, max(m.cursor, 0)%m.columns())
}

func (m *Memory) menu(row, column int) []*fyne.MenuItem {
	address := row*m.columns() + column
	if m.WordMenu == nil || column >= m.columns() || address >= len(m.words) {
		return nil
	}
	m.cursor = address
	return m.WordMenu(address)
}

func (m *Memory) moveCursor(key *fyne.KeyEvent) bool {
	move := map[fyne.KeyName]int{fyne.KeyLeft: -1, fyne.KeyRight: 1, fyne.KeyUp: -m.columns(), fyne.KeyDown: m.columns()}[key.Name]
	if move != 0 {
		m.cursor = max(0, min(m.cursor+move, len(m.words)-1))
		m.Select(m.cursor / m.columns())
	}
	return move != 0
}

func (m *Memory) drawRow(c *paint.Canvas, row int, box paint.Box) {
	columns, width, middle := m.columns(), m.wordWidth(), box.Center().Y
	first := row * columns
	end := min(first+columns, len(m.words))
	cell := func(address int) paint.Box {
		return paint.Box{X: m.addressWidth() + float32(address-first)*width, Y: box.Y, W: width, H: box.H}
	}
	c.Text(fyne.NewPos(6, middle), fmt.Sprintf("%04X", first), paint.Code, paint.Left, c.Muted)
	label := fyne.NewPos(cell(first+columns).X+6, middle)
	for i, region := range m.regions {
		from, to := max(region.Start, first), min(region.End, end)
		if from >= to {
			continue
		}
		tint := paint.DefaultPlayers.Color([]int{5, 0, 8, 2}[i%4])
		c.Rect(paint.Box{X: cell(from).X, Y: box.Y, W: float32(to-from) * width, H: box.H}, paint.Fade(tint, 0.16))
		if from == region.Start {
			label.X = 5 + c.Text(label, region.Name, paint.Small, paint.Left, paint.Mix(tint, c.Ink, 0.35))
		}
	}
	for address := first; address < end; address++ {
		word, ink := m.words[address], c.Ink
		if word == 0 {
			ink = paint.Fade(c.Muted, 0.7)
		}
		if address < len(m.earlier) && m.earlier[address] != word {
			c.RoundRect(cell(address).Inset(1), 3, paint.Fade(c.Warning, 0.35))
			ink = c.Ink
		}
		if address == m.cursor {
			c.Outline(cell(address), 3, 1, c.Accent)
		}
		c.Text(fyne.NewPos(cell(address).X+width-3, middle), m.radix.Format(int64(word), m.bits), paint.Code, paint.Right, ink)
	}
}
