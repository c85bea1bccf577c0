package recast

import (
	"strconv"
	"strings"

	"example.com/faust/circuit"
)

// A namer hands out names that are safe in a format, each once.
type namer struct {
	safe    func(string) string
	source  *circuit.Circuit
	outputs map[string]bool
	given   map[string]bool
	counts  map[string]int // the last number put after each stem
}

func newNamer(format Format, c *circuit.Circuit) namer {
	n := namer{safe: safeNames[format], source: c, outputs: map[string]bool{}, given: make(map[string]bool, c.Len()), counts: map[string]int{}}
	for _, o := range c.Outputs() {
		n.outputs[o.Name] = true
	}
	return n
}

// verilogOpeners would start a comment or an attribute for a preprocessor, even
// inside an escaped name.
var verilogOpeners = strings.NewReplacer("//", "/_", "/*", "/_", "(*", "(_")

var safeNames = map[Format]func(string) string{
	Bench: func(name string) string {
		if strings.HasPrefix(name, "//") {
			name = "_" + name[1:]
		}
		return without("(),=#;", name)
	},
	BLIF: func(name string) string {
		if strings.HasSuffix(name, `\`) { // which would continue the line
			name += "_"
		}
		if name == "$true" || name == "$false" || name == "$undef" { // Yosys's constants
			name += "_"
		}
		return without("#=", name)
	},
	Verilog: func(name string) string {
		return verilogOpeners.Replace(without("`\"", strings.Map(underscoreFor(func(r rune) bool { return r > '~' }), name)))
	},
}

func without(characters, name string) string {
	return strings.Map(underscoreFor(func(r rune) bool { return r <= ' ' || r == 0x7f || strings.ContainsRune(characters, r) }), name)
}

func underscoreFor(unsafe func(rune) bool) func(rune) rune {
	return func(r rune) rune {
		if unsafe(r) {
			return '_'
		}
		return r
	}
}

// IsWordCharacter reports whether r is an ASCII letter, a digit or _.
func IsWordCharacter(r rune) bool {
	return r == '_' || '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
}

// isReserved reports whether a name is kept for the output or the lead that has it.
func (n namer) isReserved(name string) bool {
	l, found := n.source.Lookup(name)
	return n.outputs[name] || found && n.source.LeadName(l) == name
}

// claim returns the name itself if it can, else one like it.
func (n namer) claim(name string) circuit.Ref {
	safe := n.safe(name)
	if n.given[safe] || safe != name && n.isReserved(safe) {
		return n.fresh(safe)
	}
	n.given[safe] = true
	return circuit.Ref{Name: safe}
}

// longestStem keeps a long name from being copied for each of the many gates that
// may be named after it.
const longestStem = 200

// fresh returns the stem with a number after it.
func (n namer) fresh(stem string) circuit.Ref {
	if len(stem) > longestStem {
		stem = strings.ToValidUTF8(stem[:longestStem], "")
	}
	stem = n.safe(stem)
	for {
		n.counts[stem]++
		if name := stem + "_" + strconv.Itoa(n.counts[stem]); !n.given[name] && !n.isReserved(name) {
			n.given[name] = true
			return circuit.Ref{Name: name}
		}
	}
}

// PinNames returns the nets that a gate reads, as the netlist has them.
func PinNames(c *circuit.Circuit, gate circuit.Lead) []string {
	names := make([]string, len(c.Fanin(gate)))
	for i := range names {
		names[i] = c.LeadName(c.Driver(circuit.Pin{Gate: gate, Index: int32(i)}))
	}
	return names
}
