// Package textfile is the text layer under every reader. It undoes what
// editors, shells and archivers do to a file, and words errors with their
// place in it.
package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// maxSize bounds a file after gzip, so that offsets fit 31 bits.
const maxSize = 1<<31 - 2

// A File is decoded text: UTF-8, with "\n" line ends.
type File struct {
	Name string
	Text string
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
	data, err := readAll(r)
	if err == nil && bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		data, err = gunzip(data)
	}
	if err == nil {
		data, err = toUTF8(data)
	}
	if err != nil {
		return nil, Unreadable(name, err)
	}
	return &File{Name: name, Text: tidy(string(data))}, nil
}

// Unreadable words a failure to read the named file as a whole.
func Unreadable(name string, err error) error {
	var path *fs.PathError
	if errors.As(err, &path) {
		err = path.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func readAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxSize+1))
	if len(data) > maxSize {
		return nil, errors.New("the file is over the limit of 2 GiB")
	}
	return data, err
}

func gunzip(packed []byte) (data []byte, err error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		data, err = readAll(r)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot unpack the gzip data: %w", err)
	}
	return data, nil
}

func toUTF8(data []byte) ([]byte, error) {
	if enc := guessEncoding(data); enc != nil {
		var err error
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("this is a binary file, not text")
	}
	return data, nil
}

// guessEncoding returns nil for UTF-8.
func guessEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xef\xbb\xbf"):
		return unicode.UTF8BOM
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case starts("\xff\xfe"), mostlyZero(data, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), mostlyZero(data, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		return charmap.Windows1252
	}
	return nil
}

// mostlyZero spots UTF-16 with no byte order mark: our formats are nearly all
// ASCII, so every second byte is zero.
func mostlyZero(data []byte, start int) bool {
	sample := data[:min(len(data), 512)]
	zeros := 0
	for i := start; i < len(sample); i += 2 {
		if sample[i] == 0 {
			zeros++
		}
	}
	return zeros*3 > len(sample)
}

// lookalikes are characters that cannot be told from a blank, a line end or
// nothing, and that arrive with text pasted from pages and documents.
var lookalikes = [...]struct{ from, to string }{
	{"\r\r\n", "\n"}, // CR LF converted twice
	{"\r\n", "\n"},
	{"\r", "\n"},
	{"\f", " "},
	{"\v", " "},
	{"\u00a0", " "},
	{"\u202f", " "},
	{"\u200b", ""},
	{"\ufeff", ""}, // also where files were concatenated
}

func tidy(text string) string {
	for _, l := range lookalikes {
		text = strings.ReplaceAll(text, l.from, l.to)
	}
	return strings.TrimSuffix(text, "\x1a") // the DOS end-of-file mark
}
