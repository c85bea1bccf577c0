package store

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"example.com/faust/internal/textfile"
)

// CheckOutputs finds, before work that may take hours, the paths that could not
// be written, or must not be. An empty path is none. A file that is redirected to
// standard input counts among the inputs.
func CheckOutputs(outputs []string, inputs ...string) error {
	seen := map[string]bool{}
	for _, path := range outputs {
		if path == "" {
			continue
		}
		if err := checkOutput(path, inputs); err != nil {
			return err
		}
		full, _ := filepath.Abs(path)
		full = followLinks(full)
		if seen[full] {
			return fmt.Errorf("%s: it is named for two outputs", path)
		}
		seen[full] = true
	}
	return nil
}

func checkOutput(path string, inputs []string) error {
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return textfile.Unreadable(filepath.Dir(path), err)
	}
	old, err := os.Stat(path)
	switch {
	case os.IsNotExist(err):
	case err != nil:
		return unwritable(path, err)
	case old.IsDir():
		return fmt.Errorf("%s: it is a folder, so an output cannot replace it", path)
	case !old.Mode().IsRegular():
		return nil // a device or a pipe is not replaced
	case isInput(old, inputs):
		return fmt.Errorf("%s: it is an input, so an output cannot replace it", path)
	case standardStream(old) != nil:
		return nil
	case isReadOnly(old):
		return unwritable(path, errReadOnly)
	}
	if err := withDraft(followLinks(path), func(*os.File) error { return nil }); err != nil {
		return unwritable(path, err)
	}
	return nil
}

func isInput(file fs.FileInfo, inputs []string) bool {
	for _, path := range inputs {
		if input, err := os.Stat(path); err == nil && os.SameFile(input, file) {
			return true
		}
	}
	input, err := os.Stdin.Stat()
	return err == nil && os.SameFile(input, file)
}
