package verilog

import (
	"os"
	"path/filepath"
	"strings"

	"example.com/faust/internal/textfile"
)

const (
	maxSources   = 32      // macros and included files within one another
	maxExpansion = 1 << 26 // bytes of macros, and of files that are included again
)

// directives is the state of the preprocessor.
type directives struct {
	macros     map[string]string
	conditions []condition
	skipping   int // how many of them are false
	expanded   int
	includes   map[string]*textfile.File
}

type condition struct{ holds, taken bool }

// withArguments is the text of a macro that has some.
const withArguments = "\x00"

func (l *lexer) directiveWord() string {
	start := skipClass(l.source.text, l.at, isBlank)
	l.at = skipClass(l.source.text, start, inName)
	return l.source.text[start:l.at]
}

func (l *lexer) directive() {
	l.at++
	name := l.directiveWord()
	switch name {
	case "ifdef", "ifndef":
		l.conditions = append(l.conditions, condition{holds: true})
		_, defined := l.macros[l.directiveWord()]
		l.branch(name, defined == (name == "ifdef"))
	case "elsif":
		_, defined := l.macros[l.directiveWord()]
		l.branch(name, defined)
	case "else":
		l.branch(name, true)
	case "endif":
		if l.branch(name, false); l.err == nil {
			l.conditions, l.skipping = l.conditions[:len(l.conditions)-1], l.skipping-1
		}
	default:
		if l.skipping == 0 {
			l.obey(name)
		}
	}
}

// branch starts the next part of an `ifdef.
func (l *lexer) branch(name string, holds bool) {
	if len(l.conditions) == 0 {
		l.failf(l.offset, "`%s follows no `ifdef", name)
		return
	}
	c := &l.conditions[len(l.conditions)-1]
	if !c.holds {
		l.skipping--
	}
	if c.holds = holds && !c.taken; !c.holds {
		l.skipping++
	}
	c.taken = c.taken || holds
}

func (l *lexer) obey(name string) {
	switch name {
	case "define":
		l.define()
	case "undef":
		delete(l.macros, l.directiveWord())
	case "include":
		l.include()
	case "default_nettype", "unconnected_drive":
		l.directiveWord()
	case "timescale", "line", "pragma", "begin_keywords", "default_decay_time", "default_trireg_strength", "uselib":
		line := l.restOfLine()
		if comment := strings.Index(line, "/*"); comment >= 0 {
			l.at -= len(line) - comment
		}
	case "celldefine", "endcelldefine", "resetall", "nounconnected_drive", "end_keywords", "protect", "endprotect",
		"delay_mode_path", "delay_mode_unit", "delay_mode_zero", "delay_mode_distributed",
		"suppress_faults", "nosuppress_faults", "enable_portfaults", "disable_portfaults":
	default:
		l.expand(name)
	}
}

func (l *lexer) define() {
	name := l.directiveWord()
	start := l.at
	for strings.HasSuffix(l.restOfLine(), `\`) && l.at < len(l.source.text) {
		l.at++
	}
	text := strings.ReplaceAll(l.source.text[start:l.at], "\\\n", "\n")
	if strings.HasPrefix(text, "(") {
		text = withArguments
	}
	l.macros[name] = text
}

func (l *lexer) expand(name string) {
	switch text, defined := l.macros[name]; {
	case !defined:
		l.failf(l.offset, "the macro `%s is not defined", name)
	case text == withArguments:
		l.behavioural(l.offset, "a macro with arguments")
	default:
		l.expanded += len(text) + 1
		l.enter(source{text: text})
	}
}

func (l *lexer) include() {
	l.at = skipClass(l.source.text, l.at, isBlank)
	quoted := l.source.text[l.at:]
	if !strings.HasPrefix(quoted, `"`) {
		l.failf(l.offset, "expected a file's name in quotes after `include")
		return
	}
	quoted = quoted[:stringLength(quoted)]
	l.at += len(quoted)
	path, beside := strings.Trim(quoted, "\"\n"), l.file
	if l.included != nil {
		beside = l.included
	}
	if near := filepath.Join(filepath.Dir(beside.Name), path); !filepath.IsAbs(path) {
		if _, err := os.Stat(near); err == nil {
			path = near
		}
	}
	file, err := l.includes[path], error(nil)
	if file != nil {
		l.expanded += len(file.Text) + 1
	} else if file, err = textfile.Parse(path, textfile.Read); err != nil {
		l.failf(l.offset, "cannot include %v", err)
		return
	}
	l.includes[path] = file
	l.enter(source{text: file.Text, included: file})
}

func (l *lexer) enter(s source) {
	if len(l.outer) == maxSources || l.expanded > maxExpansion {
		l.failf(l.offset, "macros or included files are nested more than %d deep, or repeat more than %d MiB", maxSources, maxExpansion>>20)
		return
	}
	l.outer, l.site, l.source = append(l.outer, l.source), l.offset, s
}

// leave returns to the source that waits, if there is one.
func (l *lexer) leave() bool {
	last := len(l.outer) - 1
	if last < 0 && len(l.conditions) > 0 {
		l.failf(l.offset, "the file ends inside an `ifdef")
	}
	if last >= 0 {
		l.source, l.outer = l.outer[last], l.outer[:last]
	}
	return last >= 0
}
