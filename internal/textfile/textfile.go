// Package textfile is the text layer under every reader. It undoes what
// editors, shells and archivers do to a file, and words errors with their
// place in it.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// maxSize bounds what is held at once, after gzip, so that offsets fit 31 bits.
const maxSize = 1<<31 - 2

// A File is decoded text: UTF-8, with "\n" line ends.
type File struct {
	Name string
	Text string
	// LinesBefore is not 0 where Text is a later part of the file.
	LinesBefore int
	borrowed    bool // Text is in a buffer that will be used again
}

// Parse opens the file at path and hands it to a format's reader.
func Parse[T any](path string, read func(name string, r io.Reader) (T, error)) (T, error) {
	f, err := os.Open(path)
	if err != nil {
		var none T
		return none, Unreadable(path, err)
	}
	defer f.Close() //nolint:errcheck // nothing was written
	return read(path, f)
}

// Read decodes all that r holds. The name is for messages.
func Read(name string, r io.Reader) (*File, error) {
	size := 0
	if f, ok := r.(fs.File); ok {
		if info, err := f.Stat(); err == nil {
			size = int(min(info.Size(), maxSize-bytes.MinRead))
		}
	}
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	r, err := decoder(r)
	if err == nil {
		_, err = data.ReadFrom(io.LimitReader(r, maxSize+1))
	}
	if data.Len() > maxSize {
		err = errTooLarge
	}
	file := &File{Name: name}
	if err == nil {
		file.Text, err = clean(data.Bytes())
	}
	if err != nil {
		return nil, Unreadable(name, err)
	}
	return file, nil
}

// Lines is Read for a file that need not fit in memory. It hands visit each
// line, without its end, until visit returns false. A line and its text are
// valid only during that call; see Keep.
func Lines(name string, r io.Reader, visit func(line *File) bool) error {
	line := &File{Name: name, borrowed: true}
	return Chunks(name, r, func(chunk *File) bool {
		for line.Text = range strings.Lines(chunk.Text) {
			if line.Text = strings.TrimSuffix(line.Text, "\n"); !visit(line) {
				return false
			}
			line.LinesBefore++
		}
		return true
	})
}

// Chunks is Lines, with many whole lines at a time.
func Chunks(name string, r io.Reader, visit func(lines *File) bool) error {
	const chunk = 128 << 10 // which stays in the cache
	r, err := decoder(r)
	lines := &File{Name: name, borrowed: true}
	for data, atEnd := make([]byte, 0, chunk), false; err == nil && !atEnd; {
		if len(data) > maxSize/2 {
			return Unreadable(name, errors.New("a line is over the limit of 1 GiB"))
		}
		if len(data) == cap(data) {
			data = slices.Grow(data, len(data))
		}
		var n int
		n, err = r.Read(data[len(data):cap(data)])
		whole := wholeLines(data[:len(data)+n], len(data))
		if data, atEnd = data[:len(data)+n], errors.Is(err, io.EOF); atEnd {
			whole, err = len(data), nil
		}
		text, cleanErr := clean(data[:whole])
		if cleanErr != nil {
			return Unreadable(name, cleanErr)
		}
		if lines.Text = text; text != "" && !visit(lines) {
			return nil
		}
		lines.LinesBefore += strings.Count(text, "\n")
		if whole > 0 {
			data = data[:copy(data, data[whole:])]
		}
	}
	if err != nil {
		return Unreadable(name, err)
	}
	return nil
}

// wholeLines returns the length of the lines that end at or after an offset.
func wholeLines(data []byte, from int) int {
	if end := bytes.LastIndexByte(data[from:], '\n'); end >= 0 {
		return from + end + 1
	}
	return 0
}

// Keep returns a File that stays valid after Lines has moved on.
func (f *File) Keep() *File {
	if !f.borrowed {
		return f
	}
	return &File{Name: f.Name, Text: strings.Clone(f.Text), LinesBefore: f.LinesBefore}
}

// Unreadable words a failure to read the named file as a whole.
func Unreadable(name string, err error) error {
	var path *fs.PathError
	if errors.As(err, &path) {
		err = path.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
