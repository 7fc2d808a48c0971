package process

import (
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// runMode tells a runner what to do once it has the sources.
type runMode string

const (
	runOnce runMode = "once"
	// runSpare prepares all that it can before it waits for its game.
	runSpare runMode = "spare"
	// runServer prepares likewise, and then forks for each game.
	runServer runMode = "server"
	// runAgain prepares likewise, and plays one game after another while it stays as new.
	runAgain runMode = "again"
)

func appendFields(data []byte, fields ...string) []byte {
	for _, field := range fields {
		data = fmt.Appendf(data, "%010d%s", len(field), field)
	}
	return data
}

func (s *script) appendFiles(data []byte) []byte {
	data = appendFields(data, strconv.Itoa(len(s.files)))
	for _, file := range s.files {
		data = appendFields(data, file.name, file.format, file.source)
	}
	return data
}

// preamble is what a runner reads before the seed of its game.
func (s *script) preamble(mode runMode) []byte {
	driver := s.driver
	if driver != "" {
		driver += "\n" + hostPython
	}
	return s.appendFiles(appendFields(nil, string(mode), driver, strings.Join(s.preload, " ")))
}

func (p *Program) scriptCommand(hashSeed int) *exec.Cmd {
	cmd := exec.Command(p.script.command[0], p.script.command[1:]...)
	cmd.Args = append(cmd.Args, p.path)
	return p.configure(cmd, hashSeed)
}

// startScript keeps an interpreter warm from the second launch on, since a single game gains nothing by it.
func (p *Program) startScript(hashSeed int, options Options) (c *child, preamble []byte, err error) {
	seed := appendFields(nil, fmt.Sprintf("%d %d", options.Seed, options.Seat))
	if !p.script.seesHashes {
		hashSeed = 1 // so that one warm interpreter does for all games
	}
	if p.launched.Swap(true) {
		if c, err := warmInterpreters.take(p, hashSeed); err == nil {
			return c, seed, nil
		}
	}
	c, err = spawn(p.scriptCommand(hashSeed), "")
	return c, append(p.script.preamble(runOnce), seed...), err
}

// withPresentInterpreter returns the program as it would be built now. A changed
// setting, or a new virtual environment, then takes effect without a save.
func (p *Program) withPresentInterpreter() (*Program, error) {
	if p.script.usual.path == "" {
		return p, nil
	}
	present, err := usualInterpreter(p.script.language.tool, p.folder)
	if err != nil || present.path == p.script.usual.path {
		return p, err
	}
	if successor := p.successor.Load(); successor != nil && successor.script.usual.path == present.path {
		return successor, nil
	}
	s := *p.script
	present.flags = s.usual.flags
	s.usual, s.files = present, slices.Clone(s.files)
	ctx, cancel := context.WithTimeout(context.Background(), warmUpLimit)
	defer cancel()
	if err := s.check(ctx, present, p.folder); err != nil {
		return nil, err
	}
	successor := &Program{name: p.name, path: p.path, folder: p.folder, script: &s}
	p.successor.Store(successor)
	return successor, nil
}
