package process

import (
	"context"
	_ "embed"
	"regexp"
	"slices"
	"strings"
	"sync"

	"botarcade/vm/process/internal/imports"
)

// Even a fork takes longer than a quick game. So a Python that has a driver may play
// again, if it can show that the last game left no trace: the bot imports nothing that
// reaches outside the interpreter, and with the bot's own modules dropped every object
// refers to just what it did before. An empty line asks it to; it answers "ready" or exits.

//go:embed launchers/host.py
var hostPython string

// harmless lists the modules whose import has no effect that a bot could miss, and whose
// state is all in Python objects, or seeded. A warm interpreter imports them ahead.
var harmless = strings.Fields(`__future__ abc array base64 binascii bisect builtins collections contextlib copy
	dataclasses datetime enum functools gzip hashlib heapq io itertools json math numbers operator pathlib pickle
	pprint queue random re statistics string struct sys textwrap time traceback types typing warnings zlib`)

// osQueries lists the names in os that change nothing in the process. A change to environ shows in its dict.
var osQueries = strings.Fields(`PathLike cpu_count curdir environ fspath getcwd getenv getpid linesep listdir
	name pardir path sep stat urandom walk`)

// maxCodeLine spares the slow search for a line of encoded weights.
const maxCodeLine = 64 << 10

var osUse = regexp.MustCompile(`\bos\b(?:\.(\w+)|\s+as\b)?`)

// onlyQueriesOS reports whether a source does nothing with os but import it and use osQueries.
func onlyQueriesOS(source string) bool {
	for line := range strings.Lines(source) {
		if !strings.Contains(line, "os") || len(line) > maxCodeLine && !strings.Contains(line, "os.") {
			continue
		}
		for _, use := range osUse.FindAllStringSubmatch(line, -1) {
			isImport := use[0] == "os" && strings.HasPrefix(strings.TrimSpace(line), "import ") && !strings.Contains(line, ";")
			if !isImport && !slices.Contains(osQueries, use[1]) {
				return false
			}
		}
	}
	return true
}

// chooseRunMode decides from a Python script's text how it may be kept warm.
func (s *script) chooseRunMode(mac bool) {
	mentions := func(words ...string) bool {
		return slices.ContainsFunc(s.files, func(file sourceFile) bool {
			return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(file.source, word) })
		})
	}
	s.seesHashes = mentions("set", "hash", "{", "&", "|")
	s.reusable = s.driver != "" && !mentions("__import__", "sys.modules", "sys.add", "exec(", "eval(")
	// NumPy reads the environment as it loads, and on a Mac it may not survive a fork.
	numpyAhead := !mac && !mentions("environ", "sys.path")
	// host.py checks NumPy's settings. These reach what it cannot check, such as memory that was in use before.
	numpyAgain := numpyAhead && !mentions(".empty(", ".empty_like(", "ctypes", "set_numeric_ops", "set_string_function")
	osAgain := sync.OnceValue(func() bool {
		return !slices.ContainsFunc(s.files, func(file sourceFile) bool { return !onlyQueriesOS(file.source) })
	})
	local := map[string]bool{"": true} // a relative import has no name
	for _, file := range s.files[1:] {
		first, _, _ := strings.Cut(strings.TrimSuffix(file.name, ".py"), "/")
		local[first] = true
	}
	for _, file := range s.files {
		for _, name := range imports.PythonPackages(file.plain) {
			isHarmless := slices.Contains(harmless, name)
			s.reusable = s.reusable && (isHarmless || local[name] || name == "numpy" && numpyAgain || name == "os" && osAgain())
			if (isHarmless || name == "numpy" && numpyAhead) && !local[name] && !slices.Contains(s.preload, name) {
				s.preload = append(s.preload, name)
			}
		}
	}
	if slices.Contains(s.preload, "numpy") {
		s.preload = append(s.preload, "numpy.random") // NumPy 2 loads it at its first use
	}
}

// worthReusing gives up on a program whose games mostly leave a trace, since each attempt costs a new interpreter.
func (p *Program) worthReusing() bool {
	return p.script.reusable && p.spoilt.Load() <= 1+p.reused.Load()/4
}

// returnToPool hands a process whose game is over back to the pool, if it is as good as new.
func (p *Process) returnToPool() bool {
	c := p.child
	if c.program == nil || p.answers == 0 || p.failed || len(p.unread) > 0 {
		return false
	}
	ready := false
	err := p.Exchange(context.Background(), []byte("\n"), exitGrace, func(line string) bool {
		ready = line == "ready"
		return true
	})
	if err != nil || !ready {
		c.program.spoilt.Add(1)
		return false
	}
	if _, err := c.stderrInput.Write(endMarker); err != nil || !closedWithin(p.log.drained, warmUpLimit) {
		return false
	}
	c.program.reused.Add(1)
	c.returnToPool()
	return true
}
