package process

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/mattn/go-shellwords"

	"botarcade/vm/process/internal/imports"
	"botarcade/vm/text"
)

// command is a program given as a command line.
type command struct {
	variables, words []string
	// files holds what the words name, and the modules of those that are scripts.
	files map[string][]byte
	// moduleFlag is the index of the -m in "python -m NAME" if NAME is among files, or else 0.
	moduleFlag int
}

// splitCommand splits a line as a shell would, into the NAME=value words at its start and
// the rest. On Windows a backslash is part of a path, and only double quotes group words.
func splitCommand(line string, windows bool) (variables, words []string, err error) {
	parser := shellwords.NewParser()
	if windows {
		line = strings.ReplaceAll(line, `\`, `\\`)
		parser.SetExcludeSeparators(';', '\'', '(', ')', '`')
	} else {
		line, parser.ParseComment = posixEscapes(line), true
	}
	variables, words, err = parser.ParseWithEnvs(line)
	switch {
	case err != nil:
		return nil, nil, errors.New("the command has a quote that is not closed, or a bracket outside quotes")
	case parser.Position >= 0:
		return nil, nil, errors.New("the command is run with no shell, so | & ; < and > mean nothing: quote them, or use sh -c '...'")
	case len(words) == 0:
		return nil, nil, errors.New("the command is empty: write it as in cmd:java -jar bot.jar")
	}
	for i, word := range words {
		words[i] = expandHome(word)
	}
	return variables, words, nil
}

// posixEscapes rewrites the backslashes that shellwords reads otherwise than a shell does:
// it takes \t and \n as in C, and drops every backslash between double quotes.
func posixEscapes(line string) string {
	var out strings.Builder
	var quote byte
	for i := 0; i < len(line); i++ {
		c := line[i]
		if c != '\\' || quote == '\'' || i+1 == len(line) {
			if c == quote {
				quote = 0
			} else if quote == 0 && (c == '"' || c == '\'') {
				quote = c
			}
			out.WriteByte(c)
			continue
		}
		i++
		switch next := line[i]; {
		case next == '\n':
			continue
		case quote == '"' && !strings.ContainsRune("$`\"\\", rune(next)):
			out.WriteString(`\\`)
		case next != 't' && next != 'n':
			out.WriteByte('\\')
		}
		out.WriteByte(line[i])
	}
	return out.String()
}

var (
	// writtenFile matches a word, after the one before it, that names the bot's output.
	// Watching that would restart the game for ever.
	writtenFile = regexp.MustCompile(`(?i)\.(log|err)$|(^| )--?(o|([a-z]+-)*(log|out|output|trace)(-?(file|path|to))?)[= ][^-]`)
	fileLike    = regexp.MustCompile(`^[^\s-]\S*(\.[A-Za-z]\w*|[/\\][\w-]+)$`)
)

// filesOf returns the parts of a word that may name files: all of it, an option's value,
// or the entries of a class path. prefix is what comes before them.
func filesOf(word string) (prefix string, files []string) {
	if option, value, found := strings.Cut(word, "="); found && strings.HasPrefix(word, "-") {
		prefix, word = option+"=", value
	}
	if list := filepath.SplitList(word); slices.ContainsFunc(list, func(file string) bool { return text.Ext(file) == ".jar" }) {
		return prefix, list
	}
	return prefix, []string{word}
}

func inFolder(folder, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(folder, name)
}

func includeName(file string) string { return path.Clean(filepath.ToSlash(file)) }

func (p *Program) prepareCommand(src Source) (*command, error) {
	variables, words, err := splitCommand(string(src.Data), runtime.GOOS == "windows")
	if err != nil {
		return nil, err
	}
	c := &command{variables: variables, words: words, files: map[string][]byte{}}
	searched := filepath.Base(words[0]) == words[0]
	for i, word := range words {
		isOutput := i > 0 && writtenFile.MatchString(word) || i > 1 && !strings.Contains(words[i-1], "=") && writtenFile.MatchString(words[i-1]+" "+word)
		if !isOutput && (i > 0 || !searched) {
			_, files := filesOf(word)
			for _, file := range files {
				p.keepFile(c, src, file)
			}
		}
	}
	c.keepModule(src.files(p.folder, "-m"))
	if searched {
		found, err := LookPath(words[0])
		switch {
		case err == nil:
			words[0] = found
		case isFile(inFolder(p.folder, words[0])):
			return nil, fmt.Errorf("there is no command %s on the PATH: for the file in this folder, write .%c%[1]s", words[0], filepath.Separator)
		default:
			return nil, fmt.Errorf("there is no command %s on the PATH", words[0])
		}
		return c, nil
	}
	_, kept := c.files[includeName(words[0])]
	if _, err := exec.LookPath(inFolder(p.folder, words[0])); err != nil && (!kept || errors.Is(err, fs.ErrPermission)) {
		return nil, fmt.Errorf("%s cannot be run: %w", words[0], errors.Unwrap(err))
	}
	return c, nil
}

// keepFile reads the file that a word names, if it does. One that is only yet to be built is looked for, and so watched.
func (p *Program) keepFile(c *command, src Source, file string) {
	name := includeName(file)
	_, kept := src.Includes[name]
	info, err := os.Stat(inFolder(p.folder, file))
	present := err == nil && info.Mode().IsRegular()
	if !kept && !present && (err == nil || !fileLike.MatchString(file)) {
		return
	}
	data, err := src.Include(name)
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) {
			p.warn(0, "a change to this file will go unnoticed: %v", err)
		}
		return
	}
	c.files[name] = data
	if language := languageOf(name, data); language != nil {
		for _, module := range language.modules(string(data), src.files(p.folder, name)) {
			c.files[module.Name] = module.Data
		}
	}
}

