package show

import (
	"fmt"
	"slices"
	"strings"

	"botarcade/vm"
	"botarcade/vm/gcc"
	"botarcade/vm/lisp/internal/syntax"
)

type record struct {
	name   string
	fields []string
}

// recordsByName lists the records that a variable or a field of some name may hold.
type recordsByName map[string][]*record

// recordFunction is one of the functions that define-record makes.
type recordFunction struct {
	*record
	// field is set for an accessor. takes tells that the first argument is such a record.
	field string
	takes bool
}

// finder learns from the calls of record functions which names hold records.
type finder struct {
	functions map[string]recordFunction
	found     recordsByName
}

func findRecords(files []vm.File, libraryPrefix string) recordsByName {
	f := finder{functions: map[string]recordFunction{}, found: recordsByName{}}
	var own []*syntax.Datum
	// The author's files come first, and their records hide the prelude's.
	for _, file := range slices.Backward(files) {
		data, _ := syntax.Read(file, new(vm.Diagnostics)) // it has compiled
		walk(data, f.define)
		if !strings.HasPrefix(file.Name, libraryPrefix) {
			own = append(own, data...)
		}
	}
	walk(own, f.learn)
	return f.found
}

func walk(data []*syntax.Datum, visit func(*syntax.Datum)) {
	for _, d := range data {
		visit(d)
		walk(d.Items, visit)
	}
}

func (f finder) define(d *syntax.Datum) {
	if d.Head() != "define-record" || len(d.Items) < 4 {
		return
	}
	r := &record{name: d.Items[1].Text}
	for _, field := range d.Items[2:] {
		r.fields = append(r.fields, field.Text)
		f.functions[r.name+"-"+field.Text] = recordFunction{r, field.Text, true}
		f.functions[r.name+"-with-"+field.Text] = recordFunction{record: r, takes: true}
	}
	f.functions["make-"+r.name] = recordFunction{record: r}
	f.found[r.name] = []*record{r}
}

func (f finder) note(name string, r *record) {
	if name != "" && r != nil && !slices.Contains(f.found[name], r) {
		f.found[name] = append(f.found[name], r)
	}
}

// madeBy returns the record that an expression plainly gives, or nil.
func (f finder) madeBy(d *syntax.Datum) *record {
	if function := f.functions[d.Head()]; function.field == "" {
		return function.record
	}
	return nil
}

// holder returns the name of the variable or the field that an expression reads, or "".
func (f finder) holder(d *syntax.Datum) string {
	if d.Kind == syntax.Symbol {
		return d.Text
	}
	return f.functions[d.Head()].field
}

func (f finder) learn(d *syntax.Datum) {
	function, isCall := f.functions[d.Head()]
	switch count := len(d.Items); {
	case count < 2:
	case isCall && function.takes:
		f.note(f.holder(d.Items[1]), function.record)
	case isCall:
		for i, argument := range d.Items[1:min(count, 1+len(function.fields))] {
			f.note(function.fields[i], f.madeBy(argument))
		}
	case count == 2: // a binding of let
		f.note(d.Head(), f.madeBy(d.Items[1]))
	case count == 3 && (d.Head() == "define" || d.Head() == "set!"):
		f.note(d.Items[1].Text, f.madeBy(d.Items[2]))
	}
}

// structure shows a value as the record that its name holds or, if the name is the plural of one, as a list of them.
func (known recordsByName) structure(m *gcc.Machine, name string, v gcc.Value) (gcc.Structure, bool) {
	if r, values := known.fit(m, name, v); r != nil {
		return gcc.Structure{Kind: r.name, Count: len(values), Part: func(i int) gcc.Part {
			return gcc.Part{Label: r.fields[i], Name: r.fields[i], Value: values[i]}
		}}, true
	}
	singular, isPlural := strings.CutSuffix(name, "s")
	var items []gcc.Value
	for isPlural && v != gcc.Int(0) {
		item, rest, _ := m.Pair(v)
		r, _ := known.fit(m, singular, item)
		isPlural = r != nil && len(items) < maxChecked
		items, v = append(items, item), rest
	}
	return gcc.Structure{Kind: fmt.Sprint("list of ", len(items)), Count: len(items), Part: func(i int) gcc.Part {
		return gcc.Part{Name: singular, Value: items[i]}
	}}, isPlural
}

// fit picks the longest of a name's records that a value has enough parts for. It gives none rather than guess between two.
func (known recordsByName) fit(m *gcc.Machine, name string, v gcc.Value) (best *record, values []gcc.Value) {
	tied := false
	for _, r := range known[name] {
		parts, fits := split(m, v, len(r.fields))
		if fits && len(parts) >= len(values) {
			best, values, tied = r, parts, len(parts) == len(values)
		}
	}
	if tied {
		return nil, nil
	}
	return best, values
}
