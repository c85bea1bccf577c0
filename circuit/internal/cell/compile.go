package cell

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"example.com/faust/catalogs"
	"example.com/faust/catalogs/liberty"
)

// unknownName stands for the constant X in the functions that are made here.
const unknownName = "$x"

// A compiler knows what each name in a cell's functions means.
type compiler struct {
	*Model
	known   map[string]function
	defined map[string]string // by a function that is yet to be read
	// apart has the internal pins, which get gates of their own.
	apart map[string]bool
	begun map[string]bool // the names whose functions are being read, or have been
	work  int             // table entries so far
}

// Compile models a cell, or says why it cannot.
func Compile(source *liberty.Cell) (*Model, error) {
	if source.Obstacle != "" {
		return nil, errors.New(source.Obstacle)
	}
	c := &compiler{
		Model: &Model{Name: source.Name, Stores: len(source.States) > 0}, known: map[string]function{unknownName: variable(Unknown)},
		defined: map[string]string{}, apart: map[string]bool{}, begun: map[string]bool{},
	}
	signals := c.declarePins(source.Pins)
	for _, s := range source.States {
		c.known[s.Name] = variable(c.add(catalogs.DFF))
		delete(c.apart, s.Inverse)
		c.defined[s.Inverse] = inverseOf(s)
	}
	for i, s := range source.States {
		if err := c.compileState(s, c.GateSlot(i)); err != nil {
			return nil, err
		}
	}
	for i, pin := range signals {
		if err := c.compilePin(pin, &c.Pins[i]); err != nil {
			return nil, err
		}
	}
	c.placeInputs()
	c.findSharers()
	return c.Model, nil
}

func (c *compiler) declarePins(pins []liberty.Pin) (signals []liberty.Pin) {
	for _, pin := range pins {
		if role, named := SupplyRole(pin.Name); named && (pin.Role == liberty.Input || pin.Role == liberty.Inout) && pin.Function == "" {
			pin.Role = role // as libraries had them before pg_pin
		}
		switch pin.Role {
		case liberty.Power, liberty.Ground:
			c.Supplies, c.known[pin.Name] = append(c.Supplies, pin), constant(pin.Role == liberty.Power)
			continue
		case liberty.Internal:
			c.defined[pin.Name], c.apart[pin.Name] = pin.Function, true
			continue
		case liberty.Output:
			c.defined[pin.Name] = pin.Function
		default:
			c.known[pin.Name] = variable(FirstPin + Slot(len(c.Pins)))
		}
		added := newPin(pin.Name, pin.Role != liberty.Input && pin.Function != "")
		added.Bus, added.ReadsNet = pin.Bus, pin.Role == liberty.Inout
		signals, c.Pins = append(signals, pin), append(c.Pins, added)
	}
	return signals
}

func (c *compiler) meaning(name string, depth int) (function, error) {
	if f, ok := c.known[name]; ok {
		return f, nil
	}
	if c.defined[name] == "" {
		return function{}, fmt.Errorf("uses %s, which the cell does not define", name)
	}
	if c.begun[name] {
		return function{}, fmt.Errorf("uses %s, which is defined by itself", name)
	}
	c.begun[name] = true
	f, err := (&functionParser{c, c.defined[name], depth}).whole()
	if err != nil {
		return f, err
	}
	if c.apart[name] && len(f.inputs) > 1 {
		f = variable(c.build(f))
	}
	c.known[name] = f
	return f, nil
}

func (c *compiler) parse(text string) (function, error) {
	f, err := (&functionParser{c, text, 0}).whole()
	if err != nil {
		return f, fmt.Errorf("its function %.200q %w", text, err)
	}
	return f, nil
}

func (c *compiler) compilePin(source liberty.Pin, pin *Pin) error {
	switch source.DriverType {
	case "pull_down":
		pin.Pull = Zero
	case "pull_up":
		pin.Pull = One
	case "bus_hold":
		pin.Keeps = true
	}
	if !pin.Drives {
		// A lone inout pin is a diode's. Several may be joined inside.
		passive := source.Role == liberty.Input || pin.Keeps || len(c.Pins) == 1 && (source.Role == liberty.Inout || pin.Pull != None)
		if !passive {
			return fmt.Errorf("the library gives its pin %s no function", pin.Name)
		}
		return nil
	}
	source.ThreeState = c.floatsWhen(source)
	if source.XFunction != "" {
		source.Function = choose(source.XFunction, source.Function, unknownName)
	}
	f, err := c.parse(source.Function)
	if err != nil {
		return err
	}
	pin.Gate = c.buildOwn(f)
	if source.ThreeState != "" {
		if f, err = c.parse(source.ThreeState); err == nil {
			pin.Enable = c.buildOwn(f.not())
		}
	} else if len(f.inputs) == 1 && f.inputs[0] >= c.GateSlot(0) && c.gate(f.inputs[0]).Function.Stores() {
		pin.State, pin.Inverted = f.inputs[0], f.isLiteral(true)
	}
	return err
}

