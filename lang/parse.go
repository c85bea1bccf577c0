package lang

import (
	"errors"
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"example.com/faust/internal/textfile"
)

// Parse returns every statement of a script. One that is malformed has an
// Err, and parsing goes on after its semicolon. The name is for messages.
func Parse(name, text string) []Statement {
	p := parser{&textfile.File{Name: name, Text: text}, tokenize(text, false)}
	var statements []Statement
	for p.more() {
		statements = append(statements, p.statement())
	}
	return statements
}

// Complete reports whether text ends where a statement does, so that a prompt
// need not wait for another line.
func Complete(text string) bool {
	inFaults, atStart := false, true
	for _, t := range tokenize(text, false) {
		if atStart {
			inFaults = inFaults && !t.isWord("END") || t.isWord("FAULTS")
		}
		atStart = t.isMark(";")
	}
	return atStart && !inFaults
}

type parser struct {
	file   *textfile.File
	tokens []token // those not yet parsed
}

// more skips empty statements, and reports whether anything is left.
func (p *parser) more() bool {
	for len(p.tokens) > 0 && p.tokens[0].isMark(";") {
		p.tokens = p.tokens[1:]
	}
	return len(p.tokens) > 0
}

// untilSemicolon returns the next statement's tokens, without consuming them.
func (p *parser) untilSemicolon() []token {
	if end := slices.IndexFunc(p.tokens, func(t token) bool { return t.isMark(";") }); end >= 0 {
		return p.tokens[:end]
	}
	return p.tokens
}

func (p *parser) statement() Statement {
	tokens := p.untilSemicolon()
	first := tokens[0]
	s := Statement{Offset: first.Pos.Offset}
	f, known := findForm(first.Value)
	if first.Type != wordToken || !known {
		p.tokens = p.tokens[len(tokens):]
		s.Err = p.unknownStatement(first)
		return s
	}
	s.Keyword = f.keyword
	s.Body, s.Err = p.body(f, tokens)
	if f.keyword == "FAULTS" {
		p.faultsBlock(&s)
	}
	if s.Err != nil {
		s.Body = nil
	}
	return s
}

func (p *parser) unknownStatement(first token) error {
	switch {
	case first.Type == badToken:
		return p.file.Errorf(first.Pos.Offset, "%s", first.Value)
	case first.Type != wordToken:
		return p.file.Errorf(first.Pos.Offset, "a statement cannot start with %s", p.spelling(first)).
			Mend("comments are written /* so */ or // so")
	}
	return p.file.Errorf(first.Pos.Offset, "unknown statement %s", first.Value).
		Mend("HELP; lists the statements").Mend(textfile.DidYouMean(first.Value, Keywords()))
}

// body parses and consumes a statement whose keyword is known.
func (p *parser) body(f form, tokens []token) (any, error) {
	end := tokens[len(tokens)-1].end
	body, err := p.match(f.grammar, tokens[1:], end, f.keyword, Form(f.keyword))
	if err == nil && len(tokens) < len(p.tokens) {
		p.tokens = p.tokens[len(tokens):]
		return body, nil
	}
	if err != nil {
		// The commonest slip is a lost semicolon, which runs two statements together.
		next := 1 + slices.IndexFunc(tokens[1:], func(t token) bool {
			_, isKeyword := findForm(t.Value)
			return isKeyword && t.Type == wordToken && t.startsLine
		})
		if next == 0 || !p.matches(f.grammar, tokens[1:next]) {
			p.tokens = p.tokens[len(tokens):]
			return nil, err
		}
		tokens = tokens[:next]
	}
	p.tokens = p.tokens[len(tokens):]
	return nil, p.file.Errorf(tokens[len(tokens)-1].end, "%s lacks its semicolon", f.keyword).Mend("end every statement with ;")
}

func (p *parser) matches(g grammar, tokens []token) bool {
	_, err := p.match(g, tokens, 0, "", "")
	return err == nil
}

// match runs a grammar over all the tokens, and words its failure for users.
func (p *parser) match(g grammar, tokens []token, end int, what, form string) (any, error) {
	if bad := slices.IndexFunc(tokens, func(t token) bool { return t.Type == badToken }); bad >= 0 {
		return nil, p.file.Errorf(tokens[bad].Pos.Offset, "%s", tokens[bad].Value)
	}
	stream, err := lexer.Upgrade(&tokenStream{tokens, end})
	if err != nil {
		return nil, err
	}
	body, err := g(stream)
	var failure participle.Error
	if !errors.As(err, &failure) {
		return body, err
	}
	at := failure.Position().Offset
	i := slices.IndexFunc(tokens, func(t token) bool { return t.Pos.Offset == at })
	if i < 0 {
		return nil, p.file.Errorf(end, "%s ends too soon", what).Mend("the form is " + form)
	}
	return nil, p.file.Errorf(at, "unexpected %s in %s", p.spelling(tokens[i]), what).
		Mend("the form is " + form).Mend(quotingAdvice(tokens, i))
}

// quotingAdvice spots a name or a path with a character that bare names lack.
func quotingAdvice(tokens []token, i int) string {
	t := tokens[i]
	if i == 0 || t.Type != markToken || tokens[i-1].Type != wordToken || tokens[i-1].end != t.Pos.Offset ||
		slices.ContainsFunc([]string{",", "=", "(", ")"}, t.isMark) {
		return ""
	}
	return "a name or a file with " + t.Value + " in it goes in double quotes"
}

func (p *parser) spelling(t token) string { return p.file.Text[t.Pos.Offset:t.end] }
