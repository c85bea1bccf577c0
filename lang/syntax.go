// Package lang is the grammar of the FAUST statement language, and its syntax
// tree. It runs nothing, and looks up no names.
package lang

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// A Statement is one statement of a script.
type Statement struct {
	Keyword string // in upper case
	Offset  int    // of the keyword in the text
	// Body is what follows the keyword: a *Circuit, *Faults, *Assign, *Leads,
	// *Apply, *Expect, *Learn, *Locate, *Report, *Help or *Options. It is nil if Err is not.
	Body any
	Err  error
}

// A Word is a name, a number or a keyword, bare or in quotes.
type Word struct {
	Pos    lexer.Position
	Bare   string  `parser:"  @Word"`
	Quoted *string `parser:"| @String"`
}

// Text returns the word without its quotes.
func (w Word) Text() string {
	if w.Quoted != nil {
		return *w.Quoted
	}
	return w.Bare
}

// Is reports whether the word is that keyword. A quoted word never is.
func (w Word) Is(keyword string) bool { return strings.EqualFold(w.Bare, keyword) }

// An Option is KEY=value.
type Option struct {
	Key   Word `parser:"@@ '=':Mark"`
	Value Word `parser:"@@"`
}

// Options is the body of a statement that takes options or nothing.
type Options struct {
	List []Option `parser:"(@@ ',':Mark?)*"`
}

// Circuit is the body of CIRCUIT.
type Circuit struct {
	File    Word    `parser:"@@"`
	Options Options `parser:"@@"`
}

// A Lead is a name, a #number, or one of ALL, INPUTS, OUTPUTS and FBKS.
type Lead struct {
	Numbered bool `parser:"(?! 'ACTIVE':Word | 'UNACTIVE':Word) @'#':Mark?"`
	Word     Word `parser:"@@"`
}

// Leads is the body of a statement that takes a list of leads.
type Leads struct {
	List []Lead `parser:"(@@ (',':Mark @@)*)?"`
}

// A Range is one machine, or those from From to To.
type Range struct {
	From Word  `parser:"@@"`
	To   *Word `parser:"('TO':Word @@)?"`
}

// Assign is the body of SET, RESET and FLIP.
type Assign struct {
	Machines []Range `parser:"('(':Mark @@ (',':Mark @@)* ')':Mark)?"`
	Leads    []Lead  `parser:"@@ (',':Mark @@)*"`
	Unactive bool    `parser:"('ACTIVE':Word | @'UNACTIVE':Word)?"`
}

// A Pattern is a row of input values. It spans the text from Pos to EndPos.
type Pattern struct {
	Pos, EndPos lexer.Position
	Parts       []string `parser:"@(Word | '-':Mark)+"`
}

// Apply is the body of APPLY. It has a file, options, both, or else patterns.
type Apply struct {
	File     *Word     `parser:"  (?= String | Word '=':Mark) ((?= String) @@ ',':Mark?)?"`
	Options  []Option  `parser:"  (@@ ',':Mark?)*"`
	Patterns []Pattern `parser:"| @@ (',':Mark @@)*"`
}

// A Check is lead=value, or a figure with its least value.
type Check struct {
	Lead    Lead `parser:"@@"`
	AtLeast bool `parser:"('=':Mark | @'>=':Mark)"`
	Value   Word `parser:"@@ '%':Mark?"`
}

// Expect is the body of EXPECT.
type Expect struct {
	Checks []Check `parser:"@@ (',':Mark @@)*"`
}

// Learn is the body of LEARN.
type Learn struct {
	List []Setting `parser:"(@@ ',':Mark?)*"`
}

// A Setting is an option whose value may be left out. A fault needs no = before it.
type Setting struct {
	Key   Word   `parser:"@@"`
	Value *Value `parser:"('=':Mark @@ | (?= (Word | String) (Stuck | '/':Mark | 'OFD':Word)) @@)?"`
}

// A Value is a word, a list, a word with a value of its own as in LEVEL=3, or a fault.
type Value struct {
	Pos    lexer.Position
	Tokens []lexer.Token
	First  string `parser:"@(Word | String) (('=':Mark | '/':Mark | ':':Mark | (?= ',':Mark (Word | String) (?! '=':Mark)) ',':Mark) (Word | String))* (Stuck | 'OFD':Word)?"`
}

// Text returns the value as a flag would take it.
func (v Value) Text() string {
	last := token{Token: v.Tokens[len(v.Tokens)-1]}
	isFault := len(v.Tokens) > 1 && (last.Type == stuckToken || last.isWord("OFD"))
	var b strings.Builder
	for i, t := range v.Tokens {
		switch {
		case t.Type == stuckToken:
			b.WriteString(" s@")
		case isFault && i == len(v.Tokens)-1:
			b.WriteString(" ")
		case isFault && t.Type == stringToken:
			t.Value = Quote(t.Value, t.Value)
		}
		b.WriteString(t.Value)
	}
	return b.String()
}

// Report is the body of REPORT.
type Report struct {
	File Word `parser:"@@"`
}

// Help is the body of HELP.
type Help struct {
	Topic *Word `parser:"@@?"`
}

// Faults is the body of FAULTS, with the definitions up to its END.
type Faults struct {
	Name        Word    `parser:"@@"`
	Options     Options `parser:"@@"`
	Definitions []Definition
}

// A Definition selects faults of one lead: all of them, if it lists none.
type Definition struct {
	Joined bool         `parser:"@'+':Mark?"` // its first fault joins the machine before
	Lead   Word         `parser:"(?! 'END':Word | 'ALL':Word | 'OFD':Word | 'OUTPUT':Word) @@"`
	Basic  []Defect     `parser:"(@@ (',':Mark @@)*)?"`
	Inputs []InputFault `parser:"('/':Mark @@ (',':Mark @@)*)?"`
}

// A Defect is what is wrong at a site.
type Defect struct {
	Pos   lexer.Position
	Stuck string `parser:"  @Stuck"` // "0" or "1"
	Open  bool   `parser:"| @'OFD':Word"`
	All   bool   `parser:"| @'ALL':Word"`
}

// An InputFault selects faults of a gate's input. Its Lead may also be ALL,
// or OUTPUT for the branch to the primary output.
type InputFault struct {
	Lead       Word     `parser:"(?! 'END':Word | 'OFD':Word) @@"`
	Occurrence *Word    `parser:"(':':Mark @@)?"`
	Defects    []Defect `parser:"(@@ ((?= ',':Mark Stuck) ',':Mark @@)*)?"`
}

// definitionLine is what stands between two semicolons in FAULTS.
type definitionLine struct {
	List []Definition `parser:"@@ ((?= '+':Mark) @@)*"`
}