// keepModule reads the files behind "python -m NAME".
func (c *command) keepModule(files imports.Files) {
	flag := slices.Index(c.words, "-m")
	isPython := func(word string) bool { return strings.HasPrefix(filepath.Base(word), "py") }
	isOperand := func(word string) bool { return !strings.HasPrefix(word, "-") }
	if flag < 1 || flag+1 == len(c.words) || !isPython(c.words[0]) || slices.ContainsFunc(c.words[1:flag], isOperand) {
		return
	}
	for _, module := range imports.PythonModule(c.words[flag+1], files) {
		c.files[module.Name], c.moduleFlag = module.Data, flag
	}
}

// runCopiedModule is "python -m" for a module in the folder that is its first argument.
const runCopiedModule = `import runpy, sys
sys.path.insert(0, sys.argv.pop(1))
runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)`

// prepareRun returns the command for a run. If one of its files has changed since it was
// built, it is given copies of them all in scratch, which the caller removes.
func (c *command) prepareRun(folder string) (cmd *exec.Cmd, scratch string, err error) {
	words := slices.Clone(c.words)
	words[0] = inFolder(folder, words[0])
	if c.changedOnDisk(folder) {
		scratch, err = os.MkdirTemp("", "botarcade-run-")
		if err != nil {
			return nil, "", err
		}
		// The copies lie as the files do, so that one finds another.
		copyOf := func(name string) string {
			file := inFolder(folder, name)
			return filepath.Join(scratch, file[len(filepath.VolumeName(file)):])
		}
		for name, data := range c.files {
			err = errors.Join(err, os.MkdirAll(filepath.Dir(copyOf(name)), 0o700), writeExecutable(copyOf(name), data))
		}
		for i, word := range c.words {
			prefix, files := filesOf(word)
			for j, file := range files {
				data, kept := c.files[includeName(file)]
				// An interpreter that has not changed stays where its libraries are.
				if kept && (i > 0 || !isOnDisk(words[0], data)) {
					files[j] = copyOf(file)
					words[i] = prefix + strings.Join(files, string(filepath.ListSeparator))
				}
			}
		}
		if flag := c.moduleFlag; flag > 0 {
			words = slices.Replace(words, flag, flag+2, "-c", runCopiedModule, copyOf("."), c.words[flag+1])
		}
	}
	cmd = exec.Command(words[0], words[1:]...)
	cmd.Env = c.variables
	return cmd, scratch, err
}

func (c *command) changedOnDisk(folder string) bool {
	for name, data := range c.files {
		if !isOnDisk(inFolder(folder, name), data) {
			return true
		}
	}
	return false
}
