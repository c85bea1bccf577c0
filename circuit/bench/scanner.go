package bench

import (
	"strings"
	"unicode/utf8"

	"example.com/faust/circuit"
	"example.com/faust/internal/textfile"
)

// A scanner walks the text byte by byte: netlists are too large for a
// generated parser.
type scanner struct {
	file *textfile.File
	pos  int
}

// inName reports whether a name can hold the byte. Writers put nearly
// anything in names.
func inName(b byte) bool {
	switch b {
	case '(', ')', ',', '=', '#', ';', 0x7f:
		return false
	}
	return b > ' '
}

func (s *scanner) atEnd() bool { return s.pos == len(s.file.Text) }

// peek returns 0 at the end.
func (s *scanner) peek() byte {
	if s.atEnd() {
		return 0
	}
	return s.file.Text[s.pos]
}

func (s *scanner) skipRestOfLine() {
	line, _, _ := strings.Cut(s.file.Text[s.pos:], "\n")
	s.pos += len(line)
}

// skipBlanks also skips a comment, but stays on the line.
func (s *scanner) skipBlanks() {
	for s.peek() == ' ' || s.peek() == '\t' {
		s.pos++
	}
	if s.peek() == '#' || strings.HasPrefix(s.file.Text[s.pos:], "//") {
		s.skipRestOfLine()
	}
}

// skipLines skips all that may stand between two statements.
func (s *scanner) skipLines() {
	for s.accept('\n') || s.accept(';') {
	}
}

func (s *scanner) accept(b byte) bool {
	s.skipBlanks()
	if s.peek() != b {
		return false
	}
	s.pos++
	return true
}

// acceptAhead is accept across line ends. On failure it stays put, so that
// the error is reported on the line that lacks something.
func (s *scanner) acceptAhead(b byte) bool {
	start := s.pos
	for s.accept('\n') {
	}
	if s.accept(b) {
		return true
	}
	s.pos = start
	return false
}

// skipToName crosses line ends only if a name follows them.
func (s *scanner) skipToName() {
	start := s.pos
	for s.accept('\n') {
	}
	if !inName(s.peek()) {
		s.pos = start
	}
}

func (s *scanner) name(what string) (circuit.Ref, error) {
	s.skipBlanks()
	start := s.pos
	for inName(s.peek()) {
		s.pos++
	}
	if s.pos == start {
		return circuit.Ref{}, s.expected(what)
	}
	return circuit.Ref{Name: s.file.Text[start:s.pos], Offset: start}, nil
}

func (s *scanner) expected(what string) error {
	s.skipBlanks()
	switch r, _ := utf8.DecodeRuneInString(s.file.Text[s.pos:]); {
	case s.atEnd():
		return s.file.Errorf(s.pos, "the file ends inside a statement: expected %s", what)
	case r == '\n':
		return s.file.Errorf(s.pos, "the line ends inside a statement: expected %s", what)
	default:
		return s.file.Errorf(s.pos, "expected %s, but found %q", what, r)
	}
}
