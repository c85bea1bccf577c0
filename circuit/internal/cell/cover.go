package cell

import (
	"math/bits"
	"slices"

	"example.com/faust/catalogs"
)

// Recognise returns the simplest function that computes a truth table, and for
// a MUX the places of its three inputs in the table.
func Recognise(table catalogs.Table) (f catalogs.Function, order []int) {
	last, ones, odd := len(table)-1, 0, 0
	for row, one := range table {
		if one {
			ones++
		}
		if one == (bits.OnesCount(uint(row))%2 == 1) {
			odd++
		}
	}
	switch {
	case last == 0 && ones == 0:
		return catalogs.GND, nil
	case last == 0:
		return catalogs.VDD, nil
	case last == 1 && odd == 2:
		return catalogs.BUF, nil
	case last == 1 && odd == 0:
		return catalogs.NOT, nil
	case ones == 1 && table[last]:
		return catalogs.AND, nil
	case ones == 1 && table[0]:
		return catalogs.NOR, nil
	case ones == last && !table[last]:
		return catalogs.NAND, nil
	case ones == last && !table[0]:
		return catalogs.OR, nil
	case odd == len(table):
		return catalogs.XOR, nil
	case odd == 0:
		return catalogs.XNOR, nil
	}
	if i := slices.IndexFunc(muxOrders, func(order []int) bool { return isMux(table, order) }); i >= 0 {
		return catalogs.MUX, muxOrders[i]
	}
	return catalogs.LUT, nil
}

var muxOrders = [][]int{{2, 0, 1}, {0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 1, 0}}

func isMux(table catalogs.Table, order []int) bool {
	for row, one := range table {
		if one != (row>>order[1+row>>order[0]&1]&1 == 1) {
			return false
		}
	}
	return len(table) == 1<<len(order)
}

// Cover models a sum of products that is too wide for a LUT. Each cube has a
// 0, 1 or - for each input. The output pin comes last, and has no name.
func Cover(name string, inputs, cubes []string, inverted bool) *Model {
	m := &Model{Name: name}
	for _, input := range inputs {
		m.Pins = append(m.Pins, newPin(input, false))
	}
	m.Pins = append(m.Pins, newPin("", true))
	inverses, products := make([]Slot, len(inputs)), []Slot{Zero}
	for _, cube := range cubes {
		literals := []Slot{One}
		for i, mark := range []byte(cube) {
			switch pin := FirstPin + Slot(i); mark {
			case '1':
				literals = append(literals, pin)
			case '0':
				if inverses[i] == Zero {
					inverses[i] = m.add(catalogs.NOT, pin)
				}
				literals = append(literals, inverses[i])
			}
		}
		products = append(products, m.add(catalogs.AND, literals[min(1, len(literals)-1):]...))
	}
	sum := catalogs.OR
	if inverted {
		sum = catalogs.NOR
	}
	m.Pins[len(inputs)].Gate = m.add(sum, products[min(1, len(cubes)):]...)
	m.placeInputs()
	return m
}
