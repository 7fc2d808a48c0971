package inspect

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/debugger"
	"botarcade/vm"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	// maxExpressions is how many of the latest expressions are evaluated again at every stop.
	maxExpressions = 4
	stackShare     = 0.34
)

// values is the page of a bot's structured state. For a script it also has the
// call stack, and a field for expressions.
type values struct {
	object *fyne.Container
	panel  *Panel
	tree   *widgets.Tree
	stack  *widgets.Rows
	// field goes beside the meter, to leave the page its height.
	field *expressionField
	// calls starts with the innermost.
	calls  []vm.Call
	chosen int
}

func newValues(p *Panel) *values {
	v := &values{panel: p, tree: widgets.NewTree(), field: newExpressionField(p.debug.evaluate)}
	v.tree.Empty, v.tree.NameMenu, v.tree.OnPos = "Its memory is empty.", p.debug.valueMenu, p.reveal
	v.stack = widgets.NewRows(v.drawCall)
	v.stack.OnTapped = func(row int, _ float32) { v.chooseCall(row) }
	v.object = container.New(v, v.stack, v.tree)
	return v
}

// Layout puts the stack, if there is one, left of the tree.
func (v *values) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	left := float32(0)
	if v.stack.Visible() {
		left = float32(int(size.Width * stackShare))
		v.stack.Resize(fyne.NewSize(left-4, size.Height))
	}
	v.tree.Move(fyne.NewPos(left, 0))
	v.tree.Resize(size.SubtractWidthHeight(left, 0))
}

// MinSize implements fyne.Layout.
func (v *values) MinSize([]fyne.CanvasObject) fyne.Size { return v.tree.MinSize() }

func (v *values) show(p snapshot, radix widgets.Radix) {
	v.calls, v.chosen, v.tree.Format = nil, 0, nil
	switch {
	case p.stopped != nil:
		v.calls, v.chosen = slices.Clone(p.stopped.Stack), len(p.stopped.Stack)-1-p.stopped.Frame
		v.tree.Set(stoppedNodes(p))
	case p.script != nil:
		v.calls = slices.Clone(p.script.Backtrace)
		v.tree.Set(memoryNodes(p.script.Memory))
	default:
		v.tree.Format = func(value int64) string { return radix.Format(value, p.inspection.WordBits) }
		v.tree.Set(p.inspection.Trees)
	}
	slices.Reverse(v.calls)
	v.stack.SetCount(len(v.calls))
	v.stack.Select(v.chosen)
	if shell.SetShown(v.stack, len(v.calls) > 0) {
		v.object.Refresh()
	}
}

func stoppedNodes(p snapshot) []vm.Node {
	locals := slices.Clone(p.stopped.Locals)
	for i := range locals {
		locals[i].Name = locals[i].Label
	}
	memory := group("Memory", memoryNodes(p.stopped.Memory))
	memory.Open = true
	variables := group("Locals", locals)
	variables.Open = true
	return append(slices.Clone(p.results), variables, memory, group("Globals", p.stopped.Globals))
}

// memoryNodes names the entries of a script's memory, so that they can be watched.
func memoryNodes(entries []vm.Node) []vm.Node {
	entries = slices.Clone(entries)
	for i, entry := range entries {
		if !strings.Contains(entry.Label, "…") {
			entries[i].Name = "memory[" + entry.Label + "]"
		}
	}
	return entries
}

func group(label string, members []vm.Node) vm.Node {
	if len(members) == 0 {
		return vm.Node{Label: label, Text: "(none)"}
	}
	return vm.Node{Label: label, Children: func() []vm.Node { return members }}
}

// chooseCall opens the debugger if it has to, since only that has a call's variables.
func (v *values) chooseCall(row int) {
	v.panel.debug.send(func(_ context.Context, on *debugger.Debugger) error {
		on.ChooseCall(row)
		return nil
	})
}

func (v *values) drawCall(c *paint.Canvas, row int, box paint.Box) {
	call, middle, ink := v.calls[row], box.Center().Y, c.Ink
	if row == v.chosen {
		ink = c.Accent
	}
	line := fmt.Sprint(":", call.Pos.Line)
	end := c.Text(fyne.NewPos(8, middle), paint.Code.Fit(call.Function, box.W-18-paint.Code.Width(line)), paint.Code, paint.Left, ink)
	c.Text(fyne.NewPos(end, middle), line, paint.Code, paint.Left, c.Muted)
}

// expressionField keeps the focus after Enter, and leaves the debugger its function keys.
type expressionField struct {
	widget.Entry
	submit func(expression string)
	last   string
}

func newExpressionField(submit func(string)) *expressionField {
	f := &expressionField{submit: submit}
	f.PlaceHolder, f.Wrapping = "Evaluate an expression…", fyne.TextWrap(fyne.TextTruncateClip)
	f.ExtendBaseWidget(f)
	return f
}

// TypedKey implements fyne.Focusable. Up brings back the last expression.
func (f *expressionField) TypedKey(key *fyne.KeyEvent) {
	switch name := key.Name; {
	case name == fyne.KeyReturn || name == fyne.KeyEnter:
		if expression := strings.TrimSpace(f.Text); expression != "" {
			f.last = expression
			f.SetText("")
			f.submit(expression)
		}
	case name == fyne.KeyUp && f.Text == "":
		f.Append(f.last)
		f.Entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnd})
	case name == fyne.KeyEscape:
		widgets.DropFocus(f)
	case widgets.IsFunctionKey(name):
		widgets.PassKey(f, key)
	default:
		f.Entry.TypedKey(key)
	}
}

// evaluate adds an expression to those that are shown. It opens the debugger at the end of the latest turn if it has to.
func (d *debug) evaluate(expression string) {
	d.forgetExpression(expression)
	d.expressions = append([]string{expression}, d.expressions[:min(len(d.expressions), maxExpressions-1)]...)
	d.panel.details.pages.Select(memoryPage)
	d.panel.details.values.tree.ScrollToRow(0)
	d.send(stay)
}

func (d *debug) forgetExpression(expression string) {
	// A copy, since a command in the background may be reading the old list.
	d.expressions = slices.DeleteFunc(slices.Clone(d.expressions), func(each string) bool { return each == expression })
}

// evaluateAll gives a row for each expression, with its value or its error.
func evaluateAll(on *debugger.Debugger, expressions []string) []vm.Node {
	nodes := make([]vm.Node, len(expressions))
	for i, expression := range expressions {
		node, err := on.Evaluate(expression)
		if err != nil {
			node = vm.Node{Text: "error: " + err.Error()}
		}
		node.Label, node.Name = expression+" =", expression
		nodes[i] = node
	}
	return nodes
}

func (d *debug) focusExpression() {
	d.send(stay)
	if p := d.panel; d.attached() && p.snapshot.script != nil {
		p.annotate() // which makes room for the details
		p.details.values.focusField()
	} else if d.attached() {
		d.run.wantsField = true
	}
}

func (v *values) focusField() {
	p := v.panel
	if p.snapshot.script == nil {
		p.shell.Say("Only a script has expressions to evaluate.", widgets.Warning)
		return
	}
	p.shell.Window.Canvas().Focus(v.field)
}
