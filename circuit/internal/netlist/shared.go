package netlist

import (
	"slices"
	"strconv"

	"example.com/faust/catalogs"
)

// A sharedNet takes its value from drivers that may be off, or disagree.
type sharedNet struct {
	net     Net
	offset  int32
	drivers []driver
	hasHold bool // some driver is a cell's pin
}

// A driver gives a net its data while enable is 1.
type driver struct {
	data, enable Net
	// hold is where the faults of a cell's pin sit: a buffer that the net's value
	// passes through, so that they hold the whole net. It is Open for a plain gate.
	hold  Net
	label string
}

func (f *flattener) isShared(r Net) bool {
	return f.drivers[r] > 1 || f.traits[r]&(triStated|external|primary) != 0
}

// drive adds a driver to a net, and returns its hold. The first is the net itself.
func (f *flattener) drive(r Net, d driver, offset int32) Net {
	net := f.shared[r]
	if net == nil {
		net = &sharedNet{net: r, offset: offset}
		f.shared[r], f.sharedIn = net, append(f.sharedIn, net)
	}
	if d.hold != Open && net.hasHold {
		d.hold = f.newNet()
	}
	net.drivers = append(net.drivers, d)
	net.hasHold = net.hasHold || d.hold != Open
	return d.hold
}

// pulledTo returns the value of a net that nothing drives.
func pulledTo(t Trait) Net {
	switch t & (PullsDown | PullsUp) {
	case PullsDown:
		return Zero
	case PullsUp:
		return One
	}
	return Unknown
}

// A resolver makes the hidden gates of one shared net.
type resolver struct {
	*flattener
	*sharedNet
}

func (r resolver) gate(function catalogs.Function, inputs ...Net) Net {
	out := r.newNet()
	r.define(&lead{label: resolvedLabel(out), function: function, out: out, offset: r.offset}, inputs...)
	return out
}

func (f *flattener) resolve(net *sharedNet) {
	if f.traits[net.net]&primary != 0 {
		f.refuseDrivenInput(net)
		return
	}
	r := resolver{f, net}
	value := r.value()
	if enable, needed := f.enables[net.net]; needed {
		f.define(&lead{label: resolvedLabel(enable), function: catalogs.BUF, out: enable, offset: net.offset}, r.anyEnabled())
	}
	for _, d := range net.drivers {
		if d.hold != Open && d.hold != net.net {
			f.define(&lead{label: d.label + "/hold", function: catalogs.BUF, out: d.hold, offset: net.offset}, value)
			value = d.hold
		}
	}
	f.define(&lead{function: catalogs.BUF, out: net.net, offset: net.offset}, value)
}

func (r resolver) value() Net {
	if outside, isPort := r.outside[r.net]; isPort {
		r.builder.Inout(r.ref(outside, r.offset), r.ref(r.anyEnabled(), r.offset))
		r.sharedNet.drivers = append(r.sharedNet.drivers, driver{data: outside, enable: r.gate(catalogs.KNOWN, outside), hold: Open})
	}
	switch traits := r.traits[r.net]; {
	case slices.ContainsFunc(r.sharedNet.drivers, func(d driver) bool { return d.enable == One }):
		return r.driven(Zero) // it is never idle
	case traits&Keeps == 0:
		return r.driven(pulledTo(traits))
	}
	keeper := lead{label: "keeper/" + strconv.Itoa(int(r.net)), function: catalogs.LATCH, out: r.newNet(), offset: r.offset}
	r.define(&keeper, r.driven(Unknown), r.anyEnabled(), Open, Open)
	return keeper.out
}

func (r resolver) anyEnabled() Net {
	var enables []Net
	for _, d := range r.sharedNet.drivers {
		enables = append(enables, d.enable)
	}
	return r.gate(catalogs.OR, enables...)
}

// driven returns the value of the enabled drivers, or idle while there is none.
func (r resolver) driven(idle Net) Net {
	drivers := r.sharedNet.drivers
	if d := drivers[0]; len(drivers) == 1 && d.enable == One {
		return d.data
	} else if len(drivers) == 1 {
		return r.gate(catalogs.MUX, d.enable, idle, d.data)
	}
	var ups, notDowns []Net
	for _, d := range drivers {
		ups = append(ups, r.gate(catalogs.AND, d.enable, d.data))
		notDowns = append(notDowns, r.gate(catalogs.MUX, d.enable, One, d.data))
	}
	conflict := Unknown
	if r.traits[r.net]&WiredAnd != 0 {
		conflict = Zero
	} else if r.traits[r.net]&WiredOr != 0 {
		conflict = One
	}
	up, notDown := r.gate(catalogs.OR, ups...), r.gate(catalogs.AND, notDowns...)
	return r.gate(catalogs.MUX, up, r.gate(catalogs.AND, notDown, idle), r.gate(catalogs.OR, notDown, conflict))
}

// checkShared runs once a shared net has its name.
func (f *flattener) checkShared(net *sharedNet, name string) {
	alwaysOn := 0
	for _, d := range net.drivers {
		if d.enable == One {
			alwaysOn++
		}
	}
	if alwaysOn > 1 && f.traits[net.net]&wired == 0 {
		f.warnf(net.offset, "%s has %d drivers that are always on; it is unknown where they disagree", name, alwaysOn)
	}
}

func (f *flattener) refuseDrivenInput(net *sharedNet) {
	ports := f.scopes[0].Ports
	for i := 0; i < len(ports) && !f.errs.Full(); i++ {
		for name, r := range f.bitsOf(&ports[i]) {
			if r == net.net && ports[i].Direction == Input {
				f.errs.Add(f.File.Errorf(int(net.offset), "%s has two drivers: it is also an input", name).Mend("a port that is driven from both sides is an inout"))
			}
		}
	}
}
