package session

import (
	"bufio"
	"context"
	"errors"
	"io"
	"strings"

	"example.com/faust/internal/textfile"
	"example.com/faust/lang"
)

// Prompt runs statements as they are typed, until END or the end of the input.
// It calls ask before each line; continued says that a statement is unfinished.
func (s *Session) Prompt(ctx context.Context, name string, in io.Reader, ask func(continued bool)) error {
	lines := bufio.NewReader(in)
	typed, earlier := "", 0 // the unfinished statements, and the lines before them
	for atEnd := false; !atEnd && !s.ended; {
		ask(typed != "")
		line, err := lines.ReadString('\n')
		if atEnd = errors.Is(err, io.EOF); err != nil && !atEnd {
			return textfile.Unreadable(name, err)
		}
		decoded, err := textfile.Read(name, strings.NewReader(line))
		if err != nil {
			return err
		}
		typed += decoded.Text
		if atEnd || lang.Complete(typed) {
			// The empty lines give messages the right line numbers.
			file := &textfile.File{Name: name, Text: strings.Repeat("\n", earlier) + typed}
			s.runEach(ctx, file, s.parse(file))
			typed, earlier = "", earlier+strings.Count(typed, "\n")
		}
	}
	return s.finish()
}
