package imports

import (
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
	pathPiece = pattern(`[^"'\x60,+}\s]+`)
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
	for _, found := range scriptImport().FindAllStringSubmatch(scriptComment().ReplaceAllString(source, ""), -1) {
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
		for _, candidate := range candidates {
			if !strings.Contains(candidate, "node_modules/") && s.add(candidate, false) {
				break
			}
		}
	}
}
