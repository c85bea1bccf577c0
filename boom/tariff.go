package boom

// A tariff prices a term: so much for itself, for each literal and for each output.
type tariff struct{ term, literal, output int64 }

func (c Cost) tariff() tariff {
	return [...]tariff{Terms: {term: 1}, Literals: {literal: 1}, OutputCost: {output: 1}, Total: {literal: 1, output: 1}}[c]
}

// withTies returns a tariff that also tells apart covers of nearly equal cost.
func (t tariff) withTies() tariff {
	const scale = 1 << 10
	return tariff{t.term * scale, t.literal*scale + 1, t.output*scale + 1}
}

func (t tariff) of(s shape, terms ...term) (price int64) {
	for _, x := range terms {
		price += t.term + t.literal*int64(s.cube(x).count()) + t.output*int64(s.sums(x).count())
	}
	return price
}

// rank orders covers: the smaller is the better.
func (c Cost) rank(s shape, cover []term) []int64 {
	return []int64{c.tariff().of(s, cover...), int64(len(cover)), Total.tariff().of(s, cover...)}
}
