package vcd

// A codeTable finds the wanted signals by their identifier codes. Every change in
// a dump asks it, and a map would take a third of the time.
type codeTable struct {
	codes []string
	first *[1 << 16]int32 // by hash: 1 + a signal, or 0
	next  []int32         // by signal: likewise, for another with its hash
}

func newCodeTable(codes []string) codeTable {
	t := codeTable{codes, new([1 << 16]int32), make([]int32, len(codes))}
	for signal, code := range codes {
		t.next[signal], t.first[hash(code)] = t.first[hash(code)], int32(signal+1)
	}
	return t
}

// hash reads a code as the number in base 94 that writers make it from.
func hash(code string) (h uint16) {
	for i := range len(code) {
		h = hashStep(h, code[i])
	}
	return h
}

func hashStep(h uint16, digit byte) uint16 { return h*94 + uint16(digit) }

// find returns -1 for a code that is not wanted.
func (t *codeTable) find(code string, hashed uint16) int {
	signal := t.first[hashed] - 1
	for signal >= 0 && t.codes[signal] != code {
		signal = t.next[signal] - 1
	}
	return int(signal)
}
