package process

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"

	"botarcade/vm/text"
)

// binary is a program that is run from a file: an executable, a compiled Go source or a Java archive.
type binary struct {
	data     []byte
	compiled bool
	archive  bool
}

func prepareGo(ctx context.Context, src Source) (*binary, error) {
	file, err := decodeSource(src)
	if err != nil {
		return nil, err
	}
	if file.source != file.plain && parseGo(src.Name, file.source) != nil {
		file.source = file.plain
	}
	data, err := compileGo(ctx, src.Name, filepath.Dir(src.Path), file.source)
	return &binary{data: data, compiled: true}, err
}

const maxManifestBytes = 8 << 20

func prepareJar(src Source) (*binary, error) {
	archive, err := zip.NewReader(bytes.NewReader(src.Data), int64(len(src.Data)))
	if err != nil {
		return nil, fmt.Errorf("the archive is damaged or only partly written: %w", err)
	}
	var manifest []byte
	if file, err := archive.Open("META-INF/MANIFEST.MF"); err == nil {
		defer file.Close()
		manifest, _ = io.ReadAll(io.LimitReader(file, maxManifestBytes)) // what cannot be read names no class
	}
	if !bytes.Contains(bytes.ToLower(manifest), []byte("main-class:")) {
		return nil, errors.New("the archive names no Main-Class: build it with jar --main-class, or seat cmd:java -cp ARCHIVE CLASS")
	}
	_, err = javaTool.find()
	return &binary{data: src.Data, archive: true}, err
}

// prepareRun returns the command for a run. The caller removes scratch, if it is not empty.
func (b *binary) prepareRun(name, path string) (cmd *exec.Cmd, scratch string, err error) {
	// In place, a program finds the libraries that lie beside it.
	inPlace := !b.compiled && isOnDisk(path, b.data) && (b.archive || checkExecutable(path, b.data) == nil)
	if !inPlace {
		scratch, err = os.MkdirTemp("", "botarcade-run-")
		if err != nil {
			return nil, "", err
		}
		path = filepath.Join(scratch, name)
		if b.compiled && runtime.GOOS == "windows" {
			path += ".exe"
		}
		err = writeExecutable(path, b.data)
	}
	if b.archive {
		java, missing := javaTool.find()
		return exec.Command(java, "-jar", path), scratch, errors.Join(err, missing)
	}
	return exec.Command(path), scratch, err
}

func isOnDisk(path string, data []byte) bool {
	stored, err := text.ReadFile(path, int64(len(data)))
	return err == nil && bytes.Equal(stored, data)
}

func writeExecutable(file string, data []byte) error {
	// A child forked meanwhile would hold the file open, and running it would fail as "text file busy".
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(file, data, 0o700)
}
