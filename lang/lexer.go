package lang

import (
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// The types of token. A Stuck token's value is its digit, and a bad token's
// is what is wrong with it.
const (
	wordToken lexer.TokenType = lexer.EOF - 1 - iota
	stringToken
	stuckToken
	markToken
	badToken
)

// A token also knows where it ends, and whether it starts its line.
type token struct {
	lexer.Token
	end        int
	startsLine bool
}

func (t token) isMark(mark string) bool { return t.Type == markToken && t.Value == mark }

func (t token) isWord(word string) bool {
	return t.Type == wordToken && strings.EqualFold(t.Value, word)
}

func inBareName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_[].$", r)
}

// Quote returns a name as it must be written where the given words are
// reserved: bare if it can be, else in double quotes.
func Quote(name string, reserved ...string) string {
	isReserved := slices.ContainsFunc(reserved, func(word string) bool { return strings.EqualFold(word, name) })
	if name != "" && !isReserved && strings.TrimLeftFunc(name, inBareName) == "" {
		return name
	}
	return `"` + strings.ReplaceAll(strings.ReplaceAll(name, `\`, `\\`), `"`, `\"`) + `"`
}

// tokenize never fails: what it cannot read becomes a bad token, which fails
// only its own statement. With hashComments, # starts a comment.
func tokenize(text string, hashComments bool) []token {
	var tokens []token
	newLine := true
	for pos := 0; pos < len(text); {
		rest := text[pos:]
		size := skippable(rest, hashComments)
		if size > 0 {
			newLine = newLine || strings.Contains(rest[:size], "\n")
		} else {
			t := token{startsLine: newLine}
			t.Type, t.Value, size = scan(rest)
			t.Pos.Offset, t.end = pos, pos+size
			tokens = append(tokens, t)
			newLine = false
		}
		pos += size
	}
	return tokens
}

// skippable returns the length of the blanks or the comment that text starts with.
func skippable(text string, hashComments bool) int {
	switch {
	case strings.HasPrefix(text, "//"), hashComments && text[0] == '#':
		return lineLength(text)
	case strings.HasPrefix(text, "/*"):
		if inside, _, closed := strings.Cut(text[2:], "*/"); closed {
			return len(inside) + 4
		}
	}
	return len(text) - len(strings.TrimLeftFunc(text, unicode.IsSpace))
}

func lineLength(text string) int {
	line, _, _ := strings.Cut(text, "\n")
	return len(line)
}

func scan(text string) (kind lexer.TokenType, value string, size int) {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case inBareName(first):
		return scanWord(text)
	case first == '"':
		return scanString(text)
	case first == '“' || first == '”' || first == '\'':
		return badToken, `names and files are quoted with plain double quotes (")`, size
	case strings.HasPrefix(text, "/*"):
		return badToken, "this comment is never closed with */", len(text)
	case strings.HasPrefix(text, ">="):
		size = 2
	}
	return markToken, text[:size], size
}

func scanWord(text string) (kind lexer.TokenType, value string, size int) {
	rest := strings.TrimLeftFunc(text, inBareName)
	word := text[:len(text)-len(rest)]
	rest, stuck := strings.CutPrefix(strings.TrimLeft(rest, " \t"), "@")
	if !stuck || !strings.EqualFold(word, "s") {
		return wordToken, word, len(word)
	}
	rest = strings.TrimLeft(rest, " \t")
	after := strings.TrimLeftFunc(rest, inBareName)
	if digit := rest[:len(rest)-len(after)]; digit == "0" || digit == "1" {
		return stuckToken, digit, len(text) - len(after)
	}
	return badToken, "a stuck-at fault is s@0 or s@1", len(text) - len(after)
}

// scanString keeps a backslash that escapes nothing, as in a Windows path.
func scanString(text string) (kind lexer.TokenType, value string, size int) {
	var unquoted strings.Builder
	for size = 1; size < len(text) && text[size] != '\n'; size++ {
		if text[size] == '"' {
			return stringToken, unquoted.String(), size + 1
		}
		if strings.HasPrefix(text[size:], `\"`) || strings.HasPrefix(text[size:], `\\`) {
			size++
		}
		unquoted.WriteByte(text[size])
	}
	// Only the quote is consumed, so that the statement still finds its semicolon.
	return badToken, "this quote is not closed on its line", 1
}

// A tokenStream hands one statement's tokens to participle.
type tokenStream struct {
	tokens []token
	end    int
}

func (s *tokenStream) Next() (lexer.Token, error) {
	if len(s.tokens) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: s.end}), nil
	}
	t := s.tokens[0]
	s.tokens = s.tokens[1:]
	return t.Token, nil
}

// tokenTypes is the lexer as participle sees it.
type tokenTypes struct{}

func (tokenTypes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Word": wordToken, "String": stringToken, "Stuck": stuckToken, "Mark": markToken,
	}
}

func (tokenTypes) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	return &tokenStream{tokenize(string(text), false), len(text)}, err
}
