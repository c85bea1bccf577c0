package session

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"example.com/faust/internal/textfile"
	"example.com/faust/lang"
)

// A Console is where the statements of Prompt come from.
type Console interface {
	// ReadLine returns a line with its end; unfinished is the earlier lines of its
	// statement. The error context.Canceled drops those, and io.EOF ends the input.
	ReadLine(ctx context.Context, unfinished string) (string, error)
	// Remember is told what to offer for typing again.
	Remember(line string)
	// Work calls do for the statements of one line. To end the context stops the
	// one that is running, and skips the rest.
	Work(ctx context.Context, do func(context.Context))
}

// Prompt runs statements as they are typed, until END or the end of the input.
func (s *Session) Prompt(ctx context.Context, name string, console Console) error {
	typed, earlier := "", 0 // the unfinished statements, and the lines before them
	for atEnd := false; !atEnd && !s.ended && s.unheard == nil; {
		line, err := console.ReadLine(ctx, typed)
		dropped := errors.Is(err, context.Canceled)
		if atEnd = errors.Is(err, io.EOF); err != nil && !atEnd && !dropped {
			return textfile.Unreadable(name, err)
		}
		if decoded, err := textfile.Read(name, strings.NewReader(line)); err != nil {
			s.fail(err)
			dropped = true
		} else {
			typed += decoded.Text
		}
		if !atEnd && !dropped && !lang.Complete(typed) {
			continue
		}
		for _, entry := range historyOf(typed) {
			console.Remember(entry)
		}
		if !dropped {
			// The empty lines give messages the right line numbers.
			file := &textfile.File{Name: name, Text: strings.Repeat("\n", earlier) + typed}
			console.Work(ctx, func(ctx context.Context) { s.runEach(ctx, file, s.parse(file)) })
		}
		typed, earlier = "", earlier+strings.Count(typed, "\n")
	}
	return s.finish()
}

// historyOf joins a statement's lines, so that one key brings it back whole. A line
// that may end in a comment must end its entry too.
func historyOf(typed string) (entries []string) {
	entry := ""
	for line := range strings.Lines(typed) {
		if entry = strings.TrimSpace(entry + " " + strings.TrimSpace(line)); strings.Contains(line, "//") {
			entries, entry = append(entries, entry), ""
		}
	}
	return slices.DeleteFunc(append(entries, entry), func(entry string) bool { return entry == "" })
}
