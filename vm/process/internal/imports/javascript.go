package imports

import (
	"encoding/json"
	"path"
	"slices"
	"strings"
)

var (
	scriptComment = pattern(`(?m)^[ \t]*/\*(?s:.*?)\*/|(^|[ \t;])//.*`)
	// scriptImport matches require("./a"), import("./a"), import "./a", from "./a",
	// and a require of a path that starts at __dirname.
	scriptImport = pattern(`(?:\b(?:require|import)\s*\(\s*|\b(?:from|import)\s*)["'\x60](\.\.?(?:/[^"'\x60\n]*)?)["'\x60]` +
		`|\brequire\s*\([\w.(\s\x60${]*__dirname\b([^)\n]*)\)`)
	// scriptName matches any other mention of a script, as in new Worker("./a.js") or a require by another name.
	scriptName = pattern(`["'\x60](\.\.?/[^"'\x60\n$]*\.[cm]?js)["'\x60]`)
	pathPiece  = pattern(`[^"'\x60,+}\s]+`)
)

// JavaScript returns the files that main loads by a relative path, directly or not.
func JavaScript(main string, files Files) []Module {
	s := newSearch(files)
	s.scanJavaScript(s.home(), main)
	for i := 0; i < len(s.modules); i++ {
		if module := s.modules[i]; path.Ext(module.Name) != ".json" {
			s.scanJavaScript(path.Dir(module.Name), string(module.Data))
		}
	}
	return s.modules
}

func (s *search) scanJavaScript(folder, source string) {
	source = scriptComment().ReplaceAllString(source, "")
	for _, found := range scriptImport().FindAllStringSubmatch(source, -1) {
		target := found[1] + strings.Join(pathPiece().FindAllString(found[2], -1), "/")
		if strings.Contains(target, "$") {
			continue
		}
		name := path.Join(folder, target)
		candidates := []string{name + ".js", name + ".json", path.Join(name, "index.js")}
		switch {
		case slices.Contains([]string{".js", ".mjs", ".cjs", ".json"}, path.Ext(name)):
			candidates = []string{name}
		case strings.HasSuffix(target, "/") || strings.HasSuffix(target, "."):
			candidates = candidates[2:]
		}
		if !s.addFirst(candidates, false) && s.hasFolder(name) {
			s.addPackageMain(name)
		}
	}
	for _, found := range scriptName().FindAllStringSubmatch(source, -1) {
		s.addFirst([]string{path.Join(folder, found[1])}, true)
	}
}

func (s *search) addFirst(candidates []string, optional bool) bool {
	return slices.ContainsFunc(candidates, func(name string) bool {
		return !strings.Contains(name, "node_modules/") && s.add(name, optional)
	})
}

// addPackageMain adds a folder's package.json, and the file that it names as main.
func (s *search) addPackageMain(folder string) {
	name := path.Join(folder, "package.json")
	var manifest struct{ Main string }
	if !s.addFirst([]string{name}, true) || json.Unmarshal(s.modules[s.index[name]].Data, &manifest) != nil || manifest.Main == "" {
		return
	}
	main := path.Join(folder, manifest.Main)
	s.addFirst([]string{main, main + ".js", path.Join(main, "index.js")}, false)
}
