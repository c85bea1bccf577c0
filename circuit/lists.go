package circuit

// lists packs many short lists into one array.
type lists[T any] struct {
	ends  []int32
	items []T
}

func (s *lists[T]) at(i int) []T {
	start := int32(0)
	if i > 0 {
		start = s.ends[i-1]
	}
	return s.items[start:s.ends[i]:s.ends[i]]
}

// end closes the list that items were last appended to.
func (s *lists[T]) end() { s.ends = append(s.ends, int32(len(s.items))) }

// indexReaders inverts the fanin lists.
func (c *Circuit) indexReaders() {
	next := make([]int32, c.Len()+1)
	for _, l := range c.fanin.items {
		next[l+1]++
	}
	for l := range c.Len() {
		next[l+1] += next[l]
	}
	pins := make([]Pin, len(c.fanin.items))
	for gate := range c.Leads() {
		for i, l := range c.Fanin(gate) {
			pins[next[l]] = Pin{gate, int32(i)}
			next[l]++
		}
	}
	c.readers = lists[Pin]{ends: next[:c.Len()], items: pins}
}
