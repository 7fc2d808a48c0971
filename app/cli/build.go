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
	includer := match.NewIncluder(&src)
	for _, game := range env.games {
		if game.Translate == nil {
			continue
		}
		built, warnings, err := game.Translate(src, includer.Read)
		if errors.Is(err, match.ErrNotTranslatable) {
			continue
		} else if err != nil {
			return locate(vm.Diagnose(src.Name, err), src, c.Source)
		}
		if len(warnings) > 0 {
			fmt.Fprintln(env.stderr, locate(warnings, src, c.Source))
		}
		if err := checkOutputs(sourceFiles(src), output{"-o", c.Output, builtExtensions[text.Ext(src.Name)]}); err != nil {
			return err
		}
		return atomicfile.Write(c.Output, built)
	}
	return fmt.Errorf("%s: only .asm, .lisp, .gcc and .ghc files are built", c.Source)
}
