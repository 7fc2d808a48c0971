package editor

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"botarcade/app/desktop/internal/document"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/text"
)

// checkDelay is the pause in typing after which the text is built.
const checkDelay = 350 * time.Millisecond

// builtByApp lists what builds quickly and starts no program, so that it can be built unsaved.
var builtByApp = []string{".star", ".asm", ".gcc", ".ghc", ".lisp"}

// checker builds the unsaved text of a bot in the background, only for its errors.
type checker struct {
	pane   *Pane
	cancel context.CancelFunc
	// generation counts requests, so that only the latest is answered.
	generation int
	version    int // of the shown buffer at the latest request
	// done tells that diagnostics are those of the unsaved text, and stand in for the last save's.
	done        bool
	diagnostics vm.Diagnostics
	// edited lists the bot's documents that have been shown or replaced.
	edited []*document.Document
}

func newChecker(p *Pane) *checker { return &checker{pane: p, cancel: func() {}} }

func (c *checker) forget() {
	c.stop()
	c.edited = nil
	c.set(false, nil)
}

func (c *checker) stop() {
	c.cancel()
	c.generation++
}

func (c *checker) set(done bool, diagnostics vm.Diagnostics) {
	changed := done != c.done || !slices.Equal(diagnostics, c.diagnostics)
	c.done, c.diagnostics = done, diagnostics
	c.pane.Source.SetUnsavedProblems(diagnostics)
	if changed {
		c.pane.problems.show()
		c.pane.OnChanged()
	}
}

func (c *checker) unsavedDocuments() []*document.Document {
	return slices.DeleteFunc(slices.Clone(c.edited), func(d *document.Document) bool { return !d.Modified() })
}

func (c *checker) track(d *document.Document) {
	if !slices.Contains(c.edited, d) {
		c.edited = append(c.edited, d)
	}
}

// follow is told of each change to the shown document, and whether it has just been shown.
func (c *checker) follow(opened bool) {
	p := c.pane
	if !p.editing() {
		return
	}
	c.track(p.document)
	edited := !opened && c.version != p.document.Buffer.Version()
	c.version = p.document.Buffer.Version()
	if opened {
		p.Source.SetUnsavedProblems(c.diagnostics)
	}
	if edited || opened && p.document.Modified() {
		c.request()
	}
}

// built is told that the saved files have been built again.
func (c *checker) built() {
	if len(c.unsavedDocuments()) > 0 {
		c.request()
		return
	}
	c.stop()
	c.set(false, nil)
}

func (c *checker) request() {
	p := c.pane
	c.stop()
	if !slices.Contains(builtByApp, text.Ext(p.target.Main)) {
		return
	}
	generation := c.generation
	// Each stage runs on the UI goroutine only if nothing has been typed since.
	ifCurrent := func(f func()) {
		p.shell.Do(func() {
			if generation == c.generation {
				f()
			}
		})
	}
	c.cancel = p.shell.Go(func(ctx context.Context) {
		select {
		case <-time.After(checkDelay):
			ifCurrent(func() { c.start(ifCurrent) })
		case <-ctx.Done():
		}
	})
}

func (c *checker) start(ifCurrent func(func())) {
	p := c.pane
	target, unsaved := p.target, p.documents.Unsaved()
	c.cancel = p.shell.Go(func(ctx context.Context) {
		diagnostics := build(ctx, p.game, target, unsaved)
		ifCurrent(func() { c.set(true, diagnostics) })
	})
}

// build takes each file from unsaved, by its path, or else from the disk.
func build(ctx context.Context, game *match.Game, target Target, unsaved map[string]string) vm.Diagnostics {
	room := int64(match.MaxSourceBytes)
	read := func(name string) (data []byte, err error) {
		if edited, found := unsaved[IncludedPath(target.Main, name)]; found {
			return []byte(edited), nil
		}
		data, err = text.ReadFile(IncludedPath(target.Main, name), room)
		room -= int64(len(data))
		return data, err
	}
	src := match.Source{Origin: match.FromFile, Name: filepath.Base(target.Main)}
	var err error
	if src.Data, err = read(src.Name); err != nil {
		return vm.Diagnose("", err)
	}
	_, diagnostics := game.BuildPart(ctx, target.Slot, src, read)
	return diagnostics
}

// IncludedPath returns the path of a file that the one at main includes by a name.
func IncludedPath(main, name string) string {
	name = filepath.FromSlash(name)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(main), name)
}
