package bench

import (
	"fmt"
	"io"
	"math/big"
	"strings"

	"example.com/faust/catalogs"
	"example.com/faust/circuit"
	"example.com/faust/circuit/internal/recast"
	"example.com/faust/logic"
)

// spellings are those that other tools read, where they differ from the catalogue's.
var spellings = map[catalogs.Function]string{catalogs.BUF: "BUFF", catalogs.GND: "gnd", catalogs.VDD: "vdd"}

// Write writes a netlist with the same behaviour and columns. It refuses a
// circuit whose flip-flops do not all take one edge of one clock.
func Write(w io.Writer, c *circuit.Circuit) error {
	c, err := recast.For(recast.Bench, c)
	if err != nil {
		return err
	}
	var ports, gates strings.Builder
	for l := range c.Leads() {
		if c.Function(l) == catalogs.INP {
			fmt.Fprintf(&ports, "INPUT(%s)\n", c.LeadName(l))
		} else if c.Kind(l) != circuit.Implied {
			fmt.Fprintf(&gates, "%s = %s%s\n", c.LeadName(l), spelling(c, l), pinList(c, l))
		}
	}
	for _, name := range c.OutputNames() {
		fmt.Fprintf(&ports, "OUTPUT(%s)\n", name)
	}
	// HOPE and Atalanta take the circuit's name from a first line such as this.
	_, err = fmt.Fprintf(w, "# %s\n%s\n%s", recast.Module(c), &ports, &gates)
	return err
}

func spelling(c *circuit.Circuit, l circuit.Lead) string {
	switch f, s := c.Function(l), c.Storage(l); {
	case f == catalogs.DFF && (s.Start == logic.One || s.Start == logic.Zero && s.Declared):
		return "DFF" + s.Start.String()
	case f == catalogs.LUT:
		bits := new(big.Int)
		for i, one := range c.Table(l) {
			if one {
				bits.SetBit(bits, i, 1)
			}
		}
		return fmt.Sprintf("LUT 0x%0*x ", len(c.Table(l))/4, bits)
	case spellings[f] != "":
		return spellings[f]
	}
	return c.Function(l).String()
}

func pinList(c *circuit.Circuit, l circuit.Lead) string {
	if len(c.Fanin(l)) == 0 {
		return ""
	}
	return "(" + strings.Join(recast.PinNames(c, l), ", ") + ")"
}
