package cli

import (
	"errors"
	"fmt"

	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/vm"
)

type buildCommand struct {
	Source string `arg:"" help:"An .asm, .lisp, .gcc or .ghc file."`
	Output string `short:"o" required:"" placeholder:"FILE" help:"Where to write the .segment, strict .gcc or strict .ghc."`
}

func (c *buildCommand) Run(env *environment) error {
	if err := protectInputs(c.Output, c.Source); err != nil {
		return err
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
		output, warnings, err := game.Translate(src, includer.Read)
		if errors.Is(err, match.ErrNotTranslatable) {
			continue
		} else if err != nil {
			return locate(vm.Diagnose(src.Name, err), src, c.Source)
		}
		if len(warnings) > 0 {
			fmt.Fprintln(env.stderr, locate(warnings, src, c.Source))
		}
		return atomicfile.Write(c.Output, output)
	}
	return fmt.Errorf("%s: only .asm, .lisp, .gcc and .ghc files are built", c.Source)
}
