package cli

import (
	"errors"
	"fmt"

	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/text"
)

type buildCommand struct {
	Source string `arg:"" help:"An .asm, .lisp, .gcc or .ghc file."`
	Output string `short:"o" required:"" placeholder:"FILE" help:"Where to write the .segment, strict .gcc or strict .ghc."`
}

// builtExtensions gives the kind of the output for each kind of source.
var builtExtensions = map[string]string{".asm": ".segment", ".segment": ".asm", ".lisp": ".gcc", ".gcc": ".gcc", ".ghc": ".ghc"}

func (c *buildCommand) Run(env *environment) error {
	if c.Output == "" {
		return wrongCall{errors.New("-o needs the name of a file")}
	}
	src, err := match.ReadSource(c.Source)
	if err != nil {
		return err
	}
	built, err := interruptible(env.ctx, func() (translation, error) { return c.translate(env.games, &src) })
	if err != nil {
		return err
	}
	if len(built.warnings) > 0 {
		fmt.Fprintln(env.stderr, locate(built.warnings, src, c.Source))
	}
	if err := checkOutputs(sourceFiles(src), output{"-o", c.Output, builtExtensions[text.Ext(src.Name)]}); err != nil {
		return err
	}
	return atomicfile.Write(c.Output, built.data)
}

type translation struct {
	data     []byte
	warnings vm.Diagnostics
}

// translate adds the files that it includes to src.
func (c *buildCommand) translate(games []*match.Game, src *match.Source) (translation, error) {
	includer := match.NewIncluder(src)
	for _, game := range games {
		if game.Translate == nil {
			continue
		}
		data, warnings, err := game.Translate(*src, includer.Read)
		if errors.Is(err, match.ErrNotTranslatable) {
			continue
		} else if err != nil {
			return translation{}, locate(vm.Diagnose(src.Name, err), *src, c.Source)
		}
		return translation{data, warnings}, nil
	}
	return translation{}, fmt.Errorf("%s: only .asm, .segment, .lisp, .gcc and .ghc files are built", c.Source)
}
