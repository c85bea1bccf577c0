// Package load reads a netlist file with the reader that its name calls for.
package load

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/aiger"
	"example.com/faust/circuit/bench"
	"example.com/faust/internal/textfile"
)

// unread names the netlist formats that have no reader, by extension, so that
// they get one clear refusal and not an error on every line.
var unread = map[string]string{
	".v": "Verilog", ".sv": "Verilog", ".vg": "Verilog", ".vhd": "VHDL", ".vhdl": "VHDL",
	".blif": "BLIF", ".pla": "PLA",
}

// File reads the netlist at path, which may be compressed with gzip. An
// extension of no known format is taken for .bench.
func File(path string, options circuit.Options) (*circuit.Circuit, error) {
	return textfile.Parse(path, func(name string, r io.Reader) (*circuit.Circuit, error) {
		extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
		if format, ok := unread[extension]; ok {
			return nil, fmt.Errorf("%s: faust reads .bench netlists, and this is %s\n    ABC's write_bench converts most netlists", name, format)
		}
		if extension == ".aig" || extension == ".aag" {
			return aiger.Read(name, r, options)
		}
		return bench.Read(name, r, options)
	})
}
