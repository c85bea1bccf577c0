package report

import (
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"example.com/faust/internal/store"
)

// Extension returns a file's in lower case. Of a name that ends in .gz, it is the one before.
func Extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// WriteFile replaces a file, through gzip if its name ends in .gz. Where the writer
// refuses what it is given, its words are not put down to the file.
func WriteFile(path string, write func(io.Writer) error) error {
	var writeErr error
	err := store.Replace(path, func(w io.Writer) error {
		if !strings.EqualFold(filepath.Ext(path), ".gz") {
			writeErr = write(w)
			return writeErr
		}
		packer := gzip.NewWriter(w)
		if writeErr = write(packer); writeErr != nil {
			return writeErr
		}
		return packer.Close()
	})
	if writeErr != nil && !errors.As(writeErr, new(*fs.PathError)) {
		return writeErr
	}
	return err
}

func writeIfNamed(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	return store.Replace(path, write)
}
