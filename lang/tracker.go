package lang

import "strings"

// A Tracker follows a script that comes a line at a time, and tells where it can be
// handed to Parse. The zero value stands at a script's start.
type Tracker struct {
	inStatement, inFaults, inComment bool
}

// Add takes the next line, or several. Its cost does not depend on the earlier ones.
func (k *Tracker) Add(lines string) {
	if k.inComment {
		var closed bool
		_, lines, closed = strings.Cut(lines, "*/")
		k.inComment = !closed
	}
	z := newTokenizer("", lines)
	for t, more := z.next(); more; t, more = z.next() {
		if t.Type == badToken && t.Value == unclosedComment {
			k.inComment = true
			return
		}
		if !k.inStatement {
			k.inFaults = k.inFaults && !t.isWord("END") || t.isWord("FAULTS")
		}
		k.inStatement = !t.isMark(";")
	}
}

// Complete reports whether the lines so far end where a statement does, so that a
// prompt need not wait for another.
func (k *Tracker) Complete() bool { return !k.inStatement && !k.inFaults && !k.inComment }
