package process

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"botarcade/vm"
	"botarcade/vm/process/internal/imports"
	"botarcade/vm/text"
)

// A checker reads sources on standard input and prints a checkResult. A runner reads
// them ahead of the bot's own input, and runs them as if they were the files on disk.
// So a script needs no temporary copy. Both read fields: a ten-digit size, then the bytes.
var (
	//go:embed launchers/check.py
	checkPython string
	//go:embed launchers/run.py
	runPython string
	//go:embed launchers/check.js
	checkNode string
	//go:embed launchers/run.js
	runNode string
	//go:embed launchers/loader.mjs
	legacyNodeLoader string
)

type language struct {
	tool               Tool
	checkArgs, runArgs []string
	modules            func(main string, files imports.Files) []imports.Module
}

var (
	python = &language{pythonTool, []string{"-I", "-S", "-c", checkPython}, []string{"-B", "-c", runPython}, imports.Python}
	node   = &language{nodeTool, []string{"--experimental-vm-modules", "-e", checkNode}, []string{"-e", runNode}, imports.JavaScript}

	languages = map[string]*language{".py": python, ".js": node, ".mjs": node, ".cjs": node}
)

// scriptShebang leaves out a plain "python", which may be Python 2.
var scriptShebang = regexp.MustCompile(`^#! *(?:\S*/env +|\S*/)(?:(python3[.\d]*)|node) *\n`)

// languageOf tells a script by its extension or, if it has none, by its #! line. It is nil for any other file.
func languageOf(name string, data []byte) *language {
	if extension := text.Ext(name); extension != "" {
		return languages[extension]
	}
	switch found := scriptShebang.FindSubmatch(data); {
	case found == nil || bytes.IndexByte(data, 0) >= 0: // a zipapp has such a line too
		return nil
	case found[1] != nil:
		return python
	}
	return node
}

// script is a program that is fed to its interpreter.
type script struct {
	language *language
	// command lacks only the script's path.
	command []string
	// usual is the interpreter that was chosen, unless the #! line named it.
	usual interpreter
	// files holds the main file, then its modules.
	files  []sourceFile
	driver string

	// These are set by study, for Python.
	preload              []string
	reusable, seesHashes bool
}

type sourceFile struct {
	// name is relative to the program's folder.
	name, source string
	// plain is source with plain spaces for non-breaking ones. It is used only if source
	// does not compile, since in a string they are data.
	plain string
	// optional marks a module that may never be imported, so that its errors do not stop a build.
	optional bool
	// format is Node's word for a kind of module.
	format string
}

func (p *Program) prepareScript(ctx context.Context, language *language, src Source) (*script, error) {
	main, err := decodeSource(src)
	if err != nil {
		return nil, err
	}
	s := &script{language: language, files: []sourceFile{main}, driver: src.Driver}
	for _, module := range language.modules(main.plain, src.files(p.folder, src.Name)) {
		file, err := decodeFile(module.Name, module.Data)
		if err != nil && !module.Optional {
			return nil, err
		}
		file.optional = module.Optional
		s.files = append(s.files, file)
	}
	if language == python {
		s.chooseRunMode(runtime.GOOS == "darwin")
	}

	named, flags := parseShebang(language.tool, main.plain)
	if named != "" {
		path, err := findNamed(named, p.folder)
		if err == nil {
			err = s.check(ctx, interpreter{path: path, flags: flags}, p.folder)
		}
		if _, inSource := errors.AsType[vm.Diagnostic](err); err == nil || inSource {
			return s, err
		}
		flags = nil
	}
	usual, err := usualInterpreter(language.tool, p.folder)
	if err != nil {
		return nil, err
	}
	usual.flags = flags
	if err := s.check(ctx, usual, p.folder); err != nil {
		return nil, err
	}
	s.usual = usual
	if named != "" {
		p.warn(1, "%s is missing here or is not %s, so the bot runs under %s", named, language.tool.Title, s.command[0])
	} else if hasForeignShebang(main.plain) {
		p.warn(1, "the #! line is not followed, since it does not simply name %s: the bot runs under %s", language.tool.Title, s.command[0])
	}
	return s, nil
}

// Modules returns the local modules of a Python or JavaScript source, and starts nothing.
func Modules(src Source) [][]byte {
	language := languageOf(src.Name, src.Data)
	if language == nil || src.Include == nil {
		return nil
	}
	var modules [][]byte
	for _, module := range language.modules(string(src.Data), src.files(filepath.Dir(src.Path), src.Name)) {
		modules = append(modules, module.Data)
	}
	return modules
}

// files is what an import may find. main is relative to folder.
func (src Source) files(folder, main string) imports.Files {
	return imports.Files{Folder: folder, Main: main, Read: src.Include, Kept: src.Includes}
}

type checkResult struct {
	Interpreter string
	// Errors has an entry a file, with no message if all is well.
	Errors []struct {
		Message      string
		Line, Column int
	}
	// Formats has an entry a file for Node. NeedsLoader is set for a Node that cannot register hooks.
	Formats     []string
	NeedsLoader bool
}

// check looks for syntax errors, and settles the command that runs the script.
func (s *script) check(ctx context.Context, in interpreter, folder string) error {
	cmd := exec.Command(in.direct(folder), s.language.checkArgs...)
	cmd.Dir, cmd.Stdin = folder, bytes.NewReader(s.appendFiles(nil))
	cmd.Env = environment(cmd)
	output, complaints, err := runTool(ctx, cmd, "")
	var result checkResult
	if err == nil {
		// A wrapper may have printed something first.
		err = json.Unmarshal([]byte(output[strings.LastIndexByte(output, '\n')+1:]), &result)
	}
	if err == nil && len(result.Errors) != len(s.files) {
		err = errors.New("it is not " + s.language.tool.Title)
	}
	if err != nil {
		return fmt.Errorf("%s could not check the file: %w %s", cmd.Path, err, clean([]byte(complaints)))
	}
	in.remember(folder, result.Interpreter)
	again := false
	for i, found := range result.Errors {
		if file := &s.files[i]; found.Message != "" && file.source != file.plain {
			file.source, again = file.plain, true
		}
	}
	if again {
		return s.check(ctx, in, folder)
	}
	for i, found := range result.Errors {
		if file := s.files[i]; found.Message != "" && !file.optional {
			return vm.Errorf(vm.Pos{File: file.name, Line: found.Line, Column: found.Column}, "%s", found.Message)
		}
		if i < len(result.Formats) {
			s.files[i].format = result.Formats[i]
		}
	}
	runArgs := s.language.runArgs
	if result.NeedsLoader {
		runArgs = legacyNodeArgs()
	}
	s.command = slices.Concat([]string{in.direct(folder)}, in.flags, runArgs)
	return nil
}

// legacyNodeArgs has the loader start the runner, since with -e Node 12 ignores a loader.
func legacyNodeArgs() []string {
	runner, _ := json.Marshal(runNode) // a string cannot fail
	loader := fmt.Sprintf("const runner = %s;\n%s", runner, legacyNodeLoader)
	return []string{"--no-warnings", "--experimental-loader", "data:text/javascript," + url.PathEscape(loader)}
}
