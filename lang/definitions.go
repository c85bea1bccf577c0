package lang

import (
	"slices"

	"example.com/faust/internal/textfile"
)

// ParseFaults parses a file of fault definitions. Each ends at a semicolon or
// at the end of its line, # also starts a comment, and FAULTS name; and END;
// may stand around them. The name is for messages.
func ParseFaults(name, text string) ([]Definition, error) {
	p := parser{&textfile.File{Name: name, Text: text}, endLines(tokenize(text, true))}
	if p.more() && p.atFaultsHeader() {
		p.tokens = p.tokens[len(p.untilSemicolon()):]
	}
	definitions, errs, _ := p.definitions()
	if p.more() {
		errs.Add(p.file.Errorf(p.tokens[0].Pos.Offset, "nothing may follow END in a fault file"))
	}
	return definitions, errs.Err()
}

// atFaultsHeader tells FAULTS name; from the faults of a lead called FAULTS.
func (p *parser) atFaultsHeader() bool {
	line := p.untilSemicolon()
	header, _ := findForm("FAULTS")
	return line[0].isWord("FAULTS") && p.matches(header.grammar, line[1:]) && !p.matches(definitionsGrammar, line)
}

// endLines puts a semicolon at each line end where a definition can end.
func endLines(tokens []token) []token {
	var ended []token
	for i, t := range tokens {
		continues := t.Type == stuckToken || t.isMark("/") || t.isMark(",")
		if i > 0 && t.startsLine && !continues && !slices.ContainsFunc([]string{",", "/", "+"}, tokens[i-1].isMark) {
			semicolon := token{end: tokens[i-1].end}
			semicolon.Type, semicolon.Value, semicolon.Pos.Offset = markToken, ";", semicolon.end
			ended = append(ended, semicolon)
		}
		ended = append(ended, t)
	}
	return ended
}

// faultsBlock reads the definitions that follow a FAULTS statement.
func (p *parser) faultsBlock(s *Statement) {
	definitions, errs, ended := p.definitions()
	if !ended {
		// What was taken for definitions is likely the rest of the script.
		errs = textfile.List{p.file.Errorf(s.Offset, "FAULTS has no END").Mend("put END; after its definitions")}
	}
	if s.Err != nil {
		errs = slices.Insert(errs, 0, s.Err)
	}
	if s.Err = errs.Err(); s.Err == nil {
		s.Body.(*Faults).Definitions = definitions
	}
}

// definitions parses up to END or the end of the text.
func (p *parser) definitions() (definitions []Definition, errs textfile.List, ended bool) {
	for p.more() {
		tokens := p.untilSemicolon()
		p.tokens = p.tokens[len(tokens):]
		if len(tokens) == 1 && tokens[0].isWord("END") {
			return definitions, errs, true
		}
		if errs.Full() {
			continue
		}
		line, err := p.match(definitionsGrammar, tokens, tokens[len(tokens)-1].end, "a fault definition", definitionForm)
		errs.Add(err)
		if err == nil {
			definitions = append(definitions, line.(*definitionLine).List...)
		}
	}
	return definitions, errs, false
}
