package widgets

import (
	"fyne.io/fyne/v2"

	"botarcade/vm"
	"botarcade/widgets/paint"
)

// Registers shows a CPU's registers in a grid, those that differ from AtStart marked.
type Registers struct {
	control
	// Menu returns the context menu of a register.
	Menu func(name string) []*fyne.MenuItem

	registers []vm.Register
	bits      int
	radix     Radix
	selected  int
}

const registerColumns = 4

// NewRegisters returns an empty grid.
func NewRegisters() *Registers {
	r := &Registers{}
	r.ExtendBaseWidget(r)
	return r
}

// Set shows registers of a width in bits.
func (r *Registers) Set(registers []vm.Register, bits int, radix Radix) {
	r.registers, r.bits, r.radix, r.selected = registers, bits, radix, min(r.selected, max(len(registers)-1, 0))
	r.Refresh()
}

// Values returns what is shown.
func (r *Registers) Values() []vm.Register { return r.registers }

func (r *Registers) columns() int {
	if r.bits > 16 {
		return registerColumns - 1
	}
	return registerColumns
}

// Box returns where a register is.
func (r *Registers) Box(index int) paint.Box {
	width := (r.Size().Width - 4) / float32(r.columns())
	return paint.Box{X: 2 + float32(index%r.columns())*width, Y: 2 + float32(index/r.columns())*RowHeight, W: width, H: RowHeight}
}

// Tapped implements fyne.Tappable.
func (r *Registers) Tapped(event *fyne.PointEvent) {
	DropFocus(r)
	for i := range r.registers {
		if r.Box(i).Has(event.Position) {
			r.selected = i
			r.showMenu()
		}
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (r *Registers) TappedSecondary(event *fyne.PointEvent) { r.Tapped(event) }

func (r *Registers) showMenu() {
	box := r.Box(r.selected)
	if r.Menu != nil && len(r.registers) > 0 {
		ShowMenu(r, fyne.NewPos(box.X, box.Y+box.H), r.Menu(r.registers[r.selected].Name)...)
	}
}

// TypedKey implements fyne.Focusable.
func (r *Registers) TypedKey(key *fyne.KeyEvent) {
	moves := map[fyne.KeyName]int{fyne.KeyLeft: -1, fyne.KeyRight: 1, fyne.KeyUp: -r.columns(), fyne.KeyDown: r.columns()}
	if move, isMove := moves[key.Name]; isMove {
		r.selected = max(0, min(r.selected+move, len(r.registers)-1))
		r.Refresh()
	} else if activates(key) || key.Name == fyne.KeyM {
		r.showMenu()
	} else {
		PassKey(r, key)
	}
}

// CreateRenderer implements fyne.Widget.
func (r *Registers) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(r, func() fyne.Size {
		return fyne.NewSize(60, float32((len(r.registers)+r.columns()-1)/r.columns())*RowHeight+4)
	}, r.draw)
}

func (r *Registers) draw(c *paint.Canvas) {
	c.RoundRect(c.Bounds(), 5, c.Sunken)
	for i, register := range r.registers {
		box := r.Box(i)
		if register.Value != register.AtStart {
			c.RoundRect(box.Inset(1), 3, paint.Fade(c.Warning, 0.25))
		}
		if r.focused && i == r.selected || r.hovered && box.Has(r.pointer) {
			c.Outline(box, 3, 1, c.Accent)
		}
		middle := box.Center().Y
		split := box.X + 8 + paint.Code.Width("r15")
		c.Text(fyne.NewPos(split, middle), register.Name, paint.Code, paint.Right, c.Muted)
		c.Text(fyne.NewPos(split+8, middle), r.radix.Format(register.Value, r.bits), paint.Code, paint.Left, c.Ink)
	}
}
