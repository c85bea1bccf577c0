// Package load reads a netlist file with the reader that its name calls for, or
// else its content.
package load

import (
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"example.com/faust/boom/pla"
	"example.com/faust/catalogs/liberty"
	"example.com/faust/circuit"
	"example.com/faust/circuit/aiger"
	"example.com/faust/circuit/bench"
	"example.com/faust/circuit/blif"
	"example.com/faust/circuit/verilog"
	"example.com/faust/internal/textfile"
)

// Options are for the formats that have cells and modules.
type Options struct {
	Libraries []string // the paths of Liberty files
	Top       string   // the top module, if the file leaves that open
	// Warn, unless it is nil, is told if the format has no use for these options.
	Warn func(error)
}

// A format has one of the two kinds of reader, or else the mend for having none.
type format struct {
	name       string
	extensions string
	start      *regexp.Regexp // what its text starts with, after any comments
	flat       func(string, io.Reader, circuit.Options) (*circuit.Circuit, error)
	withCells  func(string, io.Reader, circuit.Options, string, ...*liberty.Library) (*circuit.Circuit, error)
	mend       string
}

// The first format is that of any file which no other claims.
var formats = []format{
	{name: "a .bench netlist", extensions: ".bench", start: regexp.MustCompile(`^[^\s(]+[ \t]*=`), flat: bench.Read},
	{name: "Verilog", extensions: ".v .sv .vg .gv .vm .vlg .verilog", start: regexp.MustCompile("^(module[\\s\\\\]|`|\\(\\*)"), withCells: verilog.Read},
	{name: "BLIF", extensions: ".blif .eblif", start: regexp.MustCompile(`^(?i)\.(model|inputs|outputs)\s`), withCells: blif.Read},
	{name: "AIGER", extensions: ".aig .aag", start: regexp.MustCompile(`^(?i)a[ai]g\s*\d`), flat: aiger.Read},
	{name: "VHDL", extensions: ".vhd .vhdl", mend: "ghdl --synth --out=verilog converts it"},
	{name: "a PLA", extensions: ".pla", start: regexp.MustCompile(`^\.[io]\s`), flat: pla.ReadCircuit},
	{name: "a cell library", extensions: ".lib", start: regexp.MustCompile(`^library\s*\(`), mend: "give it with --lib, beside the netlist"},
	{name: "EDIF", extensions: ".edf .edif .edn", start: regexp.MustCompile(`^(?i)\(edif\s`), mend: "have the tool that wrote it write Verilog"},
}

var leadingComments = regexp.MustCompile(`^(\s|#.*|//.*|/\*(?s:.*?)\*/)*`)

// File reads the netlist at path, which may be compressed with gzip.
func File(path string, options circuit.Options) (*circuit.Circuit, error) {
	return Options{}.File(path, options)
}

// File is the function File, with libraries and a top module.
func (o Options) File(path string, options circuit.Options) (*circuit.Circuit, error) {
	return textfile.Parse(path, func(name string, r io.Reader) (*circuit.Circuit, error) {
		f, r, err := formatOf(name, r)
		switch {
		case err != nil:
			return nil, err
		case f.withCells != nil:
			libraries, err := o.readLibraries()
			if err != nil {
				return nil, err
			}
			return f.withCells(name, r, options, o.Top, libraries...)
		case f.flat == nil:
			return nil, fmt.Errorf("%s: this is %s, and not a netlist that faust reads\n    %s", name, f.name, f.mend)
		case o.Warn != nil && (len(o.Libraries) > 0 || o.Top != ""):
			o.Warn(fmt.Errorf("%s: warning: %s has no cells or modules, so the library and the top are not used", name, f.name))
		}
		return f.flat(name, r, options)
	})
}

func (o Options) readLibraries() (libraries []*liberty.Library, err error) {
	for _, path := range o.Libraries {
		library, err := textfile.Parse(path, liberty.Read)
		if err != nil {
			return nil, err
		}
		libraries = append(libraries, library)
	}
	return libraries, nil
}

// formatOf returns a reader in place of r, which it may have used up.
func formatOf(name string, r io.Reader) (format, io.Reader, error) {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
	for _, f := range formats {
		if extension != "" && strings.Contains(f.extensions+" ", extension+" ") {
			return f, r, nil
		}
	}
	const longestPreamble = 64 << 10
	head, r, err := textfile.Peek(name, r, longestPreamble)
	head = head[len(leadingComments.FindString(head)):]
	for _, f := range formats {
		if f.start != nil && f.start.MatchString(head) {
			return f, r, err
		}
	}
	return formats[0], r, err
}
