package store

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/natefinch/atomic"

	"example.com/faust/internal/interrupt"
	"example.com/faust/internal/textfile"
)

// CheckOutputs finds, before work that may take hours, the paths that could not
// be written, or must not be. An empty path is none.
func CheckOutputs(outputs []string, inputs ...string) error {
	seen := map[string]bool{}
	for _, path := range outputs {
		if path == "" {
			continue
		}
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return textfile.Unreadable(filepath.Dir(path), err)
		}
		full, _ := filepath.Abs(path)
		if seen[full] {
			return fmt.Errorf("%s: it is named for two outputs", path)
		}
		seen[full] = true
		output, err := os.Stat(path)
		if err != nil {
			continue // it is new
		}
		if output.IsDir() {
			return fmt.Errorf("%s: it is a folder, so an output cannot replace it", path)
		}
		for _, other := range inputs {
			if input, err := os.Stat(other); err == nil && os.SameFile(input, output) {
				return fmt.Errorf("%s: it is an input, so an output cannot replace it", path)
			}
		}
	}
	return nil
}

// Replace writes the file at path whole, or else leaves it as it was, even if a
// signal ends the program. A device or a pipe is simply written to.
func Replace(path string, write func(io.Writer) error) (err error) {
	defer func() {
		if err != nil {
			err = textfile.Unreadable("cannot write "+path, err)
		}
	}()
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return fill(f, write, func() error { return nil })
	}
	target, _ := filepath.EvalSymlinks(path)
	target = cmp.Or(target, path)
	var draft *os.File
	discard := func() {
		if draft != nil {
			_, _ = draft.Close(), os.Remove(draft.Name()) // Windows removes no open file
		}
	}
	defer interrupt.Guard(func() func() {
		draft, err = os.OpenFile(filepath.Join(filepath.Dir(target), ".faust-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return discard
	})()
	if err != nil {
		return err
	}
	err = fill(draft, write, func() error {
		if statErr == nil {
			return errors.Join(draft.Chmod(old.Mode()), draft.Sync())
		}
		return draft.Sync()
	})
	if err == nil {
		err = atomic.ReplaceFile(draft.Name(), target)
	}
	if err != nil {
		discard()
	}
	return err
}

func fill(f *os.File, write func(io.Writer) error, finish func() error) error {
	out := bufio.NewWriterSize(f, 1<<16)
	return cmp.Or(write(out), out.Flush(), finish(), f.Close())
}
