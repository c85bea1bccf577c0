package textfile

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Spellings finds names that a person may have meant as one: they differ only in
// letter case, in how Unicode writes their letters, or by a full stop at the end.
type Spellings map[string]string

// Check notes a name, and warns if it is the second spelling of one. Single letters
// are taken for codes, in which case counts.
func (s Spellings) Check(file *File, offset int, name string) error {
	key := strings.TrimSuffix(strings.ToLower(norm.NFKC.String(name)), ".")
	first, seen := s[key]
	if !seen {
		s[key] = name
	}
	if !seen || first == name || utf8.RuneCountInString(key) < 2 {
		return nil
	}
	return file.Warnf(offset, "%s and %s are spelled differently, so they are kept apart", name, first).Mend("if they are the same, spell them alike")
}
