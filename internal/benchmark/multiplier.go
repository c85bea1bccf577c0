package main

import "fmt"

// multiplier returns an n by n multiplier of about 6n² gates. Each column of
// partial products is summed by full adders: as a tree, or else as the chain of
// an array multiplier, whose depth grows with n.
func multiplier(n int, tree bool) *netlist {
	m, gates := newNetlist(fmt.Sprint("multiplier", n)), 0
	gate := func(function string, inputs ...string) string {
		gates++
		return m.gate(fmt.Sprint("g", gates), function, inputs...)
	}
	for i := range 2 * n {
		m.port("INPUT", fmt.Sprintf("%c%d", "ab"[i/n], i%n))
	}
	var carries []string
	for column := range 2 * n {
		var bits []string
		for i := max(column-n+1, 0); i <= min(column, n-1); i++ {
			bits = append(bits, gate("AND", fmt.Sprint("a", i), fmt.Sprint("b", column-i)))
		}
		bits, carries = interleave(bits, carries, tree), nil
		for len(bits) > 1 {
			sum, carry, used := gate("XOR", bits[0], bits[1]), gate("AND", bits[0], bits[1]), min(len(bits), 3)
			if used == 3 {
				sum, carry = gate("XOR", sum, bits[2]), gate("OR", carry, gate("AND", sum, bits[2]))
			}
			if carries = append(carries, carry); tree {
				bits = append(bits[used:], sum)
			} else {
				bits = bits[used-1:]
				bits[0] = sum
			}
		}
		m.port("OUTPUT", bits[0])
	}
	return m
}

// interleave orders a column's bits by when they are ready. In a tree, every
// product is ready before any carry; in an array, each row brings one of each.
func interleave(products, carries []string, tree bool) []string {
	if tree {
		return append(products, carries...)
	}
	ahead := max(len(products)-len(carries), 0)
	bits := products[:ahead:ahead]
	for i, carry := range carries {
		if ahead+i < len(products) {
			bits = append(bits, products[ahead+i])
		}
		bits = append(bits, carry)
	}
	return bits
}
