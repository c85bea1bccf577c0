package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

// The generator has these as constants.
func TestLayoutIsWhatTheAssemblyAssumes(t *testing.T) {
	var (
		op Op
		w  Wake
		g  Graph
		s  Scratch
	)
	if unsafe.Sizeof(uintptr(0)) != 8 {
		t.Skip("there is no assembly for this processor")
	}
	got := []uintptr{
		unsafe.Sizeof(op), unsafe.Offsetof(op.Dst), unsafe.Offsetof(op.If), unsafe.Offsetof(op.Then), unsafe.Offsetof(op.Else), unsafe.Offsetof(op.Flip),
		unsafe.Sizeof(w), unsafe.Offsetof(w.Word), unsafe.Offsetof(w.Mask),
		unsafe.Offsetof(g.Ops), unsafe.Offsetof(g.Starts), unsafe.Offsetof(g.Wakes), unsafe.Offsetof(s.pending), unsafe.Offsetof(s.changed),
	}
	if want := []uintptr{20, 0, 4, 8, 12, 16, 16, 0, 8, 0, 24, 48, 0, 24}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRunComputesEveryLane(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, k := range Available() {
		rows := NewRows(7)
		for i := Constants; i < len(rows); i++ {
			for w := range rows[i] {
				rows[i][w] = r.Uint64()
			}
		}
		k.Run(nil, rows)
		k.Run([]Op{{SlotOf(6), SlotOf(2), SlotOf(3), SlotOf(4), SlotOf(5)}}, rows)
		for lane := range Lanes {
			bit := func(row int) bool { return rows[row][lane/64]>>(lane%64)&1 == 1 }
			if want := (bit(2) && bit(3) || !bit(2) && bit(4)) != bit(5); bit(6) != want {
				t.Fatalf("%s: lane %d is wrong", k.Name, lane)
			}
		}
	}
}
