package imports

import (
	"path"
	"slices"
	"strconv"
	"strings"
)

// Python returns the modules in and below main's folder that it imports, directly or
// not. Folders that the program adds to sys.path count too, where their names are spelt out.
func Python(main string, files Files) []Module {
	s := &pythonSearch{search: newSearch(files), parsed: map[string][]pythonImport{}}
	s.roots = slices.Compact([]string{s.home(), path.Dir(files.Main)})
	// A new root, or a module that turns out not to be optional, calls for another pass.
	for before := -1; before != s.progress(); {
		before = s.progress()
		s.scan(files.Main, main, false)
		for i := 0; i < len(s.modules); i++ {
			s.scan(s.modules[i].Name, string(s.modules[i].Data), s.modules[i].Optional)
		}
	}
	return s.modules
}

// PythonModule returns the files that "python -m name" runs from files.Folder, and their modules.
func PythonModule(name string, files Files) []Module {
	return Python("import "+name+".__main__", files)
}

// PythonPackages returns the first part of each name that a source imports, which is empty for a relative one.
func PythonPackages(source string) []string {
	var names []string
	for _, statement := range statements(source) {
		if len(statement) > maxExpressionBytes || !strings.Contains(statement, "import") {
			continue
		}
		for _, found := range importsOf(statement) {
			first, _, _ := strings.Cut(found.module, ".")
			names = append(names, first)
		}
	}
	return names
}

type pythonSearch struct {
	*search
	roots  []string
	parsed map[string][]pythonImport
}

// pythonImport is "import module" or "from module import names".
type pythonImport struct {
	// module starts with dots if it is relative.
	module   string
	names    []string
	optional bool
}

func (s *pythonSearch) progress() int {
	n := len(s.roots)
	for _, module := range s.modules {
		if !module.Optional {
			n++
		}
	}
	return n
}

func (s *pythonSearch) scan(file, source string, optional bool) {
	if _, done := s.parsed[file]; !done {
		s.parsed[file] = s.parse(file, source)
	}
	for _, statement := range s.parsed[file] {
		module := strings.TrimLeft(statement.module, ".")
		roots := s.roots
		if dots := len(statement.module) - len(module); dots > 0 {
			roots = []string{path.Join(path.Dir(file), strings.Repeat("../", dots-1))}
		}
		for _, root := range roots {
			s.resolve(root, module, statement.names, optional || statement.optional)
		}
	}
}

// resolve adds the packages on the way to a module, the module, and those of names that are modules in it.
func (s *pythonSearch) resolve(folder, module string, names []string, optional bool) {
	parts := strings.FieldsFunc(module, func(r rune) bool { return r == '.' })
	for i, part := range parts {
		folder = path.Join(folder, part)
		if !s.addModule(folder, optional) {
			s.lookAhead(folder, parts[i+1:], names)
			return
		}
	}
	if module == "" {
		s.add(path.Join(folder, "__init__.py"), optional)
	}
	for _, name := range names {
		if name != "*" {
			s.addModule(path.Join(folder, name), optional)
			continue
		}
		if at, found := s.index[path.Join(folder, "__init__.py")]; found && at >= 0 {
			for _, listed := range literals(exportList().FindString(string(s.modules[at].Data))) {
				s.addModule(path.Join(folder, listed), optional)
			}
		}
	}
}

// lookAhead asks for the files that would make a missing folder a package without an __init__.py, so that they are watched.
func (s *pythonSearch) lookAhead(folder string, inner, names []string) {
	if at, asked := s.index[folder+".py"]; !asked || at >= 0 {
		return
	}
	if len(inner) == 0 && len(names) > 0 && names[0] != "*" && names[0] == strings.ToLower(names[0]) {
		inner = names[:1]
	}
	if len(inner) > 0 {
		s.add(path.Join(folder, path.Join(inner...))+".py", true)
	}
}

// addModule adds a package or a plain module, and reports whether it may have modules inside.
func (s *pythonSearch) addModule(stem string, optional bool) (isPackage bool) {
	if s.add(stem+"/__init__.py", optional) {
		return true
	}
	return !s.add(stem+".py", optional) && s.hasFolder(stem)
}

const dottedName = `[\pL\pN_.]+`

