package process

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/parser"
	"go/scanner"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"botarcade/vm"
)

// toolTimeLimit leaves room for the first build on a machine, which compiles the standard library.
const toolTimeLimit = 5 * time.Minute

// runTool runs a checker or a compiler until it or ctx ends, and leaves none of its children behind.
func runTool(ctx context.Context, cmd *exec.Cmd, scratch string) (output, complaints string, err error) {
	if err := ctx.Err(); err != nil {
		return "", "", err
	}
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdout, &stderr, time.Second
	group, err := startGroup(cmd, scratch)
	if err != nil {
		return "", "", err
	}
	kill := sync.OnceFunc(group.kill)
	defer kill()
	limited, cancel := context.WithTimeout(ctx, toolTimeLimit)
	defer cancel()
	stop := context.AfterFunc(limited, kill)
	defer stop()
	err = cmd.Wait()
	if err != nil && limited.Err() != nil {
		err = cmp.Or(ctx.Err(), fmt.Errorf("it did not finish within %v", toolTimeLimit))
	}
	return stdout.String(), stderr.String(), err
}

// compileGo builds one file as if it lay in folder, so that it can use the module there.
func compileGo(ctx context.Context, name, folder, source string) ([]byte, error) {
	if err := parseGo(name, source); err != nil {
		return nil, err
	}
	tool, err := goTool.find()
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "botarcade-build-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)

	// The go command ignores some names, such as _bot.go and BOT.GO, so the file goes by another.
	const alias = "botarcade_main.go"
	copied, overlay, binary := filepath.Join(scratch, alias), filepath.Join(scratch, "overlay.json"), filepath.Join(scratch, "bot.exe")
	replacements, err := json.Marshal(map[string]map[string]string{"Replace": {alias: copied}})
	err = errors.Join(err,
		os.WriteFile(copied, fmt.Appendf(nil, "//line %s:1:1\n%s", name, source), 0o600),
		os.WriteFile(overlay, replacements, 0o600))
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(tool, "build", "-overlay", overlay, "-buildvcs=false", "-ldflags=-s -w", "-o", binary, alias)
	cmd.Dir = folder
	cmd.Env = append(environment(cmd), "GOTMPDIR="+scratch, "GOOS=", "GOARCH=")
	if _, complaints, err := runTool(ctx, cmd, scratch); err != nil {
		return nil, goDiagnostics(name, alias, complaints, err)
	}
	return os.ReadFile(binary)
}

// parseGo finds syntax errors in a millisecond, where the go command takes a hundred.
func parseGo(name, source string) error {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, name, source, parser.SkipObjectResolution)
	at := func(p token.Position) vm.Pos { return vm.Pos{File: name, Line: p.Line, Column: p.Column} }
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		var all vm.Diagnostics
		for _, one := range list {
			all.Add(vm.Errorf(at(one.Pos), "%s", one.Msg))
		}
		return all
	}
	if err == nil && file.Name.Name != "main" {
		return vm.Errorf(at(files.Position(file.Name.Pos())), "a bot must be in package main")
	}
	return err
}

var goMessage = regexp.MustCompile(`^(.+?):(\d+)(?::(\d+))?: (.*)`)

func goDiagnostics(name, alias, complaints string, failure error) vm.Diagnostics {
	var all vm.Diagnostics
	for line := range strings.Lines(complaints) {
		line = strings.TrimRight(line, "\r\n")
		switch found := goMessage.FindStringSubmatch(line); {
		case strings.HasPrefix(line, "#"):
		case strings.HasPrefix(line, "\t") && len(all) > 0:
			all[len(all)-1].Message += " " + strings.TrimSpace(line)
		case found == nil:
			all.Add(vm.Errorf(vm.Pos{File: name}, "%s", line))
		default:
			pos := vm.Pos{File: found[1]}
			pos.Line, _ = strconv.Atoi(found[2])
			pos.Column, _ = strconv.Atoi(found[3])
			if base := filepath.Base(pos.File); base == alias {
				pos.File, pos.Line = name, pos.Line-1 // counted with the line directive
			} else if base == name {
				pos.File = name
			}
			all.Add(vm.Errorf(pos, "%s", found[4]))
		}
	}
	if len(all) == 0 {
		all.Add(vm.Errorf(vm.Pos{File: name}, "go build failed: %v", failure))
	}
	return all
}