// floatsWhen returns the condition under which an output lets go, or "" if it never does.
func (c *compiler) floatsWhen(source liberty.Pin) string {
	var open string
	switch source.DriverType {
	case "open_drain":
		open = "(%s)+(%s)"
	case "open_source":
		open = "(%s)+!(%s)"
	default:
		return source.ThreeState
	}
	// IHP's library marks its tie cells so, and they would then never drive.
	if f, err := c.parse(source.Function); err != nil || len(f.inputs) == 0 {
		return source.ThreeState
	}
	return fmt.Sprintf(open, cmp.Or(source.ThreeState, "0"), source.Function)
}

// inverseOf returns the function of a state's second name, which may fail to
// be the inverse while clear and preset are both 1.
func inverseOf(s liberty.State) string {
	value, special := map[string]string{"L": "0", "H": "1", "X": unknownName}[s.Both[1]]
	if pair := s.Both[0] + s.Both[1]; !special || s.Clear == "" || s.Preset == "" || pair == "LH" || pair == "HL" || pair == "XX" {
		return "!" + s.Name
	}
	return choose(bothOf(s), "!"+s.Name, value)
}

func bothOf(s liberty.State) string { return "((" + s.Clear + ")(" + s.Preset + "))" }

// choose writes the function that is a while selector is 0, and else b.
func choose(selector, a, b string) string {
	return fmt.Sprintf("(!(%s)(%s)+(%[1]s)(%[3]s))", selector, a, b)
}

// withRule rewrites clear and preset so that, together, they do what the
// library says. Clear wins where it is silent.
func withRule(s liberty.State) (liberty.State, error) {
	if s.Clear == "" || s.Preset == "" {
		return s, nil
	}
	both := bothOf(s)
	if s.Both[0] == "" && s.Both[1] == "L" {
		s.Both[0] = "H"
	}
	switch s.Both[0] {
	case "X":
		s.Clear = choose(both, s.Clear, unknownName)
	case "N":
		s.Clear, s.Preset = choose(both, s.Clear, "0"), choose(both, s.Preset, "0")
		if s.Latch {
			s.Clock = choose(both, s.Clock, "0")
		} else {
			s.Data = choose(both, s.Data, s.Name)
		}
	case "T":
		return s, errors.New("it toggles while it is both cleared and preset")
	}
	return s, nil
}

func (c *compiler) compileState(s liberty.State, slot Slot) error {
	s, err := withRule(s)
	if err != nil {
		return err
	}
	g := Gate{Function: catalogs.DFF, Inputs: []Slot{None, None, None, None}, SetWins: s.Both[0] == "H"}
	if s.Latch {
		g.Function = catalogs.LATCH
	}
	for i, text := range []string{s.Data, s.Clock, s.Preset, s.Clear} {
		if text == "" {
			continue
		}
		f, err := c.parse(text)
		if err != nil {
			return err
		}
		if i == 1 && !s.Latch && f.isLiteral(true) {
			f, g.FallingEdge = f.not(), true
		}
		g.Inputs[i] = c.build(f)
	}
	*c.gate(slot) = g
	return nil
}

// SupplyRole tells a supply by its name alone, such as VDD, vccd1 or VGND.
func SupplyRole(name string) (role liberty.Role, isSupply bool) {
	name = strings.TrimRight(strings.ToLower(name), "0123456789!")
	switch name {
	case "vdd", "vcc", "vpwr", "vpb", "vnw", "vdda", "vddd", "vddio", "vccd", "vcca", "dvdd", "avdd", "vdpwr", "vapwr", "iovdd", "kapwr", "vddpst":
		return liberty.Power, true
	case "vss", "gnd", "vgnd", "vnb", "vpw", "vssa", "vssd", "vssio", "dvss", "avss", "agnd", "dgnd", "iovss", "vsspst", "vsub":
		return liberty.Ground, true
	}
	return liberty.Input, false
}
