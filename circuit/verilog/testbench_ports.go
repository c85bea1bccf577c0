package verilog

import (
	"fmt"
	"slices"
	"strings"

	"example.com/faust/circuit"
	"example.com/faust/circuit/internal/recast"
)

// Tested says which module a circuit's testbench is for.
func Tested(c *circuit.Circuit) string {
	var flags string
	if c.Options().Scan && len(c.Stores()) > 0 {
		flags = " --scan"
	}
	if !slices.Equal(c.Outputs(), c.DeclaredOutputs()) {
		flags += " --observe"
	}
	return "the module " + recast.Module(c) + " that faust convert" + flags + " writes"
}

// A device is a module, with what a testbench connects to its ports.
type device struct {
	module      string
	statements  []string
	connections []string
}

func (d *device) connect(port string, bits []string) {
	joined := strings.Join(bits, ", ")
	if len(bits) > 1 {
		joined = "{" + joined + "}"
	}
	d.connections = append(d.connections, fmt.Sprintf("\n    .%s(%s)", spellName(port), joined))
}

func (d *device) wiring() string {
	instance := fmt.Sprintf("%s dut (%s\n  );", spellName(d.module), strings.Join(d.connections, ","))
	return "  " + strings.Join(append(d.statements, instance), "\n  ") + "\n"
}

func plugIn(c *circuit.Circuit) (*device, error) {
	return plugInConverted(c)
}

// plugInConverted follows Write, whose ports are in the order of the columns.
func plugInConverted(original *circuit.Circuit) (*device, error) {
	c, err := recast.For(recast.Verilog, original)
	if err != nil {
		return nil, err
	}
	d, outputs := &device{module: recast.Module(c)}, 0
	for _, port := range newModuleWriter(c, original.Buses()).ports {
		var bits []string
		for _, l := range port.leads {
			column, hasColumn := slices.BinarySearch(c.Inputs(), l)
			switch {
			case port.direction == "output":
				bits = append(bits, fmt.Sprintf("out[%d]", outputs))
				outputs++
			case hasColumn:
				bits = append(bits, fmt.Sprintf("in[%d]", column))
			default:
				bits = append(bits, "1'b0")
			}
		}
		d.connect(port.name, bits)
	}
	return d, nil
}
