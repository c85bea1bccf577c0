package report

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/verilog"
	"example.com/faust/internal/setup"
	"example.com/faust/internal/store"
	"example.com/faust/patterns"
)

// A TestFile is a file for tests and the good machine's outputs. Its extension says in what form.
type TestFile struct {
	Path    string
	Circuit *circuit.Circuit
}

func (f TestFile) extension() (extension string, packed bool) {
	name, packed := strings.CutSuffix(strings.ToLower(f.Path), ".gz")
	return filepath.Ext(name), packed
}

func (f TestFile) isTestbench() bool {
	extension, _ := f.extension()
	return extension == ".v" || extension == ".sv"
}

// Check refuses a name that promises a form which is not written.
func (f TestFile) Check() error {
	switch extension, _ := f.extension(); {
	case slices.Contains([]string{".stil", ".wgl", ".vcd", ".fst", ".fsdb", ".wlf", ".ghw", ".xlsx", ".json", ".vhd", ".vhdl"}, extension):
		return fmt.Errorf("%s: tests are not written as %s\n    end the name in .pat for rows, .csv, .test for Atalanta's form, or .v for a testbench", f.Path, extension)
	case f.isTestbench() && f.Circuit.HoldsState():
		return fmt.Errorf("%s: a testbench is written only for a circuit that holds no state, or is under scan", f.Path)
	}
	return nil
}

// Save writes the file whole, or else leaves it as it was.
func (f TestFile) Save(ctx context.Context, tests *patterns.Set) error {
	if err := f.Check(); err != nil {
		return err
	}
	outputs, err := setup.GoodOutputs(ctx, f.Circuit, tests, 1)
	if err != nil {
		return err
	}
	extension, packed := f.extension()
	var text bytes.Buffer
	switch {
	case f.isTestbench():
		err = verilog.WriteTestbench(&text, f.Circuit, tests.Rows(outputs))
	case extension == ".csv":
		err = tests.Write(&text, patterns.CSV, setup.Ports(f.Circuit), outputs)
	case extension == ".test":
		err = tests.Write(&text, patterns.Atalanta, setup.Ports(f.Circuit), outputs)
	default:
		err = tests.Write(&text, patterns.Plain, setup.Ports(f.Circuit), outputs)
	}
	if err != nil {
		return err
	}
	return store.Replace(f.Path, func(w io.Writer) error { return store.WritePacked(w, text.Bytes(), packed) })
}

func (f TestFile) describe() string {
	if !f.isTestbench() {
		return f.Path
	}
	return f.Path + ", a testbench for " + verilog.Tested(f.Circuit)
}