var (
	// A statement may follow a colon, as in "try: import a".
	importStatement = pattern(`(^|:)\s*(?:from\s+(` + dottedName + `?)\s*\bimport\b|import\s)([\pL\pN_.,*()\s]+)$`)
	importCall      = pattern(`\b(?:import_module|__import__)\(\s*["'](` + dottedName + `)["'](?:\s*,\s*(?:package\s*=\s*)?["'](` + dottedName + `)["'])?`)
	computedImport  = pattern(`\b(?:import_module|__import__)\(\s*\w`)
	moduleLiteral   = pattern(`["'](\pL` + dottedName + `|\pL)["']`)
	pathChange      = pattern(`(?:\bsys\.|^\s*)path\s*\.\s*(?:insert|append|extend)|\bsys\.path\s*(?:\+?=|\[)|\baddsitedir\(`)
	formatted       = pattern(`\bf["']\{([^{}]*)\}([^"'{}]*)["']`)
	assignment      = pattern(`^\s*(\w+)\s*=([^=].*)`)
	identifier      = pattern(`"[^"]*"|'[^']*'|\.?\w+`)
	stringLiteral   = pattern(`"[^"\n]*"|'[^'\n]*'`)
	parentFolder    = pattern(`\bdirname\(|\.parent\b|\.parents\[(\d)\]`)
	exportList      = pattern(`__all__\s*=\s*[\[(][^\])]*`)
)

// maxExpressionBytes passes over tables of data, which hold no import.
const maxExpressionBytes = 4 << 10

func (s *pythonSearch) parse(file, source string) []pythonImport {
	var found []pythonImport
	changesPath := strings.Contains(source, "sys.path") || strings.Contains(source, "from sys import") || strings.Contains(source, "addsitedir")
	// A name that is computed is most often one of the file's strings.
	guessNames := (strings.Contains(source, "import_module") || strings.Contains(source, "__import__")) && computedImport().MatchString(source)
	variables := map[string]string{}
	expand := func(expression string) string {
		expression = formatted().ReplaceAllString(strings.ReplaceAll(expression, "os.pardir", `".."`), `$1 + "$2"`)
		return identifier().ReplaceAllStringFunc(expression, func(word string) string {
			if value, known := variables[word]; known {
				return value
			}
			return word
		})
	}
	for _, statement := range statements(source) {
		if len(statement) > maxExpressionBytes {
			continue
		}
		if strings.Contains(statement, "import") {
			found = append(found, importsOf(statement)...)
		}
		if guessNames {
			for _, name := range moduleLiteral().FindAllStringSubmatch(statement, -1) {
				found = append(found, pythonImport{module: name[1], optional: true})
			}
		}
		if !changesPath {
			continue
		}
		if pathChange().MatchString(statement) {
			s.addRoot(file, expand(statement))
		} else if parts := assignment().FindStringSubmatch(statement); parts != nil {
			if value := expand(parts[2]); len(value) < maxExpressionBytes {
				variables[parts[1]] = value
			}
		}
	}
	return found
}

func importsOf(statement string) []pythonImport {
	var found []pythonImport
	for _, call := range importCall().FindAllStringSubmatch(statement, -1) {
		module := call[1]
		if strings.HasPrefix(module, ".") {
			module = call[2] + module
		}
		found = append(found, pythonImport{module: module, optional: true})
	}
	parts := importStatement().FindStringSubmatch(statement)
	if parts == nil {
		return found
	}
	optional := parts[1] == ":" || statement[0] == ' ' || statement[0] == '\t'
	var names []string
	for item := range strings.SplitSeq(strings.Trim(parts[3], "() \t"), ",") {
		if words := strings.Fields(item); len(words) > 0 {
			names = append(names, words[0])
		}
	}
	if parts[2] != "" {
		return append(found, pythonImport{module: parts[2], names: names, optional: optional})
	}
	for _, name := range names {
		found = append(found, pythonImport{module: name, optional: optional})
	}
	return found
}

// addRoot guesses the folder that a statement adds to sys.path: it starts at __file__ or the
// working folder, goes up once for each dirname or parent, and down through the strings.
func (s *pythonSearch) addRoot(file, statement string) {
	folder := "."
	if strings.Contains(statement, "__file__") {
		folder = file
		for _, up := range parentFolder().FindAllStringSubmatch(statement, -1) {
			further, _ := strconv.Atoi(up[1]) // 0 if there is no index
			folder = path.Join(folder, strings.Repeat("../", 1+further))
		}
	}
	folder = path.Join(append([]string{folder}, literals(statement)...)...)
	if !slices.Contains(s.roots, folder) && !strings.Contains(folder, "site-packages") && s.hasFolder(folder) {
		s.roots = append(s.roots, folder)
	}
}

func literals(code string) []string {
	var values []string
	for _, literal := range stringLiteral().FindAllString(code, -1) {
		values = append(values, literal[1:len(literal)-1])
	}
	return values
}
