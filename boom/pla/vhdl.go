package pla

import (
	"io"
	"strings"
)

// vhdlWords has the reserved words, to VHDL-2019, and the names that the text relies on.
const vhdlWords = `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block
	body buffer bus case component configuration constant context cover default disconnect downto else elsif end entity
	exit fairness file for force function generate generic group guarded if impure in inertial inherit inout is label library
	linkage literal loop map mod nand new next nor not null of on open or others out package parameter port postponed
	private procedure process property protected pure range record register reject release rem report restrict
	restrict_guarantee return rol ror select sequence severity shared signal sla sll sra srl strong subtype then to
	transport type unaffected units until use variable view vmode vpkg vprop vunit wait when while with xnor xor
	ieee std work std_logic std_logic_1164`

// WriteVHDL writes an entity, named after the file, and its architecture. A name
// that VHDL does not allow is changed: what is not a letter or a digit becomes _,
// and a reserved word gets a number.
func WriteVHDL(w io.Writer, f *File) error {
	vhdl := notation{not: "not ", and: " and ", or: "\n    or ", zero: "'0'", one: "'1'", open: "(", close: ")"}
	return f.print(w, func(p printer) {
		names := newNamer(strings.ToLower, strings.Fields(vhdlWords)...)
		inputs, outputs := names.ports(f, identifier)
		entity := names.unique(identifier(f.stem()))
		var ports []string
		for _, name := range inputs {
			ports = append(ports, name+" : in std_logic")
		}
		for _, name := range outputs {
			ports = append(ports, name+" : out std_logic")
		}
		p.linef("library ieee;\nuse ieee.std_logic_1164.all;\n")
		p.linef("entity %s is\n  port (\n    %s\n  );\nend entity;\n", entity, strings.Join(ports, ";\n    "))
		p.linef("architecture two_level of %s is\nbegin", entity)
		for i, s := range f.sums() {
			p.linef("  %s <= %s;", outputs[i], vhdl.expression(f, s, inputs))
		}
		p.linef("end architecture;")
	})
}
