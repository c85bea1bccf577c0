package textfile

import (
	"bytes"
	"errors"
	"io"
)

// Peek returns a file's start, decoded, for a reader that must first tell its
// format. The second result reads the whole file, for Read or Lines.
func Peek(name string, r io.Reader, size int) (head string, whole io.Reader, err error) {
	if r, err = decoder(r); err != nil {
		return "", nil, Unreadable(name, err)
	}
	var start bytes.Buffer
	_, err = io.CopyN(&start, r, int64(size))
	if err != nil {
		// A terminal gives its end of file only once.
		r = failed{err}
	}
	head, cleanErr := clean(start.Bytes())
	if cleanErr != nil {
		head = start.String()
	}
	return head, io.MultiReader(bytes.NewReader(start.Bytes()), r), nil
}

// failed repeats the error that ended a stream.
type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }

// Bytes returns what a binary file holds, with only gzip undone.
func Bytes(name string, r io.Reader) ([]byte, error) {
	in, _, err := unpack(r)
	var data []byte
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(in, maxSize+1))
	}
	if len(data) > maxSize {
		err = errTooLarge
	}
	if err != nil {
		return nil, Unreadable(name, err)
	}
	return data, nil
}

var errTooLarge = errors.New("the file is over the limit of 2 GiB")
