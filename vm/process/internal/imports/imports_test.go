package imports

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

// found lists the modules of main among files, with a ? after those that are optional.
func found(find func(string, Files) []Module, main string, files ...string) string {
	kept := map[string][]byte{}
	for _, file := range files {
		name, content, _ := strings.Cut(file, "=")
		kept[name] = []byte(content)
	}
	read := func(name string) ([]byte, error) {
		if data, ok := kept[name]; ok {
			return data, nil
		}
		return nil, os.ErrNotExist
	}
	var names []string
	for _, module := range find(main, Files{Folder: "/no/such/folder", Main: "bot.py", Read: read, Kept: kept}) {
		if module.Optional {
			module.Name += "?"
		}
		names = append(names, module.Name)
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func TestPython_FindsLocalModules(t *testing.T) {
	files := []string{
		"a.py", "b.py=import bot, c", "c.py=import b", "é.py", "lib/d.py", "../common/e.py",
		"pack/__init__.py=from .core import x\n__all__ = ['extra']", "pack/core.py=from . import util", "pack/util.py", "pack/extra.py",
		"pack/deep/leaf.py=from ..extra import y",
	}
	const pack = "pack/__init__.py pack/core.py "
	for main, want := range map[string]string{
		"import os, a as first, numpy.linalg":                                     "a.py",
		"\ufeffimport b\r\nimport é\r\n":                                          "b.py c.py é.py",
		"from pack import (x,  # one\n  extra as e,)":                             pack + "pack/extra.py pack/util.py",
		"from pack import *":                                                      pack + "pack/extra.py pack/util.py",
		"import pack":                                                             pack + "pack/util.py",
		"from pack.deep.leaf \\\n import y":                                       pack + "pack/deep/leaf.py pack/extra.py pack/util.py",
		"from lib import d":                                                       "lib/d.py",
		"x = 1; import a":                                                         "a.py",
		"def f():\n    import b\ntry: import a":                                   "a.py? b.py? c.py?",
		"def f():\n    import c\nimport b":                                        "b.py c.py",
		"m = importlib.import_module('a')":                                        "a.py?",
		"# import a\n'''\nimport a\n'''\ns = 'import a'":                          "",
		"importlib.import_module('.leaf', package='pack.deep')":                   "pack/__init__.py? pack/core.py? pack/deep/leaf.py? pack/extra.py? pack/util.py?",
		"for name in ['a', 'lib.d']: import_module(name)":                         "a.py? lib/d.py?",
		"from sys import path\npath.append('lib')\nimport d":                      "lib/d.py",
		"site.addsitedir('lib')\nimport d":                                        "lib/d.py",
		"HERE = Path(__file__).parent\nsys.path.append(f'{HERE}/lib')\nimport d":  "lib/d.py",
		"sys.path.append(join(dirname(__file__), os.pardir, 'common'))\nimport e": "../common/e.py",
		"sys.path.append('lib')\nimport d":                                        "lib/d.py",
		"HERE = os.path.dirname(__file__)\nsys.path.insert(0, os.path.join(HERE, 'lib'))\nimport d": "lib/d.py",
		"sys.path.insert(0, str(Path(__file__).resolve().parents[1] / 'common'))\nimport e":         "../common/e.py",
	} {
		if got := found(Python, main, files...); got != want {
			t.Errorf("%q: got %q, want %q", main, got, want)
		}
	}
}

func TestJavaScript_FindsLocalModules(t *testing.T) {
	files := []string{"a.js", "data.json", "lib/index.js=require('./b'); require('../data')", "lib/b.js=require('.')", "m.mjs=export * from './lib/n.cjs'", "lib/n.cjs",
		`pack/package.json={"main": "src/start"}`, "pack/src/start.js"}
	for main, want := range map[string]string{
		`const a = require("./a"), fs = require("fs")`: "a.js",
		`require('./lib')`:                                                "data.json lib/b.js lib/index.js",
		"import {\n x,\n} from './m.mjs'":                                 "lib/n.cjs m.mjs",
		`import "./a.js"; import("./lib/n.cjs")`:                          "a.js lib/n.cjs",
		`require(path.join(__dirname, "lib", "n.cjs"))`:                   "lib/n.cjs",
		"require(`${__dirname}/a.js`)":                                    "a.js",
		`require("./pack")`:                                               "pack/package.json? pack/src/start.js",
		`import(new URL("./a.js", import.meta.url)); load("./lib/n.cjs")`: "a.js? lib/n.cjs?",
		"// require('./a')\n/*\nrequire('./a')\n*/":                       "",
	} {
		if got := found(JavaScript, main, files...); got != want {
			t.Errorf("%q: got %q, want %q", main, got, want)
		}
	}
}

func TestPython_LooksForModulesThatAreYetToBeWritten(t *testing.T) {
	asked := map[string]bool{}
	Python("from typing import Any, List\nimport a.b\nfrom c import d", Files{Folder: t.TempDir(), Main: "bot.py", Read: func(name string) ([]byte, error) {
		asked[name] = true
		return nil, os.ErrNotExist
	}})
	if got := slices.Sorted(maps.Keys(asked)); !slices.Equal(got, strings.Fields("a.py a/__init__.py a/b.py c.py c/__init__.py c/d.py typing.py typing/__init__.py")) {
		t.Errorf("it asked for %q", got)
	}
}

func FuzzModules(f *testing.F) {
	f.Add("from .. import (a,\n'''\\")
	f.Add("x = 'lib'\nsys.path += [x]\nimport a; require(__dirname + '/a')")
	f.Fuzz(func(t *testing.T, source string) {
		for _, find := range []func(string, Files) []Module{Python, JavaScript} {
			if got := strings.Fields(found(find, source, "lib/a.py="+source, "a.js="+source)); len(got) > 2 {
				t.Errorf("of two files it found %q", got)
			}
		}
	})
}
