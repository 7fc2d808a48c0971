package process

import (
	"archive/zip"
	"bytes"
	"errors"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestSplitCommand(t *testing.T) {
	for _, c := range []struct {
		line    string
		windows bool
		want    string
	}{
		{`java -jar "my bot.jar" a\ b 'c;d' $HOME`, false, `java|-jar|my bot.jar|a b|c;d|$HOME`},
		{`./bot "\d+\t\"\$\\" a\tb '\n"' \n\' c#d # e`, false, `./bot|\d+\t"$\|atb|\n"|n'|c#d`},
		{"./bot \\\n --fast", false, `./bot|--fast`},
		{`DEPTH=6 ./bot A=1`, false, `DEPTH=6|./bot|A=1`},
		{`"C:\Program Files (x86)\java.exe" -cp lib\a.jar;new\ \\host\it's`, true, `C:\Program Files (x86)\java.exe|-cp|lib\a.jar;new\|\\host\it's`},
		{`./bot 2> log`, false, "the command is run with no shell"},
		{`./bot "a`, false, "the command has a quote that is not closed"},
		{``, false, "the command is empty"},
	} {
		variables, words, err := splitCommand(c.line, c.windows)
		if got := strings.Join(append(variables, words...), "|"); err == nil && got != c.want || err != nil && !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got %q, %v", c.line, got, err)
		}
	}
}

func prepareCommand(t *testing.T, folder, line string) (program *Program, read []string, err error) {
	program, err = Prepare(t.Context(), Source{Name: "cmd", Path: folder, Data: []byte(line), Command: true, Include: func(name string) ([]byte, error) {
		read = append(read, name)
		return reader(folder)(name)
	}})
	return program, read, err
}

func TestCommand_RunsTheFilesThatItWasBuiltWith(t *testing.T) {
	needTool(t, "bot.py")
	folder := t.TempDir()
	save(t, folder, "src/bot.py", "import os, sys, helper\nprint(helper.x, open(sys.argv[1][7:]).read(), os.getenv('DEPTH'), '\\n')", 0o644)
	save(t, folder, "src/helper.py", "x = 'old'", 0o644)
	for _, name := range []string{"book", "notes.txt", "bot.log"} {
		save(t, folder, name, "old", 0o644)
	}
	program, read, err := prepareCommand(t, folder, "DEPTH=6 python3 -B ./src/bot.py --book=book --log-file notes.txt bot.log src 0.5 later.bin")
	if err != nil {
		t.Fatal(err)
	}
	read = slices.DeleteFunc(read, func(name string) bool { return strings.HasSuffix(name, ".py") && !isFile(filepath.Join(folder, name)) })
	if want := []string{"src/bot.py", "src/helper.py", "book", "later.bin"}; !slices.Equal(read, want) {
		t.Errorf("it watches %q, want %q", read, want)
	}
	for _, state := range []string{"as built", "changed"} {
		if got := answerOf(t, program, Options{}); got != "old old 6 " {
			t.Errorf("%s: got %q", state, got)
		}
		save(t, folder, "src/helper.py", "x = 'new'", 0o644)
		save(t, folder, "book", "new", 0o644)
	}
}

func TestCommand_KeepsAPythonModuleAndAClassPath(t *testing.T) {
	needTool(t, "bot.py")
	folder := t.TempDir()
	save(t, folder, "pack/__main__.py", "import os, sys\nfrom .helper import x\nprint(x, *[open(f).read() for f in sys.argv[1].split(os.pathsep)], '\\n')", 0o644)
	save(t, folder, "pack/helper.py", "x = 'old'", 0o644)
	save(t, folder, "a.jar", "old", 0o644)
	save(t, folder, "b.jar", "old", 0o644)
	program, _, err := prepareCommand(t, folder, "python3 -B -m pack a.jar"+string(filepath.ListSeparator)+"b.jar")
	if err != nil {
		t.Fatal(err)
	}
	for _, state := range []string{"as built", "changed"} {
		if got := answerOf(t, program, Options{}); got != "old old old " {
			t.Errorf("%s: got %q", state, got)
		}
		save(t, folder, "pack/helper.py", "x = 'new'", 0o644)
		save(t, folder, "b.jar", "new", 0o644)
	}
}

func TestCommand_CrashHasItsPlace(t *testing.T) {
	needTool(t, "bot.py")
	folder := t.TempDir()
	save(t, folder, "src/bot.py", "import helper", 0o644)
	save(t, folder, "src/helper.py", "\n1 / 0", 0o644)
	program, _, err := prepareCommand(t, folder, "python3 -B src/bot.py")
	if err != nil {
		t.Fatal(err)
	}
	process, _ := launch(t, program)
	_, err = ask(t.Context(), process, "\n", 0)
	if fault, ok := errors.AsType[*Fault](err); !ok || fault.Pos.String() != "src/helper.py:2" {
		t.Errorf("got %#v", err)
	}
}

func TestCommand_ExplainsWhatCannotRun(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the messages are those of Unix")
	}
	folder := t.TempDir()
	save(t, folder, "mybot", "#!/bin/sh\n", 0o644)
	for line, want := range map[string]string{
		"no-such-command x": "there is no command no-such-command on the PATH",
		"mybot":             "write ./mybot",
		"./mybot":           "./mybot cannot be run: permission denied",
		"./gone":            "no such file",
	} {
		if _, _, err := prepareCommand(t, folder, line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", line, err)
		}
	}
}

func jarWith(t *testing.T, manifest string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	file, err := archive.Create("META-INF/MANIFEST.MF")
	if err == nil {
		_, err = file.Write([]byte(manifest))
	}
	if err != nil || archive.Close() != nil {
		t.Fatal("cannot write the archive")
	}
	return data.Bytes()
}

func TestJar_IsCheckedAndGivenToJava(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a shell script stands in for Java")
	}
	folder := t.TempDir()
	t.Setenv(javaTool.Variable(), save(t, folder, "java", "#!/bin/sh\necho \"$@\"\necho\n", 0o755))
	whole := jarWith(t, "Main-Class: Bot\n")
	path := save(t, folder, "bot.jar", string(whole), 0o644)
	for want, data := range map[string][]byte{"only partly written": whole[:40], "names no Main-Class": jarWith(t, "")} {
		if _, err := Build("bot.jar", path, data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	program, err := Build("bot.jar", path, whole)
	if err != nil {
		t.Fatal(err)
	}
	if got := answerOf(t, program, Options{}); got != "-jar "+path {
		t.Errorf("got %q", got)
	}
}
